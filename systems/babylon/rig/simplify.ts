// A cheaper version of a model, for the distance: vertices in one cell of a grid that follow the same bone become one.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { ATTRIBUTE_SIZES, type Part } from '../drawing/character.js';
import { skinVertex } from './rig.js';

const CELLS_PER_HEIGHT = 20;
/** A model with no more triangles than this is cheap already. */
const FEW_TRIANGLES = 600;
/** Vertices further apart than one over this in a texture keep their own colour. */
const TEXTURE_CELLS = 8;

/** Where its vertices go. */
type Cluster = Vector3;

/** The middle of the vertices that follow each bone. */
function boneCentres({ position, matricesIndices }: Part['attributes']): Vector3[] {
  const sums: Vector3[] = [];
  const counts: number[] = [];
  for (let vertex = 0; vertex < position.length / 3; vertex++) {
    const bone = matricesIndices[vertex * 4];
    sums[bone] = Vector3.FromArray(position, vertex * 3).addInPlace(sums[bone] ?? Vector3.ZeroReadOnly);
    counts[bone] = (counts[bone] ?? 0) + 1;
  }
  return sums.map((sum, bone) => sum.scale(1 / counts[bone]));
}

/** The cluster of each vertex. `row` is a pose in which the model stands. */
function clusterVertices(part: Part, row: Float32Array, cell: number): Cluster[] {
  const { position, matricesIndices } = part.attributes;
  const centres = boneCentres(part.attributes);
  const clusters = new Map<string, Cluster>();
  const at = new Vector3();
  return Array.from({ length: position.length / 3 }, (_, vertex) => {
    const bone = matricesIndices[vertex * 4];
    skinVertex(part, vertex, row, at).scaleInPlace(1 / cell);
    const key = [Math.floor(at.x), Math.floor(at.y), Math.floor(at.z), bone].join();
    const point = Vector3.FromArray(position, vertex * 3);
    const cluster = clusters.get(key) ?? point;
    // The outermost vertex stands for the rest. Their average would thin the limbs and open gaps at the joints.
    if (Vector3.Distance(point, centres[bone]) > Vector3.Distance(cluster, centres[bone])) cluster.copyFrom(point);
    clusters.set(key, cluster);
    return cluster;
  });
}

/** Copies a vertex to `to`, at its cluster's place and following only its strongest bone. */
function copyVertex(from: Part['attributes'], vertex: number, { x, y, z }: Cluster, to: Record<string, number[]>) {
  for (const kind of Object.keys(from)) {
    const size = ATTRIBUTE_SIZES[kind];
    if (kind === 'position') to[kind].push(x, y, z);
    else if (kind === 'matricesWeights') to[kind].push(1, 0, 0, 0);
    else for (let k = 0; k < size; k++) to[kind].push(from[kind][vertex * size + k]);
  }
}

function simplifyPart(part: Part, row: Float32Array, cell: number): Part {
  const clusters = clusterVertices(part, row, cell);
  const numbers = new Map([...new Set(clusters)].map((cluster, k) => [cluster, k]));
  const attributes = Object.fromEntries(Object.keys(part.attributes).map((kind) => [kind, [] as number[]]));
  const uv = part.material?.getActiveTextures().length ? part.attributes.uv : undefined;
  const copies = new Map<string, number>();
  const copyOf = (vertex: number): number => {
    const texel = uv ? [0, 1].map((k) => Math.floor(uv[vertex * 2 + k] * TEXTURE_CELLS)) : [];
    const key = [numbers.get(clusters[vertex]), ...texel].join();
    const known = copies.get(key);
    if (known !== undefined) return known;
    copyVertex(part.attributes, vertex, clusters[vertex], attributes);
    return copies.set(key, copies.size).size - 1;
  };
  const triangles = new Map<string, number[]>();
  for (let k = 0; k < part.indices.length; k += 3) {
    const corners = [part.indices[k], part.indices[k + 1], part.indices[k + 2]];
    const merged = corners.map((vertex) => numbers.get(clusters[vertex]) ?? 0);
    const first = merged.indexOf(Math.min(...merged));
    const key = [0, 1, 2].map((corner) => merged[(first + corner) % 3]).join();
    if (new Set(merged).size === 3 && !triangles.has(key)) triangles.set(key, corners.map(copyOf));
  }
  return { material: part.material, attributes, indices: [...triangles.values()].flat() };
}

export function simplify(parts: Part[], row: Float32Array, height: number): Part[] {
  if (parts.reduce((sum, part) => sum + part.indices.length / 3, 0) <= FEW_TRIANGLES) return parts;
  const simpler = parts.map((part) => simplifyPart(part, row, height / CELLS_PER_HEIGHT));
  const left = simpler.filter((part) => part.indices.length > 0);
  return left.length > 0 ? left : parts;
}
