// The gather stage: finds what the game has changed in the components, and checks it before it is applied.
import {
  FAULT_OFF_MESH,
  IS_AGENT,
  KINEMATIC,
  ORDER_GO,
  ORDER_JOIN,
  ORDER_STOP,
  ORDER_TELEPORT,
  PHYSICS_DRIVEN,
} from '../constants';
import { copyColumns, recordAt } from '../core/arrays';
import { recordScratch } from '../core/scratch';
import { setFacing } from '../motion/facing';
import { ANY_DISTANCE, place } from '../motion/placement';
import { measureCrowd } from '../neighbours/grid';
import { enqueueIfInNeed } from '../routes/requests';
import { rouse } from '../routes/schedule';
import { Agent, agentAt, clearAgent, copyAgent, indexOfEntity, markMoved } from '../state/agent';
import { Settings } from '../state/settings';
import { simulation } from '../state/simulation';
import { keepVelocity } from '../steering/avoid';
import { onStopped } from '../steering/modes';
import { applyOrders, applyPosition, applySettings, applyVelocity, measureGait } from './apply';
import { COLUMN_COUNT, cellAddress, columnAt, FIRST_SETTING, Given, Rule, SWITCHES_COLUMN } from './columns';
import { clearEvents, eventCount, report } from './events';
import { forgetChangedLines } from './inbox';

// Sets of columns, a bit for each.
const POSITION = 7 << columnAt(offsetof<Given>('x'));
const VELOCITY = 3 << columnAt(offsetof<Given>('velocityX'));
const FACING = 3 << columnAt(offsetof<Given>('facingX'));
const GOAL = 7 << columnAt(offsetof<Given>('goalX'));
const ORDERS = 1 << columnAt(offsetof<Given>('orders'));
const SWITCHES = 1 << SWITCHES_COLUMN;
const EVERYTHING = -1 >>> (32 - COLUMN_COUNT);
const SETTINGS = EVERYTHING & (-1 << FIRST_SETTING);

let sizesChanged = false;

// The values of the entity in hand.
function givenRow(): Given {
  return changetype<Given>(recordScratch());
}

function settingsRow(): Settings {
  return changetype<Settings>(recordScratch() + offsetof<Given>());
}

function addressInRow(column: i32): usize {
  return column < FIRST_SETTING
    ? recordScratch() + column * 4
    : changetype<usize>(settingsRow()) + (column - FIRST_SETTING) * 16;
}

function readRow(entity: i32): void {
  for (let column = 0; column < COLUMN_COUNT; column++) {
    store<u32>(addressInRow(column), load<u32>(cellAddress(simulation().given, column, entity)));
  }
}

function ruleOf(column: i32): Rule {
  return recordAt<Rule>(simulation().columnRules, column);
}

function invalidAmong(columns: i32): i32 {
  let invalid = 0;
  for (columns &= ~(ORDERS | SWITCHES); columns !== 0; columns &= columns - 1) {
    const rule = ruleOf(ctz(columns));
    const value = rule.isInteger
      ? (load<u32>(addressInRow(ctz(columns))) as f32)
      : load<f32>(addressInRow(ctz(columns)));
    if (!(value >= rule.min && value <= rule.max)) invalid |= columns & -columns;
  }
  return invalid;
}

/** Puts the last good values back into the given columns. A joining agent has none, and gets the defaults. */
function undo(entity: i32, columns: i32, joining: bool): void {
  for (; columns !== 0; columns &= columns - 1) {
    const column = ctz(columns);
    const value = joining ? ruleOf(column).fallback : load<u32>(cellAddress(simulation().known, column, entity));
    store<u32>(addressInRow(column), value);
    store<u32>(cellAddress(simulation().given, column, entity), value);
  }
}

function remove(entity: i32): void {
  const shared = simulation();
  const index = indexOfEntity(entity);
  const last = agentAt(--shared.agentCount);
  copyAgent(agentAt(index), last);
  shared.recordOf[last.orders.entity] = index + 1;
  shared.recordOf[entity] = 0;
  clearAgent(last);
  sizesChanged = true;
}

