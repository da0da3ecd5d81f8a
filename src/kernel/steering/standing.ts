// What an agent does when it has nowhere to go: return to its place, and close up on a goal that it could not get to.
import { View } from '../avoidance/view';
import { HOLDS_GROUND } from '../constants';
import { least, length } from '../core/math';
import { headStraight } from '../routes/corners';
import { askForRoute, setOut, standHere } from '../routes/orders';
import { freePart } from '../routes/sight';
import { Agent, RETURNING, STOPPED_SHORT } from '../state/agent';
import { simulation } from '../state/simulation';
import { WALKERS_CLAIM } from './claims';
import { freeDistance } from './nearby';

/** In radii: how far from its place an agent bothers to go back, and the least gain that is worth closing up for. */
const AWAY_FROM_HOME: f32 = 0.5;
const WORTH_CLOSING: f32 = 1.2;
const GIVE_UP_SECONDS: f32 = 4;

/** Moves the agent's place to a free spot nearer its goal. Every move gains ground, so a gathering comes to rest. */
function closeUp(agent: Agent, self: View): void {
  const toX = agent.orders.targetX + agent.conduct.shiftX - agent.motion.x;
  const toZ = agent.orders.targetZ + agent.conduct.shiftZ - agent.motion.z;
  const distance = length(toX, toZ);
  let bestGain = WORTH_CLOSING * agent.settings.radius;
  if (distance < agent.settings.arrivalDistance + bestGain) return;
  for (let turn: f32 = -2; turn <= 2; turn += 1) {
    const size = length(1, 0.5 * turn) * distance;
    const x = (toX - 0.5 * turn * toZ) / size;
    const z = (toZ + 0.5 * turn * toX) / size;
    let step = least(
      freeDistance(self, x, z, 0.2 * agent.settings.radius, 0),
      least(distance - agent.settings.arrivalDistance, 6 * agent.settings.radius),
    );
    if (step < bestGain) continue;
    step = step * freePart(agent, x * step, z * step) - agent.wallRadius - 0.1 * agent.settings.radius;
    const gain = distance - length(toX - x * step, toZ - z * step);
    if (gain <= bestGain) continue;
    bestGain = gain;
    agent.conduct.homeX = agent.motion.x + x * step;
    agent.conduct.homeZ = agent.motion.z + z * step;
  }
}

export function keepPlace(agent: Agent, self: View): void {
  if (agent.has(RETURNING)) {
    if (agent.conduct.secondsBlocked > GIVE_UP_SECONDS || agent.conduct.secondsWithoutHeadway > 2 * GIVE_UP_SECONDS)
      standHere(agent);
    else if (agent.has(STOPPED_SHORT) && (agent.conduct.shiftX !== 0 || agent.conduct.shiftZ !== 0)) {
      closeUp(agent, self);
      headStraight(agent, agent.conduct.homeX, agent.conduct.homeY, agent.conduct.homeZ);
    }
    // Others may have gone back first and shut it out. Only some ask them for room, so that the shuffling dies down.
    const asks =
      agent.conduct.secondsBlocked > 1 && !agent.has(STOPPED_SHORT) && agent.noise(simulation().tick / 256) < 0.7;
    if (asks && agent.has(RETURNING)) agent.conduct.shownClaim = WALKERS_CLAIM;
    return;
  }
  if (agent.has(STOPPED_SHORT) && !agent.is(HOLDS_GROUND)) closeUp(agent, self);
  if (
    length(agent.conduct.homeX - agent.motion.x, agent.conduct.homeZ - agent.motion.z) <
    AWAY_FROM_HOME * agent.settings.radius
  )
    return;
  setOut(agent, agent.conduct.homeX, agent.conduct.homeY, agent.conduct.homeZ);
  agent.raise(RETURNING);
  askForRoute(agent);
}
