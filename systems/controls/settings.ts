// Adding agents, and changing what they are.
import { addComponent, addComponents, addEntity, entityExists, removeComponent } from 'bitecs';
import type { VectorStore } from '../../components/index.js';
import { programOf } from '../../src/avoidance/model.js';
import { checkInteger, checkKeys, checkPoint, checkRange, describe, LARGEST } from '../../src/check.js';
import { KINEMATIC, ORDER_TELEPORT } from '../../src/kernel/constants.js';
import { formatPoint, type PlaneVector, type Point } from '../../src/math/point.js';
import type { AgentOptions, AgentSettings } from '../api.js';
import { type Context, checkAgent } from '../state/context.js';
import { defaultSettings, NUMERIC_SETTINGS } from '../state/defaults.js';
import { refusalOf } from '../state/membership.js';
import { checkWorldIsIntact, nextEntityOf } from '../state/world.js';
import { toFilterRecord } from '../state/registry.js';
import { nearestPoint } from '../state/terrain.js';
import { checkVelocity, setGoal, stop, writePoint } from './orders.js';

const SETTING_KEYS = [...NUMERIC_SETTINGS, 'model', 'filter', 'holdGround', 'movedBy'];
const OPTION_KEYS = [...SETTING_KEYS, 'position', 'goal', 'velocity', 'entity'];
const MOVERS = ['crowd', 'game', 'physics'];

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

function setTag({ world }: Context, entity: number, tag: object, present: boolean): void {
  if (present) addComponent(world, entity, tag);
  else removeComponent(world, entity, tag);
}

function applySettings(context: Context, entity: number, settings: Indexed, defaults: Indexed = {}): void {
  const { HoldGround, Kinematic, PhysicsDriven } = context.components;
  for (const key of [...NUMERIC_SETTINGS, 'model', 'filter'] as const) {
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
  const checked = indexSettings(context, settings);
  const tooSlow = checked.speed !== undefined && checked.speed > context.components.Locomotion.maxSpeed[entity];
  applySettings(context, entity, checked, tooSlow ? { maxSpeed: 1.5 * checked.speed! } : {});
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

function checkRoomFor(context: Context, given: number | undefined): void {
  if (given !== undefined && !(Number.isInteger(given) && entityExists(context.world, given))) {
    throw new RangeError(`entity ${describe(given)} does not exist in the crowd's world; create it with addEntity.`);
  }
  if (given !== undefined && context.agents.has(given)) {
    throw new RangeError(`entity ${given} is already an agent; use configure, setGoal or teleport.`);
  }
  const refusal = refusalOf(context, given ?? nextEntityOf(context.world));
  if (refusal) throw new RangeError(refusal);
}

/** The components that an agent has beside the four that make it one. */
export function completeAgent({ world, components, newcomers }: Context, entity: number): void {
  const { Body, Locomotion, Avoidance, Status, PreviousPosition } = components;
  newcomers.delete(entity);
  addComponents(world, entity, [Body, Locomotion, Avoidance, Status, PreviousPosition]);
}

function writeVelocity(store: VectorStore, entity: number, { x, z }: PlaneVector): void {
  writePoint(store, entity, { x, y: 0, z });
}

export function addAgent(context: Context, options: AgentOptions): number {
  const { Position, PreviousPosition, Velocity, Goal, PersonalSpace } = context.components;
  checkWorldIsIntact(context);
  checkSettings(context, 'addAgent', options, OPTION_KEYS);
  const defaults = { ...defaultSettings(context.terrain?.navMesh, options), model: 0, filter: 0 };
  checkPoint('position', options.position);
  if (options.goal) checkPoint('goal', options.goal);
  const velocity = checkVelocity(options.velocity ?? { x: 0, z: 0 });
  const position =
    options.movedBy === 'game'
      ? options.position
      : snapToMesh(context, options.position, defaults.radius, options.height ?? defaults.height);
  checkRoomFor(context, options.entity);

  const settings = indexSettings(context, options);
  const entity = options.entity ?? addEntity(context.world);
  applySettings(context, entity, settings, defaults);
  writePoint(Position, entity, options.movedBy === 'physics' ? options.position : position);
  writePoint(PreviousPosition, entity, position);
  writePoint(Goal, entity, options.goal ?? position);
  writeVelocity(Velocity, entity, velocity);
  completeAgent(context, entity);
  addComponents(context.world, entity, [Position, Velocity, Goal, PersonalSpace]);
  context.newcomers.delete(entity);
  if (options.goal) setGoal(context, entity, options.goal);
  else stop(context, entity);
  return entity;
}

export function teleport(context: Context, entity: number, position: Point): void {
  const { Position, PreviousPosition, Body } = context.components;
  checkAgent(context, entity);
  checkPoint('position', position);
  const goesAnywhere = context.columns.isMarked('switches', entity, KINEMATIC);
  const landing = goesAnywhere ? position : snapToMesh(context, position, Body.radius[entity], Body.height[entity]);
  writePoint(Position, entity, landing);
  writePoint(PreviousPosition, entity, landing);
  context.columns.mark('orders', entity, ORDER_TELEPORT);
}

export function setPaused(context: Context, entity: number, paused: boolean): void {
  setTag(context, checkAgent(context, entity), context.components.Paused, paused);
}
