// Each expected value is worked out from a paper's equations and its printed numbers, never from a model's defaults.
import { createWorld } from 'bitecs';
import {
  bearingVision,
  createCrowd,
  defineModel,
  densityVision,
  gradientVision,
  hrvo,
  orca,
  predictive,
  velocitySpace,
} from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { decide } from '../support/decide.js';
import { angleOf, distance, polar, size, walker } from './encounters.js';
import { trip } from './walks.js';

const PAPER = { preset: 'paper' };
const DEGREE = Math.PI / 180;
const walkingAt = (speed, more) => walker({ speed, velocityX: speed, preferredX: speed, ...more });

describe('ORCA', () => {
  // At 1 m/s toward one who stands 3.2 m off, the velocity is inside the cut-off circle of a 3 s horizon.
  const situation = { self: walkingAt(1), neighbours: [{ x: 3.2, z: 0 }] };

  test('takes half of the change that keeps two bodies apart for the horizon', () => {
    expect(decide(orca(PAPER), situation).x).toBeCloseTo(1 + ((3.2 - 0.5) / 3 - 1) / 2, 4);
  });

  test('in a game, keeps the personal space clear too', () => {
    expect(decide(orca(), situation).x).toBeCloseTo(1 + ((3.2 - 0.7) / 3 - 1) / 2, 4);
  });
});

describe('HRVO', () => {
  test("projects onto the reciprocal cone's leg, which bodies two diameters apart open by 30°", () => {
    const self = walkingAt(1, { velocityZ: 0.2, preferredZ: 0.2 });
    const chosen = decide(hrvo(PAPER), { self, neighbours: [{ x: 1, z: 0, velocityX: -1 }] });
    // The leg starts at the mean of the velocities, (0, 0.1).
    const onLeg = polar(30 * DEGREE, Math.cos(30 * DEGREE) + 0.1 * Math.sin(30 * DEGREE));
    expect(distance(chosen, { x: onLeg.x, z: 0.1 + onLeg.z })).toBeLessThan(1e-4);
  });

  test('has cones that neither a horizon nor the goal cuts off', () => {
    const self = walkingAt(1, { targetDistance: 5 });
    const chosen = decide(hrvo(PAPER), { self, neighbours: [{ x: 40, z: 0, share: 1 }] });
    expect(Math.abs(angleOf(chosen))).toBeCloseTo(Math.asin(0.5 / 40), 4);
  });
});

describe('the velocity-space model', () => {
  // With μ = 0.5 m, a walker at 1 m/s meets one who stands at x after x - 1 seconds.
  const samplesAmong = (neighbours) =>
    decide(velocitySpace(PAPER), { self: walkingAt(1), neighbours }).reasoning.samples;
  const costOf = (samples, wanted) => samples.find(({ velocity }) => distance(velocity, wanted) < 1e-3).cost;
  const STEP = 0.078;

  test.each([
    { seconds: 1, turn: Math.PI / 6 + Math.PI / 3 / Math.E, speeds: [0, 2] },
    { seconds: 2.4, turn: Math.PI / 6 + (Math.PI / 3) * Math.exp(-2.4), speeds: [0, 2] },
    { seconds: 2.6, turn: Math.PI / 6, speeds: [0.6, 1.4] },
    { seconds: 5.9, turn: Math.PI / 6, speeds: [0.6, 1.4] },
    { seconds: 7, turn: Math.PI / 12, speeds: [0.6, 1.4] },
  ])('admits the turns and speeds of equations 11 and 13 at $seconds s', ({ seconds, turn, speeds }) => {
    const velocities = samplesAmong([{ x: seconds + 1, z: 0 }]).map(({ velocity }) => velocity);
    const angles = velocities.filter((velocity) => size(velocity) > 0.05).map(angleOf);
    expect(Math.max(...angles)).toBeCloseTo(Math.floor(turn / STEP) * STEP, 2);
    expect(Math.min(...velocities.map(size))).toBeCloseTo(speeds[0], 3);
    expect(Math.max(...velocities.map(size))).toBeCloseTo(speeds[1], 3);
  });

  test('ignores a collision after 8 s, and one that comes from outside 200°', () => {
    const from = (degrees) => {
      const at = polar(degrees * DEGREE, 3);
      return { ...at, velocityX: 1 - at.x / 3, velocityZ: -at.z / 3 };
    };
    const reacts = (other) => samplesAmong([other]).length > 0;
    expect([{ x: 8.9, z: 0 }, { x: 9.1, z: 0 }, from(99), from(101)].map(reacts)).toEqual([true, false, true, false]);
  });

  test('weighs the terms of equation 15 by 1, 0.05, 1 and 1', () => {
    const samples = samplesAmong([{ x: 5, z: 0 }]);
    expect(costOf(samples, { x: 1, z: 0 })).toBeCloseTo((8 - 4) / 8, 4);
    expect(costOf(samples, { x: 0.6, z: 0 })).toBeCloseTo((0.05 * 0.4) / 2 + 0.4 / 4 + (8 - 4 / 0.6) / 8, 4);
    const turn = 6 * STEP;
    expect(costOf(samples, polar(turn))).toBeCloseTo((1 - Math.cos(turn)) / 2 + (2 * Math.sin(turn / 2)) / 4, 3);
  });

  test('escapes by equation 18 as soon as its personal space is invaded', () => {
    expect(costOf(samplesAmong([{ x: -0.9, z: 0 }]), { x: 0.5, z: 0 })).toBeCloseTo(0.5 / 2 + 0.1 / 0.5 / 8, 4);
  });
});

