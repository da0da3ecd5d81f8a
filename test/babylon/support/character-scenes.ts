// Runs in the browser: pictures of single characters.
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { LightBlock } from '@babylonjs/core/Materials/Node/Blocks/Dual/lightBlock.js';
import { FragmentOutputBlock } from '@babylonjs/core/Materials/Node/Blocks/Fragment/fragmentOutputBlock.js';
import { TransformBlock } from '@babylonjs/core/Materials/Node/Blocks/transformBlock.js';
import { VertexOutputBlock } from '@babylonjs/core/Materials/Node/Blocks/Vertex/vertexOutputBlock.js';
import { InputBlock } from '@babylonjs/core/Materials/Node/Blocks/Input/inputBlock.js';
import { BonesBlock } from '@babylonjs/core/Materials/Node/Blocks/Vertex/bonesBlock.js';
import { InstancesBlock } from '@babylonjs/core/Materials/Node/Blocks/Vertex/instancesBlock.js';
import { NodeMaterialSystemValues } from '@babylonjs/core/Materials/Node/Enums/nodeMaterialSystemValues.js';
import { NodeMaterial } from '@babylonjs/core/Materials/Node/nodeMaterial.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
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

/** The robot in mid-bow with a green torso, as an instance and as a hero that matches it, and then one without tint. */
export async function teamColour({ scene, crowd, photograph }) {
  const model = await LoadAssetContainerAsync(robotUrl({ actions: true }), scene);
  // The torso shares its material with the legs, and the hat has another kind.
  model.meshes.find(({ name }) => name === 'hat').material = new StandardMaterial('straw', scene);
  const characters = { robot: { model, clips: ROBOT_CLIPS, tinted: ['torso', 'straw'] } };
  const view = attachCrowd(scene, crowd, { characters, update: false, scale: 0.9 });
  const entity = crowd.addAgent({ position: at(0, 0), goal: at(9, 0), movedBy: 'game' });
  const standing = await photograph();
  view.play(entity, 'Bow', { fade: 0 });
  for (let tick = 0; tick < 15; tick++) crowd.step();
  const plain = await photograph();
  view.setLook(entity, { tint: GREEN });
  const robot = await photograph();
  bindModel(view, entity, model, { matchLook: true });
  const hero = await photograph();
  view.setLook(entity, { tint: null });
  return { standing, plain, robot, hero, plainHero: await photograph() };
}

const input = (name) => new InputBlock(name).setAsAttribute(name).output;
const matrix = (name) => new InputBlock(name).setAsSystemValue(NodeMaterialSystemValues[name]).output;

function through(block, inputs) {
  for (const [name, from] of Object.entries(inputs)) from.connectTo(block[name]);
  return block;
}
const transform = (vector, by, w = 1) =>
  through(Object.assign(new TransformBlock('transform'), { complementW: w }), { vector, transform: by }).output;

/** Ways to place and colour a vertex. */
const GRAPHS = {
  skinned() {
    const instanced = through(new InstancesBlock('instances'), { world: matrix('World') }).output;
    const world = through(new BonesBlock('bones'), { world: instanced }).output;
    const worldPosition = transform(input('position'), world);
    const light = through(new LightBlock('light'), {
      worldPosition,
      worldNormal: transform(input('normal'), world, 0),
    });
    return { place: transform(worldPosition, matrix('ViewProjection')), rgb: light.diffuseOutput };
  },
  world: () => ({ place: transform(transform(input('position'), matrix('World')), matrix('ViewProjection')) }),
  projected: () => ({ place: transform(input('position'), matrix('WorldViewProjection')) }),
};

function nodeMaterial(scene, graph) {
  const material = new NodeMaterial(graph, scene, { shaderLanguage: scene.getEngine().isWebGPU ? 1 : 0 });
  const { place, rgb = Object.assign(new InputBlock('grey'), { value: Color3.Gray() }).output } = GRAPHS[graph]();
  material.addOutputNode(through(new VertexOutputBlock('vertex'), { vector: place }));
  material.addOutputNode(through(new FragmentOutputBlock('fragment'), { rgb }));
  material.build();
  return material;
}

/** The robot in node materials, as an instance and as Babylon skins it, beside a box that shares one of them. */
export async function nodeMaterials(set) {
  const { scene, crowd } = set;
  const [skinned, world, projected] = Object.keys(GRAPHS).map((graph) => nodeMaterial(scene, graph));
  const characters = {};
  for (const hat of [world, projected]) {
    const model = await LoadAssetContainerAsync(robotUrl(), scene);
    for (const mesh of model.meshes) mesh.material = mesh.skeleton ? skinned : hat;
    characters[hat.name] = { model, clips: ROBOT_CLIPS };
  }
  const box = Object.assign(CreateBox('box', { size: 0.5 }, scene), { material: world });
  box.position.x = -0.5;
  const boxAlone = await set.photograph();
  const view = attachCrowd(scene, crowd, { characters, update: false, scale: 1 });
  const boxLater = await set.photograph();
  const { entity, after } = addRunner(set);
  view.setLook(entity, { character: 'world' });
  await after(0.1);
  const robot = await after(0.2);
  view.setLook(entity, { character: 'projected' });
  const otherRobot = await after(0);
  bindModel(view, entity, characters.world.model);
  return { boxAlone, boxLater, robot, otherRobot, hero: await after(0) };
}
