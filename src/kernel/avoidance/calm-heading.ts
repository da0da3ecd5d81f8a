// The default model's choice among candidate velocities: a fan around its present heading, a few changes of pace, and
// a few around the preferred velocity. Each costs the effort of taking it plus the risk of coming close to someone.
import { TRACE_SAMPLE } from '../constants';
import { Floats } from '../core/arrays';
import {
  choose,
  cross4,
  dot4,
  HUGE,
  least,
  leastLane,
  lengthSquared4,
  minus,
  over,
  plus,
  saturate,
  splat,
  TINY,
  times,
} from '../core/math';
import { precedeFour } from '../state/precedence';
import {
  ALIKE_DISCOUNT,
  ALIKE_FROM,
  ALIKE_TRUST,
  BUMP_COST,
  BUMP_MARGIN,
  DISREGARD,
  FREE_DISCOUNT,
  HELD_UP_SLOPE,
  HURRY,
  MARGIN,
  PACE_COST,
  QUEUE_COST,
  QUEUE_SQUARED_COST,
  RISK_COST,
  ROOMY_COST,
  ROOMY_PACE_COST,
  SIDE_BIAS,
  TRUST,
  TURN_COST,
  TURN_SQUARED_COST,
  WALL_COST,
  WALL_SQUARED_COST,
} from '../tuning';
import { Program } from './linear-program';
import {
  modelScratch,
  neighbourIntentX,
  neighbourIntentZ,
  neighbourRadius,
  neighbourRank,
  neighbourShare,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  roominess,
  trace,
  View,
} from './view';

const CANDIDATES = 24;
/** The candidate that is the preferred velocity itself. */
export const PREFERRED = 3;
/** In beats: how far past its stop or its turn an agent looks. */
const AFTERTHOUGHT: f32 = 1.56;

/** What the agent expects of a neighbour, as columns in the model's scratch memory. */
const OTHER_X = 2;
const OTHER_Z = 3;
const VELOCITY_X = 4;
const VELOCITY_Z = 5;
const PER_COMFORT_SQUARED = 6;
const WEIGHT = 7;
const MISS_NOW = 8;
const PER_BODY_SQUARED = 9;
const BUMP_NOW = 10;
const TRACED_COSTS = 11;

function column(index: i32): Floats {
  return changetype<Floats>(modelScratch() + 16384 + index * 256);
}

export function candidateX(): Floats {
  return column(0);
}

export function candidateZ(): Floats {
  return column(1);
}

/** Four candidates: (x, z) turned by angles given as the tangents of their halves, and scaled. */
function addFan(first: i32, x: v128, z: v128, halfTangents: v128, paces: v128): void {
  const squares = times(halfTangents, halfTangents);
  const size = over(paces, plus(splat(1), squares));
  const cosines = times(minus(splat(1), squares), size);
  const sines = times(plus(halfTangents, halfTangents), size);
  candidateX().setLanes(first, cross4(x, z, sines, cosines));
  candidateZ().setLanes(first, dot4(x, z, sines, cosines));
}

function layCandidates(self: View, wanted: f32): void {
  const x = splat(self.memory0 * wanted);
  const z = splat(self.memory1 * wanted);
  const hurry = f32x4.replace_lane(f32x4(0.88, 0.72, 0.5, 0), 3, least(HURRY, self.maxSpeed / wanted));
  addFan(0, x, z, f32x4(0, -0.012, 0.012, 0), splat(1));
  addFan(4, x, z, f32x4(-0.035, 0.035, -0.08, 0.08), splat(1));
  addFan(8, x, z, splat(0), hurry);
  addFan(12, x, z, f32x4(-0.15, 0.15, -0.27, 0.27), splat(1));
  addFan(16, x, z, f32x4(-0.08, 0.08, -0.45, 0.45), splat(0.75));
  addFan(20, splat(self.preferredX), splat(self.preferredZ), f32x4(-0.2, 0.2, -0.6, 0.6), splat(1));
  candidateX().setLanes(0, f32x4.replace_lane(candidateX().lanes(0), PREFERRED as u8, self.preferredX));
  candidateZ().setLanes(0, f32x4.replace_lane(candidateZ().lanes(0), PREFERRED as u8, self.preferredZ));
}

/**
 * Those who go the agent's way are expected to move on as they intend, and weigh little, so that a queue is waited in
 * and not walked round. Those who come against it are seen a little to the left, so that both pass on the right.
 */
