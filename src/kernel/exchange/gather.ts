// The gather stage: finds what the game has changed in the components, and applies it to the agents.
import {
  FAULT_OFF_MESH,
  FOLLOWING,
  IS_AGENT,
  KINEMATIC,
  LINK_CROSSING,
  ORDER_FINISH_LINK,
  ORDER_GO,
  ORDER_JOIN,
  ORDER_STOP,
  ORDER_TELEPORT,
  PAUSED,
  PHYSICS_DRIVEN,
  STEERED,
} from '../constants';
import { length, most } from '../core/math';
import { recordScratch } from '../core/scratch';
import { carryOn, comeOut, enterPolygon, place } from '../motion/placement';
import { slide, slidPolygon, slidX, slidZ } from '../motion/slide';
import { heightAt } from '../navmesh/mesh';
import { measureCrowd } from '../neighbours/grid';
import { dropGoal, enqueue, resetProgress, rouse, takeGoal } from '../routes/orders';
import {
  Agent,
  agentAt,
  clearAgent,
  copyAgent,
  DISPLACED,
  EVICTED,
  GIVEN_VELOCITY,
  HAS_GOAL,
  indexOfEntity,
  MANUAL_LINK,
  OUTDATED_ROUTE,
  TRAVELLING,
  UNREACHABLE,
} from '../state/agent';
import { hasNavMesh, simulation } from '../state/simulation';
import { COLUMN_COUNT, Column, cellAddress } from './columns';
import { clearEvents, eventCount, report } from './events';

// Sets of columns, a bit for each.
function bitsOf(first: usize, last: usize): i32 {
  return (2 << ((last >> 2) as i32)) - (1 << ((first >> 2) as i32));
}
const POSITION = bitsOf(offsetof<Column>('x'), offsetof<Column>('z'));
const VELOCITY = bitsOf(offsetof<Column>('velocityX'), offsetof<Column>('velocityZ'));
const GOAL = bitsOf(offsetof<Column>('goalX'), offsetof<Column>('goalZ'));
const SETTINGS = bitsOf(offsetof<Column>('personalSpace'), offsetof<Column>('switches'));
const EVERYTHING = bitsOf(offsetof<Column>('x'), offsetof<Column>('orders'));
const CHECKED = bitsOf(offsetof<Column>('x'), offsetof<Column>('filter'));
const FIRST_INTEGER = (offsetof<Column>('model') >> 2) as i32;

let sizesChanged = false;

/** The entity's values, as one record. */
function row(): Column {
  return changetype<Column>(recordScratch());
}

function readRow(entity: i32): void {
  for (let field: usize = 0; field < offsetof<Column>(); field += 4) {
    store<u32>(recordScratch() + field, load<u32>(cellAddress(simulation().given, field, entity)));
  }
}

function isValid(column: i32): bool {
  const address = recordScratch() + column * 4;
  const value = column < FIRST_INTEGER ? load<f32>(address) : (load<u32>(address) as f32);
  return value >= simulation().columnRules[3 * column] && value <= simulation().columnRules[3 * column + 1];
}

/** Puts the last good values back into the given columns. A joining agent has none, and gets the defaults. */
function undo(entity: i32, columns: i32, joining: bool): void {
  for (; columns !== 0; columns &= columns - 1) {
    const column = ctz(columns);
    const fallback = reinterpret<u32>(simulation().columnRules[3 * column + 2]);
    const value = joining ? fallback : load<u32>(cellAddress(simulation().known, column * 4, entity));
    store<u32>(recordScratch() + column * 4, value);
    store<u32>(cellAddress(simulation().given, column * 4, entity), value);
  }
}

