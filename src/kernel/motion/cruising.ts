// Moves four agents at a time, where that is all there is to it: nobody can touch them, and they stay in a level polygon.
import { EVICTED, HELP_EASING, HOLDS_GROUND, KINEMATIC, ON_LINK, PAUSED, PHYSICS_DRIVEN } from '../constants';
import { fourOf, putFour } from '../core/arrays';
import {
  choose,
  cross4,
  firstHalves,
  lacks,
  lengthSquared4,
  minus,
  over,
  plus,
  secondHalves,
  splat,
  times,
} from '../core/math';
import { edgeAt, polygonAt } from '../navmesh/mesh';
import { agentAt } from '../state/agent';
import { Conduct } from '../state/conduct';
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

/** Four edges at a time. Those past the polygon's last are masked out. */
function isInLevelPolygon(index: i32, x: f32, z: f32, y: f32): bool {
  const polygon = polygonAt(index);
  const point = f32x4.shuffle(splat(x), splat(z), 0, 4, 1, 5);
  let outside = 0;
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
    const depth = cross4(startX, startZ, firstHalves(endsAB, endsCD), secondHalves(endsAB, endsCD));
    outside |= i32x4.bitmask(f32x4.le(depth, splat(0))) & ((1 << min(left, 4)) - 1);
  }
  return outside === 0 && polygon.triangleCount === 0 && polygon.minY === y;
}

function staysInside(first: i32, lane: i32, x: f32, z: f32): i32 {
  const motion = agentAt(first + lane).motion;
  return -i32(isInLevelPolygon(motion.polygon, x, z, motion.y));
}

function stayInside(first: i32, x: v128, z: v128): v128 {
  return i32x4(
    staysInside(first, 0, f32x4.extract_lane(x, 0), f32x4.extract_lane(z, 0)),
    staysInside(first, 1, f32x4.extract_lane(x, 1), f32x4.extract_lane(z, 1)),
    staysInside(first, 2, f32x4.extract_lane(x, 2), f32x4.extract_lane(z, 2)),
    staysInside(first, 3, f32x4.extract_lane(x, 3), f32x4.extract_lane(z, 3)),
  );
}

/** `alone` has a bit for each of the agents from `first` on that nothing can touch. Returns those that have been moved. */
export function cruiseFour(first: i32, alone: i32): i32 {
  let cruises = v128.andnot(arePlain(first), lacks(v128.and(i32x4.splat(alone), i32x4(1, 2, 4, 8)), -1));
  if (!v128.any_true(cruises)) return 0;
  const motion = agentAt(first).motion;
  const settings = agentAt(first).settings;
  // The first four fields of each one's conduct: its mode, its outcome and its model's answer.
  const a = fourOf<Conduct>(agentAt(first).conduct, 0);
  const b = fourOf<Conduct>(agentAt(first + 1).conduct, 0);
  const c = fourOf<Conduct>(agentAt(first + 2).conduct, 0);
  const d = fourOf<Conduct>(agentAt(first + 3).conduct, 0);
  const modes = firstHalves(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(c, d, 0, 4, 1, 5));
  const chosenX = firstHalves(f32x4.shuffle(a, b, 2, 6, 3, 7), f32x4.shuffle(c, d, 2, 6, 3, 7));
  const chosenZ = secondHalves(f32x4.shuffle(a, b, 2, 6, 3, 7), f32x4.shuffle(c, d, 2, 6, 3, 7));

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
  if (hasNavMesh()) cruises = v128.and(cruises, stayInside(first, x, z));

  putWhere(cruises, motion, offsetof<Motion>('x'), x);
  putWhere(cruises, motion, offsetof<Motion>('z'), z);
  putWhere(cruises, motion, offsetof<Motion>('velocityX'), velocityX);
  putWhere(cruises, motion, offsetof<Motion>('velocityY'), splat(0));
  putWhere(cruises, motion, offsetof<Motion>('velocityZ'), velocityZ);
  return i32x4.bitmask(cruises);
}
