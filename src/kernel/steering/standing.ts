// The place where an agent with nowhere to go belongs, and closing up on a goal that it could not get to.
import { View } from '../avoidance/view';
import { STANDING } from '../constants';
import { least, length } from '../core/math';
import { HAS_FINISHED, IMMOVABLE } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { PENDING } from '../state/conduct';
import { Encounter, freeAlong, Situation } from './situation';

/** In radii: how far from its place an agent bothers to go back, and the least gain that is worth closing up for. */
const AWAY_FROM_HOME: f32 = 0.5;
const WORTH_CLOSING: f32 = 1.2;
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

/** Moves the agent's place to a free spot nearer its goal, if there is one. Every move gains ground, so a gathering comes to rest. */
export function closeUp(agent: Agent, self: View): bool {
  const toX = agent.orders.goalX + (agent.hasPlace ? agent.advice.placeX : 0) - agent.motion.x;
  const toZ = agent.orders.goalZ + (agent.hasPlace ? agent.advice.placeZ : 0) - agent.motion.z;
  const distance = length(toX, toZ);
  let bestGain = WORTH_CLOSING * agent.radius;
  if (distance < agent.arrivalDistance + bestGain) return false;
  const longest = least(distance - agent.arrivalDistance, 6 * agent.radius);
  for (let turn: f32 = -1; turn <= 1; turn += 0.5) {
    const x = (toX - turn * toZ) / (length(1, turn) * distance);
    const z = (toZ + turn * toX) / (length(1, turn) * distance);
    let step = least(freeAlong(self, x, z, 0.2 * agent.radius, ANYONE), longest);
    if (step < bestGain) continue;
    step = step * freePart(agent, x * step, z * step) - agent.gait.wallRadius - 0.1 * agent.radius;
    const gain = distance - length(toX - x * step, toZ - z * step);
    if (gain <= bestGain) continue;
    bestGain = gain;
    agent.conduct.homeX = agent.motion.x + x * step;
    agent.conduct.homeY = agent.motion.y;
    agent.conduct.homeZ = agent.motion.z + z * step;
  }
  return bestGain > WORTH_CLOSING * agent.radius;
}
