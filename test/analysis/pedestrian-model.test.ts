// The kernel's density and pace against their plain statements, through single decisions.
import { pedestrianModel } from 'bitecs-crowd';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import { range } from './tracks.js';

const model = pedestrianModel();
const halfSpeedDensity = model.parameters.halfSpeedDensity;
const SPEED = 1.4;

/** With a long interval the choice is the pace itself. People who stand clear of a standing agent only crowd it. */
function paceAmong(places, walls = [], angle = 0) {
  const turn = (x, z) => [x * Math.cos(angle) - z * Math.sin(angle), x * Math.sin(angle) + z * Math.cos(angle)];
  const [preferredX, preferredZ] = turn(SPEED, 0);
  const chosen = decide(model, {
    self: { radius: 0.2, speed: SPEED, interval: 1, preferredX, preferredZ },
    neighbours: places.map(([x, z]) => ({ x: turn(x, z)[0], z: turn(x, z)[1], radius: 0.2 })),
    walls: walls.map(([x0, z0, x1, z1]) => [...turn(x0, z0), ...turn(x1, z1)]),
  });
  return chosen.x * Math.cos(angle) + chosen.z * Math.sin(angle);
}

const paceAt = (density) => SPEED * (0.24 + 0.76 / (1 + (density / halfSpeedDensity) ** 4));

function kernel(x, z) {
  const distance = Math.hypot(x, z);
  return Math.max(0, 1 - (distance / 1.7) ** 2) ** 2 * (1 + (distance ? (2 * x) / distance : 0));
}

/** The kernel summed over people, over its sum over small squares of floor. */
function densityOracle(places, isFloor) {
  const steps = range(170).map((step) => (step - 84.5) * 0.02);
  let floor = 0;
  for (const x of steps) for (const z of steps) if (isFloor(x, z)) floor += kernel(x, z) * 0.0004;
  return places.reduce((total, [x, z]) => total + kernel(x, z), 1) / floor;
}

const between = (min, max) => fc.double({ min, max, noNaN: true });
const people = fc
  .array(fc.tuple(between(-1.8, 1.8), between(-1.8, 1.8)), { maxLength: 20, size: 'max' })
  .map((places) => places.filter(([x, z]) => Math.hypot(x, z) > 0.5));

test('the pace follows the density ahead, in the open and between walls', () => {
  fc.assert(
    fc.property(people, between(0.5, 2), between(0.5, 2), between(0, 6.28), (all, left, right, angle) => {
      const places = all.filter(([, z]) => z < left && z > -right);
      const walls = [
        [9, left - 0.25, -9, left - 0.25],
        [-9, 0.25 - right, 9, 0.25 - right],
      ];
      const expected = (isFloor) => paceAt(Math.max(0, densityOracle(places, isFloor)));
      expect(Math.abs(paceAmong(places, [], angle) - expected(() => true))).toBeLessThan(0.005);
      expect(Math.abs(paceAmong(places, walls, angle) - expected((_, z) => z < left && z > -right))).toBeLessThan(0.03);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('an even crowd is read at its true density', () => {
  for (const spacing of [0.7, 0.85, 1]) {
    const lattice = range(25).map((k) => [((k % 5) - 2) * spacing, (Math.floor(k / 5) - 2) * spacing]);
    const others = lattice.filter(([x, z]) => x || z);
    expect(Math.abs(paceAmong(others) - paceAt(spacing ** -2))).toBeLessThan(0.05);
  }
});

test('someone oncoming dead ahead is passed on the right, and the player gets more room', () => {
  const sideways = (share) =>
    decide(model, {
      self: { radius: 0.2, velocityX: 1.3, preferredX: 1.3, personalSpace: 0.15 },
      neighbours: [{ x: 1.5, z: 0, velocityX: -1.3, radius: 0.2, share }],
    }).z;
  expect(sideways(0.5)).toBeLessThan(-0.02);
  expect(sideways(1)).toBeLessThan(1.5 * sideways(0.5));
});
