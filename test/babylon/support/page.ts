// Runs in the browser: draws small pictures and returns their pixels.
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { attachCrowd } from 'bitecs-crowd/babylon';
import { ROBOT_CLIPS, robotUrl } from './robot.js';

const SIZE = 160;
/** Between two of the robot's baked gaits, so that the shader has to blend them. */
const SPEED = 2.65;

async function createEngine(api, canvas) {
  if (api === 'WebGL2') return new Engine(canvas, false);
  const engine = new WebGPUEngine(canvas, { antialias: false });
  await engine.initAsync();
  return engine;
}

/** A blue floor, on which a shadow is black, seen from the side of an agent that walks along x. */
function createSet(engine, rightHanded) {
  const scene = new Scene(engine);
  scene.useRightHandedSystem = rightHanded;
  scene.clearColor.set(0, 0, 1, 1);
  const camera = new FreeCamera('camera', new Vector3(0, 3, -3), scene);
  camera.setTarget(new Vector3(0, 0.7, 0));
  const sun = new DirectionalLight('sun', new Vector3(-0.6, -1, 0.6), scene);
  Object.assign(sun, { autoCalcShadowZBounds: true, shadowFrustumSize: 6, position: new Vector3(3, 5, -3) });
  const floor = CreateGround('floor', { width: 30, height: 30 }, scene);
  floor.receiveShadows = true;
  floor.material = new StandardMaterial('floor', scene);
  floor.material.diffuseColor.set(0, 0, 1);
  floor.material.specularColor.set(0, 0, 0);
  return { scene, camera, shadows: new ShadowGenerator(512, sun) };
}

async function photograph(scene) {
  const engine = scene.getEngine();
  const context = new OffscreenCanvas(SIZE, SIZE).getContext('2d');
  for (let frame = 0; frame < 3; frame++) {
    await scene.whenReadyAsync(true);
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  }
  context.drawImage(engine.getRenderingCanvas(), 0, 0);
  return [...context.getImageData(0, 0, SIZE, SIZE).data];
}

/** One agent in mid-stride, as the person, as the robot, and as the robot that Babylon animates itself. */
async function draw(api, rightHanded) {
  const canvas = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE });
  const engine = await createEngine(api, canvas);
  const { scene, camera, shadows } = createSet(engine, rightHanded);
  const model = await LoadAssetContainerAsync(robotUrl(), scene);
  const crowd = await createCrowd(createWorld(), { capacity: 4 });
  const characters = { person: 'person', robot: { model, clips: ROBOT_CLIPS } };
  const view = attachCrowd(scene, crowd, { characters, shadows, update: false, scale: 1 });
  const entity = crowd.addAgent({ position: { x: 0, y: 0, z: 0 }, speed: SPEED, velocity: { x: SPEED, z: 0 } });
  crowd.steer(entity, { x: SPEED, z: 0 });
  const after = (seconds, look) => {
    crowd.update(seconds);
    const { Position, PreviousPosition } = crowd.components;
    camera.position.x = PreviousPosition.x[entity] + (Position.x[entity] - PreviousPosition.x[entity]) * crowd.alpha;
    view.setLook(entity, look);
    return photograph(scene);
  };
  const person = await after(0.05, { character: 'person', tint: { r: 0, g: 1, b: 0 } });
  const personLater = await after(0.2, {});
  const robot = await after(0.11, { character: 'robot', tint: null });
  const [idle, walk, run] = model.animationGroups;
  model.addAllToScene();
  shadows.addShadowCaster(model.meshes[0]);
  for (const mesh of model.meshes) mesh.receiveShadows = true;
  view.bind(entity, model.meshes[0], { clips: { idle, walk, run } });
  const hero = await photograph(scene);
  const used = engine.isWebGPU ? 'WebGPU' : `WebGL${engine.webGLVersion}`;
  engine.dispose();
  crowd.dispose();
  return { used, person, personLater, robot, hero };
}

Object.assign(window, { draw });
