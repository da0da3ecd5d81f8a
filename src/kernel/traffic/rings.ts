// What systems/tactics/rings.ts needs of the kernel to share out the places round a target.
import { SURROUNDS } from '../constants';
import { length, most } from '../core/math';
import { foundX, foundZ, locate } from '../navmesh/locate';
import { passableCost } from '../navmesh/mesh';
import { castRay } from '../navmesh/ray';
import { Agent, agentAt } from '../state/agent';
import { REACHED } from '../state/conduct';
import { hasNavMesh } from '../state/simulation';
import { onSent } from '../steering/modes';
import { RETRY_PLACE } from '../tuning';

/** Whether the agent's body could go that far from its target along a unit vector. */
export function isOpenRoundTarget(index: i32, x: f32, z: f32, distance: f32): bool {
  if (!hasNavMesh()) return true;
  const agent = agentAt(index);
  const orders = agent.orders;
  const filter = agent.settings.filter;
  const polygon = locate(orders.goalX, orders.goalY, orders.goalZ, filter, most(distance, agent.settings.height));
  if (polygon < 0) return false;
  // A target that the game moves may be off the navmesh, so the ray starts beside it.
  const reach = distance + agent.gait.wallRadius;
  const alongX = orders.goalX + x * reach - foundX;
  const alongZ = orders.goalZ + z * reach - foundZ;
  return castRay(polygon, foundX, foundZ, alongX, alongZ, filter, passableCost(filter, polygon)) === 1;
}

/** One who stands goes to a new place at once, and tries again now and then for one that it could not get to. */
function mustSetOut(agent: Agent, x: f32, z: f32): bool {
  if (agent.isTravelling || !agent.has(SURROUNDS)) return false;
  const distance = length(agent.orders.goalX + x - agent.motion.x, agent.orders.goalZ + z - agent.motion.z);
  const isNew = length(x - agent.advice.placeX, z - agent.advice.placeZ) > agent.radius;
  const hasRested = agent.beatsSince(agent.conduct.modeSince) > RETRY_PLACE;
  return distance > agent.radius && (isNew || hasRested);
}

/** The place is relative to the target. */
export function givePlace(index: i32, x: f32, z: f32): void {
  const agent = agentAt(index);
  if (mustSetOut(agent, x, z)) onSent(agent);
  agent.advice.placeX = x;
  agent.advice.placeZ = z;
  agent.advice.waitsAt = 0;
}

/** One for whom there is no place waits that far from the target, and closes up as the rings shrink. */
export function denyPlace(index: i32, distance: f32): void {
  const agent = agentAt(index);
  const advice = agent.advice;
  const mayCloseUp = agent.conduct.outcome === REACHED && distance < advice.waitsAt - agent.radius;
  if (mayCloseUp) onSent(agent);
  advice.placeX = advice.placeZ = 0;
  advice.waitsAt = distance;
}
