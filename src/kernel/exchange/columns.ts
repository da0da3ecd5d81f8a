// The components cross into the kernel as columns, one for each field, indexed by entity: first those of `Given`, then
// those of `Settings`.
import { Settings } from '../state/settings';
import { simulation } from '../state/simulation';

/**
 * What the game may write, beside the settings.
 * @shared
 */
@unmanaged
export class Given {
  x: f32;
  y: f32;
  z: f32;
  velocityX: f32;
  velocityZ: f32;
  facingX: f32;
  facingZ: f32;
  goalX: f32;
  goalY: f32;
  goalZ: f32;
  orders: u32;
}

/**
 * What only the crowd writes. The record is never stored: it names the columns and fixes their order.
 * @shared
 */
@unmanaged
export class Result {
  velocityY: f32;
  remaining: f32;
  state: u32;
}

/**
 * What a column may hold.
 * @shared
 */
@unmanaged
export class Rule {
  min: f32;
  max: f32;
  isInteger: i32;
  /** The bits to use instead of a bad value, for an agent that has had no good one. */
  fallback: u32;
}

export const FIRST_SETTING = (offsetof<Given>() >> 2) as i32;
export const COLUMN_COUNT = FIRST_SETTING + ((offsetof<Settings>() >> 4) as i32);
export const SWITCHES_COLUMN = FIRST_SETTING + ((offsetof<Settings>('switches') >> 4) as i32);

/** The column of a field of `Given` or `Result`, from its offset. */
export function columnAt(offset: usize): i32 {
  return (offset >> 2) as i32;
}

export function cellAddress(table: usize, column: i32, entity: i32): usize {
  return table + column * simulation().columnBytes + (entity << 2);
}
