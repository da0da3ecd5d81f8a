// The work that threads share. A chunk writes only to its own agents, so it does not matter who runs it.
import { JOB_AVOID, JOB_COMPARE, JOB_MOVE, JOB_PUBLISH, JOB_SCATTER } from './constants';
import { compareLines } from './exchange/gather';
import { fileReports } from './exchange/reports';
import { prefetchReports, scatterFour } from './exchange/scatter';
import { isAnyTurning, turnFour } from './motion/facing';
import { moveFour } from './motion/move';
import { publishFour } from './neighbours/bodies';
import { fillSlots } from './neighbours/grid';
import { follow } from './routes/follow';
import { adjustNextTurn, answerCalls, dueAmongFour } from './routes/schedule';
import { Ints } from './core/arrays';
import { length } from './core/math';
import { dueScratch } from './core/scratch';
import { packLanes } from './neighbours/search';
import { Agent, agentAt, prefetch } from './state/agent';
import { avoid } from './steering/avoid';

const BATCH = 128;

export function publish(from: i32, to: i32): void {
  fillSlots(from, to);
  for (let first = from; first < to; first += 4) publishFour(first);
}

function publishChunk(from: i32, to: i32): void {
  publish(from, to);
  for (let first = from; first < to; first += 4) answerCalls(first, to);
}

/** Lists those whose turn it is, and returns their number. Most are passed over, four at a time. */
function listDue(due: Ints, from: i32, to: i32): i32 {
  let count = 0;
  for (let first = from; first < to; first += 4) {
    const lanes = dueAmongFour(first, to);
    due.setLanes(count, packLanes(i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)), lanes));
    count += popcnt(lanes);
  }
  return count;
}

function decideFor(agent: Agent): void {
  const x = agent.decision.chosenX;
  const z = agent.decision.chosenZ;
  avoid(agent);
  adjustNextTurn(agent, length(agent.decision.chosenX - x, agent.decision.chosenZ - z));
}

/** Each step is done for a batch of agents before the next, so that its code and its branches stay warm. */
function avoidChunk(from: i32, to: i32): void {
  const due = changetype<Ints>(dueScratch());
  for (let first = from; first < to; first += BATCH) {
    const count = listDue(due, first, min(first + BATCH, to));
    for (let place = 0; place < count; place++) due[BATCH + 4] = prefetch(agentAt(due[place]));
    for (let place = 0; place < count; place++) follow(agentAt(due[place]));
    for (let place = 0; place < count; place++) decideFor(agentAt(due[place]));
  }
}

/** Turning has a long chain of divisions, which overlaps with the next agents' only in a loop of its own. */
function moveChunk(from: i32, to: i32): void {
  const stirs = changetype<Ints>(dueScratch());
  for (let start = from; start < to; start += BATCH) {
    const end = min(start + BATCH, to);
    for (let first = start; first < end; first += 4)
      stirs[first - start] = i32(moveFour(first, to) || isAnyTurning(first));
    for (let first = start; first < end; first += 4) if (stirs[first - start]) turnFour(first);
    for (let first = start; first < end; first += 4) fileReports(first, stirs[first - start] !== 0);
  }
}

function scatterChunk(from: i32, to: i32): void {
  for (let start = from; start < to; start += BATCH) {
    const end = min(start + BATCH, to);
    changetype<Ints>(dueScratch())[0] = prefetchReports(start, end);
    for (let entity = start; entity < end; entity += 4) scatterFour(entity);
  }
}

export function runJob(job: i32, from: i32, to: i32): void {
  if (job === JOB_COMPARE) compareLines(from, to);
  if (job === JOB_PUBLISH) publishChunk(from, to);
  if (job === JOB_AVOID) avoidChunk(from, to);
  if (job === JOB_MOVE) moveChunk(from, to);
  if (job === JOB_SCATTER) scatterChunk(from, to);
}
