// Which corner of its route an agent heads for, and how wide it takes it.
import { IN_THE_OPEN } from '../constants';
import { cross, dot, HUGE, least, length, lengthSquared, most, TINY } from '../core/math';
import { gapAt, gapX, gapZ, NO_GAP, widestGap } from '../navmesh/gaps';
import { skin } from '../navmesh/locate';
import { costOf, edgeAt, polygonAt } from '../navmesh/mesh';
import { rayPolygon } from '../navmesh/ray';
import { Corner } from '../search/corner';
import { Agent } from '../state/agent';
import { NEEDS_REPAIR, NEEDS_ROUTE } from '../state/route';
import { simulation } from '../state/simulation';
import {
  ALERT,
  CORNER_MARGIN,
  HELD,
  OFFSET_KEPT,
  PART_OF_DOOR,
  PART_OF_STREET,
  SIGHT_RANGE,
  WIDEST_MARGIN_AIM,
  WIDEST_OFFSET_AIM,
} from '../tuning';
import { cornerOf, headForNext, presentCorner } from './corners';
import { askForSearch } from './requests';
import { canWalkTo, freePart, sees } from './sight';

/** Beats between checks that the corner is still in sight; the second is for one that walks freely and far from it. */
const SIGHT_CHECK: f32 = 4;
const RELAXED_CHECK: f32 = 10;
/** The part of those relaxed checks that look all the way. */
const FULL_CHECKS: f32 = 0.2;
/** In strides: how long before the end of a partial route it asks for more. */
const RESERVE: f32 = 20;

function marginOf(agent: Agent): f32 {
  return agent.gait.wallRadius + CORNER_MARGIN * least(agent.radius, simulation().meshRadius + agent.radius / 4);
}

/** Offsets are counted from the inside of the turn, so one that was chosen for the other hand is void. */
function offsetAt(agent: Agent, corner: Corner): f32 {
  return most(agent.conduct.cornerOffset * corner.side, 0);
}

/**
 * The sine of the angle, to the left, between the way to the corner and the tangent to a circle around it. Inside that
 * circle, the agent spirals in, never out.
 */
function sinePast(agent: Agent, corner: Corner, distance: f32, offset: f32): f32 {
  const swing = least(marginOf(agent) + offset, agent.route.cornerRoom < 0 ? HUGE : agent.route.cornerRoom);
  const perDistance: f32 = 1 / (distance + TINY);
  const forMargin = least(swing * perDistance, WIDEST_MARGIN_AIM / most(2 * agent.radius * perDistance, 1));
  const forComfort = most(forMargin, least((swing - marginOf(agent)) * perDistance, WIDEST_OFFSET_AIM));
  return -corner.side * most(forComfort, least(1.1 * agent.gait.wallRadius * perDistance, 1));
}

/** Whether the agent can walk straight to the point that lies `offset` outside a corner, as it sees it. */
function seesBeside(agent: Agent, corner: Corner, offset: f32, maxCost: f32 = 0): bool {
  const toX = corner.x - agent.motion.x;
  const toZ = corner.z - agent.motion.z;
  const part = (corner.side * offset) / (length(toX, toZ) + TINY);
  const x = corner.x + part * toZ;
  const z = corner.z - part * toX;
  return maxCost > 0 ? canWalkTo(agent, x, corner.y, z, maxCost) : sees(agent, x, corner.y, z);
}

/** Just enough to clear the corner: a line through the corner itself may count as hitting it. */
function grazing(corner: Corner): f32 {
  return skin(corner.x, corner.z) * 4;
}

/** The width of the gap at a corner of the given polygon. */
function widthAt(corner: Corner, polygonIndex: i32): f32 {
  const polygon = polygonAt(polygonIndex);
  for (let index = polygon.firstEdge; index < polygon.firstEdge + polygon.edgeCount; index++) {
    if (edgeAt(index).startX !== corner.x || edgeAt(index).startZ !== corner.z) continue;
    const gap = gapAt(polygonIndex, index, 0);
    if (gap !== NO_GAP) return length(gapX(gap), gapZ(gap));
  }
  return widestGap();
}

/** Finds how far out from the corner the agent may pass. False if it cannot see the corner. */
function measureRoom(agent: Agent, corner: Corner): bool {
  const radius = agent.radius;
  agent.route.cornerRoom = 0;
  if (!seesBeside(agent, corner, grazing(corner))) return false;
  const width = widthAt(corner, rayPolygon);
  const wanted = marginOf(agent) + 2 * offsetAt(agent, corner);
  let swing = least(wanted, most(PART_OF_DOOR * width, PART_OF_STREET * (width - 4 * radius)));
  while (swing > radius && !seesBeside(agent, corner, swing)) swing /= 2;
  agent.route.cornerRoom = swing;
  return true;
}

