/**
 * What came of the agent's last decision. Every tick reads it, so it is kept apart from the rest of its conduct.
 * @shared
 * @table columns, written by steering/
 */
@unmanaged
export class Decision {
  /** See MODES in constants.ts. */
  mode: i32;
  /** The model's answer. */
  chosenX: f32;
  chosenZ: f32;
}
