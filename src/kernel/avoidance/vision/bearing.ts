// Steering by how fast bearings change (Ondřej, Pettré, Olivier and Donikian 2010), and its extension by density
// (Hughes, Ondřej and Dingliana 2015). Equation numbers are the second paper's.
import {
  choose,
  clamp,
  cross4,
  dot4,
  least,
  leastLane,
  minus,
  most,
  over,
  plus,
  splat,
  TINY,
  times,
} from '../../core/math';
import { densityAhead, speedAtDensity } from '../density-filter';
import { gaussian, gaussian4, power4 } from '../gaussian';
import { View, view } from '../view';
import { forwardAngleOf4 } from './angles';
import { EyeParameters, Patch } from './canvas';
import { focusOnBodies, isWallInLane } from './focus';
import { Retina, see, traceRetina } from './retina';
import {
  beyondTarget,
  comfortSpeed,
  extraSpace,
  goalBearing,
  look,
  presentSpeed,
  pursuitRate,
  stand,
  walk,
  wantsToStand,
} from './walker';

/** Follows the eye's parameters. @shared */
@unmanaged
export class BearingVisionParameters {
  timeHorizon: f32;
  thresholdFloor: f32;
  thresholdGain: f32;
  brakingTime: f32;
  leastSpeed: f32;
  rightBias: f32;
  passingDistance: f32;
  // The first model's alone.
  thresholdPower: f32;
  // The second's alone.
  peakTime: f32;
  peakWidth: f32;
  densityGain: f32;
  densityPower: f32;
  strideFactor: f32;
  strideBuffer: f32;
}

@unmanaged
class Threats {
  /** The turning rates that clear every threat (7). Both are 0 when there is none. */
  right: f32;
  left: f32;
  /** Seconds to the first collision in which it is this agent that gives way. */
  soonest: f32;
}

/** Metres a second. An agent at rest looks as though it walked, or it would never see what is in its way. */
const LEAST_VIEWING_SPEED: f32 = 0.1;
/** Keeps the time to collision above zero and finite. */
const SLIGHT: f32 = 0.001;
const NEVER: f32 = 1000;
/** A part of the distance. Without it, all that is a second away would swing by 90° and never be a threat. */
const LEAST_REMAINING: f32 = 0.2;
/** Metres to either side within which a wall is in the way. Routes pass corners at about this distance. */
const WALL_LANE: f32 = 0.2;
/** A point whose bearing drifts outward more slowly than this, in rad/s, is not passing by. */
const STEADY_BEARING: f32 = 0.01;
/** The part of the goal's bearing that is turned away in a second: among threats at least, and in the open. */
const LEAST_HOMING: f32 = 0.2;
const FREE_HOMING: f32 = 2;
/** The same in one decision, at most. */
const LARGEST_CORRECTION: f32 = 0.7;
/** In m/s². */
const ACCELERATION: f32 = 3;

/** How the threshold falls with the time to collision: by a bell (5) or, in the first model, by a power. */
function thresholdShape(parameters: BearingVisionParameters, withDensity: bool, time: v128): v128 {
  if (!withDensity) return power4(time, -parameters.thresholdPower);
  const widths = times(minus(time, splat(parameters.peakTime)), splat(1 / parameters.peakWidth));
  return gaussian4(times(widths, widths));
}

/** How fast a patch's points move toward the agent and sideways, and sideways if they were to pass just wide enough. */
@unmanaged
class Drift {
  closing: v128;
  sideways: v128;
  wide: v128;
  /** A mask: it shows, and will not pass wide enough. */
  isNear: v128;
}

function driftOf(patch: Patch): Drift {
  return changetype<Drift>(patch.notes);
}

function viewingSpeed(self: View, retina: Retina): f32 {
  return most(presentSpeed(self, retina), LEAST_VIEWING_SPEED);
}

/** Metres from its centre beyond which a point of a body passes wide enough. */
function passingWidth(self: View, parameters: BearingVisionParameters): f32 {
  return most(parameters.passingDistance + extraSpace(self), self.radius / self.scale);
}

function wallLaneOf(self: View): f32 {
  return self.isLiteral ? NEVER : WALL_LANE;
}

/** Only threats count, so where only bodies can be any, the rest of the retina need not be drawn. */
function focus(self: View, retina: Retina, parameters: BearingVisionParameters): void {
  if (self.moverCount > 0 || isWallInLane(retina.canvas, self, wallLaneOf(self))) return;
  focusOnBodies(
    retina.canvas,
    self,
    viewingSpeed(self, retina),
    passingWidth(self, parameters),
    parameters.timeHorizon,
  );
}

/** Shortlists the patches that will pass near, each with its drift, and returns their number. */
function listNear(self: View, retina: Retina, parameters: BearingVisionParameters): i32 {
  const speed = splat(viewingSpeed(self, retina));
  const wallPassing = splat(parameters.passingDistance);
  const bodyPassing = splat(passingWidth(self, parameters));
  let count = 0;
  for (let index = 0, end = retina.count; index < end; index++) {
    const patch = retina.shown.at(index);
    const drift = driftOf(patch);
    const towardX = minus(speed, patch.velocityX);
    const towardZ = f32x4.neg(patch.velocityZ);
    const closing = f32x4.pmax(splat(TINY), dot4(patch.rayX, patch.rayZ, towardX, towardZ));
    const sideways = cross4(towardX, towardZ, patch.rayX, patch.rayZ);
    const wide = over(times(closing, choose(patch.isWall, wallPassing, bodyPassing)), patch.distance);
    const isNear = v128.and(f32x4.gt(patch.pixels, splat(0)), f32x4.lt(f32x4.abs(sideways), wide));
    drift.closing = closing;
    drift.sideways = sideways;
    drift.wide = wide;
    drift.isNear = isNear;
    count = retina.shortlist.keepIfAny(count, patch, isNear);
  }
  return count;
}

