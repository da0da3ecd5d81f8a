// What the scatter stage needs of an agent, put in one place as soon as it has moved.
import {
  KINEMATIC,
  MAKING_WAY,
  ON_LINK,
  PAUSED,
  PHYSICS_DRIVEN,
  SHUT_IN,
  STATE_ARRIVED,
  STATE_IDLE,
  STATE_MOVING,
  STATE_ON_LINK,
  STATE_UNREACHABLE,
  STATE_WAITING,
  WAITING,
} from '../constants';
import * as addresses from '../core/addresses';
import { fourOf, putAcross, recordAt } from '../core/arrays';
import { plus, splat } from '../core/math';
import { Agent, agentAt } from '../state/agent';
import { PENDING } from '../state/conduct';
import { Motion } from '../state/motion';
import { simulation } from '../state/simulation';
import { Turning } from '../state/turning';
import { HELD } from '../tuning';

// `Simulation.statuses`, above the state.
export const STATE_BITS = 255;
export const GAME_HAS_POSITION = 256;
export const GAME_HAS_VELOCITY = 512;

/**
 * scatter.ts relies on the order of the fields.
 * @shared
 */
@unmanaged
export class Report {
  x: f32;
  y: f32;
  z: f32;
  velocityY: f32;
  velocityX: f32;
  velocityZ: f32;
  facingX: f32;
  facingZ: f32;
}

export function reportAt(index: i32): Report {
  return recordAt<Report>(addresses.reports, index);
}

function stateOf(agent: Agent): i32 {
  if (agent.is(ON_LINK)) return STATE_ON_LINK;
  if (agent.has(KINEMATIC))
    return agent.motion.velocityX !== 0 || agent.motion.velocityZ !== 0 ? STATE_MOVING : STATE_IDLE;
  if (agent.route.isUnreachable) return STATE_UNREACHABLE;
  if (!agent.hasErrand) return agent.conduct.outcome === PENDING ? STATE_IDLE : STATE_ARRIVED;
  const waits =
    agent.has(PAUSED) ||
    agent.is(MAKING_WAY | WAITING) ||
    agent.conduct.frustration > HELD ||
    agent.motion.plight >= SHUT_IN;
  return waits ? STATE_WAITING : STATE_MOVING;
}

export function fileStatus(agent: Agent): void {
  const entity = agent.orders.entity;
  const gameMoves = agent.isCarried || agent.has(PHYSICS_DRIVEN);
  simulation().statuses[entity] =
    stateOf(agent) | (gameMoves ? GAME_HAS_POSITION : 0) | (agent.orders.hasGivenVelocity * GAME_HAS_VELOCITY);
  simulation().remainders[entity] = agent.isTravelling ? agent.route.remaining : 0;
}

/** For the four agents from `first` on. */
export function fileReports(first: i32): void {
  const shared = simulation();
  const motion = agentAt(first).motion;
  const turning = agentAt(first).turning;
  putAcross(
    reportAt(first),
    offsetof<Report>('x'),
    plus(fourOf(motion, offsetof<Motion>('x')), splat(shared.originX)),
    plus(fourOf(motion, offsetof<Motion>('y')), splat(shared.originY)),
    plus(fourOf(motion, offsetof<Motion>('z')), splat(shared.originZ)),
    fourOf(motion, offsetof<Motion>('velocityY')),
  );
  putAcross(
    reportAt(first),
    offsetof<Report>('velocityX'),
    fourOf(motion, offsetof<Motion>('velocityX')),
    fourOf(motion, offsetof<Motion>('velocityZ')),
    fourOf(turning, offsetof<Turning>('facingX')),
    fourOf(turning, offsetof<Turning>('facingZ')),
  );
}
