// Measures of tracks that only the claims need. A scene's tracks all have the same sampling times.
import { findClusters } from 'bitecs-crowd/analysis';

export const sum = (values) => values.reduce((total, value) => total + value, 0);

const TOUCHING = 0.99;

function everOverlap(a, b) {
  const reach = TOUCHING * (a.radius + b.radius);
  return a.x.some((x, sample) => Math.hypot(x - b.x[sample], a.z[sample] - b.z[sample]) < reach);
}

/** The pairs that ever overlap on their way, those of one group apart from the rest. */
export function overlappingPairs(tracks) {
  const pairs = tracks.flatMap((a, index) =>
    tracks
      .slice(index + 1)
      .filter((b) => everOverlap(a, b))
      .map((b) => [a, b]),
  );
  const companionPairs = pairs.filter(([a, b]) => a.group !== undefined && a.group === b.group).length;
  return { companionPairs, strangerPairs: pairs.length - companionPairs };
}

/** In `crossing`, where the groups walk along x and z, the stripes of real people lie at this angle from x. */
const DIAGONAL = 135;
const DIAGONAL_TOLERANCE = 15;
const SMALLEST_STRIPE = 3;
/** Metres past the middle at which half of a group is when it has just come through the other. */
const THROUGH = 7;

/** The clusters just after two groups have crossed, and the share of walkers who are in diagonal ones. */
export function clustersAfterCrossing(tracks) {
  const times = tracks.map(
    ({ time, x, z }) => time[x.findIndex((value, sample) => Math.max(value, z[sample]) > THROUGH)],
  );
  const median = times.map((time) => time ?? Infinity).toSorted((a, b) => a - b)[tracks.length >> 1];
  const clusters = findClusters(tracks, Math.min(median, Number.MAX_VALUE)).filter(
    ({ members }) => members.length >= SMALLEST_STRIPE,
  );
  const diagonal = clusters.filter(({ angle }) => Math.abs(angle - DIAGONAL) <= DIAGONAL_TOLERANCE);
  return { clusters: clusters.length, inDiagonals: sum(diagonal.map(({ members }) => members.length)) / tracks.length };
}

/** The least speed of the scene’s first agent, leaving out its first two seconds and its last. */
export function firstWalker([{ time, x, z }]) {
  const speeds = time.map((now, k) => Math.hypot(x[k] - x[k - 1], z[k] - z[k - 1]) / (now - time[k - 1]));
  return { leastSpeed: Math.min(...speeds.slice(20, -10)) };
}
