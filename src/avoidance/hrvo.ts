import { HrvoParametersField, KIND_HRVO } from '../wasm/layout.generated.js';
import { createModel, type Model, toRecord } from './model.js';
import { mannerOf, type PresetOptions, resolvePreset } from './presets.js';
import { BRISK_SPEED, neighbourInfo, type NeighbourOptions } from './senses.js';

export interface HrvoOptions extends NeighbourOptions, PresetOptions {
  /** Seconds beyond which a collision with an agent does not count. @default 10 */
  timeHorizon?: number;
  /** The same for walls. @default 0.3 */
  wallTimeHorizon?: number;
  /** Seconds in which it returns from a dodge to the preferred velocity. The paper returns at once. @default 0.3 */
  steadiness?: number;
}

const parameterInfo = {
  timeHorizon: { default: 10, min: 0.1, max: 1000, unit: 's' },
  wallTimeHorizon: { default: 0.3, min: 0.05, max: 10, unit: 's' },
  steadiness: { default: 0.3, min: 0, max: 2, unit: 's' },
  ...neighbourInfo,
};

/** The paper's cones have no end. */
const paper = { timeHorizon: 1000, steadiness: 0, neighbourRange: 50 };

/** Hybrid reciprocal velocity obstacles: the velocity nearest the preferred one outside every neighbour's cone. */
export function hrvo(options: HrvoOptions = {}): Model {
  const parameters = resolvePreset('hrvo', parameterInfo, { paper }, options);
  return createModel(
    { name: 'hrvo', parameters, parameterInfo },
    {
      kind: KIND_HRVO,
      maxNeighbours: parameters.maxNeighbours,
      neighbourRange: parameters.neighbourRange,
      wallRange: BRISK_SPEED * parameters.wallTimeHorizon,
      reciprocal: true,
      ...mannerOf(parameters.preset),
      lookAhead: 0,
      values: toRecord(HrvoParametersField, parameters),
    },
  );
}
