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
  agent.homeX = claimant.targetX;
  agent.homeY = claimant.targetY;
  agent.homeZ = claimant.targetZ;
  agent.claim = claimant.claim;
  agent.passingRadius = claimant.radius;
  setOut(agent, agent.homeX, agent.homeY, agent.homeZ);
  agent.raise(RETREATING);
  agent.lower(YIELDING);
  askForRoute(agent);
}

export function endRetreatIfClear(agent: Agent): void {
  const isCornered =
    agent.secondsWithoutHeadway > CORNERED_SECONDS * (1 + agent.noise(3)) || agent.remaining < 4 * agent.radius;
  if (!isCornered && isOneLane(agent, agent.passingRadius)) return;
  agent.claim = isCornered ? outbid(agent.claim) : 0;
  setOut(agent, agent.targetX, agent.targetY, agent.targetZ);
  askForRoute(agent);
  if (isCornered) return;
  agent.raise(YIELDING);
  agent.patientUntil = simulation().tick + ticksIn(WAIT_SECONDS);
}
