// The histogram of crossing distances of Dutra and others (2017), figure 7.
import type { PlaneVector } from '../../index.js';
import { checkTracks, endOf, PERSON_RADIUS, positionAt, SAME_TIME, startOf, type Track } from '../track.js';
import { closestApproach, sum } from './body.js';
import { SAMPLE_INTERVAL } from './meter.js';

const BINS = 20;
const BINS_PER_METRE = 5;
/** Metres a second that two are not expected to close at, so that those far apart need not be looked at often. */
const FASTEST_CLOSING = 20;

const areCompanions = (a: Track, b: Track): boolean => a.group !== undefined && a.group === b.group;

const stepOf = (track: Track, from: number, to: number): PlaneVector & { previous: PlaneVector } => ({
  ...positionAt(track, to),
  previous: positionAt(track, from),
});

/** The least gap between two bodies while both are there. It is exact only within the histogram's range. */
function leastGap(a: Track, b: Track): number {
  const reach = (a.radius ?? PERSON_RADIUS) + (b.radius ?? PERSON_RADIUS);
  const end = Math.min(endOf(a), endOf(b));
  let least = Infinity;
  for (let time = Math.max(startOf(a), startOf(b)); time <= end + SAME_TIME; ) {
    const next = Math.min(time + SAMPLE_INTERVAL, end);
    const gap = closestApproach(stepOf(a, time, next), stepOf(b, time, next)) - reach;
    least = Math.min(least, gap);
    time += SAMPLE_INTERVAL + Math.max(0, gap - BINS / BINS_PER_METRE) / FASTEST_CLOSING;
  }
  return least;
}

/**
 * How closely walkers of different groups pass: the share of pairs at each least gap between their bodies, in 20 bins of
 * 0.2 m. Overlaps are in the first, and pairs that stay 4 m apart or more are left out.
 */
export function distanceHistogram(tracks: readonly Track[]): number[] {
  checkTracks(tracks);
  const walkers = tracks.filter((track) => !track.obstacle);
  const counts = Array.from({ length: BINS }, () => 0);
  walkers.forEach((a, index) => {
    for (const b of walkers.slice(index + 1)) {
      if (areCompanions(a, b)) continue;
      const bin = Math.floor(Math.max(0, leastGap(a, b)) * BINS_PER_METRE);
      if (bin < BINS) counts[bin]++;
    }
  });
  const pairs = sum(counts) || 1;
  return counts.map((count) => count / pairs);
}
