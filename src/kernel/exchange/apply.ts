// What each change that the game has made does to an agent.
import {
  EVICTED,
  FOLLOWING,
  IN_FORMATION,
  KINEMATIC,
  ON_LINK,
  ORDER_FINISH_LINK,
  ORDER_GO,
  ORDER_STOP,
  PAUSED,
  PHYSICS_DRIVEN,
  SEEKS_WAY_OUT,
  SHUT_IN,
  STEERED,
  SURROUNDS,
} from '../constants';
import { copyColumns } from '../core/arrays';
import { least, length, most } from '../core/math';
import {
  ANY_DISTANCE,
  carryTo,
  halt,
  leaveLink,
  place,
  placeUnderCover,
  setPlight,
  setVelocity,
  track,
} from '../motion/placement';
import { forgetWalls } from '../neighbours/perceive';
import { replan } from '../routes/changes';
import { forgetUnreachable } from '../routes/requests';
import { decideAtOnce } from '../routes/schedule';
import { Agent } from '../state/agent';
import { MOVED_AWAY } from '../state/conduct';
import { Settings } from '../state/settings';
import { hasNavMesh, simulation } from '../state/simulation';
import { forgetModelMemory, keepVelocity } from '../steering/avoid';
import { calmDown } from '../steering/frustration';
import { onGoalShifted, onPlaced, onSent, onStopped } from '../steering/modes';
import { forgetAdvice } from '../traffic/direct';
import { BEAT_PER_STOP, BEAT_PER_TICK } from '../tuning';
import { Given } from './columns';

/** One that has no speed still has a beat, for the moments when it must move. */
const SLOWEST_BEAT: f32 = 1e4;
/** A goal that has not moved for this long, or that moves this many times faster than the agent can, has jumped. */
const GOAL_MEMORY_SECONDS: f32 = 1;
const FASTEST_GOAL: f32 = 3;

export function measureGait(agent: Agent): void {
  const settings = agent.settings;
  const gait = agent.gait;
  const steered = agent.has(STEERED) ? length(settings.steerX, settings.steerZ) : 0;
  gait.pace = least(most(settings.speed, steered), settings.maxSpeed);
  const toBrake = most(BEAT_PER_STOP * (gait.pace / settings.acceleration), BEAT_PER_TICK * simulation().timeStep);
  gait.beat = least(most(settings.radius / gait.pace, toBrake), SLOWEST_BEAT);
  gait.stride = most(gait.beat * gait.pace, settings.radius);
  const excess = settings.radius - simulation().meshRadius;
  gait.wallRadius = hasNavMesh() && excess > settings.radius * 0.02 ? excess : 0;
}

export function applySettings(agent: Agent, given: Settings): void {
  const settings = agent.settings;
  const switched = settings.switches ^ given.switches;
  const refit = settings.radius !== given.radius || settings.filter !== given.filter;
  const resteered = settings.steerX !== given.steerX || settings.steerZ !== given.steerZ || (switched & STEERED) !== 0;
  if (settings.model !== given.model) forgetModelMemory(agent);
  const isRegrouped = (switched & (SURROUNDS | IN_FORMATION)) !== 0;
  if (isRegrouped || (agent.has(SURROUNDS) && settings.followTarget !== given.followTarget)) forgetAdvice(agent);
  copyColumns(settings, given);
  measureGait(agent);
  forgetWalls(agent);
  if (resteered) decideAtOnce(agent);
  if (switched & (PAUSED | STEERED)) calmDown(agent);
  if (switched & STEERED && !agent.is(ON_LINK | EVICTED)) onPlaced(agent);
  if (switched & KINEMATIC) {
    agent.orders.hasGivenVelocity = 0;
    carryTo(agent, agent.motion.x, agent.motion.y, agent.motion.z, true);
    setPlight(agent, 0);
    if (agent.is(EVICTED)) onPlaced(agent);
  }
  if (refit && agent.route.isUnreachable && !agent.isTravelling) {
    forgetUnreachable(agent);
    onSent(agent);
  }
  if (refit) replan(agent);
  if (refit && agent.motion.plight === SHUT_IN) setPlight(agent, SEEKS_WAY_OUT);
}

