// Which corner of its route an agent heads for, and how wide it takes it.
import { clamp, cross, dot, least, length, most, nearestAlong, TINY } from '../core/math';
import { skin } from '../navmesh/locate';
import { wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { T } from '../core/tune';
import { rayPolygon } from '../navmesh/ray';
import { collectWalls } from '../navmesh/walls';
import { costOf } from '../navmesh/mesh';
import { Agent, OUTDATED_ROUTE, PARTIAL_ROUTE } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { Corner, cornerOf, headFor, IN_THE_OPEN } from './corners';
import { askForRoute } from './orders';
import { canWalkTo, sees } from './sight';

const SIGHT_CHECK_SECONDS: f32 = 0.6;
/** In radii: how wide a lone walker takes a corner, and the widest that one in a group does. */
const CORNER_MARGIN: f32 = 0.8;
const WIDEST_LANE: f32 = 12;

export let aimX: f32 = 0;
export let aimZ: f32 = 0;

function marginOf(agent: Agent): f32 {
  return agent.wallRadius + T(55, 0.8) * least(agent.radius, simulation().meshRadius + agent.radius / 4);
}

function swingOf(agent: Agent): f32 {
  return least(marginOf(agent) + agent.lane, most(agent.cornerRoom, agent.wallRadius));
}

/** Points outward along the bisector of the way in and the way out. */
function faceOutward(agent: Agent, corner: Corner): void {
  const inSize = length(corner.x - agent.x, corner.z - agent.z) + TINY;
  let alongX = (corner.x - agent.x) / inSize;
  let alongZ = (corner.z - agent.z) / inSize;
  if (agent.cornerIndex + 1 < agent.cornerCount) {
    const next = cornerOf(agent, agent.cornerIndex + 1);
    // A little less than the way in, so that a hairpin still has a direction.
    const outSize: f32 = 1.01 * length(next.x - corner.x, next.z - corner.z) + TINY;
    alongX += (next.x - corner.x) / outSize;
    alongZ += (next.z - corner.z) / outSize;
  }
  const size = length(alongX, alongZ) + TINY;
  agent.outwardX = (corner.side * alongZ) / size;
  agent.outwardZ = (-corner.side * alongX) / size;
}

/** The distance from a corner to the wall across from it, measured from a point just off it, in `polygon`. */
function gapAt(agent: Agent, polygon: i32, x: f32, z: f32, range: f32): f32 {
  let gap = range;
  for (let wall = collectWalls(polygon, x, z, agent.filter, range, range) - 1; wall >= 0; wall--) {
    const alongX = wallEndX()[wall] - wallStartX()[wall];
    const alongZ = wallEndZ()[wall] - wallStartZ()[wall];
    const t = nearestAlong(wallStartX()[wall], wallStartZ()[wall], alongX, alongZ);
    const toX = wallStartX()[wall] + t * alongX;
    const toZ = wallStartZ()[wall] + t * alongZ;
    if (dot(toX, toZ, agent.outwardX, agent.outwardZ) > 0) gap = least(gap, length(toX, toZ));
  }
  return gap;
}

function seesOutward(agent: Agent, corner: Corner, swing: f32): bool {
  return sees(agent, corner.x + swing * agent.outwardX, corner.y, corner.z + swing * agent.outwardZ);
}

/** Finds how far out from the corner the agent may aim. False if it cannot see the corner. */
function measureRoom(agent: Agent, corner: Corner): bool {
  const narrowest: f32 = 4 * skin(corner.x, corner.z);
  const margin = marginOf(agent);
  agent.cornerRoom = margin;
  if (agent.lane === 0 && seesOutward(agent, corner, 1.5 * margin)) return true;
  if (!seesOutward(agent, corner, narrowest)) return seesOutward(agent, corner, margin);
  const wanted = margin + 1.3 * agent.lane;
  const x = corner.x + narrowest * agent.outwardX;
  const z = corner.z + narrowest * agent.outwardZ;
  const gap = gapAt(agent, rayPolygon, x, z, 1.5 * wanted + 4 * agent.radius);
  // The middle of a door, and most of a street.
  let swing = least(wanted, most(T(53, 0.4) * gap, T(54, 0.7) * (gap - 4 * agent.radius)));
  while (swing > agent.radius / 4 && !seesOutward(agent, corner, swing)) swing /= 2;
  agent.cornerRoom = swing;
  return true;
}

function nextIsInSight(agent: Agent): bool {
  const next = cornerOf(agent, agent.cornerIndex + 1);
  // Aim just off the corner: a line through a vertex of the navmesh may count as hitting it.
  const offset = (next.side * agent.radius * 0.1) / (length(next.x - agent.x, next.z - agent.z) + TINY);
  const x = next.x + offset * (next.z - agent.z);
  const z = next.z - offset * (next.x - agent.x);
  const cheapest = agent.filter === 0 ? costOf(0, agent.polygon) : 1;
  return canWalkTo(agent, x, next.y, z, cheapest);
}

/** Whether the straight line to the next corner now clears this one. */
function hasRounded(agent: Agent, corner: Corner): bool {
  if (corner.side === 0 || agent.cornerIndex + 1 >= agent.cornerCount) return false;
  const next = cornerOf(agent, agent.cornerIndex + 1);
  const toCornerX = corner.x - agent.x;
  const toCornerZ = corner.z - agent.z;
  const toNextX = next.x - agent.x;
  const toNextZ = next.z - agent.z;
  const clearance = (corner.side * cross(toNextX, toNextZ, toCornerX, toCornerZ)) / (length(toNextX, toNextZ) + TINY);
  const isBehind = dot(toCornerX, toCornerZ, next.x - corner.x, next.z - corner.z) < 0;
  const swing = agent.cornerRoom < 0 ? marginOf(agent) : swingOf(agent);
  if (clearance <= 0) return isBehind && length(toCornerX, toCornerZ) < swing && nextIsInSight(agent);
  if (isBehind) return true;
  const atAim = length(toCornerX + swing * agent.outwardX, toCornerZ + swing * agent.outwardZ) < agent.radius;
  return clearance > swing || (atAim && agent.cornerRoom >= 0 && clearance > 0.7 * agent.wallRadius);
}

function checkSight(agent: Agent): void {
  let corner = cornerOf(agent, agent.cornerIndex);
  while (corner.info & IN_THE_OPEN && agent.cornerIndex + 1 < agent.cornerCount && nextIsInSight(agent)) {
    headFor(agent, agent.cornerIndex + 1);
    corner = cornerOf(agent, agent.cornerIndex);
  }
  if (agent.cornerRoom < 0) faceOutward(agent, corner);
  const inSight = corner.side === 0 ? sees(agent, corner.x, corner.y, corner.z) : measureRoom(agent, corner);
  const runsOut = agent.has(PARTIAL_ROUTE) && agent.cornerIndex + 2 >= agent.cornerCount;
  if ((!inSight || runsOut) && !agent.has(OUTDATED_ROUTE)) askForRoute(agent);
  agent.cornerRoom = most(agent.cornerRoom, 0);
  agent.nextSightCheck = simulation().tick + ticksIn(SIGHT_CHECK_SECONDS * (0.75 + agent.noise(simulation().tick) / 2));
}

/** A body wider than the navmesh allows for aims no closer to the corner than the tangent that clears it. */
function clearCorner(agent: Agent, corner: Corner): void {
  const toX = corner.x - agent.x;
  const toZ = corner.z - agent.z;
  const distance = length(toX, toZ) + TINY;
  const sine = clamp(agent.wallRadius / distance, 0, 1) * -corner.side;
  const cosine = sqrt<f32>(1 - sine * sine);
  const tangentX = toX * cosine - toZ * sine;
  const tangentZ = toX * sine + toZ * cosine;
  if (corner.side * cross(tangentX, tangentZ, aimX - agent.x, aimZ - agent.z) <= 0) return;
  aimX = agent.x + tangentX;
  aimZ = agent.z + tangentZ;
}

/** Moves on past the corners that are done with, returns the present one, and leaves the point to walk at in `aim`. */
export function takeAim(agent: Agent): Corner {
  while (hasRounded(agent, cornerOf(agent, agent.cornerIndex)) && (agent.lane === 0 || nextIsInSight(agent))) {
    headFor(agent, agent.cornerIndex + 1);
  }
  if (simulation().tick >= agent.nextSightCheck) checkSight(agent);
  const corner = cornerOf(agent, agent.cornerIndex);
  const swing: f32 = corner.side === 0 ? 0 : swingOf(agent);
  aimX = corner.x + swing * agent.outwardX;
  aimZ = corner.z + swing * agent.outwardZ;
  if (swing > 0 && agent.wallRadius > 0) clearCorner(agent, corner);
  return corner;
}
