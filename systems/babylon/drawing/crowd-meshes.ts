// What shaders need to know of the crowd's meshes. Materials stay the game's own, so its other meshes must not change.
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';

/**
 * An instance has (row, row, weight, other row), with fractions in the rows. Babylon reads that as a clip of one frame
 * that starts at `row`, and so ignores the last two.
 */
export const POSE_ATTRIBUTE = 'bakedVertexAnimationSettingsInstanced';
export const POSE_TEXTURE = 'bakedVertexAnimationTexture';

export interface CrowdMesh {
  /** Whether it blends poses, or shows just the first row. */
  interpolates: boolean;
  /** How many of its vertices, from the first, take the instance's colour. Undefined if all do. */
  tintedVertices: number | undefined;
}

export const crowdMeshes = new WeakMap<AbstractMesh, CrowdMesh>();
