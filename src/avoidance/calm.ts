import { KIND_CALM, MAX_RANKED_NEIGHBOURS } from '../kernel/constants.js';
import { CalmParametersField } from '../wasm/layout.generated.js';
import { createModel, type Model, resolveParameters, toRecord } from './model.js';

export interface CalmOptions {
  /** Seconds ahead within which a meeting matters. @default 4 */
  anticipation?: number;
  /** Seconds kept to the person ahead. Longer is calmer in a queue, and lets fewer through a door. @default 0.5 */
  timeGap?: number;
  /** @default 12 */
  maxNeighbours?: number;
  /** Metres. @default 4.5 */
  neighbourRange?: number;
}

const parameterInfo = {
  anticipation: { default: 4, min: 0.5, max: 10, unit: 's' },
  timeGap: { default: 0.5, min: 0.1, max: 3, unit: 's' },
  maxNeighbours: { default: 12, min: 4, max: MAX_RANKED_NEIGHBOURS, unit: 'agents', integer: true },
  neighbourRange: { default: 4.5, min: 1, max: 20, unit: 'm' },
};

/** The default model: it passes others early on the heading that needs least turning, and keeps a time gap in queues. */
export function calm(options: CalmOptions = {}): Model {
  const parameters = resolveParameters('calm', parameterInfo, options);
  return createModel(
    { name: 'calm', parameters, parameterInfo },
    {
      kind: KIND_CALM,
      maxNeighbours: parameters.maxNeighbours,
      neighbourRange: parameters.neighbourRange,
      wallRange: 0.7,
      reciprocal: true,
      lookAhead: 0.45,
      values: toRecord(CalmParametersField, parameters),
    },
  );
}
