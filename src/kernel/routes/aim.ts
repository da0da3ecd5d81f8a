// Which corner of its route an agent heads for, and how wide it takes it.
import { view, wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { cross, dot, HUGE, least, length, lengthSquared, most, nearestAlong, TINY } from '../core/math';
import { T } from '../core/tune';
import { skin } from '../navmesh/locate';
import { costOf } from '../navmesh/mesh';
import { rayPolygon } from '../navmesh/ray';
import { collectWalls } from '../navmesh/walls';
import { Agent, OUTDATED_ROUTE, PARTIAL_ROUTE } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { Corner, cornerOf, presentCorner, headFor, IN_THE_OPEN } from './corners';
import { askForRoute } from './orders';
import { canWalkTo, sees } from './sight';

const SIGHT_CHECK_SECONDS: f32 = 0.8;
/** In radii: beyond this, the width of a street makes no difference. */
const WIDEST_OPENING: f32 = 20;

/** The unit vector to walk along. */
export let aimX: f32 = 0;
export let aimZ: f32 = 0;

/** The clearance that the agent would like at a corner. */
function wantedSwing(agent: Agent): f32 {
  return agent.wallRadius + T(55, 1) * least(agent.radius, simulation().meshRadius + agent.radius / 4) + agent.lane;
}

/** Aims along the tangent to a circle of radius `swing` around the corner. Inside it, the agent spirals in, never out. */
function aimPast(agent: Agent, corner: Corner, swing: f32): void {
  const distance = length(corner.x - agent.x, corner.z - agent.z) + TINY;
  const x = (corner.x - agent.x) / distance;
  const z = (corner.z - agent.z) / distance;
  const sine = -corner.side * most(least(swing / distance, T(84, 0.4) * least(distance / (T(102, 2) * agent.radius), 1)), least((1.1 * agent.wallRadius) / distance, 1));
  const cosine = sqrt<f32>(1 - sine * sine);
  aimX = x * cosine - z * sine;
  aimZ = x * sine + z * cosine;
}

function aimAt(agent: Agent, corner: Corner): void {
  aimPast(agent, corner, agent.cornerRoom < 0 ? wantedSwing(agent) : least(wantedSwing(agent), agent.cornerRoom));
}

let besideX: f32 = 0;
let besideZ: f32 = 0;

/** Finds the point `offset` outside a corner, as the agent sees it. A line through the corner itself may count as hitting it. */
function lookBeside(agent: Agent, corner: Corner, offset: f32): void {
  const part = (corner.side * offset) / (length(corner.x - agent.x, corner.z - agent.z) + TINY);
  besideX = corner.x + part * (corner.z - agent.z);
  besideZ = corner.z - part * (corner.x - agent.x);
}

function seesBeside(agent: Agent, corner: Corner, offset: f32): bool {
  lookBeside(agent, corner, offset);
  return sees(agent, besideX, corner.y, besideZ);
}

/** Finds the nearest wall across from the corner. False if the corner is out of sight. */
export function findOpening(agent: Agent, corner: Corner): bool {
  const offset: f32 = 4 * skin(corner.x, corner.z);
  let gap = agent.wallRadius * 2 + WIDEST_OPENING * agent.radius;
  agent.openingX = gap;
  agent.openingZ = 0;
  if (!seesBeside(agent, corner, offset)) return false;
  // The walls go into the view's columns, behind those that it may hold already.
  const first = view().wallCount;
  for (let wall = collectWalls(rayPolygon, besideX, besideZ, agent.filter, gap, gap, first) - 1; wall >= first; wall--) {
    const alongX = wallEndX()[wall] - wallStartX()[wall];
    const alongZ = wallEndZ()[wall] - wallStartZ()[wall];
    const t = nearestAlong(wallStartX()[wall], wallStartZ()[wall], alongX, alongZ);
    const x = wallStartX()[wall] + t * alongX;
    const z = wallStartZ()[wall] + t * alongZ;
    // The corner's own walls are no farther than it is.
    if (length(x, z) <= 2 * offset || length(x, z) >= gap) continue;
    gap = length(x, z);
    agent.openingX = x;
    agent.openingZ = z;
  }
  return true;
}

/** Finds how far out from the corner the agent may pass. False if it cannot see the corner. */
function measureRoom(agent: Agent, corner: Corner): bool {
  const wanted = wantedSwing(agent);
  agent.cornerRoom = wanted;
  if (agent.lane < 2 * agent.radius && seesBeside(agent, corner, 2 * wanted)) return true;
  agent.cornerRoom = 0;
  view().wallCount = 0;
  if (!(agent.openingX === HUGE ? findOpening(agent, corner) : seesBeside(agent, corner, 4 * skin(corner.x, corner.z)))) return false;
  const gap = length(agent.openingX, agent.openingZ);
  // The middle of a door, and most of a street.
  let swing = least(1.3 * wanted, most(T(53, 0.45) * gap, T(54, 0.7) * (gap - 4 * agent.radius)));
  while (swing > agent.radius && !seesBeside(agent, corner, swing)) swing /= 2;
  agent.cornerRoom = swing;
  return true;
}

function nextIsInSight(agent: Agent): bool {
  const next = cornerOf(agent, agent.cornerIndex + 1);
  lookBeside(agent, next, 4 * skin(next.x, next.z));
  return canWalkTo(agent, besideX, next.y, besideZ, agent.filter === 0 ? costOf(0, agent.polygon) : 1);
}

/** Whether the straight line to the next corner is now wider of this one than the aim is. */
function hasRounded(agent: Agent, corner: Corner): bool {
  if (corner.side === 0 || agent.cornerIndex + 1 >= agent.cornerCount) return false;
  const next = cornerOf(agent, agent.cornerIndex + 1);
  const toNextX = next.x - agent.x;
  const toNextZ = next.z - agent.z;
  if (corner.side * cross(toNextX, toNextZ, corner.x - agent.x, corner.z - agent.z) < 0) return false;
  const isAtCorner = length(corner.x - agent.x, corner.z - agent.z) < T(100, 1.5) * agent.radius;
  if (agent.wallRadius === 0 && (isAtCorner || agent.progress < T(101, 0.5))) return true;
  aimPast(agent, corner, least(wantedSwing(agent) - agent.lane * T(90, 0.8), agent.cornerRoom < 0 ? HUGE : agent.cornerRoom));
  return corner.side * cross(toNextX, toNextZ, aimX, aimZ) >= 0 || dot(toNextX, toNextZ, aimX, aimZ) < 0;
}

/** Far from the corner, the next one can come into view only slowly, and the check of sight is soon enough to notice. */
function mayHaveRounded(agent: Agent): bool {
  const near: f32 = 6 * agent.radius + 3 * (agent.lane + agent.wallRadius) + agent.speed * agent.interval;
  return simulation().tick >= agent.nextSightCheck || lengthSquared(agent.cornerX - agent.x, agent.cornerZ - agent.z) < near * near;
}

function checkSight(agent: Agent): void {
  let corner = presentCorner(agent);
  while (corner.info & IN_THE_OPEN && agent.cornerIndex + 1 < agent.cornerCount && nextIsInSight(agent)) {
    headFor(agent, agent.cornerIndex + 1);
    corner = presentCorner(agent);
  }
  const inSight = corner.side === 0 ? sees(agent, corner.x, corner.y, corner.z) : measureRoom(agent, corner);
  const runsOut = agent.has(PARTIAL_ROUTE) && agent.cornerIndex + 2 >= agent.cornerCount;
  if ((!inSight || runsOut) && !agent.has(OUTDATED_ROUTE)) askForRoute(agent);
  agent.nextSightCheck = simulation().tick + ticksIn((agent.progress > 0.9 && agent.aimDistance > 24 * agent.radius ? 2.5 : 1.0) as f32 * SIGHT_CHECK_SECONDS * (0.75 + agent.noise(simulation().tick) / 2));
}

/** Moves on past the corners that are done with, returns the present one, and leaves the way to walk in `aim`. */
export function takeAim(agent: Agent): Corner {
  while (mayHaveRounded(agent) && hasRounded(agent, presentCorner(agent))) {
    // Lanes are counted from the inside of the turn.
    if (presentCorner(agent).side !== cornerOf(agent, agent.cornerIndex + 1).side) agent.lane = 0;
    headFor(agent, agent.cornerIndex + 1);
  }
  if (simulation().tick >= agent.nextSightCheck) checkSight(agent);
  const corner = presentCorner(agent);
  aimAt(agent, corner);
  return corner;
}
