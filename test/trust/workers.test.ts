// Workers that fail, made by putting a few lines before the program that the crowd gives them.
import * as threads from 'node:worker_threads';
import { afterEach, expect, test, vi } from 'vitest';
import { JOB_AVOID, JOB_MOVE } from '../../src/kernel/constants.js';
import { buildYard } from '../crowd/level.js';
import { MANY, playOn, replay, startGame } from './replay.js';

const navMesh = await buildYard();
const options = { navMesh, agents: MANY, model: 'calm' };
const ticks = 30;
const { checksums } = await replay({ ...options, ticks });

/** Returns the workers that get started. */
function startWorkersWith(prelude) {
  const workers = [];
  class Worker extends threads.Worker {
    constructor(source, settings) {
      super(`${prelude(workers.length)};\n${source}`, settings);
      workers.push(this);
    }
  }
  const real = process.getBuiltinModule.bind(process);
  vi.spyOn(process, 'getBuiltinModule').mockImplementation((name) =>
    name === 'node:worker_threads' ? { Worker } : real(name),
  );
  return workers;
}

const allEnded = (workers) => vi.waitUntil(() => workers.every(({ threadId }) => threadId === -1), 20_000);

afterEach(() => vi.restoreAllMocks());

test.each([
  [
    'is refused',
    () => {
      throw new Error('not allowed');
    },
  ],
  ['throws as it starts', (count) => (count === 1 ? 'throw new Error("not allowed")' : '')],
])('when a worker %s, the crowd says so and runs on one thread', async (_, prelude) => {
  const workers = startWorkersWith(prelude);
  const threadNote = 'A worker failed to start (not allowed); the crowd runs on one thread.';
  expect(await replay({ ...options, ticks, threads: 3 })).toEqual({
    checksums,
    threads: 1,
    threadNote,
    faults: [threadNote],
  });
  await allEnded(workers);
});

/** The worker does half a chunk of the job, which changes those agents, and then dies. */
const dieIn = (job, how) => `
  const { Instance } = WebAssembly;
  WebAssembly.Instance = function (...given) {
    const { exports } = new Instance(...given);
    const runJob = (job, from, to) => {
      exports.runJob(job, from, job === ${job} ? (from + to + 1) >> 1 : to);
      if (job === ${job}) ${how};
    };
    return { exports: { ...exports, runJob } };
  }`;

test.each([
  ['throws while moving', JOB_MOVE, 'throw new Error("out of memory")'],
  ['throws while avoiding', JOB_AVOID, 'throw new Error("out of memory")'],
  ['vanishes while moving', JOB_MOVE, 'process.exit()'],
])('when a worker %s, the tick gives the same bits', async (_, job, how) => {
  const workers = startWorkersWith(() => dieIn(job, how));
  const game = await startGame({ ...options, threads: 2 });
  const start = game.crowd.save();
  // On a busy machine the caller may do every chunk before the worker wakes.
  for (let round = 0; round < 100 && game.crowd.stats.threads > 1; round++) {
    game.crowd.restore(start);
    expect(playOn(game, ticks)).toEqual(checksums);
  }
  expect(game.faults()).toEqual([expect.stringMatching(/A worker died during a tick/)]);
  await allEnded(workers);
});

test('a worker that is ended between ticks is reported, and disposing ends the rest', async () => {
  const workers = startWorkersWith(() => '');
  const [broken, whole] = [await startGame({ ...options, threads: 2 }), await startGame({ ...options, threads: 3 })];
  await workers[0].terminate();
  expect(playOn(broken, ticks)).toEqual(checksums);
  expect(broken.faults()).toEqual([expect.stringMatching(/A worker died/)]);
  whole.crowd.dispose();
  await allEnded(workers);
  expect(workers).toHaveLength(3);
});
