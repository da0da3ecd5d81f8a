import {
  bearingVision,
  calm,
  densityVision,
  gradientVision,
  hrvo,
  type Model,
  orca,
  powerLaw,
  predictive,
  rvo,
  socialForce,
  velocitySpace,
} from 'bitecs-crowd';

const FACTORIES = {
  calm,
  orca,
  hrvo,
  velocitySpace,
  predictive,
  gradientVision,
  densityVision,
  bearingVision,
  rvo,
  socialForce,
  powerLaw,
};

export type ModelName = keyof typeof FACTORIES;
export const MODEL_NAMES = Object.keys(FACTORIES) as ModelName[];

export interface ModelChoice {
  name: ModelName;
  /** Only those that differ from the model's defaults. */
  parameters: Record<string, number>;
}

/** Throws if the model has no such parameter, or the value is out of its range. */
export const createModel = ({ name, parameters }: ModelChoice): Model => FACTORIES[name](parameters);
