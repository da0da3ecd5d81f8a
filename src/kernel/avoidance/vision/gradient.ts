// Gradient-based steering (Dutra, Marques, Cavalcante-Neto, Vidal and Pettré 2017). Equation numbers are the paper's.
import {
  choose,
  clamp,
  cross4,
  dot4,
  least,
  lengthSquared4,
  minus,
  most,
  over,
  plus,
  splat,
  sumOfLanes,
  TINY,
  times,
} from '../../core/math';
import { gaussian, gaussian4 } from '../gaussian';
import { random, View, view } from '../view';
import { EyeParameters, Patch } from './canvas';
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
export class GradientVisionParameters {
  sigmaTime: f32;
  sigmaDistance: f32;
  sigmaAngle: f32;
  sigmaSpeed: f32;
  noise: f32;
  stepTime: f32;
  leastSpeed: f32;
}

/** The mean cost of the pixels, its gradient by the agent's velocity, and the positive part of its curvature. */
@unmanaged
class ObstacleCost {
  value: f32;
  slopeX: f32;
  slopeZ: f32;
  bendX: f32;
  bendZ: f32;
}

/** Equation 3 gives no time for a point at relative rest. In m²/s². */
const LEAST_SPEED_SQUARED: f32 = 1e-6;
/** Metres. The gradient vanishes with the distance, so a body that touches must still seem this far away. */
const LEAST_GAP: f32 = 0.05;
/** A wall's sigma is half a body's. With the same, walkers would shun a good part of every corridor. */
const WALL_WEIGHT: f32 = 4;
/** Walkers pass each other about two sigmas apart. */
const SIGMA_PER_SPACE: f32 = 0.5;
/** Five sigmas, squared. Beyond that a cost is under 4 in a million, and is skipped. */
const HARMLESS: f32 = 25;

/** The paper's viewer is a point. Other bodies seem nearer by r²/d: by the whole radius on contact, hardly from afar. */
function gapOf(self: View, patch: Patch): v128 {
  const distance = patch.distance;
  if (self.isLiteral) return distance;
  const radius = splat(self.radius / self.scale);
  const nearer = v128.andnot(over(times(radius, radius), distance), patch.isWall);
  return f32x4.pmax(splat(LEAST_GAP), minus(distance, nearer));
}

/** A patch's closest approach (3, 4), and the exponent of its cost (8). */
@unmanaged
class Approach {
  time: v128;
  missX: v128;
  missZ: v128;
  /** One over the relative speed squared. */
  perSquare: v128;
  missWeight: v128;
  exponent: v128;

  /** What recedes costs nothing. */
  get mayCost(): v128 {
    return v128.and(f32x4.gt(this.time, splat(0)), f32x4.lt(this.exponent, splat(HARMLESS)));
  }
}

function approachOf(patch: Patch): Approach {
  return changetype<Approach>(patch.notes);
}

function findApproach(self: View, patch: Patch, speed: v128, timeWeight: v128, missWeight: v128): void {
  const approach = approachOf(patch);
  const gap = gapOf(self, patch);
  const x = times(patch.rayX, gap);
  const z = times(patch.rayZ, gap);
  const towardX = minus(speed, patch.velocityX);
  const towardZ = f32x4.neg(patch.velocityZ);
  const square = lengthSquared4(towardX, towardZ);
  const perSquare = v128.and(over(splat(1), square), f32x4.gt(square, splat(LEAST_SPEED_SQUARED)));
  const time = times(dot4(x, z, towardX, towardZ), perSquare);
  const missX = minus(x, times(time, towardX));
  const missZ = minus(z, times(time, towardZ));
  approach.time = time;
  approach.missX = missX;
  approach.missZ = missZ;
  approach.perSquare = perSquare;
  approach.missWeight = missWeight;
  approach.exponent = dot4(times(time, time), lengthSquared4(missX, missZ), timeWeight, missWeight);
}

/** Shortlists the patches that may cost something, each with its approach, and returns their number. */
function listComing(self: View, retina: Retina, parameters: GradientVisionParameters, speed: f32): i32 {
  const timeWeight = splat(1 / (parameters.sigmaTime * parameters.sigmaTime));
  const sigma = parameters.sigmaDistance;
  const bodySigma = most(sigma + SIGMA_PER_SPACE * extraSpace(self), sigma / 2);
  const bodyWeight = splat(1 / (bodySigma * bodySigma));
  const wallWeight = self.isLiteral ? bodyWeight : splat(WALL_WEIGHT / (sigma * sigma));
  let count = 0;
  for (let index = 0, end = retina.count; index < end; index++) {
    const patch = retina.shown.at(index);
    const missWeight = choose(patch.isWall, wallWeight, bodyWeight);
    findApproach(self, patch, splat(speed), timeWeight, missWeight);
    count = retina.shortlist.keepIfAny(count, patch, approachOf(patch).mayCost);
  }
  return count;
}

