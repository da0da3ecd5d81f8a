/**
 * What the last look round showed, to make the next ones cheaper.
 * @shared
 * @table columns, written by neighbours/
 */
@unmanaged
export class Senses {
  /** No body can come within touch, and no wall into view, before these ticks. */
  aloneUntil: i32;
  openUntil: i32;
  /** The radius that held its neighbours. */
  searchRadius: f32;
}
