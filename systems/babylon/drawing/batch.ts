// One mesh and its thin instances: every agent that is drawn with one figure at one level of detail.
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { BakedVertexAnimationManager } from '@babylonjs/core/BakedVertexAnimation/bakedVertexAnimationManager.js';
import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Buffer } from '@babylonjs/core/Buffers/buffer.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { ATTRIBUTE_SIZES, type Character, type Part } from './character.js';
import { interpolatePoses, POSE_ATTRIBUTE } from './pose-plugin.js';

const COLOR_ATTRIBUTE = 'instanceColor';
const FIRST_CAPACITY = 64;

/** A character's poses on the GPU. */
export class Animator {
  readonly manager: BakedVertexAnimationManager;
  /** Never posed: Babylon only compiles skinning for a mesh that has a skeleton. */
  readonly skeleton: Skeleton;

  constructor(scene: Scene, { name, poses }: Character) {
    this.manager = new BakedVertexAnimationManager(scene);
    this.manager.texture = RawTexture.CreateRGBATexture(
      poses.matrices,
      poses.bones * 4,
      poses.matrices.length / (poses.bones * 16),
      scene,
      false,
      false,
      Constants.TEXTURE_NEAREST_SAMPLINGMODE,
      Constants.TEXTURETYPE_FLOAT,
    );
    this.skeleton = new Skeleton(name, name, scene);
    new Bone('root', this.skeleton);
  }

  dispose(): void {
    this.manager.dispose(true);
    this.skeleton.dispose();
  }
}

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

export class Batch {
  readonly mesh: Mesh;
  count = 0;
  capacity = 0;
  matrices: Float32Array = new Float32Array(0);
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
    for (const { material } of parts) if (material && interpolates) interpolatePoses(mesh, material);
    this.grow();
    mesh.thinInstanceCount = 1;
  }

  grow(): void {
    const first = this.capacity;
    this.capacity = Math.max(FIRST_CAPACITY, first * 2);
    this.matrices = grown(this.matrices, this.capacity * 16);
    this.poses = grown(this.poses, this.capacity * 4);
    this.colors = grown(this.colors, this.capacity * 4);
    for (let instance = first; instance < this.capacity; instance++) this.matrices[instance * 16 + 15] = 1;
    this.mesh.thinInstanceSetBuffer('matrix', this.matrices, 16, false);
    this.mesh.thinInstanceSetBuffer(POSE_ATTRIBUTE, this.poses, 4, false);
    this.mesh.thinInstanceSetBuffer(COLOR_ATTRIBUTE, this.colors, 4, false);
  }

  /** Sends the instances to the GPU. Lights fit their shadow maps to the bounds. */
  upload(min: Vector3, max: Vector3): void {
    const { mesh } = this;
    // An empty batch draws one instance of no size, so that its shader is ready by the time that an agent needs it.
    if (this.count === 0) this.matrices.fill(0, 0, 15);
    const count = Math.max(1, this.count);
    mesh.thinInstanceCount = count;
    mesh.thinInstanceBufferUpdated('matrix');
    mesh.getVertexBuffer(POSE_ATTRIBUTE)?.getWrapperBuffer().updateDirectly(this.poses, 0, count);
    mesh.getVertexBuffer(COLOR_ATTRIBUTE)?.getWrapperBuffer().updateDirectly(this.colors, 0, count);
    mesh.getBoundingInfo().reConstruct(min, max, mesh.getWorldMatrix());
  }
}