function invalidAmong(columns: i32): i32 {
  let invalid = 0;
  for (columns &= CHECKED; columns !== 0; columns &= columns - 1) {
    if (!isValid(ctz(columns))) invalid |= columns & -columns;
  }
  return invalid;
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

/** How far from the navmesh a given position may be. systems/controls/settings.ts applies the same rule. */
function snapDistance(given: Column): f32 {
  return most(8 * most(given.radius, simulation().meshRadius), given.height);
}

function applySettings(agent: Agent, given: Column): void {
  const switched = agent.settings.switches ^ given.switches;
  const refit = agent.settings.radius !== given.radius || agent.settings.filter !== given.filter;
  if (agent.settings.model !== given.model)
    agent.conduct.memory0 = agent.conduct.memory1 = agent.conduct.memory2 = agent.conduct.memory3 = 0;
  sizesChanged = sizesChanged || agent.settings.radius !== given.radius;
  agent.settings.personalSpace = given.personalSpace;
  agent.settings.radius = given.radius;
  agent.settings.height = given.height;
  agent.settings.speed = given.speed;
  agent.settings.maxSpeed = given.maxSpeed;
  agent.settings.acceleration = given.acceleration;
  agent.settings.arrivalDistance = given.switches & FOLLOWING ? given.followDistance : given.arrivalDistance;
  agent.settings.priority = given.priority;
  agent.settings.steerX = given.steerX;
  agent.settings.steerZ = given.steerZ;
  agent.settings.model = given.model;
  agent.settings.filter = given.filter;
  agent.settings.layers = given.layers;
  agent.settings.mask = given.mask;
  agent.settings.switches = given.switches;
  agent.senses.aloneUntil = agent.senses.openUntil = 0;
  if (switched & (PAUSED | STEERED)) resetProgress(agent);
  if (switched & STEERED && !agent.is(STEERED)) carryOnFromHere(agent);
  if (switched & KINEMATIC) agent.lower(GIVEN_VELOCITY | EVICTED);
  if (refit && agent.has(TRAVELLING)) {
    agent.raise(OUTDATED_ROUTE);
    enqueue(agent);
  } else if (refit && agent.has(UNREACHABLE)) {
    takeGoal(agent, agent.orders.targetX, agent.orders.targetY, agent.orders.targetZ);
  }
}

function carryOnFromHere(agent: Agent): void {
  if (agent.conduct.linkPhase === LINK_CROSSING || agent.has(EVICTED)) return;
  carryOn(agent, false);
  if (agent.has(TRAVELLING)) enqueue(agent);
}

/** Follows a short move that the game's physics made. Where it left the navmesh, the agent stays at the edge. */
function track(agent: Agent, x: f32, y: f32, z: f32): bool {
  if (
    length(x - agent.motion.x, z - agent.motion.z) >
    4 * agent.settings.radius + 2 * agent.settings.maxSpeed * simulation().timeStep
  )
    return false;
  if (agent.has(EVICTED) || agent.conduct.linkPhase === LINK_CROSSING) return true;
  if (hasNavMesh()) slide(agent, x - agent.motion.x, z - agent.motion.z);
  if (hasNavMesh()) enterPolygon(agent, slidPolygon);
  agent.motion.x = hasNavMesh() ? slidX : x;
  agent.motion.z = hasNavMesh() ? slidZ : z;
  agent.motion.y = hasNavMesh() ? heightAt(slidPolygon, slidX, slidZ) : y;
  agent.senses.aloneUntil = agent.senses.openUntil = 0;
  return true;
}

/** False, with nothing changed, if the position is too far from the navmesh. */
function applyPosition(agent: Agent, given: Column, teleports: bool): bool {
  const shared = simulation();
  const x = given.x - shared.originX;
  const y = given.y - shared.originY;
  const z = given.z - shared.originZ;
  const onLink = agent.conduct.linkPhase === LINK_CROSSING;
  if (agent.is(KINEMATIC) || (onLink && agent.has(MANUAL_LINK) && !teleports)) {
    agent.motion.x = x;
    agent.motion.y = y;
    agent.motion.z = z;
    if (teleports) agent.conduct.lastX = x;
    if (teleports) agent.conduct.lastZ = z;
    return true;
  }
  if (agent.is(PHYSICS_DRIVEN) && !teleports && track(agent, x, y, z)) return true;
  // Physics may take a body anywhere, off a cliff too.
  const limit: f32 = agent.is(PHYSICS_DRIVEN) ? 1e12 : snapDistance(given);
  if (!place(agent, x, y, z, limit)) return false;
  agent.motion.velocityX =
    agent.motion.velocityY =
    agent.motion.velocityZ =
    agent.conduct.chosenX =
    agent.conduct.chosenZ =
      0;
  carryOn(agent, onLink);
  if (agent.has(TRAVELLING)) enqueue(agent);
  return true;
}

function applyOrders(agent: Agent, given: Column, changed: i32): void {
  const shared = simulation();
  if (given.orders & ORDER_FINISH_LINK && agent.conduct.linkPhase === LINK_CROSSING) comeOut(agent);
  if (given.orders & ORDER_STOP) dropGoal(agent);
  if (changed & GOAL || given.orders & ORDER_GO) {
    const x = given.goalX - shared.originX;
    const y = given.goalY - shared.originY;
    const z = given.goalZ - shared.originZ;
    const isSame =
      agent.has(HAS_GOAL) && x === agent.orders.targetX && y === agent.orders.targetY && z === agent.orders.targetZ;
    // Repeating a goal changes nothing, unless the agent has since been put somewhere else.
    if (!isSame || agent.has(DISPLACED)) takeGoal(agent, x, y, z);
  }
}

function applyVelocity(agent: Agent, given: Column): void {
  agent.motion.velocityX = given.velocityX;
  agent.motion.velocityZ = given.velocityZ;
  if (agent.is(KINEMATIC)) agent.raise(GIVEN_VELOCITY);
}

function join(entity: i32, given: Column, changed: i32): bool {
  const shared = simulation();
  const agent = agentAt(shared.agentCount);
  agent.orders.entity = entity;
  agent.settings.switches = given.switches;
  applySettings(agent, given);
  if (!applyPosition(agent, given, true)) {
    clearAgent(agent);
    return false;
  }
  agent.orders.serial = shared.nextSerial++;
  agent.senses.searchRadius = 8 * given.radius;
  agent.conduct.progress = 1;
  shared.recordOf[entity] = ++shared.agentCount;
  if (given.velocityX !== 0 || given.velocityZ !== 0) applyVelocity(agent, given);
  agent.conduct.chosenX = agent.conduct.preferredX = agent.motion.velocityX;
  agent.conduct.chosenZ = agent.conduct.preferredZ = agent.motion.velocityZ;
  applyOrders(agent, given, given.orders & ORDER_STOP ? changed : GOAL);
  return true;
}

function update(agent: Agent, given: Column, changed: i32): bool {
  const freed =
    agent.is(KINEMATIC | PHYSICS_DRIVEN) &&
    (given.switches & (KINEMATIC | PHYSICS_DRIVEN)) !== (agent.settings.switches & (KINEMATIC | PHYSICS_DRIVEN));
  const teleports = (given.orders & ORDER_TELEPORT) !== 0;
  let placed = true;
  if (changed & SETTINGS) applySettings(agent, given);
  if (changed & POSITION || teleports || freed) placed = applyPosition(agent, given, teleports || freed);
  // The game may have left a body anywhere when it hands it back.
  if (freed && !placed && place(agent, agent.motion.x, agent.motion.y, agent.motion.z, 1e12)) carryOn(agent, false);
  if (changed & VELOCITY) applyVelocity(agent, given);
  applyOrders(agent, given, changed);
  rouse(agent);
  return placed || freed;
}

/** Reports at most one fault for an entity on a tick. */
function applyChanges(entity: i32, changed: i32): void {
  const given = row();
  readRow(entity);
  if ((given.switches & IS_AGENT) === 0) return;
  if (indexOfEntity(entity) >= 0 && given.orders & ORDER_JOIN) remove(entity);

  const joining = indexOfEntity(entity) < 0;
  const invalid = invalidAmong(joining ? EVERYTHING : changed);
  if (invalid !== 0) {
    report(entity, ctz(invalid), load<i32>(recordScratch() + ctz(invalid) * 4));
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

function acceptChanges(entity: i32, changed: i32): void {
  const shared = simulation();
  applyChanges(entity, changed);
  // One that is still waiting for a good position keeps its order to stand.
  const waits = (row().switches & IS_AGENT) !== 0 && indexOfEntity(entity) < 0 && !(changed & GOAL);
  store<u32>(cellAddress(shared.given, offsetof<Column>('orders'), entity), waits ? row().orders & ORDER_STOP : 0);
  // Unchanged columns too, if a refusal put defaults into them.
  const joined = (changed & bitsOf(offsetof<Column>('switches'), offsetof<Column>('orders'))) !== 0 || eventCount > 0;
  for (let columns = joined ? EVERYTHING : changed; columns !== 0; columns &= columns - 1) {
    const field = (ctz(columns) * 4) as usize;
    store<u32>(cellAddress(shared.known, field, entity), load<u32>(cellAddress(shared.given, field, entity)));
  }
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
    const before = v128.load(cellAddress(shared.known, offsetof<Column>('switches'), first));
    const now = v128.load(cellAddress(shared.given, offsetof<Column>('switches'), first));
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
  removeLeavers();
  for (let first = 0; first < simulation().entityLimit; first += 4) {
    const changed = changedColumns(first);
    if (!v128.any_true(changed)) continue;
    v128.store(lanes, changed);
    for (let lane = 0; lane < 4; lane++) {
      const columns = load<i32>(lanes + lane * 4);
      if (columns !== 0) acceptChanges(first + lane, columns);
    }
  }
  if (sizesChanged) measureCrowd();
  return eventCount;
}
