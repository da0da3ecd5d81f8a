// Stage 3: the velocity that each deciding agent's route asks for.
import { JOB_FOLLOW } from '../src/kernel/constants.js';
import { CHUNK_SIZE } from '../src/wasm/arena.js';
import type { Context } from './state/context.js';
import { directMarches } from './tactics/marches.js';
import { formRings } from './tactics/rings.js';

export function follow(context: Context): void {
  const { kernel, pool, arena } = context;
  kernel.directTraffic();
  formRings(context);
  directMarches(context);
  pool.run(JOB_FOLLOW, 0, arena.int('agentCount'), CHUNK_SIZE);
}
