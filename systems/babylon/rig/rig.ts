// Reads a model's meshes as one skinned body with one list of bones.
import type { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Matrix, type Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import type { Node } from '@babylonjs/core/node.js';
import { ATTRIBUTE_SIZES, type Part } from '../drawing/character.js';

/** A run of bones in our list: a skeleton's as one mesh uses them, or one for a mesh that moves as a whole. */
interface Skin {
  mesh: AbstractMesh;
  skeleton: Skeleton | undefined;
  firstBone: number;
}

const skeletonOf = (mesh: AbstractMesh): Skeleton | undefined =>
  mesh.isVerticesDataPresent('matricesWeights') ? (mesh.skeleton ?? undefined) : undefined;

/** Whether two meshes get the same matrices, as the primitives of one glTF mesh do. */
const shareSkin = (skin: Skin, mesh: AbstractMesh): boolean =>
  skin.skeleton !== undefined &&
  skin.skeleton === skeletonOf(mesh) &&
  !skin.skeleton.needInitialSkinMatrix &&
  skin.mesh.parent === mesh.parent &&
  skin.mesh.getWorldMatrix().equals(mesh.getWorldMatrix());

/** Each vertex's four strongest bones, strongest first. */
function readInfluences(mesh: AbstractMesh, { skeleton, firstBone }: Skin): Part['attributes'] {
  const count = mesh.getTotalVertices();
  const matricesIndices = new Float32Array(count * 4).fill(firstBone);
  const matricesWeights = new Float32Array(count * 4);
  const sets = (skeleton ? ['', 'Extra'] : []).map((suffix) => ({
    bones: mesh.getVerticesData(`matricesIndices${suffix}`),
    weights: mesh.getVerticesData(`matricesWeights${suffix}`),
  }));
  for (let at = 0; at < count * 4; at += 4) {
    const strongest = sets
      .flatMap(({ bones, weights }) =>
        [0, 1, 2, 3].map((k) => ({ bone: bones?.[at + k] ?? 0, weight: weights?.[at + k] ?? 0 })),
      )
      .filter(({ weight }) => weight > 0)
      .sort((a, b) => b.weight - a.weight)
      .slice(0, 4);
    const total = strongest.reduce((sum, { weight }) => sum + weight, 0);
    matricesWeights[at] = 1;
    strongest.forEach(({ bone, weight }, k) => {
      matricesIndices[at + k] = firstBone + bone;
      matricesWeights[at + k] = weight / total;
    });
  }
  return { matricesIndices, matricesWeights };
}

function readAttributes(mesh: AbstractMesh, skin: Skin, indices: number[]): Part['attributes'] {
  const attributes = readInfluences(mesh, skin);
  for (const kind of Object.keys(ATTRIBUTE_SIZES)) {
    const values = kind in attributes ? null : mesh.getVerticesData(kind);
    if (values) attributes[kind] = values;
  }
  const { color, position } = attributes;
  if (color?.length === position.length) {
    attributes.color = Float32Array.from({ length: (color.length / 3) * 4 }, (_, k) =>
      k % 4 === 3 ? 1 : color[k - (k >> 2)],
    );
  }
  if (!attributes.normal) {
    const normals: number[] = [];
    VertexData.ComputeNormals(position, indices, normals);
    const outward = sideOf(mesh) === defaultSide(mesh) ? 1 : -1;
    attributes.normal = normals.map((value) => value * outward);
  }
  return attributes;
}

const sideOf = (mesh: AbstractMesh): number =>
  (mesh.isAnInstance ? (mesh as InstancedMesh).sourceMesh : (mesh as Mesh)).sideOrientation;
const defaultSide = (mesh: AbstractMesh): number =>
  mesh.getScene().useRightHandedSystem
    ? Constants.MATERIAL_ClockWiseSideOrientation
    : Constants.MATERIAL_CounterClockWiseSideOrientation;

function readParts(mesh: AbstractMesh, skin: Skin): Part[] {
  const given = mesh.getIndices();
  const all = given?.length ? Array.from(given) : Array.from({ length: mesh.getTotalVertices() }, (_, k) => k);
  const attributes = readAttributes(mesh, skin, all);
  return mesh.subMeshes.map((subMesh) => {
    const material = mesh.material && subMesh.getMaterial();
    const indices = given?.length ? all.slice(subMesh.indexStart, subMesh.indexStart + subMesh.indexCount) : [...all];
    // Babylon turns triangles round for a mirrored mesh and for its side orientation. Our mesh has neither.
    const mirrored = mesh.getWorldMatrix().determinant() < 0;
    const otherSide = (material?.sideOrientation ?? null) === null && sideOf(mesh) !== defaultSide(mesh);
    return { material, attributes, indices: mirrored === otherSide ? indices : indices.reverse() };
  });
}

export class Rig {
  readonly parts: Part[] = [];
  readonly bones: number;
  private readonly skins: Skin[] = [];
  /** The meshes and all above them, parents first. */
  private readonly nodes = new Set<Node>();
  private readonly toCharacter: Matrix;
  private readonly meshToCharacter = new Matrix();
  private readonly bone = new Matrix();

  /** `toCharacter` takes the scene's space to one where the model stands on the origin and faces +z. */
  constructor(meshes: readonly AbstractMesh[], toCharacter: Matrix) {
    this.toCharacter = toCharacter;
    for (const mesh of meshes) this.addNode(mesh);
    for (const node of this.nodes) node.computeWorldMatrix(true);
    let bones = 0;
    for (const mesh of meshes) {
      let skin = this.skins.find((known) => shareSkin(known, mesh));
      if (!skin) {
        skin = { mesh, skeleton: skeletonOf(mesh), firstBone: bones };
        bones += skin.skeleton?.bones.length ?? 1;
        this.skins.push(skin);
      }
      this.parts.push(...readParts(mesh, skin));
    }
    this.bones = bones;
    // Parts with one material lie together, to be drawn together.
    const materials = this.parts.map((part) => part.material);
    this.parts.sort((a, b) => materials.indexOf(a.material) - materials.indexOf(b.material));
  }

  private addNode(node: Node): void {
    if (node.parent) this.addNode(node.parent);
    this.nodes.add(node);
  }

  /** Writes the bones' matrices for the pose that the model has now. */
  capture(row: Float32Array): Float32Array {
    const { bone, meshToCharacter } = this;
    for (const { skeleton } of this.skins) skeleton?.prepare(true);
    for (const node of this.nodes) node.computeWorldMatrix(true);
    for (const { mesh, skeleton, firstBone } of this.skins) {
      mesh.getWorldMatrix().multiplyToRef(this.toCharacter, meshToCharacter);
      if (!skeleton) {
        meshToCharacter.copyToArray(row, firstBone * 16);
        continue;
      }
      const matrices = skeleton.getTransformMatrices(mesh);
      for (let k = 0; k < skeleton.bones.length; k++) {
        Matrix.FromArrayToRef(matrices, k * 16, bone).multiplyToArray(meshToCharacter, row, (firstBone + k) * 16);
      }
    }
    return row;
  }
}

/** Where a vertex is in the pose of `row`. */
export function skinVertex({ attributes }: Part, vertex: number, row: Float32Array, result: Vector3): Vector3 {
  const { position, matricesIndices, matricesWeights } = attributes;
  const x = position[vertex * 3];
  const y = position[vertex * 3 + 1];
  const z = position[vertex * 3 + 2];
  result.setAll(0);
  for (let k = vertex * 4; k < vertex * 4 + 4; k++) {
    const m = matricesIndices[k] * 16;
    result.x += (x * row[m] + y * row[m + 4] + z * row[m + 8] + row[m + 12]) * matricesWeights[k];
    result.y += (x * row[m + 1] + y * row[m + 5] + z * row[m + 9] + row[m + 13]) * matricesWeights[k];
    result.z += (x * row[m + 2] + y * row[m + 6] + z * row[m + 10] + row[m + 14]) * matricesWeights[k];
  }
  return result;
}
