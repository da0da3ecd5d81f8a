// Everything that can fail comes before anything changes.
import { entityExists } from 'bitecs';
import type { NumberArray } from '../../components/index.js';
import { type Model, programOf } from '../../src/avoidance/model.js';
import { corrupt } from '../../src/bytes/envelope.js';
import { checkKeys, describe } from '../../src/check.js';
import { IS_AGENT, PASSING_THROUGH } from '../../src/kernel/constants.js';
import { EVERYWHERE } from '../../src/navmesh/difference.js';
import { fingerprintOf } from '../../src/navmesh/nav-mesh.js';
import { ColumnField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';
import { toError } from '../state/events.js';
import { whyBeyondArrays } from '../state/membership.js';
import { checkWorldIsIntact, internalsOf } from '../state/world.js';
import { loadWalkedMesh, reconsiderWays } from '../state/terrain.js';
import type { Ticker } from '../ticker.js';
import { writeAgents, writeField } from './agents.js';
import { restoreEntities } from './entities.js';
import { COUNTERS, doublesOf, openSnapshot, SNAPSHOT, type Snapshot, unpack } from './format.js';
import { findModels } from './models.js';
import { walkedNumbering } from './polygons.js';
import { fitToNewBake } from './rebaked.js';
import { areConsecutive, sharedStores, wordStores } from './rows.js';
import { restoreSharedSearches } from './searches.js';
import { type Contents, contentsOf } from './validate.js';
import { upgradeVersion1 } from './version-1.js';

/** Whatever goes wrong in reading the contents is the file's fault. */
function reading<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (thrown) {
    throw corrupt(SNAPSHOT, toError(thrown).message.split(';')[0]);
  }
}

/** Returns whether the snapshot is of an earlier release's bake of this level. */
function checkSetting(context: Context, snapshot: Snapshot, version: number): boolean {
  const [{ terrain, timeStep }, { header }] = [context, snapshot];
  const differs = header.level !== (terrain ? fingerprintOf(terrain.navMesh) : null);
  const mayBeRebaked = version === 1 && terrain && header.level !== null;
  if (differs && !(mayBeRebaked && reading(() => fitToNewBake(context, snapshot)))) {
    throw new Error(
      'The snapshot is of another level; give createCrowd or setNavMesh the navMesh that it was saved with.',
    );
  }
  if (header.timeStep !== timeStep) {
    throw new Error(`The snapshot has a timeStep of ${describe(header.timeStep)}; give createCrowd the same.`);
  }
  return differs;
}

function checkRoom(context: Context, { agents, fields, rows, queue, has }: Contents): void {
  const { world, arena } = context;
  const count = Math.max(agents.length, fields['orders.entity'].length);
  if (count > arena.size.capacity) {
    throw new RangeError(`The snapshot has ${count} agents; give createCrowd a capacity of at least that.`);
  }
  const refusal = whyBeyondArrays(context, Math.max(highestOf(rows), highestOf(queue)));
  if (refusal) throw new RangeError(refusal);
  const { entityComponents, entityIndex } = internalsOf(world);
  if (entityComponents.size === entityIndex.aliveCount) return;
  const taken = rows.find(
    (entity, row) => has[row] !== 0 && entityExists(world, entity) && !entityComponents.has(entity),
  );
  if (taken) throw new Error(`Entity ${taken} is in use in a world that shares this one's ids; remove it first.`);
}

const highestOf = (entities: Int32Array): number => entities.reduce((a, b) => Math.max(a, b), 0);

function checkModels(context: Context, { header }: Contents, given: readonly Model[]): Model[] {
  const models = reading(() => findModels(context, header.models, given));
  if (!models.includes(undefined)) return models as Model[];
  const missing = header.models[models.indexOf(undefined)];
  throw new Error(
    `The snapshot uses the model ${describe(missing.name)} with ${JSON.stringify(missing.parameters)}; give it in restore's models.`,
  );
}

function placeWords(store: Int32Array, saved: Int32Array, rows: Int32Array): void {
  if (areConsecutive(rows)) return store.set(saved, rows[0]);
  for (let row = 0; row < rows.length; row++) store[rows[row]] = saved[row];
}

function placeNumbers(store: NumberArray, saved: Float64Array, { rows, has }: Contents): void {
  for (let row = 0; row < rows.length; row++) if (has[row] !== 0) store[rows[row]] = saved[row];
}

