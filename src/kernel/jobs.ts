// The work that threads share. A chunk writes only to its own agents, so it does not matter who runs it.
import { JOB_AVOID, JOB_FOLLOW, JOB_MOVE, JOB_PUBLISH } from './constants';
import { fileReport } from './exchange/reports';
import { scatterFour } from './exchange/scatter';
import { cruiseFour } from './motion/cruising';
import { turnFour } from './motion/facing';
import { move } from './motion/move';
import { publish } from './neighbours/bodies';
import { follow } from './routes/follow';
import { agentAt } from './state/agent';
import { Motion } from './state/motion';
import { Schedule } from './state/schedule';
import { Senses } from './state/senses';
import { Turning } from './state/turning';
import { Passage } from './state/passage';
import { Route } from './state/route';
import { Conduct } from './state/conduct';
import { avoid } from './steering/avoid';

function moveChunk(from: i32, to: i32): void {
  for (let first = from; first < to; first += 4) {
    const moved = cruiseFour(first);
    for (let index = first; index < min(first + 4, to); index++) {
      if ((moved & (1 << (index - first))) === 0) move(agentAt(index));
      fileReport(agentAt(index));
    }
    turnFour(first);
  }
}

export function runJob(job: i32, from: i32, to: i32): void {
  if (job === JOB_FOLLOW) for (let index = from; index < to; index++) follow(agentAt(index));
  else if (job === JOB_PUBLISH) for (let slot = from; slot < to; slot++) publish(slot);
  else if (job === JOB_AVOID) for (let index = from; index < to; index++) avoid(agentAt(index));
  else if (job === JOB_MOVE) moveChunk(from, to);
  else for (let entity = from; entity < to; entity += 4) scatterFour(entity);
}

function transfer(live: usize, backup: usize, bytes: usize, restoring: bool): usize {
  memory.copy(restoring ? live : backup, restoring ? backup : live, bytes);
  return backup + bytes;
}

/** A chunk starts at a multiple of four, so it is whole blocks of the tables of columns. */
function transferChunk(from: i32, to: i32, backup: usize, restoring: bool): void {
  const first = agentAt(from);
  const blocks = (to - from + 3) >> 2;
  backup = transfer(changetype<usize>(first.motion), backup, blocks * offsetof<Motion>(), restoring);
  backup = transfer(changetype<usize>(first.turning), backup, blocks * offsetof<Turning>(), restoring);
  backup = transfer(changetype<usize>(first.schedule), backup, blocks * offsetof<Schedule>(), restoring);
  backup = transfer(changetype<usize>(first.passage), backup, (to - from) * offsetof<Passage>(), restoring);
  backup = transfer(changetype<usize>(first.senses), backup, blocks * offsetof<Senses>(), restoring);
  backup = transfer(changetype<usize>(first.route), backup, (to - from) * offsetof<Route>(), restoring);
  backup = transfer(changetype<usize>(first.conduct), backup, (to - from) * offsetof<Conduct>(), restoring);
}

/**
 * Copies what a chunk will change to `backup`, or back from there, so that the chunk of a worker that dies can be run
 * again. The jobs that are not named here give the same result when they are repeated.
 */
export function backUpJob(job: i32, from: i32, to: i32, backup: usize, restoring: bool): void {
  if (job === JOB_FOLLOW || job === JOB_AVOID || job === JOB_MOVE) transferChunk(from, to, backup, restoring);
}
