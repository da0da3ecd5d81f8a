// Reads a mesh's triangles and vertices.
import type { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Constants } from '@babylonjs/core/Engines/constants.js';
import { type Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { InstancedMesh } from '@babylonjs/core/Meshes/instancedMesh.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import { ATTRIBUTE_SIZES, type IsTinted, type Part } from '../drawing/character.js';
import { repeat, type Work } from '../work.js';

/** Where a mesh's bones are in our list. Without a skeleton it moves as a whole, and has one. */
export interface Bones {
  skeleton: Skeleton | undefined;
  firstBone: number;
}

const VERTICES_BETWEEN_PAUSES = 2048;

/** Puts a bone among the four at `at`, which stay in falling order of weight. */
function insertInfluence(bones: Float32Array, weights: Float32Array, at: number, bone: number, weight: number): void {
  if (!(weight > weights[at + 3])) return;
  let place = at + 3;
  for (; place > at && weights[place - 1] < weight; place--) {
    bones[place] = bones[place - 1];
    weights[place] = weights[place - 1];
  }
  bones[place] = bone;
  weights[place] = weight;
}

/** Each vertex's four strongest bones, strongest first. */
function* readInfluences(mesh: AbstractMesh, { skeleton, firstBone }: Bones): Work<Part['attributes']> {
  const count = mesh.getTotalVertices();
  const matricesIndices = new Float32Array(count * 4).fill(firstBone);
  const matricesWeights = new Float32Array(count * 4);
  const sets = (skeleton ? ['', 'Extra'] : []).map((suffix) => ({
    bones: mesh.getVerticesData(`matricesIndices${suffix}`),
    weights: mesh.getVerticesData(`matricesWeights${suffix}`),
  }));
  yield* repeat(count, VERTICES_BETWEEN_PAUSES, (vertex) => {
    const at = vertex * 4;
    for (const { bones, weights } of sets) {
      if (!bones || !weights) continue;
      for (let k = at; k < at + 4; k++)
        insertInfluence(matricesIndices, matricesWeights, at, firstBone + bones[k], weights[k]);
    }
    matricesWeights[at] ||= 1;
    const total = matricesWeights[at] + matricesWeights[at + 1] + matricesWeights[at + 2] + matricesWeights[at + 3];
    for (let k = at; k < at + 4; k++) matricesWeights[k] /= total;
  });
  return { matricesIndices, matricesWeights };
}

function* readAttributes(mesh: AbstractMesh, bones: Bones, indices: number[]): Work<Part['attributes']> {
  const attributes = yield* readInfluences(mesh, bones);
  for (const kind of Object.keys(ATTRIBUTE_SIZES)) {
    const values = kind in attributes ? null : mesh.getVerticesData(kind);
    if (values) attributes[kind] = new Float32Array(values);
    yield;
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

export function* readParts(mesh: AbstractMesh, bones: Bones, isTinted: IsTinted): Work<Part[]> {
  const given = mesh.getIndices();
  const all = given?.length ? Array.from(given) : Array.from({ length: mesh.getTotalVertices() }, (_, k) => k);
  const attributes = yield* readAttributes(mesh, bones, all);
  return mesh.subMeshes.map((subMesh) => {
    const material = mesh.material && subMesh.getMaterial();
    const indices = given?.length ? all.slice(subMesh.indexStart, subMesh.indexStart + subMesh.indexCount) : [...all];
    // Babylon turns triangles round for a mirrored mesh and for its side orientation. Our mesh has neither.
    const mirrored = mesh.getWorldMatrix().determinant() < 0;
    const otherSide = (material?.sideOrientation ?? null) === null && sideOf(mesh) !== defaultSide(mesh);
    if (mirrored !== otherSide) indices.reverse();
    return { material, attributes, indices, tinted: isTinted(subMesh, mesh) };
  });
}

/** Takes the vertices to another space, in place. */
export function* transformVertices({ position, normal, tangent }: Part['attributes'], matrix: Matrix): Work<void> {
  const vector = new Vector3();
  const handedness = Math.sign(matrix.determinant());
  const turn = (values: ArrayLike<number>, at: number): void => {
    Vector3.TransformNormalToRef(Vector3.FromArrayToRef(values, at, vector), matrix, vector);
    vector.normalize().toArray(values as Float32Array, at);
  };
  yield* repeat(position.length / 3, VERTICES_BETWEEN_PAUSES, (vertex) => {
    Vector3.TransformCoordinatesToRef(Vector3.FromArrayToRef(position, vertex * 3, vector), matrix, vector);
    vector.toArray(position as Float32Array, vertex * 3);
    turn(normal, vertex * 3);
    if (!tangent) return;
    turn(tangent, vertex * 4);
    (tangent as Float32Array)[vertex * 4 + 3] *= handedness;
  });
}
