// `Schedule.duty`.
export const RESTS = 0;
/** It asks its model again for what it last wanted. */
export const DECIDES = 1;
/** It follows its route and minds its manners first. */
export const THINKS = 2;

// `Schedule.isAsleep`, which is 0 for one who is awake.
/** It has something to wait for, such as room nearer its goal, and thinks again now and then. */
export const DOZING = 1;
/** It thinks again only if someone disturbs it. */
export const SOUNDLY = 2;

/**
 * When the agent decides.
 * @shared
 * @table columns, written by routes/
 */
@unmanaged
export class Schedule {
  nextDecision: i32;
  /** What it does on this tick. */
  duty: i32;
  isAsleep: i32;
  /** Seconds from its last thought to its next. */
  interval: f32;
}
