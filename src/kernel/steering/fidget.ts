// The last resort. Bodies can wedge each other in ways that no rule foresees, so in a queue that has stood for a while
// people take a step back or aside now and then, each at its own time. Sooner or later that undoes any wedge.
import { View } from '../avoidance/view';
import { length } from '../core/math';
import { Agent } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { isAnyoneWithin } from './nearby';

const AFTER_SECONDS: f32 = 5;
const STEP_SECONDS: f32 = 0.8;
const CHANCE: f32 = 0.25;
/** As a part of the walking speed. */
const PACE: f32 = 0.4;

/** Replaces the preferred velocity while the agent takes such a step, and says whether it does. */
export function fidget(agent: Agent, self: View): bool {
  if (
    agent.conduct.secondsQueueStill < AFTER_SECONDS ||
    agent.conduct.secondsBlocked === 0 ||
    !isAnyoneWithin(self, 1.5)
  )
    return false;
  const turn = ((simulation().tick + agent.orders.serial * 7) as u32) / (ticksIn(STEP_SECONDS) as u32);
  if (agent.noise(2 * turn) > CHANCE) return false;
  const aside: f32 = 4 * agent.noise(2 * turn + 1) - 2;
  const pace = PACE / length(1, aside);
  self.preferredX = (-agent.route.routeX - aside * agent.route.routeZ) * pace;
  self.preferredZ = (-agent.route.routeZ + aside * agent.route.routeX) * pace;
  return true;
}
