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
import { RESTS, Schedule } from './state/schedule';
import { Senses } from './state/senses';
import { simulation } from './state/simulation';
import { Turning } from './state/turning';
import { Passage } from './state/passage';
import { Route } from './state/route';
import { Conduct } from './state/conduct';
import { avoid } from './steering/avoid';

/** A bit for each of the four agents from `first` on that passes a test, and lies before `to`. */
function lanesOf(passes: v128, first: i32, to: i32): i32 {
  return i32x4.bitmask(passes) & ((1 << min(to - first, 4)) - 1);
}

function scheduleOfFour(first: i32, field: usize): v128 {
  return v128.load(changetype<usize>(agentAt(first).schedule) + field);
}

/** Most agents have nothing to do on most ticks, and are passed over four at a time. Sleepers may have been woken. */
function followChunk(from: i32, to: i32): void {
  const tick = i32x4.splat(simulation().tick);
  for (let first = from; first < to; first += 4) {
    const isTime = i32x4.ge_s(tick, scheduleOfFour(first, offsetof<Schedule>('nextDecision')));
    const sleeps = i32x4.ne(scheduleOfFour(first, offsetof<Schedule>('isAsleep')), i32x4.splat(0));
    for (let lanes = lanesOf(v128.or(isTime, sleeps), first, to); lanes !== 0; lanes &= lanes - 1)
      follow(agentAt(first + ctz(lanes)));
  }
}

function avoidChunk(from: i32, to: i32): void {
  for (let first = from; first < to; first += 4) {
    const hasDuty = i32x4.ne(scheduleOfFour(first, offsetof<Schedule>('duty')), i32x4.splat(RESTS));
    for (let lanes = lanesOf(hasDuty, first, to); lanes !== 0; lanes &= lanes - 1) avoid(agentAt(first + ctz(lanes)));
  }
}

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
  if (job === JOB_FOLLOW) followChunk(from, to);
  else if (job === JOB_PUBLISH) for (let slot = from; slot < to; slot++) publish(slot);
  else if (job === JOB_AVOID) avoidChunk(from, to);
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
