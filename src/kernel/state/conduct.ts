// `Conduct.outcome`: how its goal has turned out.
/** It is on its way, or has no goal. */
export const PENDING = 0;
/** It got there, or as near as the navmesh allows. */
export const REACHED = 1;
/** Others stood between it and its goal, so it closes up when room appears. */
export const STOPPED_SHORT = 2;
/** The game put it somewhere else after it had finished. */
export const MOVED_AWAY = 3;

/**
 * What the agent is doing about those around it.
 * @shared
 * @table records, written by steering/
 */
@unmanaged
export class Conduct {
  outcome: i32;
  /** The velocity that it wants, and how far along that it asks for room. */
  intentX: f32;
  intentZ: f32;
  reach: f32;
  /** See steering/precedence.ts. While it makes way, it has nearly the rank of the one who asked. */
  rank: i32;
  /** How many agents have passed on the request that it is making way for, itself included. */
  hops: i32;
  /** In beats; tuning.ts says what it leads to. */
  frustration: f32;
  /** How much wider than need be it takes the next corner. Positive for a left turn. */
  cornerOffset: f32;
  /** The tangent of the angle by which it bears right of its route. */
  bearing: f32;

  /** At its last decision it had no manners to mind, and its model changed little. */
  isCarefree: i32;
  /** It may have had manners to mind, but it was walking well, with nobody close. */
  isUnhurried: i32;
  /** It is taking its turn into a narrow passage or onto a link. */
  isMerging: i32;
  /** What the model was last asked for: the intent, eased. */
  preferredX: f32;
  preferredZ: f32;
  memory0: f32;
  memory1: f32;
  memory2: f32;
  memory3: f32;
  /** When it last thought, and where it was. */
  thoughtAt: i32;
  thoughtX: f32;
  thoughtZ: f32;
  /** The ticks at which its mode began, and at which it was last in someone's way. */
  modeSince: i32;
  askedAt: i32;
  /** The last tick at which it had no way to make, or was making it. */
  unhinderedAt: i32;
  /** In strides: how far it has gone back along its route, and has yet to win again. */
  lostGround: f32;
  hasToldStuck: i32;
  /** 1 or -1 while it goes round others, to the left or the right. */
  detourSide: f32;
  /** The tick at which a wall last closed that side. */
  turnedBackAt: i32;
  /** The place where it belongs while it has nowhere to go. */
  homeX: f32;
  homeY: f32;
  homeZ: f32;
  /** The link that it is on or was last on, whether the game moves it over that, and where that ends. */
  link: i32;
  isLinkManual: i32;
  linkEndX: f32;
  linkEndY: f32;
  linkEndZ: f32;
  /** Among friends: from 0 to 1, how many strangers have been about. */
  crowding: f32;
}
