// What the vision models steer: a heading and a speed. Speeds are divided by the agent's scale, like all on the retina.
// The view's memory0 and memory1 hold the last heading, and memory2 the last speed.
import { clamp, dot, least, length, lengthSquared4, most, splat, TINY } from '../../core/math';
import { View } from '../view';
import { angleOf, direction } from './angles';
import { EyeParameters, Patch } from './canvas';
import { Retina, turnEye } from './retina';

/** Below this part of the walking speed, an agent counts as at rest. */
const SHUFFLING: f32 = 0.1;
/** Metres a second below which a body counts as standing. */
const STANDING: f32 = 0.1;

/** Metres: the personal space for which the vision models' distances are stated. */
const USUAL_SPACE: f32 = 0.2;

/** Metres by which the agent wants more room than usual, or less. The papers know no personal space. */
export function extraSpace(self: View): f32 {
  return self.isLiteral ? 0 : self.personalSpace / self.scale - USUAL_SPACE;
}

export function wantsToStand(self: View): bool {
  return length(self.preferredX, self.preferredZ) <= TINY;
}

export function stand(self: View): void {
  self.chosenX = 0;
  self.chosenZ = 0;
  self.memory0 = 0;
  self.memory1 = 0;
  self.memory2 = 0;
}

/**
 * Looks the way it last chose to walk, so that being jostled does not turn its head. At rest it keeps that heading,
 * unless it is to go another way: then it turns on the spot.
 */
export function look(self: View, eye: EyeParameters): Retina {
  const hasWalked = self.memory0 !== 0 || self.memory1 !== 0;
  let x = hasWalked ? self.memory0 : self.velocityX;
  let z = hasWalked ? self.memory1 : self.velocityZ;
  const resting = most(self.memory2 * self.scale, length(self.velocityX, self.velocityZ)) <= SHUFFLING * self.speed;
  if (resting && dot(self.memory0, self.memory1, self.preferredX, self.preferredZ) <= 0) {
    x = self.preferredX;
    z = self.preferredZ;
  }
  const size = length(x, z);
  return turnEye(self, eye, size > TINY ? x / size : 1, size > TINY ? z / size : 0);
}

/** The speed that it last chose, or the one that it has if that is more. */
export function presentSpeed(self: View, retina: Retina): f32 {
  return most(retina.ahead(self.velocityX, self.velocityZ), self.memory2);
}

/** Turning at this many times its bearing a second, an agent walks an arc that ends at its target. */
export function pursuitRate(self: View): f32 {
  if (self.isLiteral) return 0;
  return (self.speed * 2) / most(self.targetDistance, self.radius);
}

/** The angle from the heading to the preferred velocity. */
export function goalBearing(self: View, retina: Retina): f32 {
  return angleOf(retina.ahead(self.preferredX, self.preferredZ), retina.leftward(self.preferredX, self.preferredZ));
}

/** The preferred speed, which fades between 41° and 76° off course, so that it stops to turn round and never orbits. */
export function comfortSpeed(self: View, retina: Retina): f32 {
  const preferred = least(length(self.preferredX, self.preferredZ), self.maxSpeed) / self.scale;
  if (self.isLiteral) return preferred;
  return clamp(retina.ahead(self.preferredX, self.preferredZ) * 2 - preferred / 2, 0, preferred);
}

/** Which of four columns show something that stands beyond where the agent will stop or turn. */
export function beyondTarget(self: View, patch: Patch): v128 {
  const speedSquared = lengthSquared4(patch.velocityX, patch.velocityZ);
  const beyond = f32x4.gt(patch.distance, splat(self.targetDistance / self.scale));
  return v128.and(beyond, f32x4.lt(speedSquared, splat(STANDING * STANDING)));
}

/** Chooses the velocity after turning left by `turn` radians, at most a quarter circle either way. */
export function walk(self: View, retina: Retina, turn: f32, speed: f32): void {
  const turned = direction(clamp(turn, -Mathf.PI / 2, Mathf.PI / 2));
  const along = f32x4.extract_lane(turned, 0) * self.scale;
  const across = f32x4.extract_lane(turned, 1) * self.scale;
  self.memory0 = along * retina.canvas.aheadX - across * retina.canvas.aheadZ;
  self.memory1 = along * retina.canvas.aheadZ + across * retina.canvas.aheadX;
  self.memory2 = speed;
  self.chosenX = self.memory0 * speed * self.scale;
  self.chosenZ = self.memory1 * speed * self.scale;
}
