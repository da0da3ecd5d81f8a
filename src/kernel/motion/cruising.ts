// Moves four agents at a time, where that is all there is to it: nobody can touch them, and they stay in a level polygon.
import { EVICTED, HELP_EASING, HOLDS_GROUND, KINEMATIC, ON_LINK, PAUSED, PHYSICS_DRIVEN } from '../constants';
import { fourOf, putFour } from '../core/arrays';
import {
  choose,
  cross4,
  firstHalves,
  HUGE,
  lacks,
  laneOf,
  leastLane,
  TINY,
  lengthSquared4,
  minus,
  over,
  plus,
  secondHalves,
  splat,
  times,
} from '../core/math';
import { skin } from '../navmesh/locate';
import { edgeAt, polygonAt } from '../navmesh/mesh';
import { agentAt, leeways } from '../state/agent';
import { Decision } from '../state/decision';
import { Motion } from '../state/motion';
import { Gait, Settings } from '../state/settings';
import { hasNavMesh, helps, simulation } from '../state/simulation';

function putWhere(mask: v128, motion: Motion, field: usize, values: v128): void {
  putFour(motion, field, choose(mask, values, fourOf(motion, field)));
}

/** Whether each of four walks by itself, and needs no more room from walls than the navmesh leaves. */
function arePlain(first: i32): v128 {
  const agent = agentAt(first);
  const switches = fourOf(agent.settings, offsetof<Settings>('switches'));
  const walksItself = lacks(switches, KINEMATIC | PAUSED | PHYSICS_DRIVEN | HOLDS_GROUND);
  return v128.and(walksItself, lacks(fourOf(agent.gait, offsetof<Gait>('wallRadius')), -1));
}

/** How far a point is inside a polygon that is level at the height `y`, or else 0 or less. Four edges at a time. */
function depthInLevelPolygon(index: i32, x: f32, z: f32, y: f32): f32 {
  const polygon = polygonAt(index);
  if (polygon.triangleCount !== 0 || polygon.minY !== y) return 0;
  const point = f32x4.shuffle(splat(x), splat(z), 0, 4, 1, 5);
  let depths = splat(HUGE);
  for (let first = polygon.firstEdge, left = polygon.edgeCount; left > 0; first += 4, left -= 4) {
    const a = minus(fourOf(edgeAt(first), 0), point);
    const b = minus(fourOf(edgeAt(first + 1), 0), point);
    const c = minus(fourOf(edgeAt(first + 2), 0), point);
    const d = minus(fourOf(edgeAt(first + 3), 0), point);
    const startsAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
    const startsCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
    const endsAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
    const endsCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
    const startX = firstHalves(startsAB, startsCD);
    const startZ = secondHalves(startsAB, startsCD);
    const alongX = minus(firstHalves(endsAB, endsCD), startX);
    const alongZ = minus(secondHalves(endsAB, endsCD), startZ);
    const sizes = f32x4.sqrt(plus(lengthSquared4(alongX, alongZ), splat(TINY)));
    const isOwn = i32x4.gt_s(i32x4.splat(left), i32x4(0, 1, 2, 3));
    depths = f32x4.pmin(depths, choose(isOwn, over(cross4(startX, startZ, alongX, alongZ), sizes), depths));
  }
  return leastLane(depths) - skin(x, z);
}

/**
 * Whether each of four steps to (x, z) stays in a level polygon. Its leeway is how much farther an agent can
 * go before that needs a look. It is only a short cut: one without leeway moves alone, to the very same place.
 */
function stayInside(first: i32, cruises: v128, x: v128, z: v128): v128 {
  const leeway = leeways();
  const motion = agentAt(first).motion;
  const squares = lengthSquared4(
    minus(x, fourOf(motion, offsetof<Motion>('x'))),
    minus(z, fourOf(motion, offsetof<Motion>('z'))),
  );
  let left = v128.and(minus(leeway.lanes(first), f32x4.sqrt(squares)), cruises);
  const lapsed = v128.andnot(cruises, f32x4.gt(left, splat(0)));
  for (let lanes = i32x4.bitmask(lapsed); lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const own = agentAt(first + lane).motion;
    const depth = depthInLevelPolygon(own.polygon, laneOf(x, lane), laneOf(z, lane), own.y);
    left = choose(i32x4.eq(i32x4.splat(lane), i32x4(0, 1, 2, 3)), splat(depth), left);
  }
  leeway.setLanes(first, left);
  return f32x4.gt(left, splat(0));
}

/** `alone` has a bit for each of the agents from `first` on that nothing can touch. Returns those that have been moved. */
export function cruiseFour(first: i32, alone: i32): i32 {
  let cruises = v128.andnot(arePlain(first), lacks(v128.and(i32x4.splat(alone), i32x4(1, 2, 4, 8)), -1));
  if (!v128.any_true(cruises)) return 0;
  const motion = agentAt(first).motion;
  const settings = agentAt(first).settings;
  const decision = agentAt(first).decision;
  const modes = fourOf(decision, offsetof<Decision>('mode'));
  const chosenX = fourOf(decision, offsetof<Decision>('chosenX'));
  const chosenZ = fourOf(decision, offsetof<Decision>('chosenZ'));

  const step = splat(simulation().timeStep);
  const changeX = minus(chosenX, fourOf(motion, offsetof<Motion>('velocityX')));
  const changeZ = minus(chosenZ, fourOf(motion, offsetof<Motion>('velocityZ')));
  const limit = helps(HELP_EASING)
    ? times(fourOf(settings, offsetof<Settings>('acceleration')), step)
    : splat(Infinity);
  const isLimited = f32x4.gt(lengthSquared4(changeX, changeZ), times(limit, limit));
  const part = over(limit, f32x4.sqrt(lengthSquared4(changeX, changeZ)));
  const velocityX = choose(
    isLimited,
    plus(fourOf(motion, offsetof<Motion>('velocityX')), times(changeX, part)),
    chosenX,
  );
  const velocityZ = choose(
    isLimited,
    plus(fourOf(motion, offsetof<Motion>('velocityZ')), times(changeZ, part)),
    chosenZ,
  );
  const x = plus(fourOf(motion, offsetof<Motion>('x')), times(velocityX, step));
  const z = plus(fourOf(motion, offsetof<Motion>('z')), times(velocityZ, step));
  const maxSpeed = fourOf(settings, offsetof<Settings>('maxSpeed'));
  const isSlowEnough = f32x4.lt(lengthSquared4(velocityX, velocityZ), times(maxSpeed, maxSpeed));
  const moves = v128.or(f32x4.ne(velocityX, splat(0)), f32x4.ne(velocityZ, splat(0)));
  cruises = v128.and(v128.and(cruises, moves), v128.and(isSlowEnough, lacks(modes, ON_LINK | EVICTED)));
  if (hasNavMesh()) cruises = stayInside(first, cruises, x, z);

  putWhere(cruises, motion, offsetof<Motion>('x'), x);
  putWhere(cruises, motion, offsetof<Motion>('z'), z);
  putWhere(cruises, motion, offsetof<Motion>('velocityX'), velocityX);
  putWhere(cruises, motion, offsetof<Motion>('velocityY'), splat(0));
  putWhere(cruises, motion, offsetof<Motion>('velocityZ'), velocityZ);
  return i32x4.bitmask(cruises);
}
