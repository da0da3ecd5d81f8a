// The work that threads share. A chunk writes only to its own agents, so it does not matter who runs it. Each step is
// done for a batch of agents before the next, so that its code and its branches stay warm.
import { JOB_AVOID, JOB_MOVE, JOB_PUBLISH, JOB_SCATTER } from './constants';
import { Ints } from './core/arrays';
import { length } from './core/math';
import { listLanes } from './core/packing';
import { dueScratch } from './core/scratch';
import { hasNews, noteNews } from './exchange/news';
import { fileReports, fileStatus } from './exchange/reports';
import { prefetchReports, scatterFour } from './exchange/scatter';
import { isAnyTurning, turnFour } from './motion/facing';
import { awakeAmongFour, cruiseOrList, moveAlone } from './motion/move';
import { describeBody, publishFour } from './neighbours/bodies';
import { fillSlots } from './neighbours/grid';
import { nearMoversAmongFour } from './neighbours/movers';
import { prefetchNextCorner } from './routes/corners';
import { follow } from './routes/follow';
import { adjustNextTurn, dueAmongFour } from './routes/schedule';
import {
  Agent,
  agentAt,
  BODY_COPY,
  markRenewed,
  markStirred,
  outdatedAmongFour,
  POSE_COPY,
  prefetch,
  REPORT_COPY,
  STATUS_COPY,
  takeOutdated,
} from './state/agent';
import { RESTS } from './state/schedule';
import { simulation } from './state/simulation';
import { avoid } from './steering/avoid';
import { sleepsOn } from './steering/sleeping';

const BATCH = 128;
/** The place in the list for what a prefetch has read. */
const DISCARDED = BATCH + 4;

/** Those of a batch who need more than the rest. */
function listed(): Ints {
  return changetype<Ints>(dueScratch());
}

function listOutdated(from: i32, to: i32, kind: i32): i32 {
  let count = 0;
  for (let first = from; first < to; first += 4)
    count = listLanes(listed(), count, first, outdatedAmongFour(first, kind));
  return count;
}

function publishBatch(from: i32, to: i32): void {
  fillSlots(from, to);
  const count = listOutdated(from, to, BODY_COPY);
  for (let place = 0; place < count; place++) describeBody(agentAt(listed()[place]));
  for (let first = from; first < to; first += 4) {
    if (outdatedAmongFour(first, POSE_COPY)) publishFour(first);
    markRenewed(first, BODY_COPY | POSE_COPY);
  }
}

function decideFor(agent: Agent): void {
  const x = agent.decision.chosenX;
  const z = agent.decision.chosenZ;
  avoid(agent);
  adjustNextTurn(agent, length(agent.decision.chosenX - x, agent.decision.chosenZ - z));
  // Now, while its records are in the cache. A model in TypeScript has yet to be asked.
  if (agent.schedule.duty === RESTS && takeOutdated(agent, STATUS_COPY)) fileStatus(agent);
}

function listDeciders(from: i32, to: i32): i32 {
  const due = listed();
  let count = 0;
  for (let first = from; first < to; first += 4) count = listLanes(due, count, first, dueAmongFour(first, to));
  let kept = 0;
  for (let place = 0; place < count; place++) if (!sleepsOn(agentAt(due[place]))) due[kept++] = due[place];
  return kept;
}

function avoidBatch(from: i32, to: i32): void {
  const due = listed();
  const count = listDeciders(from, to);
  for (let place = 0; place < count; place++) due[DISCARDED] = prefetch(agentAt(due[place]));
  for (let place = 0; place < count; place++) due[DISCARDED] = prefetchNextCorner(agentAt(due[place]));
  for (let place = 0; place < count; place++) follow(agentAt(due[place]));
  for (let place = 0; place < count; place++) decideFor(agentAt(due[place]));
}

function fileStatuses(from: i32, to: i32): void {
  const count = listOutdated(from, to, STATUS_COPY);
  for (let place = 0; place < count; place++) fileStatus(agentAt(listed()[place]));
}

/** Turning has a long chain of divisions, which overlaps with the next agents' only in a loop of its own. */
function reportBatch(from: i32, to: i32): void {
  fileStatuses(from, to);
  const blocks = listed();
  let count = 0;
  for (let first = from; first < to; first += 4) {
    blocks[count] = first;
    count += i32(outdatedAmongFour(first, REPORT_COPY) !== 0);
  }
  for (let place = 0; place < count; place++) turnFour(blocks[place]);
  noteNews(blocks, count);
  for (let place = 0; place < count; place++) {
    fileReports(blocks[place]);
    markRenewed(blocks[place], STATUS_COPY | REPORT_COPY);
  }
}

function moveBatch(from: i32, to: i32): void {
  let count = 0;
  for (let first = from; first < to; first += 4) {
    const nearMovers = nearMoversAmongFour(first);
    const stirring = awakeAmongFour(first, to) | nearMovers;
    if (stirring !== 0 || isAnyTurning(first)) markStirred(first);
    if (stirring !== 0) count = cruiseOrList(first, stirring, nearMovers, listed(), count);
  }
  for (let place = 0; place < count; place++) moveAlone(listed()[place]);
  reportBatch(from, to);
}

function scatterBatch(from: i32, to: i32): void {
  if (simulation().allHaveNews) listed()[DISCARDED] = prefetchReports(from, to);
  for (let entity = from; entity < to; entity += 4) if (hasNews(entity)) scatterFour(entity);
}

function runBatch(job: i32, from: i32, to: i32): void {
  if (job === JOB_PUBLISH) publishBatch(from, to);
  if (job === JOB_AVOID) avoidBatch(from, to);
  if (job === JOB_MOVE) moveBatch(from, to);
  if (job === JOB_SCATTER) scatterBatch(from, to);
}

export function runJob(job: i32, from: i32, to: i32): void {
  for (let first = from; first < to; first += BATCH) runBatch(job, first, min(first + BATCH, to));
}
