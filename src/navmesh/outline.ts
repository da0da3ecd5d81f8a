// Polygons as objects: the form in which a mesh is put together before it is flattened.
import type { Point } from '../math/point.js';

export const WALL = -1;
/** An edge on a tile's border whose other side is not yet known. */
export const BORDER = -2;

/** A vertex, and the edge from it to the next. */
export interface Corner extends Point {
  /** A polygon's index, WALL or BORDER. */
  beyond: number;
}

export interface Outline {
  /** Counter-clockwise. */
  corners: Corner[];
  /** x, y, z three times for each triangle that gives its height. */
  triangles: number[];
  area: number;
  flags: number;
}

/** Twice the area of a triangle in the ground plane: positive if the third point is left of the first two. */
export const turn = (ax: number, az: number, bx: number, bz: number, cx: number, cz: number): number =>
  (bx - ax) * (cz - az) - (bz - az) * (cx - ax);

export const after = <T>(ring: readonly T[], k: number): T => ring[(k + 1) % ring.length];

/** Recast lists a polygon's corners the other way round. */
export const reversed = (corners: Corner[]): Corner[] =>
  corners.map(({ beyond }, k) => ({ ...after(corners, k), beyond })).reverse();

/** The height at a point of the triangle that holds it, or most nearly does. `from` and `to` count numbers. */
export function heightAmong(t: ArrayLike<number>, x: number, z: number, from = 0, to = t.length): number {
  let height = t[from + 1];
  let best = -Infinity;
  for (let k = from; k < to && best < 0; k += 9) {
    const whole = turn(t[k], t[k + 2], t[k + 3], t[k + 5], t[k + 6], t[k + 8]);
    const a = turn(t[k + 3], t[k + 5], t[k + 6], t[k + 8], x, z) / whole;
    const b = turn(t[k + 6], t[k + 8], t[k], t[k + 2], x, z) / whole;
    const inside = Math.min(a, b, 1 - a - b);
    if (!(inside > best)) continue;
    best = inside;
    height = t[k + 7] + a * (t[k + 1] - t[k + 7]) + b * (t[k + 4] - t[k + 7]);
  }
  return height;
}

/** How far a point is inside the nearest edge's line; negative outside. */
export function depthIn(corners: readonly Point[], x: number, z: number): number {
  return corners.reduce((depth, a, k) => {
    const b = after(corners, k);
    const length = Math.sqrt((b.x - a.x) * (b.x - a.x) + (b.z - a.z) * (b.z - a.z));
    return Math.min(depth, turn(a.x, a.z, b.x, b.z, x, z) / length);
  }, Infinity);
}

/** The point from `a` to `b` that is nearest to (x, z) in the ground plane. */
export function nearestBetween(a: Point, b: Point, x: number, z: number): Point {
  const [dx, dz] = [b.x - a.x, b.z - a.z];
  const along = Math.min(Math.max(((x - a.x) * dx + (z - a.z) * dz) / (dx * dx + dz * dz), 0), 1);
  return { x: a.x + along * dx, y: a.y + along * (b.y - a.y), z: a.z + along * dz };
}
