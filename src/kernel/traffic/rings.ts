// What systems/tactics/rings.ts needs of the kernel to share out the places round a target.
import { length, most } from '../core/math';
import { foundX, foundZ, locate } from '../navmesh/locate';
import { passableCost } from '../navmesh/mesh';
import { castRay, rayPolygon } from '../navmesh/ray';
import { foresightOf } from '../routes/encircling';
import { Agent, agentAt, markChanged } from '../state/agent';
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
  const maxCost = passableCost(filter, polygon);
  if (castRay(polygon, foundX, foundZ, alongX, alongZ, filter, maxCost) < 1) return false;
  // A place that is about to be swept into a wall is no use, unless the target walks at that wall too.
  const onX = orders.goalVelocityX * foresightOf(agent);
  const onZ = orders.goalVelocityZ * foresightOf(agent);
  if (castRay(rayPolygon, foundX + alongX, foundZ + alongZ, onX, onZ, filter, maxCost) === 1) return true;
  return castRay(polygon, foundX, foundZ, onX, onZ, filter, maxCost) < 1;
}

/**
 * One who stands in an outer ring moves only to gain ground, so that a horde comes to rest. One who belongs in the
 * innermost tries again now and then until it is in its place.
 */
function mustSetOut(agent: Agent, x: f32, z: f32, isInnermost: bool): bool {
  if (agent.isTravelling) return false;
  const toX = agent.orders.goalX - agent.motion.x;
  const toZ = agent.orders.goalZ - agent.motion.z;
  const isNew = length(x - agent.advice.placeX, z - agent.advice.placeZ) > agent.radius;
  if (!isInnermost) return isNew && abs(length(toX, toZ) - length(x, z)) > 1.5 * agent.radius;
  const hasRested = agent.beatsSince(agent.conduct.modeSince) > RETRY_PLACE;
  return length(toX + x, toZ + z) > agent.radius && (isNew || hasRested);
}

/** The place is relative to the target. */
export function givePlace(index: i32, x: f32, z: f32, isInnermost: bool): void {
  const agent = agentAt(index);
  if (mustSetOut(agent, x, z, isInnermost)) onSent(agent);
  agent.advice.placeX = x;
  agent.advice.placeZ = z;
  agent.role.waitsAt = 0;
  agent.role.hasInnermostPlace = i32(isInnermost);
  markChanged(agent);
}

/** One for whom there is no place waits that far from the target, and closes up as the rings shrink. */
export function denyPlace(index: i32, distance: f32): void {
  const agent = agentAt(index);
  const role = agent.role;
  const mayCloseUp = agent.conduct.outcome === REACHED && distance < role.waitsAt - agent.radius;
  if (mayCloseUp) onSent(agent);
  agent.advice.placeX = agent.advice.placeZ = 0;
  role.waitsAt = distance;
  role.hasInnermostPlace = 0;
  markChanged(agent);
}
