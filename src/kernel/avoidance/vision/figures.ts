// The neighbours as the eye has them: in its frame, and with the columns that each may cover.
import { columnsAt } from '../../core/arrays';
import { cross4, dot4, lengthSquared4, minus, over, plus, splat, times } from '../../core/math';
import {
  neighbourHeight,
  neighbourRadius,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  View,
} from '../view';
import { angleOf4, forwardAngleOf4 } from './angles';
import { Canvas } from './canvas';

/** An agent's height is taken as that of its eyes. Its head is this many times as high, so equals hide what is behind. */
const CROWN: f32 = 1.1;

/** Four bodies. */
@unmanaged
export class Figures {
  x: v128;
  z: v128;
  velocityX: v128;
  velocityZ: v128;
  radiusSquared: v128;
  drop: v128;
  left: v128;
  right: v128;
}

export function figuresFrom(canvas: Canvas, first: i32): Figures {
  return columnsAt<Figures>(canvas.figures, first);
}

function placeFour(canvas: Canvas, self: View, first: i32): void {
  const four = figuresFrom(canvas, first);
  const aheadX = splat(canvas.aheadX);
  const aheadZ = splat(canvas.aheadZ);
  const radius = over(neighbourRadius().lanes(first), splat(self.scale));
  four.x = dot4(aheadX, aheadZ, neighbourX().lanes(first), neighbourZ().lanes(first));
  four.z = cross4(aheadX, aheadZ, neighbourX().lanes(first), neighbourZ().lanes(first));
  four.velocityX = dot4(aheadX, aheadZ, neighbourVelocityX().lanes(first), neighbourVelocityZ().lanes(first));
  four.velocityZ = cross4(aheadX, aheadZ, neighbourVelocityX().lanes(first), neighbourVelocityZ().lanes(first));
  four.radiusSquared = times(radius, radius);
  const below = minus(splat(self.height), times(neighbourHeight().lanes(first), splat(CROWN)));
  four.drop = f32x4.pmax(times(below, splat(1 / self.scale)), splat(0));
  const bearing = angleOf4(four.x, four.z);
  const tangentSquared = minus(lengthSquared4(four.x, four.z), four.radiusSquared);
  const spread = forwardAngleOf4(f32x4.sqrt(f32x4.pmax(splat(0), tangentSquared)), radius);
  four.left = canvas.columnsAt(plus(bearing, spread));
  four.right = canvas.columnsAt(minus(bearing, spread));
}

export function placeFigures(canvas: Canvas, self: View, records: usize): void {
  canvas.figures = records;
  for (let first = 0; first < self.neighbourCount; first += 4) placeFour(canvas, self, first);
}
