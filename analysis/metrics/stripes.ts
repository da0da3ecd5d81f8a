// Stripes in crossing flows, found as the plane wave that best tells the two groups apart where they mingle.
import type { PlaneVector } from '../../index.js';
import { toward } from '../track.js';
import { type Body, cross, forEachPair, mean } from './body.js';

const ANGLES = Array.from({ length: 60 }, (_, step) => 3 * step);
/** From one stripe to the next of the same group, 1.2 to 6 m, evenly spaced in wave number. */
const WAVE_NUMBERS = Array.from({ length: 14 }, (_, step) => 2 * Math.PI * (1 / 6 + step * 0.05));
const MIXING_RANGE = 2.5;
/** Fewer of a group than this make no pattern. */
const FEWEST = 8;
/** The sine of 30°: groups that are nearer to parallel form lanes, not stripes. */
const CROSSING = 0.5;
const SECONDS_BETWEEN_LOOKS = 0.5;

const meanDirection = (group: readonly Body[]): PlaneVector =>
  toward({ x: 0, z: 0 }, { x: mean(group.map((b) => b.direction.x)), z: mean(group.map((b) => b.direction.z)) });

/** The walkers of each group who have one of the other nearby, if there are just two groups. */
function minglingGroups(walkers: readonly Body[]): Body[][] | undefined {
  const groups = [...new Set(walkers.map((body) => body.group))];
  if (groups.length !== 2) return undefined;
  const mingling = new Set<Body>();
  forEachPair(walkers, MIXING_RANGE, (a, b) => {
    if (a.group !== b.group) mingling.add(a).add(b);
  });
  const members = groups.map((group) => [...mingling].filter((body) => body.group === group));
  return members.every((group) => group.length >= FEWEST) ? members : undefined;
}

/** 1 when one group is all on the wave's crests and the other in its troughs. */
function contrast(groups: readonly Body[][], normal: PlaneVector, waveNumber: number): number {
  let real = 0;
  let imaginary = 0;
  groups.forEach((group, index) => {
    const weight = (index ? -0.5 : 0.5) / group.length;
    for (const { x, z } of group) {
      const phase = waveNumber * (normal.x * x + normal.z * z);
      real += weight * Math.cos(phase);
      imaginary += weight * Math.sin(phase);
    }
  });
  return Math.hypot(real, imaginary);
}

export class StripeMeter {
  private readonly totals = new Float64Array(ANGLES.length);
  private weight = 0;
  private nextLook = -Infinity;

  add(walkers: readonly Body[], time: number): void {
    if (time < this.nextLook) return;
    this.nextLook = time + SECONDS_BETWEEN_LOOKS;
    const groups = minglingGroups(walkers);
    if (!groups) return;
    const [first, second] = groups.map(meanDirection);
    const turn = cross(first, second);
    if (Math.abs(turn) < CROSSING) return;

    // Moments count by how many mingle, since a handful always fit some wave.
    const weight = groups[0].length * groups[1].length;
    this.weight += weight;
    ANGLES.forEach((degrees, index) => {
      const line = Math.atan2(first.z, first.x) - (Math.sign(turn) * degrees * Math.PI) / 180;
      const normal = { x: -Math.sin(line), z: Math.cos(line) };
      this.totals[index] += weight * Math.max(...WAVE_NUMBERS.map((number) => contrast(groups, normal, number)));
    });
  }

  get strongest(): { angle: number; contrast: number } | undefined {
    if (!this.weight) return undefined;
    const peak = Math.max(...this.totals);
    return { angle: ANGLES[this.totals.indexOf(peak)], contrast: peak / this.weight };
  }
}