// The paper prints no numbers but N; these are the ones of the implementations that derive from its author's.
describe('the predictive model', () => {
  const forceOf = (source, situation) =>
    decide(predictive(PAPER), { self: walkingAt(1.3), ...situation })
      .reasoning.forces.filter((entry) => entry.source === source)
      .reduce((sum, { force }) => ({ x: sum.x + force.x, z: sum.z + force.z }), { x: 0, z: 0 });

  // D is the way to the collision plus the personal space of 0.2 m.
  test.each([
    ['the barrier', { x: 0.8 }, 0.5 / 0.3],
    ['the plateau', { x: 3 }, 1],
    ['the slope', { x: 11, velocityX: -1.3 }, (8 - (10.3 / 2 + 0.2)) / (8 - 4)],
    ['nothing after 4 s', { x: 11.2, velocityX: -1.3 }, 0],
  ])('head-on, only brakes, by %s of figure 2', (_, other, expected) => {
    const force = forceOf('agent', { neighbours: [{ z: 0, ...other }] });
    expect(distance(force, { x: -expected, z: 0 })).toBeLessThan(1e-3);
  });

  test('is drawn to its goal by equation 1, and kept off a wall by equation 2', () => {
    expect(forceOf('goal', { self: walkingAt(1.3, { velocityX: 0.3, targetDistance: 0.5 }) }).x).toBeCloseTo(
      1 / 0.5,
      4,
    );
    expect(forceOf('wall', { walls: [[-5, -0.08, 5, -0.08]] }).z).toBeCloseTo((0.1 - 0.08) / 0.08 ** 2, 2);
  });
});

describe('gradient vision', () => {
  // One column looks at the point (3, 0.2), which comes at 1 m/s: the closest approach is 0.2 m, in 1.2 s.
  const bearing = Math.atan2(0.2, 3);
  const eye = { columns: 16, fieldOfView: (32 * bearing) / DEGREE };
  const point = { ...polar(bearing, Math.hypot(3, 0.2) + 0.01), radius: 0.01, velocityX: -1 };
  const self = walkingAt(1.5, { interval: 0.05 });

  test('steps down the gradient of equation 8 with σ = 1 s and 0.3 m, and λ = 1', () => {
    const chosen = decide(gradientVision({ ...PAPER, ...eye, noise: 0 }), { self, neighbours: [point] });
    const cost = Math.exp(-0.5 * (1.2 ** 2 + (0.2 / 0.3) ** 2));
    expect(Math.max(...chosen.reasoning.retina.cost)).toBeCloseTo(cost, 4);
    expect(size(chosen)).toBeCloseTo(1.5 - (cost * 1.2 * 3) / 2.5 ** 2, 3);
    expect(angleOf(chosen)).toBeCloseTo(-1.5 * cost * 1.2 * 0.2 * (1 / 0.3 ** 2 - 1 / 2.5 ** 2), 3);
  });

  test('steps down the gradient of equations 6 and 7 with σ = 2', () => {
    const preferred = polar(0.5, 1.5);
    const offCourse = { ...self, velocityX: 1, preferredX: preferred.x, preferredZ: preferred.z };
    const chosen = decide(gradientVision({ ...PAPER, noise: 0 }), { self: offCourse });
    const step = (0.5 / (2 * 2 ** 2)) * Math.exp(-0.5 * (0.5 / 2) ** 2);
    expect(distance(chosen, polar(step, 1 + step))).toBeLessThan(1e-4);
  });

  function widestNoise(options, situation) {
    const turn = (model, randomState) =>
      angleOf(decide(model, { ...situation, self: { ...situation.self, randomState } }));
    const [noisy, steady] = [gradientVision(options), turn(gradientVision({ ...options, noise: 0 }), 0)];
    return Math.max(...Array.from({ length: 300 }, (_, seed) => Math.abs(turn(noisy, seed) - steady)));
  }

  test('turns at random by up to 0.1 in a step, and as far in any number of shorter ones', () => {
    expect(widestNoise(PAPER, { self })).toBeCloseTo(0.1, 2);
    expect(widestNoise(PAPER, { self: { ...self, interval: 0.05 / 4 } })).toBeCloseTo(0.1 / 2, 2);
  });

  test('in a game, does so by that times the mean cost', () => {
    const cost = Math.max(...decide(gradientVision(eye), { self, neighbours: [point] }).reasoning.retina.cost);
    expect(widestNoise(eye, { self, neighbours: [point] }) / cost).toBeCloseTo(0.1, 2);
  });
});

