// Watches the world, so that adding and removing components by hand does what the crowd's own functions do.
import { observe, onAdd, onRemove } from 'bitecs';
import * as constants from '../../src/kernel/constants.js';
import type { ColumnName } from './columns.js';
import type { Context } from './context.js';
import { forgetComponents } from './forget-components.js';
import { internalsOf } from './world.js';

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

/** Every store that has been given to a crowd: the game's, or another crowd's. Disposing leaves them in the world. */
const givenStores = new WeakSet<object>();

/** Returns a function that stops watching and takes the crowd's components out of the world. */
export function watchWorld(context: Context): () => void {
  const { world, components } = context;
  const subscriptions: (() => void)[] = [];
  if (context.columns.fields.x.foreign) givenStores.add(components.Position);
  if (context.columns.fields.velocityX.foreign) givenStores.add(components.Velocity);
  const watch: Watch = (terms, added, removed) => {
    if (added) subscriptions.push(observe(world, onAdd(...terms), added));
    subscriptions.push(observe(world, onRemove(...terms), removed));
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
    const own = Object.values(components).filter((component) => !givenStores.has(component));
    if (internalsOf(world)?.componentMap === context.componentMap) forgetComponents(world, own);
  };
}
