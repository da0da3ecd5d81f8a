import { createWorld } from 'bitecs';
import { createCrowd, pedestrian } from 'bitecs-crowd';
import { createScene, runScene } from 'bitecs-crowd/analysis';
import { expect, test } from 'vitest';
import { corridor, door, interpolate, RECORDED } from '../../scripts/analysis/experiments.mjs';
import { range } from './tracks.js';

const setup = { walkers: { agent: pedestrian }, seed: 1 };

test('a seed is one person, and people vary within bounds and share a few models', () => {
  expect(pedestrian(7)).toEqual(pedestrian(7));
  const people = range(2000).map(pedestrian);
  const speeds = people.map(({ speed }) => speed);
  const mean = speeds.reduce((total, speed) => total + speed) / speeds.length;
  expect(mean).toBeCloseTo(1.45, 1);
  expect(Math.sqrt(speeds.reduce((total, speed) => total + (speed - mean) ** 2, 0) / speeds.length)).toBeCloseTo(
    0.13,
    1,
  );
  expect(people.every(({ radius, speed, maxSpeed }) => radius > 0.16 && radius <= 0.2 && maxSpeed > speed)).toBe(true);
  expect(new Set(people.map(({ model }) => model)).size).toBe(9);
  expect(() => pedestrian(Number.NaN)).toThrow('seed is NaN');
});

test.each([1.14, 2.06, 3.06])('one-way flow at %f people/m² has the recorded speed', async (density) => {
  const measured = await corridor({ ...setup, density, twoWay: false });
  expect(Math.abs(measured.speed - interpolate(RECORDED.oneWay, measured.density))).toBeLessThan(0.15);
});

test('two-way flow sorts itself into lanes and has the recorded speed', async () => {
  const measured = await corridor({ ...setup, density: 1.55, twoWay: true });
  expect(Math.abs(measured.headway - interpolate(RECORDED.twoWay, measured.density))).toBeLessThan(0.2);
  expect(measured.metrics.laneOrder).toBeGreaterThan(0.6);
});

test.each(RECORDED.doors)('a door of %f m passes about %f people a second', async (width, recorded) => {
  const { flow, metrics } = await door({ ...setup, width });
  expect(Math.abs(flow / recorded - 1)).toBeLessThan(0.2);
  expect(metrics.arrived).toBe(1);
});

test.each([10, 60])('they get past each other at %i ticks a second', async (rate) => {
  const { metrics } = await runScene(createScene('oncoming-groups'), { agent: pedestrian, timeStep: 1 / rate });
  expect(metrics.time).toBeLessThan(16);
  expect(metrics.collisionsPerStep).toBe(0);
});

test('a saved crowd of them goes on alike in a crowd that never met one', async () => {
  const [first, second] = [await createCrowd(createWorld()), await createCrowd(createWorld())];
  createScene('square').agents.forEach(({ position, goal }, k) => first.addAgent({ ...pedestrian(k), position, goal }));
  for (const _ of range(150)) first.step();
  second.restore(first.save());
  for (const _ of range(150)) for (const crowd of [first, second]) crowd.step();
  expect(second.checksum()).toBe(first.checksum());
  for (const crowd of [first, second]) crowd.dispose();
});
