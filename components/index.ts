// The stores of one crowd, indexed by entity id. Lengths are in world units and times in seconds.

/** A component that the game may bring itself: typed or plain arrays, long enough for its entity ids. */
export interface VectorStore {
  /** Each entity's x. */
  x: NumberArray;
  /** Each entity's y, which is up. */
  y: NumberArray;
  /** Each entity's z. */
  z: NumberArray;
}

/** The kinds of array that a `VectorStore` may hold. */
export type NumberArray = Float32Array | Float64Array | number[];

/** A component that has no data: add it or remove it. */
export type Tag = Record<never, never>;

/** The names of the states. The values of `Status.state` are indices into this list. */
export const AGENT_STATES = ['idle', 'moving', 'waiting', 'arrived', 'unreachable', 'onLink'] as const;
/**
 * What an agent is doing: `idle` without an order; `moving`; `waiting` while it is on its way but paused, held up or
 * giving way; `arrived`, also for a follower that stands by its target; `unreachable` when its goal has no route; or
 * `onLink` while it crosses a link.
 */
export type AgentState = (typeof AGENT_STATES)[number];

/**
 * The components of one crowd. An entity with the first four is an agent, and the crowd gives it the next six. The rest
 * are there only while they apply. What the game writes counts from the next tick.
 */
export interface CrowdComponents {
  /** Where the feet are. Writing it teleports an agent that the crowd moves. */
  readonly Position: VectorStore;
  /** How fast it moves, in world units a second. */
  readonly Velocity: VectorStore;
  /** Where it is going. Writing it plans a new route. */
  readonly Goal: { x: Float32Array; y: Float32Array; z: Float32Array };
  /** The gap that the agent keeps between its body and another's while there is room. */
  readonly PersonalSpace: { distance: Float32Array };

  /** The settings `radius` and `height`. */
  readonly Body: { radius: Float32Array; height: Float32Array };
  /**
   * The settings of the same names. `filter` is an index that `crowd.configure` hands out, and may be copied from
   * another agent; 0 goes everywhere at the same cost.
   */
  readonly Locomotion: {
    speed: Float32Array;
    maxSpeed: Float32Array;
    acceleration: Float32Array;
    arrivalDistance: Float32Array;
    turnRate: Float32Array;
    filter: Uint32Array;
  };
  /**
   * The settings of the same names. `model` is an index that `crowd.configure` hands out, and may be copied from
   * another agent; 0 is the crowd's model. A `decisionInterval` of -1 is the crowd's.
   */
  readonly Avoidance: {
    model: Uint32Array;
    priority: Float32Array;
    layers: Uint32Array;
    mask: Uint32Array;
    decisionInterval: Float32Array;
  };
  /** Written by the crowd. `state` indexes `AGENT_STATES`; `remainingDistance` is measured along the route. */
  readonly Status: { state: Uint32Array; remainingDistance: Float32Array };
  /** Written by the crowd: the position one tick ago. Draw at `Previous + (Position - Previous) * crowd.alpha`. */
  readonly PreviousPosition: { x: Float32Array; y: Float32Array; z: Float32Array };
  /** Written by the crowd: the unit vector that the body points along. Writing it turns the agent at once. */
  readonly Facing: { x: Float32Array; z: Float32Array };

  /** Added by `crowd.steer`: it walks at this velocity instead of toward the goal. */
  readonly Steering: { x: Float32Array; z: Float32Array };
  /**
   * Added by `crowd.follow`: it keeps within `distance` of the entity `target`; with `surround` 1, in a ring round it.
   */
  readonly Follow: { target: Uint32Array; distance: Float32Array; surround: Uint32Array };
  /** Added by `crowd.face`: it turns toward the entity `target` or, if that is 0, toward the point. */
  readonly Face: { target: Uint32Array; x: Float32Array; z: Float32Array };
  /** Added by `crowd.moveGroup`, and only to be read or removed. The members of one order have the same `group`. */
  readonly Formation: {
    group: Uint32Array;
    style: Uint32Array;
    slotX: Float32Array;
    slotZ: Float32Array;
    ahead: Float32Array;
    aside: Float32Array;
    facingX: Float32Array;
    facingZ: Float32Array;
  };
  /** Added by `crowd.setWaypoints`. `index` is the point that the agent is heading for. */
  readonly Waypoints: { index: Uint32Array; loop: Uint8Array };
  /** Added by `crowd.pause`: it stands still and keeps its route. */
  readonly Paused: Tag;
  /** The setting `holdGround`: it does not step aside while it stands. */
  readonly HoldGround: Tag;
  /** `movedBy: 'game'`: others avoid it, and the crowd never writes its Position. */
  readonly Kinematic: Tag;
  /** `movedBy: 'physics'`: the crowd writes its Velocity, and the game's physics writes its Position. */
  readonly PhysicsDriven: Tag;
}
