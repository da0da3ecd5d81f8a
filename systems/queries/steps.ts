import type { Point } from '../../src/math/point.js';
import type { Context } from '../state/context.js';
import type { QueryOptions, RayHit } from './api.js';
import { ask, startOf } from './request.js';

/** Nothing is in the way on an open plane, and everything where obstacles have left no navmesh. */
const withoutMesh = ({ terrain }: Context, from: Point, to: Point): Point => {
  const { x, z } = terrain ? from : to;
  return { x, y: from.y, z };
};

export function raycast(context: Context, from: Point, to: Point, options: QueryOptions = {}): RayHit {
  const { arena, kernel, terrain } = context;
  if (!ask(context, 'raycast', from, to, options))
    return { blocked: terrain !== undefined, point: withoutMesh(context, from, to), normal: { x: 0, y: 0, z: 0 } };
  const blocked = kernel.castBody(arena.traces) !== 0;
  const word = arena.traces / 4;
  return {
    blocked,
    point: startOf(context),
    normal: { x: arena.floats[word] + 0, y: 0, z: arena.floats[word + 1] + 0 },
  };
}

export function moveAlong(context: Context, from: Point, to: Point, options: QueryOptions = {}): Point {
  if (!ask(context, 'moveAlong', from, to, options)) return withoutMesh(context, from, to);
  context.kernel.slideBody();
  return startOf(context);
}
