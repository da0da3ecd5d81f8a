/**
 * What the game has set, as the gather stage last accepted it. Each field is also a column of the same name, which
 * systems/state/settings-table.ts ties to a component.
 * @shared
 * @table columns, written by exchange/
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
  followDistance: f32;
  followTarget: i32;
  model: i32;
  filter: i32;
  layers: i32;
  mask: i32;
  /** Which of the components that have no data it has; see PAUSED and its kin. */
  switches: i32;
  turnRate: f32;
  /** Negative for the crowd's. */
  decisionInterval: f32;
}

/**
 * What follows from the settings, and the units of tuning.ts.
 * @shared
 * @table columns, written by exchange/
 */
@unmanaged
export class Gait {
  /** The speed at which it walks when nothing is in the way. */
  pace: f32;
  /** Seconds. */
  beat: f32;
  stride: f32;
  /** How far its centre must stay from the navmesh's edges. */
  wallRadius: f32;
}
