// Wires pose blocks into a node material, wherever it uses the matrix that places a mesh.
import { InputBlock } from '@babylonjs/core/Materials/Node/Blocks/Input/inputBlock.js';
import { NodeMaterialBlockConnectionPointTypes } from '@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockConnectionPointTypes.js';
import { NodeMaterialBlockTargets } from '@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockTargets.js';
import { NodeMaterialSystemValues } from '@babylonjs/core/Materials/Node/Enums/nodeMaterialSystemValues.js';
import type { NodeMaterial } from '@babylonjs/core/Materials/Node/nodeMaterial.js';
import type { NodeMaterialBlock } from '@babylonjs/core/Materials/Node/nodeMaterialBlock.js';
import type { NodeMaterialConnectionPoint } from '@babylonjs/core/Materials/Node/nodeMaterialBlockConnectionPoint.js';
import { RegisterClass } from '@babylonjs/core/Misc/typeStore.js';
import { NodePoseBlock, POSE_BLOCK, POSE_BLOCK_ATTRIBUTES } from './node-pose-block.js';

/** They take a world matrix and give a fuller one. */
const PLACING_BLOCKS = ['InstancesBlock', 'BonesBlock'];

const places = (block: NodeMaterialBlock): boolean => PLACING_BLOCKS.includes(block.getClassName());
const systemValueOf = (block: NodeMaterialBlock): unknown => (block as InputBlock).systemValue;

function systemInput(value: NodeMaterialSystemValues): NodeMaterialConnectionPoint {
  return new InputBlock(`crowdMatrix${value}`).setAsSystemValue(value).output;
}

function attributeInput(name: string): NodeMaterialConnectionPoint {
  const { Vector4 } = NodeMaterialBlockConnectionPointTypes;
  return new InputBlock(name, NodeMaterialBlockTargets.Vertex, Vector4).setAsAttribute(name).output;
}

/** The inputs that get a mesh's final placing from this block. */
function usersOf(block: NodeMaterialBlock): NodeMaterialConnectionPoint[] {
  const { World, WorldView, WorldViewProjection } = NodeMaterialSystemValues;
  const users = block.outputs[0]?.endpoints.filter(({ ownerBlock }) => !places(ownerBlock)) ?? [];
  if (places(block)) return users;
  if (![World, WorldView, WorldViewProjection].some((value) => value === systemValueOf(block))) return [];
  // Lighting blocks want the uniform itself.
  const { Vertex, Neutral } = NodeMaterialBlockTargets;
  return users.filter(({ ownerBlock: { target } }) => target === Vertex || target === Neutral);
}

function insertAfter(source: NodeMaterialBlock, users: NodeMaterialConnectionPoint[]): void {
  const { World, View, ViewProjection, WorldView, WorldViewProjection } = NodeMaterialSystemValues;
  const pose = new NodePoseBlock('crowd pose');
  const feed = (input: string, from: NodeMaterialConnectionPoint) => from.connectTo(pose.getInputByName(input)!);
  for (const user of users) {
    source.outputs[0].disconnectFrom(user);
    pose.outputs[0].connectTo(user);
  }
  feed('original', source.outputs[0]);
  feed('world', systemInput(World));
  if (systemValueOf(source) === WorldView) feed('onward', systemInput(View));
  if (systemValueOf(source) === WorldViewProjection) feed('onward', systemInput(ViewProjection));
  for (const name of POSE_BLOCK_ATTRIBUTES) feed(name, attributeInput(name));
}

function blocksOf(material: NodeMaterial): Set<NodeMaterialBlock> {
  const blocks = new Set([
    ...material._vertexOutputNodes,
    ...material._fragmentOutputNodes,
    ...material.attachedBlocks,
  ]);
  for (const block of blocks) for (const { sourceBlock } of block.inputs) if (sourceBlock) blocks.add(sourceBlock);
  return blocks;
}

export function poseNodeMaterial(material: NodeMaterial): void {
  // A build waits for its shaders' sources to load, and a second one meanwhile is refused.
  if (material.buildIsInProgress) {
    material.onBuildObservable.addOnce(() => queueMicrotask(() => poseNodeMaterial(material)));
    return;
  }
  const blocks = [...blocksOf(material)];
  if (blocks.some((block) => block.getClassName() === POSE_BLOCK)) return;
  // Cloning a material finds its blocks by their names.
  RegisterClass(`BABYLON.${POSE_BLOCK}`, NodePoseBlock);
  for (const block of blocks) {
    const users = usersOf(block);
    if (users.length > 0) insertAfter(block, users);
  }
  material.build();
}
