// Serves the queue of agents that wait for a route, in batches that threads share.
import { EVICTED, ON_LINK, SIGNAL_UNREACHABLE } from '../constants';
import { length, most } from '../core/math';
import { foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { heightAt } from '../navmesh/mesh';
import { castRay, rayPolygon, raySteps } from '../navmesh/ray';
import { Agent, agentAt, indexOfEntity, signal } from '../state/agent';
import { NEEDS_NEW_END, NEEDS_NOTHING, NEEDS_ROUTE } from '../state/route';
import { hasNavMesh, simulation } from '../state/simulation';
import { CLEARLY_BETTER } from '../tuning';
import { Corner, cornerOf, headFor, headStraight, presentCorner } from './corners';
import { findCorners, tautCorner, tautCount, tautRest } from './funnel';
import { jamCost } from './jams';
import { surveyAgain } from './requests';
import { runSearch, Search, search } from './search';

/** The work, in search nodes, of finding the goal's polygon and storing a route. */
const OVERHEAD = 6;
const ANY_DISTANCE: f32 = 1e12;
/** In radii: the part of the way that the margin for a better route is taken from. */
const NEARBY: f32 = 80;

function routeCost(agent: Agent, first: Corner, count: i32, rest: f32): f32 {
  const jamWeight = agent.route.jamWeight;
  let cost = rest;
  let x = agent.motion.x;
  let y = agent.motion.y;
  let z = agent.motion.z;
  for (let index = 0; index < count; index++) {
    const corner = changetype<Corner>(changetype<usize>(first) + index * offsetof<Corner>());
    cost += length(corner.x - x, corner.z - z);
    if (jamWeight > 0) cost += jamWeight * jamCost(x, y, z, corner.x, corner.y, corner.z);
    x = corner.x;
    y = corner.y;
    z = corner.z;
  }
  return cost;
}

function isClearlyBetter(agent: Agent): bool {
  const route = agent.route;
  const left = route.cornerCount - route.cornerIndex;
  const present = routeCost(agent, cornerOf(agent, route.cornerIndex), left, route.lengthAfterRoute);
  const other = routeCost(agent, tautCorner(0), tautCount, tautRest);
  // The margin is a part of the delay and the nearby way, not of a long journey beyond.
  return present - other > (1 - CLEARLY_BETTER) * (present - most(route.remaining - NEARBY * agent.radius, 0));
}

/** Measures the route from the given corner on. What the agent knows of the way to a corner that it keeps still holds. */
function resume(agent: Agent, index: i32): void {
  const route = agent.route;
  const corner = cornerOf(agent, index);
  const isSame = corner.side !== 0 && corner.x === route.cornerX && corner.z === route.cornerZ;
  const room = route.cornerRoom;
  const distance = route.remaining - route.lengthAfterCorner;
  headFor(agent, index);
  if (isSame) route.cornerRoom = room;
  else surveyAgain(agent);
  route.remaining =
    route.lengthAfterCorner + (isSame ? distance : length(corner.x - agent.motion.x, corner.z - agent.motion.z));
}

function adoptCorners(agent: Agent): void {
  memory.copy(changetype<usize>(cornerOf(agent, 0)), changetype<usize>(tautCorner(0)), tautCount * offsetof<Corner>());
  agent.route.cornerCount = tautCount;
  agent.route.lengthAfterRoute = tautRest;
  resume(agent, 0);
}

function goStraight(agent: Agent, x: f32, y: f32, z: f32): void {
  headStraight(agent, x, y, z);
  resume(agent, 0);
}

/** Moves the end of the present route to the search's end, if its last turn has that in sight. */
function bendToEnd(agent: Agent, request: Search): bool {
  const route = agent.route;
  if (route.lengthAfterRoute > 0) return true;
  if (route.cornerIndex + 2 > route.cornerCount || !request.reached) return false;
  const turn = cornerOf(agent, route.cornerCount - 2);
  const backX = turn.x - request.endX;
  const backZ = turn.z - request.endZ;
  const free = castRay(request.endPolygon, request.endX, request.endZ, backX, backZ, request.filter, 1);
  if ((1 - free) * length(backX, backZ) > agent.radius) return false;
  cornerOf(agent, route.cornerCount - 1).set(request.endX, request.endY, request.endZ, 0);
  resume(agent, route.cornerIndex);
  return true;
}

/** Whether a route that is not clearly better should be passed over, so that the agent does not flip between two. */
function keepsRoute(agent: Agent, request: Search, need: i32): bool {
  if (need === NEEDS_ROUTE) return false;
  if (need === NEEDS_NEW_END) {
    const startsAlike = tautCorner(0).x === presentCorner(agent).x && tautCorner(0).z === presentCorner(agent).z;
    if (
      (startsAlike && tautCount === agent.route.cornerCount - agent.route.cornerIndex && tautCount < 3) ||
      !bendToEnd(agent, request)
    )
      return false;
  }
  return !isClearlyBetter(agent);
}

function seesGoal(request: Search): bool {
  if (request.width > 0 || request.jamWeight > 0) return false;
  const alongX = request.endX - request.startX;
  const alongZ = request.endZ - request.startZ;
  if (castRay(request.startPolygon, request.startX, request.startZ, alongX, alongZ, request.filter, 1) < 1)
    return false;
  return abs(heightAt(rayPolygon, request.endX, request.endZ) - request.endY) < simulation().meshRadius;
}

/** A goal just off the navmesh, such as one against a wall, counts as reached from the nearest point. */
function reportReach(agent: Agent, request: Search): void {
  const route = agent.route;
  const tolerance: f32 = 3 * simulation().meshRadius + agent.arrivalDistance;
  const isNear = length(request.endX - route.destinationX, request.endZ - route.destinationZ) <= tolerance;
  const isLevel = abs(request.endY - route.destinationY) <= agent.settings.height;
  route.isUnreachable = i32(!(request.reached && isNear && isLevel));
  if (route.isUnreachable && !route.hasToldUnreachable) signal(agent, SIGNAL_UNREACHABLE);
  route.hasToldUnreachable |= route.isUnreachable;
}

function prepareSearch(agent: Agent): Search {
  const route = agent.route;
  const request = search();
  request.startPolygon = agent.motion.polygon;
  request.startX = agent.motion.x;
  request.startY = agent.motion.y;
  request.startZ = agent.motion.z;
  request.filter = agent.settings.filter;
  request.endPolygon = locate(route.destinationX, route.destinationY, route.destinationZ, request.filter, ANY_DISTANCE);
  request.endX = request.endPolygon < 0 ? route.destinationX : foundX;
  request.endY = request.endPolygon < 0 ? route.destinationY : foundY;
  request.endZ = request.endPolygon < 0 ? route.destinationZ : foundZ;
  request.width = 2 * agent.gait.wallRadius;
  request.jamWeight = route.jamWeight;
  return request;
}

/** Returns the work done. */
function planRoute(agent: Agent): i32 {
  const route = agent.route;
  const need = route.need;
  route.need = NEEDS_NOTHING;
  if (!hasNavMesh()) {
    goStraight(agent, route.destinationX, agent.motion.y, route.destinationZ);
    return 1;
  }
  const request = prepareSearch(agent);
  if (request.endPolygon >= 0 && seesGoal(request)) {
    request.reached = true;
    request.work = raySteps / 4;
    goStraight(agent, request.endX, request.endY, request.endZ);
  } else {
    runSearch(request);
    findCorners(request);
    if (!keepsRoute(agent, request, need)) adoptCorners(agent);
  }
  if (agent.isTravelling) reportReach(agent, request);
  return OVERHEAD + request.work * (request.jamWeight > 0 || request.width > 0 ? 3 : 1);
}

/** One who is on a link or inside an obstacle asks again on coming out. */
export function planQueued(position: i32): void {
  const shared = simulation();
  const index = indexOfEntity(shared.queue[position]);
  shared.planWork[position] = 1;
  if (index < 0) return;
  const agent = agentAt(index);
  if (agent.route.need !== NEEDS_NOTHING && !agent.is(ON_LINK | EVICTED)) shared.planWork[position] = planRoute(agent);
}

export function workOfPlans(from: i32, to: i32): i32 {
  let work = 0;
  for (let position = from; position < to; position++) work += simulation().planWork[position];
  return work;
}

export function anyAvoidsJams(from: i32, to: i32): bool {
  for (let position = from; position < to; position++) {
    const index = indexOfEntity(simulation().queue[position]);
    if (index >= 0 && agentAt(index).route.jamWeight > 0) return true;
  }
  return false;
}

export function dequeue(count: i32): void {
  const shared = simulation();
  const queue = changetype<usize>(shared.queue);
  for (let position = 0; position < count; position++) shared.queued[shared.queue[position]] = 0;
  shared.queueLength -= count;
  memory.copy(queue, queue + count * 4, shared.queueLength * 4);
}
