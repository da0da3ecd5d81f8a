// The kernel's density and pace against their plain statements, through single decisions.
import { pedestrianModel } from 'bitecs-crowd';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import { range } from './tracks.js';

const model = pedestrianModel();
const halfSpeedDensity = model.parameters.halfSpeedDensity;
const SPEED = 1.4;

/** The real walls stand 0.25 m behind the edges of a navmesh of this radius. */
const meshRadius = 0.25 / 1.12;

/**
 * With a long interval the choice is the pace itself. People who stand clear of a standing agent only crowd it.
 * `felt` is the density that it is used to.
 */
function paceAmong(places, walls = [], angle = 0, felt = 99) {
  const turn = (x, z) => [x * Math.cos(angle) - z * Math.sin(angle), x * Math.sin(angle) + z * Math.cos(angle)];
  const [preferredX, preferredZ] = turn(SPEED, 0);
  const chosen = decide(model, {
    self: { radius: 0.2, speed: SPEED, interval: 1, preferredX, preferredZ, meshRadius, memory0: felt },
    neighbours: places.map(([x, z]) => ({ x: turn(x, z)[0], z: turn(x, z)[1], radius: 0.2 })),
    walls: walls.map(([x0, z0, x1, z1]) => [...turn(x0, z0), ...turn(x1, z1)]),
  });
  return chosen.x * Math.cos(angle) + chosen.z * Math.sin(angle);
}

const paceAt = (density) => SPEED * (0.18 + 0.82 / (1 + (density / halfSpeedDensity) ** 4));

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

test('a crowd takes two seconds to sink in', () => {
  const places = [0.7, 1].flatMap((x) => [-0.6, 0, 0.6].map((z) => [x, z]));
  // One second of the three in all brings it a third of the way.
  expect(paceAmong(places, [], 0, 0)).toBeCloseTo(paceAt(densityOracle(places, () => true) / 3), 2);
});

/** The pace at 1 m before a door 1.2 m wide, on a navmesh of the body's radius. Others walk at 1 m/s, in the next file. */
function paceBeforeDoor(others, door = { doorX: 1, doorRightZ: -(0.6 - 1.12 * 0.2) }) {
  const self = { radius: 0.2, speed: 1.55, preferredX: 1.55, interval: 1, meshRadius: 0.2, ...door };
  const neighbours = others.map(([x, z, velocityX = 1]) => ({ x, z, velocityX, radius: 0.2 }));
  return decide(pedestrianModel({ halfSpeedDensity: 10 }), { self, neighbours }).x;
}

test('a walker reaches a door when those before it have had their turns', () => {
  const flow = 1.11 + 0.28 * 1.2 + 0.42 * 1.2 ** 2;
  const before = [-0.55, 0.55].flatMap((z) => [0.4, 0.8].map((x) => [x, z]));
  // It has 1 m to go, of which it leaves 0.2 m free while it waits.
  expect(paceBeforeDoor(before)).toBeCloseTo((0.8 * flow) / 4, 2);
  // One who went through 0.2 s ago has the rest of a turn left.
  expect(paceBeforeDoor([...before, [1.2, 0]])).toBeCloseTo((0.8 * flow) / (5 - 0.2 * flow), 2);
  expect(paceBeforeDoor([...before, [-0.6, 0.8]])).toBeCloseTo(paceBeforeDoor(before), 2);
  expect(paceBeforeDoor([])).toBeCloseTo(1.55, 2);
  expect(paceBeforeDoor(before, {})).toBeGreaterThan(1.3);
});
