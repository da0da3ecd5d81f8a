import { powerLaw, rvo, socialForce } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import {
  add,
  collisionTime,
  decideAny,
  distance,
  dot,
  encounters,
  forAll,
  horizonOf,
  leftOf,
  polar,
  preferredOf,
  reachOf,
  sequence,
  shorten,
  size,
  subtract,
  times,
  unit,
  velocityOf,
  walker,
  ZERO,
} from './encounters.js';

/** Over so short an interval the limits that make long steps stable do nothing, which leaves the paper's force. */
function accelerationOf(model, { self, neighbours, walls }) {
  const interval = 1e-9;
  const chosen = decideAny(model, { self: { ...self, interval, targetDistance: 100 }, neighbours, walls });
  return times(subtract(chosen, velocityOf(self)), 1 / interval);
}

const goalForce = (self) => times(subtract(preferredOf(self), velocityOf(self)), 1 / 0.5);

test("the social force is Helbing's", () => {
  forAll(encounters(0.4, 1.5), ({ self, neighbours }) => {
    const forces = neighbours.map((other) => {
      const depth = self.radius + other.radius - size(other);
      const overlap = Math.max(depth, 0);
      const normal = times(unit(other), -1);
      const sliding = dot(subtract(velocityOf(other), velocityOf(self)), leftOf(normal));
      const pushing = 2000 * Math.exp(Math.min(depth, 0) / 0.08) + 1.2e5 * overlap;
      return times(
        add(times(normal, pushing), times(leftOf(normal), 2.4e5 * overlap * sliding)),
        Math.min(2 * other.share, 1) / 80,
      );
    });
    const expected = forces.reduce(add, goalForce(self));
    const actual = accelerationOf(socialForce({ noise: 0 }), { self: { ...self, personalSpace: 0.2 }, neighbours });
    expect(distance(actual, expected)).toBeLessThan(1e-3 * (1 + size(expected)));
  });
});

test('a wall alongside pushes with the social force, and one ahead does not brake', () => {
  const self = walker({ velocityX: 1.3, preferredX: 1.3 });
  const model = socialForce({ noise: 0 });
  expect(accelerationOf(model, { self, walls: [[-1, -0.1, 1, -0.1]] }).z).toBeCloseTo(25 * Math.exp(-0.1 / 0.08), 3);
  expect(size(accelerationOf(model, { self, walls: [[0.1, -1, 0.1, 1]] }))).toBeCloseTo(0, 3);
});

const energyAfter = (time) => 1.5 * time ** -2 * Math.exp(-time / 3);

function downhill(energyAt) {
  const slope = (step) => (energyAt(times(step, -1)) - energyAt(step)) / 2e-7;
  return { x: slope({ x: 1e-7, z: 0 }), z: slope({ x: 0, z: 1e-7 }) };
}

test("the power law's force is the gradient of its energy, up to what stops the approach in 0.1 s", () => {
  const model = powerLaw({ noise: 0, maxAcceleration: 1000 });
  const seen = { gradient: 0, limited: 0 };
  forAll(encounters(0.8, 4), ({ self, neighbours }) => {
    const forces = neighbours.map((other) => {
      const closing = subtract(velocityOf(self), velocityOf(other));
      const gradient = downhill((shift) =>
        energyAfter(collisionTime(subtract(other, shift), reachOf(self, other), closing)),
      );
      if (size(gradient) === 0) return ZERO;
      const enough = -dot(closing, unit(gradient)) / 0.1;
      seen[size(gradient) < enough ? 'gradient' : 'limited']++;
      return times(shorten(gradient, enough), 2 * other.share);
    });
    const expected = forces.reduce(add, goalForce(self));
    expect(distance(accelerationOf(model, { self, neighbours }), expected)).toBeLessThan(1e-3 * (1 + size(expected)));
  });
  expect(Math.min(seen.gradient, seen.limited)).toBeGreaterThan(30);
});

test('a wall in the way has the same energy', () => {
  const self = walker({ velocityX: 1, velocityZ: 0.3, preferredX: 1, preferredZ: 0.3 });
  const actual = accelerationOf(powerLaw({ noise: 0 }), { self, walls: [[0.9, -1.5, 0.9, 1.5]] });
  expect(
    distance(
      actual,
      downhill((shift) => energyAfter(0.9 - shift.x)),
    ),
  ).toBeLessThan(1e-3);
});

test('RVO picks the sample with the least penalty', () => {
  const random = sequence();
  const draws = Array.from({ length: 500 }, () => ({ x: 4 * random() - 2, z: 4 * random() - 2 }));
  const samples = draws.filter((velocity) => size(velocity) <= 2).slice(0, 249);
  forAll(
    encounters(0.6, 4),
    ({ self, neighbours }) => {
      const penalty = (velocity) => {
        const agentTimes = neighbours.map((other) => {
          const reciprocal = add(times(velocity, 1 / other.share), times(velocityOf(self), 1 - 1 / other.share));
          return collisionTime(other, reachOf(self, other), subtract(reciprocal, velocityOf(other)));
        });
        const time = Math.min(...agentTimes);
        return (
          distance(velocity, preferredOf(self)) + (time <= horizonOf(self, Infinity) ? 1 / Math.max(time, 0.01) : 0)
        );
      };
      const least = Math.min(...[preferredOf(self), ...samples].map(penalty));
      expect(penalty(decideAny(rvo(), { self, neighbours }))).toBeCloseTo(least, 3);
    },
    200,
  );
});

test('RVO turns from a wall, unless its target comes first', () => {
  const walls = [[0.3, -3, 0.3, 3]];
  const self = walker({ velocityX: 1.3, preferredX: 1.3 });
  expect(decideAny(rvo(), { self, walls }).x).toBeLessThanOrEqual(0.3 / 0.5);
  expect(decideAny(rvo(), { self: { ...self, targetDistance: 0.25 }, walls })).toEqual(polar(0, 1.3));
});
