import { checkPositive, describe } from '../src/check.js';
import type { PlaneVector } from '../src/math/point.js';

/** Where one walker went, in metres and seconds. The three arrays are equally long, and time increases. */
export interface Track {
  /** Tells it from the other tracks of its run or file. */
  id: string;
  /** The time of each sample. */
  time: number[];
  /** The x of each sample. */
  x: number[];
  /** The z of each sample. */
  z: number[];
  /** Of the walker's body. @default 0.2 */
  radius?: number;
  /** Those who set out together share a number. Without one, a walker is alone. */
  group?: number;
  /** A moving obstacle: others can collide with it, but its own motion is not measured. */
  obstacle?: boolean;
}

/** Half a shoulder width, for recordings, which say nothing about bodies. */
export const PERSON_RADIUS = 0.2;

/** Times that differ by less than this many seconds are the same time. */
export const SAME_TIME = 1e-6;

export const startOf = (track: Track): number => track.time[0];
export const endOf = (track: Track): number => track.time[track.time.length - 1];

export const isPresent = (track: Track, time: number): boolean =>
  time >= startOf(track) - SAME_TIME && time <= endOf(track) + SAME_TIME;

export const length = (x: number, z: number): number => Math.sqrt(x * x + z * z);

export const distance = (a: PlaneVector, b: PlaneVector): number => length(a.x - b.x, a.z - b.z);

/** The vector of the given size that points from one place to another, or zero if they are the same. */
export function toward(from: PlaneVector, to: PlaneVector, size = 1): PlaneVector {
  const scale = size / (distance(from, to) || Infinity);
  return { x: (to.x - from.x) * scale, z: (to.z - from.z) * scale };
}

/** Interpolates between samples, and holds the ends. */
export function positionAt({ time: times, x, z }: Track, time: number): PlaneVector {
  let before = 0;
  let after = times.length - 1;
  if (time <= times[before]) return { x: x[before], z: z[before] };
  if (time >= times[after]) return { x: x[after], z: z[after] };
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (times[middle] <= time) before = middle;
    else after = middle;
  }
  const part = (time - times[before]) / (times[after] - times[before]);
  return { x: x[before] + part * (x[after] - x[before]), z: z[before] + part * (z[after] - z[before]) };
}

/** The mean velocity over the part of a span of time that the track covers. */
export function velocityOver(track: Track, from: number, to: number): PlaneVector {
  const span = Math.min(to, endOf(track)) - Math.max(from, startOf(track));
  if (span <= SAME_TIME) return { x: 0, z: 0 };
  const start = positionAt(track, from);
  const end = positionAt(track, to);
  return { x: (end.x - start.x) / span, z: (end.z - start.z) / span };
}

export function checkTracks(tracks: readonly Track[]): void {
  if (!Array.isArray(tracks)) throw new TypeError(`tracks is ${describe(tracks)}; give an array of tracks.`);
  tracks.forEach((track: Track, index) => {
    const name = `tracks[${index}]`;
    const count = track?.time?.length;
    if (!count || track.x?.length !== count || track.z?.length !== count) {
      throw new TypeError(`${name} is no track; give time, x and z as arrays of one length, with a sample or more.`);
    }
    if (track.radius !== undefined) checkPositive(`${name}.radius`, track.radius);
    for (const field of ['time', 'x', 'z'] as const) {
      const bad = track[field].findIndex((value) => !Number.isFinite(value));
      if (bad >= 0) throw new RangeError(`${name}.${field}[${bad}] is ${describe(track[field][bad])}; give a number.`);
    }
    const early = track.time.findIndex((time, sample) => sample > 0 && time <= track.time[sample - 1]);
    if (early >= 0) throw new RangeError(`${name}.time[${early}] is ${track.time[early]}; times must increase.`);
  });
}