/** How far from the navmesh a given position may be. systems/controls/settings.ts applies the same rule. */
function snapDistance(agent: Agent): f32 {
  return most(8 * most(agent.radius, simulation().meshRadius), agent.settings.height);
}

/** False, with nothing changed, if the position is too far from the navmesh. */
export function applyPosition(agent: Agent, given: Given, teleports: bool): bool {
  const shared = simulation();
  const x = given.x - shared.originX;
  const y = given.y - shared.originY;
  const z = given.z - shared.originZ;
  if (agent.has(KINEMATIC) || (agent.isCarried && !teleports)) {
    carryTo(agent, x, y, z, teleports);
    return true;
  }
  if (agent.has(PHYSICS_DRIVEN) && !teleports && track(agent, x, y, z)) return true;
  // Physics may take a body anywhere, off a cliff too.
  const limit = agent.has(PHYSICS_DRIVEN) ? ANY_DISTANCE : snapDistance(agent);
  if (!(teleports && placeUnderCover(agent, x, y, z)) && !place(agent, x, y, z, limit)) return false;
  halt(agent);
  keepVelocity(agent);
  return true;
}

export function applyVelocity(agent: Agent, given: Given): void {
  setVelocity(agent, given.velocityX, given.velocityZ);
  if (agent.has(KINEMATIC)) agent.orders.hasGivenVelocity = 1;
}

/** A goal is written only now and then, so its velocity is a running mean, and holds until the next write is overdue. */
function trackGoal(agent: Agent, shiftX: f32, shiftZ: f32): void {
  const orders = agent.orders;
  const tick = simulation().tick;
  const ticks = max(tick - orders.goalMovedAt, 1);
  const seconds = (ticks as f32) * simulation().timeStep;
  const isPlausible = length(shiftX, shiftZ) < FASTEST_GOAL * agent.settings.maxSpeed * seconds + agent.radius;
  const moves = orders.hasGoal !== 0 && isPlausible && seconds <= GOAL_MEMORY_SECONDS;
  const kept: f32 = tick <= orders.goalStillAt ? 0.5 : 0;
  orders.goalVelocityX = moves ? kept * orders.goalVelocityX + ((1 - kept) * shiftX) / seconds : 0;
  orders.goalVelocityZ = moves ? kept * orders.goalVelocityZ + ((1 - kept) * shiftZ) / seconds : 0;
  orders.goalMovedAt = tick;
  orders.goalStillAt = moves ? tick + 2 * ticks + 1 : 0;
}

function takeGoal(agent: Agent, x: f32, y: f32, z: f32): void {
  const orders = agent.orders;
  const shift = length(length(x - orders.goalX, z - orders.goalZ), y - orders.goalY);
  // Repeating a goal changes nothing, unless the agent has since been put somewhere else.
  if (orders.hasGoal && shift === 0 && agent.conduct.outcome !== MOVED_AWAY) return;
  const drifts =
    agent.isTravelling &&
    shift < agent.route.remaining / 4 + agent.gait.stride + agent.gait.pace * simulation().timeStep;
  trackGoal(agent, x - orders.goalX, z - orders.goalZ);
  if (!drifts || !agent.has(FOLLOWING)) forgetUnreachable(agent);
  orders.hasGoal = 1;
  orders.goalX = x;
  orders.goalY = y;
  orders.goalZ = z;
  if (drifts) onGoalShifted(agent);
  else onSent(agent);
}

export function applyOrders(agent: Agent, given: Given, hasNewGoal: bool): void {
  const shared = simulation();
  if (given.orders & ORDER_FINISH_LINK && agent.is(ON_LINK)) leaveLink(agent);
  if (given.orders & ORDER_STOP) {
    agent.orders.hasGoal = 0;
    forgetUnreachable(agent);
    onStopped(agent);
  }
  if (hasNewGoal || given.orders & ORDER_GO)
    takeGoal(agent, given.goalX - shared.originX, given.goalY - shared.originY, given.goalZ - shared.originZ);
}
