// The models that run in the kernel. The main entry exports all of this, and snapshots find them here by name.
export {
  type BearingVisionOptions,
  bearingVision,
  type DensityVisionOptions,
  densityVision,
} from './bearing-vision.js';
export { type CalmOptions, calm } from './calm.js';
export { type GradientVisionOptions, gradientVision } from './gradient-vision.js';
export { type HrvoOptions, hrvo } from './hrvo.js';
export { type OrcaOptions, orca } from './orca.js';
export { type PedestrianModelOptions, pedestrianModel } from './pedestrian.js';
export { type PredictiveOptions, predictive } from './predictive.js';
export { type VelocitySpaceOptions, velocitySpace } from './velocity-space.js';
