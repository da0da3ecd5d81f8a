// Watches the world, so that adding and removing components by hand does what the crowd's own functions do.
import * as constants from '../../src/kernel/constants.js';
import type { NumberArray, VectorStore } from '../../components/index.js';
import type { Context } from './context.js';
import { forgetComponents } from './forget-components.js';
import { isForeign, watchStores } from './stores.js';
import { Watcher } from './watcher.js';
import { internalsOf } from './world.js';

const roomIn = (array: NumberArray): number => (Array.isArray(array) ? Infinity : array.length);
const roomInAll = ({ x, y, z }: VectorStore): number => Math.min(roomIn(x), roomIn(y), roomIn(z));

/** Every agent's id is below this. */
export const idLimitOf = ({ arena, components }: Context): number =>
  Math.min(arena.size.entityCapacity, roomInAll(components.Position), roomInAll(components.Velocity));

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
    if (entity >= roomInAll(components[name])) {
      return `Entity ${entity} is beyond the end of the game's ${name} arrays; make them longer.`;
    }
  }
  return undefined;
}

export function join(context: Context, entity: number): void {
  if (context.agents.has(entity)) return;
  const refusal = refusalOf(context, entity);
  if (refusal) return context.events.add('fault', entity, new RangeError(refusal));
  context.agents.add(entity);
  context.nearby.noteStray(entity);
  context.newcomers.add(entity);
  context.leavers.delete(entity);
  context.formerAgents[entity] = 1;
  context.columns.cover(entity);
  context.columns.clearResults(entity);
  context.columns.mark('switches', entity, constants.IS_AGENT);
  context.columns.mark('orders', entity, constants.ORDER_JOIN);
}

function startLeaving(context: Context, entity: number): void {
  if (!context.agents.has(entity)) return;
  context.agents.delete(entity);
  context.newcomers.delete(entity);
  context.pins.delete(entity);
  context.betweenOrders.delete(entity);
  context.leavers.add(entity);
  context.columns.mark('switches', entity, constants.IS_AGENT, false);
}

function finishLeaving(context: Context, entity: number): void {
  if (context.leavers.delete(entity)) context.columns.mark('orders', entity, ~0, false);
}

const SWITCH_OF = {
  Paused: constants.PAUSED,
  HoldGround: constants.HOLDS_GROUND,
  Kinematic: constants.KINEMATIC,
  PhysicsDriven: constants.PHYSICS_DRIVEN,
  Steering: constants.STEERED,
  Follow: constants.FOLLOWING,
  Formation: constants.IN_FORMATION,
};

function watchSwitches(context: Context, watcher: Watcher): void {
  for (const [name, bit] of Object.entries(SWITCH_OF)) {
    const turn = (on: boolean) => (entity: number) => {
      if (entity < context.arena.size.entityCapacity) context.columns.mark('switches', entity, bit, on);
    };
    watcher.watch([context.components[name as keyof typeof SWITCH_OF]], { added: turn(true), removing: turn(false) });
  }
}

function watchOrders(context: Context, watcher: Watcher): void {
  const { components, columns, followers, targets, facers, facedTargets, members } = context;
  watcher.watch([components.Follow], {
    added(entity) {
      followers.add(entity);
      targets.noteFollower(entity);
    },
    removing(entity) {
      if (followers.has(entity)) columns.mark('switches', entity, constants.SURROUNDS, false);
      followers.delete(entity);
    },
  });
  watcher.watch([components.Face], {
    added(entity) {
      facers.add(entity);
      facedTargets.noteFollower(entity);
    },
    removing: (entity) => facers.delete(entity),
  });
  watcher.watch([components.Formation], {
    added: (entity) => members.add(entity),
    removing: (entity) => members.delete(entity),
  });
  watcher.watch([components.Position], {
    removed(entity) {
      targets.markLost(entity);
      facedTargets.markLost(entity);
    },
  });
  watcher.watch([components.Waypoints], {
    removing(entity) {
      if (!context.waypoints.delete(entity)) return;
      context.waypointWalkers.delete(entity);
      columns.mark('switches', entity, constants.PASSING_THROUGH, false);
    },
  });
}

/** Every store that has been given to a crowd: the game's, or another crowd's. Disposing leaves them in the world. */
const givenStores = new WeakSet<object>();

/** Returns a function that stops watching and takes the crowd's components out of the world. */
export function watchWorld(context: Context): () => void {
  const { world, components, observers } = context;
  const watcher = new Watcher(world);
  for (const name of ['Position', 'Velocity'] as const) if (isForeign(context, name)) givenStores.add(components[name]);
  watcher.watch([components.Position, components.Velocity, components.Goal, components.PersonalSpace], {
    added: (entity) => join(context, entity),
    removing: (entity) => startLeaving(context, entity),
    removed: (entity) => finishLeaving(context, entity),
  });
  watchStores(context, watcher);
  watchSwitches(context, watcher);
  watchOrders(context, watcher);
  return () => {
    const isIntact = internalsOf(world)?.componentMap === context.componentMap;
    const own = Object.values(components).filter((component) => !givenStores.has(component));
    watcher.stop();
    if (isIntact) forgetComponents(world, observers, own);
  };
}
