import { expect, test, vi } from 'vitest';
import { createRollback } from '../../docs/recipes/rollback.js';
import { openRoom } from '../../docs/snippets/server.js';
import { at, crossYards, open } from '../crowd/level.js';

test('with rollback, a late order gives the same bits as one on time', async () => {
  const checksums = [];
  for (const arrival of [3, 14, Infinity]) {
    const { crowd } = await open();
    const { step, receive } = createRollback(crowd);
    crossYards(crowd, 10);
    for (let tick = 0; tick < 30; tick++) {
      if (tick === arrival) receive({ tick: 5, entity: 2, goal: at(0, -9) });
      step();
    }
    checksums.push(crowd.checksum());
  }
  expect(checksums[1]).toBe(checksums[0]);
  expect(checksums[2]).not.toBe(checksums[0]);
});

test("the server's room broadcasts its agents as they walk", async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'performance'] });
  const broadcast = vi.fn();
  const { crowd, close } = await openRoom('test/fixtures/crowd-v1.navmesh', broadcast);
  const entity = crowd.addAgent({ position: at(2, 2), goal: at(5, 2) });
  vi.advanceTimersByTime(5000);
  close();
  const [tick, agents] = broadcast.mock.lastCall;
  expect([tick, agents[0], agents[1], vi.getTimerCount()]).toEqual([149, entity, expect.closeTo(5, 0), 0]);
  vi.useRealTimers();
});
