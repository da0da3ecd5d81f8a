import { checkPoint, checkRange, describe, LARGEST } from '../../src/check.js';
import type { Point } from '../../src/math/point.js';
import { RequestField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';
import { pointAt } from '../state/terrain.js';
import type { RandomPointOptions } from './api.js';
import { canReach } from './paths.js';
import { putGoal, putStart, QUERY_KEYS, REQUEST, takeOptions } from './request.js';

const KEYS = [...QUERY_KEYS, 'reachableFrom', 'around', 'distance', 'random'];
/** Points are drawn until one fits: so many times from the whole navmesh, then from the polygons that could hold one. */
const TRIES_EVERYWHERE = 16;
const TRIES = 2000;
/** Each of these takes a search. */
const TRIES_FOR_WIDE_BODY = 200;

// oxlint-disable-next-line no-restricted-properties
const usualRandom = (): number => Math.random();

function checkOptions({ reachableFrom, around, distance, random }: RandomPointOptions): void {
  if (reachableFrom !== undefined) checkPoint('reachableFrom', reachableFrom);
  if (around !== undefined || distance !== undefined) {
    checkPoint('around', around!);
    checkRange('distance', distance, 0, Infinity);
  }
  if (random !== undefined && typeof random !== 'function')
    throw new TypeError(`random is ${describe(random)}; give a function like Math.random.`);
}

const chanceFrom = (random: () => number): number => checkRange("random's answer", random(), 0, 1);

function pointOnPlane({ around, distance = Infinity, random = usualRandom }: RandomPointOptions): Point | undefined {
  for (let tries = 0; around && distance <= LARGEST && tries < TRIES; tries++) {
    const [x, z] = [2 * chanceFrom(random) - 1, 2 * chanceFrom(random) - 1];
    if (x * x + z * z <= 1) return { x: around.x + x * distance, y: around.y, z: around.z + z * distance };
  }
  return undefined;
}

function drawPoint(context: Context, options: RandomPointOptions): Point | undefined {
  const { arena, kernel } = context;
  const { reachableFrom, around, distance = Infinity, random = usualRandom } = options;
  putGoal(context, around ?? context.origin);
  arena.ints[REQUEST + RequestField.startPolygon] = -1;
  if (reachableFrom && !putStart(context, reachableFrom)) return undefined;
  const limitedFrom = around ? 0 : TRIES_EVERYWHERE;
  for (let tries = 0; tries < TRIES; tries++) {
    if (tries === limitedFrom && !kernel.limitSampling(distance)) break;
    const isLimited = Number(tries >= limitedFrom);
    if (
      kernel.tryRandomPoint(
        isLimited,
        distance,
        chanceFrom(random),
        chanceFrom(random),
        chanceFrom(random),
        arena.traces,
      )
    )
      return pointAt(context, arena.traces / 4);
  }
  return undefined;
}

export function randomPoint(context: Context, options: RandomPointOptions = {}): Point | undefined {
  takeOptions(context, 'randomPoint', options, KEYS);
  checkOptions(options);
  if (!context.terrain) return pointOnPlane(options);
  const { reachableFrom, filter, radius } = options;
  if (!reachableFrom || context.arena.floats[REQUEST + RequestField.width] === 0) return drawPoint(context, options);
  for (let tries = 0; tries < TRIES_FOR_WIDE_BODY; tries++) {
    const point = drawPoint(context, options);
    if (!point || canReach(context, reachableFrom, point, { filter, radius })) return point;
  }
  return undefined;
}
