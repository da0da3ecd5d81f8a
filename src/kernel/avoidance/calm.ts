// The default model. It picks a heading that passes others with room to spare and that changes as little as it can,
// then walks along it as fast as those ahead allow. Where that is too slow for a stride it shuffles
// instead, slowly and in any direction. The heading and the pace are its memory.
import { Floats } from '../core/arrays';
import {
  choose,
  clamp,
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
  saturate,
  splat,
  sumOfLanes,
  TINY,
  times,
} from '../core/math';
import { precedeFour } from '../state/precedence';
import {
  BUFFER,
  DRIFT_RATE,
  FALL_BACK,
  GIVE,
  PATIENT,
  WEDGED,
  WEDGED_SHUFFLE,
  GIVE_TO_ALIKE,
  GIVE_TO_LOWER,
  GIVE_UNPRESSED,
  HURRY,
  INSISTENCE,
  LINE_WIDTH,
  PACING,
  SHORT_GAP,
  SHUFFLE,
  SLOW_TURNING,
  SLOWEST_STRIDE,
  STANDING_GAP,
  TURNING,
  WALL_GAP,
} from '../tuning';
import { bestCandidate, candidateX, candidateZ, PREFERRED } from './calm-heading';
import { Program, solve } from './linear-program';
import {
  modelScratch,
  neighbourIntentX,
  neighbourIntentZ,
  neighbourRadius,
  neighbourRank,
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

/** The beat, in seconds, of the person whom the parameters are meant for. */
const USUAL_BEAT: f32 = 0.25 / 1.3;

/** Limits the speed toward each close neighbour: to its own, plus what closes the gap, slowly if it leads the way. */
function addSpeedLimits(program: Program, self: View, wanted: f32, closingTime: f32): void {
  const wishX = splat(self.preferredX / wanted);
  const wishZ = splat(self.preferredZ / wanted);
  const zero = splat(0);
  const shortGap = most(SHORT_GAP * self.beat, self.interval / 2);
  const standingGap = most(STANDING_GAP * self.radius, self.personalSpace);
  const fallBack = splat(-FALL_BACK * self.radius * roominess(self));
  const results = changetype<Floats>(modelScratch() + 12288);

  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = neighbourX().lanes(first);
    const z = neighbourZ().lanes(first);
    const distance = f32x4.sqrt(plus(lengthSquared4(x, z), splat(TINY)));
    // Gaps, and times too, go by the smaller of the two: a giant keeps no giant's distance from a dwarf.
    const smaller = f32x4.pmin(neighbourRadius().lanes(first), splat(self.radius));
    const part = over(smaller, splat(self.radius));
    const gap = minus(
      minus(distance, plus(neighbourRadius().lanes(first), splat(self.radius))),
      times(smaller, splat(0.04)),
    );
    if (!v128.any_true(f32x4.lt(gap, splat(HURRY * wanted * most(closingTime, shortGap) + standingGap)))) continue;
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
    const usual = plus(splat(shortGap), times(inLine, splat(most(closingTime - shortGap, 0))));
    const seconds = f32x4.pmax(times(usual, part), splat(self.interval / 2));
    const room = f32x4.pmax(minus(gap, times(times(inLine, part), splat(standingGap))), times(inLine, fallBack));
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
  const speed = length(candidateX()[candidate], candidateZ()[candidate]);
  const slowness = most(1 - length(self.velocityX, self.velocityZ) / wanted, 0);
  const beat = self.beat * (candidate === PREFERRED ? self.inertia : 1);
  const seconds = least((TURNING + SLOW_TURNING * slowness) * beat, (0.3 * self.targetDistance) / wanted);
  const part = self.interval / most(seconds, self.interval);
  const x = self.memory0 + (candidateX()[candidate] / speed - self.memory0) * part;
  setHeading(self, x, self.memory1 + (candidateZ()[candidate] / speed - self.memory1) * part);
  self.memory2 += (speed / wanted - self.memory2) * (self.interval / most(PACING * beat, self.interval));
}

/** From 0 while its queue moves to 1 when that has stood for a moment. */
function wedgedness(self: View): f32 {
  return clamp((self.frustration - PATIENT - 1) / WEDGED, 0, 1);
}

/**
 * The velocity at which the agent gives ground to the walkers that it all but touches, as (x, z, 0, 0). A crowd in
 * which nobody gives sets solid. Those of a higher rank are given more, which brings down an arch over a door.
 */
function groundGiven(self: View, wanted: f32): v128 {
  const toAlike = GIVE_TO_ALIKE + (1 - GIVE_TO_ALIKE) * wedgedness(self);
  let sumX = splat(0);
  let sumZ = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = neighbourX().lanes(first);
    const z = neighbourZ().lanes(first);
    const distance = f32x4.sqrt(plus(lengthSquared4(x, z), splat(TINY)));
    const gap = minus(minus(distance, neighbourRadius().lanes(first)), splat(self.radius));
    const closeness = saturate(
      minus(splat(1), over(gap, times(f32x4.pmin(neighbourRadius().lanes(first), splat(self.radius)), splat(BUFFER)))),
    );
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const intentSquared = lengthSquared4(intentX, intentZ);
    const intent = f32x4.sqrt(plus(intentSquared, splat(TINY)));
    const pressing = saturate(f32x4.neg(over(dot4(intentX, intentZ, x, z), times(intent, distance))));
    const agreement = over(
      dot4(intentX, intentZ, splat(self.preferredX), splat(self.preferredZ)),
      times(intent, splat(wanted)),
    );
    const opposition = saturate(minus(splat(0.7), agreement));
    const outranks = precedeFour(neighbourRank().lanes(first), self.rank);
    const forRank = choose(outranks, splat(1), splat(GIVE_TO_LOWER));
    const forWay = plus(splat(toAlike), times(opposition, splat(1 - toAlike)));
    const forPress = plus(splat(GIVE_UNPRESSED), times(pressing, splat(1 - GIVE_UNPRESSED)));
    const strength = over(times(times(closeness, forRank), times(forWay, forPress)), distance);
    const weight = v128.and(strength, f32x4.gt(intentSquared, splat(0)));
    sumX = minus(sumX, times(weight, x));
    sumZ = minus(sumZ, times(weight, z));
  }
  const speed = GIVE * self.speed;
  return f32x4(speed * sumOfLanes(sumX), speed * sumOfLanes(sumZ), 0, 0);
}

