// The kernel checks no index, so whatever it will use as one, or loop by, is checked here. Nothing here changes the crowd.
import { floatsOf } from '../../src/bytes/checksum.js';
import { checkInteger, checkPoint, checkRange, LARGEST } from '../../src/check.js';
import * as constants from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import { MAX_FILTERS, MAX_MODELS } from '../../src/wasm/arena.js';
import { AgentField, CornerField } from '../../src/wasm/layout.generated.js';
import type { ColumnName } from '../state/columns.js';
import type { Context } from '../state/context.js';
import { EVENT_NAMES } from '../state/events.js';
import { doublesOf, ensure, type Snapshot } from './format.js';
import { fieldNamesOf, namesOf, sharedStores, wordStores } from './rows.js';

/** A snapshot that is safe to run, in this release's layout. */
export interface Contents extends Snapshot {
  world: Int32Array;
  rows: Int32Array;
  has: Int32Array;
  agents: Int32Array;
  newcomers: Int32Array;
  followers: Int32Array;
  queue: Int32Array;
  records: Int32Array;
  corners: Int32Array;
  waypoints: { entity: number; loop: number; applied: number; points: Point[] }[];
  /** Whether it comes from a release with other records. */
  converted: boolean;
}

/** An agent on an open plane may walk beyond the coordinates that can be given. */
const FARTHEST = 1000 * LARGEST;
const MOTION = ['x', 'y', 'z', 'velocityX', 'velocityY', 'velocityZ', 'chosenX', 'chosenZ', 'homeX', 'homeY', 'homeZ'];

/** Fields that the saved records lack start as zero. */
function convertRecords(saved: Int32Array, fields: string[]): Int32Array {
  const count = saved.length / fields.length;
  const records = new Int32Array(count * AgentField.WORDS);
  for (const [to, name] of fieldNamesOf(AgentField).entries()) {
    const from = fields.indexOf(name);
    for (let k = 0; k < count && from >= 0; k++) records[k * AgentField.WORDS + to] = saved[k * fields.length + from];
  }
  return records;
}

function convertSets(context: Context, saved: Int32Array, components: string[]): Int32Array {
  const names = namesOf(context);
  if (names.join() === components.join()) return saved.map((set) => set & ((1 << names.length) - 1));
  const places = names.map((name) => components.indexOf(name));
  return saved.map((set) => places.reduce((sum, from, to) => (from < 0 ? sum : sum | (((set >> from) & 1) << to)), 0));
}

/** Each entity's place in a list, plus one. It must be there once, and in `within` too. */
function placesIn(list: Int32Array, limit: number, what: string, within?: Int32Array): Int32Array {
  const places = new Int32Array(limit);
  for (let place = 0; place < list.length; place++) {
    ensure(places[list[place]] === 0 && (!within || within[list[place]] > 0), what);
    places[list[place]] = place + 1;
  }
  return places;
}

function checkHeader({ header }: Snapshot): void {
  const { counters, models, filters } = header;
  checkInteger('decisionTicks', counters.decisionTicks, 1, 1000);
  checkInteger('tick', counters.tick, 0, 0x7fffffff);
  checkRange('backlog', header.backlog, -1, 1);
  checkRange('alpha', header.alpha, 0, 1);
  checkInteger('the number of models', models.length, 1, MAX_MODELS);
  checkInteger('the number of filters', filters.length, 1, MAX_FILTERS);
  const isSound = (value: number, word: number): boolean =>
    typeof value === 'number' && value >= (word < constants.AREA_COUNT ? 1 : 0) && value <= 1e30;
  ensure(
    filters.every((filter) => filter.length === constants.FILTER_WORDS && filter.every(isSound)),
    'filter',
  );
  ensure(
    header.events.every(([name, , details]) => EVENT_NAMES.includes(name) && Array.isArray(details)),
    'event',
  );
}

/** Checks the value that lies `first` words after each of the places. */
function checkValues(
  name: string,
  values: Float32Array,
  places: Int32Array,
  first: number,
  min: number,
  max: number,
): void {
  for (let k = 0; k < places.length; k++) {
    const value = values[places[k] + first];
    if (!(value >= min && value <= max)) ensure(false, name);
  }
}

function checkIndices(name: string, values: Int32Array, places: Int32Array, first: number, max: number): void {
  for (let k = 0; k < places.length; k++) if (values[places[k] + first] >>> 0 > max) ensure(false, name);
}

