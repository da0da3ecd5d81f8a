/**
 * @shared
 * @table records
 */
@unmanaged
export class Conduct {
  flags: i32;
  signals: i32;
  nextDecision: i32;
  linkPhase: i32;
  /** The velocity that it wants, how far ahead it wants room, and with what right. */
  intentX: f32;
  intentZ: f32;
  reach: f32;
  shownClaim: i32;
  shownHops: i32;
  /** How much wider than need be it takes the next corner, to leave room for companions on the inside. */
  lane: f32;
  /** The tangent of the angle by which it bears right of its route. */
  bearing: f32;
  claim: i32;
  /** How long the queue that it stands in has gained no headway, as far as word has reached it. */
  secondsQueueStill: f32;
  chosenX: f32;
  chosenZ: f32;
  /** Seconds from its last thought to its next. */
  interval: f32;
  /** Where it was at its last thought. */
  lastX: f32;
  lastZ: f32;
  /** The recent speed along the route over the preferred speed. */
  progress: f32;
  /** Net distance along the route, and seconds spent, since it last gained a body's width. */
  headway: f32;
  secondsWithoutHeadway: f32;
  secondsBlocked: f32;
  preferredX: f32;
  preferredZ: f32;
  /** The velocity at which it is easing away from those who go first. */
  easeX: f32;
  easeZ: f32;
  memory0: f32;
  memory1: f32;
  memory2: f32;
  memory3: f32;
  /** 1 or -1 while it walks round bodies that will not move, to the left or the right; and how often that failed. */
  detourSide: f32;
  failedDetours: i32;
  claimUntil: i32;
  /** It stands and waits until this tick, after making way. */
  patientUntil: i32;
  lastThought: i32;
  /** Where a standing agent belongs; where one that is on a link, evicted or retreating heads for. */
  homeX: f32;
  homeY: f32;
  homeZ: f32;
  /** 1 or -1 while it walks round a gathering at its goal, and how long it has done that. */
  circlingSide: f32;
  secondsCircling: f32;
  /** From its goal to the place that it takes in a gathering there. */
  shiftX: f32;
  shiftZ: f32;
  /** The radius of the one that it is backing out for. */
  passingRadius: f32;
  link: i32;
  /** The tick at which it began to wait for a link or a lane. */
  waitingSince: i32;
}
