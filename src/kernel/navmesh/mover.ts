// An obstacle that is on the move. It is not cut out of the navmesh until it stops.
import { recordAt } from '../core/arrays';
import { HUGE, least, length, most, TINY } from '../core/math';
import { simulation } from '../state/simulation';

/**
 * What it keeps agents' centres out of: all within `rounding` of a box. A cylinder's box has no size.
 * @shared
 */
@unmanaged
export class Mover {
  x: f32;
  z: f32;
  /** The box's own x axis is (cosine, -sine), and its z axis (sine, cosine). */
  cosine: f32;
  sine: f32;
  /** The same four, a tick ago. */
  lastX: f32;
  lastZ: f32;
  lastCosine: f32;
  lastSine: f32;
  halfX: f32;
  halfZ: f32;
  rounding: f32;
  /** It blocks floors between these heights. */
  low: f32;
  high: f32;
  velocityX: f32;
  velocityZ: f32;
  /** In radians a second. */
  spin: f32;

  /** The parts of a vector in the world along the box's axes. */
  alongX(x: f32, z: f32): f32 {
    return x * this.cosine - z * this.sine;
  }

  alongZ(x: f32, z: f32): f32 {
    return x * this.sine + z * this.cosine;
  }

  /** And back. */
  worldX(alongX: f32, alongZ: f32): f32 {
    return alongX * this.cosine + alongZ * this.sine;
  }

  worldZ(alongX: f32, alongZ: f32): f32 {
    return alongZ * this.cosine - alongX * this.sine;
  }

  /** The velocity of a point in the world that it carries with it. */
  velocityXAt(z: f32): f32 {
    return this.velocityX + this.spin * (z - this.z);
  }

  velocityZAt(x: f32): f32 {
    return this.velocityZ - this.spin * (x - this.x);
  }

  /** The speed of its fastest point, at most. */
  get topSpeed(): f32 {
    return length(this.velocityX, this.velocityZ) + abs(this.spin) * (length(this.halfX, this.halfZ) + this.rounding);
  }

  // The rest take points and vectors along the box's axes, from its centre.

  /** How far it reaches along a unit vector. */
  extentAlong(x: f32, z: f32): f32 {
    return this.halfX * abs(x) + this.halfZ * abs(z) + this.rounding;
  }

  /** Negative inside. */
  gapTo(x: f32, z: f32): f32 {
    const outX = abs(x) - this.halfX;
    const outZ = abs(z) - this.halfZ;
    return length(most(outX, 0), most(outZ, 0)) + least(most(outX, outZ), 0) - this.rounding;
  }

  /** The unit vector that leads from it through the point. */
  outwardX(x: f32, z: f32): f32 {
    const outX = abs(x) - this.halfX;
    const outZ = abs(z) - this.halfZ;
    return copysign<f32>(outX > 0 && outZ > 0 ? outX / (length(outX, outZ) + TINY) : f32(outX > outZ), x);
  }

  outwardZ(x: f32, z: f32): f32 {
    const outX = abs(x) - this.halfX;
    const outZ = abs(z) - this.halfZ;
    return copysign<f32>(outX > 0 && outZ > 0 ? outZ / (length(outX, outZ) + TINY) : f32(outX <= outZ), z);
  }

  /** After how many times `step` a point comes within `margin` of its bounding box: 0 if it is already, HUGE if never. */
  stepsUntil(x: f32, z: f32, stepX: f32, stepZ: f32, margin: f32): f32 {
    const perX: f32 = 1 / copysign<f32>(abs(stepX) + TINY, stepX);
    const perZ: f32 = 1 / copysign<f32>(abs(stepZ) + TINY, stepZ);
    const acrossX = (this.halfX + this.rounding + margin) * abs(perX);
    const acrossZ = (this.halfZ + this.rounding + margin) * abs(perZ);
    const entry = most(most(-x * perX - acrossX, -z * perZ - acrossZ), 0);
    return entry <= least(acrossX - x * perX, acrossZ - z * perZ) ? entry : HUGE;
  }
}

export function moverAt(index: i32): Mover {
  return recordAt<Mover>(simulation().movers, index);
}
