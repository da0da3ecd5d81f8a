// The cheapest of the velocity-space model's admissible velocities. Only candidates that cannot win are skipped, and
// none while the agent is being inspected.
import { TRACE_SAMPLE } from '../constants';
import { Floats, recordAt } from '../core/arrays';
import {
  cross4,
  dot4,
  HUGE,
  laneOf,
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
import { Threats } from './threats';
import { distanceToWalls, risk, selectNeighbours, VelocitySpaceParameters } from './velocity-space-risk';
import { modelScratch, trace, View, view } from './view';

const MOST_SPEEDS: f32 = 128;
// In the model's scratch memory, after the threats and the fan.
const SPARE_OFFSET: usize = 8192;
const DIRECTIONS_OFFSET: usize = 8448;

/** The admissible velocities: whole steps of angle to each side of a heading, and of speed about the usual one. */
@unmanaged
export class Fan {
  headingX: f32;
  headingZ: f32;
  turns: i32;
  slowest: f32;
  fastest: f32;
  bestCost: f32;
  bestX: f32;
  bestZ: f32;
  // The terms of equation 15 or, while escaping, of equation 18, with their divisors.
  desiredSpeed: f32;
  usualSpeed: f32;
  speedNow: f32;
  turnWeight: f32;
  speedWeight: f32;
  deviationWeight: f32;
  leftWeight: f32;
  waitingWeight: f32;
}

/** Four directions of the fan. */
@unmanaged
class Directions {
  x: v128;
  z: v128;
  /** Of the angle from the heading. */
  cosine: v128;
  sine: v128;
  /** HUGE for a direction outside the fan. */
  turnCost: v128;
  /** No speed costs less than this. */
  leastCost: v128;
  wallDistance: v128;
}

function weighTerms(parameters: VelocitySpaceParameters, self: View, fan: Fan, escaping: bool): void {
  const walking: f32 = escaping ? 0 : 1;
  fan.desiredSpeed = walking * length(self.preferredX, self.preferredZ);
  fan.usualSpeed = least(fan.desiredSpeed, self.maxSpeed);
  fan.speedNow = length(self.velocityX, self.velocityZ);
  // A body at rest has no direction to keep.
  const leastSpeed: f32 = self.speed * (self.isLiteral ? 0.001 : 0.5) + TINY;
  fan.turnWeight = (walking * parameters.turnWeight) / (2 * most(fan.speedNow, leastSpeed));
  fan.speedWeight = (walking * parameters.speedWeight) / self.maxSpeed;
  fan.deviationWeight = parameters.deviationWeight / ((1 + walking) * self.maxSpeed);
  fan.leftWeight = (walking * parameters.keepRight) / self.maxSpeed;
  fan.waitingWeight = fan.usualSpeed > 0 ? parameters.impatience * self.memory0 : 0;
}

function aimDirections(self: View, fan: Fan, four: Directions, cosine: v128, sine: v128, turn: i32): void {
  four.cosine = cosine;
  four.sine = sine;
  four.x = cross4(cosine, sine, splat(fan.headingZ), splat(fan.headingX));
  four.z = dot4(cosine, sine, splat(fan.headingZ), splat(fan.headingX));
  const outside = v128.and(i32x4.gt_s(i32x4(0, 1, 1, 2), i32x4.splat(fan.turns - turn)), splat(HUGE));
  const alongNow = dot4(four.x, four.z, splat(self.velocityX), splat(self.velocityZ));
  four.turnCost = plus(outside, times(minus(splat(fan.speedNow), alongNow), splat(fan.turnWeight)));
  const leastDeviation = times(f32x4.abs(sine), splat(fan.desiredSpeed * fan.deviationWeight));
  const leastLeft = f32x4.pmin(times(sine, splat(fan.leftWeight * fan.fastest)), splat(0));
  four.leastCost = plus(four.turnCost, plus(leastDeviation, leastLeft));
}

/** Every term but the risk. Each is convex in the speed. */
function effort(fan: Fan, four: Directions, speed: f32): v128 {
  const leftward = times(four.sine, splat(speed));
  const deviation = f32x4.sqrt(
    lengthSquared4(minus(times(four.cosine, splat(speed)), splat(fan.desiredSpeed)), leftward),
  );
  const slowness = most(1 - (2 * speed) / (fan.usualSpeed + TINY), 0);
  const speedCost = splat(fan.speedWeight * abs(speed - fan.speedNow) + fan.waitingWeight * slowness);
  return plus(
    plus(four.turnCost, speedCost),
    dot4(deviation, leftward, splat(fan.deviationWeight), splat(fan.leftWeight)),
  );
}

function couldWin(fan: Fan, cost: v128): bool {
  return view().traces !== 0 || v128.any_true(f32x4.lt(cost, splat(fan.bestCost)));
}

function traceSamples(x: v128, z: v128, cost: v128): void {
  const lanes = changetype<Floats>(modelScratch() + SPARE_OFFSET);
  lanes.setLanes(0, x);
  lanes.setLanes(4, z);
  lanes.setLanes(8, cost);
  for (let lane = 0; lane < 4; lane++) {
    if (lanes[8 + lane] < HUGE) trace(TRACE_SAMPLE, lanes[lane], lanes[4 + lane], lanes[8 + lane]);
  }
}

function tryCandidates(
  parameters: VelocitySpaceParameters,
  threats: Threats,
  four: Directions,
  speed: f32,
  cost: v128,
): void {
  const fan = changetype<Fan>(threats.end);
  const x = times(four.x, splat(speed));
  const z = times(four.z, splat(speed));
  const wallTime = over(plus(four.wallDistance, splat(TINY)), splat(speed));
  const allowance = view().traces ? splat(HUGE) : minus(splat(fan.bestCost), cost);
  cost = plus(cost, risk(parameters, threats, x, z, wallTime, allowance));
  if (view().traces) traceSamples(x, z, cost);
  const cheapest = leastLane(cost);
  if (cheapest >= fan.bestCost) return;
  const lane = ctz(i32x4.bitmask(f32x4.eq(cost, splat(cheapest))));
  fan.bestCost = cheapest;
  fan.bestX = laneOf(x, lane);
  fan.bestZ = laneOf(z, lane);
}

/** Steps from the usual speed up or down, until the effort is too high and rising. */
function trySpeeds(
  parameters: VelocitySpaceParameters,
  threats: Threats,
  four: Directions,
  step: f32,
  count: i32,
): void {
  const fan = changetype<Fan>(threats.end);
  let before = effort(fan, four, fan.usualSpeed);
  for (let index = 1; index <= count; index++) {
    const speed = most(fan.usualSpeed + step * (index as f32), fan.slowest);
    const cost = effort(fan, four, speed);
    if (couldWin(fan, cost)) tryCandidates(parameters, threats, four, speed, cost);
    else if (!v128.any_true(f32x4.lt(cost, before))) return;
    before = cost;
  }
}

function directionsAt(index: i32): Directions {
  return recordAt<Directions>(modelScratch() + DIRECTIONS_OFFSET, index);
}

/**
 * Works outward from the heading, two steps to each side at a time, and returns how many groups of directions could
 * still win. The right comes first, and so wins a tie.
 */
function tryUsualSpeed(parameters: VelocitySpaceParameters, threats: Threats, fan: Fan): i32 {
  const cosine = parameters.stepCosine;
  const sine = parameters.stepSine;
  const doubleCosine: f32 = cosine * cosine - sine * sine;
  const doubleSine: f32 = 2 * sine * cosine;
  const turnSines = f32x4(-doubleSine, -doubleSine, doubleSine, doubleSine);
  let cosines = f32x4(1, cosine, cosine, doubleCosine);
  let sines = f32x4(0, -sine, sine, doubleSine);
  let count = 0;
  for (let turn = 0; turn <= fan.turns; turn += 2) {
    const four = directionsAt(count);
    aimDirections(view(), fan, four, cosines, sines, turn);
    if (couldWin(fan, four.leastCost)) {
      count++;
      four.wallDistance = distanceToWalls(view(), four.x, four.z);
      const cost = effort(fan, four, fan.usualSpeed);
      if (couldWin(fan, cost)) tryCandidates(parameters, threats, four, fan.usualSpeed, cost);
    }
    cosines = cross4(four.cosine, four.sine, turnSines, splat(doubleCosine));
    sines = dot4(four.cosine, four.sine, turnSines, splat(doubleCosine));
  }
  return count;
}

/** A turn at the usual speed is tried first: it is most often the answer, and then rules out most of the rest. */
export function searchFan(parameters: VelocitySpaceParameters, threats: Threats, fan: Fan): void {
  const self = view();
  selectNeighbours(parameters, self, threats);
  weighTerms(parameters, self, fan, threats.overlapping);
  fan.bestCost = HUGE;
  const count = tryUsualSpeed(parameters, threats, fan);
  // A very small, fast agent would otherwise have thousands of speeds to try.
  const step = most(parameters.speedStep * self.scale, self.maxSpeed / MOST_SPEEDS);
  const slower = ceil<f32>((fan.usualSpeed - fan.slowest) / step - 0.001) as i32;
  const faster = ((fan.fastest - fan.usualSpeed) / step + 0.001) as i32;
  for (let index = 0; index < count; index++) {
    const four = directionsAt(index);
    if (!couldWin(fan, four.leastCost)) continue;
    trySpeeds(parameters, threats, four, -step, slower);
    trySpeeds(parameters, threats, four, step, faster);
  }
}
