// One mesh and its thin instances: every agent that is drawn with one figure at one level of detail.
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { Buffer } from '@babylonjs/core/Buffers/buffer.js';
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Animator } from './animator.js';
import { ATTRIBUTE_SIZES, type Part } from './character.js';
import { crowdMeshes, POSE_ATTRIBUTE } from './crowd-meshes.js';
import { adaptMaterial } from './materials.js';

const COLOR_ATTRIBUTE = 'instanceColor';
const FIRST_CAPACITY = 64;
/** What a mesh can best do without, in order. A shader works tangents out when it is given none. */
const SPARE_ATTRIBUTES = ['tangent', 'uv2'];

const vertexCount = (part: Part): number => part.attributes.position.length / 3;

/** Puts all attributes in one buffer, because WebGPU allows a draw only eight. */
function setVertices(mesh: Mesh, parts: Part[]): void {
  // A part without tangents needs them worked out in the shader, which happens only if the mesh has none.
  const kinds = Object.keys(ATTRIBUTE_SIZES).filter((kind) =>
    parts[kind === 'tangent' ? 'every' : 'some']((part) => kind in part.attributes),
  );
  const stride = kinds.reduce((sum, kind) => sum + ATTRIBUTE_SIZES[kind], 0);
  const total = parts.reduce((sum, part) => sum + vertexCount(part), 0);
  // One is the neutral colour.
  const data = new Float32Array(total * stride).fill(1);
  let at = 0;
  for (const part of parts) {
    for (let vertex = 0; vertex < vertexCount(part); vertex++) {
      for (const kind of kinds) {
        const size = ATTRIBUTE_SIZES[kind];
        const values = part.attributes[kind];
        if (values) for (let k = 0; k < size; k++) data[at + k] = values[vertex * size + k];
        at += size;
      }
    }
  }
  const geometry = new Geometry(mesh.name, mesh.getScene());
  const buffer = new Buffer(mesh.getEngine(), data, false, stride);
  let offset = 0;
  for (const kind of kinds) {
    geometry.setVerticesBuffer(buffer.createVertexBuffer(kind, offset, ATTRIBUTE_SIZES[kind]), total);
    offset += ATTRIBUTE_SIZES[kind];
  }
  geometry.applyToMesh(mesh);
  mesh.onDisposeObservable.add(() => buffer.dispose());
}

/** Makes one draw of each run of parts with the same material. */
function setTriangles(mesh: Mesh, parts: Part[]): void {
  const indices: number[] = [];
  const runs: { material: Part['material']; start: number }[] = [];
  let firstVertex = 0;
  for (const part of parts) {
    if (runs.at(-1)?.material !== part.material) runs.push({ material: part.material, start: indices.length });
    for (let k = 0; k < part.indices.length; k++) indices.push(firstVertex + part.indices[k]);
    firstVertex += vertexCount(part);
  }
  mesh.setIndices(indices, firstVertex);
  if (runs.length === 1) {
    mesh.material = runs[0].material;
    return;
  }
  const materials = new MultiMaterial(mesh.name, mesh.getScene());
  materials.subMaterials = runs.map((run) => run.material);
  mesh.material = materials;
  mesh.onDisposeObservable.add(() => materials.dispose());
  mesh.releaseSubMeshes();
  runs.forEach(({ start }, k) => {
    SubMesh.AddToMesh(k, 0, firstVertex, start, (runs[k + 1]?.start ?? indices.length) - start, mesh);
  });
}

/** The most bones that move any one vertex. Weights are in falling order. */
function countInfluences(parts: Part[]): number {
  let most = 1;
  for (const { attributes } of parts) {
    const weights = attributes.matricesWeights;
    for (let k = 0; k < weights.length; k++) if (weights[k] > 0) most = Math.max(most, (k % 4) + 1);
  }
  return most;
}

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
    setVertices(mesh, parts);
    setTriangles(mesh, parts);
    mesh.skeleton = animator.skeleton;
    mesh.bakedVertexAnimationManager = animator.manager;
    mesh.numBoneInfluencers = countInfluences(parts);
    // Culling and picking are done agent by agent.
    mesh.alwaysSelectAsActiveMesh = true;
    mesh.doNotSyncBoundingInfo = true;
    mesh.isPickable = false;
    mesh.doNotSerialize = true;
    crowdMeshes.set(mesh, { interpolates });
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
    if (this.previousMatrices) return;
    const { mesh } = this;
    this.setPreviousMatrices(this.matrices);
    // The matrix takes four more of the GPU's attributes, of which there are often just 16.
    const { maxVertexAttribs } = mesh.getEngine().getCaps();
    for (const kind of SPARE_ATTRIBUTES) {
      if (mesh.getVerticesDataKinds().length > maxVertexAttribs) mesh.removeVerticesData(kind);
    }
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