/** Strides along the heading or shuffles, and lets the heading drift toward where there is room. */
function step(self: View, program: Program, wallCount: i32, wanted: f32): void {
  const x = self.memory0;
  const z = self.memory1;
  const given = self.nearestGap < BUFFER * self.radius ? groundGiven(self, wanted) : splat(0);
  const givenX = f32x4.extract_lane(given, 0);
  const givenZ = f32x4.extract_lane(given, 1);
  const straight = speedWithin(program, wallCount, self, self.memory2 * wanted);
  const push = straight + (self.memory2 * wanted - straight) * INSISTENCE;
  solve(program, program.count, x * push + givenX, z * push + givenZ);
  const forward = least(straight, dot(x, z, program.x, program.z));
  const aside = cross(x, z, program.x, program.z);
  const strides = forward > SLOWEST_STRIDE * self.speed;
  const shuffle = SHUFFLE + (WEDGED_SHUFFLE - SHUFFLE) * wedgedness(self);
  const kept = least((shuffle * self.speed) / (length(program.x, program.z) + TINY), 1);
  self.chosenX = strides ? x * forward : program.x * kept;
  self.chosenZ = strides ? z * forward : program.z * kept;
  const drift = (DRIFT_RATE * least(self.interval / self.beat, 2) * aside) / wanted;
  setHeading(self, x - z * drift, z + x * drift);
}

export function decideCalm(parameters: CalmParameters): void {
  const self = view();
  const wanted = length(self.preferredX, self.preferredZ);
  const tempo = self.beat / USUAL_BEAT;
  self.chosenX = self.chosenZ = 0;
  if (wanted * self.beat < self.radius * 2e-4) return;
  if (dot(self.memory0, self.memory1, self.preferredX, self.preferredZ) < 0.2 * wanted) {
    setHeading(self, self.preferredX, self.preferredZ);
    self.memory2 = 1;
  }
  const program = changetype<Program>(modelScratch());
  program.count = 0;
  program.maxSpeed = self.maxSpeed;
  addWallHalfPlanes(
    program,
    self,
    most(least(WALL_GAP * self.beat, (0.5 * self.targetDistance) / wanted), self.interval),
  );
  const wallCount = program.count;
  addSpeedLimits(program, self, wanted, parameters.closingTime * tempo);
  easeToward(self, bestCandidate(self, program, wallCount, wanted, parameters.anticipation * tempo), wanted);
  if (program.count > 0 || self.nearestGap < BUFFER * self.radius) return step(self, program, wallCount, wanted);
  self.chosenX = self.memory0 * self.memory2 * wanted;
  self.chosenZ = self.memory1 * self.memory2 * wanted;
}
