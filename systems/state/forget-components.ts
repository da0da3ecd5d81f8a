// bitECS has no way to unregister a component. A world that outlives its crowds, one level after another, would hold
// all their arrays, and a mask for every entity for each 31 components that it has ever seen.
import { getAllEntities, removeComponent, type World } from 'bitecs';
import { internalsOf } from './world.js';

/** Drops the queries that need one of the components, which can never match again. */
function dropQueries(world: World, gone: object[]): void {
  const { queries, queriesHashMap, notQueries, dirtyQueries, componentMap } = internalsOf(world);
  for (const [hash, query] of queriesHashMap) {
    const named = query.allComponents.filter((component) => gone.includes(component));
    const optional = [...query.orComponents, ...query.notComponents];
    if (named.every((component) => optional.includes(component))) continue;
    queriesHashMap.delete(hash);
    for (const set of [queries, notQueries, dirtyQueries]) set.delete(query);
    for (const component of query.allComponents) componentMap.get(component)?.queries.delete(query);
  }
}

/** Makes the next component take the bit after the highest that is still in use. */
function reuseBits(world: World): void {
  const internals = internalsOf(world);
  let [generation, bit] = [0, 1];
  // The map is in the order of registering, so the last has the highest.
  for (const { generationId, bitflag } of internals.componentMap.values()) {
    [generation, bit] = bitflag < 1 << 30 ? [generationId, 2 * bitflag] : [generationId + 1, 1];
  }
  internals.entityMasks.length = generation + 1;
  internals.bitflag = bit;
}

export function forgetComponents(world: World, gone: object[]): void {
  for (const entity of getAllEntities(world)) removeComponent(world, entity, ...gone);
  const { componentMap, queries } = internalsOf(world);
  dropQueries(world, gone);
  for (const component of gone) componentMap.delete(component);
  const isNamed = [...queries].some((query) => query.allComponents.some((component) => gone.includes(component)));
  if (!isNamed) reuseBits(world);
}
