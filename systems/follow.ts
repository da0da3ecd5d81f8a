// Stage 3: the velocity that each deciding agent's route asks for.
import { JOB_FOLLOW } from '../src/kernel/constants.js';
import { CHUNK_SIZE } from '../src/wasm/arena.js';
import type { Context } from './state/context.js';

export function follow({ kernel, pool, arena }: Context): void {
  kernel.directTraffic();
  pool.run(JOB_FOLLOW, 0, arena.int('agentCount'), CHUNK_SIZE);
}
