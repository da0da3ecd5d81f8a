// Takes the travel out of a clip, since it is the crowd that moves the agent.
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Node } from '@babylonjs/core/node.js';

/** A property's numbers at even steps through a clip, both ends included. */
export type Samples = number[][];

interface Track {
  owner: object;
  key: string;
  samples: Samples | undefined;
}

/** The cosine of half of 30°: a joint that ends nearer than that to how it began has come back. */
const SAME_ROTATION = 0.966;
/** Travel that rises by less than this share of its length is along the ground. */
const LEVEL = 0.2;

/** Where a track's numbers hold a position, if they do. */
const offsetOf = (key: string, samples: Samples): number | undefined =>
  key === 'position' ? 0 : samples[0].length === 16 ? 12 : undefined;

export function holdGaitInPlace(key: string, samples: Samples | undefined): void {
  const offset = samples && offsetOf(key, samples);
  if (!samples || offset === undefined) return;
  const frames = samples.length - 1;
  for (let axis = offset; axis < offset + 3; axis++) {
    const travel = samples[frames][axis] - samples[0][axis];
    for (let frame = 0; frame <= frames; frame++) samples[frame][axis] -= (travel * frame) / frames;
  }
}

function travelOf({ key, samples }: Track): Vector3 | undefined {
  const offset = samples && offsetOf(key, samples);
  if (!samples || offset === undefined) return undefined;
  return Vector3.FromArray(samples[samples.length - 1], offset).subtract(Vector3.FromArray(samples[0], offset));
}

function turnsBack({ samples }: Track): boolean {
  if (!samples) return true;
  const [first, last] = [samples[0], samples[samples.length - 1]];
  if (first.length === 4) return Math.abs(first.reduce((dot, value, k) => dot + value * last[k], 0)) > SAME_ROTATION;
  return first.length !== 16 || first.slice(0, 12).every((value, k) => Math.abs(value - last[k]) < 0.5);
}

/** A roll or a lunge carries the whole body along the ground. A fall drops it or tips it over, and must keep its travel. */
function isRootMotion(track: Track, travel: Vector3, tracks: Track[]): boolean {
  const { owner } = track;
  if (!(owner instanceof Node) || travel.lengthSquared() === 0) return false;
  const inWorld = Vector3.TransformNormal(travel, owner.parent?.computeWorldMatrix(true) ?? Matrix.Identity());
  if (!(Math.abs(inWorld.y) < LEVEL * inWorld.length())) return false;
  const carried = tracks.filter((other) => other.owner instanceof Node && other.owner.isDescendantOf(owner));
  return carried.length >= tracks.length / 2 && tracks.filter((other) => other.owner === owner).every(turnsBack);
}

/** Unlike a walk, an action does not travel evenly, so all of its movement in that direction goes. */
export function holdActionInPlace(tracks: Track[]): void {
  for (const track of tracks) {
    const travel = travelOf(track);
    if (!travel || !isRootMotion(track, travel, tracks)) continue;
    const samples = track.samples ?? [];
    const offset = offsetOf(track.key, samples);
    const start = Vector3.FromArray(samples[0], offset);
    travel.normalize();
    for (const numbers of samples) {
      const place = Vector3.FromArray(numbers, offset);
      place.subtract(travel.scale(place.subtract(start).dot(travel))).toArray(numbers, offset);
    }
  }
}
