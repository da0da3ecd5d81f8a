import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, buildYard, JUMP, modelNamed, open, run } from '../crowd/level.js';
import { MODEL_NAMES } from './replay.js';

const navMesh = await buildYard();
const oneOf = (...values) => fc.noBias(fc.constantFrom(...values));
const point = oneOf(at(2, 2), at(2, 2), at(2.1, 2), at(13, 4.5), at(24, 10), at(1e9, -1e9), at(-1e9, 5, 1e9));

/** Each value is the usual one, or an end of its range. */
const agent = fc.record({
  position: point,
  goal: point,
  velocity: oneOf(undefined, { x: 1e9, z: -1e9 }, { x: 1e-30, z: 0 }),
  radius: oneOf(undefined, undefined, 1e-4, 5, 1e5),
  height: oneOf(undefined, 1e-4, 1e9),
  speed: oneOf(undefined, 0, 1e-30, 1e6),
  maxSpeed: oneOf(undefined, undefined, 0, 1e-30, 2e6),
  acceleration: oneOf(undefined, 1e-4, 1e9),
  personalSpace: oneOf(undefined, 0, 1e6),
  arrivalDistance: oneOf(undefined, undefined, 0, 1e9),
  priority: oneOf(undefined, 1e-4, 1e4),
  movedBy: oneOf('crowd', 'crowd', 'crowd', 'game', 'physics'),
  model: oneOf(...MODEL_NAMES),
});
const setting = fc.record({
  onMesh: fc.boolean(),
  timeStep: oneOf(1 / 30, 0.001, 0.5),
  decisionInterval: oneOf(0, 0.1, 1),
  help: oneOf(true, true, false),
});

test('with the most extreme values that are accepted, ticks end, numbers stay finite and the crowd restores', async () => {
  const property = fc.asyncProperty(
    setting,
    fc.array(agent, { maxLength: 8 }),
    async ({ onMesh, ...options }, agents) => {
      const { crowd, faults, Position, Velocity, Status } = await open({
        ...options,
        navMesh: onMesh ? navMesh : undefined,
      });
      if (onMesh) crowd.addLink(JUMP);
      for (const { model, position, ...rest } of agents) {
        const place = rest.movedBy === 'game' ? position : crowd.nearestPoint(position);
        crowd.addAgent({ ...rest, position: place, model: modelNamed(model) });
      }
      run(crowd, 40);
      const stores = [Position, Velocity, Status].flatMap(Object.values);
      expect(
        stores
          .flatMap((store) => crowd.agents.map((entity) => store[entity]))
          .filter((value) => !Number.isFinite(value)),
      ).toEqual([]);
      expect(faults()).toEqual([]);
      crowd.restore(crowd.save());
    },
  );
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) });
});
