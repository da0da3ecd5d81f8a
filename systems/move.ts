// Stage 6: accelerates, keeps bodies apart, slides along the navmesh and takes its height.
import { JOB_MOVE } from '../src/kernel/constants.js';
import { CHUNK_SIZE } from '../src/wasm/arena.js';
import type { Context } from './state/context.js';

export function move(context: Context): void {
  context.pool.run(JOB_MOVE, 0, context.arena.int('agentCount'), CHUNK_SIZE);
  context.gridIsFresh = false;
}
