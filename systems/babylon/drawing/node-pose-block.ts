// A node material has no block for baked animation. This one replaces a world matrix by that of the posed instance on
// the crowd's meshes, and passes it on unchanged on any other.
import type { Effect } from '@babylonjs/core/Materials/effect.js';
import { NodeMaterialBlockConnectionPointTypes } from '@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockConnectionPointTypes.js';
import { NodeMaterialBlockTargets } from '@babylonjs/core/Materials/Node/Enums/nodeMaterialBlockTargets.js';
import type { NodeMaterial, NodeMaterialDefines } from '@babylonjs/core/Materials/Node/nodeMaterial.js';
import { NodeMaterialBlock } from '@babylonjs/core/Materials/Node/nodeMaterialBlock.js';
import type { NodeMaterialBuildState } from '@babylonjs/core/Materials/Node/nodeMaterialBuildState.js';
import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { crowdMeshes, POSE_ATTRIBUTE, POSE_TEXTURE } from './crowd-meshes.js';

export const POSE_BLOCK = 'CrowdPoseBlock';
const COLUMNS = ['world0', 'world1', 'world2', 'world3'];
const SKIN = ['matricesIndices', 'matricesWeights', POSE_ATTRIBUTE];
/** The block has an input for each, by the same name. */
export const POSE_BLOCK_ATTRIBUTES = [...COLUMNS, ...SKIN];

const four = (term: (k: number) => string, separator: string): string => [0, 1, 2, 3].map(term).join(separator);
const WEIGHTED_BONES = four((k) => `crowdBone(bones[${k}],row)*weights[${k}]`, '+');

const GLSL = `uniform highp sampler2D ${POSE_TEXTURE};
mat4 crowdBone(float bone,float row) {
return mat4(${four((k) => `texelFetch(${POSE_TEXTURE},ivec2(int(bone)*4+${k},int(row)),0)`, ',')});
}
mat4 crowdRow(vec4 bones,vec4 weights,float row) {
return ${WEIGHTED_BONES};
}
mat4 crowdBetweenRows(vec4 bones,vec4 weights,float row) {
return crowdRow(bones,weights,row)*(1.0-fract(row))+crowdRow(bones,weights,floor(row)+1.0)*fract(row);
}
mat4 crowdSkin(vec4 bones,vec4 weights,vec4 pose) {`;

const WGSL = `var ${POSE_TEXTURE}: texture_2d<f32>;
fn crowdBone(bone: f32,row: f32)->mat4x4f {
return mat4x4f(${four((k) => `textureLoad(${POSE_TEXTURE},vec2i(i32(bone)*4+${k},i32(row)),0)`, ',')});
}
fn crowdRow(bones: vec4f,weights: vec4f,row: f32)->mat4x4f {
return ${WEIGHTED_BONES};
}
fn crowdBetweenRows(bones: vec4f,weights: vec4f,row: f32)->mat4x4f {
return crowdRow(bones,weights,row)*(1.0-fract(row))+crowdRow(bones,weights,floor(row)+1.0)*fract(row);
}
fn crowdSkin(bones: vec4f,weights: vec4f,pose: vec4f)->mat4x4f {`;

const SKIN_BODY = `#ifdef CROWD_POSE
return crowdBetweenRows(bones,weights,pose.x)*(1.0-pose.z)+crowdBetweenRows(bones,weights,pose.w)*pose.z;
#else
return crowdRow(bones,weights,pose.x);
#endif
}`;

export class NodePoseBlock extends NodeMaterialBlock {
  constructor(name: string) {
    super(name, NodeMaterialBlockTargets.Vertex);
    const { Matrix, Vector4 } = NodeMaterialBlockConnectionPointTypes;
    this.registerInput('original', Matrix);
    this.registerInput('world', Matrix);
    // For an original that goes on from the world to the camera's space or the screen's.
    this.registerInput('onward', Matrix, true);
    for (const attribute of POSE_BLOCK_ATTRIBUTES) this.registerInput(attribute, Vector4);
    this.registerOutput('output', Matrix);
  }

  override getClassName(): string {
    return POSE_BLOCK;
  }

  override prepareDefines(...given: unknown[]): void {
    // Babylon swapped the first and third in the course of version 8.
    const [first, , third] = given;
    const [defines, mesh] = (first instanceof AbstractMesh ? [third, first] : [first, third]) as [
      NodeMaterialDefines,
      Mesh,
    ];
    const drawn = crowdMeshes.get(mesh);
    defines.setValue('CROWD_MESH', drawn !== undefined, true);
    defines.setValue('CROWD_POSE', drawn?.interpolates ?? false, true);
    // Babylon declares the instance's matrix only under this, which a material with no block for instances never sets.
    if (drawn) defines.setValue('INSTANCES', true, true);
  }

  override bind(effect: Effect, _material: NodeMaterial, mesh?: Mesh): void {
    const texture = mesh?.bakedVertexAnimationManager?.texture;
    if (texture && crowdMeshes.has(mesh)) effect.setTexture(POSE_TEXTURE, texture);
  }

  protected override _buildBlock(state: NodeMaterialBuildState): this {
    super._buildBlock(state);
    const isWgsl = state.shaderLanguage === ShaderLanguage.WGSL;
    state.sharedData.blocksWithDefines.push(this);
    state.sharedData.forcedBindableBlocks.push(this);
    if (!state.samplers.includes(POSE_TEXTURE)) state.samplers.push(POSE_TEXTURE);
    state._emitFunction('crowdSkin', `#ifdef CROWD_MESH\n${isWgsl ? WGSL : GLSL}\n${SKIN_BODY}\n#endif\n`, '');

    const read = (input: string): string => this.getInputByName(input)?.associatedVariableName ?? '';
    const factors = [
      ...(this.getInputByName('onward')?.isConnected ? [read('onward')] : []),
      read('world'),
      `${isWgsl ? 'mat4x4f' : 'mat4'}(${COLUMNS.map(read).join()})`,
      `crowdSkin(${SKIN.map(read).join()})`,
    ];
    const output = state._declareOutput(this.outputs[0]);
    state.compilationString += `#ifdef CROWD_MESH\n${output}=${factors.join('*')};\n`;
    state.compilationString += `#else\n${output}=${read('original')};\n#endif\n`;
    return this;
  }
}