function join(entity: i32, given: Given, changed: i32): bool {
  const shared = simulation();
  const agent = agentAt(shared.agentCount);
  agent.orders.entity = entity;
  agent.orders.serial = shared.nextSerial;
  shared.signals[entity] = 0;
  copyColumns(agent.settings, settingsRow());
  measureGait(agent);
  if (!applyPosition(agent, given, true)) {
    clearAgent(agent);
    return false;
  }
  onStopped(agent);
  shared.nextSerial++;
  shared.recordOf[entity] = ++shared.agentCount;
  sizesChanged = true;
  if (given.velocityX !== 0 || given.velocityZ !== 0) applyVelocity(agent, given);
  keepVelocity(agent);
  setFacing(agent, 0, 1);
  setFacing(agent, given.facingX, given.facingZ);
  applyOrders(agent, given, (changed & GOAL) !== 0 || (given.orders & ORDER_STOP) === 0);
  enqueueIfInNeed(agent);
  return true;
}

function update(agent: Agent, given: Given, changed: i32): bool {
  const movers = KINEMATIC | PHYSICS_DRIVEN;
  const freed = agent.has(movers) && ((settingsRow().switches ^ agent.settings.switches) & movers) !== 0;
  const teleports = (given.orders & ORDER_TELEPORT) !== 0 || freed;
  const beat = agent.gait.beat;
  sizesChanged = sizesChanged || agent.radius !== settingsRow().radius;
  if (changed & SETTINGS) applySettings(agent, settingsRow());
  sizesChanged = sizesChanged || agent.gait.beat !== beat;
  const placed = ((changed & POSITION) === 0 && !teleports) || applyPosition(agent, given, teleports);
  // The game may have left a body anywhere when it hands it back.
  if (freed && !placed) place(agent, agent.motion.x, agent.motion.y, agent.motion.z, ANY_DISTANCE);
  if (changed & VELOCITY) applyVelocity(agent, given);
  if (changed & FACING) setFacing(agent, given.facingX, given.facingZ);
  applyOrders(agent, given, (changed & GOAL) !== 0);
  enqueueIfInNeed(agent);
  rouse(agent);
  return placed || freed;
}

/** Reports at most one fault for an entity on a tick. */
function applyChanges(entity: i32, changed: i32): void {
  const given = givenRow();
  readRow(entity);
  if ((settingsRow().switches & IS_AGENT) === 0) return;
  if (indexOfEntity(entity) >= 0 && given.orders & ORDER_JOIN) remove(entity);

  const joining = indexOfEntity(entity) < 0;
  const invalid = invalidAmong(joining ? EVERYTHING : changed);
  if (invalid !== 0) {
    report(entity, ctz(invalid), load<i32>(addressInRow(ctz(invalid))));
    if (joining && invalid & POSITION) return;
    // Half a position or half a goal is no use either.
    const refused = invalid | (invalid & POSITION ? POSITION : 0) | (invalid & GOAL ? GOAL : 0);
    if (refused & GOAL) given.orders = (given.orders & ~ORDER_GO) | (joining ? ORDER_STOP : 0);
    undo(entity, refused, joining);
    changed &= ~refused;
  }
  if (joining ? join(entity, given, changed) : update(agentAt(indexOfEntity(entity)), given, changed)) return;
  if (invalid === 0) report(entity, FAULT_OFF_MESH, 0);
  if (!joining) undo(entity, POSITION, false);
}

function remember(entity: i32, columns: i32): void {
  const shared = simulation();
  for (; columns !== 0; columns &= columns - 1)
    store<u32>(
      cellAddress(shared.known, ctz(columns), entity),
      load<u32>(cellAddress(shared.given, ctz(columns), entity)),
    );
}

