/**
 * What the last look round showed, to make the next ones cheaper.
 * @shared
 * @table columns, written by neighbours/
 */
@unmanaged
export class Senses {
  /** No wall can come into view before this tick. */
  openUntil: i32;
  /** The radius that held its neighbours. */
  searchRadius: f32;
}
