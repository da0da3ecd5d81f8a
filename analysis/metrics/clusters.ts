// Dutra and others (2017), section 8.2.2: two walkers are of one cluster if one follows the other, and a cluster's
// direction is that of a line fitted to its members.
import type { PlaneVector } from '../../index.js';
import { describe } from '../../src/check.js';
import { checkTracks, distance, isPresent, positionAt, type Track, velocityOver } from '../track.js';
import { dot, mean, offset, sum } from './body.js';
import { SAMPLE_INTERVAL } from './meter.js';

/** Walkers who follow each other closely at one moment. */
export interface Cluster {
  /** Two or more. */
  members: Track[];
  /** Degrees from the x axis toward the z axis, 0 to 180, of the line that lies nearest to the members. */
  angle: number;
}

/** One follows another if it comes within so many metres of where that one is now, within so many seconds. */
const FOLLOWING_DISTANCE = 0.7;
const FOLLOWING_SECONDS = 1;
/** The cosine of 45°. One whose way only crosses another's does not follow it. */
const SAME_WAY = Math.SQRT1_2;

interface Walker {
  track: Track;
  place: PlaneVector;
  velocity: PlaneVector;
  /** Where it is going to be. */
  path: PlaneVector[];
}

function walkerAt(track: Track, time: number): Walker {
  const samples = Math.round(FOLLOWING_SECONDS / SAMPLE_INTERVAL) + 1;
  const path = Array.from({ length: samples }, (_, sample) => positionAt(track, time + sample * SAMPLE_INTERVAL));
  return { track, place: path[0], velocity: velocityOver(track, time, time + FOLLOWING_SECONDS), path };
}

function follows(follower: Walker, leader: Walker): boolean {
  const speeds = Math.sqrt(dot(follower.velocity, follower.velocity) * dot(leader.velocity, leader.velocity));
  if (dot(follower.velocity, leader.velocity) <= SAME_WAY * speeds) return false;
  return follower.path.some((place) => distance(place, leader.place) < FOLLOWING_DISTANCE);
}

/** The principal axis, which unlike a regression treats x and z alike. */
function lineAngle(places: readonly PlaneVector[]): number {
  const middle = { x: mean(places.map(({ x }) => x)), z: mean(places.map(({ z }) => z)) };
  const offsets = places.map((place) => offset(middle, place));
  const doubled = Math.atan2(sum(offsets.map(({ x, z }) => 2 * x * z)), sum(offsets.map(({ x, z }) => x * x - z * z)));
  return ((doubled * 90) / Math.PI + 180) % 180;
}

/** Takes out of `left` all who are linked to its first, directly or through others. */
function takeLinked(left: Set<Walker>): Walker[] {
  const [first] = left;
  const linked = [first];
  left.delete(first);
  for (const member of linked) {
    for (const other of left) {
      if (!follows(member, other) && !follows(other, member)) continue;
      linked.push(other);
      left.delete(other);
    }
  }
  return linked;
}

/** The files and stripes that walkers form at one moment, largest first. */
export function findClusters(tracks: readonly Track[], time: number): Cluster[] {
  checkTracks(tracks);
  if (!Number.isFinite(time))
    throw new TypeError(`time is ${describe(time)}; give a moment of the tracks, in seconds.`);
  const present = tracks.filter((track) => !track.obstacle && isPresent(track, time));
  const left = new Set(present.map((track) => walkerAt(track, time)));
  const clusters: Cluster[] = [];
  while (left.size > 0) {
    const linked = takeLinked(left);
    if (linked.length < 2) continue;
    clusters.push({ members: linked.map(({ track }) => track), angle: lineAngle(linked.map(({ place }) => place)) });
  }
  return clusters.toSorted((a, b) => b.members.length - a.members.length);
}
