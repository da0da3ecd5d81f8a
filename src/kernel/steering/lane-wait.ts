// Waiting outside a single lane while someone comes through it the other way, which spares backing out of it.
import { View } from '../avoidance/view';
import { agreementOf, cross, least, length, nearestAlong, packDirection, TINY } from '../core/math';
import { passableCost } from '../navmesh/mesh';
import { castRay, rayPolygon } from '../navmesh/ray';
import { Body, bodyAt, ENTERS_LANE, HAS_WAITED, IN_LANE, WAITS_FOR_LANE } from '../neighbours/bodies';
import { candidateSlots, collectInRange } from '../neighbours/search';
import { SHUFFLE } from '../avoidance/calm';
import { isFirstThoughtIn } from '../routes/follow';
import { cornerOf } from '../routes/corners';
import { Agent, AT_LANE, AWAITING_LANE, ENTERING_LANE, INSIDE_LANE, OVERDUE } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { isBetweenWalls, isOneLane } from './one-lane';

const EVERY_SECONDS: f32 = 0.2;
/** In radii along the route: where the agent feels for a lane, and how far through it it looks. */
const FEELER: f32 = 7;
const LOOK: f32 = 64;
/** In radii: how far to the side of the lane's axis it waits. */
const STAND_OFF: f32 = 4.1;
/** After this long the other side must stop entering. After three times this long, the agent goes in regardless. */
const PATIENCE_SECONDS: f32 = 10;

/** The unit vector along which the lane ahead runs, and a point in it. */
let laneX: f32 = 0;
let laneZ: f32 = 0;
let probeX: f32 = 0;
let probeZ: f32 = 0;

/** Whether two could not pass each other a few steps along the route. */
function isLaneAhead(agent: Agent): bool {
  const maxCost = passableCost(agent.settings.filter, agent.motion.polygon);
  let polygon = agent.motion.polygon;
  let left = FEELER * agent.settings.radius;
  probeX = agent.motion.x;
  probeZ = agent.motion.z;
  for (let index = agent.route.cornerIndex; index < agent.route.cornerCount && left > 0; index++) {
    const corner = cornerOf(agent, index);
    const leg = length(corner.x - probeX, corner.z - probeZ) + TINY;
    const offset = (corner.side * 0.1 * agent.settings.radius) / leg;
    const part = least(left / leg, 1);
    const stepX = (corner.x - probeX + offset * (corner.z - probeZ)) * part;
    const stepZ = (corner.z - probeZ - offset * (corner.x - probeX)) * part;
    if (corner.link !== 0 || castRay(polygon, probeX, probeZ, stepX, stepZ, agent.settings.filter, maxCost) < 1)
      return false;
    polygon = rayPolygon;
    laneX = (corner.x - probeX) / leg;
    laneZ = (corner.z - probeZ) / leg;
    probeX += stepX;
    probeZ += stepZ;
    left -= leg;
  }
  if (left > 0) return false;
  const needed: f32 = 2.1 * agent.settings.radius + 2 * agent.wallRadius;
  const room = castRay(polygon, probeX, probeZ, -laneZ * needed, laneX * needed, agent.settings.filter, maxCost);
  return (
    room < 1 &&
    room + castRay(polygon, probeX, probeZ, laneZ * needed, -laneX * needed, agent.settings.filter, maxCost) < 1
  );
}

function goesBefore(body: Body, agent: Agent): bool {
  if (body.is(IN_LANE)) return body.priority >= agent.settings.priority;
  if (!body.is(ENTERS_LANE | HAS_WAITED)) return false;
  if (body.priority !== agent.settings.priority) return body.priority > agent.settings.priority;
  if (body.is(HAS_WAITED) !== agent.has(OVERDUE)) return body.is(HAS_WAITED);
  return body.entity < agent.orders.entity || (agent.has(AWAITING_LANE) && !body.is(WAITS_FOR_LANE));
}