/** The agents' settings, and the last good values, which the kernel falls back on without looking. */
function checkRecords(context: Context, { header, arrays, records, corners }: Contents, rowOf: Int32Array): void {
  const starts = new Int32Array(records.length / AgentField.WORDS).map((_, index) => index * AgentField.WORDS);
  const entities = starts.map((start) => records[start + AgentField.entity]);
  placesIn(entities, rowOf.length, 'entity', rowOf);
  const rows = entities.map((entity) => rowOf[entity] - 1);
  const fields: Record<string, number> = AgentField;
  const floats = floatsOf(records);
  const greatest: Record<string, number> = {
    model: header.models.length - 1,
    filter: header.filters.length - 1,
    basePolygon: (context.terrain?.mesh.bakedCount ?? 1) - 1,
    polygon: 0x7fffffff,
    triangle: 0x7fffffff,
    cornerCount: constants.MAX_CORNERS,
    cornerIndex: constants.MAX_CORNERS - 1,
    linkPhase: constants.LINK_CROSSING,
  };
  for (const name in greatest) if (name in fields) checkIndices(name, records, starts, fields[name], greatest[name]);
  for (const name of MOTION) checkValues(name, floats, starts, fields[name], -FARTHEST, FARTHEST);
  for (const name of Object.keys(context.columns.fields) as ColumnName[]) {
    const { min, max, store } = context.columns.fields[name];
    const known = arrays.get(`known.${name}`);
    if (known && name in greatest) checkIndices(name, known, rows, 0, greatest[name]);
    if (store instanceof Uint32Array) continue;
    const [low, high] = min < 0 ? [-FARTHEST, FARTHEST] : [Math.fround(min), max];
    if (known) checkValues(name, floatsOf(known), rows, 0, low, high);
    if (name in fields && min >= 0) checkValues(name, floats, starts, fields[name], low, high);
  }
  const switches = arrays.get('known.switches')!;
  ensure(
    rows.every((row) => switches[row] & constants.IS_AGENT),
    'switches',
  );
  const cornerCount = starts.reduce((sum, start) => sum + records[start + AgentField.cornerCount], 0);
  ensure(corners.length === cornerCount * CornerField.WORDS, 'corners');
}

function readWaypoints(numbers: Float64Array, rowOf: Int32Array): Contents['waypoints'] {
  const walkers: Contents['waypoints'] = [];
  for (let next = 0; next < numbers.length; ) {
    const [entity, loop, applied, count] = [numbers[next++], numbers[next++], numbers[next++], numbers[next++]];
    ensure(rowOf[entity] > 0 && next + 3 * count <= numbers.length, 'waypoints');
    const points: Point[] = [];
    while (points.length < count) {
      points.push(checkPoint('a waypoint', { x: numbers[next++], y: numbers[next++], z: numbers[next++] }));
    }
    walkers.push({ entity, loop, applied: checkInteger('a waypoint', applied, 0, count - 1), points });
  }
  return walkers;
}

export function contentsOf(context: Context, snapshot: Snapshot): Contents {
  const { header, arrays } = snapshot;
  const array = (name: string): Int32Array => {
    ensure(arrays.has(name), name);
    return arrays.get(name)!;
  };
  checkHeader(snapshot);
  const [world, rows, agents, newcomers, followers, queue, saved, corners, sets] =
    'world rows agents newcomers followers queue records corners has'.split(' ').map(array);
  const limit = world.length + 1;
  const placeInWorld = placesIn(world, limit, 'world');
  const rowOf = placesIn(rows, limit, 'rows', placeInWorld);
  ensure(placeInWorld[0] === 0 && sets.length === rows.length, 'rows');
  checkInteger('alive', header.alive, 0, world.length);
  const has = convertSets(context, sets, header.components);
  ensure(
    rows.every((entity, row) => has[row] === 0 || placeInWorld[entity] <= header.alive),
    'components',
  );
  const living = rowOf.map((place) => (place > 0 ? has[place - 1] : 0));
  placesIn(newcomers, limit, 'newcomers', placesIn(agents, limit, 'agents', living));
  placesIn(followers, limit, 'followers', living);
  placesIn(queue, limit, 'queue');
  for (const [name] of wordStores(context)) ensure((arrays.get(name) ?? rows).length === rows.length, name);
  for (const [name] of sharedStores(context)) ensure(array(name).length === 2 * rows.length, name);

  ensure(saved.length % header.fields.length === 0, 'records');
  const converted = header.fields.join() !== fieldNamesOf(AgentField).join();
  const records = converted ? convertRecords(saved, header.fields) : saved;
  const waypoints = readWaypoints(doublesOf(array('waypoints')), living);
  const contents = {
    header,
    arrays,
    world,
    rows,
    has,
    agents,
    newcomers,
    followers,
    queue,
    records,
    corners,
    waypoints,
    converted,
  };
  checkRecords(context, contents, rowOf);
  return contents;
}
