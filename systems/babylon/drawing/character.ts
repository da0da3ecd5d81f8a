// A character that is ready to draw. Lengths are in its own units; it stands on the origin and faces +z.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Action, PoseTable } from './pose-table.js';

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

/** Triangles with one material. `attributes` are by Babylon's vertex buffer kinds. */
export interface Part {
  material: Material | null;
  attributes: Record<string, ArrayLike<number>>;
  indices: ArrayLike<number>;
  /** Whether an agent's tint colours it. */
  tinted: boolean;
}

export const vertexCount = (part: Part): number => part.attributes.position.length / 3;

export type IsTinted = (subMesh: SubMesh, mesh: AbstractMesh) => boolean;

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
  /** Which parts of a hero take the tint, when it stands in for this character. */
  isTinted: IsTinted;
  /** The model's own name for a clip, by the game's. */
  aliases: ReadonlyMap<string, string>;
  clipNames(): string[];
  /** Adds the clip to `poses`, if it is not there yet. */
  actionOf(clip: string): Action | undefined;
  dispose(): void;
}