describe('the bearing models', () => {
  /** The turning rate and the speed, with a point dead ahead that the body would meet in so many seconds. */
  function answer(factory, seconds) {
    const neighbours = [{ x: 0.25 + 1.3 * seconds + 0.01, z: 0, radius: 0.01 }];
    const chosen = decide(factory({ ...PAPER, columns: 17 }), { self: walkingAt(1.3), neighbours });
    return { rate: Math.abs(angleOf(chosen)) / 0.1, speed: size(chosen), centre: neighbours[0].x };
  }

  test.each([2, 2.8])('the first turns at 0.6 / t^1.5 and brakes by exp(-t²/2), at %f s', (seconds) => {
    const { rate, speed } = answer(bearingVision, seconds);
    expect(rate).toBeCloseTo(0.6 / seconds ** 1.5, 3);
    expect(speed).toBeCloseTo(1.3 * (1 - Math.exp(-0.5 * seconds ** 2)), 3);
  });

  test.each([0.5, 1, 2, 5.9])('the second turns by equations 4 and 5 and brakes by 9, at %f s', (seconds) => {
    const { rate, speed, centre } = answer(densityVision, seconds);
    const density = Math.exp(-0.5 * ((centre - 1) / 1.5) ** 2) / (1.5 * Math.sqrt(2 * Math.PI));
    const factor = 0.4 * density ** 0.2 + 0.85;
    expect(rate).toBeCloseTo(factor * Math.exp(-((seconds - 0.2) ** 2) / (2 * 0.85 ** 2)) + 0.1, 3);
    expect(speed).toBeCloseTo(0.3 * (1 - Math.exp(-0.3 * seconds ** 2)) + 1, 3);
  });

  test('the second ignores a collision after 6 s', () => {
    expect(answer(densityVision, 6.1).rate).toBeLessThan(1e-3);
  });
});

describe('in a crowd with no help', () => {
  const bareCrowd = (model) => createCrowd(createWorld(), { model, help: false, decisionInterval: 0, capacity: 64 });

  // The gap at which two who close at 2.6 m/s are the horizon from touching.
  test.each([
    ['orca', orca, 3 * 2.6 + 0.5],
    ['velocitySpace', velocitySpace, 8 * 2.6 + 1],
    ['predictive', predictive, 4 * 2.6 + 0.7],
    ['densityVision', densityVision, 6 * 2.6 + 0.5],
  ])('%s reacts a whole horizon ahead', async (_, factory, expected) => {
    const crowd = await bareCrowd(factory(PAPER));
    const [a, b] = [trip(-15, 0, 40, 0), trip(15, 0.1, -40, 0.1)].map((agent) => crowd.addAgent(agent));
    const { Position, Velocity } = crowd.components;
    const isUntroubled = () => distance({ x: Velocity.x[a], z: Velocity.z[a] }, { x: 1.3, z: 0 }) < 0.002;
    for (let tick = 0; tick < 2.5 / crowd.timeStep; tick++) crowd.step();
    while (Position.x[b] - Position.x[a] > expected + 0.5) crowd.step();
    expect(isUntroubled()).toBe(true);
    for (let tick = 0; tick < 1 / crowd.timeStep && isUntroubled(); tick++) crowd.step();
    expect(isUntroubled()).toBe(false);
    crowd.dispose();
  });

  test('a model is given the whole personal space, however packed the crowd is', async () => {
    const given = [];
    const decideBy = (agent) => void given.push(agent.personalSpace);
    const crowd = await bareCrowd(defineModel({ name: 'spy', decide: decideBy }));
    for (let k = 0; k < 25; k++)
      crowd.addAgent(trip(0.7 * (k % 5), 0.7 * Math.floor(k / 5), 50, 0, { personalSpace: 0.5 }));
    crowd.step();
    expect([...new Set(given)]).toEqual([0.5]);
    crowd.dispose();
  });
});

test('a preset is checked, gives way to what is given, and is restored from a snapshot', async () => {
  expect(() => orca({ preset: 'published' })).toThrow('orca(): preset is "published"; give "standard" or "paper".');
  const model = velocitySpace({ ...PAPER, keepRight: 0.1 });
  expect(model.parameters).toMatchObject({ keepRight: 0.1, contactWeight: 0, bystanders: false });
  const [saved, restored] = await Promise.all([1, 2].map(() => createCrowd(createWorld(), { capacity: 4 })));
  saved.addAgent(trip(0, 0, 5, 0, { model }));
  restored.restore(saved.save());
  expect(restored.inspect(restored.agents[0]).model.parameters).toEqual(model.parameters);
  for (const crowd of [saved, restored]) crowd.dispose();
});
