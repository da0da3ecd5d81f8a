// Which corner of its route an agent heads for, and how wide it takes it.
import { clamp, cross, dot, least, length, most, TINY } from '../core/math';
import { skin } from '../navmesh/locate';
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
  return agent.wallRadius + CORNER_MARGIN * least(agent.radius, simulation().meshRadius + agent.radius / 4);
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

/** Finds how far out from the corner the agent can see, with some room to spare. False if it cannot see the corner. */
function measureRoom(agent: Agent, corner: Corner): bool {
  const narrowest: f32 = 4 * skin(corner.x, corner.z);
  let swing = least(marginOf(agent) + 1.3 * agent.lane, marginOf(agent) + WIDEST_LANE * agent.radius);
  for (let round = 0; round < 7; round++) {
    const probe = swing + least(swing, marginOf(agent));
    agent.cornerRoom = swing;
    if (sees(agent, corner.x + probe * agent.outwardX, corner.y, corner.z + probe * agent.outwardZ)) return true;
    if (swing <= narrowest) break;
    swing = round === 5 || swing < agent.radius / 4 ? narrowest : swing * 0.55;
  }
  return false;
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
