// The default model. It picks a heading that passes others with room to spare and that changes as little as it can,
// then keeps a time gap to whoever is ahead on it. People who go the same way are expected to move on, so a queue is
// waited in and not walked round.
import { TRACE_SAMPLE } from '../constants';
import { Floats } from '../core/arrays';
import {
  choose,
  clamp,
  cross,
  cross4,
  dot,
  dot4,
  HUGE,
  least,
  leastLane,
  length,
  lengthSquared4,
  minus,
  most,
  over,
  plus,
  splat,
  
  TINY,
  times,
} from '../core/math';
import { Program, solve } from './linear-program';
import { addWallHalfPlanes } from './wall-planes';
import {
  modelScratch,
  neighbourIntentX,
  neighbourIntentZ,
  neighbourRadius,
  neighbourShare,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  trace,
  View,
  view,
} from './view';
import { T } from '../core/tune';

/** @shared */
@unmanaged
export class CalmParameters {
  anticipation: f32;
  timeGap: f32;
}

const CANDIDATES = 24;

function column(index: i32): Floats {
  return changetype<Floats>(modelScratch() + 16384 + index * 256);
}
function candidateX(): Floats {
  return column(0);
}
function candidateZ(): Floats {
  return column(1);
}
function cost(): Floats {
  return column(2);
}
function otherX(): Floats {
  return column(3);
}
function otherZ(): Floats {
  return column(4);
}
function expectedX(): Floats {
  return column(5);
}
function expectedZ(): Floats {
  return column(6);
}
function perComfortSquared(): Floats {
  return column(7);
}
function weight(): Floats {
  return column(8);
}

function addFan(first: i32, x: f32, z: f32, halfTangents: v128, speeds: v128): void {
  const squares = times(halfTangents, halfTangents);
  const size = over(speeds, plus(splat(1), squares));
  const cosines = times(minus(splat(1), squares), size);
  const sines = times(plus(halfTangents, halfTangents), size);
  candidateX().setLanes(first, minus(times(splat(x), cosines), times(splat(z), sines)));
  candidateZ().setLanes(first, plus(times(splat(x), sines), times(splat(z), cosines)));
}

function layCandidates(self: View, wanted: f32): void {
  const x = self.memory0 * wanted;
  const z = self.memory1 * wanted;
  addFan(0, x, z, f32x4(0, -0.012, 0.012, 0), f32x4(1, 1, 1, 1));
  addFan(4, x, z, f32x4(-0.035, 0.035, -0.08, 0.08), splat(1));
  addFan(8, x, z, f32x4(-0.15, 0.15, -0.27, 0.27), splat(1));
  addFan(12, x, z, f32x4(0, 0, 0, 0), f32x4(0.88, 0.72, 0.5, least(1.15, self.maxSpeed / wanted)));
  addFan(16, x, z, f32x4(-0.08, 0.08, -0.45, 0.45), splat(0.75));
  addFan(20, self.preferredX, self.preferredZ, f32x4(-0.2, 0.2, -0.6, 0.6), splat(1));
  candidateX()[3] = self.preferredX;
  candidateZ()[3] = self.preferredZ;
}

function priceEffort(self: View, wanted: f32): void {
  const per = splat(1 / wanted);
  const wishX = splat(self.preferredX / wanted);
  const wishZ = splat(self.preferredZ / wanted);
  for (let first = 0; first < CANDIDATES; first += 4) {
    const x = times(candidateX().lanes(first), per);
    const z = times(candidateZ().lanes(first), per);
    const along = minus(dot4(x, z, wishX, wishZ), splat(1));
    const across = cross4(x, z, wishX, wishZ);
    const deviation = plus(times(times(along, along), splat(T(0, 1))), times(across, across));
    const turn = f32x4.abs(cross4(x, z, splat(self.memory0), splat(self.memory1)));
    const turning = times(turn, plus(splat(T(1, 0.06)), times(turn, splat(T(2, 0.3)))));
    cost().setLanes(first, plus(deviation, turning));
  }
}

