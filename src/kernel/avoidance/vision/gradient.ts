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
import { EyeParameters } from './canvas';
import { Patch, Retina, traceRetina } from './retina';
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

function weighPixels(self: View, retina: Retina, parameters: GradientVisionParameters, speed: f32): ObstacleCost {
  const timeWeight = splat(1 / (parameters.sigmaTime * parameters.sigmaTime));
  const sigma = parameters.sigmaDistance;
  const bodySigma = most(sigma + SIGMA_PER_SPACE * extraSpace(self), sigma / 2);
  const bodyWeight = splat(1 / (bodySigma * bodySigma));
  const wallWeight = self.isLiteral ? bodyWeight : splat(WALL_WEIGHT / (sigma * sigma));
  let count = splat(0);
  let value = splat(0);
  let slopeX = splat(0);
  let slopeZ = splat(0);
  let bendX = splat(0);
  let bendZ = splat(0);
  for (let index = 0; index < retina.count; index++) {
    const patch = retina.patch(index);
    const pixels = patch.pixels;
    const missWeight = choose(patch.isWall, wallWeight, bodyWeight);
    count = plus(count, pixels);
    const gap = gapOf(self, patch);
    const x = times(patch.rayX, gap);
    const z = times(patch.rayZ, gap);
    const towardX = minus(splat(speed), patch.velocityX);
    const towardZ = f32x4.neg(patch.velocityZ);

    // The time and the place of closest approach (3, 4), and their cost (8). What recedes costs nothing.
    const square = lengthSquared4(towardX, towardZ);
    const perSquare = v128.and(over(splat(1), square), f32x4.gt(square, splat(LEAST_SPEED_SQUARED)));
    const time = times(dot4(x, z, towardX, towardZ), perSquare);
    const missX = minus(x, times(time, towardX));
    const missZ = minus(z, times(time, towardZ));
    const exponent = dot4(times(time, time), lengthSquared4(missX, missZ), timeWeight, missWeight);
    const coming = v128.and(f32x4.gt(time, splat(0)), f32x4.lt(exponent, splat(HARMLESS)));
    if (!v128.any_true(coming)) continue;
    const cost = v128.and(v128.andnot(coming, beyondTarget(self, patch)), gaussian4(exponent));
    patch.cost = cost;

    // The gradient of the cost's logarithm: one term for missing by more, and one for meeting later.
    const delayWeight = times(timeWeight, perSquare);
    const rateX = times(time, cross4(missX, minus(missX, times(time, towardX)), delayWeight, missWeight));
    const rateZ = times(time, cross4(missZ, minus(missZ, times(time, towardZ)), delayWeight, missWeight));
    const weight = times(cost, pixels);
    value = plus(value, weight);
    slopeX = plus(slopeX, times(weight, rateX));
    slopeZ = plus(slopeZ, times(weight, rateZ));
    bendX = plus(bendX, times(times(weight, rateX), rateX));
    bendZ = plus(bendZ, times(times(weight, rateZ), rateZ));
  }
  const mean = changetype<ObstacleCost>(retina.spare);
  const total = most(sumOfLanes(count), 1);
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
