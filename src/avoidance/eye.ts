import { createModel, type Model } from './model.js';
import { mannerOf } from './presets.js';

/** The retina that all vision models have. */
export interface EyeOptions {
  /** Pixels across. @default 256 */
  columns?: number;
  /** Pixels down. @default 48 */
  rows?: number;
  /** Degrees across. @default 150 */
  fieldOfView?: number;
  /** Degrees down from the horizon. @default 80 */
  verticalFieldOfView?: number;
  /** Metres that it sees straight ahead. To the sides it sees about two thirds as far. @default 6 */
  sightRange?: number;
  /** Metres within which it sees walls. @default 2 */
  wallRange?: number;
}

export const eyeInfo = {
  columns: { default: 256, min: 16, max: 512, unit: 'pixels', integer: true },
  rows: { default: 48, min: 8, max: 128, unit: 'pixels', integer: true },
  fieldOfView: { default: 150, min: 30, max: 180, unit: '°' },
  verticalFieldOfView: { default: 80, min: 10, max: 90, unit: '°' },
  sightRange: { default: 6, min: 1, max: 50, unit: 'm' },
  wallRange: { default: 2, min: 0, max: 50, unit: 'm' },
};

/** The papers' cameras see to the horizon. This is as far as two brisk walkers close in 6 s. */
export const PAPERS_SIGHT = { sightRange: 25, wallRange: 25 };

/** Neighbours are sought in a circle that lies ahead by this part of its radius, since nobody behind is seen. */
const LOOK_AHEAD = 0.5;
/** Where there are more, the circle shrinks. The nearest hide the rest anyway. */
const MOST_IN_SIGHT = 128;
const DEGREE = Math.PI / 180;

/** `values` is the model's own kernel record, which follows the eye's. */
export function createVisionModel(
  model: Model & { parameters: Required<EyeOptions> },
  kind: number,
  values: readonly number[],
): Model {
  const { columns, rows, fieldOfView, verticalFieldOfView, sightRange, wallRange } = model.parameters;
  return createModel(model, {
    kind,
    maxNeighbours: MOST_IN_SIGHT,
    neighbourRange: sightRange / (1 + LOOK_AHEAD),
    wallRange,
    reciprocal: false,
    sees: true,
    ...mannerOf(model.parameters.preset),
    lookAhead: LOOK_AHEAD,
    values: [columns, rows, fieldOfView * DEGREE, verticalFieldOfView * DEGREE, sightRange, ...values],
  });
}
