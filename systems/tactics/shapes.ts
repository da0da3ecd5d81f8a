// The slots of each formation, in its own frame: x is to the right and z is ahead.
import type { PlaneVector } from '../../src/math/point.js';
import { Spots } from './spots.js';

/** Ranks from the front, each centred, with as many in it as `widthOf` says or as are left. */
function inRanks(count: number, widthOf: (rank: number) => number): PlaneVector[] {
  const slots: PlaneVector[] = [];
  for (let rank = 0; slots.length < count; rank++) {
    const width = Math.min(widthOf(rank), count - slots.length);
    for (let file = 0; file < width; file++) slots.push({ x: file - (width - 1) / 2, z: -rank });
  }
  return slots;
}

const line = (count: number): PlaneVector[] => inRanks(count, () => count);

/** For a spacing of 1. */
export const SHAPES = {
  line,
  column: (count: number) => inRanks(count, () => 1),
  box: (count: number) => inRanks(count, () => Math.ceil(Math.sqrt(count))),
  wedge: (count: number) => inRanks(count, (rank) => rank + 1),
  friends: line,
};

export function meanOf(points: readonly PlaneVector[]): PlaneVector {
  const sum = (axis: 'x' | 'z'): number => points.reduce((total, point) => total + point[axis], 0);
  return { x: sum('x') / points.length, z: sum('z') / points.length };
}

export function centred(points: readonly PlaneVector[], scale = 1): PlaneVector[] {
  const mean = meanOf(points);
  return points.map(({ x, z }) => ({ x: (x - mean.x) * scale, z: (z - mean.z) * scale }));
}

/** Whether two bodies on these slots would do more than touch. */
export function areHeaped(slots: readonly PlaneVector[], radii: readonly number[]): boolean {
  const spots = new Spots(
    radii.reduce((a, b) => Math.max(a, b)),
    1,
  );
  return slots.some(({ x, z }, k) => {
    const isFree = spots.isFree({ x, y: 0, z }, 0.8 * radii[k]);
    spots.take({ x, y: 0, z }, radii[k]);
    return !isFree;
  });
}

/** From a frame whose z axis is the unit vector `front`, to the world's. */
export const toWorld = ({ x, z }: PlaneVector, front: PlaneVector): PlaneVector => ({
  x: z * front.x + x * front.z,
  z: z * front.z - x * front.x,
});

export const fromWorld = (offset: PlaneVector, front: PlaneVector): PlaneVector =>
  toWorld(offset, { x: -front.x, z: front.z });
