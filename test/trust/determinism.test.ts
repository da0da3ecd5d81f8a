import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildYard, run } from '../crowd/level.js';
import { MANY, MODEL_NAMES, replay, startGame } from './replay.js';

const navMesh = await buildYard();

test('the same bits on any number of threads, with all the kernel models mixed', async () => {
  const { checksums } = await replay({ navMesh, agents: MANY, threads: 1 });
  expect(new Set(checksums).size).toBe(checksums.length);
  for (const threads of [2, 5]) {
    expect(await replay({ navMesh, agents: MANY, threads })).toEqual({ checksums, threads, faults: [] });
  }
});

test('and with a model in TypeScript', async () => {
  const options = { navMesh, agents: MANY, model: 'socialForce', ticks: 20 };
  expect((await replay({ ...options, threads: 3 })).checksums).toEqual((await replay(options)).checksums);
});

test.each(MODEL_NAMES)('%s gives the same bits whatever the capacity', async (model) => {
  const options = { navMesh, model, agents: 20, ticks: 40 };
  expect(await replay({ ...options, capacity: 1500, entityCapacity: 50 })).toEqual(await replay(options));
});

test('another seed gives another walk', async () => {
  const games = await Promise.all([1, 2].map((seed) => startGame({ navMesh, model: 'rvo', agents: 20, seed })));
  for (const { crowd } of games) run(crowd, 150);
  expect(games[0].Position.x).not.toEqual(games[1].Position.x);
});

test('the same bits for any slicing of frame times', async () => {
  const stepped = (await startGame({ navMesh, agents: 20 })).crowd;
  const checksums = [stepped.checksum()];
  while (checksums.length < 200) checksums.push((stepped.step(), stepped.checksum()));
  const frames = fc.array(fc.integer({ min: 0, max: 250 }), { maxLength: 25, size: 'max' });
  const property = fc.asyncProperty(frames, async (milliseconds) => {
    const { crowd } = await startGame({ navMesh, agents: 20 });
    let [elapsed, ticks] = [0, 0];
    for (const frame of milliseconds) {
      elapsed += frame;
      ticks += crowd.update(frame / 1000);
      expect(ticks).toBe(Math.floor((elapsed * 30) / 1000));
      expect(crowd.checksum()).toBe(checksums[ticks]);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 8 });
});
