// Which corner of its route an agent heads for, and how wide it takes it.
import { cross, dot, HUGE, least, length, lengthSquared, most, TINY } from '../core/math';
import { costOf } from '../navmesh/mesh';
import { Agent, OUTDATED_ROUTE, PARTIAL_ROUTE } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { Corner, cornerOf, headFor, IN_THE_OPEN, presentCorner } from './corners';
import { besideX, besideZ, findOpening, grazing, lookBeside, seesBeside } from './opening';
import { askForRoute } from './orders';
import { canWalkTo, sees } from './sight';

/** Between checks that the corner is still in sight; the second is for one that is walking freely and far from it. */
const SIGHT_CHECK_SECONDS: f32 = 0.8;
const RELAXED_CHECK_SECONDS: f32 = 2;
/** In radii: how wide a lone walker takes a corner. */
const MARGIN: f32 = 1.5;
/** The sine of the most that it aims away from a corner: for that margin, and to keep its lane. */
const WIDEST_LANE_AIM: f32 = 0.7;
const WIDEST_AIM: f32 = 0.33;
/** The most of an opening that it swings out by: to the middle of a door, and over most of a street. */
const PART_OF_DOOR: f32 = 0.35;
const PART_OF_STREET: f32 = 0.63;
/** The part of its lane that it keeps once the next corner is in view. */
const LANE_KEPT: f32 = 0.2;

/** The unit vector to walk along. */
export let aimX: f32 = 0;
export let aimZ: f32 = 0;

function marginOf(agent: Agent): f32 {
  return agent.wallRadius + MARGIN * least(agent.settings.radius, simulation().meshRadius + agent.settings.radius / 4);
}

/** Aims along the tangent to a circle around the corner. Inside that circle, the agent spirals in, never out. */
function aimPast(agent: Agent, corner: Corner, lane: f32): void {
  const swing = least(marginOf(agent) + lane, agent.route.cornerRoom < 0 ? HUGE : agent.route.cornerRoom);
  const perDistance: f32 = 1 / (length(corner.x - agent.motion.x, corner.z - agent.motion.z) + TINY);
  const x = (corner.x - agent.motion.x) * perDistance;
  const z = (corner.z - agent.motion.z) * perDistance;
  const forMargin = least(swing * perDistance, WIDEST_AIM / most(2 * agent.settings.radius * perDistance, 1));
  const forComfort = most(forMargin, least((swing - marginOf(agent)) * perDistance, WIDEST_LANE_AIM));
  const forBody = least(1.1 * agent.wallRadius * perDistance, 1);
  const sine = -corner.side * most(forComfort, forBody);
  const cosine = sqrt<f32>(1 - sine * sine);
  aimX = x * cosine - z * sine;
  aimZ = x * sine + z * cosine;
}

/** Finds how far out from the corner the agent may pass. False if it cannot see the corner. */
function measureRoom(agent: Agent, corner: Corner): bool {
  const wanted = marginOf(agent) + agent.conduct.lane;
  agent.route.cornerRoom = wanted;
  if (agent.conduct.lane < 2 * agent.settings.radius && seesBeside(agent, corner, 2 * wanted)) return true;
  agent.route.cornerRoom = 0;
  const inSight =
    agent.route.openingX === HUGE ? findOpening(agent, corner, 0) : seesBeside(agent, corner, grazing(corner));
  if (!inSight) return false;
  const gap = length(agent.route.openingX, agent.route.openingZ);
  let swing = least(
    wanted + 3 * agent.settings.radius,
    most(PART_OF_DOOR * gap, PART_OF_STREET * (gap - 4 * agent.settings.radius)),
  );
  while (swing > agent.settings.radius && !seesBeside(agent, corner, swing)) swing /= 2;
  agent.route.cornerRoom = swing;
  return true;
}

/** A short cut must not lead over ground that the route avoided for its cost. */
function nextIsInSight(agent: Agent): bool {
  const next = cornerOf(agent, agent.route.cornerIndex + 1);
  lookBeside(agent, next, grazing(next));
  return canWalkTo(agent, besideX, next.y, besideZ, agent.settings.filter === 0 ? costOf(0, agent.motion.polygon) : 1);
}

/** Far from the corner, the next one can come into view only slowly, and the check of sight is soon enough to notice. */
function mayHaveRounded(agent: Agent, corner: Corner): bool {
  if (corner.side === 0 || agent.route.cornerIndex + 1 >= agent.route.cornerCount) return false;
  const near: f32 =
    6 * agent.settings.radius +
    3 * (agent.conduct.lane + agent.wallRadius) +
    agent.settings.speed * agent.conduct.interval;
  return (
    simulation().tick >= agent.route.nextSightCheck ||
    lengthSquared(corner.x - agent.motion.x, corner.z - agent.motion.z) < near * near
  );
}

/** Whether the straight line to the next corner clears this one: at all for one in a press, else as widely as the aim. */
function hasRounded(agent: Agent, corner: Corner): bool {
  if (!mayHaveRounded(agent, corner)) return false;
  const next = cornerOf(agent, agent.route.cornerIndex + 1);
  const toNextX = next.x - agent.motion.x;
  const toNextZ = next.z - agent.motion.z;
  if (corner.side * cross(toNextX, toNextZ, corner.x - agent.motion.x, corner.z - agent.motion.z) < 0) return false;
  const isAtCorner = length(corner.x - agent.motion.x, corner.z - agent.motion.z) < 1.5 * agent.settings.radius;
  if (agent.wallRadius === 0 && (isAtCorner || agent.conduct.progress < 0.5)) return true;
  aimPast(agent, corner, LANE_KEPT * agent.conduct.lane);
  return corner.side * cross(toNextX, toNextZ, aimX, aimZ) >= 0 || dot(toNextX, toNextZ, aimX, aimZ) < 0;
}

function checkSight(agent: Agent, corner: Corner): void {
  while (corner.info & IN_THE_OPEN && agent.route.cornerIndex + 1 < agent.route.cornerCount && nextIsInSight(agent)) {
    headFor(agent, agent.route.cornerIndex + 1);
  }
  const inSight = corner.side === 0 ? sees(agent, corner.x, corner.y, corner.z) : measureRoom(agent, corner);
  const runsOut = agent.has(PARTIAL_ROUTE) && agent.route.cornerIndex + 2 >= agent.route.cornerCount;
  if ((!inSight || runsOut) && !agent.has(OUTDATED_ROUTE)) askForRoute(agent);
  const isRelaxed =
    agent.conduct.progress > 0.9 &&
    length(corner.x - agent.motion.x, corner.z - agent.motion.z) > 24 * agent.settings.radius;
  const seconds = isRelaxed ? RELAXED_CHECK_SECONDS : SIGHT_CHECK_SECONDS;
  agent.route.nextSightCheck = simulation().tick + ticksIn(seconds * (0.75 + agent.noise(simulation().tick) / 2));
}

/** Moves on past the corners that are done with, and leaves the way to walk in `aim`. */
export function takeAim(agent: Agent): void {
  const corner = presentCorner(agent);
  while (hasRounded(agent, corner)) {
    // Lanes are counted from the inside of the turn.
    if (corner.side !== cornerOf(agent, agent.route.cornerIndex + 1).side) agent.conduct.lane = 0;
    headFor(agent, agent.route.cornerIndex + 1);
  }
  if (simulation().tick >= agent.route.nextSightCheck) checkSight(agent, corner);
  aimPast(agent, corner, agent.conduct.lane);
}
