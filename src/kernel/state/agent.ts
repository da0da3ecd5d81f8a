// An agent is a row in each of the tables of this folder. Only the folder that a table names may write to it; the others
// call that folder's functions.
import {
  FOLLOWING,
  HOLDS_GROUND,
  KINEMATIC,
  ON_LINK,
  PAUSED,
  REFERENCE_RADIUS,
  STEERED,
  SURROUNDS,
} from '../constants';
import * as addresses from '../core/addresses';
import { columnsAt, copyColumns, copyRecord, Floats, Ints, readLines, recordAt } from '../core/arrays';
import { lacks, lanesBefore, scramble, unitNoise } from '../core/math';
import { Advice } from './advice';
import { Conduct, PENDING } from './conduct';
import { Decision } from './decision';
import { Motion } from './motion';
import { Orders } from './orders';
import { NO_PASSAGE, Passage } from './passage';
import { Role } from './role';
import { Route } from './route';
import { Schedule } from './schedule';
import { Senses } from './senses';
import { Gait, Settings } from './settings';
import { simulation, ticksIn } from './simulation';
import { Turning } from './turning';

/** The row's number, not an address. */
@unmanaged
export class Agent {
  get index(): i32 {
    return changetype<i32>(this);
  }

  get settings(): Settings {
    return columnsAt<Settings>(addresses.settings, this.index);
  }

  get gait(): Gait {
    return columnsAt<Gait>(addresses.gait, this.index);
  }

  get orders(): Orders {
    return columnsAt<Orders>(addresses.orders, this.index);
  }

  get schedule(): Schedule {
    return columnsAt<Schedule>(addresses.schedule, this.index);
  }

  get route(): Route {
    return recordAt<Route>(addresses.route, this.index);
  }

  get passage(): Passage {
    return recordAt<Passage>(addresses.passage, this.index);
  }

  get advice(): Advice {
    return recordAt<Advice>(addresses.advice, this.index);
  }

  get role(): Role {
    return recordAt<Role>(addresses.role, this.index);
  }

  get senses(): Senses {
    return columnsAt<Senses>(addresses.senses, this.index);
  }

  get conduct(): Conduct {
    return recordAt<Conduct>(addresses.conduct, this.index);
  }

  get decision(): Decision {
    return columnsAt<Decision>(addresses.decision, this.index);
  }

  get motion(): Motion {
    return columnsAt<Motion>(addresses.motion, this.index);
  }

  get turning(): Turning {
    return columnsAt<Turning>(addresses.turning, this.index);
  }

  /** Whether it has any of these switches. */
  has(switches: i32): bool {
    return (this.settings.switches & switches) !== 0;
  }

  /** Whether it is in any of these modes. */
  is(modes: i32): bool {
    return (this.decision.mode & modes) !== 0;
  }

  get radius(): f32 {
    return this.settings.radius;
  }

  get scale(): f32 {
    return this.radius / (REFERENCE_RADIUS as f32);
  }

  /** How near its goal counts as there. */
  get arrivalDistance(): f32 {
    return this.has(FOLLOWING) ? this.settings.followDistance : this.settings.arrivalDistance;
  }

  /** Whether it is on its way to a goal. */
  get isTravelling(): bool {
    return this.orders.hasGoal !== 0 && this.conduct.outcome === PENDING;
  }

  /** Whether it has somewhere to be, as opposed to standing or strolling back to its place. */
  get hasErrand(): bool {
    return this.isTravelling || this.has(STEERED);
  }

  /** Whether it is not its turn at the passage ahead. */
  get isHeld(): bool {
    const passage = this.passage;
    return passage.kind !== NO_PASSAGE && this.advice.heldAt === passage.key && passage.toStopLine > 0;
  }

  /** Whether it has been given a place in a gathering round its goal, or in the rings round its target. */
  get hasPlace(): bool {
    const advice = this.advice;
    if (advice.placeX === 0 && advice.placeZ === 0) return false;
    return advice.placedFor === this.orders.goalMovedAt || this.has(SURROUNDS);
  }

  /** Whether it is on its way to a place within reach of its target, for which those who wait there let it through. */
  get pressesIn(): bool {
    return this.has(SURROUNDS) && this.role.hasInnermostPlace !== 0 && this.isTravelling;
  }

  /** Whether it stays on its course whatever others do. */
  get isImmovable(): bool {
    if (this.has(KINEMATIC | PAUSED) || this.settings.maxSpeed === 0 || this.is(ON_LINK)) return true;
    return this.has(HOLDS_GROUND) && !this.hasErrand;
  }

