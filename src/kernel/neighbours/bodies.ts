// What others may know of an agent, copied before anyone decides. Reading only these copies is what
// makes results independent of the order of work.
import { EVICTED, HELP_UNSTICKING, IN_FORMATION, KINEMATIC, ON_LINK, WALKING } from '../constants';
import * as addresses from '../core/addresses';
import { fourOf, putAcross, recordAt } from '../core/arrays';
import { least, length } from '../core/math';
import { Agent, agentAt } from '../state/agent';
import { PENDING, STOPPED_SHORT } from '../state/conduct';
import { modelAt } from '../state/model';
import { Motion } from '../state/motion';
import { Orders } from '../state/orders';
import { HIGHEST_RANK } from '../state/precedence';
import { helps } from '../state/simulation';
import { NOTABLE_BEARING } from '../tuning';

// `Body.traits`. The bits below these hold its mode.
export const IMMOVABLE = 1 << 12;
export const RECIPROCATES = 1 << 13;
export const SLEEPS = 1 << 14;
export const ON_ERRAND = 1 << 15;
export const HAS_GOAL = 1 << 16;
export const HAS_FINISHED = 1 << 17;
export const IS_SHORT = 1 << 18;
export const IN_SINGLE_LANE = 1 << 19;
/** It is simply walking: it makes way for nobody and hardly bears right. */
export const AT_EASE = 1 << 20;
/** It is about to go into a narrow passage or onto a link, or has just done so. */
export const MERGES = 1 << 21;
/** It is not its turn at the passage ahead. */
export const IS_HELD = 1 << 22;
export const IN_GROUP = 1 << 23;
const HOPS_SHIFT = 24;

/** A body that will not stop asks for the room that it covers in a second, up to this many radii. */
const LONGEST_REACH: f32 = 12;

/**
 * perceive.ts relies on the order of the first twelve fields. All sixteen fill one cache line.
 * @shared
 */
@unmanaged
export class Body {
  x: f32;
  z: f32;
  velocityX: f32;
  velocityZ: f32;
  intentX: f32;
  intentZ: f32;
  radius: f32;
  priority: f32;
  traits: i32;
  mask: i32;
  rank: i32;
  frustration: f32;
  reach: f32;
  cornerOffset: f32;
  bearing: f32;
  flow: i32;

  /** Orders do not change while anyone decides or moves, so they need no copy. */
  get orders(): Orders {
    return agentAt(((changetype<usize>(this) - addresses.bodies) / offsetof<Body>()) as i32).orders;
  }

  get entity(): i32 {
    return this.orders.entity;
  }

  get goalX(): f32 {
    return this.orders.goalX;
  }

  get goalZ(): f32 {
    return this.orders.goalZ;
  }

  get hops(): i32 {
    return this.traits >> HOPS_SHIFT;
  }

  /** Whether it has any of these traits or modes. */
  is(traits: i32): bool {
    return (this.traits & traits) !== 0;
  }
}

export function bodyAt(index: i32): Body {
  return recordAt<Body>(addresses.bodies, index);
}

export function isAtEase(agent: Agent): bool {
  return agent.decision.mode === WALKING && agent.conduct.bearing < NOTABLE_BEARING && !agent.isImmovable;
}

function traitsOf(agent: Agent): i32 {
  const conduct = agent.conduct;
  const passage = agent.passage;
  let traits = agent.decision.mode | (agent.orders.hasGoal * HAS_GOAL) | (i32(agent.has(IN_FORMATION)) * IN_GROUP);
  if (conduct.outcome !== PENDING) traits |= HAS_FINISHED | (conduct.outcome === STOPPED_SHORT ? IS_SHORT : 0);
  if (agent.isImmovable) return traits | IMMOVABLE;
  if (conduct.reach > 0 || !helps(HELP_UNSTICKING)) traits |= modelAt(agent.settings.model).reciprocal * RECIPROCATES;
  if (conduct.isCarefree) return traits | AT_EASE | ON_ERRAND;
  if (passage.isInSingleLane) traits |= IN_SINGLE_LANE;
  if (agent.pressesIn) traits &= ~HAS_GOAL;
  if (agent.isHeld) traits |= IS_HELD;
  if (conduct.isMerging) traits |= MERGES;
  if (agent.hasErrand) traits |= ON_ERRAND | (isAtEase(agent) ? AT_EASE : 0);
  return traits | (min(agent.schedule.isAsleep, 1) * SLEEPS) | (conduct.hops << HOPS_SHIFT);
}

/** How far ahead a body that the crowd does not steer asks for room. */
export function reachOfUnstoppable(agent: Agent): f32 {
  const speed = length(agent.motion.velocityX, agent.motion.velocityZ);
  // One who is held up on a link must still ask for room.
  if (agent.is(ON_LINK) && !agent.isCarried && speed > 0) return least(agent.gait.pace, LONGEST_REACH * agent.radius);
  return speed > agent.radius / 2 ? least(speed, LONGEST_REACH * agent.radius) : 0;
}

/** All but what `publishFour` copies. */
export function describeBody(agent: Agent): void {
  const motion = agent.motion;
  const settings = agent.settings;
  const conduct = agent.conduct;
  const body = bodyAt(agent.index);
  const isUnstoppable = agent.has(KINEMATIC) || agent.is(ON_LINK | EVICTED);
  body.intentX = isUnstoppable ? motion.velocityX : conduct.intentX;
  body.intentZ = isUnstoppable ? motion.velocityZ : conduct.intentZ;
  body.radius = settings.radius;
  body.priority = settings.priority;
  body.traits = traitsOf(agent);
  body.mask = settings.mask;
  body.rank = isUnstoppable || body.is(IMMOVABLE) ? HIGHEST_RANK : conduct.rank;
  body.frustration = conduct.frustration;
  body.reach = isUnstoppable ? reachOfUnstoppable(agent) : conduct.reach;
  body.cornerOffset = conduct.cornerOffset;
  body.bearing = conduct.bearing;
  body.flow = agent.route.flow;
}

/** The positions and velocities of the four agents from `first` on. */
export function publishFour(first: i32): void {
  const motion = agentAt(first).motion;
  putAcross(
    bodyAt(first),
    offsetof<Body>('x'),
    fourOf(motion, offsetof<Motion>('x')),
    fourOf(motion, offsetof<Motion>('z')),
    fourOf(motion, offsetof<Motion>('velocityX')),
    fourOf(motion, offsetof<Motion>('velocityZ')),
  );
}
