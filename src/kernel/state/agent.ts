import { HOLDS_GROUND, KINEMATIC, LINK_CROSSING, PAUSED, REFERENCE_RADIUS, STEERED } from '../constants';
import { recordAt } from '../core/arrays';
import { most, scramble, unitNoise } from '../core/math';
import { hasNavMesh, simulation } from './simulation';

// `Agent.flags`.
export const HAS_GOAL = 1;
/** It has a target to walk to: its goal or, with RETURNING, the place where it stood. */
export const TRAVELLING = 1 << 1;
export const RETURNING = 1 << 2;
/** It is done with its goal: there, as near as others allow, or as near as the navmesh allows. */
export const FINISHED = 1 << 3;
/** Others stood between it and its goal, so it closes up when room appears. */
export const STOPPED_SHORT = 1 << 4;
export const UNREACHABLE = 1 << 5;
export const TOLD_UNREACHABLE = 1 << 6;
export const TOLD_STUCK = 1 << 7;
export const ASLEEP = 1 << 8;
/** On this tick it asks its model; and on some of those it also follows its route and minds its manners first. */
export const DECIDING = 1 << 9;
export const THINKING = 1 << 30;
/** Its last thought set its velocity without the model. */
export const UNMODELLED = 1 << 31;
export const YIELDING = 1 << 10;
/** An obstacle has appeared on it, and it is walking out. */
export const EVICTED = 1 << 11;
/** The route has more corners than the agent holds. */
export const PARTIAL_ROUTE = 1 << 12;
/** The route is for an older goal or an older navmesh, or there is none. */
export const OUTDATED_ROUTE = 1 << 13;
export const AVOIDS_JAMS = 1 << 14;
/** The game writes this kinematic body's velocity, so it need not be estimated. */
export const GIVEN_VELOCITY = 1 << 15;
export { MANUAL_LINK } from '../constants';
/** The route that it waits for replaces the present one only if it is clearly better. */
export const RECONSIDERING = 1 << 17;
/** It has been getting nowhere for a moment. */
export const HELD = 1 << 18;
/** It was put somewhere else after it had finished. */
export const DISPLACED = 1 << 19;
/** It has met someone where two cannot pass. */
export const IN_ONE_LANE = 1 << 20;
/** It is making way, and has no room to the side. */
export const BACKING = 1 << 21;
/** Others stop at its goal too. */
export const IN_GATHERING = 1 << 22;
/** It is backing out of a single lane, on a route to the goal of the one it gives way to. */
export const RETREATING = 1 << 23;
/** At its last decision it had no manners to mind, and its model changed little. */
export const CAREFREE = 1 << 24;
// It is in a single lane, about to go into one, or waiting outside one; and it has waited long enough to go next.
export const INSIDE_LANE = 1 << 25;
export const ENTERING_LANE = 1 << 26;
export const AWAITING_LANE = 1 << 27;
export const OVERDUE = 1 << 28;
/** Its last search for walls found some. */
export const WALLS_AROUND = 1 << 29;
export const AT_LANE = INSIDE_LANE | ENTERING_LANE | AWAITING_LANE | OVERDUE;

/**
 * All that the crowd remembers of an agent but its route. Positions are relative to the navmesh's origin. Fields are
 * grouped by the stages that read them, sixteen to a cache line.
 * @shared
 */
@unmanaged
export class Agent {
  // Read on every tick, asleep or not.
  x: f32;
  y: f32;
  z: f32;
  velocityX: f32;
  velocityY: f32;
  velocityZ: f32;
  entity: i32;
  switches: i32;
  flags: i32;
  signals: i32;
  remaining: f32;
  radius: f32;
  maxSpeed: f32;
  nextDecision: i32;
  linkPhase: i32;
  model: i32;

