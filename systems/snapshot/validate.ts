// The kernel checks no index, so whatever it will use as one, or loop by, is checked here. Nothing here changes the crowd.
import { checkInteger, checkPoint, checkRange, LARGEST } from '../../src/check.js';
import * as constants from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import { MAX_FILTERS, MAX_MODELS } from '../../src/wasm/arena.js';
import { AgentField, CornerField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';
import { EVENT_NAMES } from '../state/events.js';
import { COUNTERS, doublesOf, ensure, type Header, type Snapshot } from './format.js';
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
const MOTION = ['x', 'y', 'z', 'velocityX', 'velocityY', 'velocityZ', 'homeX', 'homeY', 'homeZ'];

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
  checkInteger('carefreeTicks', counters.carefreeTicks, 1, 2000);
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

/** The least and the greatest that a field's bits may be under a mask. Floats of one sign are in the order of their bits. */
type Range = [name: string, mask: number, min: number, max: number];

const MAGNITUDE = 0x7fffffff;
const float = new DataView(new ArrayBuffer(4));

function bitsOf(value: number): number {
  float.setFloat32(0, value);
  return float.getInt32(0);
}

function rangesOf({ terrain, columns }: Context, { models, filters }: Header): Range[] {
  const ranges = Object.entries({
    model: models.length - 1,
    filter: filters.length - 1,
    basePolygon: (terrain?.mesh.bakedCount ?? 1) - 1,
    polygon: MAGNITUDE,
    triangle: MAGNITUDE,
    cornerCount: constants.MAX_CORNERS,
    cornerIndex: constants.MAX_CORNERS - 1,
    linkPhase: constants.LINK_CROSSING,
  }).map(([name, max]): Range => [name, ~0, 0, max]);
  for (const name of MOTION) ranges.push([name, MAGNITUDE, 0, bitsOf(FARTHEST)]);
  for (const [name, { min, max, store }] of Object.entries(columns.fields)) {
    if (store instanceof Uint32Array || MOTION.includes(name)) continue;
    ranges.push(min > 0 ? [name, ~0, bitsOf(min), bitsOf(max)] : [name, MAGNITUDE, 0, bitsOf(FARTHEST)]);
  }
  return ranges;
}

/** Checks the word that lies `offset` after each of the places. */
function checkWords(words: Int32Array, places: Int32Array, offset: number, range: Range): void {
  const [mask, min, max] = [range[1] | 0, range[2] | 0, range[3] | 0];
  let outside = 0;
  for (let k = 0; k < places.length; k++) {
    const bits = words[places[k] + offset] & mask;
    outside |= bits | (bits - min) | (max - bits);
  }
  ensure(outside >= 0, range[0]);
}

/** The records, and their agents' last good values, which the kernel falls back on without looking. */
function checkRecords(context: Context, { header, arrays, records, corners }: Contents, rowOf: Int32Array): void {
  const rows = new Int32Array(records.length / AgentField.WORDS);
  const starts = new Int32Array(rows.length);
  const switches = arrays.get('known.switches')!;
  let cornerCount = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rowOf[records[index * AgentField.WORDS + AgentField.entity]] - 1;
    ensure(switches[row] & constants.IS_AGENT, 'entity');
    rows[index] = row;
    starts[index] = index * AgentField.WORDS;
    cornerCount += records[index * AgentField.WORDS + AgentField.cornerCount];
  }
  placesIn(rows, rowOf.length, 'entity');
  ensure(corners.length === cornerCount * CornerField.WORDS, 'corners');
  for (const range of rangesOf(context, header)) {
    const [field, known] = [(AgentField as Record<string, number>)[range[0]], arrays.get(`known.${range[0]}`)];
    if (field !== undefined) checkWords(records, starts, field, range);
    if (known) checkWords(known, rows, 0, range);
  }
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
  // A counter that is newer than the file keeps this crowd's value.
  for (const name of COUNTERS) header.counters[name] ??= context.arena.int(name);
  checkHeader(snapshot);
  const [world, rows, agents, newcomers, followers, queue, saved, corners, sets] =
    'world rows agents newcomers followers queue records corners has'.split(' ').map(array);
  const limit = world.length + 1;
  const placeInWorld = placesIn(world, limit, 'world');
  const rowOf = placesIn(rows, limit, 'rows', placeInWorld);
  ensure(placeInWorld[0] === 0 && sets.length === rows.length, 'rows');
  checkInteger('alive', header.alive, 0, world.length);
  const has = convertSets(context, sets, header.components);
  const living = new Int32Array(limit);
  for (let row = 0; row < rows.length; row++) {
    ensure(has[row] === 0 || placeInWorld[rows[row]] <= header.alive, 'components');
    ensure(row === 0 || rows[row] > rows[row - 1], 'rows');
    living[rows[row]] = has[row];
  }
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
