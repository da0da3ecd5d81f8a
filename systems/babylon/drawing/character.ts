// A character that is ready to draw. Lengths are in its own units; it stands on the origin and faces +z.
import type { Material } from '@babylonjs/core/Materials/material.js';

/** Poses kept for each cycle of a gait. */
export const FRAMES = 48;
/** The first pose is repeated after the last, so that every row has a next one to interpolate to. */
export const ROWS_PER_GAIT = FRAMES + 1;

/** One way of moving, at one speed. All gaits of a character put the same foot down at the same phase. */
export interface Gait {
  speed: number;
  /** The ground covered by a cycle of two steps. */
  stride: number;
}

export interface Gaits {
  /** By rising speed. The first is standing, and has the stride of the second. */
  gaits: Gait[];
  /** The length of the standing cycle, which follows time instead of distance. */
  idleSeconds: number;
}

/** Skinning matrices: `ROWS_PER_GAIT` rows for each gait, and in each row 16 numbers for each bone. */
export interface PoseTable {
  bones: number;
  matrices: Float32Array;
}

/** Triangles with one material. `attributes` are by Babylon's vertex buffer kinds. */
export interface Part {
  material: Material | null;
  attributes: Record<string, ArrayLike<number>>;
  indices: ArrayLike<number>;
}

/** The numbers that a vertex has of each attribute. */
export const ATTRIBUTE_SIZES: Readonly<Record<string, number>> = {
  position: 3,
  normal: 3,
  tangent: 4,
  uv: 2,
  uv2: 2,
  color: 4,
  matricesIndices: 4,
  matricesWeights: 4,
};

export interface Figure {
  near: Part[];
  far: Part[];
}

export interface Character extends Gaits {
  name: string;
  poses: PoseTable;
  /** Bodies that share the poses. Each agent gets one. */
  figures: Figure[];
  height: number;
  /** From the middle to the side, while it stands. */
  halfWidth: number;
  /** How much agents differ in size, as a fraction. */
  sizeSpread: number;
  /** Writes an agent's own instance colour, four numbers, for a seed of 32 bits. */
  dress(seed: number, colors: Float32Array, offset: number): void;
  dispose(): void;
}

/** Makes a table by asking `write` for each row. */
export function bakePoses(
  bones: number,
  gaitCount: number,
  write: (gait: number, phase: number, row: Float32Array) => void,
): PoseTable {
  const rowLength = bones * 16;
  const matrices = new Float32Array(gaitCount * ROWS_PER_GAIT * rowLength);
  for (let row = 0; row < gaitCount * ROWS_PER_GAIT; row++) {
    const phase = ((row % ROWS_PER_GAIT) % FRAMES) / FRAMES;
    write(Math.floor(row / ROWS_PER_GAIT), phase, matrices.subarray(row * rowLength, (row + 1) * rowLength));
  }
  return { bones, matrices };
}
