/**
 * Its part in a horde or a group. This is a table of its own so that other agents never load it.
 * @shared
 * @table records, written by traffic/
 */
@unmanaged
export class Role {
  /** For one who surrounds a target and has no place in its rings: how far from it to wait. */
  waitsAt: f32;
  hasInnermostPlace: i32;
  /** In a group: its speed along its own route, or 0; the velocity that keeps its station, and the weight of that. */
  marchPace: f32;
  marchX: f32;
  marchZ: f32;
  inStation: f32;
  /** Among friends who are close together: their group, or 0; from it to their middle, and from there to the farthest. */
  company: i32;
  companyX: f32;
  companyZ: f32;
  spanX: f32;
  spanZ: f32;
}
