// Telling an agent where to go. Each order replaces the one before it.
import { entityExists, hasComponent } from 'bitecs';
import type { VectorStore } from '../../components/index.js';
import { checkKeys, checkPoint, checkRange, describe, LARGEST } from '../../src/check.js';
import * as constants from '../../src/kernel/constants.js';
import type { PlaneVector, Point } from '../../src/math/point.js';
import { type Context, checkAgent } from '../state/context.js';
import { firstFacing, writeFacing } from '../state/facing.js';
import { LOST } from '../state/targets.js';

/** A follower's goal is rewritten when its target has moved this many of the follower's radii. */
const FOLLOW_SLACK = 0.4;

export function writePoint(store: VectorStore, entity: number, { x, y, z }: Point): void {
  store.x[entity] = x;
  store.y[entity] = y;
  store.z[entity] = z;
}

export const readPoint = ({ x, y, z }: VectorStore, entity: number): Point => ({
  x: x[entity],
  y: y[entity],
  z: z[entity],
});

export function checkVelocity(velocity: PlaneVector): PlaneVector {
  checkRange('velocity.x', velocity?.x, -LARGEST, LARGEST);
  checkRange('velocity.z', velocity.z, -LARGEST, LARGEST);
  return velocity;
}

/** A call to the crowd outranks the arguments of an `addAgent` that is still under way. */
export function unpin({ pins }: Context, entity: number, { x, y, z }: VectorStore): void {
  const pinned = pins.get(entity);
  if (pinned) for (const store of [x, y, z]) pinned.delete(store);
}

/** False if the new order is void: the agent is leaving, or an observer of the old one's end has given another. */
export function endOrder(context: Context, entity: number): boolean {
  const { components, columns, betweenOrders } = context;
  if (!context.agents.has(entity)) return false;
  unpin(context, entity, components.Goal);
  betweenOrders.delete(entity);
  const isSwitched = columns.isMarked(
    'switches',
    entity,
    constants.STEERED | constants.FOLLOWING | constants.IN_FORMATION,
  );
  if (!isSwitched && !context.waypointWalkers.has(entity)) return true;
  betweenOrders.add(entity);
  context.observers.remove(entity, components.Steering, components.Follow, components.Waypoints, components.Formation);
  return betweenOrders.delete(entity);
}

export function headFor({ components, columns }: Context, entity: number, goal: Point): void {
  const { Goal, Status } = components;
  const isNew = Goal.x[entity] !== Math.fround(goal.x) || Goal.z[entity] !== Math.fround(goal.z);
  if (isNew || columns.isMarked('orders', entity, constants.ORDER_JOIN)) Status.state[entity] = constants.STATE_MOVING;
  writePoint(Goal, entity, goal);
  if (columns.isMarked('orders', entity, constants.ORDER_FACE_GOAL))
    writeFacing(components, entity, firstFacing(components, entity));
  columns.mark('orders', entity, constants.ORDER_GO);
}

export function setGoal(context: Context, entity: number, goal: Point): void {
  checkAgent(context, entity);
  checkPoint('goal', goal);
  if (endOrder(context, entity)) headFor(context, entity, goal);
}

export function stop(context: Context, entity: number): void {
  if (endOrder(context, checkAgent(context, entity))) stand(context, entity);
}

function stand(context: Context, entity: number): void {
  const { components, columns } = context;
  const here = readPoint(components.Position, entity);
  const isSound = Math.max(Math.abs(here.x), Math.abs(here.y), Math.abs(here.z)) <= LARGEST;
  writePoint(components.Goal, entity, isSound ? here : context.origin);
  // Only a later write to Goal is news, and that outranks the stop.
  for (const name of ['goalX', 'goalY', 'goalZ'] as const) columns.acknowledge(name, entity);
  columns.mark('orders', entity, constants.ORDER_GO, false);
  columns.mark('orders', entity, constants.ORDER_STOP);
  components.Status.state[entity] = constants.STATE_IDLE;
  components.Status.remainingDistance[entity] = 0;
}

export function steer(context: Context, entity: number, velocity: PlaneVector): void {
  const { Steering, Status } = context.components;
  checkAgent(context, entity);
  checkVelocity(velocity);
  const isNew = !context.columns.isMarked('switches', entity, constants.STEERED);
  if (isNew && !endOrder(context, entity)) return;
  Steering.x[entity] = velocity.x;
  Steering.z[entity] = velocity.z;
  if (!isNew) return;
  stand(context, entity);
  Status.state[entity] = constants.STATE_MOVING;
  context.observers.add(entity, Steering);
}

export const hasPosition = ({ world, components }: Context, entity: number): boolean =>
  entityExists(world, entity) && hasComponent(world, entity, components.Position);

