import { HOLDS_GROUND, KINEMATIC, LINK_CROSSING, PAUSED, REFERENCE_RADIUS, STEERED } from '../constants';
import { columnsAt, copyColumns, recordAt } from '../core/arrays';
import { most, scramble, unitNoise } from '../core/math';
import { Settings } from './settings';
import { Orders } from './orders';
import { Motion } from './motion';
import { Senses } from './senses';
import { Route } from './route';
import { Conduct } from './conduct';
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

/** An index into the tables, not an address. */
@unmanaged
export class Agent {
  get index(): i32 {
    return changetype<i32>(this);
  }

  get settings(): Settings {
    return columnsAt<Settings>(simulation().settings, this.index);
  }

  get orders(): Orders {
    return columnsAt<Orders>(simulation().orders, this.index);
  }

  get motion(): Motion {
    return columnsAt<Motion>(simulation().motion, this.index);
  }

  get senses(): Senses {
    return recordAt<Senses>(simulation().senses, this.index);
  }

  get route(): Route {
    return recordAt<Route>(simulation().route, this.index);
  }

  get conduct(): Conduct {
    return recordAt<Conduct>(simulation().conduct, this.index);
  }

  has(flags: i32): bool {
    return (this.conduct.flags & flags) !== 0;
  }

  raise(flags: i32): void {
    this.conduct.flags |= flags;
  }

  lower(flags: i32): void {
    this.conduct.flags &= ~flags;
  }

  is(switches: i32): bool {
    return (this.settings.switches & switches) !== 0;
  }

  get scale(): f32 {
    return this.settings.radius / (REFERENCE_RADIUS as f32);
  }

  /** How far its centre must stay from the navmesh's edges. */
  get wallRadius(): f32 {
    const excess = this.settings.radius - simulation().meshRadius;
    return hasNavMesh() && excess > this.settings.radius * 0.02 ? most(excess, 0) : 0;
  }

  /** Whether it has somewhere to be, as opposed to standing or strolling back to its place. */
  get isWalker(): bool {
    return (this.conduct.flags & (TRAVELLING | RETURNING)) === TRAVELLING || this.is(STEERED);
  }

  /** Whether it stays on its course whatever others do. */
  get isImmovable(): bool {
    if (this.is(KINEMATIC | PAUSED) || this.settings.maxSpeed === 0 || this.conduct.linkPhase === LINK_CROSSING)
      return true;
    return this.is(HOLDS_GROUND) && !this.isWalker;
  }

  /** A number in [0, 1) that is this agent's own for each `salt`. */
  noise(salt: u32): f32 {
    return unitNoise(scramble(this.orders.serial ^ simulation().seed) + salt);
  }
}

export function agentAt(index: i32): Agent {
  return changetype<Agent>(index);
}

/** The agent's index, or -1. */
export function indexOfEntity(entity: i32): i32 {
  return simulation().recordOf[entity] - 1;
}

/** Makes a sleeping agent decide on the next tick. Any thread may call it: all write the same value. */
export function wake(entity: i32): void {
  simulation().wakeTick[entity] = simulation().tick + 1;
}

export function copyAgent(to: Agent, from: Agent): void {
  copyColumns<Settings>(to.settings, from.settings);
  copyColumns<Orders>(to.orders, from.orders);
  copyColumns<Motion>(to.motion, from.motion);
  memory.copy(changetype<usize>(to.senses), changetype<usize>(from.senses), offsetof<Senses>());
  memory.copy(changetype<usize>(to.route), changetype<usize>(from.route), offsetof<Route>());
  memory.copy(changetype<usize>(to.conduct), changetype<usize>(from.conduct), offsetof<Conduct>());
}

/** A row past the last agent's, for work in passing. */
export function spareAgent(): Agent {
  return agentAt(simulation().capacity);
}

/** Rows that no agent has are zero, so that whole tables can be compared. */
export function clearAgent(agent: Agent): void {
  copyAgent(agent, agentAt(simulation().capacity + 1));
}
