// A model's parts as one surface, whose triangles share a point wherever the model has a seam.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { type Part, vertexCount } from '../drawing/character.js';
import { skinVertex } from '../rig/rig.js';
import { repeat, type Work } from '../work.js';

export interface Vertex {
  part: Part;
  index: number;
}

export interface Surface {
  /** Three for each triangle, as the model has them. Triangles that share a vertex share the object. */
  corners: Vertex[];
  /** The point of each corner. */
  triangles: Int32Array;
  /** For each point, one of the vertices that lie there. */
  points: Vertex[];
  /** The points' x, y and z: unposed, then in each pose that was given. */
  places: Float32Array[];
}

export const BETWEEN_PAUSES = 1024;
/** Vertices nearer than the height over this are one point. */
const WELDING_STEPS = 20_000;

export function* weld(parts: Part[], poses: Float32Array[], height: number): Work<Surface> {
  const corners: Vertex[] = [];
  const triangles: number[] = [];
  const points: Vertex[] = [];
  const pointsByPlace = new Map<string, number>();
  const pointOf = (vertex: Vertex): number => {
    const { position, matricesIndices } = vertex.part.attributes;
    const step = (axis: number): number => Math.round((position[vertex.index * 3 + axis] * WELDING_STEPS) / height);
    // Pieces that only touch follow different bones.
    const key = `${step(0)} ${step(1)} ${step(2)} ${matricesIndices[vertex.index * 4]}`;
    if (!pointsByPlace.has(key)) pointsByPlace.set(key, points.push(vertex) - 1);
    return pointsByPlace.get(key)!;
  };
  for (const part of parts) {
    const vertices = Array.from<Vertex | undefined>({ length: vertexCount(part) });
    const known = new Int32Array(vertices.length);
    yield* repeat(part.indices.length - (part.indices.length % 3), BETWEEN_PAUSES * 3, (corner) => {
      const index = part.indices[corner];
      if (!vertices[index]) known[index] = pointOf((vertices[index] = { part, index }));
      corners.push(vertices[index]);
      triangles.push(known[index]);
    });
  }
  const places = [undefined, ...poses].map(() => new Float32Array(points.length * 3));
  const place = new Vector3();
  yield* repeat(points.length, BETWEEN_PAUSES, (point) => {
    const { part, index } = points[point];
    Vector3.FromArrayToRef(part.attributes.position, index * 3, place).toArray(places[0], point * 3);
    poses.forEach((row, pose) => skinVertex(part, index, row, place).toArray(places[pose + 1], point * 3));
  });
  return { corners, triangles: Int32Array.from(triangles), points, places };
}

/** Across the triangle of three points, and as long as twice its area. */
export function normalOf(places: Float32Array, a: number, b: number, c: number, result: Vector3): Vector3 {
  const x = places[b * 3] - places[a * 3];
  const y = places[b * 3 + 1] - places[a * 3 + 1];
  const z = places[b * 3 + 2] - places[a * 3 + 2];
  const u = places[c * 3] - places[a * 3];
  const v = places[c * 3 + 1] - places[a * 3 + 1];
  const w = places[c * 3 + 2] - places[a * 3 + 2];
  return result.set(y * w - z * v, z * u - x * w, x * v - y * u);
}

/** For each point, the triangles that have it: `triangles` from `starts[point]` up to `starts[point + 1]`. */
export interface Fans {
  starts: Int32Array;
  triangles: Int32Array;
}

export function fansOf(corners: Int32Array, points: number): Fans {
  const starts = new Int32Array(points + 1);
  for (let k = 0; k < corners.length; k++) starts[corners[k] + 1]++;
  for (let point = 0; point < points; point++) starts[point + 1] += starts[point];
  const next = starts.slice();
  const triangles = new Int32Array(corners.length);
  for (let k = 0; k < corners.length; k++) triangles[next[corners[k]]++] = k / 3;
  return { starts, triangles };
}
