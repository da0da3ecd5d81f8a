import { orca } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import {
  add,
  angleOf,
  distance,
  dot,
  forAll,
  leftOf,
  looseAndDense,
  nearestAllowed,
  polar,
  preferredOf,
  size,
  subtract,
  times,
  unit,
  velocityOf,
  violation,
  wallLines,
} from './encounters.js';

const model = orca();
const { timeHorizon, wallTimeHorizon } = model.parameters;

/** The point of the velocity obstacle's boundary nearest the relative velocity, found by trying the arc and both legs. */
function nearestOnBoundary(self, other, closing) {
  const reach = self.radius + other.radius;
  const overlapping = size(other) <= reach;
  const horizon = overlapping ? self.interval : timeHorizon;
  const centre = times(other, 1 / horizon);
  const normal = unit(subtract(closing, centre));
  const onCircle = { point: add(centre, times(normal, reach / horizon)), normal };
  if (overlapping) return onCircle;
  const opening = Math.asin(reach / size(other));
  const options = [1, -1].map((side) => {
    const leg = polar(angleOf(other) + side * opening);
    const along = Math.max(dot(closing, leg), size(centre) * Math.cos(opening));
    return { point: times(leg, along), normal: times(leftOf(leg), side) };
  });
  if (dot(normal, unit(other)) <= -Math.sin(opening)) options.push(onCircle);
  return options.sort((a, b) => distance(a.point, closing) - distance(b.point, closing))[0];
}

function agentLines({ self, neighbours }) {
  return neighbours.map((other) => {
    const closing = subtract(velocityOf(self), velocityOf(other));
    const { point, normal } = nearestOnBoundary(self, other, closing);
    return { point: add(velocityOf(self), times(subtract(point, closing), other.share)), normal };
  });
}

/** The best velocity when every agent's line, but no wall's, gives way by `slack`. */
function solve(situation, slack) {
  const relaxed = agentLines(situation).map(({ point, normal }) => ({
    point: subtract(point, times(normal, slack)),
    normal,
  }));
  const lines = [...wallLines(situation, wallTimeHorizon), ...relaxed];
  const isAllowed = (velocity) => lines.every((line) => violation(line, velocity) < 1e-9);
  return nearestAllowed(lines, preferredOf(situation.self), situation.self.maxSpeed, isAllowed);
}

test('ORCA matches a brute-force search, keeps walls hard and spreads the violation when nothing is allowed', () => {
  const seen = { feasible: 0, infeasible: 0 };
  forAll(
    looseAndDense,
    (drawn) => {
      const situation = { ...drawn, self: { ...drawn.self, personalSpace: 0, targetDistance: 100 } };
      const chosen = decide(model, situation);
      expect(size(chosen)).toBeLessThan(situation.self.maxSpeed + 1e-3);
      for (const line of wallLines(situation, wallTimeHorizon)) expect(violation(line, chosen)).toBeLessThan(1e-3);
      const expected = solve(situation, 0);
      seen[expected ? 'feasible' : 'infeasible']++;
      if (expected) expect(distance(chosen, expected)).toBeLessThan(1e-3);
      else {
        const worst = Math.max(...agentLines(situation).map((line) => violation(line, chosen)));
        expect(solve(situation, worst - 1e-3)).toBeUndefined();
      }
    },
    800,
  );
  expect(Math.min(seen.feasible, seen.infeasible)).toBeGreaterThan(100);
});
