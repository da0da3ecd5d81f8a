// The components cross into the kernel as columns, one for each field, indexed by entity. The two records below are
// never stored: they name the columns and fix their order.
import { simulation } from '../state/simulation';

/**
 * What the game may write. The floats come first.
 * @shared
 */
@unmanaged
export class Column {
  x: f32;
  y: f32;
  z: f32;
  velocityX: f32;
  velocityZ: f32;
  goalX: f32;
  goalY: f32;
  goalZ: f32;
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
  model: u32;
  filter: u32;
  layers: u32;
  mask: u32;
  switches: u32;
  orders: u32;
}

/**
 * What only the crowd writes.
 * @shared
 */
@unmanaged
export class Result {
  velocityY: f32;
  remaining: f32;
  state: u32;
  signals: u32;
}

export const COLUMN_COUNT = (offsetof<Column>() / 4) as i32;

/** `field` is a field's offset in its record, in bytes. */
export function cellAddress(table: usize, field: usize, entity: i32): usize {
  return table + (field >> 2) * simulation().columnBytes + (entity << 2);
}
