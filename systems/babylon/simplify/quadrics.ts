// For each point, the sum of squared distances to the planes that it stands for (Garland and Heckbert's quadric error).
// There is one for each pose, so that a knee that is straight in one is kept for another.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { repeat, type Work } from '../work.js';
import { BETWEEN_PAUSES, type Fans, fansOf, normalOf, type Surface, type Vertex } from './surface.js';

/** xx, xy, xz, yy, yz, zz; x, y, z; and the constant. */
const TERMS = 10;
const SQUARES = [0, 3, 5];
const WEIGHT = 3;
/** Against a triangle's plane: how much an open edge holds its place, an edge between colours, and any point at all. */
const OPEN_EDGE = 2;
const COLOUR_EDGE = 0.3;
const INERTIA = 0.002;
/** Texture coordinates or colours that are further apart than this look different. */
const ALIKE = 0.05;

function looksAlike(one: Vertex, other: Vertex): boolean {
  if (one === other) return true;
  if (one.part.material !== other.part.material || one.part.tinted !== other.part.tinted) return false;
  const isNear = (kind: string, size: number, k: number): boolean =>
    !(
      Math.abs(
        one.part.attributes[kind]?.[one.index * size + k] - other.part.attributes[kind]?.[other.index * size + k],
      ) > ALIKE
    );
  return isNear('uv', 2, 0) && isNear('uv', 2, 1) && [0, 1, 2].every((k) => isNear('color', 4, k));
}

/** How firmly the edge that starts at a corner keeps to its line. */
function edgeWeight({ triangles, corners }: Surface, fans: Fans, corner: number, end: number): number {
  const point = triangles[corner];
  for (let k = fans.starts[end]; k < fans.starts[end + 1]; k++) {
    const first = fans.triangles[k] * 3;
    if (corner >= first && corner < first + 3) continue;
    for (let other = first; other < first + 3; other++) {
      if (triangles[other] === point) return looksAlike(corners[corner], corners[other]) ? 0 : COLOUR_EDGE;
    }
  }
  return OPEN_EDGE;
}

export class Quadrics {
  private readonly places: Float32Array[];
  private readonly terms: Float64Array;
  private readonly stride: number;
  private readonly normal = new Vector3();
  /** A unit normal and a weight. They are passed here because numbers passed singly are boxed on the heap. */
  private readonly plane = new Float32Array(4);

  private constructor({ places, points }: Surface) {
    this.places = places;
    this.stride = places.length * TERMS;
    this.terms = new Float64Array(points.length * this.stride);
  }

  static *of(surface: Surface): Work<Quadrics> {
    const quadrics = new Quadrics(surface);
    const fans = fansOf(surface.triangles, surface.points.length);
    yield* repeat(surface.triangles.length / 3, BETWEEN_PAUSES / 4, (k) => quadrics.addTriangle(surface, fans, k * 3));
    return quadrics;
  }

  private addTriangle(surface: Surface, fans: Fans, first: number): void {
    const { normal, plane } = this;
    const { triangles } = surface;
    const points = [triangles[first], triangles[first + 1], triangles[first + 2]];
    const firmness = points.map((_, k) => edgeWeight(surface, fans, first + k, points[(k + 1) % 3]));
    for (let pose = 0; pose < this.places.length; pose++) {
      const area = normalOf(this.places[pose], points[0], points[1], points[2], normal).length() / 2;
      normal.normalize().toArray(plane);
      plane[WEIGHT] = area;
      for (const point of points) this.addPlane(point, pose);
      for (const point of points) this.addInertia(point, pose);
      for (let k = 0; k < 3; k++) if (firmness[k] > 0) this.addEdge(points[k], points[(k + 1) % 3], pose, firmness[k]);
    }
  }

  /** Adds the plane through the edge that is upright on the triangle of `normal`. */
  private addEdge(start: number, end: number, pose: number, firmness: number): void {
    const along = Vector3.FromArray(this.places[pose], end * 3).subtract(
      Vector3.FromArray(this.places[pose], start * 3),
    );
    this.plane[WEIGHT] = firmness * along.lengthSquared();
    along.cross(this.normal).normalize().toArray(this.plane);
    this.addPlane(start, pose);
    this.addPlane(end, pose);
  }

  /** Adds `plane`, laid through the point. */
  private addPlane(point: number, pose: number): void {
    const x = this.plane[0];
    const y = this.plane[1];
    const z = this.plane[2];
    const weight = this.plane[WEIGHT];
    const { terms } = this;
    const places = this.places[pose];
    const at = point * this.stride + pose * TERMS;
    const offset = -(x * places[point * 3] + y * places[point * 3 + 1] + z * places[point * 3 + 2]);
    terms[at] += weight * x * x;
    terms[at + 1] += weight * x * y;
    terms[at + 2] += weight * x * z;
    terms[at + 3] += weight * y * y;
    terms[at + 4] += weight * y * z;
    terms[at + 5] += weight * z * z;
    terms[at + 6] += weight * x * offset;
    terms[at + 7] += weight * y * offset;
    terms[at + 8] += weight * z * offset;
    terms[at + 9] += weight * offset * offset;
  }

  /** Adds a little of the distance to the point itself, or a flat blade could shrink to nothing within its own plane. */
  private addInertia(point: number, pose: number): void {
    const { terms } = this;
    const at = point * this.stride + pose * TERMS;
    const weight = this.plane[WEIGHT] * INERTIA;
    for (let axis = 0; axis < 3; axis++) {
      const place = this.places[pose][point * 3 + axis];
      terms[at + SQUARES[axis]] += weight;
      terms[at + 6 + axis] -= weight * place;
      terms[at + 9] += weight * place * place;
    }
  }

  /** The error of what `point` stands for, if it were where `target` is. */
  error(point: number, target: number): number {
    const { terms: q, places } = this;
    let sum = 0;
    for (let pose = 0, at = point * this.stride; pose < places.length; pose++, at += TERMS) {
      const x = places[pose][target * 3];
      const y = places[pose][target * 3 + 1];
      const z = places[pose][target * 3 + 2];
      sum += x * (q[at] * x + 2 * (q[at + 1] * y + q[at + 2] * z + q[at + 6]));
      sum += y * (q[at + 3] * y + 2 * (q[at + 4] * z + q[at + 7])) + z * (q[at + 5] * z + 2 * q[at + 8]) + q[at + 9];
    }
    return Math.max(0, sum);
  }

  merge(point: number, target: number): void {
    const { terms, stride } = this;
    for (let k = 0; k < stride; k++) terms[target * stride + k] += terms[point * stride + k];
  }

  /** How far along a unit vector the unposed point would have the least error. */
  bestShift(point: number, { x, y, z }: Vector3): number {
    const q = this.terms.subarray(point * this.stride);
    const pull = new Vector3(
      q[0] * x + q[1] * y + q[2] * z,
      q[1] * x + q[3] * y + q[4] * z,
      q[2] * x + q[4] * y + q[5] * z,
    );
    const slope = pull.dot(Vector3.FromArray(this.places[0], point * 3)) + q[6] * x + q[7] * y + q[8] * z;
    return -slope / (pull.x * x + pull.y * y + pull.z * z) || 0;
  }
}