/** A horde gets its goals all at once, or on every tick if it follows something, so that case skips the other columns. */
function acceptGoal(entity: i32): bool {
  const shared = simulation();
  for (let columns = GOAL; columns !== 0; columns &= columns - 1)
    store<u32>(addressInRow(ctz(columns)), load<u32>(cellAddress(shared.given, ctz(columns), entity)));
  const orders = cellAddress(shared.given, ctz(ORDERS), entity);
  if (invalidAmong(GOAL) !== 0 || indexOfEntity(entity) < 0 || load<u32>(orders) & ~ORDER_GO) return false;
  store<u32>(orders, 0);
  const agent = agentAt(indexOfEntity(entity));
  givenRow().orders = 0;
  applyOrders(agent, givenRow(), true);
  enqueueIfInNeed(agent);
  rouse(agent);
  remember(entity, GOAL | ORDERS);
  return true;
}

function acceptChanges(entity: i32, changed: i32): void {
  const shared = simulation();
  if (changed & GOAL && (changed & ~(GOAL | ORDERS)) === 0 && acceptGoal(entity)) return;
  applyChanges(entity, changed);
  // One that is still waiting for a good position keeps its order to stand.
  const waits = (settingsRow().switches & IS_AGENT) !== 0 && indexOfEntity(entity) < 0 && !(changed & GOAL);
  store<u32>(cellAddress(shared.given, ctz(ORDERS), entity), waits ? givenRow().orders & ORDER_STOP : 0);
  // Unchanged columns too, if a refusal put defaults into them.
  const joined = (changed & (SWITCHES | ORDERS)) !== 0 || eventCount > 0;
  remember(entity, joined ? EVERYTHING : changed);
}

/** For four entities, the set of columns that differ from what the crowd last saw. */
function changedColumns(first: i32): v128 {
  const shared = simulation();
  const stride = shared.columnBytes;
  let changed = i32x4.splat(0);
  let offset = (first << 2) + (COLUMN_COUNT - 1) * stride;
  for (; offset >= 0; offset -= stride) {
    const differs = i32x4.ne(v128.load(shared.given + offset), v128.load(shared.known + offset));
    changed = i32x4.sub(i32x4.add(changed, changed), differs);
  }
  return changed;
}

/** Before anyone joins, since in a full crowd the newcomers need the leavers' records. */
function removeLeavers(): void {
  const shared = simulation();
  for (let first = 0; first < shared.entityLimit; first += 4) {
    if (!shared.changedLines[first >> 4]) continue;
    const before = v128.load(cellAddress(shared.known, SWITCHES_COLUMN, first));
    const now = v128.load(cellAddress(shared.given, SWITCHES_COLUMN, first));
    const left = v128.and(v128.andnot(before, now), i32x4.splat(IS_AGENT));
    if (!v128.any_true(left)) continue;
    for (let lanes = i32x4.bitmask(i32x4.ne(left, i32x4.splat(0))); lanes !== 0; lanes &= lanes - 1) {
      if (indexOfEntity(first + ctz(lanes)) >= 0) remove(first + ctz(lanes));
    }
  }
}

/** Returns the number of faults. */
export function gather(): i32 {
  const lanes = recordScratch() + 1024;
  clearEvents();
  sizesChanged = false;
  const queued = simulation().queueLength;
  removeLeavers();
  for (let first = 0; first < simulation().entityLimit; first += 4) {
    if ((first & 15) === 0 && !simulation().changedLines[first >> 4]) {
      first += 12;
      continue;
    }
    const changed = changedColumns(first);
    if (!v128.any_true(changed)) continue;
    v128.store(lanes, changed);
    for (let lane = 0; lane < 4; lane++) {
      const columns = load<i32>(lanes + lane * 4);
      if (columns !== 0) acceptChanges(first + lane, columns);
    }
  }
  forgetChangedLines();
  simulation().newlyQueued = simulation().queueLength - queued;
  if (sizesChanged) measureCrowd();
  return eventCount;
}

/** For agents that come from a snapshot, whose release may have measured otherwise. */
export function measureGaits(): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    measureGait(agentAt(index));
    markMoved(agentAt(index));
  }
}