/** A short cut must not lead over ground that the route avoided for its cost. */
function nextIsInSight(agent: Agent): bool {
  const next = cornerOf(agent, agent.route.cornerIndex + 1);
  return seesBeside(agent, next, grazing(next), agent.settings.filter === 0 ? costOf(0, agent.motion.polygon) : 1);
}

/** Far from the corner, the next one can come into view only slowly, and the check of sight is soon enough to notice. */
function mayHaveRounded(agent: Agent, corner: Corner): bool {
  const route = agent.route;
  if (corner.side === 0 || route.cornerIndex + 1 >= route.cornerCount) return false;
  const swing = offsetAt(agent, corner) + agent.gait.wallRadius;
  const near: f32 = 6 * agent.gait.stride + 3 * swing + agent.gait.pace * agent.schedule.interval;
  const isNear = lengthSquared(corner.x - agent.motion.x, corner.z - agent.motion.z) < near * near;
  return isNear || simulation().tick >= route.nextSightCheck;
}

/** Whether the straight line to the next corner clears this one: at all for one in a press, else as widely as the aim. */
function hasRounded(agent: Agent, corner: Corner): bool {
  if (!mayHaveRounded(agent, corner)) return false;
  const next = cornerOf(agent, agent.route.cornerIndex + 1);
  const toX = corner.x - agent.motion.x;
  const toZ = corner.z - agent.motion.z;
  const across = cross(next.x - agent.motion.x, next.z - agent.motion.z, toX, toZ);
  const along = dot(next.x - agent.motion.x, next.z - agent.motion.z, toX, toZ);
  if (corner.side * across < 0) return false;
  const isPressed = length(toX, toZ) < 1.5 * agent.radius || agent.conduct.frustration > HELD;
  if (agent.gait.wallRadius === 0 && isPressed) return true;
  const sine = sinePast(agent, corner, length(toX, toZ), OFFSET_KEPT * offsetAt(agent, corner));
  const cosine = sqrt<f32>(1 - sine * sine);
  return corner.side * (across * cosine + along * sine) >= 0 || along * cosine - across * sine < 0;
}

function seesCorner(agent: Agent, corner: Corner): bool {
  return corner.side === 0 ? sees(agent, corner.x, corner.y, corner.z) : measureRoom(agent, corner);
}

function seesStartOfWay(agent: Agent, corner: Corner): bool {
  const x = corner.x - agent.motion.x;
  const z = corner.z - agent.motion.z;
  const part = (SIGHT_RANGE * agent.gait.stride) / length(x, z);
  return freePart(agent, x * part, z * part) === 1;
}

function checkSight(agent: Agent, corner: Corner): void {
  const route = agent.route;
  while (corner.info & IN_THE_OPEN && route.cornerIndex + 1 < route.cornerCount && nextIsInSight(agent)) {
    headForNext(agent);
  }
  const isFar = length(corner.x - agent.motion.x, corner.z - agent.motion.z) > SIGHT_RANGE * agent.gait.stride;
  const isRelaxed = isFar && agent.conduct.frustration < ALERT && agent.conduct.cornerOffset === 0;
  const inSight =
    isRelaxed && agent.noise(~simulation().tick) > FULL_CHECKS
      ? seesStartOfWay(agent, corner)
      : seesCorner(agent, corner);
  const runsOut = route.lengthAfterRoute > 0 && route.remaining - route.lengthAfterRoute < RESERVE * agent.gait.stride;
  if (runsOut || !inSight) askForSearch(agent, runsOut ? NEEDS_ROUTE : NEEDS_REPAIR);
  const beats: f32 = (isRelaxed ? RELAXED_CHECK : SIGHT_CHECK) * (0.75 + agent.noise(simulation().tick) / 2);
  route.nextSightCheck = simulation().tick + agent.ticksIn(beats);
}

/** Moves on past the corners that are done with, and makes the route's velocity the unit vector to walk along. */
export function takeAim(agent: Agent): void {
  const route = agent.route;
  const corner = presentCorner(agent);
  while (hasRounded(agent, corner)) headForNext(agent);
  if (simulation().tick >= route.nextSightCheck) checkSight(agent, corner);
  route.aimDistance = length(corner.x - agent.motion.x, corner.z - agent.motion.z);
  const x = (corner.x - agent.motion.x) / (route.aimDistance + TINY);
  const z = (corner.z - agent.motion.z) / (route.aimDistance + TINY);
  const sine: f32 = corner.side === 0 ? 0 : sinePast(agent, corner, route.aimDistance, offsetAt(agent, corner));
  const cosine = sqrt<f32>(1 - sine * sine);
  route.routeX = x * cosine - z * sine;
  route.routeZ = x * sine + z * cosine;
}
