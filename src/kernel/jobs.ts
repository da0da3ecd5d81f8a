// The work that threads share. A chunk writes only to its own agents, so it does not matter who runs it.
import { JOB_AVOID, JOB_FOLLOW, JOB_MOVE, JOB_PLAN, JOB_PUBLISH, MAX_CORNERS } from './constants';
import { scatterFour } from './exchange/scatter';
import { move } from './motion/move';
import { publish } from './neighbours/bodies';
import { Corner, cornerOf } from './routes/corners';
import { follow } from './routes/follow';
import { planQueued } from './routes/plan';
import { Agent, agentAt, indexOfEntity } from './state/agent';
import { simulation } from './state/simulation';
import { avoid } from './steering/avoid';

export function runJob(job: i32, from: i32, to: i32): void {
  if (job === JOB_PLAN) for (let position = from; position < to; position++) planQueued(position);
  else if (job === JOB_FOLLOW) for (let index = from; index < to; index++) follow(agentAt(index));
  else if (job === JOB_PUBLISH) for (let slot = from; slot < to; slot++) publish(slot);
  else if (job === JOB_AVOID) for (let index = from; index < to; index++) avoid(index);
  else if (job === JOB_MOVE) for (let index = from; index < to; index++) move(index);
  else for (let entity = from; entity < to; entity += 4) scatterFour(entity);
}

function transfer(live: usize, backup: usize, bytes: usize, restoring: bool): usize {
  memory.copy(restoring ? live : backup, restoring ? backup : live, bytes);
  return backup + bytes;
}

/**
 * Copies what a chunk will change to `backup`, or back from there, so that the chunk of a worker that dies can be run
 * again. The jobs that are not named here give the same result when they are repeated.
 */
export function backUpJob(job: i32, from: i32, to: i32, backup: usize, restoring: bool): void {
  if (job === JOB_FOLLOW || job === JOB_AVOID || job === JOB_MOVE) {
    transfer(changetype<usize>(agentAt(from)), backup, (to - from) * offsetof<Agent>(), restoring);
  } else if (job === JOB_PLAN) {
    for (let position = from; position < to; position++) {
      const index = indexOfEntity(simulation().queue[position]);
      if (index < 0) continue;
      backup = transfer(changetype<usize>(agentAt(index)), backup, offsetof<Agent>(), restoring);
      backup = transfer(
        changetype<usize>(cornerOf(agentAt(index), 0)),
        backup,
        MAX_CORNERS * offsetof<Corner>(),
        restoring,
      );
    }
  }
}
