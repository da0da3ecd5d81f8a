import { MAX_RANKED_NEIGHBOURS } from '../kernel/constants.js';
import { OrcaParametersField, KIND_ORCA } from '../wasm/layout.generated.js';
import { createModel, type Model, resolveParameters, toRecord } from './model.js';

export interface OrcaOptions {
  /** Seconds for which a velocity must be safe from other agents. Longer is earlier and more timid. @default 3 */
  timeHorizon?: number;
  /** The same for walls. @default 0.5 */
  wallTimeHorizon?: number;
  /** How many of the nearest agents it considers. @default 10 */
  maxNeighbours?: number;
  /** Metres. @default 5 */
  neighbourRange?: number;
}

const parameterInfo = {
  timeHorizon: { default: 3, min: 0.1, max: 20, unit: 's' },
  wallTimeHorizon: { default: 0.5, min: 0.05, max: 10, unit: 's' },
  maxNeighbours: { default: 10, min: 1, max: MAX_RANKED_NEIGHBOURS, unit: 'agents', integer: true },
  neighbourRange: { default: 5, min: 0.5, max: 50, unit: 'm' },
};

/** The top speed, in m/s, up to which every wall that could be reached within the horizon is seen. */
const BRISK_SPEED = 2;

/** Optimal reciprocal collision avoidance: the velocity nearest the preferred one that every neighbour allows. */
export function orca(options: OrcaOptions = {}): Model {
  const parameters = resolveParameters('orca', parameterInfo, options);
  return createModel(
    { name: 'orca', parameters, parameterInfo },
    {
      kind: KIND_ORCA,
      maxNeighbours: parameters.maxNeighbours,
      neighbourRange: parameters.neighbourRange,
      wallRange: BRISK_SPEED * parameters.wallTimeHorizon,
      reciprocal: true,
      lookAhead: 0,
      values: toRecord(OrcaParametersField, parameters),
    },
  );
}
