// Serves the queue of agents that wait for a route, in batches that threads share.
import { LINK_CROSSING, SIGNAL_UNREACHABLE } from '../constants';
import { length, most } from '../core/math';
import { foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { heightAt } from '../navmesh/mesh';
import { castRay, rayPolygon, raySteps } from '../navmesh/ray';
import {
  Agent,
  AVOIDS_JAMS,
  agentAt,
  EVICTED,
  indexOfEntity,
  OUTDATED_ROUTE,
  PARTIAL_ROUTE,
  RECONSIDERING,
  RETREATING,
  RETURNING,
  TOLD_UNREACHABLE,
  TRAVELLING,
  UNREACHABLE,
} from '../state/agent';
import { hasNavMesh, simulation } from '../state/simulation';
import { Corner, cornerOf, headFor, headStraight } from './corners';
import { findCorners, tautCorner, tautCount, tautIsPartial, tautRest } from './funnel';
import { jamCost } from './jams';
import { leaveLinkQueue } from './orders';
import { runSearch, Search, search } from './search';

/** The work, in search nodes, of finding the goal's polygon and storing a route. */
const OVERHEAD = 6;
/** Another route must cost less than this part of the present one, so that agents do not dither between two. */
const CLEARLY_BETTER: f32 = 0.87;
const ANY_DISTANCE: f32 = 1e12;

/** Some mind a queue more than others, so that not all leave it at once. Each failed detour makes it worse. */
function jamWeightOf(agent: Agent): f32 {
  return agent.has(AVOIDS_JAMS)
    ? (0.5 + agent.noise(1)) * ((1 << (2 * min(agent.conduct.failedDetours, 4))) as f32)
    : 0;
}

function routeCost(agent: Agent, first: Corner, count: i32, rest: f32, jamWeight: f32): f32 {
  let cost = rest;
  let x = agent.motion.x;
  let y = agent.motion.y;
  let z = agent.motion.z;
  for (let index = 0; index < count; index++) {
    const corner = changetype<Corner>(changetype<usize>(first) + index * offsetof<Corner>());
    cost += length(corner.x - x, corner.z - z) + jamWeight * jamCost(x, y, z, corner.x, corner.y, corner.z);
    x = corner.x;
    y = corner.y;
    z = corner.z;
  }
  return cost;
}

function isClearlyBetter(agent: Agent, jamWeight: f32): bool {
  const left = agent.route.cornerCount - agent.route.cornerIndex;
  const present = routeCost(
    agent,
    cornerOf(agent, agent.route.cornerIndex),
    left,
    agent.route.lengthAfterRoute,
    jamWeight,
  );
  const other = routeCost(agent, tautCorner(0), tautCount, tautRest, jamWeight);
  // The margin is a part of the delay and the nearby way, not of a long journey beyond.
  return (
    present - other > (1 - CLEARLY_BETTER) * (present - most(agent.route.remaining - 80 * agent.settings.radius, 0))
  );
}

function adoptCorners(agent: Agent): void {
  const keepsLink = tautCorner(0).link === agent.conduct.link;
  memory.copy(changetype<usize>(cornerOf(agent, 0)), changetype<usize>(tautCorner(0)), tautCount * offsetof<Corner>());
  agent.route.cornerCount = tautCount;
  agent.route.lengthAfterRoute = tautRest;
  agent.lower(PARTIAL_ROUTE);
  if (tautIsPartial) agent.raise(PARTIAL_ROUTE);
  if (!keepsLink) leaveLinkQueue(agent);
  headFor(agent, 0);
}

function goStraight(agent: Agent, x: f32, y: f32, z: f32): void {
  headStraight(agent, x, y, z);
  agent.lower(PARTIAL_ROUTE);
  leaveLinkQueue(agent);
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
  if (agent.has(RETURNING | RETREATING)) return;
  const tolerance: f32 = 3 * simulation().meshRadius + agent.settings.arrivalDistance;
  const isNear = length(request.endX - agent.orders.targetX, request.endZ - agent.orders.targetZ) <= tolerance;
  agent.lower(UNREACHABLE);
  if (request.reached && isNear && abs(request.endY - agent.orders.targetY) <= agent.settings.height) return;
  if (!agent.has(TOLD_UNREACHABLE)) agent.conduct.signals |= SIGNAL_UNREACHABLE;
  agent.raise(UNREACHABLE | TOLD_UNREACHABLE);
}

function prepareSearch(agent: Agent, x: f32, y: f32, z: f32): Search {
  const request = search();
  request.startPolygon = agent.motion.polygon;
  request.startX = agent.motion.x;
  request.startY = agent.motion.y;
  request.startZ = agent.motion.z;
  request.endPolygon = locate(x, y, z, agent.settings.filter, ANY_DISTANCE);
  request.endX = request.endPolygon < 0 ? x : foundX;
  request.endY = request.endPolygon < 0 ? y : foundY;
  request.endZ = request.endPolygon < 0 ? z : foundZ;
  request.filter = agent.settings.filter;
  request.width = 2 * agent.wallRadius;
  request.jamWeight = jamWeightOf(agent);
  return request;
}

/** Returns the work done. */
function planRoute(agent: Agent): i32 {
  const goesHome = agent.has(RETURNING | RETREATING);
  const x = goesHome ? agent.conduct.homeX : agent.orders.targetX;
  const y = goesHome ? agent.conduct.homeY : agent.orders.targetY;
  const z = goesHome ? agent.conduct.homeZ : agent.orders.targetZ;
  const reconsidering = agent.has(RECONSIDERING) && !agent.has(OUTDATED_ROUTE);
  agent.lower(OUTDATED_ROUTE | RECONSIDERING);
  if (!hasNavMesh()) {
    goStraight(agent, x, agent.motion.y, z);
    return 1;
  }
  const request = prepareSearch(agent, x, y, z);
  if (request.endPolygon >= 0 && seesGoal(request)) {
    request.reached = true;
    request.work = raySteps / 4;
    goStraight(agent, request.endX, request.endY, request.endZ);
  } else {
    runSearch(request);
    findCorners(request);
    if (!reconsidering || isClearlyBetter(agent, request.jamWeight)) adoptCorners(agent);
  }
  reportReach(agent, request);
  return OVERHEAD + request.work * (request.jamWeight > 0 || request.width > 0 ? 3 : 1);
}

/** One who is on a link or inside an obstacle asks again on coming out. */
export function planQueued(position: i32): void {
  const shared = simulation();
  const index = indexOfEntity(shared.queue[position]);
  shared.planWork[position] = 1;
  if (index < 0) return;
  const agent = agentAt(index);
  if (!agent.has(TRAVELLING) || agent.has(EVICTED) || agent.conduct.linkPhase === LINK_CROSSING) return;
  shared.planWork[position] = planRoute(agent);
}

export function workOfPlans(from: i32, to: i32): i32 {
  let work = 0;
  for (let position = from; position < to; position++) work += simulation().planWork[position];
  return work;
}

export function anyAvoidsJams(from: i32, to: i32): bool {
  for (let position = from; position < to; position++) {
    const index = indexOfEntity(simulation().queue[position]);
    if (index >= 0 && agentAt(index).has(AVOIDS_JAMS)) return true;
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
