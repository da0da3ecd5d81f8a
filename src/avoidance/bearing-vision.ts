import { BearingVisionParametersField, KIND_BEARING_VISION, KIND_DENSITY_VISION } from '../wasm/layout.generated.js';
import { type DensityFilterOptions, strideInfo } from './density-filter.js';
import { createVisionModel, type EyeOptions, eyeInfo, PAPERS_SIGHT } from './eye.js';
import { type Model, toRecord } from './model.js';
import { type PresetOptions, resolvePreset } from './presets.js';

/** A pixel is a threat when its bearing changes more slowly than a threshold, which falls with the time to collision. */
interface ThresholdOptions extends EyeOptions, PresetOptions {
  /** Seconds beyond which a collision does not count. @default 10, or 6 for densityVision */
  timeHorizon?: number;
  /** The threshold for a distant collision, in rad/s. Larger is more cautious. @default 0, or 0.1 for densityVision */
  thresholdFloor?: number;
  /** What a near collision adds to it, in rad/s. @default 0.6, or 0.85 for densityVision */
  thresholdGain?: number;
  /** Seconds to a collision at which 61% of the braking is done. @default 1, or 1.29 for densityVision */
  brakingTime?: number;
  /** The speed that it brakes to, in m/s. @default 0, or 1 for densityVision */
  leastSpeed?: number;
  /** How much easier a left turn must be, in rad/s, before it is preferred to a right one. @default 0.1 */
  rightBias?: number;
  /** Metres. A point that will pass the agent's centre wider than this is no threat. @default 0.45 */
  passingDistance?: number;
}

export interface BearingVisionOptions extends ThresholdOptions {
  /** The threshold is floor + gain / time to this power. @default 1.5 */
  thresholdPower?: number;
}

export interface DensityVisionOptions extends ThresholdOptions, DensityFilterOptions {
  /** Seconds to a collision at which the threshold is highest. @default 0.2 */
  peakTime?: number;
  /** Seconds over which it falls from there. @default 0.85 */
  peakWidth?: number;
  /** Crowding adds densityGain × density to the power of densityPower to the threshold's gain. @default 0.4 */
  densityGain?: number;
  /** The power of the density in that sum. @default 0.2 */
  densityPower?: number;
}

const thresholdInfo = (horizon: number, floor: number, gain: number, brakingTime: number, leastSpeed: number) => ({
  timeHorizon: { default: horizon, min: 0.5, max: 20, unit: 's' },
  thresholdFloor: { default: floor, min: 0, max: 1.5, unit: 'rad/s' },
  thresholdGain: { default: gain, min: 0, max: 5, unit: 'rad/s' },
  brakingTime: { default: brakingTime, min: 0.1, max: 5, unit: 's' },
  leastSpeed: { default: leastSpeed, min: 0, max: 5, unit: 'm/s' },
  rightBias: { default: 0.1, min: -1, max: 1, unit: 'rad/s' },
  passingDistance: { default: 0.45, min: 0.25, max: 100, unit: 'm' },
  ...eyeInfo,
});

const bearingInfo = {
  thresholdPower: { default: 1.5, min: 0, max: 4, unit: '' },
  ...thresholdInfo(10, 0, 0.6, 1, 0),
};

const densityInfo = {
  peakTime: { default: 0.2, min: 0, max: 3, unit: 's' },
  peakWidth: { default: 0.85, min: 0.1, max: 5, unit: 's' },
  densityGain: { default: 0.4, min: 0, max: 3, unit: 'rad/s' },
  densityPower: { default: 0.2, min: 0, max: 2, unit: '' },
  ...strideInfo,
  strideBuffer: { ...strideInfo.strideBuffer, default: 0.5 },
  ...thresholdInfo(6, 0.1, 0.85, 1.29, 1),
};

const paper = { ...PAPERS_SIGHT, passingDistance: 100, rightBias: 0 };

/** The 2010 vision model: it turns away from pixels whose bearing is steady, and stops for those that are close. */
export function bearingVision(options: BearingVisionOptions = {}): Model {
  const parameters = resolvePreset('bearingVision', bearingInfo, { paper }, options);
  const unused = { peakTime: 0, peakWidth: 0, densityGain: 0, densityPower: 0, strideFactor: 0, strideBuffer: 0 };
  return createVisionModel(
    { name: 'bearingVision', parameters, parameterInfo: bearingInfo },
    KIND_BEARING_VISION,
    toRecord(BearingVisionParametersField, { ...parameters, ...unused }),
  );
}

/** `bearingVision` refitted to recorded crowds: it reacts more where it is crowded, and slows with the density. */
export function densityVision(options: DensityVisionOptions = {}): Model {
  const parameters = resolvePreset('densityVision', densityInfo, { paper }, options);
  return createVisionModel(
    { name: 'densityVision', parameters, parameterInfo: densityInfo },
    KIND_DENSITY_VISION,
    toRecord(BearingVisionParametersField, { ...parameters, thresholdPower: 0 }),
  );
}
