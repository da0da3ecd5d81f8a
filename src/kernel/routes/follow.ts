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
  SIGNAL_STUCK,
  STEERED,
} from '../constants';
import { clamp, dot, least, length, most, packDirection, TINY } from '../core/math';
import { BLOCKED_PROGRESS } from '../neighbours/bodies';
import {
  Agent,
  ASLEEP,
  AVOIDS_JAMS,
  AWAITING_LANE,
  CAREFREE,
  DECIDING,
  EVICTED,
  HELD,
  OUTDATED_ROUTE,
  PARTIAL_ROUTE,
  RECONSIDERING,
  RETREATING,
  RETURNING,
  TOLD_STUCK,
  TRAVELLING,
  YIELDING,
} from '../state/agent';
import { hasNavMesh, helps, simulation, ticksIn } from '../state/simulation';
import { aimX, aimZ, takeAim } from './aim';
import { Corner, cornerOf } from './corners';
import { T } from '../core/tune';
import { finish, turnAfter } from './orders';

/** Seconds over which progress is averaged. */
const PROGRESS_MEMORY: f32 = 0.6;
const STUCK_SECONDS: f32 = 20;
/** An agent slows so that its stop is always this many seconds away. */
const BRAKING_SECONDS: f32 = 0.35;
/** The part of its speed at which an agent strolls back to its place. */
const STROLL: f32 = 0.6;
/** In radii from its entry: where the queue for a link stands. */
const LINK_QUEUE_DISTANCE: f32 = 5;
const SLEEP_SECONDS: f32 = 1;

function isStuck(agent: Agent): bool {
  return agent.secondsQueueStill > STUCK_SECONDS || agent.secondsWithoutHeadway > 6 * STUCK_SECONDS;
}

/** Judges by displacement along the route, since an agent that jitters on the spot has speed. */
function watchProgress(agent: Agent): void {
  const wanted = length(agent.routeX, agent.routeZ);
  if (wanted === 0) return;
  if (agent.interval === 0) return;
  const interval = agent.interval;
  const gained = dot(agent.x - agent.lastX, agent.z - agent.lastZ, agent.routeX, agent.routeZ) / wanted;
  agent.progress +=
    (clamp(gained / (wanted * interval), -1, 1) - agent.progress) * least(interval / PROGRESS_MEMORY, 1);
  agent.secondsBlocked = agent.progress < BLOCKED_PROGRESS ? agent.secondsBlocked + interval : 0;
  agent.flags = (agent.flags & ~HELD) | (agent.secondsBlocked > 0 ? HELD : 0);
  agent.headway = most(agent.headway + gained, -8 * agent.radius);
  // Waiting one's turn is slow to count as being stuck.
  const waited = agent.has(YIELDING | AWAITING_LANE) ? interval / 4 : interval;
  agent.secondsWithoutHeadway += waited;
  agent.secondsQueueStill += waited;
  if (agent.headway > least(2 * agent.radius, wanted * 2)) {
    agent.headway = 0;
    agent.secondsWithoutHeadway = agent.secondsQueueStill = 0;
    agent.lower(TOLD_STUCK);
  } else if (isStuck(agent) && !agent.has(TOLD_STUCK | RETURNING)) {
    agent.raise(TOLD_STUCK);
    agent.signals |= SIGNAL_STUCK;
  }
}

/** An agent that is held up looks for another way now and then. So does one whose navmesh has opened. */
function reconsiderRoute(agent: Agent): void {
  const tick = simulation().tick;
  const slow = agent.progress < 0.5 && helps(HELP_UNSTICKING) && hasNavMesh() && !agent.has(RETURNING | RETREATING);
  if (agent.nextReplan === 0) {
    if (slow) agent.nextReplan = tick + ticksIn(1 + 4 * agent.noise(tick));
  } else if (tick >= agent.nextReplan) {
    agent.nextReplan = slow ? tick + ticksIn(4 + 6 * agent.noise(tick)) : 0;
    if (slow) agent.raise(AVOIDS_JAMS | RECONSIDERING);
    if (slow || agent.has(OUTDATED_ROUTE)) agent.signals |= SIGNAL_REPLAN;
  }
}

function startCrossing(agent: Agent): void {
  const exit = cornerOf(agent, agent.cornerIndex + 1);
  agent.linkPhase = LINK_CROSSING;
  agent.signals |= SIGNAL_LINK_START;
  agent.homeX = exit.x;
  agent.homeY = exit.y;
  agent.homeZ = exit.z;
}

/** Whether the agent should walk on toward the link's entry. */
function approachLink(agent: Agent, entry: Corner, distance: f32): bool {
  if (agent.linkPhase === LINK_NONE && distance < LINK_QUEUE_DISTANCE * agent.radius) {
    agent.linkPhase = LINK_QUEUEING;
    agent.link = entry.link;
    agent.waitingSince = simulation().tick;
    return true;
  }
  const atEntry = distance < agent.wallRadius + (agent.secondsBlocked > 1 ? 4 : 1) * agent.radius;
  if (agent.linkPhase === LINK_GRANTED && atEntry) startCrossing(agent);
  return agent.linkPhase === LINK_NONE || agent.linkPhase === LINK_GRANTED;
}

