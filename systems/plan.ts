// Stage 2: finds routes for those who wait longest, within a budget counted in work, since clock time would not replay.
import { JOB_PLAN } from '../src/kernel/constants.js';
import type { Context } from './state/context.js';

/** In search nodes. A busy tick spends about as long on routes as on all the rest. */
const BASE_BUDGET = 6000;
const BUDGET_PER_AGENT = 4;
const FIRST_BATCH = 16;
const ROUTES_PER_CHUNK = 2;

export function plan(context: Context): void {
  const { arena, kernel, pool } = context;
  const waiting = arena.int('queueLength');
  const budget = BASE_BUDGET + BUDGET_PER_AGENT * arena.int('agentCount');
  let served = 0;
  let jamsMapped = false;
  for (let work = 0, batch = FIRST_BATCH; served < waiting && work < budget; ) {
    const end = Math.min(served + batch, waiting);
    if (!jamsMapped && kernel.anyAvoidsJams(served, end)) {
      kernel.mapJams();
      jamsMapped = true;
    }
    pool.run(JOB_PLAN, served, end, ROUTES_PER_CHUNK);
    work += kernel.workOfPlans(served, end);
    served = end;
    // As many as would use half of what is left, but not so many that a run of hard routes makes a long tick.
    batch = Math.max(FIRST_BATCH, Math.min(Math.floor((served * (budget - work)) / (2 * work)), 8 * FIRST_BATCH));
  }
  if (served > 0) kernel.dequeue(served);
}
