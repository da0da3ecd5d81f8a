import { bearingVision, gradientVision } from 'bitecs-crowd';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import { castPixels, headingOf, pixelCost } from './vision-oracles.js';
import { inUnits, situations } from './vision-situations.js';

const walking = { velocityX: 1.3, preferredX: 1.3 };
const retinaOf = (neighbours, walls = [], model = gradientVision()) =>
  decide(model, { self: walking, neighbours, walls }).reasoning.retina;
const filled = ({ distance }) => distance.filter(Number.isFinite).length;

test.each([
  [{}, 25],
  [{ columns: 37, rows: 11, fieldOfView: 180, verticalFieldOfView: 90, sightRange: 3 }, 200],
  [{ columns: 512, rows: 8, fieldOfView: 40, verticalFieldOfView: 25 }, 30],
])('the retina %o shows what a ray through each pixel meets', (eye, numRuns) => {
  const model = gradientVision(eye);
  let shown = 0;
  let wrong = 0;
  const property = fc.property(situations, fc.constantFrom(1, 100), (situation, unit) => {
    const { retina } = decide(model, inUnits(situation, unit)).reasoning;
    const heading = headingOf(situation);
    expect(Math.hypot(retina.heading.x - Math.cos(heading), retina.heading.z - Math.sin(heading))).toBeLessThan(1e-5);
    castPixels(situation, model.parameters).forEach((pixel, index) => {
      const distance = retina.distance[index] / unit;
      if (pixel) shown++;
      if (!(pixel ? Math.abs(distance - pixel.distance) < 2e-3 : distance === Infinity)) wrong++;
    });
  });
  fc.assert(property, { seed: 2, numRuns });
  expect(shown).toBeGreaterThan(10_000);
  // A ray that grazes an outline may round either way.
  expect(wrong / shown).toBeLessThan(5e-4);
});

test('by default it has 256 by 48 pixels and spans 150°', () => {
  const at = (degrees) => ({ x: 5 * Math.cos(degrees / 57.296), z: 5 * Math.sin(degrees / 57.296), radius: 0.05 });
  expect(retinaOf([])).toMatchObject({ width: 256, height: 48 });
  expect(retinaOf([at(75)]).distance[0]).toBeLessThan(5);
  expect(retinaOf([at(-75)]).distance[255]).toBeLessThan(5);
  expect(filled(retinaOf([at(76), at(-76), at(180)]))).toBe(0);
});

test('a near body covers more pixels than a far one', () => {
  expect(filled(retinaOf([{ x: 2, z: 0 }]))).toBeGreaterThan(3 * filled(retinaOf([{ x: 4, z: 0 }])));
});

test.each([gradientVision(), bearingVision()])('$name does not react to someone who is hidden', (model) => {
  const leader = { x: 1, z: 0, velocityX: 1.3 };
  const oncoming = { x: 3, z: 0.1, velocityX: -1.3 };
  const turn = (neighbours, walls = []) => decide(model, { self: walking, neighbours, walls }).z;
  expect(turn([oncoming])).toBeLessThan(-0.01);
  expect(turn([oncoming, leader])).toBe(turn([leader]));
  expect(turn([oncoming], [[2, -1, 2, 1]])).toBe(turn([], [[2, -1, 2, 1]]));
});

test.each([gradientVision(), bearingVision()])('$name sees over the head of a child', (model) => {
  const child = { x: 1, z: 0, velocityX: 1.3, height: 1 };
  const turn = (neighbours) => decide(model, { self: walking, neighbours }).z;
  expect(turn([child, { x: 3, z: 0.1, velocityX: -1.3 }])).toBeLessThan(turn([child]) - 0.005);
});

test('an obstacle that turns is a threat where it sweeps toward the agent, and not where it sweeps away', () => {
  const bar = { x: 3, z: 2, cosine: 1, halfX: 0.1, halfZ: 3 };
  const worst = (spin) =>
    Math.max(...decide(gradientVision(), { self: walking, movers: [{ ...bar, spin }] }).reasoning.retina.cost);
  expect(worst(0.5)).toBeGreaterThan(2 * worst(0));
  expect(worst(-0.5)).toBeLessThan(worst(0) / 2);
});

test('a cylinder that moves shows at its own radius, without the margin that the navmesh adds', () => {
  const { distance } = decide(gradientVision(), { self: walking, movers: [{ x: 3, cosine: 1, rounding: 0.75 }] })
    .reasoning.retina;
  expect(Math.min(...distance)).toBeCloseTo(2.5, 2);
});

test('an agent that touches a wall sees it', () => {
  const { distance } = retinaOf([], [[-5, 0, 5, 0]]);
  expect(distance[255]).toBeCloseTo(0.26, 2);
  expect(distance[0]).toBe(Infinity);
});

test('the cost map holds the cost of each pixel', () => {
  const self = {
    ...walking,
    personalSpace: 0.2,
    radius: 0.25,
    height: 1.8,
    speed: 1.3,
    velocityZ: 0,
    targetDistance: 9,
    wallRadius: 0,
  };
  const situation = { self, neighbours: [{ x: 3, z: 0.2, velocityX: -1, radius: 0.25 }], walls: [[0, -1, 4, -0.2]] };
  const model = gradientVision();
  const { cost } = decide(model, situation).reasoning.retina;
  const errors = castPixels(situation, model.parameters).map((pixel, index) =>
    Math.abs(cost[index] - (pixel ? pixelCost(pixel, self, model.parameters, 1.3, 0) : 0)),
  );
  expect(Math.max(...cost)).toBeGreaterThan(0.4);
  expect(Math.max(...errors)).toBeLessThan(1e-3);
});
