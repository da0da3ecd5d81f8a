// Adding agents, and changing what they are.
import { addComponent, addComponents, addEntity, entityExists, hasComponent, Prefab, removeComponent } from 'bitecs';
import type { VectorStore } from '../../components/index.js';
import { programOf } from '../../src/avoidance/model.js';
import { checkInteger, checkKeys, checkPoint, checkRange, describe, LARGEST } from '../../src/check.js';
import { KINEMATIC, ORDER_FACE_GOAL, ORDER_TELEPORT } from '../../src/kernel/constants.js';
import { formatPoint, type PlaneVector, type Point } from '../../src/math/point.js';
import { insetOf } from '../../src/navmesh/nav-mesh-data.js';
import type { AgentOptions, AgentSettings } from '../api.js';
import { type Context, checkAgent } from '../state/context.js';
import { defaultSettings, NUMERIC_SETTINGS, type NumericSettings } from '../state/settings-table.js';
import { idLimitOf, join, refusalOf } from '../state/membership.js';
import type { Notice } from '../state/observers.js';
import { checkWorldIsIntact, nextEntityOf, offerIdsBelow } from '../state/world.js';
import { toFilterRecord } from '../state/registry.js';
import { blankOf } from '../state/stores.js';
import { nearestPoint } from '../state/terrain.js';
import type { Pins } from '../state/world-state.js';
import { firstFacing, writeFacing } from '../state/facing.js';
import { checkFacing } from './face.js';
import { checkVelocity, setGoal, stop, unpin, writePoint } from './orders.js';

const SETTING_KEYS = [...NUMERIC_SETTINGS, 'model', 'filter', 'holdGround', 'movedBy'];
const OPTION_KEYS = [...SETTING_KEYS, 'position', 'goal', 'velocity', 'facing', 'entity'];
const STORED_SETTINGS = [...NUMERIC_SETTINGS, 'model', 'filter'] as const;
const MOVERS = ['crowd', 'game', 'physics'];
/** One search for low ids serves this many agents, and leaves the rest where the game's entities do not take them. */
const IDS_PER_SEARCH = 64;

/** Settings with the model and the filter as indices. */
type Indexed = Partial<Record<(typeof STORED_SETTINGS)[number], number>>;

function checkSettings(context: Context, name: string, settings: AgentSettings, keys: string[]): void {
  checkKeys(name, settings, keys);
  for (const key of NUMERIC_SETTINGS) {
    if (settings[key] === undefined) continue;
    const { min, max } = context.columns.fields[key];
    // JavaScript's bit operators give signed numbers, such as ~2.
    if (key === 'layers' || key === 'mask') checkInteger(key, settings[key], -0x80000000, max);
    else checkRange(key, settings[key], min, max);
  }
  const { movedBy, model, filter } = settings;
  if (movedBy !== undefined && !MOVERS.includes(movedBy)) {
    throw new TypeError(`movedBy is ${describe(movedBy)}; give one of ${MOVERS.join(', ')}.`);
  }
  if (model !== undefined) programOf(model);
  if (filter !== undefined) toFilterRecord(filter);
}

/** Comes after every check, since the tables of models and filters are part of the crowd's state. */
function indexSettings(context: Context, settings: AgentSettings): Indexed {
  const { model, filter } = settings;
  const indexed: Indexed = {};
  for (const key of NUMERIC_SETTINGS) if (settings[key] !== undefined) indexed[key] = settings[key];
  if (model !== undefined) indexed.model = context.models.indexOf(model);
  if (filter !== undefined) indexed.filter = context.filters.indexOf(toFilterRecord(filter));
  return indexed;
}

const storesOf = ({ columns }: Context, settings: Indexed | AgentSettings) =>
  STORED_SETTINGS.filter((key) => settings[key] !== undefined).map((key) => columns.fields[key].store);

function setTag({ world }: Context, entity: number, tag: object, present: boolean): void {
  if (present) addComponent(world, entity, tag);
  else removeComponent(world, entity, tag);
}

function writeSettings({ columns }: Context, entity: number, settings: Indexed): void {
  for (const key of Object.keys(settings) as (keyof Indexed)[]) {
    if (settings[key] !== undefined) columns.fields[key].store[entity] = settings[key];
  }
}

function setTags(context: Context, entity: number, settings: AgentSettings): void {
  const { HoldGround, Kinematic, PhysicsDriven } = context.components;
  if (settings.holdGround !== undefined) setTag(context, entity, HoldGround, settings.holdGround);
  if (settings.movedBy === undefined) return;
  setTag(context, entity, Kinematic, settings.movedBy === 'game');
  setTag(context, entity, PhysicsDriven, settings.movedBy === 'physics');
}

