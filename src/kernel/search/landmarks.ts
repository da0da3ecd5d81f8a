// How far each baked polygon is from a few landmarks. No way between two places is shorter than the difference of their
// distances (Goldberg and Harrelson 2005), whatever obstacles and filters do, and in a winding level that says far more
// than a straight line. surveying.ts measures them.
import { LANDMARKS } from '../constants';
import { Floats } from '../core/arrays';
import { length, minus, plus, splat } from '../core/math';
import { polygonAt } from '../navmesh/mesh';
import { simulation } from '../state/simulation';

/** To the nearest point of a baked polygon, from each landmark. */
export function distancesOf(base: i32): Floats {
  return changetype<Floats>(simulation().landmarks + base * LANDMARKS * 4);
}

/** After the polygons' own: the least and the most that the aim of the search in hand is from each. */
function aimNear(): Floats {
  return distancesOf(simulation().bakedCount);
}

function aimFar(): Floats {
  return distancesOf(simulation().bakedCount + 1);
}

function spanOf(base: i32): f32 {
  const polygon = polygonAt(base);
  return length(polygon.maxX - polygon.minX, polygon.maxZ - polygon.minZ);
}

export function clearLandmarkAim(count: i32): void {
  for (let landmark = 0; landmark < LANDMARKS; landmark++) {
    aimNear()[landmark] = landmark < count ? Infinity : -Infinity;
    aimFar()[landmark] = landmark < count ? -Infinity : Infinity;
  }
}

/** Adds a polygon to those that the search may end in. False if the landmarks know nothing of it. */
export function addLandmarkAim(polygon: i32, count: i32): bool {
  const base = polygonAt(polygon).base;
  for (let landmark = 0; landmark < count; landmark++) {
    aimNear()[landmark] = min(aimNear()[landmark], distancesOf(base)[landmark]);
    aimFar()[landmark] = max(aimFar()[landmark], distancesOf(base)[landmark] + spanOf(base));
  }
  return distancesOf(base)[0] < Infinity;
}

/** From anywhere in the polygon to the aim, at least. */
export function leftByLandmarks(polygon: i32): f32 {
  const base = polygonAt(polygon).base;
  const span = splat(spanOf(base));
  let bound = splat(0);
  for (let first = 0; first < LANDMARKS; first += 4) {
    const here = distancesOf(base).lanes(first);
    // A lane that is not a number is passed over.
    bound = f32x4.pmax(bound, minus(here, aimFar().lanes(first)));
    bound = f32x4.pmax(bound, minus(aimNear().lanes(first), plus(here, span)));
  }
  const pairs = f32x4.pmax(bound, f32x4.shuffle(bound, bound, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(pairs, f32x4.shuffle(pairs, pairs, 1, 0, 3, 2)), 0);
}