function expectOthers(self: View, wanted: f32): void {
  const wishX = splat(self.preferredX / wanted);
  const wishZ = splat(self.preferredZ / wanted);
  const room = roominess(self);
  const freeDiscount = FREE_DISCOUNT * (1 - room);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const velocityX = neighbourVelocityX().lanes(first);
    const velocityZ = neighbourVelocityZ().lanes(first);
    const intent = f32x4.sqrt(plus(lengthSquared4(intentX, intentZ), splat(TINY)));
    const agreement = over(dot4(intentX, intentZ, wishX, wishZ), intent);
    const alike = saturate(times(minus(agreement, splat(ALIKE_FROM)), splat(2.5)));
    const trust = plus(splat(TRUST), times(alike, splat(ALIKE_TRUST)));
    column(VELOCITY_X).setLanes(first, plus(velocityX, times(minus(intentX, velocityX), trust)));
    column(VELOCITY_Z).setLanes(first, plus(velocityZ, times(minus(intentZ, velocityZ), trust)));

    const shift = times(saturate(f32x4.neg(agreement)), splat(SIDE_BIAS * self.radius));
    const x = minus(neighbourX().lanes(first), times(shift, wishZ));
    const z = plus(neighbourZ().lanes(first), times(shift, wishX));
    // Two swerve alike until the one with the smaller share is content, and the other does the rest.
    const duty = times(neighbourShare().lanes(first), splat(2));
    const part = minus(splat(1), times(saturate(minus(splat(1), duty)), splat(DISREGARD)));
    const radius = neighbourRadius().lanes(first);
    const comfort = times(part, plus(radius, splat(self.radius * (1 + MARGIN) + self.personalSpace)));
    const perComfortSquared = over(splat(1), times(comfort, comfort));
    column(OTHER_X).setLanes(first, x);
    column(OTHER_Z).setLanes(first, z);
    column(PER_COMFORT_SQUARED).setLanes(first, perComfortSquared);
    column(MISS_NOW).setLanes(first, f32x4.pmin(times(lengthSquared4(x, z), perComfortSquared), splat(1)));

    const bodies = times(part, plus(radius, splat(self.radius * (1 + BUMP_MARGIN) + self.personalSpace * 0.5)));
    const perBodySquared = over(splat(1), times(bodies, bodies));
    column(PER_BODY_SQUARED).setLanes(first, perBodySquared);
    column(BUMP_NOW).setLanes(first, f32x4.pmin(times(lengthSquared4(x, z), perBodySquared), splat(1)));
    const heldUp = saturate(
      times(minus(splat(1), over(dot4(velocityX, velocityZ, wishX, wishZ), intent)), splat(HELD_UP_SLOPE)),
    );
    const discount = times(alike, plus(splat(freeDiscount), times(heldUp, splat(ALIKE_DISCOUNT - freeDiscount))));
    const weight = times(splat(RISK_COST * (1 + ROOMY_COST * room)), minus(splat(1), discount));
    // Small ones get out of a large one's way.
    const size = f32x4.pmin(over(radius, splat(self.radius)), splat(1));
    const bulk = choose(precedeFour(neighbourRank().lanes(first), self.rank), splat(1), times(size, size));
    column(WEIGHT).setLanes(first, times(times(duty, bulk), weight));
  }
}

/** Straying from the preferred velocity costs by the square. Turning costs at once too, so small gains are let go. */
function effortOf(self: View, x: v128, z: v128, wanted: f32): v128 {
  const perWantedSquared = splat(1 / (wanted * wanted));
  const along = minus(times(dot4(x, z, splat(self.preferredX), splat(self.preferredZ)), perWantedSquared), splat(1));
  const across = times(cross4(x, z, splat(self.preferredX), splat(self.preferredZ)), perWantedSquared);
  const turn = times(f32x4.abs(cross4(x, z, splat(self.memory0), splat(self.memory1))), splat(1 / wanted));
  const straying = plus(
    times(times(along, along), splat(PACE_COST * (1 + ROOMY_PACE_COST * roominess(self)))),
    times(across, across),
  );
  return plus(straying, times(turn, plus(splat(TURN_COST), times(turn, splat(TURN_SQUARED_COST)))));
}

