// `Route.need`: the reasons for which it waits for a search, a bit for each.
export const NEEDS_NOTHING = 0;
/** It is held up. Another way replaces the present one only if it is clearly better. */
export const NEEDS_SECOND_LOOK = 1;
/** The same, but the destination has moved a little, and the present route must be bent to it. */
export const NEEDS_NEW_END = 2;
/** It has lost sight of its corner. */
export const NEEDS_REPAIR = 4;
/** Its route will do for now, but may not be the shortest or reach the end. */
export const NEEDS_SHORTER = 8;
/** The route is for another place or an older navmesh, or runs out, or there is none. */
export const NEEDS_ROUTE = 16;
/** Those that mean that the route's end may be the wrong one. */
export const END_IS_OUTDATED = NEEDS_NEW_END | NEEDS_ROUTE;

/**
 * The way to the agent's goal, or back to its place. The corners themselves are kept in a store; see routes/corners.ts.
 * @shared
 * @table records, written by routes/
 */
@unmanaged
export class Route {
  /** The length that is left. */
  remaining: f32;
  isUnreachable: i32;
  /** The way that it goes over the next few steps, as a packed direction. */
  flow: i32;
  /** The velocity that the route asks for, and the distance to the corner. */
  routeX: f32;
  routeZ: f32;
  aimDistance: f32;
  /** A copy of the corner that it heads for. */
  cornerX: f32;
  cornerY: f32;
  cornerZ: f32;
  cornerInfo: i32;
  cornerIndex: i32;
  /** With none, the agent has no route. */
  cornerCount: i32;
  /** The route's length after the present corner, and after the last one held. */
  lengthAfterCorner: f32;
  lengthAfterRoute: f32;
  /** How far out from the present corner it may pass, or -1 until it has looked. */
  cornerRoom: f32;
  nextSightCheck: i32;
  /** The tick at which it next looks for a way round a jam, or 0. */
  nextSearch: i32;
  need: i32;
  /** A need that could not be met is asked for again from this tick on. */
  retryAt: i32;
  /** How far its destination has moved since the route was planned. */
  drift: f32;
  /** What a jam's delay is multiplied by in its searches, or 0. */
  jamWeight: f32;
  hasToldUnreachable: i32;
  destinationX: f32;
  destinationY: f32;
  destinationZ: f32;
}
