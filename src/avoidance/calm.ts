import { MAX_RANKED_NEIGHBOURS } from '../kernel/constants.js';
import { CalmParametersField, KIND_CALM } from '../wasm/layout.generated.js';
import { createModel, type Model, resolveParameters, toRecord } from './model.js';

export interface CalmOptions {
  /** Seconds ahead within which a meeting matters, from 0.5 to 10. @default 4.5 */
  anticipation?: number;
  /**
   * Seconds over which it closes up on the person ahead, from 0.05 to 3. Longer lets fewer through a door.
   * @default 0.25
   */
  closingTime?: number;
  /**
   * How many agents it considers, from 4 to 32: the nearest to a point ahead of it. A third fewer while it walks
   * unhindered.
   * @default 12
   */
  maxNeighbours?: number;
  /** Metres from that point within which it considers them, from 1 to 20. @default 4.5 */
  neighbourRange?: number;
}

const parameterInfo = {
  anticipation: { default: 4.5, min: 0.5, max: 10, unit: 's' },
  closingTime: { default: 0.25, min: 0.05, max: 3, unit: 's' },
  maxNeighbours: { default: 12, min: 4, max: MAX_RANKED_NEIGHBOURS, unit: 'agents', integer: true },
  neighbourRange: { default: 4.5, min: 1, max: 20, unit: 'm' },
};

/** The default model: it passes others early on the heading that needs least turning, and keeps pace in queues. */
export function calm(options: CalmOptions = {}): Model {
  const parameters = resolveParameters('calm', parameterInfo, options);
  return createModel(
    { name: 'calm', parameters, parameterInfo },
    {
      kind: KIND_CALM,
      maxNeighbours: parameters.maxNeighbours,
      freeNeighbours: Math.ceil((2 * parameters.maxNeighbours) / 3),
      neighbourRange: parameters.neighbourRange,
      wallRange: 0.35,
      trustsRoute: true,
      queues: true,
      reciprocal: true,
      lookAhead: 0.7,
      values: toRecord(CalmParametersField, parameters),
    },
  );
}
