import { CORNER_LINK_SHIFT, MANUAL_LINK, SIDE_WEIGHT } from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import { CornerField, RequestField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';
import { defaultSettings } from '../state/settings-table.js';
import { pointAt } from '../state/terrain.js';
import type { Path, QueryOptions } from './api.js';
import { ask, meshRadiusOf, putGoal, putStart, readyLandmarks, REQUEST, takeOptions } from './request.js';

/** A path that cannot get there ends as near as it can. Only between sides that are about as near does its length count. */
const NEAREST_SIDE = 20;

function distanceBetween(a: Point, b: Point): number {
  const [x, y, z] = [a.x - b.x, a.y - b.y, a.z - b.z];
  return Math.sqrt(x * x + y * y + z * z);
}

/** How far beside the navmesh, and how far above or below it, a goal counts as reached: the same as for an agent. */
export function leewayOf(context: Context, { radius }: QueryOptions): [tolerance: number, height: number] {
  const { arrivalDistance, height } = defaultSettings(context.terrain?.navMesh, { radius: radius || undefined });
  return [3 * meshRadiusOf(context) + arrivalDistance, height];
}

function readPath(context: Context, complete: boolean): Path {
  const { ints } = context.arena;
  const [first, count] = [context.arena.start('path'), ints[REQUEST + RequestField.pathCount]];
  const path: Path = { points: [pointAt(context, first)], length: 0, complete, links: [] };
  for (let index = 1; index <= count; index++) {
    const word = first + index * CornerField.WORDS;
    const link = (ints[word + CornerField.info] & ~MANUAL_LINK) >>> CORNER_LINK_SHIFT;
    if (link !== 0) path.links.push({ link, index });
    path.points.push(pointAt(context, word));
    path.length += distanceBetween(path.points[index - 1], path.points[index]);
  }
  return path;
}

export function findPath(context: Context, from: Point, to: Point, options: QueryOptions = {}): Path {
  readyLandmarks(context);
  if (ask(context, 'findPath', from, to, options))
    return readPath(context, context.kernel.findPath(...leewayOf(context, options), NEAREST_SIDE, 1) !== 0);
  const [start, end] = [from, context.terrain ? from : to].map(({ x, z }) => ({ x, y: from.y, z }));
  return { points: [start, end], length: distanceBetween(start, end), complete: !context.terrain, links: [] };
}

export function canReach(context: Context, from: Point, to: Point, options: QueryOptions = {}): boolean {
  readyLandmarks(context);
  if (!ask(context, 'canReach', from, to, options)) return !context.terrain;
  return context.kernel.isReachable(...leewayOf(context, options)) !== 0;
}

/** The corners by which the agent in a row would go on from a point to its destination. */
export function restOfRoute(context: Context, row: number, from: Point): Point[] {
  const { arena, kernel } = context;
  const radius = arena.floatOf('settings.radius', row);
  readyLandmarks(context);
  takeOptions(context, 'routeOf', { radius });
  arena.ints[REQUEST + RequestField.filter] = arena.intOf('settings.filter', row);
  putGoal(context, pointAt(context, arena.wordOf('route.destinationX', row)));
  if (!putStart(context, from)) return [];
  kernel.findPath(...leewayOf(context, { radius }), SIDE_WEIGHT, 0);
  return readPath(context, true).points.slice(1);
}
