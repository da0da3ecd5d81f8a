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
} from '../constants';
import { enqueue } from '../routes/orders';
import {
  Agent,
  agentAt,
  FINISHED,
  GIVEN_VELOCITY,
  HELD,
  indexOfEntity,
  MANUAL_LINK,
  RETREATING,
  UNREACHABLE,
  YIELDING,
} from '../state/agent';
import { simulation } from '../state/simulation';
import { Column, cellAddress, Result } from './columns';
import { clearEvents, eventCount, report } from './events';

function stateOf(agent: Agent): i32 {
  if (agent.linkPhase === LINK_CROSSING) return STATE_ON_LINK;
  if (agent.is(KINEMATIC)) return agent.velocityX === 0 && agent.velocityZ === 0 ? STATE_IDLE : STATE_MOVING;
  if (agent.has(UNREACHABLE)) return STATE_UNREACHABLE;
  if (!agent.isWalker) return agent.has(FINISHED) ? STATE_ARRIVED : STATE_IDLE;
  const waits = agent.is(PAUSED) || agent.linkPhase === LINK_QUEUEING || agent.has(YIELDING | HELD | RETREATING);
  return waits ? STATE_WAITING : STATE_MOVING;
}

/** A value that the game has written since the gather stage is left for the next one to find. */
function write(field: usize, entity: i32, value: f32): void {
  const given = cellAddress(simulation().given, field, entity);
  const known = cellAddress(simulation().known, field, entity);
  if (load<u32>(given) !== load<u32>(known)) return;
  store<f32>(given, value);
  store<f32>(known, value);
}

function hasMoved(entity: i32): bool {
  for (let field = offsetof<Column>('x'); field <= offsetof<Column>('z'); field += 4) {
    const given = load<u32>(cellAddress(simulation().given, field, entity));
    if (given !== load<u32>(cellAddress(simulation().known, field, entity))) return true;
  }
  return false;
}

export function scatter(entity: i32): void {
  const shared = simulation();
  const index = indexOfEntity(entity);
  if (index < 0) return;
  const agent = agentAt(index);
  // Between the stages, the game may have removed the agent, and given its id to another.
  const orders = load<i32>(cellAddress(shared.given, offsetof<Column>('orders'), entity));
  const switches = load<i32>(cellAddress(shared.given, offsetof<Column>('switches'), entity));
  if (orders & ORDER_JOIN || !(switches & IS_AGENT)) return;
  const onLink = agent.linkPhase === LINK_CROSSING;
  const gameMoves = agent.is(KINEMATIC | PHYSICS_DRIVEN) || (onLink && agent.has(MANUAL_LINK));
  if (!gameMoves && !(orders & ORDER_TELEPORT) && !hasMoved(entity)) {
    write(offsetof<Column>('x'), entity, agent.x + shared.originX);
    write(offsetof<Column>('y'), entity, agent.y + shared.originY);
    write(offsetof<Column>('z'), entity, agent.z + shared.originZ);
  }
  if (!agent.has(GIVEN_VELOCITY)) {
    write(offsetof<Column>('velocityX'), entity, agent.velocityX);
    write(offsetof<Column>('velocityZ'), entity, agent.velocityZ);
  }
  store<f32>(cellAddress(shared.results, offsetof<Result>('velocityY'), entity), agent.velocityY);
  store<f32>(cellAddress(shared.results, offsetof<Result>('remaining'), entity), agent.isWalker ? agent.remaining : 0);
  store<i32>(cellAddress(shared.results, offsetof<Result>('state'), entity), stateOf(agent));
  store<i32>(cellAddress(shared.results, offsetof<Result>('signals'), entity), agent.signals);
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
