import { describe } from '../check.js';
import { cos } from '../math/portable.js';
import { PredictiveParametersField, KIND_PREDICTIVE } from '../wasm/layout.generated.js';
import { createModel, type Model, toRecord } from './model.js';
import { mannerOf, type PresetOptions, resolvePreset } from './presets.js';
import { CORNER_RANGE, LOOK_AHEAD, manyNeighboursInfo, type NeighbourOptions, rangeOfHorizon } from './senses.js';

export interface PredictiveOptions extends NeighbourOptions, PresetOptions {
  /** How the threats' forces combine: each only if it is still needed, or all, the soonest weighing most. @default 'sequential' */
  scheme?: 'sequential' | 'weighted';
  /** How many of the soonest collisions it avoids. @default 3 */
  maxThreats?: number;
  /** Degrees, about the preferred direction. @default 200 */
  fieldOfView?: number;
  /** Seconds beyond which a collision does not count. @default 4 */
  timeHorizon?: number;
  /** Seconds in which it returns to the preferred velocity. @default 0.5 */
  relaxationTime?: number;
  /** The evasive force between `barrierDistance` and `plateauDistance`, in m/s². @default 1 */
  strength?: number;
  /** Metres to a collision below which the force grows. @default 0.5 */
  barrierDistance?: number;
  /** Metres to a collision above which the force fades. @default 4 */
  plateauDistance?: number;
  /** Metres to a collision at which the force is gone. @default 8 */
  fadeDistance?: number;
  /** Metres that it keeps between its body and a wall. @default 0.1 */
  wallDistance?: number;
  /** The power of the clearance that divides a wall's force. @default 2 */
  wallSteepness?: number;
  /** The sideways part of the force when it meets someone squarely. 0 is the paper's force. @default 1 */
  sidestep?: number;
  /** Seconds over which the evasive force builds up and fades. The paper's is at once. @default 0.2 */
  steadiness?: number;
  /** The largest random force along each axis, in m/s². @default 0.001 */
  noise?: number;
  /** The most that the forces may add up to, in m/s². @default 20 */
  maxAcceleration?: number;
}

const parameterInfo = {
  maxThreats: { default: 3, min: 1, max: 10, unit: 'agents', integer: true },
  fieldOfView: { default: 200, min: 10, max: 360, unit: '°' },
  timeHorizon: { default: 4, min: 0.1, max: 20, unit: 's' },
  relaxationTime: { default: 0.5, min: 0.1, max: 5, unit: 's' },
  strength: { default: 1, min: 0, max: 50, unit: 'm/s²' },
  barrierDistance: { default: 0.5, min: 0, max: 50, unit: 'm' },
  plateauDistance: { default: 4, min: 0, max: 50, unit: 'm' },
  fadeDistance: { default: 8, min: 0, max: 50, unit: 'm' },
  wallDistance: { default: 0.1, min: 0, max: 5, unit: 'm' },
  wallSteepness: { default: 2, min: 0, max: 6, unit: '', integer: true },
  sidestep: { default: 1, min: 0, max: 5, unit: '' },
  steadiness: { default: 0.2, min: 0, max: 2, unit: 's' },
  noise: { default: 0.001, min: 0, max: 5, unit: 'm/s²' },
  maxAcceleration: { default: 20, min: 0.1, max: 1000, unit: 'm/s²' },
  ...manyNeighboursInfo,
};

/** The predictive avoidance model: forces that push away from where each collision would happen. */
export function predictive(options: PredictiveOptions = {}): Model {
  const paper = {
    sidestep: 0,
    steadiness: 0,
    maxNeighbours: parameterInfo.maxNeighbours.max,
    neighbourRange: rangeOfHorizon(options?.timeHorizon ?? parameterInfo.timeHorizon.default),
  };
  const parameters = resolvePreset('predictive', parameterInfo, { paper }, options, ['scheme']);
  const scheme = options.scheme ?? 'sequential';
  if (scheme !== 'sequential' && scheme !== 'weighted') {
    throw new RangeError(`predictive(): scheme is ${describe(scheme)}; give "sequential" or "weighted".`);
  }
  return createModel(
    { name: 'predictive', parameters: { ...parameters, scheme }, parameterInfo },
    {
      kind: KIND_PREDICTIVE,
      maxNeighbours: parameters.maxNeighbours,
      neighbourRange: parameters.neighbourRange,
      wallRange: Math.max(parameters.wallDistance, CORNER_RANGE),
      reciprocal: true,
      ...mannerOf(parameters.preset),
      lookAhead: LOOK_AHEAD,
      values: toRecord(PredictiveParametersField, {
        ...parameters,
        viewCosine: cos((parameters.fieldOfView * Math.PI) / 360),
        sequential: Number(scheme === 'sequential'),
      }),
    },
  );
}
