import { PedestrianParametersField, KIND_PEDESTRIAN } from '../wasm/layout.generated.js';
import { createModel, type Model, resolveParameters, toRecord } from './model.js';

export interface PedestrianModelOptions {
  /** Seconds ahead within which a meeting matters. @default 3 */
  anticipation?: number;
  /** Seconds in which a walker with room returns to its course and speed. @default 4 */
  relaxation?: number;
  /** How many times harder it avoids someone who will not reciprocate, such as the player. @default 2 */
  wariness?: number;
  /** The crowding at which it has slowed halfway to a shuffle, in bodies of radius 0.2 m a square metre. @default 1.33 */
  halfSpeedDensity?: number;
  /** Seconds kept to the person ahead. Longer lets fewer through a narrow door. @default 0.4 */
  timeGap?: number;
  /** How far it keeps in step with someone who walks beside it, from 0 for not at all to 1. @default 0.9 */
  sociability?: number;
}

const parameterInfo = {
  anticipation: { default: 3, min: 0.5, max: 10, unit: 's' },
  relaxation: { default: 4, min: 0.25, max: 8, unit: 's' },
  wariness: { default: 2, min: 0.5, max: 10, unit: 'times' },
  halfSpeedDensity: { default: 1.33, min: 0.5, max: 10, unit: '1/m²' },
  timeGap: { default: 0.4, min: 0.1, max: 3, unit: 's' },
  sociability: { default: 0.9, min: 0, max: 1, unit: 'part' },
};

/** The model that `pedestrian()` uses: it slows with density, queues and forms lanes as recorded people do. */
export function pedestrianModel(options: PedestrianModelOptions = {}): Model {
  const parameters = resolveParameters('pedestrianModel', parameterInfo, options);
  return createModel(
    { name: 'pedestrianModel', parameters, parameterInfo },
    {
      kind: KIND_PEDESTRIAN,
      // Everyone within the 1.7 m over which density is taken, up to three people a square metre.
      maxNeighbours: 28,
      neighbourRange: 5.5,
      wallRange: 2.125,
      queues: true,
      hasManners: true,
      reciprocal: true,
      lookAhead: 0,
      values: toRecord(PedestrianParametersField, parameters),
    },
  );
}
