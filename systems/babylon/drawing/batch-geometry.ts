// Joins a character's parts into the geometry of one mesh.
import { Buffer } from '@babylonjs/core/Buffers/buffer.js';
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { ATTRIBUTE_SIZES, type Part, vertexCount } from './character.js';

const countVertices = (parts: Part[]): number => parts.reduce((sum, part) => sum + vertexCount(part), 0);

function interleave(values: ArrayLike<number>, size: number, data: Float32Array, start: number, stride: number): void {
  for (let from = 0, to = start; from < values.length; to += stride) {
    for (let k = 0; k < size; k++) data[to + k] = values[from++];
  }
}

/** Of the 16 attributes that a GPU is sure to have, an instance takes 10 under motion blur. */
const MOST_ATTRIBUTES = 6;

function attributesOf(parts: Part[]): string[] {
  const kinds = Object.keys(ATTRIBUTE_SIZES).filter((kind) => parts.some((part) => kind in part.attributes));
  const usesSecondUv = parts.some(({ material }) =>
    material?.getActiveTextures().some((map) => map.coordinatesIndex === 1),
  );
  const used = kinds.filter((kind) => kind !== 'uv2' || usesSecondUv);
  // The shader works tangents out, but only for a mesh that has none.
  const keepsTangents = used.length <= MOST_ATTRIBUTES && parts.every((part) => 'tangent' in part.attributes);
  return kinds.filter((kind) => kind !== 'tangent' || keepsTangents);
}

/** Puts all attributes in one buffer, because WebGPU allows a draw only eight. */
function setVertices(mesh: Mesh, parts: Part[]): void {
  const kinds = attributesOf(parts);
  const stride = kinds.reduce((sum, kind) => sum + ATTRIBUTE_SIZES[kind], 0);
  const total = countVertices(parts);
  // One is the neutral colour.
  const data = new Float32Array(total * stride).fill(1);
  let start = 0;
  for (const part of parts) {
    let at = start;
    for (const kind of kinds) {
      interleave(part.attributes[kind] ?? [], ATTRIBUTE_SIZES[kind], data, at, stride);
      at += ATTRIBUTE_SIZES[kind];
    }
    start += vertexCount(part) * stride;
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
function setTriangles(mesh: Mesh, parts: Part[], inVertexOrder: Part[]): void {
  const indices: number[] = [];
  const runs: { material: Part['material']; start: number }[] = [];
  const total = countVertices(parts);
  for (const part of parts) {
    const firstVertex = countVertices(inVertexOrder.slice(0, inVertexOrder.indexOf(part)));
    if (runs.at(-1)?.material !== part.material) runs.push({ material: part.material, start: indices.length });
    for (let k = 0; k < part.indices.length; k++) indices.push(firstVertex + part.indices[k]);
  }
  mesh.setIndices(indices, total);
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
    SubMesh.AddToMesh(k, 0, total, start, (runs[k + 1]?.start ?? indices.length) - start, mesh);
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

/** Returns how many vertices, from the first, take the tint, or undefined if all do. */
export function setGeometry(mesh: Mesh, parts: Part[]): number | undefined {
  const tinted = parts.filter((part) => part.tinted);
  const inVertexOrder = [...tinted, ...parts.filter((part) => !part.tinted)];
  setVertices(mesh, inVertexOrder);
  setTriangles(mesh, parts, inVertexOrder);
  mesh.numBoneInfluencers = countInfluences(parts);
  return tinted.length < parts.length ? countVertices(tinted) : undefined;
}
