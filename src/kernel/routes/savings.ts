// Routes that will do for now are shortened from savings, a little work a tick, so that this never shows in a frame.
import { clamp, length, TINY } from '../core/math';
import { Agent } from '../state/agent';
import { simulation } from '../state/simulation';

const LEAST_SAVING = 400;
const AGENTS_PER_SAVING = 2;
/** The work that it is worth to take a whole route's length off it. A search that takes more counts for more. */
const WORTH: f32 = 10000;
const HIGHEST_PRICE: f32 = 8;

export function savingPerTick(): i32 {
  return max(LEAST_SAVING, simulation().agentCount / AGENTS_PER_SAVING);
}

export function willHaveSavings(): bool {
  return simulation().savedWork + savingPerTick() > 0;
}

/** The most that a search could take off the route, as a part of its length. */
export function possibleGain(agent: Agent): f32 {
  const route = agent.route;
  if (route.lengthAfterRoute > 0 || agent.settings.filter !== 0) return 1;
  const straight = length(route.destinationX - agent.motion.x, route.destinationZ - agent.motion.z);
  return abs(route.remaining - straight) / (route.remaining + TINY);
}

/** Among clutter, much work gains little, so such searches are spread more thinly. */
export function payForShortening(work: i32, gain: f32): void {
  simulation().savedWork -= work * (clamp((work as f32) / (WORTH * gain + TINY), 1, HIGHEST_PRICE) as i32);
}
