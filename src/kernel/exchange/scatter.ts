// The scatter stage: the agents' state goes back into the columns, and their signals become events.
import {
  IS_AGENT,
  KINEMATIC,
  LINK_CROSSING,
  LINK_QUEUEING,
  ORDER_JOIN,
  ORDER_TELEPORT,
  PAUSED,
  PHYSICS_DRIVEN,
  SIGNAL_REPLAN,
  STATE_ARRIVED,
  STATE_IDLE,
  STATE_MOVING,
  STATE_ON_LINK,
  STATE_UNREACHABLE,
  STATE_WAITING,
  STEERED,
} from '../constants';
import { choose, plus, splat } from '../core/math';
import { enqueue } from '../routes/orders';
import {
  Agent,
  agentAt,
  FINISHED,
  GIVEN_VELOCITY,
  HELD,
  indexOfEntity,
  MANUAL_LINK,
  AWAITING_LANE,
  RETREATING,
  RETURNING,
  TRAVELLING,
  UNREACHABLE,
  YIELDING,
} from '../state/agent';
import { simulation } from '../state/simulation';
import { Column, cellAddress, Result } from './columns';
import { clearEvents, eventCount, report } from './events';

function bitsAt(table: usize, field: usize, first: i32): v128 {
  return v128.load(cellAddress(table, field, first));
}

/** For four entities, whether the game has left a column alone since the gather stage. */
function isUntouched(field: usize, first: i32): v128 {
  return i32x4.eq(bitsAt(simulation().given, field, first), bitsAt(simulation().known, field, first));
}

function storeWhere(mask: v128, table: usize, field: usize, first: i32, values: v128): void {
  v128.store(cellAddress(table, field, first), choose(mask, values, bitsAt(table, field, first)));
}

/** A value that the game has written since the gather stage is left for the next one to find. */
function write(mask: v128, field: usize, first: i32, values: v128): void {
  mask = v128.and(mask, isUntouched(field, first));
  storeWhere(mask, simulation().given, field, first, values);
  storeWhere(mask, simulation().known, field, first, values);
}

function lacks(bits: v128, unwanted: i32): v128 {
  return i32x4.eq(v128.and(bits, i32x4.splat(unwanted)), i32x4.splat(0));
}

// Where the records of the four entities in hand lie.
let recordA: usize = 0;
let recordB: usize = 0;
let recordC: usize = 0;
let recordD: usize = 0;

function fieldOfFour(field: usize): v128 {
  const two = v128.load32_lane(recordB + field, v128.load32_zero(recordA + field), 1);
  return v128.load32_lane(recordD + field, v128.load32_lane(recordC + field, two, 2), 3);
}

/** The first condition that holds decides, so they are applied from the last to the first. */
function statesOfFour(switches: v128, flags: v128, walks: v128): v128 {
  const phases = fieldOfFour(offsetof<Agent>('linkPhase'));
  const velocities = v128.or(fieldOfFour(offsetof<Agent>('velocityX')), fieldOfFour(offsetof<Agent>('velocityZ')));
  const isFree = v128.and(lacks(switches, PAUSED), lacks(flags, YIELDING | HELD | RETREATING | AWAITING_LANE));
  const moves = v128.and(isFree, i32x4.ne(phases, i32x4.splat(LINK_QUEUEING)));
  const standing = choose(lacks(flags, FINISHED), i32x4.splat(STATE_IDLE), i32x4.splat(STATE_ARRIVED));
  const carried = choose(lacks(velocities, 0x7fffffff), i32x4.splat(STATE_IDLE), i32x4.splat(STATE_MOVING));
  let states = choose(walks, choose(moves, i32x4.splat(STATE_MOVING), i32x4.splat(STATE_WAITING)), standing);
  states = choose(lacks(flags, UNREACHABLE), states, i32x4.splat(STATE_UNREACHABLE));
  states = choose(lacks(switches, KINEMATIC), states, carried);
  return choose(i32x4.eq(phases, i32x4.splat(LINK_CROSSING)), i32x4.splat(STATE_ON_LINK), states);
}

