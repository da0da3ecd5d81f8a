// What the crowd needs to know of a bitECS world that its public functions do not tell.
import { $internal, type InternalWorld, type World } from 'bitecs';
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
