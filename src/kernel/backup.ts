// A worker copies what a chunk may change before it starts, so that the chunk of one that dies can be run again. The
// jobs that are not named here give the same result when they are repeated.
import { EVICTED, JOB_AVOID, JOB_MOVE, ON_LINK } from './constants';
import { copyBytes } from './core/arrays';
import { dueAmongFour } from './routes/schedule';
import { Agent, agentAt, markMoved } from './state/agent';
import { Conduct } from './state/conduct';
import { Decision } from './state/decision';
import { Motion } from './state/motion';
import { Passage } from './state/passage';
import { Route } from './state/route';
import { Schedule } from './state/schedule';
import { Senses } from './state/senses';
import { Turning } from './state/turning';

/** A stretch of memory. Its copy follows it. The list ends with one of no bytes. */
@unmanaged
class Stretch {
  address: usize;
  bytes: usize;

  get copy(): usize {
    return changetype<usize>(this) + offsetof<Stretch>();
  }

  get next(): Stretch {
    return changetype<Stretch>(this.copy + this.bytes);
  }
}

/** Keeps that many records or blocks of a table, and returns the place for the next stretch. */
function keep<Table>(stretch: Stretch, first: Table, count: i32): Stretch {
  stretch.address = changetype<usize>(first);
  stretch.bytes = count * offsetof<Table>();
  copyBytes(stretch.copy, stretch.address, stretch.bytes);
  return stretch.next;
}

function keepRecords(stretch: Stretch, agent: Agent): Stretch {
  return keep<Passage>(keep<Route>(keep<Conduct>(stretch, agent.conduct, 1), agent.route, 1), agent.passage, 1);
}

function keepDeciders(stretch: Stretch, from: i32, to: i32): Stretch {
  for (let first = from; first < to; first += 4) {
    for (let lanes = dueAmongFour(first, to); lanes !== 0; lanes &= lanes - 1)
      stretch = keepRecords(stretch, agentAt(first + ctz(lanes)));
  }
  return stretch;
}

/** Only coming back to the navmesh changes a mover's records in a way that cannot be repeated. */
function keepMovers(stretch: Stretch, from: i32, to: i32): Stretch {
  const blocks = (to - from + 3) >> 2;
  stretch = keep<Turning>(keep<Motion>(stretch, agentAt(from).motion, blocks), agentAt(from).turning, blocks);
  for (let index = from; index < to; index++) {
    if (agentAt(index).is(ON_LINK | EVICTED)) stretch = keepRecords(stretch, agentAt(index));
  }
  return stretch;
}

/** A chunk starts at a multiple of four, so it is whole blocks of the tables of columns. */
export function backUpJob(job: i32, from: i32, to: i32, backup: usize): void {
  let stretch = changetype<Stretch>(backup);
  if (job === JOB_AVOID || job === JOB_MOVE) {
    const blocks = (to - from + 3) >> 2;
    stretch = keep<Senses>(keep<Schedule>(stretch, agentAt(from).schedule, blocks), agentAt(from).senses, blocks);
    stretch = keep<Decision>(stretch, agentAt(from).decision, blocks);
    stretch = job === JOB_AVOID ? keepDeciders(stretch, from, to) : keepMovers(stretch, from, to);
  }
  stretch.bytes = 0;
}

export function undoJob(job: i32, from: i32, to: i32, backup: usize): void {
  if (job === JOB_MOVE) for (let index = from; index < to; index++) markMoved(agentAt(index));
  for (let stretch = changetype<Stretch>(backup); stretch.bytes > 0; stretch = stretch.next)
    copyBytes(stretch.address, stretch.copy, stretch.bytes);
}
