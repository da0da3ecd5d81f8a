// What others may know of an agent, copied in grid order before anyone decides. Reading only these copies is what
// makes results independent of the order of work.
import { HELP_UNSTICKING, KINEMATIC, LINK_CROSSING, STEERED } from '../constants';
import { recordAt } from '../core/arrays';
import { least } from '../core/math';
import {
  Agent,
  ASLEEP,
  AT_LANE,
  INSIDE_LANE,
  agentAt,
  BACKING,
  FINISHED,
  IN_GATHERING,
  IN_ONE_LANE,
  RETREATING,
  RETURNING,
  TRAVELLING,
  YIELDING,
} from '../state/agent';
import { modelAt } from '../state/model';
import { helps, simulation } from '../state/simulation';

// `Body.traits`.
export const IMMOVABLE = 1;
export const RECIPROCATES = 2;
export const SLEEPS = 4;
export const WALKS = 8;
export const GIVES_WAY = 16;
export const HAS_FINISHED = 32;
export const IS_STEERED = 64;
/** It has met someone in a single lane, or is retreating along one. */
export const BLOCKS_LANE = 128;
export const BACKS_AWAY = 256;
/** It is simply walking: it stakes no claim, makes way for nobody and does not bear right. */
export const AT_EASE = 512;
// The agent's four flags of AT_LANE, in their order.
export const IN_LANE = 1 << 10;
export const ENTERS_LANE = 1 << 11;
export const WAITS_FOR_LANE = 1 << 12;
export const HAS_WAITED = 1 << 13;
const HOPS_SHIFT = 14;
const QUEUE_SHIFT = 19;

/**
 * perceive.ts relies on the order of the first ten fields.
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
  reach: f32;
  claim: i32;
  bearing: f32;
  entity: i32;
  lane: f32;
  flow: i32;
  targetX: f32;
  targetY: f32;
  targetZ: f32;

  /** How many agents have passed on the request that it is making way for. */
  get hops(): i32 {
    return (this.traits >> HOPS_SHIFT) & 31;
  }

  get secondsQueueStill(): f32 {
    return ((this.traits >> QUEUE_SHIFT) as f32) / 8;
  }

  is(traits: i32): bool {
    return (this.traits & traits) !== 0;
  }
}

export function bodyAt(slot: i32): Body {
  return recordAt<Body>(simulation().bodies, slot);
}

export function isAtEase(agent: Agent): bool {
  const purpose = agent.conduct.flags & (TRAVELLING | RETURNING | YIELDING | IN_ONE_LANE | IN_GATHERING | AT_LANE);
  return (
    purpose === TRAVELLING &&
    (agent.conduct.claim | agent.conduct.linkPhase) === 0 &&
    agent.conduct.bearing === 0 &&
    !agent.isImmovable
  );
}

function traitsOf(agent: Agent): i32 {
  if (isAtEase(agent)) return AT_EASE | WALKS | (modelAt(agent.settings.model).reciprocal * RECIPROCATES);
  if (agent.isImmovable) return IMMOVABLE | (agent.has(FINISHED) ? HAS_FINISHED : 0);
  return (
    (agent.has(ASLEEP) ? SLEEPS : 0) |
    (agent.conduct.reach > 0 || !helps(HELP_UNSTICKING) ? modelAt(agent.settings.model).reciprocal * RECIPROCATES : 0) |
    (agent.isWalker ? WALKS : 0) |
    (((agent.conduct.flags & AT_LANE) / INSIDE_LANE) * IN_LANE) |
    (agent.is(STEERED) ? IS_STEERED : 0) |
    (agent.has(YIELDING) ? GIVES_WAY : 0) |
    (agent.has(IN_ONE_LANE | RETREATING) ? BLOCKS_LANE : 0) |
    (agent.has(BACKING) ? BACKS_AWAY : 0) |
    (agent.has(FINISHED) ? HAS_FINISHED : 0)
  );
}

export function publish(slot: i32): void {
  const shared = simulation();
  const agent = agentAt(shared.agentInSlot[slot]);
  const body = bodyAt(slot);
  const carried = agent.is(KINEMATIC) || agent.conduct.linkPhase === LINK_CROSSING;
  shared.slotX[slot] = agent.motion.x;
  shared.slotY[slot] = agent.motion.y;
  shared.slotZ[slot] = agent.motion.z;
  shared.slotLayers[slot] = agent.settings.layers;
  body.x = agent.motion.x;
  body.z = agent.motion.z;
  body.velocityX = agent.motion.velocityX;
  body.velocityZ = agent.motion.velocityZ;
  body.radius = agent.settings.radius;
  body.priority = agent.settings.priority;
  body.intentX = carried ? agent.motion.velocityX : agent.conduct.intentX;
  body.intentZ = carried ? agent.motion.velocityZ : agent.conduct.intentZ;
  body.reach = agent.conduct.reach;
  body.claim = agent.conduct.shownClaim;
  body.bearing = agent.conduct.bearing;
  body.mask = agent.settings.mask;
  body.traits =
    traitsOf(agent) |
    (agent.conduct.shownHops << HOPS_SHIFT) |
    ((least(agent.conduct.secondsQueueStill * 8, 1000) as i32) << QUEUE_SHIFT);
  body.entity = agent.orders.entity;
  const retreats = agent.has(RETREATING);
  body.targetX = retreats ? agent.conduct.homeX : agent.orders.targetX;
  body.targetY = retreats ? agent.conduct.homeY : agent.orders.targetY;
  body.targetZ = retreats ? agent.conduct.homeZ : agent.orders.targetZ;
  body.lane = agent.conduct.lane;
  body.flow = agent.route.flow;
}
