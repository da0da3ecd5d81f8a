// How far ahead the models that choose among velocities look in a crowd.
import { dot4, least, length, lengthSquared4, minus, over, plus, saturate, splat, TINY, times } from '../core/math';
import { HASTE_AMONG_ALIKE, HASTE_WHEN_HELD, PATIENT } from '../tuning';
import { neighbourIntentX, neighbourIntentZ, View } from './view';

/** The cosine from which a neighbour begins to count as a companion. It is wholly one from 0.5 above that. */
const ALIKE: f32 = 0.3;

/** How many times shorter the horizon is for one who is held up: a crowd that keeps seconds clear sets solid. */
export function hasteWhenHeld(self: View): f32 {
  return 1 + HASTE_WHEN_HELD * self.composure * least(self.frustration / PATIENT, 1);
}

/** The same for each of four neighbours, and shorter still for companions, who will turn before they meet. */
export function haste(self: View, first: i32): v128 {
  if (self.composure === 0) return splat(1);
  const intentX = neighbourIntentX().lanes(first);
  const intentZ = neighbourIntentZ().lanes(first);
  const sizes = times(f32x4.sqrt(lengthSquared4(intentX, intentZ)), splat(length(self.preferredX, self.preferredZ)));
  const cosine = over(dot4(intentX, intentZ, splat(self.preferredX), splat(self.preferredZ)), plus(sizes, splat(TINY)));
  const alike = saturate(times(minus(cosine, splat(ALIKE)), splat(2)));
  return plus(times(alike, splat(HASTE_AMONG_ALIKE * self.composure)), splat(hasteWhenHeld(self)));
}
