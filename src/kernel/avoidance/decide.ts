import { decideHrvo, HrvoParameters } from './hrvo';
import { CalmParameters, decideCalm } from './calm';

import { decideOrca, OrcaParameters } from './orca';
import { decidePedestrian, PedestrianParameters } from './pedestrian/decide';
import { decidePredictive, PredictiveParameters } from './predictive';
import { decideVelocitySpace } from './velocity-space';
import { VelocitySpaceParameters } from './velocity-space-risk';
import { decideBearingVision } from './vision/bearing';
import { decideGradientVision } from './vision/gradient';

// Which function decides for a model. The build copies these for the factories in src/avoidance.
export const KIND_CALM = 1;
export const KIND_ORCA = 2;
export const KIND_HRVO = 3;
export const KIND_VELOCITY_SPACE = 4;
export const KIND_PREDICTIVE = 5;
export const KIND_GRADIENT_VISION = 6;
export const KIND_BEARING_VISION = 7;
export const KIND_DENSITY_VISION = 8;
export const KIND_PEDESTRIAN = 9;

/** Runs the built-in model of the given kind on this thread's view. */
export function decide(kind: i32, parameters: usize): void {
  if (kind === KIND_CALM) decideCalm(changetype<CalmParameters>(parameters));
  if (kind === KIND_ORCA) decideOrca(changetype<OrcaParameters>(parameters));
  if (kind === KIND_HRVO) decideHrvo(changetype<HrvoParameters>(parameters));
  if (kind === KIND_VELOCITY_SPACE) decideVelocitySpace(changetype<VelocitySpaceParameters>(parameters));
  if (kind === KIND_PREDICTIVE) decidePredictive(changetype<PredictiveParameters>(parameters));
  if (kind === KIND_PEDESTRIAN) decidePedestrian(changetype<PedestrianParameters>(parameters));
  if (kind === KIND_GRADIENT_VISION) decideGradientVision(parameters);
  if (kind === KIND_BEARING_VISION || kind === KIND_DENSITY_VISION)
    decideBearingVision(parameters, kind === KIND_DENSITY_VISION);
}
