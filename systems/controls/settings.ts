// Adding agents, and changing what they are.
import { addComponent, addComponents, addEntity, entityExists, hasComponent, Prefab, removeComponent } from 'bitecs';
import type { VectorStore } from '../../components/index.js';
import { programOf } from '../../src/avoidance/model.js';
import { checkInteger, checkKeys, checkPoint, checkRange, describe, LARGEST } from '../../src/check.js';
import { KINEMATIC, ORDER_FACE_GOAL, ORDER_TELEPORT } from '../../src/kernel/constants.js';
import { formatPoint, type PlaneVector, type Point } from '../../src/math/point.js';
import type { AgentOptions, AgentSettings } from '../api.js';
import { type Context, checkAgent } from '../state/context.js';
import { defaultSettings, NUMERIC_SETTINGS } from '../state/settings-table.js';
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
type Indexed = Omit<AgentSettings, 'model' | 'filter'> & { model?: number; filter?: number };

function checkSettings(context: Context, name: string, settings: AgentSettings, keys: string[]): void {
  checkKeys(name, settings, keys);
  for (const key of NUMERIC_SETTINGS) {
    const { min, max } = context.columns.fields[key];
    if (settings[key] === undefined) continue;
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

/** Comes after every check, since the tables are part of the crowd's state. */
function indexSettings(context: Context, settings: AgentSettings): Indexed {
  const { model, filter } = settings;
  return {
    ...settings,
    model: model === undefined ? undefined : context.models.indexOf(model),
    filter: filter === undefined ? undefined : context.filters.indexOf(toFilterRecord(filter)),
  };
}

const storesOf = ({ columns }: Context, settings: Indexed | AgentSettings) =>
  STORED_SETTINGS.filter((key) => settings[key] !== undefined).map((key) => columns.fields[key].store);

function setTag({ world }: Context, entity: number, tag: object, present: boolean): void {
  if (present) addComponent(world, entity, tag);
  else removeComponent(world, entity, tag);
}

function applySettings(context: Context, entity: number, settings: Indexed, defaults: Indexed = {}): void {
  const { HoldGround, Kinematic, PhysicsDriven } = context.components;
  for (const key of STORED_SETTINGS) {
    const value = settings[key] ?? defaults[key];
    if (value !== undefined) context.columns.fields[key].store[entity] = value;
  }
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
  observers.tell(observers.hold(() => applySettings(context, entity, checked)));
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

/** The settings that an agent has unless `options` names them. */
function fallbacksFor(context: Context, options: AgentOptions): Indexed & { radius: number; height: number } {
  const { model = 0, filter = 0, ...brought } = options.entity ? settingsBroughtBy(context, options.entity) : {};
  checkSettings(context, 'addAgent', brought, SETTING_KEYS);
  const { radius = brought.radius, speed = brought.speed, maxSpeed = brought.maxSpeed } = options;
  return { ...defaultSettings(context.terrain?.navMesh, { radius, speed, maxSpeed }), ...brought, model, filter };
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
      : snapToMesh(context, options.position, options.radius ?? defaults.radius, options.height ?? defaults.height);
  makeRoomFor(context, options.entity);

  const settings = indexSettings(context, options);
  const entity = options.entity ?? nextEntityOf(context.world);
  const notices = context.observers.hold(() => {
    if (options.entity === undefined) addEntity(context.world);
    applySettings(context, entity, settings, defaults);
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
