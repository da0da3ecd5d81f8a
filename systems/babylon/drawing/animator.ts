// A character's poses on the GPU.
import { BakedVertexAnimationManager } from '@babylonjs/core/BakedVertexAnimation/bakedVertexAnimationManager.js';
import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Character } from './character.js';
import type { PoseTable } from './pose-table.js';

export class Animator {
  readonly manager: BakedVertexAnimationManager;
  /**
   * Babylon only compiles skinning for a mesh that has a skeleton. This one stands still in the first pose, which is
   * what shaders that know nothing of baked animation show, such as the geometry buffer's.
   */
  readonly skeleton: Skeleton;
  private readonly scene: Scene;
  private readonly poses: PoseTable;
  private uploadedRows = 0;

  constructor(scene: Scene, { name, poses }: Character) {
    this.manager = new BakedVertexAnimationManager(scene);
    this.scene = scene;
    this.poses = poses;
    this.upload();
    this.skeleton = new Skeleton(name, name, scene);
    for (let bone = 0; bone < poses.bones; bone++) {
      new Bone(`${bone}`, this.skeleton, null, Matrix.FromArray(poses.matrices, bone * 16), null, Matrix.Identity());
    }
  }

  /** Makes a new texture if the table has gained a clip. */
  upload(): void {
    const { manager, poses } = this;
    if (this.uploadedRows === poses.rows) return;
    this.uploadedRows = poses.rows;
    const outgrown = manager.texture;
    manager.texture = RawTexture.CreateRGBATexture(
      poses.matrices,
      poses.bones * 4,
      poses.rows,
      this.scene,
      false,
      false,
      Constants.TEXTURE_NEAREST_SAMPLINGMODE,
      Constants.TEXTURETYPE_FLOAT,
    );
    outgrown?.dispose();
  }

  dispose(): void {
    this.manager.dispose(true);
    this.skeleton.dispose();
  }
}
