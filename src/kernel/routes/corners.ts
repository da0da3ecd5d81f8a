// A route is a list of corners with straight, walkable lines between them. It names no polygons, so it outlives
// changes to the navmesh that do not touch it. Routes of several corners lie one after another in a store, each behind
// a record that holds its entity and its length.
import { MAX_CORNERS } from '../constants';
import { length, most } from '../core/math';
import { Corner } from '../search/corner';
import { Agent, agentAt, indexOfEntity } from '../state/agent';
import { Route } from '../state/route';
import { simulation } from '../state/simulation';

/** @shared */
@unmanaged
export class RouteHead {
  entity: i32;
  count: i32;
}

function storedAt(place: i32): Corner {
  return changetype<Corner>(simulation().corners).plus(place);
}

/** A copy in the agent's record, which spares most decisions a trip to the store. */
export function presentCorner(agent: Agent): Corner {
  return changetype<Corner>(changetype<usize>(agent.route) + offsetof<Route>('cornerX'));
}

export function cornerOf(agent: Agent, index: i32): Corner {
  return agent.route.cornerCount > 1
    ? storedAt(simulation().routeAt[agent.orders.entity] + index)
    : presentCorner(agent);
}

/** See `prefetch` in state/agent.ts, which must have come first. */
export function prefetchNextCorner(agent: Agent): i32 {
  const place = simulation().routeAt[agent.orders.entity] + agent.route.cornerIndex + 1;
  return storedAt(select(place, 0, agent.route.cornerCount > 1)).info;
}

export function legAfter(corner: Corner): f32 {
  return length(corner.plus(1).x - corner.x, corner.plus(1).z - corner.z);
}

function aimAt(agent: Agent, index: i32, lengthAfter: f32): void {
  const corner = cornerOf(agent, index);
  presentCorner(agent).set(corner.x, corner.y, corner.z, corner.info);
  agent.route.cornerIndex = index;
  agent.route.lengthAfterCorner = lengthAfter;
  agent.route.nextSightCheck = 0;
  agent.route.cornerRoom = -1;
}

export function headForNext(agent: Agent): void {
  const route = agent.route;
  const isLast = route.cornerIndex + 2 >= route.cornerCount;
  const left = route.lengthAfterCorner - legAfter(cornerOf(agent, route.cornerIndex));
  aimAt(agent, route.cornerIndex + 1, isLast ? route.lengthAfterRoute : most(left, route.lengthAfterRoute));
}

/** A route of one corner: the target. */
export function headStraight(agent: Agent, x: f32, y: f32, z: f32): void {
  presentCorner(agent).set(x, y, z, 0);
  agent.route.cornerCount = 1;
  agent.route.lengthAfterRoute = 0;
  aimAt(agent, 0, 0);
}

/** Whether one more route is sure to fit. */
export function storeHasRoom(): bool {
  return simulation().cornersUsed + MAX_CORNERS + 1 <= simulation().cornerCapacity;
}

function putInStore(agent: Agent, first: Corner, count: i32): void {
  const shared = simulation();
  const head = changetype<RouteHead>(storedAt(shared.cornersUsed++));
  head.entity = agent.orders.entity;
  head.count = count;
  shared.routeAt[head.entity] = shared.cornersUsed;
  memory.copy(changetype<usize>(storedAt(shared.cornersUsed)), changetype<usize>(first), count * offsetof<Corner>());
  shared.cornersUsed += count;
}

/** Makes a copy of the corners the agent's route. `rest` is the length of what is known to follow. For one thread only. */
export function takeCorners(agent: Agent, first: Corner, count: i32, rest: f32): void {
  let kept = min(count, MAX_CORNERS);
  // A link's two ends are kept or dropped together.
  if (kept < count && first.plus(kept - 1).link !== 0) kept--;
  for (let index = kept - 1; index < count - 1; index++) rest += legAfter(first.plus(index));
  let total = rest;
  for (let index = 0; index < kept - 1; index++) total += legAfter(first.plus(index));
  if (kept > 1) putInStore(agent, first, kept);
  else presentCorner(agent).set(first.x, first.y, first.z, first.info);
  agent.route.cornerCount = kept;
  agent.route.lengthAfterRoute = rest;
  aimAt(agent, 0, total);
}

/** Closes the gaps that old routes have left. */
export function compactRoutes(): void {
  const shared = simulation();
  const end = shared.cornersUsed;
  shared.cornersUsed = 0;
  for (let place = 0; place < end; ) {
    const entity = changetype<RouteHead>(storedAt(place)).entity;
    const count = changetype<RouteHead>(storedAt(place++)).count;
    const index = shared.routeAt[entity] === place ? indexOfEntity(entity) : -1;
    if (index >= 0 && agentAt(index).route.cornerCount > 1) putInStore(agentAt(index), storedAt(place), count);
    place += count;
  }
}
