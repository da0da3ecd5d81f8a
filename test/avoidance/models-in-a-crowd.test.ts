import { buildNavMesh, hrvo, orca, powerLaw, predictive, rvo, socialForce, velocitySpace } from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { headOn, ring, trip, walk } from './walks.js';

const models = [hrvo(), velocitySpace(), predictive(), rvo(), socialForce(), powerLaw()];

/** Two rooms joined by a passage 0.8 m wide, of which the navmesh keeps about 0.3 m. */
const floors = [
  [-6, -3, -1.5, 3],
  [-1.5, -0.4, 1.5, 0.4],
  [1.5, -3, 6, 3],
];
const navMesh = await buildNavMesh({
  positions: floors.flatMap(([x0, z0, x1, z1]) => [x0, 0, z0, x0, 0, z1, x1, 0, z1, x1, 0, z0]),
  indices: floors.flatMap((_, floor) => [0, 1, 2, 0, 2, 3].map((corner) => 4 * floor + corner)),
});

describe.each(models.map((model) => [model.name, model]))('%s, without help,', (name, model) => {
  const alone = { model, help: false };

  test.each([10, 30, 60])('passes head-on and crosses a ring at %i ticks a second', async (rate) => {
    const options = { ...alone, timeStep: 1 / rate, decisionInterval: 0 };
    const pair = await walk(headOn(), options);
    expect(pair.seconds).toBeLessThan(12);
    expect(pair.gap).toBeGreaterThan(-0.05);
    const eight = await walk(ring(8), options);
    expect(eight.seconds).toBeLessThan(18);
    expect(eight.gap).toBeGreaterThan(-0.15);
  });

  test.each([10, 60])('takes a narrow passage to a goal by a wall at %i ticks a second', async (rate) => {
    const { seconds } = await walk([trip(-4, 2, 5.6, -2)], {
      ...alone,
      navMesh,
      timeStep: 1 / rate,
      decisionInterval: 0,
    });
    expect(seconds).toBeLessThan(13);
  });

  test('reaches a goal with somebody standing just behind it', async () => {
    const standing = { position: { x: 4.8, y: 0, z: 0 }, movedBy: 'game' };
    expect((await walk([trip(0, 0, 4, 0), standing], alone)).seconds).toBeLessThan(7);
  });

  test('passes head-on in centimetres', async () => {
    const body = { radius: 25, speed: 130 };
    const { seconds, gap } = await walk([trip(-400, 0, 400, 0, body), trip(400, 0, -400, 0, body)], alone);
    expect(seconds).toBeLessThan(12);
    expect(gap).toBeGreaterThan(-0.05);
  });

  test('passes every other model', async () => {
    for (const other of [orca(), ...models]) {
      const { seconds, gap } = await walk(headOn({}, { model: other }), alone);
      expect(seconds, other.name).toBeLessThan(12);
      expect(gap, other.name).toBeGreaterThan(-0.05);
    }
  });

  // The social force does not reciprocate, so between two of its kind each has the whole share.
  if (name === 'socialForce') return;
  test('swerves less with the higher priority', async () => {
    const { swerves } = await walk(headOn({ priority: 9 }, { priority: 1 }), alone);
    expect(swerves[0]).toBeLessThan(0.7 * swerves[1]);
  });
});

test('a mixed crowd crosses a ring while every agent changes its model twice a second', async () => {
  const used = new Set();
  const { seconds, gap } = await walk(ring(12), {}, (crowd, entities, tick) => {
    if (tick % 15 !== 0) return;
    used.add(crowd.inspect(entities[0]).model.name);
    entities.forEach((entity, index) =>
      crowd.configure(entity, { model: models[(index + tick / 15) % models.length] }),
    );
  });
  expect([...used]).toEqual(expect.arrayContaining(models.map((model) => model.name)));
  expect(seconds).toBeLessThan(25);
  expect(gap).toBeGreaterThan(-0.05);
});
