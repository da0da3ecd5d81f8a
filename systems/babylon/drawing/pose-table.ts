// A character's skinning matrices: a row for each pose, with 16 numbers for each bone. Gaits come first, then clips.
import { repeat, type Work } from '../work.js';

/** Poses kept for each cycle of a gait. */
export const FRAMES = 48;
/** The first pose is repeated after the last, so that every row has a next one to interpolate to. */
export const ROWS_PER_GAIT = FRAMES + 1;

/** A clip that the game can play. It has one more row than `frames`, for its end. */
export interface Action {
  firstRow: number;
  frames: number;
  seconds: number;
}

/** Distant agents and shadows do not interpolate, so this is the rate at which they move. */
const ACTION_FRAMES_PER_SECOND = 30;
/** The rows are those of a texture, and this is the most that WebGPU promises. */
const MOST_ROWS = 8192;
const ROWS_BETWEEN_PAUSES = 16;

/** A short clip is often a fast one, and a very long one slow. */
export const framesFor = (seconds: number): number =>
  Math.min(300, Math.max(24, Math.round(seconds * ACTION_FRAMES_PER_SECOND)));

type WriteRow = (phase: number, row: Float32Array) => void;

export class PoseTable {
  readonly bones: number;
  /** Replaced whenever rows are added. */
  matrices = new Float32Array(0);

  constructor(bones: number) {
    this.bones = bones;
  }

  get rows(): number {
    return this.matrices.length / (this.bones * 16);
  }

  row(index: number): Float32Array {
    return this.matrices.subarray(index * this.bones * 16, (index + 1) * this.bones * 16);
  }

  *addGaits(count: number, write: (gait: number, phase: number, row: Float32Array) => void): Work<void> {
    yield* this.addRows(count * ROWS_PER_GAIT, (index, row) =>
      write(Math.floor(index / ROWS_PER_GAIT), ((index % ROWS_PER_GAIT) % FRAMES) / FRAMES, row),
    );
  }

  *addAction(seconds: number, write: WriteRow): Work<Action> {
    const action = { firstRow: this.rows, frames: framesFor(seconds), seconds };
    if (this.rows + action.frames >= MOST_ROWS) {
      throw new RangeError(
        `A character's clips would take more than ${MOST_ROWS} poses; share them out among several characters.`,
      );
    }
    yield* this.addRows(action.frames + 1, (index, row) => write(index / action.frames, row));
    return action;
  }

  private *addRows(count: number, write: (index: number, row: Float32Array) => void): Work<void> {
    const { matrices, rows } = this;
    this.matrices = new Float32Array((rows + count) * this.bones * 16);
    this.matrices.set(matrices);
    yield* repeat(count, ROWS_BETWEEN_PAUSES, (index) => write(index, this.row(rows + index)));
  }
}
