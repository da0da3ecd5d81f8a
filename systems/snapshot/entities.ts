// Brings the world's entities and components back to a snapshot's, through bitECS, so that the game's observers hear of it.
import { addComponent, addEntity, removeEntity, type World } from 'bitecs';
import type { Context } from '../state/context.js';
import { internalsOf } from '../state/world.js';
import { componentSets, namesOf, SHARED_SET } from './rows.js';
import type { Contents } from './validate.js';

/**
 * bitECS hands out the free ids in the order of its index, and then new ones. This puts those of `first` that are free
 * at the front, and the others after them in rising order, as new ones would come.
 */
function orderFreeIds(world: World, first: Iterable<number>, highest: number): void {
  const index = internalsOf(world).entityIndex;
  const { dense, sparse, aliveCount } = index;
  index.maxId = Math.max(index.maxId, highest);
  const placed = new Uint8Array(index.maxId + 1);
  for (let place = 0; place < aliveCount; place++) placed[dense[place]] = 1;
  let next = aliveCount;
  const place = (entity: number): void => {
    if (placed[entity]++) return;
    dense[next] = entity;
    sparse[entity] = next++;
  };
  while (sparse.length <= index.maxId) sparse.push(index.maxId);
  for (const entity of first) place(entity);
  for (let entity = 1; entity <= index.maxId; entity++) place(entity);
}

export function restoreEntities(context: Context, { header, world: ids, rows, has }: Contents): void {
  const { world } = context;
  const { entityComponents } = internalsOf(world);
  const components = namesOf(context).map((name) => context.components[name]);
  const among = (set: number): object[] => components.filter((_, place) => set & (1 << place));
  const wanted = new Int32Array(ids.length + 1);
  const wasAlive = new Uint8Array(ids.length + 1);
  for (let row = 0; row < rows.length; row++) wanted[rows[row]] = has[row];
  for (let place = 0; place < header.alive; place++) wasAlive[ids[place]] = 1;

  // Removals come first, to make room.
  let sets = componentSets(context);
  let changed = false;
  for (let entity = 0; entity < sets.length; entity++) {
    // An entity that the snapshot knows nothing of keeps its Position and Velocity.
    const surplus = sets[entity] & ~(wanted[entity] || SHARED_SET);
    if (surplus === 0 || !entityComponents.has(entity)) continue;
    changed = true;
    if (wasAlive[entity]) context.observers.remove(entity, ...among(surplus));
    else removeEntity(world, entity);
  }
  if (changed) sets = componentSets(context);

  const missing = rows.filter((entity, row) => has[row] !== 0 && !sets[entity] && !entityComponents.has(entity));
  if (missing.length > 0) orderFreeIds(world, missing, ids.length);
  for (let count = 0; count < missing.length; count++) addEntity(world);
  for (let row = 0; row < rows.length; row++) {
    const lacking = has[row] & ~sets[rows[row]];
    if (lacking !== 0) for (const component of among(lacking)) addComponent(world, rows[row], component);
  }
  orderFreeIds(world, ids.subarray(header.alive), ids.length);
}
