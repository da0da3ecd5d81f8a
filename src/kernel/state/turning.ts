/**
 * Which way the body points.
 * @shared
 * @table columns, written by motion/
 */
@unmanaged
export class Turning {
  /** A unit vector. */
  facingX: f32;
  facingZ: f32;
  /** A running mean of the velocity, which it faces unless it has been given a gaze for this tick. */
  courseX: f32;
  courseZ: f32;
  gazeX: f32;
  gazeZ: f32;
}
