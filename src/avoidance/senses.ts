import { MAX_NEIGHBOURS, MAX_RANKED_NEIGHBOURS } from '../kernel/constants.js';

/** Which neighbours a model is told of. */
export interface NeighbourOptions {
  /** How many of the nearest agents it considers. @default 10 */
  maxNeighbours?: number;
  /** Metres within which it considers them. @default 5 */
  neighbourRange?: number;
}

export const neighbourInfo = {
  maxNeighbours: { default: 10, min: 1, max: MAX_RANKED_NEIGHBOURS, unit: 'agents', integer: true },
  neighbourRange: { default: 5, min: 0.5, max: 50, unit: 'm' },
};

/** For a model that ranks its neighbours by itself, and so can be told of everyone in range. */
export const manyNeighboursInfo = {
  ...neighbourInfo,
  maxNeighbours: { ...neighbourInfo.maxNeighbours, max: MAX_NEIGHBOURS },
};

/** The top speed, in m/s, up to which every wall that could be reached within a horizon is seen. */
export const BRISK_SPEED = 2;

/** Metres within which two brisk walkers may come within a metre of each other in that many seconds. */
export const rangeOfHorizon = (seconds: number): number =>
  Math.min(2 * BRISK_SPEED * seconds + 1, neighbourInfo.neighbourRange.max);

/** A model with a field of view looks for neighbours ahead of it, so that few of them are wasted behind its back. */
export const LOOK_AHEAD = 0.5;

/** Metres from a corner within which a force model responds faster. */
export const CORNER_RANGE = 0.5;
