// Puts a formation's slots on the navmesh. Those that fall in a wall, or behind one, move to free ground.
import type { PlaneVector, Point } from '../../src/math/point.js';
import type { QueryOptions } from '../queries/api.js';
import { findPath } from '../queries/paths.js';
import { raycast } from '../queries/steps.js';
import type { Context } from '../state/context.js';
import { nearestPoint } from '../state/terrain.js';
import { keyOf, Spots } from './spots.js';

/** A slot is behind a wall if the walk to it from the middle is this many times the straight line. */
const DETOUR = 1.5;
/** In radii: the least distance between a slot that has moved and any other. */
const LEAST_SPACING = 3.2;
/** The points looked at round a slot's own place, before it is given one near the middle. */
const NEARBY_POINTS = 25;
const STEPS = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

/** The level as a group's widest member walks it. */
export interface Ground {
  context: Context;
  options: QueryOptions & { radius: number };
  height: number;
  middle: Point;
}

function distanceBetween(a: PlaneVector, b: PlaneVector): number {
  return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.z - b.z) * (a.z - b.z));
}

/** The nearest point to a slot that is a short walk from the middle. */
function approach({ context, options, middle }: Ground, slot: Point): Point {
  const { blocked, point } = raycast(context, middle, slot, options);
  const nearest = blocked && nearestPoint(context, { ...slot, y: point.y }, distanceBetween(point, slot));
  if (!nearest) return point;
  const path = findPath(context, middle, nearest, options);
  const isNear = path.complete && path.length < DETOUR * distanceBetween(middle, nearest) + 4 * options.radius;
  return isNear && path.links.length === 0 ? path.points.at(-1)! : point;
}

/** Points of a lattice that can be walked to from `start`, nearest first. */
function* spreadFrom({ context, options }: Ground, start: Point, limit: number): Generator<Point, undefined> {
  const step = 1.001 * LEAST_SPACING * options.radius;
  const queue = [{ point: start, column: 0, row: 0 }];
  const seen = new Set([keyOf(0, 0)]);
  for (let next = 0; next < Math.min(queue.length, limit); next++) {
    const from = queue[next];
    yield from.point;
    for (const [column, row] of STEPS.map(([x, z]) => [from.column + x, from.row + z])) {
      if (seen.has(keyOf(column, row))) continue;
      const to = { x: start.x + column * step, y: from.point.y, z: start.z + row * step };
      const { blocked, point } = raycast(context, from.point, to, options);
      if (blocked) continue;
      seen.add(keyOf(column, row));
      queue.push({ point, column, row });
    }
  }
}

function firstFree(points: Iterator<Point, undefined>, spots: Spots, radius: number): Point | undefined {
  for (let next = points.next(); !next.done; next = points.next())
    if (spots.isFree(next.value, radius)) return next.value;
  return undefined;
}

/** Where the ground has no room for all, the rest share the middle, and gather round it. */
export function placeSlots(ground: Ground, offsets: readonly PlaneVector[]): Point[] {
  const { middle, options } = ground;
  const radius = (LEAST_SPACING / 2) * options.radius;
  const spots = new Spots(radius, ground.height);
  const wanted = offsets.map(({ x, z }) => ({ x: middle.x + x, y: middle.y, z: middle.z + z }));
  const slots = wanted.map((slot) => approach(ground, slot));
  const stays = slots.map((slot, k) => distanceBetween(slot, wanted[k]) < options.radius / 10);
  for (const [k, slot] of slots.entries()) if (stays[k]) spots.take(slot, radius);
  const nearMiddle = spreadFrom(ground, middle, NEARBY_POINTS * slots.length);
  return slots.map((slot, k) => {
    if (stays[k]) return slot;
    const free =
      firstFree(spreadFrom(ground, slot, NEARBY_POINTS), spots, radius) ?? firstFree(nearMiddle, spots, radius);
    if (free) spots.take(free, radius);
    return free ?? middle;
  });
}
