// Checks a query's arguments, and puts them where the kernel reads them.
import { checkKeys, checkPoint, checkRange } from '../../src/check.js';
import { REQUEST_ADDRESS } from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import { QUERY_FILTER } from '../../src/wasm/arena.js';
import { RequestField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';
import { FILTERS, toFilterRecord } from '../state/registry.js';
import { loadLatestMesh, pointAt } from '../state/terrain.js';
import type { QueryOptions } from './api.js';

export const QUERY_KEYS = ['filter', 'radius'];
export const REQUEST = REQUEST_ADDRESS / 4;

export const meshRadiusOf = ({ terrain }: Context): number => terrain?.navMesh.agentRadius ?? 0;

/** As for an agent, a body that is hardly wider than the navmesh was baked for counts as no wider. */
export function takeOptions(context: Context, name: string, options: QueryOptions, keys = QUERY_KEYS): void {
  const { arena, terrain } = context;
  checkKeys(name, options, keys);
  const { filter, radius = 0 } = options;
  const excess = checkRange('radius', radius, 0, context.columns.fields.radius.max) - meshRadiusOf(context);
  if (filter !== undefined) FILTERS.write(arena, QUERY_FILTER, toFilterRecord(filter));
  if (terrain) loadLatestMesh(terrain);
  arena.ints[REQUEST + RequestField.filter] = filter === undefined ? 0 : QUERY_FILTER;
  arena.floats[REQUEST + RequestField.width] = excess > 0.02 * radius ? 2 * excess : 0;
}

function putPoint({ arena: { floats }, origin }: Context, word: number, { x, y, z }: Point): void {
  floats[word] = x - origin.x;
  floats[word + 1] = y - origin.y;
  floats[word + 2] = z - origin.z;
}

export function putGoal(context: Context, goal: Point): void {
  putPoint(context, REQUEST + RequestField.goalX, goal);
}

/** False if obstacles have left no navmesh to start on. */
export function putStart(context: Context, start: Point): boolean {
  putPoint(context, REQUEST + RequestField.startX, start);
  return context.kernel.startQuery() !== 0;
}

export const startOf = (context: Context): Point => pointAt(context, REQUEST + RequestField.startX);

/** For queries that may search. It comes before `takeOptions`, whose words it overwrites. */
export function readyLandmarks({ terrain, kernel }: Context): void {
  if (!terrain) return;
  loadLatestMesh(terrain);
  kernel.updateLandmarks();
}

/** False on an open plane, and if there is no navmesh to start on. */
export function ask(context: Context, name: string, from: Point, to: Point, options: QueryOptions): boolean {
  checkPoint('from', from);
  checkPoint('to', to);
  takeOptions(context, name, options);
  putGoal(context, to);
  return context.terrain !== undefined && putStart(context, from);
}
