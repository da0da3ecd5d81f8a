// Watches the world, so that adding and removing components by hand does what the crowd's own functions do.
import {
  $internal,
  getAllEntities,
  type InternalWorld,
  observe,
  onAdd,
  onRemove,
  removeComponent,
  removeQuery,
  type World,
} from 'bitecs';
import * as constants from '../../src/kernel/constants.js';
import type { ColumnName } from './columns.js';
import type { Context } from './context.js';

export const internalsOf = (world: World): InternalWorld[typeof $internal] => (world as InternalWorld)[$internal];

export function checkWorld(world: World): void {
  if (typeof world !== 'object' || world === null || !internalsOf(world)) {
    throw new TypeError("world is not a bitECS world; give the result of bitECS's createWorld().");
  }
  if (internalsOf(world).entityIndex.versioning) {
    throw new TypeError('world has versioned entity ids, which cannot index arrays; create it without withVersioning.');
  }
}

/** Resetting a world drops the observers by which the crowd knows its agents. */
export function checkWorldIsIntact({ world, componentMap }: Context): void {
  if (internalsOf(world)?.componentMap === componentMap) return;
  throw new Error("The crowd's world has been reset or deleted; dispose of the crowd and create another.");
}

/** The id that `addEntity` would give. */
export function nextEntityOf(world: World): number {
  const { dense, aliveCount, maxId } = internalsOf(world).entityIndex;
  return dense[aliveCount] ?? maxId + 1;
}

/** Why the entity cannot become an agent, if it cannot. */
export function refusalOf(context: Context, entity: number): string | undefined {
  const { capacity } = context.arena.size;
  if (context.agents.list.length < capacity) return whyBeyondArrays(context, entity);
  return `The crowd is full at ${capacity} agents; give createCrowd a larger capacity.`;
}

export function whyBeyondArrays({ arena, components }: Context, entity: number): string | undefined {
  const { entityCapacity } = arena.size;
  if (entity >= entityCapacity) {
    return `Entity ${entity} is beyond the crowd's arrays of ${entityCapacity}; give createCrowd a larger entityCapacity.`;
  }
  for (const name of ['Position', 'Velocity'] as const) {
    const { x, y, z } = components[name];
    if ([x, y, z].some((array) => !Array.isArray(array) && entity >= array.length)) {
      return `Entity ${entity} is beyond the end of the game's ${name} arrays; make them longer.`;
    }
  }
  return undefined;
}

function join(context: Context, entity: number): void {
  if (context.agents.has(entity)) return;
  const refusal = refusalOf(context, entity);
  if (refusal) return context.events.add('fault', entity, new RangeError(refusal));
  context.agents.add(entity);
  context.newcomers.add(entity);
  context.columns.cover(entity);
  context.columns.clearResults(entity);
  context.columns.mark('switches', entity, constants.IS_AGENT);
  context.columns.mark('orders', entity, constants.ORDER_JOIN);
}

function leave(context: Context, entity: number): void {
  if (!context.agents.has(entity)) return;
  context.agents.delete(entity);
  context.newcomers.delete(entity);
  context.columns.mark('switches', entity, constants.IS_AGENT, false);
  context.columns.mark('orders', entity, ~0, false);
}

/** The crowd's own settings go back to their defaults with their component, since bitECS reuses ids with the old data. */
const SETTINGS_OF = {
  PersonalSpace: ['personalSpace'],
  Body: ['radius', 'height'],
  Locomotion: ['speed', 'maxSpeed', 'acceleration', 'arrivalDistance', 'filter'],
  Avoidance: ['model', 'priority', 'layers', 'mask'],
  Steering: ['steerX', 'steerZ'],
  Follow: ['followDistance'],
  Velocity: ['velocityX', 'velocityZ'],
} satisfies Record<string, ColumnName[]>;

