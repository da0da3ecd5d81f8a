/**
 * @shared
 * @table columns
 */
@unmanaged
export class Settings {
  personalSpace: f32;
  radius: f32;
  height: f32;
  speed: f32;
  maxSpeed: f32;
  acceleration: f32;
  arrivalDistance: f32;
  priority: f32;
  steerX: f32;
  steerZ: f32;
  model: i32;
  filter: i32;
  layers: i32;
  mask: i32;
  switches: i32;
}
