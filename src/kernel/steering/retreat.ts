// Backing out of a single lane. The one who gives way heads for the other's goal, which leads out however the lane
// bends, and takes on the other's claim, so that those behind it turn round in their turn.
import { askForRoute, setOut } from '../routes/orders';

import { Body } from '../neighbours/bodies';
import { Agent, RETREATING, YIELDING } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { outbid } from './claims';
import { isOneLane } from './one-lane';

/** Outside, it waits this long for the other to come into view. */
const WAIT_SECONDS: f32 = 2;
/** One who cannot get out, as in a dead end, turns the tables after this long. */
const CORNERED_SECONDS: f32 = 5;

export function startRetreat(agent: Agent, claimant: Body): void {
  agent.conduct.homeX = claimant.targetX;
  agent.conduct.homeY = claimant.targetY;
  agent.conduct.homeZ = claimant.targetZ;
  agent.conduct.claim = claimant.claim;
  agent.conduct.passingRadius = claimant.radius;
  setOut(agent, agent.conduct.homeX, agent.conduct.homeY, agent.conduct.homeZ);
  agent.raise(RETREATING);
  agent.lower(YIELDING);
  askForRoute(agent);
}

export function endRetreatIfClear(agent: Agent): void {
  const isCornered =
    agent.conduct.secondsWithoutHeadway > CORNERED_SECONDS * (1 + agent.noise(3)) ||
    agent.route.remaining < 4 * agent.settings.radius;
  if (!isCornered && isOneLane(agent, agent.conduct.passingRadius)) return;
  agent.conduct.claim = isCornered ? outbid(agent.conduct.claim) : 0;
  setOut(agent, agent.orders.targetX, agent.orders.targetY, agent.orders.targetZ);
  askForRoute(agent);
  if (isCornered) return;
  agent.raise(YIELDING);
  agent.conduct.patientUntil = simulation().tick + ticksIn(WAIT_SECONDS);
}
