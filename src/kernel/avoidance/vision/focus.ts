// Narrows the drawing to the columns in which a threat can show, for a model to which nothing else matters.
import {
  choose,
  cross4,
  dot4,
  least,
  leastLane,
  lengthSquared4,
  minus,
  most,
  plus,
  splat,
  times,
} from '../../core/math';
import { View, wallEndX, wallEndZ, wallStartX, wallStartZ } from '../view';
import { Canvas } from './canvas';
import { Figures, figuresFrom } from './figures';

/** Rounding must not hide a threat that is on the edge of being one. */
const MARGIN: f32 = 1.01;

/** Which of four bodies have a point that approaches, will pass within `passing`, and is under `seconds` from touching. */
function mayThreaten(self: View, four: Figures, speed: f32, passing: f32, seconds: f32): v128 {
  const towardX = minus(splat(speed), four.velocityX);
  const towardZ = f32x4.neg(four.velocityZ);
  const closing = times(f32x4.sqrt(lengthSquared4(towardX, towardZ)), splat(MARGIN));
  const radius = f32x4.sqrt(four.radiusSquared);
  const miss = f32x4.abs(cross4(towardX, towardZ, four.x, four.z));
  const isInLane = f32x4.lt(miss, times(closing, plus(radius, splat(passing))));
  const approaches = f32x4.gt(dot4(towardX, towardZ, four.x, four.z), f32x4.neg(times(closing, radius)));
  const reach = plus(times(closing, splat(seconds)), plus(radius, splat((MARGIN * self.radius) / self.scale)));
  const isSoon = f32x4.lt(lengthSquared4(four.x, four.z), times(reach, reach));
  return v128.and(v128.and(isInLane, approaches), v128.and(isSoon, i32x4.lt_s(four.left, four.right)));
}

/** Whether any wall comes within `lane` of the line straight ahead. */
export function isWallInLane(canvas: Canvas, self: View, lane: f32): bool {
  for (let wall = 0; wall < self.wallCount; wall++) {
    const start = canvas.leftward(wallStartX()[wall], wallStartZ()[wall]);
    const end = canvas.leftward(wallEndX()[wall], wallEndZ()[wall]);
    const isAhead =
      most(canvas.ahead(wallStartX()[wall], wallStartZ()[wall]), canvas.ahead(wallEndX()[wall], wallEndZ()[wall])) >= 0;
    if (isAhead && least(start, end) <= MARGIN * lane && most(start, end) >= -MARGIN * lane) return true;
  }
  return false;
}

/** Keeps the columns from the first to the last body that may threaten a viewer who walks at `speed`. */
export function focusOnBodies(canvas: Canvas, self: View, speed: f32, passing: f32, seconds: f32): void {
  let left = i32x4.splat(canvas.columns);
  let right = i32x4.splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const four = figuresFrom(canvas, first);
    const threatens = mayThreaten(self, four, speed, passing, seconds);
    left = choose(threatens, i32x4.min_s(left, four.left), left);
    right = choose(threatens, i32x4.max_s(right, four.right), right);
  }
  canvas.firstPatch = (leastLane(f32x4.convert_i32x4_s(left)) as i32) >> 2;
  canvas.endPatch = (3 - (leastLane(f32x4.convert_i32x4_s(i32x4.neg(right))) as i32)) >> 2;
}
