/**
 * What only a count over the whole crowd can tell an agent. Passages are named by their keys.
 * @shared
 * @table records, written by traffic/
 */
@unmanaged
export class Advice {
  /** The passage that it has been let into, the one that it must wait at, and the one where it must keep right. */
  admittedTo: i32;
  heldAt: i32;
  keepsRightAt: i32;
  /** The wide passage at which it is better to take turns, if that is a narrow door. */
  takesTurnsAt: i32;
  /** The least frustration among those whom it waits for. */
  frustrationAhead: f32;
  /** From its goal to the place that it takes in a gathering there, and the tick at which it got the goal that this is for. */
  placeX: f32;
  placeZ: f32;
  placedFor: i32;
  /** For one who surrounds a target and has no place in its rings: how far from it to wait. */
  waitsAt: f32;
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
