import { densityVision, gradientVision, orca, withDensityFilter } from 'bitecs-crowd';

export const models = [
  gradientVision({ preset: 'patient' }),
  densityVision({ fieldOfView: 90 }),
  withDensityFilter(orca()),
];
