// The arrays that are indexed by entity. A snapshot holds one row of them for each entity that concerns the crowd.
import type { CrowdComponents, NumberArray } from '../../components/index.js';
import { wordsOf } from '../../src/bytes/checksum.js';
import { ColumnField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';
import { internalsOf } from '../state/world.js';

export type ComponentName = keyof CrowdComponents;

/** Any entity may have these two. One that has any other of the crowd's components is a member. */
const SHARED = ['Position', 'Velocity'] as const;

/** A component's bit in a set of them is one shifted by its place here. */
export const namesOf = ({ components }: Context): ComponentName[] => [
  ...SHARED,
  ...(Object.keys(components) as ComponentName[]).filter((name) => !(SHARED as readonly string[]).includes(name)),
];

export const SHARED_SET = (1 << SHARED.length) - 1;
export const isMember = (set: number): boolean => set > SHARED_SET;

/** By entity, the set of the crowd's components that it has. */
export function componentSets(context: Context): Int32Array {
  const { componentMap, entityMasks, entityIndex } = internalsOf(context.world);
  const sets = new Int32Array(entityIndex.maxId + 1);
  for (const [place, name] of namesOf(context).entries()) {
    const registered = componentMap.get(context.components[name]);
    if (!registered) continue;
    const { generationId, bitflag } = registered;
    const masks = entityMasks[generationId];
    for (let entity = 0; entity < masks.length; entity++) if (masks[entity] & bitflag) sets[entity] |= 1 << place;
  }
  return sets;
}

/** The stores that may be the game's own, of any type. They are saved as 64-bit floats. */
export const sharedStores = ({ components }: Context): [name: string, store: NumberArray][] =>
  SHARED.flatMap((name) =>
    (['x', 'y', 'z'] as const).map((axis): [string, NumberArray] => [`${name}.${axis}`, components[name][axis]]),
  );

/** By the view of the kernel's memory, which is replaced when that grows. */
const views = new WeakMap<Int32Array, [string, Int32Array][]>();

/** All the other stores but `Waypoints.loop`, and the kernel's columns that outlast a tick, as 32-bit words. */
export function wordStores(context: Context): [name: string, store: Int32Array][] {
  const { arena, components } = context;
  const made = views.get(arena.ints);
  if (made) return made;
  const column = (start: number): Int32Array => arena.ints.subarray(start, start + arena.size.entityCapacity);
  const stores: [string, Int32Array][] = [
    ['orders', column(arena.column('given', ColumnField.orders))],
    ['wakeTick', column(arena.start('wakeTick'))],
  ];
  for (const [name, field] of Object.entries(ColumnField)) {
    if (name !== 'WORDS') stores.push([`known.${name}`, column(arena.column('known', field))]);
  }
  for (const name of namesOf(context).slice(SHARED.length)) {
    for (const [field, store] of Object.entries(components[name] as Record<string, Float32Array>)) {
      if (store.BYTES_PER_ELEMENT === 4) stores.push([`${name}.${field}`, wordsOf(store)]);
    }
  }
  views.set(arena.ints, stores);
  return stores;
}

/** Whether rising ids have no gap, so that their rows can be copied in one piece. */
export const areConsecutive = (rows: Int32Array): boolean => rows[rows.length - 1] - rows[0] === rows.length - 1;
