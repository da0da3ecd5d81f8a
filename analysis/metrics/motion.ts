import type { PlaneVector } from '../../index.js';
import { distance, length } from '../track.js';
import { cross, dot } from './body.js';

/** Below this speed, in m/s, a walker is shuffling and has no heading. */
const WALKING_SPEED = 0.2;

/** Sums up one walker's steps. */
export class Motion {
  time = 0;
  pathLength = 0;
  /** The integral of squared curvature along the path. */
  bending = 0;
  velocityChange = 0;
  radiansTurned = 0;
  private velocity: PlaneVector | undefined;
  private lastStride: PlaneVector | undefined;

  /** Returns the step's speed. */
  add(step: PlaneVector, seconds: number): number {
    const stepLength = length(step.x, step.z);
    const velocity = { x: step.x / seconds, z: step.z / seconds };
    this.time += seconds;
    this.pathLength += stepLength;
    if (this.velocity) this.velocityChange += distance(velocity, this.velocity);
    this.velocity = velocity;
    if (stepLength >= WALKING_SPEED * seconds) this.addStride(step, stepLength);
    return stepLength / seconds;
  }

  private addStride(stride: PlaneVector, strideLength: number): void {
    const last = this.lastStride;
    this.lastStride = stride;
    if (!last) return;
    const angle = Math.abs(Math.atan2(cross(last, stride), dot(last, stride)));
    const arc = (length(last.x, last.z) + strideLength) / 2;
    this.radiansTurned += angle;
    this.bending += (angle * angle) / arc;
  }
}
