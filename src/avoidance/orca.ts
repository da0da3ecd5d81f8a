import { OrcaParametersField, KIND_ORCA } from '../wasm/layout.generated.js';
import { createModel, type Model, toRecord } from './model.js';
import { mannerOf, type PresetOptions, resolvePreset } from './presets.js';
import { BRISK_SPEED, neighbourInfo, type NeighbourOptions, rangeOfHorizon } from './senses.js';

export interface OrcaOptions extends NeighbourOptions, PresetOptions {
  /** Seconds for which a velocity must be safe from other agents. Longer is earlier and more timid. @default 3 */
  timeHorizon?: number;
  /** The same for walls. @default 0.5 */
  wallTimeHorizon?: number;
}

const parameterInfo = {
  timeHorizon: { default: 3, min: 0.1, max: 20, unit: 's' },
  wallTimeHorizon: { default: 0.5, min: 0.05, max: 10, unit: 's' },
  ...neighbourInfo,
};

/** Optimal reciprocal collision avoidance: the velocity nearest the preferred one that every neighbour allows. */
export function orca(options: OrcaOptions = {}): Model {
  const paper = { neighbourRange: rangeOfHorizon(options?.timeHorizon ?? parameterInfo.timeHorizon.default) };
  const parameters = resolvePreset('orca', parameterInfo, { paper }, options);
  return createModel(
    { name: 'orca', parameters, parameterInfo },
    {
      kind: KIND_ORCA,
      maxNeighbours: parameters.maxNeighbours,
      neighbourRange: parameters.neighbourRange,
      wallRange: BRISK_SPEED * parameters.wallTimeHorizon,
      reciprocal: true,
      ...mannerOf(parameters.preset),
      lookAhead: 0,
      values: toRecord(OrcaParametersField, parameters),
    },
  );
}
