import { predictive } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import {
  add,
  clamp,
  collisionTime,
  cross,
  distance,
  dot,
  forAll,
  horizonOf,
  leftOf,
  looseAndDense,
  nearestOnWall,
  preferredOf,
  reachOf,
  shorten,
  size,
  subtract,
  threatsOf,
  times,
  unit,
  velocityOf,
  walker,
  ZERO,
} from './encounters.js';

const STEP = 0.1;

/** Equations 1 and 2. */
function goalAndWallForces({ self, walls }, parameters) {
  const corner = Math.min(...walls.flatMap((ends) => [Math.hypot(ends[0], ends[1]), Math.hypot(ends[2], ends[3])]));
  const hurried = Math.min(self.targetDistance / (2 * self.speed), parameters.relaxationTime * (corner / 0.5) ** 2);
  const relaxation = clamp(hurried, STEP, parameters.relaxationTime);
  let force = times(subtract(preferredOf(self), velocityOf(self)), 1 / relaxation);
  for (const near of walls.map(nearestOnWall)) {
    const intrusion = Math.min(parameters.wallDistance, self.targetDistance / 2) - size(near);
    if (intrusion <= 0) continue;
    const normal = times(unit(near), -1);
    const leaving = dot(normal, add(velocityOf(self), times(force, STEP)));
    const enough = Math.max(intrusion / parameters.relaxationTime - leaving, 0) / STEP;
    force = add(force, times(normal, Math.min(intrusion / size(near) ** parameters.wallSteepness, enough)));
  }
  return force;
}

/** Figure 2. */
function magnitude(d, { strength, barrierDistance, plateauDistance, fadeDistance }) {
  if (d < barrierDistance) return (strength * barrierDistance) / Math.max(d, 0.001);
  if (d < plateauDistance) return strength;
  return d < fadeDistance ? (strength * (fadeDistance - d)) / (fadeDistance - plateauDistance) : 0;
}

/** Section 4.3. */
function evasiveForce(self, other, desired, parameters) {
  const closing = subtract(desired, velocityOf(other));
  const time = other.time < 0 ? 0 : collisionTime(other, reachOf(self, other), closing);
  if (time > horizonOf(self, parameters.timeHorizon)) return ZERO;
  const own = times(desired, time);
  const apart = subtract(own, add(other, times(velocityOf(other), time)));
  const gap = size(apart) - self.radius - other.radius;
  const away = unit(apart);
  const approach = -dot(away, closing);
  const enough = Math.max(approach + Math.max(-gap, 0) / STEP, 0) / (2 * STEP);
  const side = cross(away, closing) < -0.01 * approach ? -1 : 1;
  const aside = times(leftOf(away), (side * parameters.sidestep * Math.max(approach, 0)) / size(closing));
  return times(
    add(away, aside),
    2 * other.share * Math.min(magnitude(size(own) + Math.max(gap, 0), parameters), enough),
  );
}

/** Section 4.4. */
const schemes = {
  weighted: (threats, forceOf) => threats.map((other, rank) => times(forceOf(other, ZERO), 0.8 ** rank)),
  sequential: (threats, forceOf) =>
    threats.map((first) => {
      const rest = threats.filter((other) => other !== first);
      const total = rest.reduce((sum, other) => add(sum, forceOf(other, sum)), forceOf(first, ZERO));
      return times(total, 1 / threats.length);
    }),
};

test.each([
  { scheme: 'sequential' },
  { scheme: 'weighted' },
  { sidestep: 0, steadiness: 0, maxThreats: 5, wallDistance: 0.5, barrierDistance: 0.5, plateauDistance: 1 },
])('the predictive model matches its equations with %o', (options) => {
  const model = predictive({ ...options, noise: 0 });
  const { parameters } = model;
  let withSeveralThreats = 0;
  forAll(looseAndDense, (situation) => {
    const { self } = situation;
    const steering = goalAndWallForces(situation, parameters);
    const desired = add(velocityOf(self), times(steering, STEP));
    const threats = threatsOf(situation, desired, parameters);
    if (threats.length > 1) withSeveralThreats++;
    const forceOf = (other, soFar) => evasiveForce(self, other, add(desired, times(soFar, STEP)), parameters);
    const evasion = schemes[parameters.scheme](threats, forceOf).reduce(add, ZERO);
    const last = { x: self.memory0, z: 0 };
    const part = self.interval / (self.interval + parameters.steadiness);
    const force = add(steering, add(last, times(subtract(evasion, last), part)));
    const expected = shorten(
      add(velocityOf(self), times(shorten(force, parameters.maxAcceleration), self.interval)),
      self.maxSpeed,
    );
    const chosen = decide(model, situation);
    expect(distance(chosen, expected)).toBeLessThan(1e-3);
    expect(distance(chosen.reasoning.forces.map((entry) => entry.force).reduce(add), force)).toBeLessThan(1e-2);
  });
  expect(withSeveralThreats).toBeGreaterThan(50);
});

test('noise moves a walker by no more than its size', () => {
  const self = walker({ velocityX: 1.3, preferredX: 1.3 });
  const swerves = [1, 2, 3, 4, 5, 6].map(
    (randomState) => decide(predictive({ noise: 1 }), { self: { ...self, randomState } }).z,
  );
  expect(new Set(swerves).size).toBe(6);
  expect(Math.max(...swerves.map(Math.abs))).toBeLessThanOrEqual(self.interval);
});

test('an unknown scheme is refused', () => {
  expect(() => predictive({ scheme: 'sum' })).toThrow('scheme is "sum"; give "sequential" or "weighted"');
});
