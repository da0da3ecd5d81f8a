// All that a model knows: one agent, its neighbours and its walls, in this thread's scratch memory.
// Positions are relative to the agent, velocities are absolute, and both are in world units.
import {
  MAX_TRACES,
  MODEL_SCRATCH_OFFSET,
  NEIGHBOUR_COLUMN_BYTES,
  NEIGHBOURS_OFFSET,
  TRACE_WORDS,
  VIEW_OFFSET,
  WALL_COLUMN_BYTES,
  WALLS_OFFSET,
} from '../constants';
import { Floats, Ints, recordAt } from '../core/arrays';
import { unitNoise } from '../core/math';
import { scratch } from '../core/addresses';
import { Mover } from '../navmesh/mover';

/** @shared */
@unmanaged
export class View {
  radius: f32;
  height: f32;
  /** The gap that the agent likes to keep between its body and another. It shrinks in a crush. */
  personalSpace: f32;
  /** The radius over 0.25. A model multiplies each length, speed and acceleration among its parameters by it. */
  scale: f32;
  /** The walking speed. The preferred velocity is slower near the goal, and zero for a standing agent. */
  speed: f32;
  maxSpeed: f32;
  velocityX: f32;
  velocityZ: f32;
  preferredX: f32;
  preferredZ: f32;
  /** How far the agent means to go along the preferred velocity before it turns or stops. */
  targetDistance: f32;
  /** Seconds until the agent decides again. */
  interval: f32;
  neighbourCount: i32;
  wallCount: i32;
  /** Walls are the navmesh's edges, which lie inside the real ones. The centre must stay this far from them. */
  wallRadius: f32;
  /** How far behind those edges the real walls stand. */
  meshRadius: f32;
  /** For a model that `hasManners`: the middle of the next door, and from there to its right-hand edge, or zero. */
  doorX: f32;
  doorZ: f32;
  doorRightX: f32;
  doorRightZ: f32;
  /** Kept from one decision to the next for the model's own use. Zero at first and after a change of model. */
  memory0: f32;
  memory1: f32;
  memory2: f32;
  memory3: f32;
  randomState: u32;
  /** Seconds: the unit of time of tuning.ts. */
  beat: f32;
  /** From 1 for one that turns like a person to 0 for one that should follow its preferred velocity at once. */
  inertia: f32;
  frustration: f32;
  /** See state/precedence.ts. */
  rank: i32;
  /** The gap to the nearest body, and the traits that all the close ones have. */
  nearestGap: f32;
  commonTraits: i32;
  /** The model is to follow its paper to the letter. */
  isLiteral: i32;
  /** From 0 in the open, or with no help, to 1 in a crowd; see briefing/composure.ts. */
  composure: f32;
  /** Set while it has any composure: from 0 while its queue moves to 1 when it is wedged. */
  desperation: f32;
  /** Set only for a model that sees. */
  moverCount: i32;
  /** The model's answer: the velocity for the coming interval. */
  chosenX: f32;
  chosenZ: f32;
  /** Where `trace` writes, or 0 when nobody is inspecting. */
  traces: usize;
  traceCount: i32;
}

export function view(): View {
  return changetype<View>(scratch + VIEW_OFFSET);
}

/** From 1 with a single neighbour to 0 with eight or more. */
export function roominess(self: View): f32 {
  return (max(8 - self.neighbourCount, 0) as f32) / 7;
}

/** 160 kB that a model may use as it likes during one decision. */
export function modelScratch(): usize {
  return scratch + MODEL_SCRATCH_OFFSET;
}

// Neighbours come nearest first. Up to the next multiple of four, the columns hold a still point very far away.
function neighbourColumn(column: i32): Floats {
  return changetype<Floats>(scratch + NEIGHBOURS_OFFSET + column * NEIGHBOUR_COLUMN_BYTES);
}

export function neighbourX(): Floats {
  return neighbourColumn(0);
}

export function neighbourZ(): Floats {
  return neighbourColumn(1);
}

export function neighbourVelocityX(): Floats {
  return neighbourColumn(2);
}

export function neighbourVelocityZ(): Floats {
  return neighbourColumn(3);
}

export function neighbourRadius(): Floats {
  return neighbourColumn(4);
}

/** The part of the avoiding that falls to this agent: 0.5 between equals, 1 where the other will not reciprocate. */
export function neighbourShare(): Floats {
  return neighbourColumn(5);
}

/** The velocity that the neighbour would like to have. */
export function neighbourIntentX(): Floats {
  return neighbourColumn(6);
}

export function neighbourIntentZ(): Floats {
  return neighbourColumn(7);
}

/** The neighbour's row in the agents' tables, for the shared stages. */
export function neighbourIndex(): Ints {
  return changetype<Ints>(neighbourColumn(8));
}

export function neighbourRank(): Ints {
  return changetype<Ints>(neighbourColumn(9));
}

/** Filled only for a model that sees. */
export function neighbourHeight(): Floats {
  return neighbourColumn(10);
}

/** The same: a copy of one of the nearest obstacles that move, with its position relative to the agent. */
export function moverInView(index: i32): Mover {
  return recordAt<Mover>(changetype<usize>(neighbourColumn(11)), index);
}

// A wall runs from its start to its end with the agent on its left. Walls come in no order and are not padded.
function wallColumn(column: i32): Floats {
  return changetype<Floats>(scratch + WALLS_OFFSET + column * WALL_COLUMN_BYTES);
}

export function wallStartX(): Floats {
  return wallColumn(0);
}

export function wallStartZ(): Floats {
  return wallColumn(1);
}

export function wallEndX(): Floats {
  return wallColumn(2);
}

export function wallEndZ(): Floats {
  return wallColumn(3);
}

/** The next number in [0, 1) of a sequence that depends on the crowd's seed, the agent and the tick. */
export function random(): f32 {
  const self = view();
  self.randomState += 0x9e3779b9;
  return unitNoise(self.randomState);
}

/**
 * Records one piece of reasoning for `crowd.inspect`. Call it only when `view().traces` is set.
 *
 * - TRACE_HALF_PLANE: a point (a, b) on the edge and the normal (c, d) toward the allowed velocities
 * - TRACE_CONE: the apex (a, b), the right leg (c, d) and the left leg (e, f)
 * - TRACE_SAMPLE: a candidate velocity (a, b) and its cost c
 * - TRACE_FORCE: an acceleration (a, b) and its source c: 0 goal, 1 wall, 2 agent, 3 noise
 * - TRACE_RETINA: a columns by b rows, looking along (c, d)
 * - TRACE_PIXEL: column a from the left, row b from the top, the distance c and the cost d of what it shows
 */
export function trace(kind: i32, a: f32, b: f32, c: f32 = 0, d: f32 = 0, e: f32 = 0, f: f32 = 0): void {
  const self = view();
  if (self.traceCount >= MAX_TRACES) return;
  const entry = changetype<Floats>(self.traces + self.traceCount++ * TRACE_WORDS * 4);
  entry[0] = kind as f32;
  entry[1] = a;
  entry[2] = b;
  entry[3] = c;
  entry[4] = d;
  entry[5] = e;
  entry[6] = f;
}
