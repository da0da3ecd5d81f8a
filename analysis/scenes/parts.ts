// What scenes are put together from.
import type { PlaneVector, Point } from '../../index.js';
import type { Rectangle, Scene, SceneAgent } from './scene.js';

export type Random = () => number;

/** A scene without the parts that have defaults. */
export type Layout = Pick<Scene, 'description' | 'floor' | 'agents' | 'timeLimit'> & Partial<Scene>;

export const RADIUS = 0.25;
export const SPEED = 1.3;

/** Rounded to millimetres, which hides the last bits of a sine, where engines differ. */
export const onGround = ({ x, z }: PlaneVector): Point => ({
  x: Math.round(x * 1000) / 1000,
  y: 0,
  z: Math.round(z * 1000) / 1000,
});

export const at = (x: number, z: number): PlaneVector => ({ x, z });

export const between = (random: Random, low: number, high: number): number => low + (high - low) * random();

export const nudged = ({ x, z }: PlaneVector, most: number, random: Random): PlaneVector =>
  at(x + between(random, -most, most), z + between(random, -most, most));

export function rectangle(width: number, depth: number, { x, z }: PlaneVector = at(0, 0)): Rectangle {
  return { minX: x - width / 2, minZ: z - depth / 2, maxX: x + width / 2, maxZ: z + depth / 2 };
}

export function isNear(box: Rectangle, { x, z }: PlaneVector, margin: number): boolean {
  return x > box.minX - margin && x < box.maxX + margin && z > box.minZ - margin && z < box.maxZ + margin;
}

export function walker(from: PlaneVector, to: PlaneVector, group: number, speed = SPEED): SceneAgent {
  return { position: onGround(from), goal: onGround(to), radius: RADIUS, speed, group };
}

/** Places in `alongX` by `alongZ` ranks about a centre. */
export function formation(centre: PlaneVector, alongX: number, alongZ: number, spacing: number): PlaneVector[] {
  const offsets = (count: number): number[] =>
    Array.from({ length: count }, (_, rank) => spacing * (rank - (count - 1) / 2));
  return offsets(alongX).flatMap((x) => offsets(alongZ).map((z) => at(centre.x + x, centre.z + z)));
}

/** A group whose members each walk the same way and distance, from near their places. */
export function march(
  places: readonly PlaneVector[],
  trip: PlaneVector,
  { group, slack, random, speed }: { group: number; slack: number; random: Random; speed?: number },
): SceneAgent[] {
  return places.map((place) => {
    const start = nudged(place, slack, random);
    return walker(start, at(start.x + trip.x, start.z + trip.z), group, speed);
  });
}

/** Each walks to the point opposite its place. A few centimetres of slack break the symmetry. */
export function antipodal(places: readonly PlaneVector[], random: Random): SceneAgent[] {
  return places.map((place, index) => walker(nudged(place, 0.05, random), at(-place.x, -place.z), index));
}

export const QUADRANTS = [at(1, 1), at(-1, 1), at(-1, -1), at(1, -1)];
