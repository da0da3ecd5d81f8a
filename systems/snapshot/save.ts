import type { NumberArray } from '../../components/index.js';
import { checksum } from '../../src/bytes/checksum.js';
import { fingerprintOf } from '../../src/navmesh/nav-mesh.js';
import { CornerField } from '../../src/wasm/layout.generated.js';
import { FIELD_NAMES } from '../../src/wasm/tables.js';
import type { Context } from '../state/context.js';
import { checkWorldIsIntact, internalsOf } from '../state/world.js';
import type { Ticker } from '../ticker.js';
import { readField, tablesInUse } from './agents.js';
import { COUNTERS, doublesOf, type Header, MODE_NAMES, pack, type Section } from './format.js';
import { describeModel } from './models.js';
import { walkedNumbering, withLastingNumbers } from './polygons.js';
import { areConsecutive, componentSets, isMember, namesOf, sharedStores, wordStores } from './rows.js';
import { SEARCH_LAYOUT, sharedSearchesOf } from './searches.js';

const queueOf = ({ arena }: Context): Int32Array =>
  arena.ints.subarray(arena.start('queue'), arena.start('queue') + arena.int('queueLength'));

/** Of the state as the last tick left it. Any other difference reaches the agents' records within a tick or a few. */
export function checksumOf(context: Context): number {
  const counters = Int32Array.from(COUNTERS, (name) => context.arena.int(name));
  const level = context.terrain ? fingerprintOf(context.terrain.navMesh) ^ walkedNumbering(context)!.digest : 0;
  const parts = [counters, queueOf(context), context.searches.fields, ...tablesInUse(context.arena)];
  return withLastingNumbers(context, () => parts.reduce((digest, part) => checksum(part, digest), level));
}

/** The members, those whom they follow or face, and the agents that have been removed since the last tick, in order. */
function rowsOf({ arena, components, followers, facers }: Context, sets: Int32Array): [rows: number[], has: number[]] {
  const followed = new Set(followers.list.map((follower) => components.Follow.target[follower]));
  for (const facer of facers.list) followed.add(components.Face.target[facer]);
  followed.delete(0);
  const [rows, has]: number[][] = [[], []];
  const [{ ints }, recordOf, { entityCapacity }] = [arena, arena.start('recordOf'), arena.size];
  for (let entity = 0; entity < Math.min(sets.length, entityCapacity); entity++) {
    const isKept = isMember(sets[entity]) || followed.has(entity);
    if (!isKept && ints[recordOf + entity] === 0) continue;
    rows.push(entity);
    has.push(isKept ? sets[entity] : 0);
  }
  return [rows, has];
}

// Two functions, so that each sees few kinds of array and stays fast.
function pickWords(target: Int32Array, store: Int32Array, rows: Int32Array): void {
  if (areConsecutive(rows)) return target.set(store.subarray(rows[0], rows[0] + rows.length));
  for (let row = 0; row < rows.length; row++) target[row] = store[rows[row]];
}

function pickNumbers(target: Float64Array, store: NumberArray, rows: Int32Array): void {
  for (let row = 0; row < rows.length; row++) target[row] = store[rows[row]];
}

/** The corners that each agent holds, one agent after another. */
function cornersOf({ arena, searches }: Context): Section {
  const counts = readField(arena, 'route.cornerCount', new Int32Array(arena.int('agentCount')));
  const write = (target: Int32Array): void => {
    const { ints } = arena;
    for (let row = 0, place = 0; row < counts.length; row++) {
      const first = searches.routeStartOf(row);
      for (let word = 0; word < counts[row] * CornerField.WORDS; word++) target[place++] = ints[first + word];
    }
  };
  return ['corners', counts.reduce((sum, count) => sum + count, 0) * CornerField.WORDS, write];
}

/** For each walker: its entity, whether it loops, the waypoint in force, their number, and their coordinates. */
function waypointsOf({ waypointWalkers, waypoints, components }: Context): Section {
  const numbers: number[] = [];
  for (const entity of waypointWalkers.list) {
    const { points, applied } = waypoints.get(entity)!;
    numbers.push(entity, components.Waypoints.loop[entity], applied, points.length);
    for (const { x, y, z } of points) numbers.push(x, y, z);
  }
  return ['waypoints', 2 * numbers.length, (target) => doublesOf(target).set(numbers)];
}

function headerOf(context: Context, { backlog, alpha }: Ticker): Header {
  const { terrain, arena } = context;
  return {
    level: terrain ? fingerprintOf(terrain.navMesh) : null,
    timeStep: context.timeStep,
    counters: Object.fromEntries(COUNTERS.map((name) => [name, arena.int(name)])) as Header['counters'],
    backlog,
    alpha,
    modes: MODE_NAMES,
    components: namesOf(context),
    alive: internalsOf(context.world).entityIndex.aliveCount,
    models: context.models.items.map(describeModel),
    filters: context.filters.items,
    edits: terrain?.editor.save(),
    meshDigest: walkedNumbering(context)?.digest,
    searchLayout: SEARCH_LAYOUT,
    events: context.events.save(),
  };
}

function write(context: Context, ticker: Ticker): Uint8Array {
  const [entities, has] = rowsOf(context, componentSets(context));
  const rows = new Int32Array(entities);
  const { arena } = context;
  const whole = Object.entries({
    world: internalsOf(context.world).entityIndex.dense,
    rows,
    has,
    agents: context.agents.list,
    newcomers: context.newcomers.list,
    followers: context.followers.list,
    facers: context.facers.list,
    members: context.members.list,
    queue: queueOf(context),
  });
  return pack(headerOf(context, ticker), [
    ...whole.map(([name, words]): Section => [name, words.length, (target) => target.set(words)]),
    ...FIELD_NAMES.map((name): Section => [name, arena.int('agentCount'), (target) => readField(arena, name, target)]),
    cornersOf(context),
    ...sharedSearchesOf(context),
    waypointsOf(context),
    ...wordStores(context).map(
      ([name, store]): Section => [name, rows.length, (target) => pickWords(target, store, rows)],
    ),
    ...sharedStores(context).map(
      ([name, store]): Section => [name, 2 * rows.length, (target) => pickNumbers(doublesOf(target), store, rows)],
    ),
  ]);
}

export function save(context: Context, ticker: Ticker): Uint8Array {
  checkWorldIsIntact(context);
  return withLastingNumbers(context, () => write(context, ticker));
}
