// Moves four agents at a time, where that is all there is to it: nobody can touch them, and they stay in a level polygon.
import { EVICTED, HELP_EASING, HOLDS_GROUND, KINEMATIC, ON_LINK, PAUSED, PHYSICS_DRIVEN } from '../constants';
import { fourOf, putFour } from '../core/arrays';
import { choose, lacks, lengthSquared4, minus, over, plus, splat, times } from '../core/math';
import { agentAt } from '../state/agent';
import { Decision } from '../state/decision';
import { Motion } from '../state/motion';
import { Gait, Settings } from '../state/settings';
import { hasNavMesh, helps, simulation } from '../state/simulation';
import { stayInside } from './leeway';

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