export function follow(
  context: Context,
  entity: number,
  target: number,
  options: { distance?: number; surround?: boolean } = {},
): void {
  const { Follow, Body, Position } = context.components;
  checkAgent(context, entity);
  checkKeys('follow', options, ['distance', 'surround']);
  if (typeof (options.surround ?? false) !== 'boolean') {
    throw new TypeError(`surround is ${describe(options.surround)}; give true or false.`);
  }
  if (target === entity || !hasPosition(context, target)) {
    throw new RangeError(`target is ${describe(target)}; give another entity that has the crowd's Position component.`);
  }
  const usual = 4 * Body.radius[entity] + (context.agents.has(target) ? Body.radius[target] : 0);
  const distance = checkRange('distance', options.distance ?? usual, 0, LARGEST);
  const goal = checkPoint("The target's Position", readPoint(Position, target));
  if (!endOrder(context, entity)) return;
  headFor(context, entity, goal);
  Follow.target[entity] = target;
  Follow.distance[entity] = distance;
  Follow.surround[entity] = options.surround ? 1 : 0;
  context.observers.add(entity, Follow);
}

export function updateFollowers(context: Context): void {
  const { Follow, Position, Goal, Body } = context.components;
  const { list } = context.followers;
  // Most followers share their target with the one before.
  let present = -1;
  for (let place = list.length - 1; place >= 0; place--) {
    const entity = list[place];
    const target = Follow.target[entity];
    if (!context.agents.has(entity)) continue;
    if (target !== present && (target & LOST || !hasPosition(context, target))) {
      context.events.add('targetLost', entity, target & ~LOST);
      stop(context, entity);
      present = -1;
      continue;
    }
    present = target;
    context.columns.mark('switches', entity, constants.SURROUNDS, Follow.surround[entity] !== 0);
    const dx = Position.x[target] - Goal.x[entity];
    const dy = Position.y[target] - Goal.y[entity];
    const dz = Position.z[target] - Goal.z[entity];
    const moved = Math.sqrt(dx * dx + dy * dy + dz * dz);
    // A target whose position is not a number is its own fault, and is reported as that.
    if (!(moved > FOLLOW_SLACK * Body.radius[entity] && moved < LARGEST)) continue;
    Goal.x[entity] = Position.x[target];
    Goal.y[entity] = Position.y[target];
    Goal.z[entity] = Position.z[target];
  }
}

export function setWaypoints(
  context: Context,
  entity: number,
  points: readonly Point[],
  options: { loop?: boolean } = {},
): void {
  const { Waypoints } = context.components;
  checkAgent(context, entity);
  checkKeys('setWaypoints', options, ['loop']);
  if (!Array.isArray(points) || points.length === 0) {
    throw new TypeError(
      `points is ${Array.isArray(points) ? 'empty' : describe(points)}; give an array of at least one point.`,
    );
  }
  const copies = Array.from(points, (point: Point, index) => {
    const { x, y, z } = checkPoint(`points[${index}]`, point);
    return { x, y, z };
  });
  if (!endOrder(context, entity)) return;
  stand(context, entity);
  Waypoints.index[entity] = 0;
  Waypoints.loop[entity] = options.loop ? 1 : 0;
  context.waypoints.set(entity, { points: copies, applied: 0 });
  context.waypointWalkers.add(entity);
  headFor(context, entity, copies[0]);
  context.observers.add(entity, Waypoints);
}

function hasNextWaypoint({ components: { Waypoints } }: Context, entity: number, count: number): boolean {
  return Waypoints.index[entity] + 1 < count || (Waypoints.loop[entity] !== 0 && count > 1);
}

export function updateWaypoints(context: Context): void {
  const { index } = context.components.Waypoints;
  const { list } = context.waypointWalkers;
  for (let place = 0; place < list.length; place++) {
    const entity = list[place];
    const route = context.waypoints.get(entity)!;
    index[entity] = Math.min(index[entity], route.points.length - 1);
    if (index[entity] !== route.applied) headFor(context, entity, route.points[index[entity]]);
    route.applied = index[entity];
    context.columns.mark(
      'switches',
      entity,
      constants.PASSING_THROUGH,
      hasNextWaypoint(context, entity, route.points.length),
    );
  }
}

/** Moves on from the waypoint that the agent has got to, or as near to as it can. */
export function passWaypoint(context: Context, entity: number, reached: boolean): void {
  const { index } = context.components.Waypoints;
  const { points, applied } = context.waypoints.get(entity)!;
  if (reached) context.events.add('waypoint', entity, applied);
  if (hasNextWaypoint(context, entity, points.length)) index[entity] = (applied + 1) % points.length;
}

export function finishLink(context: Context, entity: number): void {
  if (context.components.Status.state[checkAgent(context, entity)] !== constants.STATE_ON_LINK) {
    throw new Error(`Entity ${entity} is not on a link; call finishLink once, after its linkStart event.`);
  }
  context.columns.mark('orders', entity, constants.ORDER_FINISH_LINK);
}
