import type { Model } from '../src/avoidance/model.js';
import { pedestrianModel } from '../src/avoidance/pedestrian.js';
import { checkInteger } from '../src/check.js';
import { seededRandom } from '../src/math/random.js';
import type { AgentSettings } from './api.js';

/** People are of a few temperaments, not one each, because a crowd holds a limited number of models. */
const ANTICIPATION_FACTORS = [0.8, 1, 1.2];
const TIME_GAP_FACTORS = [0.85, 1, 1.15];

let temperaments: Model[] | undefined;

function createTemperaments(): Model[] {
  const { anticipation, timeGap } = pedestrianModel().parameters as Record<string, number>;
  return ANTICIPATION_FACTORS.flatMap((early) =>
    TIME_GAP_FACTORS.map((patient) =>
      pedestrianModel({ anticipation: early * anticipation, timeGap: patient * timeGap }),
    ),
  );
}

/**
 * The settings of one plausible adult, in metres and seconds: `crowd.addAgent({ ...pedestrian(k), position, goal })`.
 * A seed gives the same person on every machine.
 */
export function pedestrian(
  seed: number,
): Required<
  Pick<AgentSettings, 'radius' | 'height' | 'speed' | 'maxSpeed' | 'acceleration' | 'personalSpace' | 'model'>
> {
  const random = seededRandom(checkInteger('seed', seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER));
  // Three even draws add up to a bell curve that ends at three deviations, so nobody is a freak.
  const about = (mean: number, deviation: number): number =>
    mean + 2 * deviation * (random() + random() + random() - 1.5);
  temperaments ??= createTemperaments();
  return {
    radius: about(0.185, 0.005),
    height: about(1.7, 0.03),
    speed: about(1.45, 0.13),
    maxSpeed: about(2.4, 0.1),
    acceleration: 6,
    personalSpace: about(0.15, 0.02),
    model: temperaments[Math.floor(random() * temperaments.length)],
  };
}
