import type { PlaneVector } from '../../index.js';
import { length } from '../track.js';

/** Someone who is being measured, as of the latest sample. */
export interface Body extends PlaneVector {
  /** Where it was a sample ago. */
  readonly previous: PlaneVector;
  readonly radius: number;
  readonly group: number | undefined;
  /** The unit vector from its start to its goal. */
  readonly direction: PlaneVector;
  /** False for obstacles, and for those who have arrived. */
  walking: boolean;
}

/** Calls `visit` once for each pair whose centres are within `range`. */
export function forEachPair<Item extends PlaneVector>(
  items: readonly Item[],
  range: number,
  visit: (a: Item, b: Item) => void,
): void {
  const sorted = items.toSorted((a, b) => a.x - b.x);
  for (let first = 0; first < sorted.length; first++) {
    const a = sorted[first];
    for (let second = first + 1; second < sorted.length && sorted[second].x - a.x <= range; second++) {
      const b = sorted[second];
      const dx = b.x - a.x;
      const dz = b.z - a.z;
      if (dx * dx + dz * dz <= range * range) visit(a, b);
    }
  }
}

export const dot = (a: PlaneVector, b: PlaneVector): number => a.x * b.x + a.z * b.z;
export const cross = (a: PlaneVector, b: PlaneVector): number => a.x * b.z - a.z * b.x;
export const offset = (from: PlaneVector, to: PlaneVector): PlaneVector => ({ x: to.x - from.x, z: to.z - from.z });

type Step = Pick<Body, 'x' | 'z' | 'previous'>;

/** The least distance between two bodies since the last sample, if both went straight. */
export function closestApproach(a: Step, b: Step): number {
  const before = offset(a.previous, b.previous);
  const change = offset(before, offset(a, b));
  const part = Math.min(1, Math.max(0, -dot(before, change) / (dot(change, change) || 1)));
  return length(before.x + part * change.x, before.z + part * change.z);
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]): number => (values.length ? sum(values) / values.length : 0);