export function configure(context: Context, entity: number, settings: AgentSettings): void {
  checkAgent(context, entity);
  checkSettings(context, 'configure', settings, SETTING_KEYS);
  if (!context.agents.has(entity)) return;
  const checked = indexSettings(context, settings);
  const tooSlow = checked.speed !== undefined && checked.speed > context.components.Locomotion.maxSpeed[entity];
  if (tooSlow) checked.maxSpeed ??= 1.5 * checked.speed!;
  const { observers, pins } = context;
  if (pins.has(entity)) for (const store of storesOf(context, checked)) pins.get(entity)!.delete(store);
  writeSettings(context, entity, checked);
  observers.tell(observers.hold(() => setTags(context, entity, settings)));
}

/** The kernel's gather stage applies the same limit to positions that are written directly. */
function snapToMesh(context: Context, position: Point, radius: number, height: number): Point {
  const limit = Math.max(8 * Math.max(radius, context.terrain?.navMesh.agentRadius ?? 0), height);
  const snapped = nearestPoint(context, position, limit);
  if (snapped) return snapped;
  const nearest = nearestPoint(context, position, LARGEST);
  const cure = nearest ? `the nearest point on it is ${formatPoint(nearest)}` : 'remove an obstacle';
  throw new RangeError(
    `position ${formatPoint(position)} is over ${Number(limit.toPrecision(3))} from the navmesh; ${cure}.`,
  );
}

function checkEntity({ world, agents, leavers }: Context, entity: number): void {
  if (!(Number.isInteger(entity) && entityExists(world, entity))) {
    throw new RangeError(`entity ${describe(entity)} does not exist in the crowd's world; create it with addEntity.`);
  }
  if (agents.has(entity)) {
    throw new RangeError(`entity ${entity} is already an agent; use configure, setGoal or teleport.`);
  }
  if (leavers.has(entity)) throw new RangeError(`entity ${entity} is leaving the crowd; add it once it has left.`);
  if (hasComponent(world, entity, Prefab)) {
    throw new RangeError(`entity ${entity} is a prefab; give an instance, from addEntity(world, IsA(prefab)).`);
  }
}

function makeRoomFor(context: Context, given: number | undefined): void {
  const { world, agents, arena } = context;
  const limit = idLimitOf(context);
  const needsId = given === undefined && agents.list.length < arena.size.capacity;
  if (needsId && nextEntityOf(world) >= limit) offerIdsBelow(world, limit, IDS_PER_SEARCH);
  const refusal = refusalOf(context, given ?? nextEntityOf(world));
  if (refusal) throw new RangeError(refusal);
}

/** What a prefab or the game has given to an entity before it becomes an agent. A former agent starts afresh. */
function settingsBroughtBy(context: Context, entity: number): Indexed {
  const brought: Indexed = {};
  if (hasComponent(context.world, entity, context.components.Status)) return brought;
  for (const key of STORED_SETTINGS) {
    const [value, blank] = [context.columns.fields[key].store[entity], blankOf(context, key)];
    if (value !== undefined && value !== blank && value !== Math.fround(blank)) brought[key] = value;
  }
  return brought;
}

/** The settings that an agent has unless its options name them. */
interface Fallbacks {
  values: NumericSettings;
  write(entity: number): void;
}

function createFallbacks({ terrain, columns }: Context, options: AgentSettings, brought: Indexed): Fallbacks {
  const { radius = brought.radius, speed = brought.speed, maxSpeed = brought.maxSpeed } = options;
  const values = { ...defaultSettings(terrain?.navMesh, { radius, speed, maxSpeed }), model: 0, filter: 0, ...brought };
  const stores = STORED_SETTINGS.map((key) => columns.fields[key].store);
  const numbers = STORED_SETTINGS.map((key) => values[key]);
  return { values, write: (entity) => stores.forEach((store, index) => (store[entity] = numbers[index])) };
}

/** Agents come in their thousands, and mostly like the one before. */
const lastFallbacks = new WeakMap<Context, { inputs: unknown[]; fallbacks: Fallbacks }>();

function fallbacksFor(context: Context, options: AgentOptions): Fallbacks {
  if (options.entity) {
    const brought = settingsBroughtBy(context, options.entity);
    const { model: _model, filter: _filter, ...numeric } = brought;
    checkSettings(context, 'addAgent', numeric, SETTING_KEYS);
    return createFallbacks(context, options, brought);
  }
  const navMesh = context.terrain?.navMesh;
  const inputs = [options.radius, options.speed, options.maxSpeed, navMesh && insetOf(navMesh), navMesh?.agentHeight];
  const last = lastFallbacks.get(context);
  if (last?.inputs.every((input, index) => input === inputs[index])) return last.fallbacks;
  const fallbacks = createFallbacks(context, options, {});
  lastFallbacks.set(context, { inputs, fallbacks });
  return fallbacks;
}