const SWITCH_OF = {
  Paused: constants.PAUSED,
  HoldGround: constants.HOLDS_GROUND,
  Kinematic: constants.KINEMATIC,
  PhysicsDriven: constants.PHYSICS_DRIVEN,
  Steering: constants.STEERED,
  Follow: constants.FOLLOWING,
};

type Handler = (entity: number) => void;
type Watch = (terms: object[], added: Handler | undefined, removed: Handler) => void;

function watchSettings({ components, columns }: Context, watch: Watch): void {
  const defaults: Partial<Record<ColumnName, number>> = {
    ...columns.defaults,
    followDistance: 5 * columns.defaults.radius,
  };
  for (const [component, names] of Object.entries(SETTINGS_OF)) {
    if (columns.fields[names[0]].foreign) continue;
    for (const name of names) if (defaults[name]) columns.fields[name].store.fill(defaults[name]);
    watch([components[component as keyof typeof SETTINGS_OF]], undefined, (entity) => {
      for (const name of names) columns.fields[name].store[entity] = defaults[name] ?? 0;
    });
  }
}

function watchSwitches(context: Context, watch: Watch): void {
  const { components, columns, followers } = context;
  for (const [component, bit] of Object.entries(SWITCH_OF)) {
    const turn = (on: boolean) => (entity: number) => {
      if (entity < context.arena.size.entityCapacity) columns.mark('switches', entity, bit, on);
    };
    watch([components[component as keyof typeof SWITCH_OF]], turn(true), turn(false));
  }
  watch(
    [components.Follow],
    (entity) => followers.add(entity),
    (entity) => followers.delete(entity),
  );
  watch([components.Waypoints], undefined, (entity) => {
    if (!context.waypoints.delete(entity)) return;
    context.waypointWalkers.delete(entity);
    columns.mark('switches', entity, constants.PASSING_THROUGH, false);
  });
  // The id may be reused before the next tick, so a follower's target is marked as lost at once.
  watch([components.Position], undefined, (entity) => {
    for (const follower of followers.list) {
      if (components.Follow.target[follower] === entity) components.Follow.target[follower] = entity | LOST;
    }
  });
}

/** Set in `Follow.target` from the target's removal until the next tick reports it. */
export const LOST = 0x40000000;

/** bitECS has no way to unregister a component, and would hold the crowd's arrays for as long as the world lives. */
function forgetComponents({ world, components, columns }: Context, queries: object[][]): void {
  const games: object[] = [
    columns.fields.x.foreign && components.Position,
    columns.fields.velocityX.foreign && components.Velocity,
  ].filter((store) => store !== false);
  const own = Object.values(components).filter((component) => !games.includes(component));
  const internals = internalsOf(world);
  for (const entity of getAllEntities(world)) removeComponent(world, entity, ...own);
  for (const terms of queries) if (terms.some((term) => own.includes(term))) removeQuery(world, terms);
  for (const { queries: watching } of internals.componentMap.values()) {
    for (const query of watching) if (!internals.queries.has(query)) watching.delete(query);
  }
  for (const component of own) internals.componentMap.delete(component);
}

/** Returns a function that stops watching and takes the crowd's components out of the world. */
export function watchWorld(context: Context): () => void {
  const { world, components } = context;
  const subscriptions: (() => void)[] = [];
  const queries: object[][] = [];
  const watch: Watch = (terms, added, removed) => {
    if (added) subscriptions.push(observe(world, onAdd(...terms), added));
    subscriptions.push(observe(world, onRemove(...terms), removed));
    queries.push(terms);
  };
  const required = [components.Position, components.Velocity, components.Goal, components.PersonalSpace];
  watch(
    required,
    (entity) => join(context, entity),
    (entity) => leave(context, entity),
  );
  watchSettings(context, watch);
  watchSwitches(context, watch);
  return () => {
    for (const unsubscribe of subscriptions) unsubscribe();
    if (internalsOf(world)?.componentMap === context.componentMap) forgetComponents(context, queries);
  };
}
