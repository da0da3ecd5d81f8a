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
  const x = a.x - b.x;
  const y = a.y - b.y;
  const z = a.z - b.z;
  return Math.sqrt(x * x + y * y + z * z);
}

/** How far beside the navmesh, and how far above or below it, a goal counts as reached: the same as for an agent. */
export function leewayOf(context: Context, { radius }: QueryOptions): [tolerance: number, height: number] {
  const { arrivalDistance, height } = defaultSettings(context.terrain?.navMesh, { radius: radius || undefined });
  return [3 * meshRadiusOf(context) + arrivalDistance, height];
}

function readPath({ arena, origin }: Context, complete: boolean): Path {
  const [{ ints, floats }, { x, y, z }] = [arena, origin];
  const [first, count] = [arena.start('path'), ints[REQUEST + RequestField.pathCount]];
  const points: Point[] = [];
  const links: Path['links'] = [];
  let length = 0;
  for (let index = 0, word = first; index <= count; index++, word += CornerField.WORDS) {
    const link = (ints[word + CornerField.info] & ~MANUAL_LINK) >>> CORNER_LINK_SHIFT;
    if (link !== 0) links.push({ link, index });
    points.push({ x: floats[word] + x, y: floats[word + 1] + y, z: floats[word + 2] + z });
    if (index > 0) length += distanceBetween(points[index - 1], points[index]);
  }
  return { points, length, complete, links };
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
