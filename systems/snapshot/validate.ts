// The kernel checks no index, so whatever it will use as one, or loop by, is checked here. Nothing here changes the crowd.
import { checkInteger, checkPoint, checkRange, LARGEST } from '../../src/check.js';
import * as constants from '../../src/kernel/constants.js';
import type { Point } from '../../src/math/point.js';
import { MAX_FILTERS, MAX_MODELS } from '../../src/wasm/arena.js';
import { CornerField } from '../../src/wasm/layout.generated.js';
import { FIELD_NAMES } from '../../src/wasm/tables.js';
import type { Context } from '../state/context.js';
import { EVENT_NAMES } from '../state/events.js';
import type { AgentFields } from './agents.js';
import { COUNTERS, doublesOf, ensure, type Header, MODE_NAMES, type Snapshot } from './format.js';
import { namesOf, sharedStores, wordStores } from './rows.js';

/** A snapshot that is safe to run, in this release's layout. */
export interface Contents extends Snapshot {
  world: Int32Array;
  rows: Int32Array;
  has: Int32Array;
  agents: Int32Array;
  newcomers: Int32Array;
  followers: Int32Array;
  facers: Int32Array;
  members: Int32Array;
  queue: Int32Array;
  fields: AgentFields;
  corners: Int32Array;
  waypoints: { entity: number; loop: number; applied: number; points: Point[] }[];
  /** Whether it comes from a release with other fields. */
  converted: boolean;
}

/** An agent on an open plane may walk beyond the coordinates that can be given. */
const FARTHEST = 1000 * LARGEST;
const POINTS = ['velocity', 'goal', 'destination', 'home', 'linkEnd', 'refuge'];
const MOTION = ['x', 'y', 'z', ...POINTS.flatMap((point) => [`${point}X`, `${point}Y`, `${point}Z`])];
/** No two tables have a field of one name. */
const FIELD_NAMED = new Map(FIELD_NAMES.map((name) => [name.split('.')[1], name]));

/** Fields that the file lacks start as zero. */
function fieldsOf(arrays: Snapshot['arrays'], count: number): AgentFields {
  const fields = FIELD_NAMES.map((name): [string, Int32Array] => [name, arrays.get(name) ?? new Int32Array(count)]);
  for (const [name, values] of fields) ensure(values.length === count, name);
  return Object.fromEntries(fields) as AgentFields;
}

/** A mode that this release does not have is refused. */
function convertModes(saved: Int32Array, names: readonly string[]): Int32Array {
  const bits = names.map((name) => (MODE_NAMES as readonly string[]).indexOf(name));
  return saved.map((mode) => {
    const bit = bits[31 - Math.clz32(mode)];
    ensure(bit >= 0, 'mode');
    return 1 << bit;
  });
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
    basePolygon: (terrain?.navMesh.polygonCount ?? 1) - 1,
    polygon: MAGNITUDE,
    triangle: MAGNITUDE,
    plight: constants.GROUNDLESS,
    cornerCount: constants.MAX_CORNERS,
    cornerIndex: constants.MAX_CORNERS - 1,
  }).map(([name, max]): Range => [name, ~0, 0, max]);
  for (const name of MOTION) ranges.push([name, MAGNITUDE, 0, bitsOf(FARTHEST)]);
  for (const [name, { min, max, store }] of Object.entries(columns.fields)) {
    if (store instanceof Uint32Array || MOTION.includes(name)) continue;
    ranges.push(min > 0 ? [name, ~0, bitsOf(min), bitsOf(max)] : [name, MAGNITUDE, 0, bitsOf(FARTHEST)]);
  }
  return ranges;
}

function checkWords(words: Int32Array, range: Range): void {
  const [mask, min, max] = [range[1] | 0, range[2] | 0, range[3] | 0];
  let outside = 0;
  for (let k = 0; k < words.length; k++) {
    const bits = words[k] & mask;
    outside |= bits | (bits - min) | (max - bits);
  }
  ensure(outside >= 0, range[0]);
}

function pick(words: Int32Array, places: Int32Array, picked: Int32Array): Int32Array {
  for (let k = 0; k < places.length; k++) picked[k] = words[places[k]];
  return picked;
}

/** The agents' fields, and their last good values, which the kernel falls back on without looking. */
function checkAgents(context: Context, { header, arrays, fields, corners }: Contents, rowOf: Int32Array): void {
  const rows = fields['orders.entity'].map((entity) => (rowOf[entity] ?? 0) - 1);
  const switches = arrays.get('known.switches')!;
  for (const row of rows) ensure(switches[row] & constants.IS_AGENT, 'entity');
  placesIn(rows, rowOf.length, 'entity');
  const cornerCount = fields['route.cornerCount'].reduce((sum, count) => sum + count, 0);
  ensure(corners.length === cornerCount * CornerField.WORDS, 'corners');
  const counts = fields['route.cornerCount'];
  ensure(
    fields['route.cornerIndex'].every((index, row) => index < Math.max(counts[row], 1)),
    'cornerIndex',
  );
  ensure(context.terrain || counts.every((count) => count < 2), 'corners');
  const picked = new Int32Array(rows.length);
  for (const range of rangesOf(context, header)) {
    const [field, known] = [FIELD_NAMED.get(range[0]), arrays.get(`known.${range[0]}`)];
    if (field) checkWords(fields[field], range);
    if (known) checkWords(pick(known, rows, picked), range);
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
  const [world, rows, agents, newcomers, followers, facers, members, queue, entities, corners, sets] =
    'world rows agents newcomers followers facers members queue orders.entity corners has'.split(' ').map(array);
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
  placesIn(facers, limit, 'facers', living);
  placesIn(members, limit, 'members', living);
  placesIn(queue, limit, 'queue');
  for (const [name] of wordStores(context)) ensure((arrays.get(name) ?? rows).length === rows.length, name);
  for (const [name] of sharedStores(context)) ensure(array(name).length === 2 * rows.length, name);

  const converted = FIELD_NAMES.some((name) => !arrays.has(name));
  const fields = fieldsOf(arrays, entities.length);
  fields['decision.mode'] = convertModes(fields['decision.mode'], header.modes);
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
    facers,
    members,
    queue,
    fields,
    corners,
    waypoints,
    converted,
  };
  checkAgents(context, contents, rowOf);
  return contents;
}