function findThreats(
  self: View,
  retina: Retina,
  parameters: BearingVisionParameters,
  withDensity: bool,
  gain: v128,
): Threats {
  const radius = splat(self.radius / self.scale);
  const spare = splat(most(extraSpace(self), 0));
  const wallLane = splat(wallLaneOf(self));
  let right = splat(0);
  let left = splat(0);
  let soonest = splat(NEVER);
  for (let place = 0, count = listNear(self, retina, parameters); place < count; place++) {
    const patch = retina.shortlist.at(place);
    const drift = driftOf(patch);
    const distance = patch.distance;
    const rayZ = patch.rayZ;
    const closing = drift.closing;
    const time = over(f32x4.pmax(splat(SLIGHT), minus(distance, radius)), closing);
    const aside = v128.and(patch.isWall, f32x4.gt(f32x4.abs(times(rayZ, distance)), wallLane));
    const coming = v128.and(drift.isNear, f32x4.lt(time, splat(parameters.timeHorizon)));
    const matters = v128.andnot(coming, v128.or(aside, beyondTarget(self, patch)));

    // The change of bearing over one second (3), folded back for a point that is passed within it.
    const remaining = f32x4.pmax(f32x4.abs(minus(distance, closing)), times(distance, splat(LEAST_REMAINING)));
    const rate = forwardAngleOf4(remaining, drift.sideways);
    // The bearing of one who passes wider changes faster, so more personal space raises the threshold too.
    const forSpace = v128.andnot(over(times(closing, spare), times(distance, remaining)), patch.isWall);
    const unbounded = plus(
      plus(splat(parameters.thresholdFloor), forSpace),
      times(gain, thresholdShape(parameters, withDensity, time)),
    );
    const threshold = f32x4.pmin(unbounded, forwardAngleOf4(remaining, drift.wide));
    const threat = v128.and(matters, f32x4.lt(f32x4.abs(rate), threshold));
    const givesWay = v128.and(threat, f32x4.le(times(rate, rayZ), splat(STEADY_BEARING)));
    right = f32x4.pmin(right, v128.and(threat, minus(rate, threshold)));
    left = f32x4.pmax(left, v128.and(threat, plus(rate, threshold)));
    soonest = f32x4.pmin(soonest, choose(givesWay, time, soonest));
    patch.cost = v128.and(threat, splat(1));
  }
  const threats = changetype<Threats>(retina.spare);
  threats.right = leastLane(right);
  threats.left = -leastLane(f32x4.neg(left));
  threats.soonest = leastLane(soonest);
  return threats;
}

/** The turn toward the goal if that clears the threats, and otherwise the nearest that does (8). */
function turningRate(self: View, retina: Retina, threats: Threats, rightBias: f32): f32 {
  const bearing = goalBearing(self, retina);
  const fastest = LARGEST_CORRECTION / self.interval;
  const direct = bearing * least(FREE_HOMING + pursuitRate(self), fastest);
  if (threats.left === threats.right) return direct;
  let rate = bearing * clamp(pursuitRate(self), LEAST_HOMING, fastest);
  if (rate > threats.right && rate < threats.left) {
    rate = threats.left - rate + rightBias < rate - threats.right ? threats.left : threats.right;
  }
  if (self.isLiteral) return rate;
  // In a crush every way is threatened. As far as bodies hold it back, it faces its goal instead of milling about.
  const held = clamp((self.memory2 - retina.ahead(self.velocityX, self.velocityZ)) / (self.memory2 + TINY), 0, 1);
  return rate + (direct - rate) * held;
}

export function decideBearingVision(record: usize, withDensity: bool): void {
  const self = view();
  const eye = changetype<EyeParameters>(record);
  const parameters = changetype<BearingVisionParameters>(record + offsetof<EyeParameters>());
  if (wantsToStand(self) && !self.traces) return stand(self);
  const retina = look(self, eye);
  if (!self.traces) focus(self, retina, parameters);
  see(retina, self, eye);
  if (wantsToStand(self)) {
    traceRetina(retina, self, eye);
    return stand(self);
  }
  const density = withDensity ? densityAhead(self, !self.isLiteral) : 0;
  // The density factor (4).
  const crowding = times(splat(parameters.densityGain), power4(splat(density + TINY), parameters.densityPower));
  const threats = findThreats(self, retina, parameters, withDensity, plus(splat(parameters.thresholdGain), crowding));
  if (self.traces) traceRetina(retina, self, eye);

  // Equation 9, then the density filter.
  const comfort = comfortSpeed(self, retina);
  const urgency = threats.soonest / parameters.brakingTime;
  let wanted = comfort - most(comfort - parameters.leastSpeed, 0) * gaussian(urgency * urgency);
  if (withDensity) wanted = least(wanted, speedAtDensity(density, parameters.strideFactor, parameters.strideBuffer));
  const speed = presentSpeed(self, retina);
  const change = ACCELERATION * self.interval;
  const turn = turningRate(self, retina, threats, parameters.rightBias) * self.interval;
  walk(self, retina, turn, least(comfort, clamp(wanted, speed - change, speed + change)));
}
