// Stage 4: sorts the agents into a grid and publishes what others may know of each. An agent looks its neighbours and
// walls up in it at the moment it decides, so no lists are stored.
import { JOB_PUBLISH } from '../src/kernel/constants.js';
import { CHUNK_SIZE } from '../src/wasm/arena.js';
import type { Context } from './state/context.js';

export function perceive(context: Context): void {
  const { kernel, pool, arena } = context;
  kernel.sortIntoGrid();
  kernel.reorderRecords();
  kernel.answerCalls();
  pool.run(JOB_PUBLISH, 0, arena.int('agentCount'), 4 * CHUNK_SIZE);
  if (arena.int('moverCount') > 0) kernel.sightMovers();
  // The next two stages read what was published here, so `inspect` must not publish again.
  context.gridIsFresh = true;
}