function restoreRows(context: Context, contents: Contents): void {
  const { arena, columns } = context;
  const { arrays, rows } = contents;
  columns.cover(Math.max(highestOf(rows), highestOf(contents.queue)));
  for (const start of [
    arena.start('recordOf'),
    arena.start('queued'),
    arena.start('wakeTick'),
    arena.column('known', ColumnField.switches),
  ]) {
    arena.ints.fill(0, start, start + arena.int('entityLimit'));
  }
  columns.clearAllResults();
  columns.markAllChanged();
  for (const [name, store] of wordStores(context)) if (arrays.has(name)) placeWords(store, arrays.get(name)!, rows);
  for (const [name, store] of sharedStores(context)) placeNumbers(store, doublesOf(arrays.get(name)!), contents);
}

function restoreLists(context: Context, contents: Contents): void {
  const { arena, agents, waypoints, waypointWalkers } = context;
  const switches = arena.column('given', ColumnField.switches);
  for (const entity of agents.list) arena.ints[switches + entity] &= ~IS_AGENT;
  for (const name of ['agents', 'newcomers', 'followers', 'facers', 'members'] as const)
    context[name].replaceAll(contents[name]);
  for (const entity of agents.list) arena.ints[switches + entity] |= IS_AGENT;
  // The gather stage sets this bit again for those who still have waypoints ahead.
  for (const entity of waypointWalkers.list) arena.ints[switches + entity] &= ~PASSING_THROUGH;
  waypointWalkers.replaceAll(contents.waypoints.map(({ entity }) => entity));
  waypoints.clear();
  for (const { entity, loop, applied, points } of contents.waypoints) {
    waypoints.set(entity, { points, applied });
    context.components.Waypoints.loop[entity] = loop;
  }
}

function restoreAgents({ arena, kernel, searches }: Context, { header, fields, corners, queue }: Contents): void {
  const { ints } = arena;
  const [recordOf, queued] = [arena.start('recordOf'), arena.start('queued')];
  for (const name of COUNTERS) arena.setInt(name, header.counters[name]);
  writeAgents(arena, fields);
  arena.setInt('queueLength', queue.length);
  ints.set(queue, arena.start('queue'));
  for (const entity of queue) ints[queued + entity] = 1;
  const entities = fields['orders.entity'];
  for (let row = 0; row < entities.length; row++) ints[recordOf + entities[row]] = row + 1;
  searches.putRoutes(entities, fields['route.cornerCount'], corners);
  kernel.closeFields();
  kernel.measureGaits();
  kernel.measureCrowd();
}

/** Another release may have baked or cut the level otherwise, or keep more about a route. */
function fitToMesh(context: Context, contents: Contents, isRebaked: boolean): void {
  const { header, fields, converted } = contents;
  const { arena, kernel } = context;
  const { polygons, digest } = walkedNumbering(context)!;
  const numbers = fields['motion.polygon'];
  // An agent's own plight says whether it does.
  arena.setInt('anySeeksWayOut', 1);
  if (!converted && !isRebaked && header.meshDigest === digest && numbers.every((number) => number < polygons.length)) {
    writeField(
      arena,
      'motion.polygon',
      numbers.map((number) => polygons[number]),
    );
    return restoreSharedSearches(context, contents);
  }
  kernel.locateAgents(Number(isRebaked), 0);
  reconsiderWays(context, { closed: [EVERYWHERE], opened: [] });
}

export function restore(
  context: Context,
  ticker: Ticker,
  bytes: Uint8Array,
  options: { models?: readonly Model[] } = {},
): void {
  checkWorldIsIntact(context);
  checkKeys('restore', options, ['models']);
  const { models: given = [] } = options;
  if (!Array.isArray(given)) throw new TypeError(`models is ${describe(given)}; give an array of models.`);
  given.forEach(programOf);
  const { terrain } = context;
  const { version, body } = openSnapshot(bytes);
  const snapshot = reading(() => (version === 1 ? upgradeVersion1(unpack(body)) : unpack(body)));
  const { header } = snapshot;
  const isRebaked = checkSetting(context, snapshot, version);
  const contents = reading(() => contentsOf(context, snapshot));
  checkRoom(context, contents);
  const models = checkModels(context, contents, given);
  reading(() => terrain?.editor.restore(header.edits!));

  loadWalkedMesh(context);
  for (const model of context.models.items) if (programOf(model).decide) context.customModels.add(model);
  context.models.replaceAll(models);
  context.filters.replaceAll(header.filters);
  restoreEntities(context, contents);
  restoreRows(context, contents);
  restoreLists(context, contents);
  restoreAgents(context, contents);
  if (terrain) fitToMesh(context, contents, isRebaked);
  context.events.restore(header.events);
  context.gridIsFresh = false;
  context.nearby.forget();
  ticker.backlog = header.backlog;
  ticker.alpha = header.alpha;
}