  // Published on every tick.
  /** The velocity that it wants, how far ahead it wants room, and with what right. */
  intentX: f32;
  intentZ: f32;
  reach: f32;
  shownClaim: i32;
  shownHops: i32;
  layers: i32;
  mask: i32;
  priority: f32;
  /** Where it is bound; for an agent that has finished, where it was bound. */
  targetX: f32;
  targetY: f32;
  targetZ: f32;
  /** How much wider than need be it takes the next corner, to leave room for companions on the inside. */
  lane: f32;
  /** The way that its route goes over the next few steps, as a packed direction. */
  flow: i32;
  /** The tangent of the angle by which it bears right of its route. */
  bearing: f32;
  claim: i32;
  /** How long the queue that it stands in has gained no headway, as far as word has reached it. */
  secondsQueueStill: f32;

  // Moving.
  chosenX: f32;
  chosenZ: f32;
  acceleration: f32;
  polygon: i32;
  /** The baked polygon under it, which outlives changes to the navmesh. */
  basePolygon: i32;
  triangle: i32;
  /** No body can come within touch, and no wall into view, before these ticks. */
  aloneUntil: i32;
  openUntil: i32;
  height: f32;
  filter: i32;
  serial: u32;
  speed: f32;
  personalSpace: f32;
  arrivalDistance: f32;
  searchRadius: f32;
  /** Seconds from its last thought to its next. */
  interval: f32;

  // Following the route.
  /** A copy of the corner that it heads for. */
  cornerX: f32;
  cornerY: f32;
  cornerZ: f32;
  cornerInfo: i32;
  cornerIndex: i32;
  cornerCount: i32;
  /** The route's length after the present corner, and after the last one held. */
  lengthAfterCorner: f32;
  lengthAfterRoute: f32;
  /** How far out from the present corner it may pass, or -1 until it has looked. */
  cornerRoom: f32;
  nextSightCheck: i32;
  nextReplan: i32;
  /** The velocity that the route asks for, and the distance to the corner. */
  routeX: f32;
  routeZ: f32;
  aimDistance: f32;
  /** Where it was at its last thought. */
  lastX: f32;
  lastZ: f32;

  // Deciding.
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

  // Seldom needed.
  /** Where a standing agent belongs; where one that is on a link, evicted or retreating heads for. */
  homeX: f32;
  homeY: f32;
  homeZ: f32;
  /** From the present corner to the nearest wall across from it. X is HUGE until it has looked. */
  openingX: f32;
  openingZ: f32;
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
  steerX: f32;
  steerZ: f32;

  has(flags: i32): bool {
    return (this.flags & flags) !== 0;
  }

  raise(flags: i32): void {
    this.flags |= flags;
  }

  lower(flags: i32): void {
    this.flags &= ~flags;
  }

  is(switches: i32): bool {
    return (this.switches & switches) !== 0;
  }

  get scale(): f32 {
    return this.radius / (REFERENCE_RADIUS as f32);
  }

  /** How far its centre must stay from the navmesh's edges. */
  get wallRadius(): f32 {
    const excess = this.radius - simulation().meshRadius;
    return hasNavMesh() && excess > this.radius * 0.02 ? most(excess, 0) : 0;
  }

  /** Whether it has somewhere to be, as opposed to standing or strolling back to its place. */
  get isWalker(): bool {
    return (this.flags & (TRAVELLING | RETURNING)) === TRAVELLING || this.is(STEERED);
  }

  /** Whether it stays on its course whatever others do. */
  get isImmovable(): bool {
    if (this.is(KINEMATIC | PAUSED) || this.maxSpeed === 0 || this.linkPhase === LINK_CROSSING) return true;
    return this.is(HOLDS_GROUND) && !this.isWalker;
  }

  /** A number in [0, 1) that is this agent's own for each `salt`. */
  noise(salt: u32): f32 {
    return unitNoise(scramble(this.serial ^ simulation().seed) + salt);
  }
}

export function agentAt(index: i32): Agent {
  return recordAt<Agent>(simulation().agents, index);
}

/** The agent's index, or -1. */
export function indexOfEntity(entity: i32): i32 {
  return simulation().recordOf[entity] - 1;
}

/** Makes a sleeping agent decide on the next tick. Any thread may call it: all write the same value. */
export function wake(entity: i32): void {
  simulation().wakeTick[entity] = simulation().tick + 1;
}