/** Whether someone who goes first is on a leg of the route, or just beyond its ends, and heading the other way. */
function isLegTaken(agent: Agent, x: f32, z: f32, alongX: f32, alongZ: f32): bool {
  const direction = packDirection(alongX, alongZ);
  const count = collectInRange(
    agent,
    -1,
    x + alongX / 2,
    z + alongZ / 2,
    length(alongX, alongZ) / 2 + FEELER * agent.settings.radius,
  );
  for (let index = 0; index < count; index++) {
    const body = bodyAt(candidateSlots()[index]);
    if (body.entity === agent.orders.entity || !goesBefore(body, agent) || agreementOf(direction, body.flow) > -0.5)
      continue;
    const t = nearestAlong(x - body.x, z - body.z, alongX, alongZ);
    const offRoute = length(x + t * alongX - body.x, z + t * alongZ - body.z);
    const tolerance: f32 = body.is(IN_LANE) ? 3 : FEELER;
    if (tolerance * agent.settings.radius > offRoute) return true;
  }
  return false;
}

function isLaneTaken(agent: Agent): bool {
  let x = agent.motion.x;
  let z = agent.motion.z;
  for (
    let index = agent.route.cornerIndex, left = LOOK * agent.settings.radius;
    index < agent.route.cornerCount && left > 0;
    index++
  ) {
    const corner = cornerOf(agent, index);
    const leg = length(corner.x - x, corner.z - z) + TINY;
    const part = least(left / leg, 1);
    if (isLegTaken(agent, x, z, (corner.x - x) * part, (corner.z - z) * part)) return true;
    x = corner.x;
    z = corner.z;
    left -= leg;
  }
  return false;
}

/** Picks a place beside the lane's mouth, on the side where the agent is. */
function startWaiting(agent: Agent): void {
  const offAxis = cross(laneX, laneZ, agent.motion.x - probeX, agent.motion.z - probeZ);
  const step = copysign<f32>(max<f32>(STAND_OFF * agent.settings.radius - abs(offAxis), 0), offAxis);
  agent.conduct.waitingSince = simulation().tick;
  agent.conduct.detourSide = 0;
  agent.conduct.homeX = agent.motion.x - laneZ * step;
  agent.conduct.homeZ = agent.motion.z + laneX * step;
}

/** The flags of one that is about to reach a lane. */
function approachLane(agent: Agent): i32 {
  const waited = agent.has(AWAITING_LANE) ? simulation().tick - agent.conduct.waitingSince : 0;
  const overdue = agent.has(OVERDUE) || waited > ticksIn(PATIENCE_SECONDS) ? OVERDUE : 0;
  const goesAnyway = waited > ticksIn(3 * PATIENCE_SECONDS) || (agent.has(OVERDUE) && !agent.has(AWAITING_LANE));
  if (goesAnyway || !isLaneTaken(agent)) return ENTERING_LANE | overdue;
  if (!agent.has(AWAITING_LANE)) startWaiting(agent);
  return AWAITING_LANE | overdue;
}

export function watchForLanes(agent: Agent, self: View): void {
  if (!isFirstThoughtIn(agent, EVERY_SECONDS)) return;
  let flags = 0;
  if (isBetweenWalls(self) && isOneLane(agent, agent.settings.radius)) flags = INSIDE_LANE;
  else if (agent.has(AWAITING_LANE) || isLaneAhead(agent)) flags = approachLane(agent);
  agent.lower(AT_LANE);
  agent.raise(flags);
}

/** Shuffles out of the way of those who will come out. */
export function awaitLane(agent: Agent, self: View): void {
  const distance = length(agent.conduct.homeX - agent.motion.x, agent.conduct.homeZ - agent.motion.z);
  const rate: f32 =
    distance > 0.2 * agent.settings.radius
      ? (SHUFFLE * least(agent.settings.speed, agent.settings.maxSpeed)) / distance
      : 0;
  self.preferredX = (agent.conduct.homeX - agent.motion.x) * rate;
  self.preferredZ = (agent.conduct.homeZ - agent.motion.z) * rate;
  self.targetDistance = distance;
}
