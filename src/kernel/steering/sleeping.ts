// One who stands still sleeps. Others wake it when they need its place, but not all of them know to: it may mind one
// that does not mind it. So it takes a look round now and then.
import { FOLLOWING, IN_FORMATION, PHYSICS_DRIVEN, STANDING } from '../constants';
import { bodyAt } from '../neighbours/bodies';
import { isNearMover } from '../neighbours/movers';
import { candidateDistancesSquared, candidateIndices, collectInRange } from '../neighbours/search';
import { sleep } from '../routes/schedule';
import { Agent } from '../state/agent';
import { STOPPED_SHORT } from '../state/conduct';
import { DOZING, SOUNDLY } from '../state/schedule';
import { simulation } from '../state/simulation';
import { CLOSE, LARGE_ONES } from './look-round';

/** In radii: an overlap that keeps a standing agent awake. */
export const RESTLESS_OVERLAP: f32 = 0.04;

export function sleepIfStill(agent: Agent): void {
  const isStill = agent.motion.velocityX === 0 && agent.motion.velocityZ === 0;
  if (!isStill || !agent.is(STANDING) || agent.has(PHYSICS_DRIVEN)) return;
  const waits = agent.conduct.outcome === STOPPED_SHORT || agent.hasErrand || agent.has(FOLLOWING | IN_FORMATION);
  sleep(agent, waits ? DOZING : SOUNDLY);
}

/** Whether anyone near asks for room or overlaps it. */
function isDisturbed(agent: Agent): bool {
  const largest = simulation().largestRadius;
  const range = max(agent.radius + CLOSE * agent.gait.stride + largest, LARGE_ONES * largest);
  const count = collectInRange(agent, agent.index, agent.motion.x, agent.motion.z, range);
  let disturbers = i32(isNearMover(agent));
  for (let place = 0; place < count; place++) {
    const body = bodyAt(candidateIndices()[place]);
    const apart = body.radius + (1 - RESTLESS_OVERLAP) * agent.radius;
    disturbers |= i32(body.reach > 0) | i32(candidateDistancesSquared()[place] <= apart * apart);
  }
  return disturbers !== 0;
}

/** For an agent that is due. Returns whether its turn is over, which has cost far less than a thought. */
export function sleepsOn(agent: Agent): bool {
  if (agent.schedule.isAsleep !== SOUNDLY || isDisturbed(agent)) return false;
  sleep(agent, SOUNDLY);
  return true;
}