function writePositions(mask: v128, first: i32): void {
  const shared = simulation();
  for (let field = offsetof<Column>('x'); field <= offsetof<Column>('z'); field += 4)
    mask = v128.and(mask, isUntouched(field, first));
  write(mask, offsetof<Column>('x'), first, plus(fieldOfFour(offsetof<Agent>('x')), splat(shared.originX)));
  write(mask, offsetof<Column>('y'), first, plus(fieldOfFour(offsetof<Agent>('y')), splat(shared.originY)));
  write(mask, offsetof<Column>('z'), first, plus(fieldOfFour(offsetof<Agent>('z')), splat(shared.originZ)));
}

function writeResults(mask: v128, first: i32, switches: v128, flags: v128): void {
  const results = simulation().results;
  const travels = i32x4.eq(v128.and(flags, i32x4.splat(TRAVELLING | RETURNING)), i32x4.splat(TRAVELLING));
  const walks = v128.or(travels, v128.not(lacks(switches, STEERED)));
  storeWhere(mask, results, offsetof<Result>('velocityY'), first, fieldOfFour(offsetof<Agent>('velocityY')));
  storeWhere(
    mask,
    results,
    offsetof<Result>('remaining'),
    first,
    v128.and(walks, fieldOfFour(offsetof<Agent>('remaining'))),
  );
  storeWhere(mask, results, offsetof<Result>('state'), first, statesOfFour(switches, flags, walks));
  storeWhere(mask, results, offsetof<Result>('signals'), first, fieldOfFour(offsetof<Agent>('signals')));
}

/** Scatters four entities. Those that have no record read the first agent's, and are masked out. */
export function scatterFour(first: i32): void {
  const shared = simulation();
  const places = shared.recordOf.lanes(first);
  if (!v128.any_true(places)) return;
  recordA = changetype<usize>(agentAt(max(indexOfEntity(first), 0)));
  recordB = changetype<usize>(agentAt(max(indexOfEntity(first + 1), 0)));
  recordC = changetype<usize>(agentAt(max(indexOfEntity(first + 2), 0)));
  recordD = changetype<usize>(agentAt(max(indexOfEntity(first + 3), 0)));
  // Between the stages, the game may have removed an agent, and given its id to another.
  const orders = bitsAt(shared.given, offsetof<Column>('orders'), first);
  const hasLeft = lacks(bitsAt(shared.given, offsetof<Column>('switches'), first), IS_AGENT);
  const present = v128.andnot(v128.and(i32x4.gt_s(places, i32x4.splat(0)), lacks(orders, ORDER_JOIN)), hasLeft);

  const switches = fieldOfFour(offsetof<Agent>('switches'));
  const flags = fieldOfFour(offsetof<Agent>('flags'));
  const onLink = i32x4.eq(fieldOfFour(offsetof<Agent>('linkPhase')), i32x4.splat(LINK_CROSSING));
  const crowdMoves = v128.andnot(
    lacks(switches, KINEMATIC | PHYSICS_DRIVEN),
    v128.andnot(onLink, lacks(flags, MANUAL_LINK)),
  );
  writePositions(v128.and(v128.and(present, crowdMoves), lacks(orders, ORDER_TELEPORT)), first);
  const ownsVelocity = v128.and(present, lacks(flags, GIVEN_VELOCITY));
  write(ownsVelocity, offsetof<Column>('velocityX'), first, fieldOfFour(offsetof<Agent>('velocityX')));
  write(ownsVelocity, offsetof<Column>('velocityZ'), first, fieldOfFour(offsetof<Agent>('velocityZ')));
  writeResults(present, first, switches, flags);
}

function collect(entity: i32): void {
  const agent = agentAt(indexOfEntity(entity));
  if (agent.signals & SIGNAL_REPLAN) enqueue(agent);
  if (agent.signals & ~SIGNAL_REPLAN) report(entity, agent.signals, agent.link);
  agent.signals = 0;
}

/** Ends the tick, and returns the number of events. */
export function collectSignals(): i32 {
  const shared = simulation();
  clearEvents();
  for (let first = 0; first < shared.entityLimit; first += 4) {
    const address = cellAddress(shared.results, offsetof<Result>('signals'), first);
    let raised = i32x4.bitmask(i32x4.ne(v128.load(address), i32x4.splat(0)));
    if (raised === 0) continue;
    for (; raised !== 0; raised &= raised - 1) collect(first + ctz(raised));
    v128.store(address, i32x4.splat(0));
  }
  shared.tick++;
  return eventCount;
}
