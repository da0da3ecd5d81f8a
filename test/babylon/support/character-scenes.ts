// Runs in the browser: pictures of single characters.
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { InputBlock } from '@babylonjs/core/Materials/Node/Blocks/Input/inputBlock.js';
import { BonesBlock } from '@babylonjs/core/Materials/Node/Blocks/Vertex/bonesBlock.js';
import { InstancesBlock } from '@babylonjs/core/Materials/Node/Blocks/Vertex/instancesBlock.js';
import { NodeMaterialSystemValues } from '@babylonjs/core/Materials/Node/Enums/nodeMaterialSystemValues.js';
import { NodeMaterial } from '@babylonjs/core/Materials/Node/nodeMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { attachCrowd } from 'bitecs-crowd/babylon';
import { ROBOT_CLIPS, robotUrl } from './robot.js';
import { at } from './set.js';

/** Between two of the robot's baked gaits, so that the shader has to blend them. */
const SPEED = 2.65;
const GREEN = { r: 0, g: 1, b: 0 };

/** A blue floor, on which a shadow is black. */
function addFloor({ scene, sun }) {
  Object.assign(sun, { autoCalcShadowZBounds: true, shadowFrustumSize: 6, position: new Vector3(3, 5, -3) });
  const floor = CreateGround('floor', { width: 30, height: 30 }, scene);
  floor.receiveShadows = true;
  floor.material = new StandardMaterial('floor', scene);
  floor.material.diffuseColor.set(0, 0, 1);
  floor.material.specularColor.set(0, 0, 0);
  return new ShadowGenerator(512, sun);
}

/** An agent that runs along x, and a function that runs it on, with the camera keeping pace, and takes its picture. */
function addRunner({ crowd, camera, photograph }) {
  const entity = crowd.addAgent({ position: at(0, 0), speed: SPEED, velocity: { x: SPEED, z: 0 } });
  crowd.steer(entity, { x: SPEED, z: 0 });
  const after = (seconds) => {
    crowd.update(seconds);
    const { Position, PreviousPosition } = crowd.components;
    camera.position.x = PreviousPosition.x[entity] + (Position.x[entity] - PreviousPosition.x[entity]) * crowd.alpha;
    return photograph();
  };
  return { entity, after };
}

function bindModel(view, entity, model, options = {}) {
  const [idle, walk, run] = model.animationGroups;
  model.addAllToScene();
  view.bind(entity, model.meshes[0], { clips: { idle, walk, run }, ...options });
}

/** One agent in mid-stride, as the person, as the robot, and as the robot that Babylon animates itself. */
export async function runner(set) {
  const { scene, crowd } = set;
  const shadows = addFloor(set);
  const model = await LoadAssetContainerAsync(robotUrl(), scene);
  const characters = { person: 'person', robot: { model, clips: ROBOT_CLIPS } };
  const view = attachCrowd(scene, crowd, { characters, shadows, update: false, scale: 1 });
  const { entity, after } = addRunner(set);
  view.setLook(entity, { character: 'person', tint: GREEN });
  const person = await after(0.05);
  const personLater = await after(0.2);
  view.setLook(entity, { character: 'robot', tint: null });
  const robot = await after(0.11);
  shadows.addShadowCaster(model.meshes[0]);
  for (const mesh of model.meshes) mesh.receiveShadows = true;
  bindModel(view, entity, model);
  return { person, personLater, robot, hero: await after(0) };
}

/** Plain grey, placed by the world matrix alone or by blocks for instances and bones. */
function greyNodeMaterial(scene, skinned) {
  const material = new NodeMaterial('grey', scene, { shaderLanguage: scene.getEngine().isWebGPU ? 1 : 0 });
  material.setToDefault();
  if (skinned) {
    const { transform } = material._vertexOutputNodes[0].vector.sourceBlock.vector.sourceBlock;
    const [instances, bones] = [new InstancesBlock('instances'), new BonesBlock('bones')];
    transform.connectedPoint.disconnectFrom(transform);
    new InputBlock('world').setAsSystemValue(NodeMaterialSystemValues.World).output.connectTo(instances.world);
    instances.output.connectTo(bones.world);
    bones.output.connectTo(transform);
  }
  material.build();
  return material;
}

/** The robot in node materials, as an instance and as Babylon skins it, beside a box that shares one of them. */
export async function nodeMaterials(set) {
  const { scene, crowd } = set;
  const model = await LoadAssetContainerAsync(robotUrl(), scene);
  const [skinned, plain] = [true, false].map((kind) => greyNodeMaterial(scene, kind));
  for (const mesh of model.meshes) mesh.material = mesh.skeleton ? skinned : plain;
  const box = Object.assign(CreateBox('box', { size: 0.5 }, scene), { material: plain });
  box.position.x = -0.5;
  const boxAlone = await set.photograph();
  const view = attachCrowd(scene, crowd, {
    characters: { robot: { model, clips: ROBOT_CLIPS } },
    update: false,
    scale: 1,
  });
  const boxLater = await set.photograph();
  const { entity, after } = addRunner(set);
  await after(0.1);
  const robot = await after(0.2);
  bindModel(view, entity, model);
  return { boxAlone, boxLater, robot, hero: await after(0) };
}
