import type { CrowdComponents } from '../../components/index.js';
import type { PlaneVector } from '../../src/math/point.js';
import { cos, sin } from '../../src/math/portable.js';

/** Turning by this from one id to the next never repeats a direction. */
const GOLDEN_ANGLE = 2.399963;

export function unit(x: number, z: number): PlaneVector | undefined {
  const size = Math.sqrt(x * x + z * z);
  return size > 0 && size < Infinity ? { x: x / size, z: z / size } : undefined;
}

export function writeFacing({ Facing }: CrowdComponents, entity: number, { x, z }: PlaneVector): void {
  Facing.x[entity] = x;
  Facing.z[entity] = z;
}

/** For a new agent: the way that it moves or means to, or else one of its own, so that idlers do not stand on parade. */
export function firstFacing({ Position, Velocity, Goal }: CrowdComponents, entity: number): PlaneVector {
  const [x, z] = [Goal.x[entity] - Math.fround(Position.x[entity]), Goal.z[entity] - Math.fround(Position.z[entity])];
  const angle = entity * GOLDEN_ANGLE;
  return unit(Velocity.x[entity], Velocity.z[entity]) ?? unit(x, z) ?? { x: sin(angle), z: cos(angle) };
}
