// Measures a model's size and strides, and plans the blends of its clips that cover every speed.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { type Gait, type Gaits, type Part, vertexCount } from '../drawing/character.js';
import { FRAMES } from '../drawing/pose-table.js';
import { repeat, type Work } from '../work.js';
import { type Clips, IDLE, RUN, WALK, type Weights } from './clips.js';
import { type Rig, skinVertex } from './rig.js';

/** The ground that one cycle of each clip covers, in the model's units. */
export interface Strides {
  /** For the walk. */
  walk?: number;
  /** For the run. */
  run?: number;
}

export interface Measurements extends Gaits {
  /** For each gait. */
  blends: Weights[];
  height: number;
  halfWidth: number;
}

/** The shares of walk in the blends with idle, and of run in those with walk. */
const WALK_SHARES = [0.25, 0.5, 0.75];
const RUN_SHARES = [0.15, 0.3, 0.5, 0.75, 1];
/**
 * The walk plays alone between these multiples of its own pace. The range is wide because an animator planted its feet,
 * and nobody planted those of a blend.
 */
const STROLL = 0.6;
const BRISK = 1.65;
/** As shares of the height: the part of a standing model that is sole, and how near the ground counts as on it. */
const SOLE = 0.02;
const CONTACT = 0.015;
const MOST_SOLE_POINTS = 96;
/** A cycle that covers less than this share of the height does not walk. */
const LEAST_STRIDE = 0.05;
const CORNERS_BETWEEN_PAUSES = 8192;
const POSES_BETWEEN_PAUSES = 12;

interface Vertex {
  part: Part;
  index: number;
}

interface Body {
  floor: number;
  height: number;
  halfWidth: number;
  soles: Vertex[];
}

/** The soles' points in each frame of a cycle. */
type Tracks = Vector3[][];

/** Of the pose that the model has now. */
export function* measureBody(rig: Rig): Work<Body> {
  const row = rig.capture(new Float32Array(rig.bones * 16));
  const vertices: (Vertex & { at: Vector3 })[] = [];
  for (const part of rig.parts) {
    const seen = new Uint8Array(vertexCount(part));
    yield* repeat(part.indices.length, CORNERS_BETWEEN_PAUSES, (corner) => {
      const index = part.indices[corner];
      if (!seen[index]) vertices.push({ part, index, at: skinVertex(part, index, row, new Vector3()) });
      seen[index] = 1;
    });
  }
  const floor = vertices.reduce((least, { at }) => Math.min(least, at.y), Infinity);
  const height = vertices.reduce((most, { at }) => Math.max(most, at.y), -Infinity) - Math.min(0, floor);
  // Most of the body, so that a spear or a wing does not count.
  const widths = Float32Array.from(vertices, ({ at }) => Math.abs(at.x)).sort();
  const soles = vertices.filter(({ at }) => at.y <= floor + SOLE * height);
  const every = Math.ceil(soles.length / MOST_SOLE_POINTS);
  return {
    floor,
    height,
    halfWidth: widths[Math.floor(widths.length * 0.9)],
    soles: soles.filter((_, k) => k % every === 0),
  };
}

/** The middle value of how fast the ground passes under whichever foot is on it, over a whole cycle. */
function strideOf(tracks: Tracks, floor: number, height: number): number {
  // Toes often dip through the floor, which does not move the floor.
  const ground = Math.max(floor, Math.min(...tracks.flat().map(({ y }) => y)));
  const steps: { y: number; back: number }[] = [];
  tracks.forEach((points, frame) => {
    const next = tracks[(frame + 1) % FRAMES];
    const backward = points
      .map(({ y, z }, k) => ({ y: (y + next[k].y) / 2, back: z - next[k].z }))
      .filter(({ back }) => back > 0);
    if (backward.length > 0) steps.push(backward.reduce((lowest, step) => (step.y < lowest.y ? step : lowest)));
  });
  // A stylised walk may touch the ground only in passing, so its lowest few frames count in any case.
  steps.sort((a, b) => a.y - b.y);
  const planted = steps.filter(({ y }, rank) => y <= ground + CONTACT * height || rank < FRAMES / 6);
  return (planted.map(({ back }) => back).sort((a, b) => a - b)[planted.length >> 1] ?? 0) * FRAMES;
}

