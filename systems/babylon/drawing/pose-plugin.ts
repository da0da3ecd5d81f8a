// Babylon's baked animation shows one row of the pose table, which is all that shadows, depth passes and distant agents
// need. For agents near the camera, this interpolates between frames and between two gaits.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MaterialDefines } from '@babylonjs/core/Materials/materialDefines.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { shaderPlugin } from '../shader-plugin.js';
import { crowdMeshes, POSE_ATTRIBUTE } from './crowd-meshes.js';

const NAME = 'CrowdPose';
const BABYLONS_LAST_LINE = '!finalWorld=finalWorld\\*VATInfluence;';

/** The weighted sum of a vertex's bone matrices in one row, assigned to `name`. */
function skin(name: string, row: string, inputs: string): string {
  const bone = (k: number): string =>
    `readMatrixFromRawSamplerVAT(bakedVertexAnimationTexture,${inputs}matricesIndices[${k}],${row})*${inputs}matricesWeights[${k}]`;
  const others = [1, 2, 3].map((k) => `#if NUM_BONE_INFLUENCERS>${k}\n${name}=${name}+${bone(k)};\n#endif\n`);
  return `${name}=${bone(0)};\n${others.join('')}`;
}

const blend = (declarations: string, inputs: string): string => `
#ifdef CROWD_POSE
${declarations}
${skin('next', 'floor(pose.x)+1.0', inputs)}
VATInfluence=VATInfluence+(next-VATInfluence)*fract(pose.x);
if (pose.z>0.0) {
${skin('other', 'floor(pose.w)', inputs)}
${skin('next', 'floor(pose.w)+1.0', inputs)}
other=other+(next-other)*fract(pose.w);
VATInfluence=VATInfluence+(other-VATInfluence)*pose.z;
}
#endif
finalWorld=finalWorld*VATInfluence;`;

const GLSL = blend(`vec4 pose=${POSE_ATTRIBUTE};mat4 next;mat4 other;`, '');
const WGSL = blend(`let pose=vertexInputs.${POSE_ATTRIBUTE};var next: mat4x4f;var other: mat4x4f;`, 'vertexInputs.');

class PosePlugin extends shaderPlugin({
  name: NAME,
  defines: { CROWD_POSE: false },
  glsl: { [BABYLONS_LAST_LINE]: GLSL },
  wgsl: { [BABYLONS_LAST_LINE]: WGSL },
}) {
  override prepareDefines(defines: MaterialDefines, _scene: Scene, mesh: AbstractMesh): void {
    const drawn = defines.INSTANCES === true ? crowdMeshes.get(mesh) : undefined;
    defines.CROWD_POSE = drawn?.interpolates ?? false;
  }
}

export function addPosePlugin(material: Material): void {
  if (!material.pluginManager?.getPlugin(NAME)) new PosePlugin(material);
}
