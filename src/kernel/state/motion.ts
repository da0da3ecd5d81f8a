/**
 * Where the body is, relative to the navmesh's origin.
 * @shared
 * @table columns, written by motion/
 */
@unmanaged
export class Motion {
  x: f32;
  y: f32;
  z: f32;
  velocityX: f32;
  velocityY: f32;
  velocityZ: f32;
  polygon: i32;
  triangle: i32;
  /** The baked polygon under it, which outlives changes to the navmesh. */
  basePolygon: i32;
  /** For a body that the game moves: where it was a tick ago. */
  carriedFromX: f32;
  carriedFromZ: f32;
  /** For one that an obstacle has covered: the point that it walks to next. */
  refugeX: f32;
  refugeY: f32;
  refugeZ: f32;
  /** See SEEKS_WAY_OUT in constants.ts; and the plight that it has reported. */
  plight: i32;
  toldPlight: i32;
}
