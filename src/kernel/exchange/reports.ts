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
import { recordAt } from '../core/arrays';
import { Agent } from '../state/agent';
import { PENDING } from '../state/conduct';
import { simulation } from '../state/simulation';
import { HELD } from '../tuning';

// `Report.status`, above its state.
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
  status: i32;
  velocityX: f32;
  velocityY: f32;
  velocityZ: f32;
  remaining: f32;
}

export function reportAt(index: i32): Report {
  return recordAt<Report>(simulation().reports, index);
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

export function fileReport(agent: Agent): void {
  const shared = simulation();
  const motion = agent.motion;
  const report = reportAt(agent.index);
  report.x = motion.x + shared.originX;
  report.y = motion.y + shared.originY;
  report.z = motion.z + shared.originZ;
  const gameMoves = agent.isCarried || agent.has(PHYSICS_DRIVEN);
  report.status =
    stateOf(agent) | (gameMoves ? GAME_HAS_POSITION : 0) | (agent.orders.hasGivenVelocity * GAME_HAS_VELOCITY);
  report.velocityX = motion.velocityX;
  report.velocityY = motion.velocityY;
  report.velocityZ = motion.velocityZ;
  report.remaining = agent.isTravelling ? agent.route.remaining : 0;
}
