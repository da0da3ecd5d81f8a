// Babylon's baked animation shows one row of the pose table, which is all that shadows, depth passes and distant agents
// need. For agents near the camera, this interpolates between frames and between two gaits.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { MaterialDefines } from '@babylonjs/core/Materials/materialDefines.js';
import { MaterialPluginBase } from '@babylonjs/core/Materials/materialPluginBase.js';
import { ShaderLanguage } from '@babylonjs/core/Materials/shaderLanguage.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';

/**
 * An instance has (row, row, weight, other row), with fractions in the rows. Babylon reads that as a clip of one frame
 * that starts at `row`, and so ignores the last two.
 */
export const POSE_ATTRIBUTE = 'bakedVertexAnimationSettingsInstanced';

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

class PosePlugin extends MaterialPluginBase {
  /** The material stays the game's own, so its other meshes must not be affected. */
  readonly meshes = new WeakSet<AbstractMesh>();

  constructor(material: Material) {
    super(material, NAME, 200, { CROWD_POSE: false }, true, true);
    this.doNotSerialize = true;
  }

  override getClassName(): string {
    return NAME;
  }

  override isCompatible(): boolean {
    return true;
  }

  override prepareDefines(defines: MaterialDefines, _scene: Scene, mesh: AbstractMesh): void {
    defines.CROWD_POSE = this.meshes.has(mesh) && defines.INSTANCES === true;
  }

  override getCustomCode(shaderType: string, language?: ShaderLanguage): Record<string, string> | null {
    return shaderType === 'vertex' ? { [BABYLONS_LAST_LINE]: language === ShaderLanguage.WGSL ? WGSL : GLSL } : null;
  }
}

export function interpolatePoses(mesh: AbstractMesh, material: Material): void {
  const plugin = material.pluginManager?.getPlugin<PosePlugin>(NAME) ?? new PosePlugin(material);
  plugin.meshes.add(mesh);
}
