// How much room there is beside a corner of a route.
import { wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { length, most, nearestAlong, packDirection, sineBetween, TINY } from '../core/math';
import { skin } from '../navmesh/locate';
import { rayPolygon } from '../navmesh/ray';
import { collectWalls } from '../navmesh/walls';
import { Agent } from '../state/agent';
import { Corner, cornerOf } from './corners';
import { sees } from './sight';

/** In radii: beyond this, the width of a street makes no difference. */
const WIDEST_OPENING: f32 = 20;

export let besideX: f32 = 0;
export let besideZ: f32 = 0;

/** Just enough to clear the corner: a line through the corner itself may count as hitting it. */
export function grazing(corner: Corner): f32 {
  return skin(corner.x, corner.z) * 4;
}

/** Leaves in `beside` the point that lies `offset` outside a corner, as the agent sees it. */
export function lookBeside(agent: Agent, corner: Corner, offset: f32): void {
  const part = (corner.side * offset) / (length(corner.x - agent.motion.x, corner.z - agent.motion.z) + TINY);
  besideX = corner.x + part * (corner.z - agent.motion.z);
  besideZ = corner.z - part * (corner.x - agent.motion.x);
}

export function seesBeside(agent: Agent, corner: Corner, offset: f32): bool {
  lookBeside(agent, corner, offset);
  return sees(agent, besideX, corner.y, besideZ);
}

/** Whether a direction from the corner points away from the way in or the way out, and so not along its own walls. */
function liesOutside(agent: Agent, corner: Corner, x: f32, z: f32): bool {
  const next = cornerOf(agent, min(agent.route.cornerIndex + 1, agent.route.cornerCount - 1));
  const direction = packDirection(x, z);
  const ofWayIn =
    corner.side * sineBetween(direction, packDirection(corner.x - agent.motion.x, corner.z - agent.motion.z));
  const ofWayOut = corner.side * sineBetween(direction, packDirection(next.x - corner.x, next.z - corner.z));
  return most(ofWayIn, ofWayOut) > 0.3;
}

/**
 * Finds the nearest wall across from the corner. False if the corner is out of sight. The search uses the view's columns
 * of walls, after the first `kept`.
 */
export function findOpening(agent: Agent, corner: Corner, kept: i32): bool {
  let gap = agent.wallRadius * 2 + WIDEST_OPENING * agent.settings.radius;
  agent.route.openingX = gap;
  agent.route.openingZ = 0;
  if (!seesBeside(agent, corner, grazing(corner))) return false;
  const count = collectWalls(rayPolygon, besideX, besideZ, agent.settings.filter, gap, gap, kept);
  for (let wall = kept; wall < count; wall++) {
    const alongX = wallEndX()[wall] - wallStartX()[wall];
    const alongZ = wallEndZ()[wall] - wallStartZ()[wall];
    const t = nearestAlong(wallStartX()[wall], wallStartZ()[wall], alongX, alongZ);
    const x = wallStartX()[wall] + t * alongX;
    const z = wallStartZ()[wall] + t * alongZ;
    if (length(x, z) <= 2 * grazing(corner) || length(x, z) >= gap || !liesOutside(agent, corner, x, z)) continue;
    gap = length(x, z);
    agent.route.openingX = x;
    agent.route.openingZ = z;
  }
  return true;
}
