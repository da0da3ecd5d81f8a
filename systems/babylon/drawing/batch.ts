// One mesh and its thin instances: every agent that is drawn with one figure at one level of detail.
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Animator } from './animator.js';
import { setGeometry } from './batch-geometry.js';
import type { Part } from './character.js';
import { crowdMeshes, POSE_ATTRIBUTE } from './crowd-meshes.js';
import { adaptMaterial } from './materials.js';

const COLOR_ATTRIBUTE = 'instanceColor';
const FIRST_CAPACITY = 64;

function grown(array: Float32Array, length: number): Float32Array {
  const longer = new Float32Array(length);
  longer.set(array);
  return longer;
}

function grownMatrices(matrices: Float32Array, count: number): Float32Array {
  const more = grown(matrices, count * 16);
  for (let corner = matrices.length + 15; corner < more.length; corner += 16) more[corner] = 1;
  return more;
}

export class Batch {
  readonly mesh: Mesh;
  count = 0;
  capacity = 0;
  matrices: Float32Array = new Float32Array(0);
  /** Where each instance's agent was a frame ago, once the scene has asked. */
  previousMatrices: Float32Array | undefined;
  poses: Float32Array = new Float32Array(0);
  colors: Float32Array = new Float32Array(0);

  constructor(name: string, scene: Scene, parts: Part[], animator: Animator, interpolates: boolean) {
    const mesh = new Mesh(name, scene);
    this.mesh = mesh;
    crowdMeshes.set(mesh, { interpolates, tintedVertices: setGeometry(mesh, parts) });
    mesh.skeleton = animator.skeleton;
    mesh.bakedVertexAnimationManager = animator.manager;
    // Culling and picking are done agent by agent.
    mesh.alwaysSelectAsActiveMesh = true;
    mesh.doNotSyncBoundingInfo = true;
    mesh.isPickable = false;
    mesh.doNotSerialize = true;
    for (const material of new Set(parts.map((part) => part.material))) if (material) adaptMaterial(mesh, material);
    // Otherwise a frozen material that two characters share keeps the first one's poses.
    mesh.onBeforeBindObservable.add(() => scene.resetCachedMaterial());
    this.grow();
    mesh.thinInstanceCount = 1;
  }

  grow(): void {
    this.capacity = Math.max(FIRST_CAPACITY, this.capacity * 2);
    this.matrices = grownMatrices(this.matrices, this.capacity);
    this.poses = grown(this.poses, this.capacity * 4);
    this.colors = grown(this.colors, this.capacity * 4);
    this.mesh.thinInstanceSetBuffer('matrix', this.matrices, 16, false);
    if (this.previousMatrices) this.setPreviousMatrices(this.previousMatrices);
    this.mesh.thinInstanceSetBuffer(POSE_ATTRIBUTE, this.poses, 4, false);
    this.mesh.thinInstanceSetBuffer(COLOR_ATTRIBUTE, this.colors, 4, false);
  }

  /**
   * For motion blur and temporal antialiasing. Left to itself, Babylon takes what the same slot held a frame ago, which
   * is often another agent, and keeps that in a buffer that never grows.
   */
  keepPreviousMatrices(): void {
    if (!this.previousMatrices) this.setPreviousMatrices(this.matrices);
  }

  private setPreviousMatrices(matrices: Float32Array): void {
    this.previousMatrices = grownMatrices(matrices, this.capacity);
    this.mesh.thinInstanceSetBuffer('previousMatrix', this.previousMatrices, 16, false);
  }

  /** Sends the instances to the GPU. Lights fit their shadow maps to the bounds. */
  upload(min: Vector3, max: Vector3): void {
    const { mesh } = this;
    // An empty batch draws one instance of no size, so that its shader is ready by the time that an agent needs it.
    if (this.count === 0) this.matrices.fill(0, 0, 15);
    const count = Math.max(1, this.count);
    mesh.thinInstanceCount = count;
    mesh.thinInstanceBufferUpdated('matrix');
    if (this.previousMatrices) mesh.thinInstanceBufferUpdated('previousMatrix');
    mesh.getVertexBuffer(POSE_ATTRIBUTE)?.getWrapperBuffer().updateDirectly(this.poses, 0, count);
    mesh.getVertexBuffer(COLOR_ATTRIBUTE)?.getWrapperBuffer().updateDirectly(this.colors, 0, count);
    mesh.getBoundingInfo().reConstruct(min, max, mesh.getWorldMatrix());
  }
}