function expectOthers(self: View, wanted: f32): void {
  const wishX = splat(self.preferredX / wanted);
  const wishZ = splat(self.preferredZ / wanted);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const velocityX = neighbourVelocityX().lanes(first);
    const velocityZ = neighbourVelocityZ().lanes(first);
    const intent = f32x4.sqrt(plus(lengthSquared4(intentX, intentZ), splat(TINY)));
    const agreement = over(dot4(intentX, intentZ, wishX, wishZ), intent);
    const alike = f32x4.pmin(f32x4.pmax(times(minus(agreement, splat(T(3, 0.3))), splat(2.5)), splat(0)), splat(1));
    const trust = plus(splat(T(4, 0.15)), times(alike, splat(T(5, 0.7))));
    expectedX().setLanes(first, plus(velocityX, times(minus(intentX, velocityX), trust)));
    expectedZ().setLanes(first, plus(velocityZ, times(minus(intentZ, velocityZ), trust)));
    const shift = times(f32x4.pmax(f32x4.neg(agreement), splat(0)), splat(T(6, 0.25) * self.radius));
    const x = minus(neighbourX().lanes(first), times(shift, wishZ));
    const z = plus(neighbourZ().lanes(first), times(shift, wishX));
    otherX().setLanes(first, x);
    otherZ().setLanes(first, z);
    const comfort = plus(neighbourRadius().lanes(first), splat(self.radius * (1 + T(7, 0.1)) + self.personalSpace));
    perComfortSquared().setLanes(first, over(splat(1), times(comfort, comfort)));
    const duty = plus(splat(0.2), times(neighbourShare().lanes(first), splat(1.6)));
    weight().setLanes(
      first,
      times(f32x4.pmin(duty, splat(1.4)), minus(splat(T(8, 0.5)), times(alike, splat(T(8, 0.5) * T(9, 0.8))))),
    );
  }
}

function priceRisk(self: View, horizon: f32, until: f32): void {
  const zero = splat(0);
  const one = splat(1);
  const soon = splat(T(10, 1));
  const perHorizon = splat(1 / horizon);
  const limit = splat(until);
  const still = splat(self.speed * self.speed * T(11, 0.01) + TINY);
  for (let first = 0; first < CANDIDATES; first += 4) {
    const ownX = candidateX().lanes(first);
    const ownZ = candidateZ().lanes(first);
    let risk = zero;
    for (let index = 0; index < self.neighbourCount; index++) {
      const x = otherX().splat(index);
      const z = otherZ().splat(index);
      const closingX = minus(ownX, expectedX().splat(index));
      const closingZ = minus(ownZ, expectedZ().splat(index));
      const nearest = over(dot4(x, z, closingX, closingZ), plus(lengthSquared4(closingX, closingZ), still));
      const time = f32x4.pmin(f32x4.pmax(nearest, zero), limit);
      const missSquared = lengthSquared4(minus(x, times(closingX, time)), minus(z, times(closingZ, time)));
      const depth = f32x4.pmax(minus(one, times(missSquared, perComfortSquared().splat(index))), zero);
      const already = f32x4.pmax(minus(one, times(lengthSquared4(x, z), perComfortSquared().splat(index))), zero);
      const urgency = minus(one, times(time, perHorizon));
      risk = plus(risk, times(times(minus(depth, already), times(urgency, urgency)), weight().splat(index)));
    }
    cost().setLanes(first, plus(cost().lanes(first), times(risk, soon)));
  }
}

function priceLimits(program: Program, from: i32, to: i32, wanted: f32, linear: f32, square: f32): void {
  const per = splat(1 / wanted);
  for (let limit = from; limit < to; limit++) {
    for (let first = 0; first < CANDIDATES; first += 4) {
      const away = dot4(candidateX().lanes(first), candidateZ().lanes(first), program.normalX.splat(limit), program.normalZ.splat(limit));
      const excess = times(f32x4.pmax(minus(program.offset.splat(limit), away), splat(0)), per);
      cost().setLanes(first, plus(cost().lanes(first), times(excess, plus(splat(linear), times(excess, splat(square))))));
    }
  }
}

function cheapest(): i32 {
  let best = 0;
  let lowest = cost()[0];
  for (let index = 1; index < CANDIDATES; index++) {
    best = select(index, best, cost()[index] < lowest);
    lowest = least(lowest, cost()[index]);
  }
  return best;
}

function addTimeGaps(program: Program, self: View, wanted: f32, timeGap: f32): void {
  const wishX = splat(self.preferredX / wanted);
  const wishZ = splat(self.preferredZ / wanted);
  const zero = splat(0);
  const gaps = column(9);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = neighbourX().lanes(first);
    const z = neighbourZ().lanes(first);
    const distance = f32x4.sqrt(plus(lengthSquared4(x, z), splat(TINY)));
    const towardX = over(x, distance);
    const towardZ = over(z, distance);
    const gap = f32x4.pmax(minus(minus(distance, neighbourRadius().lanes(first)), splat(self.radius * (1 + T(14, 0.04)))), zero);
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const intent = f32x4.sqrt(plus(lengthSquared4(intentX, intentZ), splat(TINY)));
    const ahead = dot4(wishX, wishZ, towardX, towardZ);
    const leads = v128.and(f32x4.gt(dot4(intentX, intentZ, wishX, wishZ), zero), f32x4.gt(plus(ahead, over(dot4(intentX, intentZ, towardX, towardZ), intent)), zero));
    const leaving = f32x4.pmax(dot4(neighbourVelocityX().lanes(first), neighbourVelocityZ().lanes(first), towardX, towardZ), zero);
    const inLine = v128.and(leads, f32x4.pmin(times(times(ahead, f32x4.pmax(ahead, zero)), splat(T(94, 1.3))), splat(1)));
    const rate = over(splat(1), plus(splat(T(15, 0.15)), times(inLine, splat(most(timeGap - T(15, 0.15), 0)))));
    const room = f32x4.pmax(minus(gap, times(inLine, splat(self.radius * T(66, 0.5)))), zero);
    const allowed = plus(times(room, rate), times(leaving, splat(T(16, 0.6))));
    gaps.setLanes(0, towardX);
    gaps.setLanes(4, towardZ);
    gaps.setLanes(8, allowed);
    for (let binding = i32x4.bitmask(f32x4.lt(allowed, splat(1.15 * wanted))); binding !== 0; binding &= binding - 1) {
      const lane = ctz(binding);
      program.add(-gaps[lane], -gaps[4 + lane], -gaps[8 + lane]);
    }
  }
}

