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

// The four agents in hand.
let a: Agent = changetype<Agent>(0);
let b: Agent = changetype<Agent>(0);
let c: Agent = changetype<Agent>(0);
let d: Agent = changetype<Agent>(0);

function four<T>(first: T, second: T, third: T, fourth: T): v128 {
  return v128.replace_lane<T>(
    v128.replace_lane<T>(v128.replace_lane<T>(v128.splat<T>(first), 1, second), 2, third),
    3,
    fourth,
  );
}

/** The first condition that holds decides, so they are applied from the last to the first. */
function statesOfFour(switches: v128, flags: v128, walks: v128): v128 {
  const phases = four(a.conduct.linkPhase, b.conduct.linkPhase, c.conduct.linkPhase, d.conduct.linkPhase);
  const velocities = v128.or(
    four(a.motion.velocityX, b.motion.velocityX, c.motion.velocityX, d.motion.velocityX),
    four(a.motion.velocityZ, b.motion.velocityZ, c.motion.velocityZ, d.motion.velocityZ),
  );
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
  write(
    mask,
    offsetof<Column>('x'),
    first,
    plus(four(a.motion.x, b.motion.x, c.motion.x, d.motion.x), splat(shared.originX)),
  );
  write(
    mask,
    offsetof<Column>('y'),
    first,
    plus(four(a.motion.y, b.motion.y, c.motion.y, d.motion.y), splat(shared.originY)),
  );
  write(
    mask,
    offsetof<Column>('z'),
    first,
    plus(four(a.motion.z, b.motion.z, c.motion.z, d.motion.z), splat(shared.originZ)),
  );
}

function writeResults(mask: v128, first: i32, switches: v128, flags: v128): void {
  const results = simulation().results;
  const travels = i32x4.eq(v128.and(flags, i32x4.splat(TRAVELLING | RETURNING)), i32x4.splat(TRAVELLING));
  const walks = v128.or(travels, v128.not(lacks(switches, STEERED)));
  storeWhere(
    mask,
    results,
    offsetof<Result>('velocityY'),
    first,
    four(a.motion.velocityY, b.motion.velocityY, c.motion.velocityY, d.motion.velocityY),
  );
  storeWhere(
    mask,
    results,
    offsetof<Result>('remaining'),
    first,
    v128.and(walks, four(a.route.remaining, b.route.remaining, c.route.remaining, d.route.remaining)),
  );
  storeWhere(mask, results, offsetof<Result>('state'), first, statesOfFour(switches, flags, walks));
  storeWhere(
    mask,
    results,
    offsetof<Result>('signals'),
    first,
    four(a.conduct.signals, b.conduct.signals, c.conduct.signals, d.conduct.signals),
  );
}

/** Scatters four entities. Those that have no record read the first agent's, and are masked out. */
export function scatterFour(first: i32): void {
  const shared = simulation();
  const places = shared.recordOf.lanes(first);
  if (!v128.any_true(places)) return;
  a = agentAt(max(indexOfEntity(first), 0));
  b = agentAt(max(indexOfEntity(first + 1), 0));
  c = agentAt(max(indexOfEntity(first + 2), 0));
  d = agentAt(max(indexOfEntity(first + 3), 0));
  // Between the stages, the game may have removed an agent, and given its id to another.
  const orders = bitsAt(shared.given, offsetof<Column>('orders'), first);
  const hasLeft = lacks(bitsAt(shared.given, offsetof<Column>('switches'), first), IS_AGENT);
  const present = v128.andnot(v128.and(i32x4.gt_s(places, i32x4.splat(0)), lacks(orders, ORDER_JOIN)), hasLeft);

  const switches = four(a.settings.switches, b.settings.switches, c.settings.switches, d.settings.switches);
  const flags = four(a.conduct.flags, b.conduct.flags, c.conduct.flags, d.conduct.flags);
  const onLink = i32x4.eq(
    four(a.conduct.linkPhase, b.conduct.linkPhase, c.conduct.linkPhase, d.conduct.linkPhase),
    i32x4.splat(LINK_CROSSING),
  );
  const crowdMoves = v128.andnot(
    lacks(switches, KINEMATIC | PHYSICS_DRIVEN),
    v128.andnot(onLink, lacks(flags, MANUAL_LINK)),
  );
  writePositions(v128.and(v128.and(present, crowdMoves), lacks(orders, ORDER_TELEPORT)), first);
  const ownsVelocity = v128.and(present, lacks(flags, GIVEN_VELOCITY));
  write(
    ownsVelocity,
    offsetof<Column>('velocityX'),
    first,
    four(a.motion.velocityX, b.motion.velocityX, c.motion.velocityX, d.motion.velocityX),
  );
  write(
    ownsVelocity,
    offsetof<Column>('velocityZ'),
    first,
    four(a.motion.velocityZ, b.motion.velocityZ, c.motion.velocityZ, d.motion.velocityZ),
  );
  writeResults(present, first, switches, flags);
}

function collect(entity: i32): void {
  const agent = agentAt(indexOfEntity(entity));
  if (agent.conduct.signals & SIGNAL_REPLAN) enqueue(agent);
  if (agent.conduct.signals & ~SIGNAL_REPLAN) report(entity, agent.conduct.signals, agent.conduct.link);
  agent.conduct.signals = 0;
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
