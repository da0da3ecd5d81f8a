// bitECS keeps no data itself: it reuses ids with the old values in place, and `set` and prefabs write nothing.
import type { CrowdComponents, NumberArray } from '../../components/index.js';
import type { ColumnName } from './settings-table.js';
import type { Context } from './context.js';
import type { Watcher } from './watcher.js';

type Name = keyof CrowdComponents;
type Fields = [name: string, store: NumberArray][];

/** These go back to their defaults when they are removed. The others keep their values until the id is reused. */
const SETTINGS: Name[] = [
  'PersonalSpace',
  'Body',
  'Locomotion',
  'Avoidance',
  'Steering',
  'Follow',
  'Face',
  'Formation',
  'Velocity',
];
const WRITTEN_BY_CROWD: Name[] = ['Status', 'PreviousPosition', 'Formation'];

/** A store of the game's may have more fields than the crowd knows of. */
function fieldsOf({ components }: Context, name: Name): Fields {
  const component = components[name] as Record<string, NumberArray>;
  const names = name === 'Position' || name === 'Velocity' ? ['x', 'y', 'z'] : Object.keys(component);
  return names.map((field) => [field, component[field]]);
}

export const isForeign = ({ columns: { fields } }: Context, name: Name): boolean =>
  (name === 'Position' && fields.x.foreign) || (name === 'Velocity' && fields.velocityX.foreign);

/** What a column's store holds for an entity until something is written. */
export function blankOf({ columns: { defaults } }: Context, column: ColumnName): number {
  if (column === 'followDistance') return 5 * defaults.radius;
  return (defaults as Partial<Record<ColumnName, number>>)[column] ?? 0;
}

function blanksOf(context: Context, names: Name[]): [store: NumberArray, blank: number][] {
  const { fields } = context.columns;
  const columns = Object.keys(fields) as ColumnName[];
  return names
    .flatMap((name) => fieldsOf(context, name))
    .map(([, store]) => {
      const column = columns.find((other) => fields[other].store === store);
      return [store, column ? blankOf(context, column) : 0];
    });
}

function eraserOf(context: Context, names: Name[]): (entity: number) => void {
  const blanks = blanksOf(context, names);
  return (entity) => {
    for (let index = 0; index < blanks.length; index++) blanks[index][0][entity] = blanks[index][1];
  };
}

function eraseAtBirth(context: Context, watcher: Watcher, own: Name[], foreign: Name[]): void {
  const { arena, columns, formerAgents } = context;
  const [eraseOwn, eraseForeign] = [eraserOf(context, own), eraserOf(context, foreign)];
  watcher.watchBirths((entity) => {
    if (entity >= arena.size.entityCapacity) return;
    eraseOwn(entity);
    columns.clearResults(entity);
    // In the game's stores, only what the crowd wrote is the crowd's to erase.
    if (formerAgents[entity]) eraseForeign(entity);
    formerAgents[entity] = 0;
  });
}

function serveValues(context: Context, watcher: Watcher, name: Name): void {
  const [component, fields] = [context.components[name], fieldsOf(context, name)];
  if (fields.length === 0) return;
  watcher.serve(component, 'getObservable', (entity) =>
    Object.fromEntries(fields.map(([field, store]) => [field, store[entity]])),
  );
  if (WRITTEN_BY_CROWD.includes(name)) return;
  watcher.serve(component, 'setObservable', (entity, values?: Record<string, number>) => {
    for (const [field, store] of fields) if (values?.[field] !== undefined) store[entity] = values[field];
    if (name === 'Follow') context.targets.noteFollower(entity);
    if (name === 'Face') context.facedTargets.noteFollower(entity);
  });
}

export function watchStores(context: Context, watcher: Watcher): void {
  const names = Object.keys(context.components) as Name[];
  const own = names.filter((name) => !isForeign(context, name));
  const foreign = names.filter((name) => isForeign(context, name));
  for (const [store, blank] of blanksOf(context, own)) if (blank !== 0) store.fill(blank);
  eraseAtBirth(context, watcher, own, foreign);
  for (const name of names) serveValues(context, watcher, name);
  for (const name of SETTINGS) {
    if (own.includes(name)) watcher.watch([context.components[name]], { removed: eraserOf(context, [name]) });
  }
}