/**
 * For each neighbour: how much deeper into the comfort distance the closest approach goes, weighted by how soon. A
 * second term for a smaller distance, a near bump, counts only when it is imminent.
 */
function riskOf(self: View, ownX: v128, ownZ: v128, horizon: f32, until: f32): v128 {
  const zero = splat(0);
  const perHorizon = splat(1 / horizon);
  const latest = splat(until);
  const drift = splat(self.speed * self.speed * 0.01 + TINY);
  let risk = zero;
  for (let index = 0; index < self.neighbourCount; index++) {
    const x = column(OTHER_X).splat(index);
    const z = column(OTHER_Z).splat(index);
    const closingX = minus(ownX, column(VELOCITY_X).splat(index));
    const closingZ = minus(ownZ, column(VELOCITY_Z).splat(index));
    const closest = over(dot4(x, z, closingX, closingZ), plus(lengthSquared4(closingX, closingZ), drift));
    const time = f32x4.pmin(f32x4.pmax(closest, zero), latest);
    const missSquared = lengthSquared4(minus(x, times(closingX, time)), minus(z, times(closingZ, time)));
    const miss = times(missSquared, column(PER_COMFORT_SQUARED).splat(index));
    const intrusion = f32x4.pmax(minus(column(MISS_NOW).splat(index), miss), zero);
    const bump = f32x4.pmax(
      minus(column(BUMP_NOW).splat(index), times(missSquared, column(PER_BODY_SQUARED).splat(index))),
      zero,
    );
    const soon = minus(splat(1), times(time, perHorizon));
    const urgency = times(soon, soon);
    const harm = plus(intrusion, times(bump, times(urgency, splat(BUMP_COST))));
    risk = plus(risk, times(times(harm, column(WEIGHT).splat(index)), urgency));
  }
  return risk;
}

/** What it costs to head into walls and, much less, into the speed limits that follow them in the program. */
function obstructionOf(program: Program, wallCount: i32, x: v128, z: v128, wanted: f32): v128 {
  let cost = splat(0);
  for (let limit = 0; limit < program.count; limit++) {
    const away = dot4(x, z, program.normalX.splat(limit), program.normalZ.splat(limit));
    const excess = times(f32x4.pmax(minus(program.offset.splat(limit), away), splat(0)), splat(1 / wanted));
    const linear = splat(limit < wallCount ? WALL_COST : QUEUE_COST);
    const square = splat(limit < wallCount ? WALL_SQUARED_COST : QUEUE_SQUARED_COST);
    cost = plus(cost, times(excess, plus(linear, times(excess, square))));
  }
  return cost;
}

function traceCosts(first: i32, costs: v128): void {
  column(TRACED_COSTS).setLanes(0, costs);
  for (let lane = 0; lane < 4; lane++) {
    trace(TRACE_SAMPLE, candidateX()[first + lane], candidateZ()[first + lane], column(TRACED_COSTS)[lane]);
  }
}

/** The index of the cheapest candidate. A group whose effort alone is dearer than the best so far is skipped. */
export function bestCandidate(self: View, program: Program, wallCount: i32, wanted: f32, horizon: f32): i32 {
  layCandidates(self, wanted);
  expectOthers(self, wanted);
  // What happens after the agent has stopped or turned is of no concern.
  const until = least(horizon, self.targetDistance / wanted + AFTERTHOUGHT * self.beat);
  let best = 0;
  let lowest = HUGE;
  for (let first = 0; first < CANDIDATES; first += 4) {
    const x = candidateX().lanes(first);
    const z = candidateZ().lanes(first);
    const effort = effortOf(self, x, z, wanted);
    if (!v128.any_true(f32x4.lt(effort, splat(lowest))) && !self.traces) continue;
    const hindrance = plus(riskOf(self, x, z, horizon, until), obstructionOf(program, wallCount, x, z, wanted));
    // One with little inertia has no heading to keep while its way is clear.
    const isClear = first === 0 && f32x4.extract_lane(hindrance, PREFERRED as u8) === 0;
    if (isClear && self.inertia < 1 && !self.traces) return PREFERRED;
    const costs = plus(effort, hindrance);
    const cheapest = leastLane(costs);
    best = select(first + ctz(i32x4.bitmask(f32x4.eq(costs, splat(cheapest)))), best, cheapest < lowest);
    lowest = least(lowest, cheapest);
    if (self.traces) traceCosts(first, costs);
  }
  return best;
}