  /** Whether the game writes its position, on the navmesh or off it. */
  get isCarried(): bool {
    return this.has(KINEMATIC) || (this.is(ON_LINK) && this.conduct.isLinkManual !== 0);
  }

  ticksIn(beats: f32): i32 {
    return ticksIn(beats * this.gait.beat);
  }

  beatsSince(tick: i32): f32 {
    return (((simulation().tick - tick) as f32) * simulation().timeStep) / this.gait.beat;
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

function outdated(): Ints {
  return changetype<Ints>(addresses.outdated);
}

/** By agent; see motion/leeway.ts. */
export function leeways(): Floats {
  return changetype<Floats>(addresses.leeway);
}

// The copies of an agent's state that are yet to be made again.
export const BODY_COPY = 1;
export const STATUS_COPY = 2;
/** Its position and velocity in its body, and those and its facing in its report. */
export const POSE_COPY = 4;
export const REPORT_COPY = 8;

/** Call it when anything of the agent's may change but its position, velocity and facing, which are copied whenever it moves. */
export function markChanged(agent: Agent): void {
  outdated()[agent.index] = BODY_COPY | STATUS_COPY | POSE_COPY | REPORT_COPY;
}

/** The same, and the agent or the ground under it may have been put somewhere else. */
export function markMoved(agent: Agent): void {
  markChanged(agent);
  leeways()[agent.index] = 0;
}

/** A bit for each of the four agents from `first` on whose copy of that kind is outdated. */
export function outdatedAmongFour(first: i32, kind: i32): i32 {
  return lanesBefore(v128.not(lacks(outdated().lanes(first), kind)), first, simulation().agentCount);
}

/** Call it after the copies are made, so that a job that is cut short can simply be run again. */
export function markRenewed(first: i32, kind: i32): void {
  outdated().setLanes(first, v128.andnot(outdated().lanes(first), i32x4.splat(kind)));
}

/** For the four agents from `first` on, some of whom have moved or turned. */
export function markStirred(first: i32): void {
  outdated().setLanes(first, v128.or(outdated().lanes(first), i32x4.splat(POSE_COPY | REPORT_COPY)));
}

/** Whether that copy is outdated. It no longer counts as such. */
export function takeOutdated(agent: Agent, kind: i32): bool {
  const kinds = outdated()[agent.index];
  outdated()[agent.index] = kinds & ~kind;
  return (kinds & kind) !== 0;
}

export function copyAgent(to: Agent, from: Agent): void {
  copyColumns(to.settings, from.settings);
  copyColumns(to.gait, from.gait);
  copyColumns(to.orders, from.orders);
  copyColumns(to.schedule, from.schedule);
  copyColumns(to.senses, from.senses);
  copyColumns(to.decision, from.decision);
  copyColumns(to.motion, from.motion);
  copyColumns(to.turning, from.turning);
  copyRecord(to.route, from.route);
  copyRecord(to.passage, from.passage);
  copyRecord(to.advice, from.advice);
  copyRecord(to.role, from.role);
  copyRecord(to.conduct, from.conduct);
  markMoved(to);
}

/**
 * Brings what a decision reads into the cache. Reads in a row overlap their waits, which those strewn through a decision
 * cannot. The caller must store the result, or the compiler drops them.
 */
export function prefetch(agent: Agent): i32 {
  const given = readLines(agent.settings) ^ readLines(agent.gait) ^ readLines(agent.orders) ^ readLines(agent.advice);
  const own = readLines(agent.route) ^ readLines(agent.passage) ^ readLines(agent.conduct) ^ readLines(agent.senses);
  return given ^ own ^ agent.decision.mode ^ agent.motion.polygon ^ simulation().routeAt[agent.orders.entity];
}

/** A row past the last agent's, for work in passing. */
export function spareAgent(): Agent {
  return agentAt(simulation().capacity + 4);
}

/** Rows that no agent has are zero, so that whole tables can be compared. */
export function clearAgent(agent: Agent): void {
  copyAgent(agent, agentAt(simulation().capacity + 5));
}

/** Adds to what the agent reports at the end of the tick. */
export function signal(agent: Agent, signals: i32): void {
  simulation().signals[agent.orders.entity] |= signals;
}

/** Makes a sleeping agent decide on the next tick. Any thread may call it: all write the same value. */
export function wake(entity: i32): void {
  simulation().wakeTick[entity] = simulation().tick + 1;
}
