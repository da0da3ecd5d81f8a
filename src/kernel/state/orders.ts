/**
 * Who the agent is, and where it has been sent.
 * @shared
 * @table columns, written by exchange/
 */
@unmanaged
export class Orders {
  entity: i32;
  /** Numbers agents as they join, to stagger and seed them whatever their entity ids. */
  serial: u32;
  hasGoal: i32;
  goalX: f32;
  goalY: f32;
  goalZ: f32;
  /** How the goal has been moving, the tick at which it last did, and the tick from which it counts as still. */
  goalVelocityX: f32;
  goalVelocityZ: f32;
  goalMovedAt: i32;
  goalStillAt: i32;
  /** The game writes this kinematic body's velocity, so it need not be estimated. */
  hasGivenVelocity: i32;
}
