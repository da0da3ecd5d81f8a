import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import * as threads from 'node:worker_threads';
import { addEntity, createWorld, removeEntity, set } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { at } from './level.js';

function replaceModules(modules) {
  const real = process.getBuiltinModule.bind(process);
  vi.spyOn(process, 'getBuiltinModule').mockImplementation((name) => modules[name] ?? real(name));
}

afterEach(() => vi.restoreAllMocks());

describe('the default number of threads on a machine of 64 cores', () => {
  test.each([
    ['pinned to one', 1, {}, 1],
    ['pinned to six', 6, { '/sys/fs/cgroup/cpu.max': 'max 100000\n' }, 3],
    ['in a container with one and a half', 64, { '/sys/fs/cgroup/cpu.max': '150000 100000\n' }, 1],
    [
      'in a group whose parent has four',
      64,
      { '/proc/self/cgroup': '0::/games/room\n', '/sys/fs/cgroup/games/cpu.max': '400000 100000\n' },
      2,
    ],
    [
      'in a group of the older kind with half of one',
      64,
      {
        '/proc/self/cgroup': '5:cpuset:/\n4:cpu,cpuacct:/room\n0::/\n',
        '/sys/fs/cgroup/cpu/cpu.cfs_quota_us': '-1\n',
        '/sys/fs/cgroup/cpu/cpu.cfs_period_us': '100000\n',
        '/sys/fs/cgroup/cpu/room/cpu.cfs_quota_us': '50000\n',
        '/sys/fs/cgroup/cpu/room/cpu.cfs_period_us': '100000\n',
      },
      1,
    ],
  ])('%s', async (_, allowed, files, expected) => {
    replaceModules({
      'node:os': {
        cpus: () => Array.from({ length: 64 }),
        availableParallelism: () => allowed,
        platform: () => 'linux',
      },
      'node:fs': {
        readFileSync(path) {
          if (path in files) return files[path];
          throw new Error('ENOENT');
        },
      },
    });
    const crowd = await createCrowd(createWorld(), { capacity: 2001 });
    expect(crowd.stats.threads).toBe(expected);
    crowd.dispose();
  });
});

test('a crowd that is dropped lets its workers go though its world lives, and one that is held keeps them', async () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc');
  const workers = [];
  class Worker extends threads.Worker {
    constructor(source, settings) {
      super(source, settings);
      workers.push(this);
    }
  }
  replaceModules({ 'node:worker_threads': { Worker } });
  const world = createWorld();
  async function start() {
    const crowd = await createCrowd(world, { threads: 2 });
    crowd.on('arrived', (entity) => crowd.stop(entity));
    const entity = crowd.addAgent({ position: at(0, 0) });
    crowd.step();
    return { entity, systems: crowd.systems, Goal: crowd.components.Goal };
  }
  const { entity } = await start().then(({ entity }) => ({ entity }));
  const { systems, Goal } = await start();
  await vi.waitUntil(() => (collectGarbage(), workers[0].threadId === -1), { timeout: 20_000, interval: 100 });
  collectGarbage();

  removeEntity(world, entity);
  expect(Goal.x[addEntity(world, set(Goal, at(7, 0)))]).toBe(7);
  for (const system of Object.values(systems)) system(world);
  expect(workers[1].threadId).toBeGreaterThan(0);
  await workers[1].terminate();
});
