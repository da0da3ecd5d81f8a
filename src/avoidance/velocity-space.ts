import { describe } from '../check.js';
import { MAX_RANKED_NEIGHBOURS } from '../kernel/constants.js';
import { cos, sin } from '../math/portable.js';
import { VelocitySpaceParametersField, KIND_VELOCITY_SPACE } from '../wasm/layout.generated.js';
import { createModel, type Model, toRecord } from './model.js';
import { mannerOf, type PresetOptions, resolvePreset } from './presets.js';
import { BRISK_SPEED, LOOK_AHEAD, manyNeighboursInfo, type NeighbourOptions, rangeOfHorizon } from './senses.js';

export interface VelocitySpaceOptions extends NeighbourOptions, PresetOptions {
  /** How many of the soonest collisions it avoids. @default 5 */
  maxThreats?: number;
  /** Degrees, about the preferred direction. @default 200 */
  fieldOfView?: number;
  /** Seconds to a collision below which any speed, and a wider turn, is allowed. @default 2.5 */
  imminentTime?: number;
  /** Seconds to a collision above which the allowed turn narrows. @default 6 */
  distantTime?: number;
  /** Seconds beyond which a collision does not count. @default 8 */
  timeHorizon?: number;
  /** Degrees that it may turn from the preferred direction at the moment of collision. @default 90 */
  maxTurn?: number;
  /** Degrees that it may turn between `imminentTime` and `distantTime`. @default 30 */
  usualTurn?: number;
  /** The change of speed allowed while no collision is imminent, in m/s. @default 0.4 */
  speedDeviation?: number;
  /** Degrees between the directions that it tries. @default 4.47 */
  angleStep?: number;
  /** Between the speeds that it tries, in m/s. @default 0.1 */
  speedStep?: number;
  /** The cost of turning. @default 1 */
  turnWeight?: number;
  /** The cost of changing speed. @default 0.05 */
  speedWeight?: number;
  /** The cost of leaving the preferred velocity. @default 1 */
  deviationWeight?: number;
  /** The cost of a collision, which grows as it nears. @default 1 */
  collisionWeight?: number;
  /** The further cost of hitting a body or a wall within a second, at the top speed. The paper has none. @default 15 */
  contactWeight?: number;
  /** The cost of dodging left rather than right, which breaks ties. The paper has none. @default 0.07 */
  keepRight?: number;
  /** The cost of standing still after a long wait. The paper has none. @default 0.2 */
  impatience?: number;
  /** Whether a dodge is also checked against those who are no threat to the preferred velocity. The paper's is not. @default true */
  bystanders?: boolean;
  /** Seconds that it takes to adopt the velocity that it picked. @default 0.2 */
  responseTime?: number;
  /** Metres within which it considers walls. @default 1 */
  wallRange?: number;
  /** Metres that it keeps from others even if the agent's `personalSpace` is less. The paper's is 0.5. @default 0 */
  leastPersonalSpace?: number;
}

const parameterInfo = {
  maxThreats: { default: 5, min: 1, max: MAX_RANKED_NEIGHBOURS, unit: 'agents', integer: true },
  fieldOfView: { default: 200, min: 10, max: 360, unit: '°' },
  imminentTime: { default: 2.5, min: 0, max: 20, unit: 's' },
  distantTime: { default: 6, min: 0, max: 20, unit: 's' },
  timeHorizon: { default: 8, min: 0.5, max: 20, unit: 's' },
  maxTurn: { default: 90, min: 0, max: 180, unit: '°' },
  usualTurn: { default: 30, min: 0, max: 180, unit: '°' },
  speedDeviation: { default: 0.4, min: 0, max: 5, unit: 'm/s' },
  angleStep: { default: 4.47, min: 1, max: 45, unit: '°' },
  speedStep: { default: 0.1, min: 0.02, max: 2, unit: 'm/s' },
  turnWeight: { default: 1, min: 0, max: 100, unit: '' },
  speedWeight: { default: 0.05, min: 0, max: 100, unit: '' },
  deviationWeight: { default: 1, min: 0, max: 100, unit: '' },
  collisionWeight: { default: 1, min: 0, max: 100, unit: '' },
  contactWeight: { default: 15, min: 0, max: 100, unit: '' },
  keepRight: { default: 0.07, min: -0.4, max: 0.4, unit: '' },
  impatience: { default: 0.2, min: 0, max: 10, unit: '' },
  responseTime: { default: 0.2, min: 0.01, max: 1, unit: 's' },
  wallRange: { default: 1, min: 0, max: 50, unit: 'm' },
  leastPersonalSpace: { default: 0, min: 0, max: 5, unit: 'm' },
  ...manyNeighboursInfo,
};

const paperAt = (timeHorizon: number) => ({
  contactWeight: 0,
  keepRight: 0,
  impatience: 0,
  leastPersonalSpace: 0.5,
  maxNeighbours: parameterInfo.maxNeighbours.max,
  neighbourRange: rangeOfHorizon(timeHorizon),
  wallRange: BRISK_SPEED * timeHorizon,
});

const DEGREE = Math.PI / 180;

/** Karamouzas and Overmars's model: the cheapest of the small turns and changes of speed that people make in time. */
export function velocitySpace(options: VelocitySpaceOptions = {}): Model {
  const paper = paperAt(options?.timeHorizon ?? parameterInfo.timeHorizon.default);
  const parameters = resolvePreset('velocitySpace', parameterInfo, { paper }, options, ['bystanders']);
  const bystanders = options.bystanders ?? parameters.preset !== 'paper';
  if (typeof bystanders !== 'boolean') {
    throw new TypeError(`velocitySpace(): bystanders is ${describe(bystanders)}; give true or false.`);
  }
  const angleStep = parameters.angleStep * DEGREE;
  return createModel(
    { name: 'velocitySpace', parameters: { ...parameters, bystanders }, parameterInfo },
    {
      kind: KIND_VELOCITY_SPACE,
      maxNeighbours: parameters.maxNeighbours,
      neighbourRange: parameters.neighbourRange,
      wallRange: parameters.wallRange,
      reciprocal: true,
      ...mannerOf(parameters.preset),
      lookAhead: LOOK_AHEAD,
      values: toRecord(VelocitySpaceParametersField, {
        ...parameters,
        bystanders: Number(bystanders),
        viewCosine: cos((parameters.fieldOfView * DEGREE) / 2),
        maxTurn: parameters.maxTurn * DEGREE,
        usualTurn: parameters.usualTurn * DEGREE,
        angleStep,
        stepCosine: cos(angleStep),
        stepSine: sin(angleStep),
      }),
    },
  );
}
