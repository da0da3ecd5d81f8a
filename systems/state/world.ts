// What the crowd needs to know of a bitECS world that its public functions do not tell.
import { $internal, type InternalWorld, type Query, type World } from 'bitecs';
import type { Context } from './context.js';

type Internals = InternalWorld[typeof $internal];

export const internalsOf = (world: World): Internals => (world as InternalWorld)[$internal];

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

/**
 * bitECS reuses the id that was freed last, which after a burst of entities is a high one. This brings free ids below
 * `limit` forward, until the next `count` are such ids or there are no more.
 */
export function offerIdsBelow(world: World, limit: number, count: number): void {
  const { dense, sparse, aliveCount, maxId } = internalsOf(world).entityIndex;
  if (maxId < limit) return;
  const end = Math.min(aliveCount + count, dense.length);
  for (let place = aliveCount, low = 1; place < end; place++) {
    const high = dense[place];
    if (high < limit) continue;
    while (low < limit && sparse[low] < place) low++;
    if (low === limit) return;
    dense[sparse[low]] = high;
    sparse[high] = sparse[low];
    dense[place] = low;
    sparse[low] = place;
  }
}

/** bitECS's `removeQuery` leaves the query in most of the places that hold it. */
export function dropQuery(internals: Internals, query: Query): void {
  const { queries, queriesHashMap, notQueries, dirtyQueries, componentMap } = internals;
  for (const [hash, other] of queriesHashMap) if (other === query) queriesHashMap.delete(hash);
  for (const set of [queries, notQueries, dirtyQueries]) set.delete(query);
  for (const component of query.allComponents) componentMap.get(component)?.queries.delete(query);
}