function speedWithin(program: Program, from: i32, x: f32, z: f32, speed: f32): f32 {
  for (let limit = from; limit < program.count; limit++) {
    const away = dot(program.normalX[limit], program.normalZ[limit], x, z);
    if (away * speed < program.offset[limit]) speed = program.offset[limit] / away;
  }
  return speed;
}

export function decideCalm(parameters: CalmParameters): void {
  const self = view();
  const wanted = length(self.preferredX, self.preferredZ);
  self.chosenX = self.chosenZ = 0;
  if (wanted < self.radius * 1e-3) return;
  if (
    dot(self.memory0, self.memory1, self.preferredX, self.preferredZ) < 0.2 * wanted 
  ) {
    self.memory0 = self.preferredX / wanted;
    self.memory1 = self.preferredZ / wanted;
    self.memory2 = wanted;
  }
  const program = changetype<Program>(modelScratch());
  program.count = 0;
  program.maxSpeed = self.maxSpeed;
  const toTarget = self.targetDistance / wanted;
  addWallHalfPlanes(program, self, most(least(T(17, 0.25), toTarget * 0.5), self.interval));

  layCandidates(self, wanted);
  priceEffort(self, wanted);
  expectOthers(self, wanted);
  priceRisk(self, parameters.anticipation * T(18, 1), least(parameters.anticipation * T(18, 1), toTarget + 0.3));
  const wallCount = program.count;
  addTimeGaps(program, self, wanted, parameters.timeGap * T(30, 0.42));
  priceLimits(program, 0, wallCount, wanted, T(12, 0.3), T(13, 1));
  priceLimits(program, wallCount, program.count, wanted, T(31, 0.03), T(32, 0.04));
  if (self.traces)
    for (let index = 0; index < CANDIDATES; index++)
      trace(TRACE_SAMPLE, candidateX()[index], candidateZ()[index], cost()[index]);

  const best = cheapest();
  const pace = length(candidateX()[best], candidateZ()[best]);
  const part = clamp(self.interval / least(T(19, 0.15) + T(69, 0.3) * most(1 - length(self.velocityX, self.velocityZ) / wanted, 0), toTarget * 0.3), 0, 1);
  let x = self.memory0 + (candidateX()[best] / pace - self.memory0) * part;
  let z = self.memory1 + (candidateZ()[best] / pace - self.memory1) * part;
  const size = length(x, z) + TINY;
  x /= size;
  z /= size;
  self.memory0 = x;
  self.memory1 = z;
  const speed = self.memory2 + (pace - self.memory2) * least(self.interval / T(29, 0.2), 1);
  self.memory2 = speed;
  const straight = speedWithin(program, wallCount, x, z, least(speed, 1.15 * wanted));
  const push = straight + (least(speed, 1.15 * wanted) - straight) * least(T(33, 0.6), 1);
  solve(program, program.count, x * push, z * push);
  const shuffle = T(70, 0.14) * self.speed;
  const own = most(1 - (T(97, 0.7) * length(self.easeX, self.easeZ)) / (shuffle + TINY), 0);
  const wishX = program.x * own + self.easeX;
  const wishZ = program.z * own + self.easeZ;
  const forward = straight + least(dot(self.easeX, self.easeZ, x, z), 0);
  if (forward > shuffle * T(71, 1)) {
    self.chosenX = x * forward;
    self.chosenZ = z * forward;
  } else {
    const kept = least(most(shuffle, length(self.easeX, self.easeZ) * T(86, 0.6)) / (length(wishX, wishZ) + TINY), 1);
    self.chosenX = wishX * kept;
    self.chosenZ = wishZ * kept;
  }
  const drift = (T(72, 2) * self.interval * cross(x, z, wishX, wishZ)) / wanted;
  const driftedSize = length(1, drift);
  self.memory0 = (x - z * drift) / driftedSize;
  self.memory1 = (z + x * drift) / driftedSize;
}
