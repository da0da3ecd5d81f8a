/**
 * @shared
 * @table records
 */
@unmanaged
export class Route {
  remaining: f32;
  /** A copy of the corner that it heads for. */
  cornerX: f32;
  cornerY: f32;
  cornerZ: f32;
  cornerInfo: i32;
  cornerIndex: i32;
  cornerCount: i32;
  /** The route's length after the present corner, and after the last one held. */
  lengthAfterCorner: f32;
  lengthAfterRoute: f32;
  /** How far out from the present corner it may pass, or -1 until it has looked. */
  cornerRoom: f32;
  nextSightCheck: i32;
  nextReplan: i32;
  /** The velocity that the route asks for, and the distance to the corner. */
  routeX: f32;
  routeZ: f32;
  aimDistance: f32;
  /** The way that its route goes over the next few steps, as a packed direction. */
  flow: i32;
  /** From the present corner to the nearest wall across from it. X is HUGE until it has looked. */
  openingX: f32;
  openingZ: f32;
}
