// The place where an agent with nowhere to go belongs, and closing up on a goal that it could not get to.
import { View } from '../avoidance/view';
import { FOLLOWING, STANDING } from '../constants';
import { least, length, most } from '../core/math';
import { HAS_FINISHED, IMMOVABLE } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { PENDING } from '../state/conduct';
import { Encounter, freeAlong, Situation } from './situation';

/** In radii: how far from its place an agent bothers to go back, and the least gain that is worth closing up for. */
const AWAY_FROM_HOME: f32 = 0.5;
const WORTH_CLOSING: f32 = 1.2;
/** In radii: the longest step in closing up, and the gap that it leaves to others. */
const LONGEST_STEP: f32 = 6;
const STEP_MARGIN: f32 = 0.2;
const ANYONE = -1;

export function settleHere(agent: Agent): void {
  const conduct = agent.conduct;
  conduct.homeX = agent.motion.x;
  conduct.homeY = agent.motion.y;
  conduct.homeZ = agent.motion.z;
}

/** One who has stopped all but on its goal belongs on the goal itself, so that a formation does not go ragged. */
export function claimGoal(agent: Agent): void {
  const route = agent.route;
  if (length(route.cornerX - agent.motion.x, route.cornerZ - agent.motion.z) > AWAY_FROM_HOME * agent.radius) return;
  agent.conduct.homeX = route.cornerX;
  agent.conduct.homeZ = route.cornerZ;
}

export function isAwayFromHome(agent: Agent): bool {
  const conduct = agent.conduct;
  return length(conduct.homeX - agent.motion.x, conduct.homeZ - agent.motion.z) > AWAY_FROM_HOME * agent.radius;
}

/** One who was sent to its place may ask an idler to step off it. */
export function noteOccupant(agent: Agent, situation: Situation, other: Encounter): void {
  const body = other.body;
  const conduct = agent.conduct;
  const stays = body.is(IMMOVABLE) || (body.is(STANDING) && (body.is(HAS_FINISHED) || conduct.outcome === PENDING));
  const apart = length(body.x - conduct.homeX, body.z - conduct.homeZ);
  if (stays && body.reach === 0 && apart < (1 - AWAY_FROM_HOME) * agent.radius + body.radius)
    situation.isPlaceTaken = true;
}

/** Whether nobody and nothing is left between the agent and its own goal, which is a few steps off. */
function isGoalFree(agent: Agent, self: View, toX: f32, toZ: f32): bool {
  const distance = length(toX, toZ);
  const isNear = distance < LONGEST_STEP * agent.radius;
  if (!isNear || distance <= most(agent.arrivalDistance, AWAY_FROM_HOME * agent.radius)) return false;
  if (agent.hasPlace || agent.has(FOLLOWING) || agent.route.isUnreachable) return false;
  const free = freeAlong(self, toX / distance, toZ / distance, STEP_MARGIN * agent.radius, ANYONE);
  return free >= distance && freePart(agent, toX, toZ) === 1;
}

function moveHome(agent: Agent, x: f32, z: f32): void {
  agent.conduct.homeX = agent.motion.x + x;
  agent.conduct.homeY = agent.motion.y;
  agent.conduct.homeZ = agent.motion.z + z;
}

/** Moves the agent's place to a free spot nearer its goal, if there is one. Every move gains ground, so a gathering comes to rest. */
export function closeUp(agent: Agent, self: View): bool {
  const toX = agent.orders.goalX + (agent.hasPlace ? agent.advice.placeX : 0) - agent.motion.x;
  const toZ = agent.orders.goalZ + (agent.hasPlace ? agent.advice.placeZ : 0) - agent.motion.z;
  if (isGoalFree(agent, self, toX, toZ)) {
    moveHome(agent, toX, toZ);
    return true;
  }
  const distance = length(toX, toZ);
  let bestGain = WORTH_CLOSING * agent.radius;
  if (distance < agent.arrivalDistance + bestGain) return false;
  const longest = least(distance - agent.arrivalDistance, LONGEST_STEP * agent.radius);
  for (let turn: f32 = -1; turn <= 1; turn += 0.5) {
    const x = (toX - turn * toZ) / (length(1, turn) * distance);
    const z = (toZ + turn * toX) / (length(1, turn) * distance);
    let step = least(freeAlong(self, x, z, STEP_MARGIN * agent.radius, ANYONE), longest);
    if (step < bestGain) continue;
    step = step * freePart(agent, x * step, z * step) - agent.gait.wallRadius - 0.1 * agent.radius;
    const gain = distance - length(toX - x * step, toZ - z * step);
    if (gain <= bestGain) continue;
    bestGain = gain;
    moveHome(agent, x * step, z * step);
  }
  return bestGain > WORTH_CLOSING * agent.radius;
}