function stopDistance(agent: Agent): f32 {
  if (agent.has(RETURNING)) return agent.radius * 0.2;
  if (!agent.is(PASSING_THROUGH)) return agent.arrivalDistance;
  // Nobody queues for the exact spot of a waypoint.
  return most(agent.arrivalDistance, (agent.progress < 0.6 ? 6 : 2) * agent.radius);
}

/** The speed at which to walk on, or 0. */
function paceToward(agent: Agent, corner: Corner, distance: f32): f32 {
  const speed: f32 = least(agent.speed * (agent.has(RETURNING) && agent.shiftX === 0 ? STROLL : 1), agent.maxSpeed);
  if (agent.has(RETREATING)) return speed;
  if (corner.link !== 0) return approachLink(agent, corner, distance) ? least(speed, distance / agent.interval) : 0;
  if (agent.has(PARTIAL_ROUTE)) return speed;
  const left = agent.remaining - stopDistance(agent);
  // A wide body cannot put its centre on a point next to a wall.
  const asNearAsItFits = agent.secondsBlocked > 0.3 && left < 1.5 * agent.wallRadius;
  if (left <= agent.radius * 0.01 || asNearAsItFits) {
    if (!agent.has(OUTDATED_ROUTE) || agent.has(RETURNING)) finish(agent, false);
    else agent.signals |= SIGNAL_REPLAN;
    return agent.is(PASSING_THROUGH) && agent.has(TRAVELLING) ? least(speed, length(agent.routeX, agent.routeZ)) : 0;
  }
  const braking: f32 = most(agent.is(PASSING_THROUGH) ? 0 : BRAKING_SECONDS, 1.5 * agent.interval);
  const toStop = left + least(stopDistance(agent), agent.radius * 0.4);
  return least(least(speed, toStop / braking), sqrt<f32>(agent.acceleration * toStop));
}

/** Those who come at a door from both sides of it face each other, but are going the same way. */
function flowOf(agent: Agent, corner: Corner, distance: f32): i32 {
  let x = corner.x - agent.x;
  let z = corner.z - agent.z;
  const beyond = T(50, 16) * agent.radius - distance;
  if (beyond > 0 && corner.side !== 0 && agent.cornerIndex + 1 < agent.cornerCount) {
    const next = cornerOf(agent, agent.cornerIndex + 1);
    const part = beyond / (length(next.x - corner.x, next.z - corner.z) + TINY);
    x += (next.x - corner.x) * part;
    z += (next.z - corner.z) * part;
  }
  return packDirection(x, z);
}

function followRoute(agent: Agent): void {
  reconsiderRoute(agent);
  const corner = takeAim(agent);
  const distance = length(corner.x - agent.x, corner.z - agent.z);
  agent.remaining = distance + agent.lengthAfterCorner;
  agent.aimDistance = distance;
  const pace = paceToward(agent, corner, distance);
  agent.routeX = aimX * pace;
  agent.routeZ = aimZ * pace;
  agent.flow = flowOf(agent, corner, distance);
}

function followSteering(agent: Agent): void {
  const wanted = length(agent.steerX, agent.steerZ);
  const part = least(agent.maxSpeed / (wanted + TINY), 1);
  agent.routeX = agent.steerX * part;
  agent.routeZ = agent.steerZ * part;
  agent.flow = packDirection(agent.steerX, agent.steerZ);
  agent.aimDistance = 40 * agent.radius;
  // Steering into a wall is the game's choice.
  agent.secondsWithoutHeadway = agent.secondsQueueStill = 0;
}

export function scheduleSleep(agent: Agent): void {
  const period = simulation().decisionTicks;
  agent.raise(ASLEEP);
  agent.nextDecision = turnAfter(agent, simulation().tick, period * max(1, ticksIn(SLEEP_SECONDS) / period));
}

export function follow(agent: Agent): void {
  const shared = simulation();
  const woken = agent.has(ASLEEP) && shared.wakeTick[agent.entity] === shared.tick;
  if (shared.tick < agent.nextDecision && !woken) return;
  agent.lower(ASLEEP);
  watchProgress(agent);
  const relaxes = agent.has(CAREFREE) && agent.aimDistance > 6 * agent.radius;
  const period = relaxes ? shared.carefreeTicks : shared.decisionTicks;
  agent.nextDecision = period === 1 ? shared.tick + 1 : turnAfter(agent, shared.tick, period);
  agent.interval = ((agent.nextDecision - shared.tick) as f32) * shared.timeStep;
  agent.lower(CAREFREE);
  if (agent.is(KINEMATIC)) return;
  if (agent.is(PAUSED) || agent.has(EVICTED) || agent.linkPhase === LINK_CROSSING) {
    agent.routeX = agent.routeZ = 0;
  } else if (agent.is(STEERED)) {
    followSteering(agent);
  } else if (agent.has(TRAVELLING)) {
    followRoute(agent);
  }
  agent.lastX = agent.x;
  agent.lastZ = agent.z;
  agent.raise(DECIDING);
}