/** The components that an agent has beside the four that make it one. */
export function completeAgent({ world, components, newcomers }: Context, entity: number): void {
  const { Body, Locomotion, Avoidance, Status, PreviousPosition, Facing } = components;
  newcomers.delete(entity);
  if (Facing.x[entity] === 0 && Facing.z[entity] === 0)
    writeFacing(components, entity, firstFacing(components, entity));
  addComponents(world, entity, [Body, Locomotion, Avoidance, Status, PreviousPosition, Facing]);
}

function writeVelocity(store: VectorStore, entity: number, { x, z }: PlaneVector): void {
  writePoint(store, entity, { x, y: 0, z });
}

/** Observers that give new components their first values are common, and would wipe what `addAgent` was asked for. */
function announce(context: Context, entity: number, options: AgentOptions, notices: Notice[]): void {
  if (notices.length === 0) return;
  const { Position, Goal, Velocity, Facing } = context.components;
  const points = [Position, ...(options.goal ? [Goal] : []), ...(options.velocity ? [Velocity] : [])];
  const stores = [...storesOf(context, options), ...points.flatMap(({ x, y, z }) => [x, y, z])];
  if (options.facing) stores.push(Facing.x, Facing.z);
  const pins: Pins = new Map(stores.map((store) => [store, store[entity]]));
  context.pins.set(entity, pins);
  try {
    context.observers.tell(notices, () => {
      if (context.pins.get(entity) === pins) for (const [store, value] of pins) store[entity] = value;
    });
  } finally {
    context.pins.delete(entity);
  }
}

export function addAgent(context: Context, options: AgentOptions): number {
  const { Position, PreviousPosition, Velocity, Goal, PersonalSpace } = context.components;
  checkWorldIsIntact(context);
  checkSettings(context, 'addAgent', options, OPTION_KEYS);
  if (options.entity !== undefined) checkEntity(context, options.entity);
  const defaults = fallbacksFor(context, options);
  checkPoint('position', options.position);
  if (options.goal) checkPoint('goal', options.goal);
  const velocity = checkVelocity(options.velocity ?? { x: 0, z: 0 });
  const facing = options.facing === undefined ? undefined : checkFacing(options.facing);
  const position =
    options.movedBy === 'game'
      ? options.position
      : snapToMesh(
          context,
          options.position,
          options.radius ?? defaults.values.radius,
          options.height ?? defaults.values.height,
        );
  makeRoomFor(context, options.entity);

  const settings = indexSettings(context, options);
  const entity = options.entity ?? nextEntityOf(context.world);
  const notices = context.observers.hold(() => {
    if (options.entity === undefined) addEntity(context.world);
    defaults.write(entity);
    writeSettings(context, entity, settings);
    setTags(context, entity, options);
    writePoint(Position, entity, options.movedBy === 'physics' ? options.position : position);
    writePoint(PreviousPosition, entity, position);
    writePoint(Goal, entity, options.goal ?? position);
    writeVelocity(Velocity, entity, velocity);
    if (facing) writeFacing(context.components, entity, facing);
    addComponents(context.world, entity, [Position, Velocity, Goal, PersonalSpace]);
    // An entity that a full crowd has refused has the four already.
    join(context, entity);
    const { Facing } = context.components;
    context.columns.mark('orders', entity, ORDER_FACE_GOAL, Facing.x[entity] === 0 && Facing.z[entity] === 0);
    completeAgent(context, entity);
  });
  if (options.goal) setGoal(context, entity, options.goal);
  else stop(context, entity);
  announce(context, entity, options, notices);
  return entity;
}

export function teleport(context: Context, entity: number, position: Point): void {
  const { Position, PreviousPosition, Body } = context.components;
  checkAgent(context, entity);
  checkPoint('position', position);
  const goesAnywhere = context.columns.isMarked('switches', entity, KINEMATIC);
  const landing = goesAnywhere ? position : snapToMesh(context, position, Body.radius[entity], Body.height[entity]);
  if (!context.agents.has(entity)) return;
  unpin(context, entity, Position);
  writePoint(Position, entity, landing);
  writePoint(PreviousPosition, entity, landing);
  context.columns.mark('orders', entity, ORDER_TELEPORT);
  context.nearby.noteStray(entity);
}

export function setPaused(context: Context, entity: number, paused: boolean): void {
  const { agents, observers, components } = context;
  if (agents.has(checkAgent(context, entity))) observers[paused ? 'add' : 'remove'](entity, components.Paused);
}
