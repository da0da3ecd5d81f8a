/**
 * @shared
 * @table columns
 */
@unmanaged
export class Orders {
  entity: i32;
  serial: u32;
  /** Where it is bound; for an agent that has finished, where it was bound. */
  targetX: f32;
  targetY: f32;
  targetZ: f32;
}
