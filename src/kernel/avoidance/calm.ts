// The default model. It picks a heading that passes others with room to spare and that changes as little as it can,
// then walks along it as fast as those ahead allow. Where that is too slow for a stride it shuffles
// instead, slowly and in any direction. The heading and the pace are its memory.
import { Floats } from '../core/arrays';
import {
  cross,
  dot,
  dot4,
  least,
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
import { bestCandidate, candidateX, candidateZ } from './calm-heading';
import { Program, solve } from './linear-program';
import {
  modelScratch,
  neighbourIntentX,
  neighbourIntentZ,
  neighbourRadius,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  roominess,
  View,
  view,
} from './view';
import { addWallHalfPlanes } from './wall-planes';

/** @shared */
@unmanaged
export class CalmParameters {
  anticipation: f32;
  closingTime: f32;
}

/** The most that it hurries, as a part of the preferred speed. */
const HURRY: f32 = 1.15;

/** The speed of a shuffle, as a part of the walking speed, and of the slowest stride, as a part of that. */
export const SHUFFLE: f32 = 0.14;
const SLOWEST_STRIDE: f32 = 0.6;
/** Seconds kept to someone who does not lead the way, and to a wall. */
const SHORT_GAP: f32 = 0.065;
const WALL_GAP: f32 = 0.23;
/** In radii: the least gap left to a leader who stands, when there is no room for personal space. */
const STANDING_GAP: f32 = 0.23;
/** In radii: how much of a gap that has become too short it wins back at a time, unless it is in a crowd. */
const FALL_BACK: f32 = 0.4;

/** One is in line when its squared cosine from dead ahead is over the inverse of this. */
const LINE_WIDTH: f32 = 4.6;
/** Seconds to take up a new heading, the further seconds when held up, and to take up a new pace. */
const TURN_SECONDS: f32 = 0.26;
const SLOW_TURN_SECONDS: f32 = 0.37;
const PACE_SECONDS: f32 = 0.21;
/** The part of its thwarted speed with which it feels for a way to slide, and how fast the heading follows, per second. */
const INSISTENCE: f32 = 0.13;
const DRIFT_RATE: f32 = 1.9;

/** Limits the speed toward each close neighbour: to its own, plus what closes the gap, slowly if it leads the way. */
function addSpeedLimits(program: Program, self: View, wanted: f32, closingTime: f32): void {
  const wishX = splat(self.preferredX / wanted);
  const wishZ = splat(self.preferredZ / wanted);
  const zero = splat(0);
  const standingGap = most(STANDING_GAP * self.radius, self.personalSpace);
  const fallBack = splat(-FALL_BACK * self.radius * roominess(self));
  const results = changetype<Floats>(modelScratch() + 12288);

  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = neighbourX().lanes(first);
    const z = neighbourZ().lanes(first);
    const distance = f32x4.sqrt(plus(lengthSquared4(x, z), splat(TINY)));
    const gap = minus(minus(distance, neighbourRadius().lanes(first)), splat(self.radius * 1.04));
    if (!v128.any_true(f32x4.lt(gap, splat(HURRY * wanted * most(closingTime, SHORT_GAP) + standingGap)))) continue;
    const towardX = over(x, distance);
    const towardZ = over(z, distance);
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const intent = f32x4.sqrt(plus(lengthSquared4(intentX, intentZ), splat(TINY)));
    const ahead = dot4(wishX, wishZ, towardX, towardZ);
    // Both of a pair work out this sum, with opposite signs, so they never both wait for the other.
    const isInFront = f32x4.gt(plus(ahead, over(dot4(intentX, intentZ, towardX, towardZ), intent)), zero);
    const leads = v128.and(isInFront, f32x4.gt(dot4(intentX, intentZ, wishX, wishZ), zero));
    const inLine = v128.and(
      leads,
      f32x4.pmin(times(times(ahead, f32x4.pmax(ahead, zero)), splat(LINE_WIDTH)), splat(1)),
    );
    const seconds = plus(splat(SHORT_GAP), times(inLine, splat(most(closingTime - SHORT_GAP, 0))));
    const room = f32x4.pmax(minus(gap, times(inLine, splat(standingGap))), times(inLine, fallBack));
    const leaving = dot4(neighbourVelocityX().lanes(first), neighbourVelocityZ().lanes(first), towardX, towardZ);
    const allowed = f32x4.pmax(plus(over(room, seconds), f32x4.pmax(leaving, zero)), zero);
    results.setLanes(0, towardX);
    results.setLanes(4, towardZ);
    results.setLanes(8, allowed);
    for (let binding = i32x4.bitmask(f32x4.lt(allowed, splat(HURRY * wanted))); binding !== 0; binding &= binding - 1) {
      const lane = ctz(binding);
      program.add(-results[lane], -results[4 + lane], -results[8 + lane]);
    }
  }
}

