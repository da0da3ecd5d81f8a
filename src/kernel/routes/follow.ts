// The follow stage: who decides on this tick, and the velocity that each one's route asks for.
import {
  HELP_UNSTICKING,
  KINEMATIC,
  LINK_CROSSING,
  LINK_GRANTED,
  LINK_NONE,
  LINK_QUEUEING,
  PASSING_THROUGH,
  PAUSED,
  SIGNAL_LINK_START,
  SIGNAL_REPLAN,
  STEERED,
} from '../constants';
import { least, length, most, packDirection, TINY } from '../core/math';

import {
  Agent,
  ASLEEP,
  CAREFREE,
  DECIDING,
  EVICTED,
  OUTDATED_ROUTE,
  PARTIAL_ROUTE,
  RETREATING,
  RETURNING,
  THINKING,
  TRAVELLING,
  UNREACHABLE,
} from '../state/agent';
import { helps, simulation, ticksIn } from '../state/simulation';
import { aimX, aimZ, takeAim } from './aim';
import { Corner, cornerOf, presentCorner } from './corners';
import { reconsiderRoute, watchProgress } from './progress';
import { finish, turnAfter } from './orders';

/** However often its model decides, an agent follows its route and minds its manners no more often than this. */
const THOUGHT_SECONDS: f32 = 0.1;
/** In radii: how far along its route an agent's flow looks. */
const FLOW_RANGE: f32 = 16;
/** An agent slows so that its stop is always this many seconds away. */
const BRAKING_SECONDS: f32 = 0.35;
/** The part of its speed at which an agent strolls back to its place. */
const STROLL: f32 = 0.6;
/** In radii from its entry: where the queue for a link stands. */
const LINK_QUEUE_DISTANCE: f32 = 5;
const SLEEP_SECONDS: f32 = 1;

function startCrossing(agent: Agent): void {
  const exit = cornerOf(agent, agent.route.cornerIndex + 1);
  agent.conduct.linkPhase = LINK_CROSSING;
  agent.conduct.signals |= SIGNAL_LINK_START;
  agent.conduct.homeX = exit.x;
  agent.conduct.homeY = exit.y;
  agent.conduct.homeZ = exit.z;
}

/** Whether the agent should walk on toward the link's entry. */
function approachLink(agent: Agent, entry: Corner, distance: f32): bool {
  if (agent.conduct.linkPhase === LINK_NONE && distance < LINK_QUEUE_DISTANCE * agent.settings.radius) {
    agent.conduct.linkPhase = LINK_QUEUEING;
    agent.conduct.link = entry.link;
    agent.conduct.waitingSince = simulation().tick;
    return true;
  }
  const atEntry = distance < agent.wallRadius + (agent.conduct.secondsBlocked > 1 ? 4 : 1) * agent.settings.radius;
  if (agent.conduct.linkPhase === LINK_GRANTED && atEntry) startCrossing(agent);
  return agent.conduct.linkPhase === LINK_NONE || agent.conduct.linkPhase === LINK_GRANTED;
}

function stopDistance(agent: Agent): f32 {
  if (agent.has(RETURNING)) return agent.settings.radius * 0.2;
  if (!agent.is(PASSING_THROUGH)) return agent.settings.arrivalDistance;
  // Nobody queues for the exact spot of a waypoint.
  return most(agent.settings.arrivalDistance, (agent.conduct.progress < 0.6 ? 6 : 2) * agent.settings.radius);
}

/** The speed at which to walk on, or 0. */
function paceToward(agent: Agent, corner: Corner, distance: f32): f32 {
  const speed: f32 = least(
    agent.settings.speed * (agent.has(RETURNING) && agent.conduct.shiftX === 0 ? STROLL : 1),
    agent.settings.maxSpeed,
  );
  if (agent.has(RETREATING)) return speed;
  if (corner.link !== 0)
    return approachLink(agent, corner, distance) ? least(speed, distance / agent.conduct.interval) : 0;
  if (agent.has(PARTIAL_ROUTE)) return speed;
  const left = agent.route.remaining - stopDistance(agent);
  // A wide body cannot put its centre on a point next to a wall.
  const besideWall = agent.conduct.secondsBlocked > 0.3 && left < 1.5 * agent.wallRadius;
  // Nor can it reach the end of a route that leads into a gap too narrow for it.
  const atGap = agent.has(UNREACHABLE) && agent.wallRadius > 0 && agent.conduct.secondsQueueStill > 3;
  if (left <= agent.settings.radius * 0.01 || besideWall || atGap) {
    if (!agent.has(OUTDATED_ROUTE) || agent.has(RETURNING)) finish(agent, false);
    else agent.conduct.signals |= SIGNAL_REPLAN;
    return agent.is(PASSING_THROUGH) && agent.has(TRAVELLING)
      ? least(speed, length(agent.route.routeX, agent.route.routeZ))
      : 0;
  }
  const braking: f32 = most(agent.is(PASSING_THROUGH) ? 0 : BRAKING_SECONDS, 1.5 * agent.conduct.interval);
  const toStop = left + least(stopDistance(agent), agent.settings.radius * 0.4);
  return least(least(speed, toStop / braking), sqrt<f32>(agent.settings.acceleration * toStop));
}

