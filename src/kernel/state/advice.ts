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
}
