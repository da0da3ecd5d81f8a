// The scatter stage: the agents' reports go back into the columns, and their signals become events.
import { IS_AGENT, ORDER_JOIN, ORDER_TELEPORT, SIGNAL_REPLAN } from '../constants';
import { choose, firstHalves, lacks, secondHalves } from '../core/math';
import { enqueueIfInNeed } from '../routes/requests';
import { agentAt, indexOfEntity } from '../state/agent';
import { simulation } from '../state/simulation';
import { cellAddress, columnAt, Given, Result, SWITCHES_COLUMN } from './columns';
import { clearEvents, eventCount, report } from './events';
import { forgetNews } from './news';
import { GAME_HAS_POSITION, GAME_HAS_VELOCITY, Report, reportAt, STATE_BITS } from './reports';

function bitsAt(table: usize, column: i32, first: i32): v128 {
  return v128.load(cellAddress(table, column, first));
}

/** For four entities, whether the game has left a field of `Given` alone since the gather stage. */
function isUntouched(field: usize, first: i32): v128 {
  return i32x4.eq(
    bitsAt(simulation().given, columnAt(field), first),
    bitsAt(simulation().known, columnAt(field), first),
  );
}

function storeWhere(mask: v128, table: usize, field: usize, first: i32, values: v128): void {
  v128.store(cellAddress(table, columnAt(field), first), choose(mask, values, bitsAt(table, columnAt(field), first)));
}

/** A value that the game has written since the gather stage is left for the next one to find. */
function write(mask: v128, field: usize, first: i32, values: v128): void {
  mask = v128.and(mask, isUntouched(field, first));
  storeWhere(mask, simulation().given, field, first, values);
  storeWhere(mask, simulation().known, field, first, values);
}

/** Between the stages, the game may have removed an agent, and given its id to another. */
function arePresent(first: i32): v128 {
  const shared = simulation();
  const isNew = v128.not(lacks(bitsAt(shared.given, columnAt(offsetof<Given>('orders')), first), ORDER_JOIN));
  const hasLeft = lacks(bitsAt(shared.given, SWITCHES_COLUMN, first), IS_AGENT);
  return v128.andnot(i32x4.gt_s(shared.recordOf.lanes(first), i32x4.splat(0)), v128.or(isNew, hasLeft));
}

/** One that has none gets the first agent's, and is masked out. */
function reportOf(entity: i32): Report {
  return reportAt(max(indexOfEntity(entity), 0));
}

function fieldsOf(entity: i32, offset: usize): v128 {
  return v128.load(changetype<usize>(reportOf(entity)) + offset);
}

/** Reports lie in another order than the entities. See `prefetch` in state/agent.ts. */
export function prefetchReports(from: i32, to: i32): i32 {
  let bits = 0;
  for (let entity = from; entity < to; entity++) bits ^= load<i32>(changetype<usize>(reportOf(entity)));
  return bits;
}

function scatterPositions(present: v128, first: i32, statuses: v128): void {
  const a = fieldsOf(first, 0);
  const b = fieldsOf(first + 1, 0);
  const c = fieldsOf(first + 2, 0);
  const d = fieldsOf(first + 3, 0);
  const lowAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
  const orders = bitsAt(simulation().given, columnAt(offsetof<Given>('orders')), first);
  let mask = v128.and(present, v128.and(lacks(statuses, GAME_HAS_POSITION), lacks(orders, ORDER_TELEPORT)));
  for (let field = offsetof<Given>('x'); field <= offsetof<Given>('z'); field += 4)
    mask = v128.and(mask, isUntouched(field, first));
  write(mask, offsetof<Given>('x'), first, firstHalves(lowAB, lowCD));
  write(mask, offsetof<Given>('y'), first, secondHalves(lowAB, lowCD));
  write(mask, offsetof<Given>('z'), first, firstHalves(highAB, highCD));
  storeWhere(present, simulation().results, offsetof<Result>('velocityY'), first, secondHalves(highAB, highCD));
}

function scatterHeadings(present: v128, first: i32, statuses: v128): void {
  const a = fieldsOf(first, offsetof<Report>('velocityX'));
  const b = fieldsOf(first + 1, offsetof<Report>('velocityX'));
  const c = fieldsOf(first + 2, offsetof<Report>('velocityX'));
  const d = fieldsOf(first + 3, offsetof<Report>('velocityX'));
  const lowAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
  const ownsVelocity = v128.and(present, lacks(statuses, GAME_HAS_VELOCITY));
  write(ownsVelocity, offsetof<Given>('velocityX'), first, firstHalves(lowAB, lowCD));
  write(ownsVelocity, offsetof<Given>('velocityZ'), first, secondHalves(lowAB, lowCD));
  write(present, offsetof<Given>('facingX'), first, firstHalves(highAB, highCD));
  write(present, offsetof<Given>('facingZ'), first, secondHalves(highAB, highCD));
}

export function scatterFour(first: i32): void {
  const shared = simulation();
  const present = arePresent(first);
  if (!v128.any_true(present)) return;
  const statuses = shared.statuses.lanes(first);
  scatterPositions(present, first, statuses);
  scatterHeadings(present, first, statuses);
  storeWhere(present, shared.results, offsetof<Result>('remaining'), first, shared.remainders.lanes(first));
  storeWhere(present, shared.results, offsetof<Result>('state'), first, v128.and(statuses, i32x4.splat(STATE_BITS)));
}

function collect(entity: i32): void {
  const agent = agentAt(indexOfEntity(entity));
  const signals = simulation().signals[entity];
  if (signals & SIGNAL_REPLAN) enqueueIfInNeed(agent);
  if (signals & ~SIGNAL_REPLAN) report(entity, signals, agent.conduct.link);
}

/** Ends the tick, and returns the number of events. */
export function collectSignals(): i32 {
  const shared = simulation();
  clearEvents();
  for (let first = 0; first < shared.entityLimit; first += 4) {
    const signals = shared.signals.lanes(first);
    if (!v128.any_true(signals)) continue;
    let raised = i32x4.bitmask(v128.and(i32x4.ne(signals, i32x4.splat(0)), arePresent(first)));
    for (; raised !== 0; raised &= raised - 1) collect(first + ctz(raised));
    shared.signals.setLanes(first, i32x4.splat(0));
  }
  forgetNews();
  shared.tick++;
  return eventCount;
}
