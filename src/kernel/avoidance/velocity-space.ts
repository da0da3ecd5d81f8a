// The velocity-based model of Karamouzas and Overmars (2010). Equation numbers are the paper's.
import { TRACE_SAMPLE } from '../constants';
import { Floats } from '../core/arrays';
import {
  cross,
  cross4,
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
import { comeToRest, findThreats, horizonWithinTarget, Threats } from './threats';
import { distanceToWalls, risk, selectNeighbours, VelocitySpaceParameters } from './velocity-space-risk';
import { neighbourVelocityX, neighbourVelocityZ, neighbourX, neighbourZ, trace, View, view } from './view';

/** Seconds of waiting over which impatience builds up. */
const PATIENCE: f32 = 2;

/** The admissible velocities: whole steps of angle to each side of a heading, and of speed about the preferred one. */
@unmanaged
class Fan {
  headingX: f32;
  headingZ: f32;
  turns: i32;
  slowest: f32;
  fastest: f32;

  bestCost: f32;
  bestX: f32;
  bestZ: f32;
}

/** e^-x for x ≥ 0, to 1e-4: the fourth power of a short series. */
function decay(x: f32): f32 {
  const y = x / 4;
  const root: f32 = 1 / (1 + y * (1 + y * (0.5 + y * (1 / 6.0 + y / 24))));
  return root * root * root * root;
}

/** Equation 11. */
function admissibleTurn(parameters: VelocitySpaceParameters, time: f32): f32 {
  const usual = parameters.usualTurn;
  if (time < parameters.imminentTime) return usual + (parameters.maxTurn - usual) * decay(time);
  return usual * least((parameters.timeHorizon - time) / (parameters.timeHorizon - parameters.distantTime + TINY), 1);
}

function traceSamples(threats: Threats, x: v128, z: v128, cost: v128): void {
  const lanes = changetype<Floats>(threats.end + offsetof<Fan>());
  lanes.setLanes(0, x);
  lanes.setLanes(4, z);
  lanes.setLanes(8, cost);
  for (let lane = 0; lane < 4; lane++) {
    if (lanes[8 + lane] < HUGE) trace(TRACE_SAMPLE, lanes[lane], lanes[4 + lane], lanes[8 + lane]);
  }
}

/** The lane of `values` that the lowest set bit of `lanes` names. */
function pick(values: v128, lanes: i32): f32 {
  return f32x4.extract_lane(i8x16.swizzle(values, i32x4.splat(0x03020100 + 0x04040404 * ctz(lanes))), 0);
}

/** Tries four directions at each admissible speed. `excluded` is HUGE for a direction outside the fan, else 0. */
function searchSpeeds(
  parameters: VelocitySpaceParameters,
  threats: Threats,
  fan: Fan,
  directionX: v128,
  directionZ: v128,
  excluded: v128,
): void {
  const self = view();
  const walking: f32 = threats.overlapping ? 0 : 1;
  const speedNow = length(self.velocityX, self.velocityZ);
  const alongNow = dot4(directionX, directionZ, splat(self.velocityX), splat(self.velocityZ));
  const turnWeight = (walking * parameters.turnWeight) / (2 * most(speedNow, self.speed / 2 + TINY));
  const turnCost = plus(excluded, times(minus(splat(speedNow), alongNow), splat(turnWeight)));
  const speedWeight = (walking * parameters.speedWeight) / self.maxSpeed;
  const deviationWeight = splat(parameters.deviationWeight / ((1 + walking) * self.maxSpeed));
  const desiredX = splat(walking * self.preferredX);
  const desiredZ = splat(walking * self.preferredZ);
  const leftward = cross4(splat(fan.headingX), splat(fan.headingZ), directionX, directionZ);
  const leftCost = times(leftward, splat((walking * parameters.keepRight) / self.maxSpeed));
  const waitingCost = walking * parameters.impatience * self.memory0;
  const wallDistance = distanceToWalls(self, directionX, directionZ);

  // From the preferred speed down, then up from it: a cheap candidate found early rules out most of the rest.
  const step = parameters.speedStep * self.scale;
  const usual = walking * least(length(self.preferredX, self.preferredZ), self.maxSpeed);
  const slower = ceil<f32>((usual - fan.slowest) / step - 0.001) as i32;
  const faster = ((fan.fastest - usual) / step + 0.001) as i32;
  for (let index = 0; index <= slower + faster; index++) {
    const speed = most(usual + step * ((index > slower ? index - slower : -index) as f32), fan.slowest);
    const x = times(directionX, splat(speed));
    const z = times(directionZ, splat(speed));
    const deviation = times(f32x4.sqrt(lengthSquared4(minus(x, desiredX), minus(z, desiredZ))), deviationWeight);
    const speedCost = speedWeight * abs(speed - speedNow) + waitingCost * most(1 - (2 * speed) / (usual + TINY), 0);
    let cost = plus(plus(turnCost, times(leftCost, splat(speed))), plus(splat(speedCost), deviation));
    if (!self.traces && !v128.any_true(f32x4.lt(cost, splat(fan.bestCost)))) continue;

    const wallTime = over(plus(wallDistance, splat(TINY)), splat(speed));
    cost = plus(cost, risk(parameters, threats, x, z, wallTime));
    if (self.traces) traceSamples(threats, x, z, cost);
    const cheapest = leastLane(cost);
    if (cheapest >= fan.bestCost) continue;
    const lanes = i32x4.bitmask(f32x4.eq(cost, splat(cheapest)));
    fan.bestCost = cheapest;
    fan.bestX = pick(x, lanes);
    fan.bestZ = pick(z, lanes);
  }
}

/** Works outward from the heading, two steps to each side at a time. The right comes first, and so wins a tie. */
function searchFan(parameters: VelocitySpaceParameters, threats: Threats, fan: Fan): void {
  const cosine = parameters.stepCosine;
  const sine = parameters.stepSine;
  const doubleCosine: f32 = cosine * cosine - sine * sine;
  const doubleSine: f32 = 2 * sine * cosine;
  const turnSines = f32x4(-doubleSine, -doubleSine, doubleSine, doubleSine);
  let cosines = f32x4(1, cosine, cosine, doubleCosine);
  let sines = f32x4(0, -sine, sine, doubleSine);
  for (let turn = 0; turn <= fan.turns; turn += 2) {
    const directionX = cross4(cosines, sines, splat(fan.headingZ), splat(fan.headingX));
    const directionZ = dot4(cosines, sines, splat(fan.headingZ), splat(fan.headingX));
    const outside = i32x4.gt_s(i32x4(0, 1, 1, 2), i32x4.splat(fan.turns - turn));
    searchSpeeds(parameters, threats, fan, directionX, directionZ, v128.and(outside, splat(HUGE)));
    const turned = cross4(cosines, sines, turnSines, splat(doubleCosine));
    sines = dot4(cosines, sines, turnSines, splat(doubleCosine));
    cosines = turned;
  }
}

function aim(fan: Fan, x: f32, z: f32): void {
  const size = length(x, z);
  fan.headingX = size > 0 ? x / size : 1;
  fan.headingZ = size > 0 ? z / size : 0;
}

/** An agent that overlaps a neighbour backs away from it. One that stands steps out of its path. */
function aimAtThreat(fan: Fan, threats: Threats): void {
  const other = threats.neighbour[0];
  const x = neighbourX()[other];
  const z = neighbourZ()[other];
  const velocityX = neighbourVelocityX()[other];
  const velocityZ = neighbourVelocityZ()[other];
  if (threats.overlapping) aim(fan, -x, -z);
  else if (cross(velocityX, velocityZ, x, z) < 0) aim(fan, -velocityZ, velocityX);
  else aim(fan, velocityZ, -velocityX);
}

/** Keeps in `memory0`, from 0 to 1, how much of the recent past the agent has spent nearly still against its will. */
function noteWaiting(self: View): void {
  const waits = length(self.velocityX, self.velocityZ) < 0.25 * length(self.preferredX, self.preferredZ);
  self.memory0 += (f32(waits) - self.memory0) * least(self.interval / PATIENCE, 1);
}

export function decideVelocitySpace(parameters: VelocitySpaceParameters): void {
  const self = view();
  const speed = length(self.preferredX, self.preferredZ);
  noteWaiting(self);
  const horizon = horizonWithinTarget(self, parameters.timeHorizon);
  const threats = findThreats(
    self,
    self.preferredX,
    self.preferredZ,
    parameters.viewCosine,
    horizon,
    parameters.maxThreats as i32,
  );
  if (speed === 0 && threats.count === 0) {
    comeToRest(self);
    return;
  }
  const fan = changetype<Fan>(threats.end);

  if (threats.overlapping || speed === 0) aimAtThreat(fan, threats);
  else aim(fan, self.preferredX, self.preferredZ);

  const wallDistance = f32x4.extract_lane(distanceToWalls(self, splat(fan.headingX), splat(fan.headingZ)), 0);
  const time = least((wallDistance + TINY) / speed, threats.count > 0 ? most(threats.time[0], 0) : HUGE);
  const usual = least(speed, self.maxSpeed);
  fan.bestX = fan.headingX * usual;
  fan.bestZ = fan.headingZ * usual;
  if (time <= horizon && self.maxSpeed > 0) {
    // Equation 13.
    const imminent = time <= parameters.imminentTime;
    const deviation = least(parameters.speedDeviation * self.scale, least(self.maxSpeed - usual, usual));
    fan.slowest = imminent ? 0 : usual - deviation;
    fan.fastest = imminent ? self.maxSpeed : usual + deviation;
    // One who has waited long may also step back: two who touch face to face have no other way out.
    const widening: f32 = parameters.impatience > 0 ? 1 + self.memory0 : 1;
    fan.turns = ((admissibleTurn(parameters, time) * widening) / parameters.angleStep) as i32;
    fan.bestCost = HUGE;
    selectNeighbours(parameters, self, threats);
    searchFan(parameters, threats, fan);
  }

  // The paper decides five times a second. Deciding more often, the agent makes a part of the change each time.
  const kept: f32 = 1 - least(self.interval / parameters.responseTime, 1);
  self.chosenX = fan.bestX + kept * (self.velocityX - fan.bestX);
  self.chosenZ = fan.bestZ + kept * (self.velocityZ - fan.bestZ);
}