function filledPixels(retina: Retina): f32 {
  let count = splat(0);
  for (let index = 0; index < retina.count; index++) count = plus(count, retina.shown.at(index).pixels);
  return sumOfLanes(count);
}

function weighPixels(self: View, retina: Retina, parameters: GradientVisionParameters, speed: f32): ObstacleCost {
  const timeWeight = splat(1 / (parameters.sigmaTime * parameters.sigmaTime));
  let value = splat(0);
  let slopeX = splat(0);
  let slopeZ = splat(0);
  let bendX = splat(0);
  let bendZ = splat(0);
  for (let place = 0, count = listComing(self, retina, parameters, speed); place < count; place++) {
    const patch = retina.shortlist.at(place);
    const approach = approachOf(patch);
    const time = approach.time;
    const matters = v128.andnot(approach.mayCost, beyondTarget(self, patch));
    patch.cost = v128.and(matters, gaussian4(approach.exponent));

    // The gradient of the cost's logarithm: one term for missing by more, and one for meeting later.
    const delayWeight = times(timeWeight, approach.perSquare);
    const laterX = minus(approach.missX, times(time, minus(splat(speed), patch.velocityX)));
    const laterZ = plus(approach.missZ, times(time, patch.velocityZ));
    const rateX = times(time, cross4(approach.missX, laterX, delayWeight, approach.missWeight));
    const rateZ = times(time, cross4(approach.missZ, laterZ, delayWeight, approach.missWeight));
    const weight = times(patch.cost, patch.pixels);
    value = plus(value, weight);
    slopeX = plus(slopeX, times(weight, rateX));
    slopeZ = plus(slopeZ, times(weight, rateZ));
    bendX = plus(bendX, times(times(weight, rateX), rateX));
    bendZ = plus(bendZ, times(times(weight, rateZ), rateZ));
  }
  const mean = changetype<ObstacleCost>(retina.spare);
  const total = most(filledPixels(retina), 1);
  mean.value = sumOfLanes(value) / total;
  mean.slopeX = sumOfLanes(slopeX) / total;
  mean.slopeZ = sumOfLanes(slopeZ) / total;
  mean.bendX = sumOfLanes(bendX) / total;
  mean.bendZ = sumOfLanes(bendZ) / total;
  return mean;
}

/**
 * One step of descent (9) for a variable that is `error` from where the movement cost (6, 7) is least. Dividing by
 * the curvature makes the step implicit, so that it does not overshoot however long it is.
 */
function descend(step: f32, error: f32, sigma: f32, extraPull: f32, slope: f32, bend: f32): f32 {
  const pull = gaussian((error * error) / (sigma * sigma)) / (sigma * sigma * 2) + extraPull;
  const explicit = -step * (pull * error + slope);
  return view().isLiteral ? explicit : explicit / (step * (pull + bend) + 1);
}

export function decideGradientVision(record: usize): void {
  const self = view();
  const eye = changetype<EyeParameters>(record);
  const parameters = changetype<GradientVisionParameters>(record + offsetof<EyeParameters>());
  if (wantsToStand(self) && !self.traces) return stand(self);
  const retina = look(self, eye);
  see(retina, self, eye);
  const speed = presentSpeed(self, retina);
  const cost = weighPixels(self, retina, parameters, speed);
  if (self.traces) traceRetina(retina, self, eye);
  if (wantsToStand(self)) return stand(self);

  const step = self.interval / parameters.stepTime;
  const comfort = comfortSpeed(self, retina);
  const faster = descend(step, speed - comfort, parameters.sigmaSpeed, 0, cost.slopeX, cost.bendX);
  const pursuit = pursuitRate(self) * parameters.stepTime;
  const offCourse = -goalBearing(self, retina);
  const turn = descend(
    step,
    offCourse,
    parameters.sigmaAngle,
    pursuit,
    speed * cost.slopeZ,
    speed * speed * cost.bendZ,
  );
  const unease: f32 = self.isLiteral ? 1 : cost.value;
  const noise = parameters.noise * unease * sqrt(step) * (random() * 2 - 1);
  // It may hurry in proportion to the preferred speed, so it still slows down for its goal.
  const top = self.maxSpeed * least(comfort / (self.speed + TINY), 1 / self.scale);
  walk(self, retina, turn + noise, clamp(speed + faster, least(comfort, parameters.leastSpeed), top));
}
