/**
 * What the last look round showed, to make the next ones cheaper.
 * @shared
 * @table columns, written by neighbours/
 */
@unmanaged
export class Senses {
  /** A circle with no wall in it. */
  openX: f32;
  openZ: f32;
  openRadius: f32;
  /** The radius that held its neighbours. */
  searchRadius: f32;
}
