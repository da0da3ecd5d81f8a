/**
 * @shared
 * @table records
 */
@unmanaged
export class Senses {
  /** No body can come within touch, and no wall into view, before these ticks. */
  aloneUntil: i32;
  openUntil: i32;
  searchRadius: f32;
}