/** Those who come at a door from both sides of it face each other, but are going the same way. */
function flowOf(agent: Agent, corner: Corner, distance: f32): i32 {
  let x = corner.x - agent.motion.x;
  let z = corner.z - agent.motion.z;
  const beyond = FLOW_RANGE * agent.settings.radius - distance;
  if (beyond > 0 && corner.side !== 0 && agent.route.cornerIndex + 1 < agent.route.cornerCount) {
    const next = cornerOf(agent, agent.route.cornerIndex + 1);
    const part = beyond / (length(next.x - corner.x, next.z - corner.z) + TINY);
    x += (next.x - corner.x) * part;
    z += (next.z - corner.z) * part;
  }
  return packDirection(x, z);
}

function followRoute(agent: Agent): void {
  reconsiderRoute(agent);
  takeAim(agent);
  const corner = presentCorner(agent);
  const distance = length(corner.x - agent.motion.x, corner.z - agent.motion.z);
  agent.route.remaining = distance + agent.route.lengthAfterCorner;
  agent.route.aimDistance = distance;
  const pace = paceToward(agent, corner, distance);
  agent.route.routeX = aimX * pace;
  agent.route.routeZ = aimZ * pace;
  agent.route.flow = flowOf(agent, corner, distance);
}

function followSteering(agent: Agent): void {
  const wanted = length(agent.settings.steerX, agent.settings.steerZ);
  const part = least(agent.settings.maxSpeed / (wanted + TINY), 1);
  agent.route.routeX = agent.settings.steerX * part;
  agent.route.routeZ = agent.settings.steerZ * part;
  agent.route.flow = packDirection(agent.settings.steerX, agent.settings.steerZ);
  agent.route.aimDistance = 40 * agent.settings.radius;
  // Steering into a wall is the game's choice.
  agent.conduct.secondsWithoutHeadway = agent.conduct.secondsQueueStill = 0;
}

export function scheduleSleep(agent: Agent): void {
  const period = simulation().decisionTicks;
  agent.raise(ASLEEP);
  agent.conduct.nextDecision = turnAfter(agent, simulation().tick, period * max(1, ticksIn(SLEEP_SECONDS) / period));
}

function think(agent: Agent, ticksToNext: i32): void {
  const shared = simulation();
  watchProgress(
    agent,
    least(((shared.tick - agent.conduct.lastThought) as f32) * shared.timeStep, 2 * agent.conduct.interval),
  );
  agent.conduct.interval = (ticksToNext as f32) * shared.timeStep;
  agent.conduct.lastThought = shared.tick;
  agent.lower(CAREFREE);
  agent.raise(THINKING);
  if (agent.is(PAUSED) || agent.has(EVICTED) || agent.conduct.linkPhase === LINK_CROSSING)
    agent.route.routeX = agent.route.routeZ = 0;
  else if (agent.is(STEERED)) followSteering(agent);
  else if (agent.has(TRAVELLING)) followRoute(agent);
  agent.conduct.lastX = agent.motion.x;
  agent.conduct.lastZ = agent.motion.z;
}

export function follow(agent: Agent): void {
  const shared = simulation();
  const woken = agent.has(ASLEEP) && shared.wakeTick[agent.orders.entity] === shared.tick;
  if ((shared.tick < agent.conduct.nextDecision && !woken) || agent.is(KINEMATIC)) return;
  const relaxes = agent.has(CAREFREE) && agent.route.aimDistance > 6 * agent.settings.radius;
  const period = relaxes ? shared.carefreeTicks : shared.decisionTicks;
  agent.conduct.nextDecision = period === 1 ? shared.tick + 1 : turnAfter(agent, shared.tick, period);
  agent.lower(ASLEEP);
  agent.raise(DECIDING);

  const thoughtTicks = helps(HELP_UNSTICKING) ? ticksIn(THOUGHT_SECONDS) : 1;
  if (thoughtTicks <= period || !agent.has(TRAVELLING) || agent.is(STEERED))
    return think(agent, agent.conduct.nextDecision - shared.tick);
  const phase = ((agent.orders.serial + shared.tick) % (thoughtTicks as u32)) as i32;
  const hasNewRoute = agent.route.nextSightCheck === 0;
  if (phase < period || hasNewRoute) think(agent, thoughtTicks - phase);
}

/** Whether this is the first thought in one of the agent's own spans of that many seconds. */
export function isFirstThoughtIn(agent: Agent, seconds: f32): bool {
  return (
    (agent.orders.serial + simulation().tick) % (ticksIn(seconds) as u32) < (ticksIn(agent.conduct.interval) as u32)
  );
}
