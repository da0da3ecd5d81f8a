import { bearingVision, densityVision, gradientVision } from 'bitecs-crowd';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import * as oracles from './vision-oracles.js';
import { inUnits, situations } from './vision-situations.js';

/** The oracles cast a ray for every pixel. */
const eye = { columns: 62, rows: 12 };

test.each(
  [
    [gradientVision({ ...eye, noise: 0 }), oracles.gradientVision],
    [gradientVision({ ...eye, noise: 0, preset: 'fitted', sigmaDistance: 0.6, stepTime: 0.2 }), oracles.gradientVision],
    [bearingVision(eye), oracles.bearingVision],
    [bearingVision({ ...eye, thresholdFloor: 1.1, thresholdGain: 1.6, thresholdPower: 2.3 }), oracles.bearingVision],
    [densityVision(eye), oracles.bearingVision],
    [densityVision({ ...eye, strideFactor: 0.8, densityGain: 1, densityPower: 1 }), oracles.bearingVision],
  ].map(([model, oracle]) => ({ name: model.name, model, oracle })),
)('$name matches its equations, in metres and in centimetres (%#)', ({ model, oracle }) => {
  let avoided = 0;
  const property = fc.property(situations, fc.constantFrom(1, 100), (situation, unit) => {
    const expected = oracle(situation, model.parameters);
    const { x, z } = decide(model, inUnits(situation, unit));
    expect(Math.hypot(x / unit - expected.x, z / unit - expected.z)).toBeLessThan(1e-3);
    const alone = decide(model, { self: situation.self });
    if (Math.hypot(alone.x - expected.x, alone.z - expected.z) > 0.01) avoided++;
  });
  fc.assert(property, { seed: 3, numRuns: 250, endOnFailure: true });
  expect(avoided).toBeGreaterThan(25);
});

test.each([
  bearingVision(),
  bearingVision({ preset: 'paper' }),
  bearingVision({ ...eye, timeHorizon: 1, thresholdFloor: 1.1, fieldOfView: 180 }),
  densityVision(),
  densityVision({ ...eye, passingDistance: 1.2, thresholdFloor: 1.5 }),
])('$name decides the same whether it draws the whole retina for an inspector or only its threats (%#)', (model) => {
  const property = fc.property(situations, fc.constantFrom(1, 100), fc.boolean(), (situation, unit, isSparse) => {
    const few = {
      self: situation.self,
      neighbours: situation.neighbours.slice(0, 3),
      walls: situation.walls.slice(0, 1),
    };
    const seen = inUnits(isSparse ? few : situation, unit);
    const { x, z } = decide(model, { ...seen, self: { ...seen.self, traces: 0 } });
    expect(decide(model, seen)).toMatchObject({ x, z });
  });
  fc.assert(property, { seed: 5, numRuns: 1500, endOnFailure: true });
});

test('an eye sees the same whichever eye was drawn before it', () => {
  const situation = { self: { velocityX: 1.3, preferredX: 1.3 }, neighbours: [{ x: 2, z: 0.7 }] };
  const retinaOf = (options) => decide(gradientVision({ ...eye, ...options }), situation).reasoning.retina;
  const after = (other) => [{ columns: 16 }, other, {}].map(retinaOf).at(-1);
  const expected = after({ columns: 512, fieldOfView: 90 });
  expect(Math.min(...expected.distance)).toBeLessThan(2);
  expect(after({ columns: 512 })).toEqual(expected);
  expect(after({ fieldOfView: 90 })).toEqual(expected);
});

test("the presets are the paper's three sets, and a given sigma wins", () => {
  const sigmas = (options) =>
    ['Time', 'Angle', 'Speed'].map((name) => gradientVision(options).parameters[`sigma${name}`]);
  expect(sigmas({})).toEqual([1, 2, 2]);
  expect(sigmas({ preset: 'patient', sigmaTime: undefined })).toEqual([2, 2, 3]);
  expect(sigmas({ preset: 'fitted' })).toEqual([1.8, 2, 3.3]);
  expect(sigmas({ preset: 'fitted', sigmaSpeed: 1 })).toEqual([1.8, 2, 1]);
  expect(() => gradientVision({ preset: 'toString' })).toThrow(/preset is "toString"; give "standard"/);
});

test('noise breaks a tie, and leaves a lone walker straight', () => {
  const turns = (neighbours) =>
    [1, 2, 3, 4, 5, 6, 7, 8].map(
      (randomState) =>
        decide(gradientVision(), { self: { velocityX: 1.3, preferredX: 1.3, randomState }, neighbours }).z,
    );
  const headOn = turns([{ x: 3, z: 0, velocityX: -1.3 }]);
  expect(Math.min(...headOn)).toBeLessThan(-0.005);
  expect(Math.max(...headOn)).toBeGreaterThan(0.005);
  expect(Math.max(...turns([]).map(Math.abs))).toBeLessThan(1e-6);
});

describe.each([gradientVision(), bearingVision(), densityVision()])('$name', (model) => {
  test('stands exactly still, whatever it sees, and can still be inspected', () => {
    const { x, z, reasoning } = decide(model, { self: {}, neighbours: [{ x: 0.6, z: 0 }], walls: [[-1, 0, 1, 0]] });
    expect([x, z]).toEqual([0, 0]);
    expect(Math.min(...reasoning.retina.distance)).toBeLessThan(0.5);
  });

  test('gives a bounded velocity when bodies coincide, walls have no length and speeds are zero', () => {
    const edge = fc.constantFrom(0, 1e-20, -1e-7, 0.25, -0.5, 1.3);
    const body = fc.record({ x: edge, z: edge, velocityX: edge, velocityZ: edge });
    const self = fc.record({
      velocityX: edge,
      velocityZ: edge,
      preferredX: edge,
      preferredZ: edge,
      speed: fc.constantFrom(0, 1.3),
      maxSpeed: fc.constantFrom(0, 1, 2),
      targetDistance: fc.constantFrom(0, 5),
      traces: fc.constant(0),
    });
    const awkward = fc.record({ self, neighbours: fc.array(body), walls: fc.array(fc.tuple(edge, edge, edge, edge)) });
    const property = fc.property(awkward, (situation) => {
      const { x, z } = decide(model, situation);
      expect(Math.hypot(x, z)).toBeLessThan(situation.self.maxSpeed + 1e-4);
    });
    fc.assert(property, { seed: 4, numRuns: 1000, endOnFailure: true });
  });

  test.each([
    [0, 1],
    [-1, 0],
  ])('sets off from rest toward (%i, %i) at once, whichever way it faced', (preferredX, preferredZ) => {
    const { x, z } = decide(model, { self: { preferredX, preferredZ, memory0: 1 } });
    expect(x * preferredX + z * preferredZ).toBeGreaterThan(0.15);
    expect(x * preferredZ - z * preferredX).toBeCloseTo(0, 4);
  });

  test('avoids a wall in its way, but not one behind its target', () => {
    const change = (targetDistance) => {
      const self = { velocityX: 1.3, preferredX: 1.3, targetDistance };
      const { x, z } = decide(model, { self, walls: [[0.5, -2, 1.1, 2]] });
      return Math.hypot(x - 1.3, z);
    };
    expect(change(5)).toBeGreaterThan(0.03);
    expect(change(0.7)).toBeLessThan(1e-4);
  });
});

test('bad options are named', () => {
  expect(() => densityVision({ columns: 1000 })).toThrow(/densityVision\(\): columns is 1000; give a whole number/);
  expect(() => bearingVision({ peakTime: 1 })).toThrow(/no option "peakTime"/);
});