/** The shift of phase at which the run's feet swing most like the walk's. */
function shiftIntoStep(walk: Tracks, run: Tracks): number {
  const likeness = Array.from({ length: FRAMES }, (_, shift) =>
    walk.reduce(
      (sum, points, frame) => sum + points.reduce((dot, { z }, k) => dot + z * run[(frame + shift) % FRAMES][k].z, 0),
      0,
    ),
  );
  return likeness.indexOf(Math.max(...likeness)) / FRAMES;
}

function* trackSoles(rig: Rig, clips: Clips, clip: number, soles: Vertex[]): Work<Tracks> {
  const row = new Float32Array(rig.bones * 16);
  const tracks: Tracks = [];
  yield* repeat(FRAMES, POSES_BETWEEN_PAUSES, (frame) => {
    clips.pose([{ clip, phase: frame / FRAMES, weight: 1 }]);
    rig.capture(row);
    tracks.push(soles.map(({ part, index }) => skinVertex(part, index, row, new Vector3())));
  });
  return tracks;
}

/** Poses the model, so run it in `clips.borrow`. */
export function* measure(name: string, rig: Rig, clips: Clips, given: Strides): Work<Measurements> {
  clips.pose([{ clip: IDLE, phase: 0, weight: 1 }]);
  const { floor, height, halfWidth, soles } = yield* measureBody(rig);
  const clipStride = (clip: keyof Strides, tracks: Tracks): number => {
    const stride = given[clip] ?? strideOf(tracks, floor, height);
    if (given[clip] !== undefined || stride > LEAST_STRIDE * height) return stride;
    throw new Error(
      `The feet of ${name} do not step along +z in its ${clip} clip; give \`facing\` if it faces another way, or \`stride.${clip}\`.`,
    );
  };

  const walkTracks = yield* trackSoles(rig, clips, WALK, soles);
  const walk = clipStride('walk', walkTracks);
  const walkRate = 1 / clips.seconds[WALK];
  const gaits: Gait[] = [];
  const blends: Weights[] = [];
  // A blend's stride is close to the same blend of the clips' strides. `rate` is in cycles a second.
  const add = (weights: Weights, stride: number, rate: number): void => {
    if (stride * rate <= (gaits.at(-1)?.speed ?? 0)) return;
    gaits.push({ speed: stride * rate, stride });
    blends.push(weights);
  };
  // Slower than a stroll, steps get both shorter and fewer, as people's do.
  for (const share of WALK_SHARES) add([1 - share, share, 0], walk * share, STROLL * walkRate * Math.sqrt(share));
  add([0, 1, 0], walk, STROLL * walkRate);

  if (clips.seconds[RUN] > 0) {
    const runTracks = yield* trackSoles(rig, clips, RUN, soles);
    const run = clipStride('run', runTracks);
    clips.runShift = shiftIntoStep(walkTracks, runTracks);
    const runRate = Math.max(1 / clips.seconds[RUN], (1.1 * walk * walkRate) / run);
    const briskRate = Math.min(BRISK * walkRate, (walkRate + (run * runRate) / walk) / 2);
    add([0, 1, 0], walk, briskRate);
    for (const share of RUN_SHARES) {
      const rate = briskRate + (runRate - briskRate) * share;
      add([0, 1 - share, share], walk + (run - walk) * share, rate);
    }
  }
  return {
    gaits: [{ speed: 0, stride: gaits[0].stride }, ...gaits],
    blends: [[1, 0, 0], ...blends],
    idleSeconds: clips.seconds[IDLE] || 1,
    height,
    halfWidth,
  };
}
