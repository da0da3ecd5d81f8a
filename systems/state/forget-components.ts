// bitECS has no way to unregister a component. A world that outlives its crowds, one level after another, would hold
// all their arrays, and a mask for every entity for each 31 components that it has ever seen.
import { getAllEntities, removeComponent, type World } from 'bitecs';
import type { Notice, Observers } from './observers.js';
import { dropQuery, internalsOf } from './world.js';

/** Drops the queries that need one of the components, which can never match again. */
function dropQueries(world: World, gone: object[]): void {
  const internals = internalsOf(world);
  for (const query of internals.queries) {
    const named = query.allComponents.filter((component) => gone.includes(component));
    const optional = [...query.orComponents, ...query.notComponents];
    if (!named.every((component) => optional.includes(component))) dropQuery(internals, query);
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

function unregister(world: World, gone: object[]): void {
  const { componentMap, queries } = internalsOf(world);
  dropQueries(world, gone);
  for (const component of gone) componentMap.delete(component);
  const isNamed = [...queries].some((query) => query.allComponents.some((component) => gone.includes(component)));
  if (!isNamed) reuseBits(world);
}

export function forgetComponents(world: World, observers: Observers, gone: object[]): void {
  const removeAll = (): Notice[] =>
    observers.hold(() => {
      for (const entity of getAllEntities(world)) removeComponent(world, entity, ...gone);
    });
  try {
    observers.tell(removeAll());
  } finally {
    // What the observers have added goes unheard, or one that replaces every agent that leaves would never end.
    for (const { unheard, entity } of removeAll()) unheard.delete(entity);
    unregister(world, gone);
  }
}