/** The most of `speed` along the heading that the half-planes from `from` on allow. */
function speedWithin(program: Program, from: i32, self: View, speed: f32): f32 {
  for (let limit = from; limit < program.count; limit++) {
    const away = dot(program.normalX[limit], program.normalZ[limit], self.memory0, self.memory1);
    if (away * speed < program.offset[limit]) speed = program.offset[limit] / away;
  }
  return speed;
}

function setHeading(self: View, x: f32, z: f32): void {
  const perSize: f32 = 1 / (length(x, z) + TINY);
  self.memory0 = x * perSize;
  self.memory1 = z * perSize;
}

/** Turns toward the candidate, more slowly when held up, and changes pace toward its speed. */
function easeToward(self: View, candidate: i32, wanted: f32): void {
  const pace = length(candidateX()[candidate], candidateZ()[candidate]);
  const slowness = most(1 - length(self.velocityX, self.velocityZ) / wanted, 0);
  const seconds = least(TURN_SECONDS + SLOW_TURN_SECONDS * slowness, (0.3 * self.targetDistance) / wanted);
  const part = self.interval / most(seconds, self.interval);
  const x = self.memory0 + (candidateX()[candidate] / pace - self.memory0) * part;
  setHeading(self, x, self.memory1 + (candidateZ()[candidate] / pace - self.memory1) * part);
  self.memory2 = least(self.memory2 + (pace - self.memory2) * least(self.interval / PACE_SECONDS, 1), HURRY * wanted);
}

/** Strides along the heading or shuffles, and lets the heading drift toward where there is room. */
function step(self: View, program: Program, wallCount: i32, wanted: f32): void {
  const x = self.memory0;
  const z = self.memory1;
  const straight = speedWithin(program, wallCount, self, self.memory2);
  const push = straight + (self.memory2 - straight) * INSISTENCE;
  solve(program, program.count, x * push, z * push);
  const shuffle = SHUFFLE * self.speed;
  const ease = length(self.easeX, self.easeZ);
  // Being asked to ease away outweighs its own wish to slide on.
  const own = most(1 - (0.7 * ease) / (shuffle + TINY), 0);
  const slideX = program.x * own + self.easeX;
  const slideZ = program.z * own + self.easeZ;
  const forward = straight + least(dot(self.easeX, self.easeZ, x, z), 0);
  const strides = forward > shuffle * SLOWEST_STRIDE;
  const kept = least(most(shuffle, ease * 0.6) / (length(slideX, slideZ) + TINY), 1);
  self.chosenX = strides ? x * forward : slideX * kept;
  self.chosenZ = strides ? z * forward : slideZ * kept;
  const drift = (DRIFT_RATE * self.interval * cross(x, z, slideX, slideZ)) / wanted;
  setHeading(self, x - z * drift, z + x * drift);
}

export function decideCalm(parameters: CalmParameters): void {
  const self = view();
  const wanted = length(self.preferredX, self.preferredZ);
  self.chosenX = self.chosenZ = 0;
  if (wanted < self.radius * 1e-3) return;
  if (dot(self.memory0, self.memory1, self.preferredX, self.preferredZ) < 0.2 * wanted) {
    setHeading(self, self.preferredX, self.preferredZ);
    self.memory2 = wanted;
  }
  const program = changetype<Program>(modelScratch());
  program.count = 0;
  program.maxSpeed = self.maxSpeed;
  addWallHalfPlanes(program, self, most(least(WALL_GAP, (0.5 * self.targetDistance) / wanted), self.interval));
  const wallCount = program.count;
  addSpeedLimits(program, self, wanted, parameters.closingTime);
  easeToward(self, bestCandidate(self, program, wallCount, wanted, parameters.anticipation), wanted);
  if (program.count > 0 || self.easeX !== 0 || self.easeZ !== 0) return step(self, program, wallCount, wanted);
  self.chosenX = self.memory0 * self.memory2;
  self.chosenZ = self.memory1 * self.memory2;
}
