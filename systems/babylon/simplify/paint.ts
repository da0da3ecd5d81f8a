// Gives each simplified triangle the look of the model where it lies. Its corners take their looks from one patch of
// the model, since a triangle between two would show whatever lies between them in the texture.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { repeat, type Work } from '../work.js';
import type { Collapsed } from './collapse.js';
import { BETWEEN_PAUSES, fansOf, normalOf, type Surface, type Vertex } from './surface.js';

/** Returns a function that gives the same vertex for all that triangles join without a seam. */
function* findPatches({ corners }: Surface): Work<(vertex: Vertex) => Vertex> {
  const links = new Map<Vertex, Vertex>();
  const patchOf = (vertex: Vertex): Vertex => {
    let root = vertex;
    for (let next = links.get(root); next; next = links.get(root)) {
      links.set(root, links.get(next) ?? next);
      root = next;
    }
    return root;
  };
  yield* repeat(corners.length, BETWEEN_PAUSES * 3, (corner) => {
    if (corner % 3 === 0) return;
    const [one, other] = [patchOf(corners[corner]), patchOf(corners[corner - 1])];
    if (one !== other) links.set(one, other);
  });
  return patchOf;
}

function leastBy(items: Iterable<number>, scoreOf: (item: number) => number): number {
  let best = -1;
  let least = Infinity;
  for (const item of items) {
    const score = scoreOf(item);
    if (best >= 0 && !(score < least)) continue;
    best = item;
    least = score;
  }
  return best;
}

class Facet {
  readonly middle = new Vector3();
  readonly normal = new Vector3();

  read(places: Float32Array, corners: Int32Array, triangle: number): this {
    const [a, b, c] = [corners[triangle * 3], corners[triangle * 3 + 1], corners[triangle * 3 + 2]];
    const mean = (axis: number): number => (places[a * 3 + axis] + places[b * 3 + axis] + places[c * 3 + axis]) / 3;
    this.middle.set(mean(0), mean(1), mean(2));
    normalOf(places, a, b, c, this.normal);
    return this;
  }

  /** Roughly how far a point is from it, and much more if it faces away from `other`. */
  distanceFrom(other: Facet, far: number): number {
    const apart = Vector3.Distance(this.middle, other.middle);
    const reach = 0.4 * Math.sqrt(this.normal.length());
    return Math.max(0.1 * apart, apart - reach) + (this.normal.dot(other.normal) > 0 ? 0 : far);
  }
}

/** For each corner of the simplified triangles, the model's vertex whose material, normal and colour it takes. */
export function* paint(surface: Surface, { triangles, heirs }: Collapsed, height: number): Work<Vertex[]> {
  const [places] = surface.places;
  const patchOf = yield* findPatches(surface);
  const absorbed = fansOf(
    surface.triangles.map((point) => heirs[point]),
    heirs.length,
  );
  const absorbedBy = (point: number): number[] =>
    Array.from(absorbed.triangles.subarray(absorbed.starts[point], absorbed.starts[point + 1]));
  const [simple, original] = [new Facet(), new Facet()];
  const gapBetween = (a: number, b: number): number =>
    (places[a * 3] - places[b * 3]) ** 2 +
    (places[a * 3 + 1] - places[b * 3 + 1]) ** 2 +
    (places[a * 3 + 2] - places[b * 3 + 2]) ** 2;

  const looks: Vertex[] = [];
  yield* repeat(triangles.length / 3, 8, (triangle) => {
    const points = Array.from(triangles.subarray(triangle * 3, triangle * 3 + 3));
    const nearby = [...new Set(points.flatMap(absorbedBy))];
    simple.read(places, triangles, triangle);
    const nearest = leastBy(nearby, (k) => original.read(places, surface.triangles, k).distanceFrom(simple, height));
    const patch = patchOf(surface.corners[nearest * 3]);
    const corners: number[] = [];
    for (const k of nearby) if (patchOf(surface.corners[k * 3]) === patch) corners.push(k * 3, k * 3 + 1, k * 3 + 2);
    for (const point of points) {
      looks.push(surface.corners[leastBy(corners, (corner) => gapBetween(surface.triangles[corner], point))]);
    }
  });
  return looks;
}
