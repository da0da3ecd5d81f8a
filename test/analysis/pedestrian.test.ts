import { createWorld } from 'bitecs';
import { createCrowd, pedestrian, pedestrianModel } from 'bitecs-crowd';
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

test.each(RECORDED.doors)(
  'a door of %f m passes about %f people a second, however it is baked',
  async (width, recorded) => {
    const flows = [];
    for (const meshRadius of [0.15, 0.25]) {
      const { flow, metrics } = await door({ ...setup, width, meshRadius });
      expect(Math.abs(flow / recorded - 1)).toBeLessThan(0.15);
      expect(metrics.arrived).toBe(1);
      flows.push(flow);
    }
    expect(Math.abs(flows[0] / flows[1] - 1)).toBeLessThan(0.12);
  },
);

/** Two walk from places side by side to goals 60 m on. Returns how far apart they are after 15 s. */
async function apartAfterWalking(second, model = pedestrianModel()) {
  const crowd = await createCrowd(createWorld(), { model });
  const add = ({ speed, x = 0, z, goalZ = z }) =>
    crowd.addAgent({ radius: 0.2, speed, position: { x, y: 0, z }, goal: { x: 60, y: 0, z: goalZ } });
  const [a, b] = [add({ speed: 1.35, z: 0 }), add({ z: 0.7, ...second })];
  for (const _ of range(450)) crowd.step();
  const { x, z } = crowd.components.Position;
  const apart = Math.hypot(x[a] - x[b], z[a] - z[b]);
  crowd.dispose();
  return apart;
}

test('two who want much the same walk together', async () => {
  expect(await apartAfterWalking({ speed: 1.47 })).toBeLessThan(1.2);
  // Alone, one gains 0.12 m/s × 15 s = 1.8 m.
  expect(await apartAfterWalking({ speed: 1.47 }, pedestrianModel({ sociability: 0 }))).toBeGreaterThan(1.7);
});

test('one who is in a hurry, or is going elsewhere, is not held back', async () => {
  // It gains 0.45 m/s × 15 s, less the 2 m by which it starts behind; and 1.35 m/s × 15 s × sin 18°.
  expect(await apartAfterWalking({ speed: 1.8, x: -2 })).toBeGreaterThan(4.3);
  expect(await apartAfterWalking({ speed: 1.35, goalZ: 20 })).toBeGreaterThan(6);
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
