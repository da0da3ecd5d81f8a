import { hrvo } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import {
  add,
  angleOf,
  cross,
  distance,
  encounters,
  forAll,
  horizonOf,
  leftOf,
  looseAndDense,
  nearestAllowed,
  polar,
  preferredOf,
  reachOf,
  size,
  subtract,
  times,
  unit,
  velocityOf,
  violation,
  walker,
  wallLines,
} from './encounters.js';

const model = hrvo();
const { timeHorizon, wallTimeHorizon, steadiness } = model.parameters;

function wantedBy(self) {
  const part = Math.min(self.interval / Math.min(steadiness, self.targetDistance / (2 * self.speed)), 1);
  return add(velocityOf(self), times(subtract(preferredOf(self), velocityOf(self)), part));
}

function coneOf(self, other) {
  const closing = subtract(velocityOf(self), velocityOf(other));
  const opening = Math.asin(reachOf(self, other) / size(other));
  return {
    plainApex: velocityOf(other),
    reciprocalApex: subtract(velocityOf(self), times(closing, other.share)),
    right: polar(angleOf(other) - opening),
    left: polar(angleOf(other) + opening),
    passingLeft: cross(other, closing) > 0,
  };
}

/** The lines round one neighbour's obstacle. A velocity that violates all of them is inside it. */
function obstacleOf(self, other) {
  const { plainApex, reciprocalApex, right, left, passingLeft } = coneOf(self, other);
  const gap = size(other) - reachOf(self, other);
  const time = gap > 0 ? horizonOf(self, timeHorizon) : 0.1;
  const cutOff = {
    point: add(reciprocalApex, times(unit(other), (other.share * gap) / time)),
    normal: times(unit(other), -1),
  };
  if (gap <= 0) return [cutOff];
  return [
    cutOff,
    { point: passingLeft ? reciprocalApex : plainApex, normal: leftOf(left) },
    { point: passingLeft ? plainApex : reciprocalApex, normal: times(leftOf(right), -1) },
  ];
}

function obstaclesOf(situation, count) {
  const walls = wallLines(situation, wallTimeHorizon).map((line) => [line]);
  return [...walls, ...situation.neighbours.slice(0, count).map((other) => obstacleOf(situation.self, other))];
}

const isClear = (obstacles, velocity, tolerance) =>
  obstacles.every((lines) => lines.some((line) => violation(line, velocity) < tolerance));

/** ClearPath as published, on the nearest `count` neighbours. */
function clearPath(situation, count) {
  const obstacles = obstaclesOf(situation, count);
  const { self } = situation;
  return nearestAllowed(obstacles.flat(), wantedBy(self), self.maxSpeed, (velocity) =>
    isClear(obstacles, velocity, 1e-9),
  );
}

test('HRVO picks what ClearPath picks, and gives up the farthest neighbours when nothing is clear', () => {
  const seen = { dodged: 0, infeasible: 0 };
  forAll(
    looseAndDense,
    (situation) => {
      let count = situation.neighbours.length;
      while (!clearPath(situation, count)) count--;
      const expected = clearPath(situation, count);
      if (count < situation.neighbours.length) seen.infeasible++;
      if (distance(expected, wantedBy(situation.self)) > 0) seen.dodged++;
      // Two candidates can be equally good, so the answer is judged by being clear and as near.
      const chosen = decide(model, situation);
      expect(isClear(obstaclesOf(situation, count), chosen, 1e-4)).toBe(true);
      expect(distance(chosen, wantedBy(situation.self))).toBeCloseTo(distance(expected, wantedBy(situation.self)), 3);
    },
    600,
  );
  expect(seen.dodged).toBeGreaterThan(250);
  expect(seen.infeasible).toBeGreaterThan(10);
});

test("the apex lies on the reciprocal cone's leg on the passing side, and on the plain cone's other leg", () => {
  const seen = { left: 0, right: 0 };
  forAll(encounters(0.7, 5), ({ self, neighbours }) => {
    for (const other of neighbours.slice(0, 1)) {
      const [cone] = decide(model, { self, neighbours: [other] }).reasoning.cones;
      const { plainApex, reciprocalApex, right, left, passingLeft } = coneOf(self, other);
      seen[passingLeft ? 'left' : 'right']++;
      expect(distance(cone.left, left) + distance(cone.right, right)).toBeLessThan(1e-4);
      expect(cross(subtract(cone.apex, reciprocalApex), passingLeft ? left : right)).toBeCloseTo(0, 3);
      expect(cross(subtract(cone.apex, plainApex), passingLeft ? right : left)).toBeCloseTo(0, 3);
    }
  });
  expect(Math.min(seen.left, seen.right)).toBeGreaterThan(100);
});

test('a body that does not react gets the plain cone', () => {
  const other = { x: 3, z: 0.2, velocityX: -1, velocityZ: 0.1, share: 1 };
  const [cone] = decide(model, { self: walker({ velocityX: 1.3, preferredX: 1.3 }), neighbours: [other] }).reasoning
    .cones;
  expect(distance(cone.apex, velocityOf(other))).toBeLessThan(1e-5);
});

test('without steadiness, a clear preferred velocity is taken at once', () => {
  expect(decide(hrvo({ steadiness: 0 }), { self: walker({ velocityZ: 1, preferredX: 1 }) })).toMatchObject({
    x: 1,
    z: 0,
  });
});
