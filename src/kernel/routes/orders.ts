// The changes of an agent's purpose: setting out, finishing, standing.
import {
  FOLLOWING,
  LINK_CROSSING,
  LINK_NONE,
  PASSING_THROUGH,
  SIGNAL_ARRIVED,
  SIGNAL_REPLAN,
  SIGNAL_STOPPED_SHORT,
} from '../constants';
import { length } from '../core/math';
import {
  Agent,
  ASLEEP,
  AT_LANE,
  AVOIDS_JAMS,
  DISPLACED,
  EVICTED,
  HELD,
  IN_GATHERING,
  FINISHED,
  HAS_GOAL,
  OUTDATED_ROUTE,
  PARTIAL_ROUTE,
  RECONSIDERING,
  RETREATING,
  RETURNING,
  STOPPED_SHORT,
  TOLD_STUCK,
  TOLD_UNREACHABLE,
  TRAVELLING,
  UNREACHABLE,
} from '../state/agent';
import { simulation } from '../state/simulation';
import { headStraight } from './corners';

/** For the stages that run on one thread. */
export function enqueue(agent: Agent): void {
  const shared = simulation();
  if (shared.queued[agent.orders.entity]) return;
  shared.queued[agent.orders.entity] = 1;
  shared.queue[shared.queueLength++] = agent.orders.entity;
}

/** For the stages that run on many: the agent joins the queue at the end of the tick. */
export function askForRoute(agent: Agent): void {
  agent.lower(RECONSIDERING);
  agent.conduct.signals |= SIGNAL_REPLAN;
}

/** The agent's first turn after `tick`. Each has its own phase, so that every tick has the same share of decisions. */
export function turnAfter(agent: Agent, tick: i32, period: i32): i32 {
  return tick + period - (((agent.orders.serial + tick) % (period as u32)) as i32);
}

export function rouse(agent: Agent): void {
  if (agent.has(ASLEEP))
    agent.conduct.nextDecision = turnAfter(agent, simulation().tick - 1, simulation().decisionTicks);
  agent.lower(ASLEEP);
}

export function leaveLinkQueue(agent: Agent): void {
  if (agent.conduct.linkPhase !== LINK_CROSSING) agent.conduct.linkPhase = LINK_NONE;
}

export function resetProgress(agent: Agent): void {
  agent.conduct.progress = 1;
  agent.conduct.headway = 0;
  agent.conduct.secondsWithoutHeadway = agent.conduct.secondsQueueStill = 0;
  agent.conduct.secondsBlocked = 0;
  agent.conduct.detourSide = 0;
  agent.conduct.failedDetours = 0;
  agent.conduct.circlingSide = 0;
  agent.conduct.secondsCircling = 0;
  agent.conduct.lastX = agent.motion.x;
  agent.conduct.lastZ = agent.motion.z;
  agent.lower(TOLD_STUCK | HELD);
}

/** Until its route comes, the agent walks straight at the point. */
export function setOut(agent: Agent, x: f32, y: f32, z: f32): void {
  headStraight(agent, x, y, z);
  agent.lower(PARTIAL_ROUTE | AVOIDS_JAMS | RECONSIDERING | RETREATING | AT_LANE);
  agent.raise(TRAVELLING | OUTDATED_ROUTE);
  agent.route.remaining = length(x - agent.motion.x, z - agent.motion.z);
  agent.route.nextReplan = 0;
  leaveLinkQueue(agent);
  resetProgress(agent);
}

export function takeGoal(agent: Agent, x: f32, y: f32, z: f32): void {
  // A goal that only drifts, such as a followed entity, keeps the old route until the new one is ready.
  const shift = length(length(x - agent.orders.targetX, z - agent.orders.targetZ), y - agent.orders.targetY);
  const drifts =
    agent.isWalker &&
    agent.has(TRAVELLING) &&
    (agent.has(RETREATING) || shift < agent.route.remaining / 4 + agent.settings.radius);
  if (!drifts) setOut(agent, x, y, z);
  if (!drifts || !agent.is(FOLLOWING)) agent.lower(UNREACHABLE | TOLD_UNREACHABLE);
  agent.conduct.shiftX = agent.conduct.shiftZ = 0;
  agent.orders.targetX = x;
  agent.orders.targetY = y;
  agent.orders.targetZ = z;
  agent.lower(RETURNING | FINISHED | STOPPED_SHORT | RECONSIDERING | DISPLACED);
  agent.raise(HAS_GOAL | OUTDATED_ROUTE);
  rouse(agent);
  enqueue(agent);
}

/** The place where the agent stands becomes the place where it belongs. */
export function standHere(agent: Agent): void {
  agent.lower(TRAVELLING | RETURNING | RETREATING | AT_LANE);
  leaveLinkQueue(agent);
  if (agent.conduct.linkPhase !== LINK_CROSSING && !agent.has(EVICTED)) {
    agent.conduct.homeX = agent.motion.x;
    agent.conduct.homeY = agent.motion.y;
    agent.conduct.homeZ = agent.motion.z;
  }
  agent.route.routeX = 0;
  agent.route.routeZ = 0;
  agent.route.remaining = 0;
  agent.route.cornerCount = 0;
  agent.route.cornerIndex = 0;
  agent.conduct.lane = 0;
  agent.conduct.bearing = 0;
  agent.conduct.claim = 0;
}

export function dropGoal(agent: Agent): void {
  agent.lower(HAS_GOAL | FINISHED | STOPPED_SHORT | UNREACHABLE);
  standHere(agent);
  rouse(agent);
}

/** Ends the walk, at the route's end or `short` of it. */
export function finish(agent: Agent, short: bool): void {
  if (!agent.has(RETURNING)) {
    agent.conduct.signals |= agent.has(UNREACHABLE) ? SIGNAL_STOPPED_SHORT : SIGNAL_ARRIVED;
    // The next waypoint comes before the next tick, so the agent keeps its stride.
    if (agent.is(PASSING_THROUGH)) return;
    agent.raise(FINISHED | (short ? STOPPED_SHORT | IN_GATHERING : 0));
  }
  standHere(agent);
}
