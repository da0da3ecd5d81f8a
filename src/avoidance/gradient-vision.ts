import { GradientVisionParametersField, KIND_GRADIENT_VISION } from '../wasm/layout.generated.js';
import { createVisionModel, type EyeOptions, eyeInfo, PAPERS_SIGHT } from './eye.js';
import { type Model, toRecord } from './model.js';
import { resolvePreset } from './presets.js';

export interface GradientVisionOptions extends EyeOptions {
  /**
   * The paper's three sets of sigmas: its usual one, one for scenes in which agents must stop and wait, and one
   * fitted to recorded walkers. The last two see 10 m, and `patient` has a leastSpeed of 0. `paper` is the usual
   * set as published, without the safeguards that a game wants. A value that is given wins. @default 'standard'
   */
  preset?: 'standard' | 'patient' | 'fitted' | 'paper';
  /** Seconds over which a coming encounter fades from mind. Larger reacts earlier. @default 1 */
  sigmaTime?: number;
  /** Metres over which a near miss fades. Larger passes wider. @default 0.25 */
  sigmaDistance?: number;
  /** Radians. Larger is more willing to turn. @default 2 */
  sigmaAngle?: number;
  /** In m/s. Larger is more willing to change speed. @default 2 */
  sigmaSpeed?: number;
  /** The largest random turn in a step, in radians, when the whole view threatens. @default 0.1 */
  noise?: number;
  /** Seconds that one of the paper's steps of descent stands for. Smaller reacts faster. @default 0.05 */
  stepTime?: number;
  /** The speed, in m/s, below which obstacles do not slow it. At 0 it waits, and a packed crowd freezes. @default 0.6 */
  leastSpeed?: number;
}

const parameterInfo = {
  sigmaTime: { default: 1, min: 0.1, max: 10, unit: 's' },
  sigmaDistance: { default: 0.25, min: 0.05, max: 3, unit: 'm' },
  sigmaAngle: { default: 2, min: 0.5, max: 10, unit: 'rad' },
  sigmaSpeed: { default: 2, min: 0.5, max: 10, unit: 'm/s' },
  noise: { default: 0.1, min: 0, max: 1, unit: 'rad' },
  stepTime: { default: 0.05, min: 0.005, max: 1, unit: 's' },
  leastSpeed: { default: 0.6, min: 0, max: 5, unit: 'm/s' },
  ...eyeInfo,
};

const PRESETS = {
  patient: { sigmaTime: 2, sigmaSpeed: 3, leastSpeed: 0, sightRange: 10 },
  fitted: { sigmaTime: 1.8, sigmaSpeed: 3.3, sightRange: 10 },
  paper: { ...PAPERS_SIGHT, sigmaDistance: 0.3, leastSpeed: 0 },
};

/** Gradient-based vision: each pixel has a cost by its closest approach, and the agent turns and paces to lower it. */
export function gradientVision(options: GradientVisionOptions = {}): Model {
  const parameters = resolvePreset('gradientVision', parameterInfo, PRESETS, options);
  return createVisionModel(
    { name: 'gradientVision', parameters, parameterInfo },
    KIND_GRADIENT_VISION,
    toRecord(GradientVisionParametersField, parameters),
  );
}
