/**
 * @shared
 * @table columns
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
  /** The baked polygon under it, which outlives changes to the navmesh. */
  basePolygon: i32;
  triangle: i32;
}
