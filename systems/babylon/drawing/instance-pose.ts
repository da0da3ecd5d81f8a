// Writes the four numbers of an instance's pose: see POSE_ATTRIBUTE. The row with more weight goes first, since it is
// the only one that shadows and distant agents show.
import { type Blend, GAIT_ROW } from './acts.js';
import { GAIT, IDLE_PHASE, STEP_PHASE } from './motion.js';
import { FRAMES, ROWS_PER_GAIT } from './pose-table.js';

/** Keeps a phase just under 1 from rounding up into the next gait's rows as a 32-bit float. */
const LAST_FRAME = FRAMES - 1e-3;

const rowOfGait = (gait: number, records: Float32Array, at: number): number =>
  gait * ROWS_PER_GAIT + records[at + (gait === 0 ? IDLE_PHASE : STEP_PHASE)] * LAST_FRAME;

export function writeGaitPose(poses: Float32Array, to: number, records: Float32Array, at: number): void {
  const gait = records[at + GAIT];
  const nearer = (gait + 0.5) | 0;
  const other = gait > nearer ? nearer + 1 : gait < nearer ? nearer - 1 : nearer;
  poses[to] = poses[to + 1] = rowOfGait(nearer, records, at);
  poses[to + 2] = Math.abs(gait - nearer);
  poses[to + 3] = rowOfGait(other, records, at);
}

/** There is room for two rows, so the nearest gait stands for the blend of two. */
export function writeActPose(poses: Float32Array, to: number, records: Float32Array, at: number, blend: Blend): void {
  const gaitRow = rowOfGait((records[at + GAIT] + 0.5) | 0, records, at);
  const earlier = blend.from === GAIT_ROW ? gaitRow : blend.from;
  const later = blend.to === GAIT_ROW ? gaitRow : blend.to;
  const isPastHalf = blend.weight >= 0.5;
  poses[to] = poses[to + 1] = isPastHalf ? later : earlier;
  poses[to + 2] = isPastHalf ? 1 - blend.weight : blend.weight;
  poses[to + 3] = isPastHalf ? earlier : later;
}
