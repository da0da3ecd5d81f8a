import type { NumberArray } from '../../components/index.js';
import { checksum } from '../../src/bytes/checksum.js';
import { MAX_CORNERS } from '../../src/kernel/constants.js';
import type { FlatMesh } from '../../src/navmesh/flat-mesh.js';
import { fingerprintOf } from '../../src/navmesh/nav-mesh.js';
import { AgentField, CornerField } from '../../src/wasm/layout.generated.js';
import type { Context } from '../state/context.js';
import { checkWorldIsIntact, internalsOf } from '../state/world.js';
import type { Ticker } from '../ticker.js';
import { COUNTERS, doublesOf, type Header, pack, type Section } from './format.js';
import { describeModel } from './models.js';
import { areConsecutive, componentSets, fieldNamesOf, isMember, namesOf, sharedStores, wordStores } from './rows.js';

const digests = new WeakMap<FlatMesh, number>();

export function digestOf(mesh: FlatMesh): number {
  if (!digests.has(mesh)) digests.set(mesh, checksum(mesh.edges, checksum(mesh.polygons)));
  return digests.get(mesh)!;
}

const wordsIn = ({ arena }: Context, name: 'agents' | 'queue', length: number): Int32Array =>
  arena.ints.subarray(arena.start(name), arena.start(name) + length);
const recordsOf = (context: Context): Int32Array =>
  wordsIn(context, 'agents', context.arena.int('agentCount') * AgentField.WORDS);
const queueOf = (context: Context): Int32Array => wordsIn(context, 'queue', context.arena.int('queueLength'));

/** Of the state as the last tick left it. Any other difference reaches the agents' records within a tick or a few. */
export function checksumOf(context: Context): number {
  const counters = Int32Array.from(COUNTERS, (name) => context.arena.int(name));
  const parts = [counters, queueOf(context), recordsOf(context)];
  return parts.reduce((digest, part) => checksum(part, digest), context.terrain ? digestOf(context.terrain.mesh) : 0);
}

/** The members, those whom they follow, and the agents that have been removed since the last tick, in order. */
function rowsOf({ arena, components, followers }: Context, sets: Int32Array): [rows: number[], has: number[]] {
  const followed = new Set(followers.list.map((follower) => components.Follow.target[follower]));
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

/** The corners that each record holds, one record after another. */
function cornersOf({ arena }: Context, records: Int32Array): Section {
  const [{ ints }, corners] = [arena, arena.start('corners')];
  let count = 0;
  for (let record = 0; record < records.length; record += AgentField.WORDS)
    count += records[record + AgentField.cornerCount];
  const write = (target: Int32Array): void => {
    for (let record = 0, place = 0; record < records.length; record += AgentField.WORDS) {
      const first = corners + records[record + AgentField.entity] * MAX_CORNERS * CornerField.WORDS;
      const words = records[record + AgentField.cornerCount] * CornerField.WORDS;
      for (let word = 0; word < words; word++) target[place++] = ints[first + word];
    }
  };
  return ['corners', count * CornerField.WORDS, write];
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
    fields: fieldNamesOf(AgentField),
    components: namesOf(context),
    alive: internalsOf(context.world).entityIndex.aliveCount,
    models: context.models.items.map(describeModel),
    filters: context.filters.items,
    edits: terrain?.editor.save(),
    meshDigest: terrain && digestOf(terrain.mesh),
    events: context.events.save(),
  };
}

export function save(context: Context, ticker: Ticker): Uint8Array {
  checkWorldIsIntact(context);
  const [entities, has] = rowsOf(context, componentSets(context));
  const rows = new Int32Array(entities);
  const records = recordsOf(context);
  const whole = Object.entries({
    world: internalsOf(context.world).entityIndex.dense,
    rows,
    has,
    agents: context.agents.list,
    newcomers: context.newcomers.list,
    followers: context.followers.list,
    queue: queueOf(context),
    records,
  });
  return pack(headerOf(context, ticker), [
    ...whole.map(([name, words]): Section => [name, words.length, (target) => target.set(words)]),
    cornersOf(context, records),
    waypointsOf(context),
    ...wordStores(context).map(
      ([name, store]): Section => [name, rows.length, (target) => pickWords(target, store, rows)],
    ),
    ...sharedStores(context).map(
      ([name, store]): Section => [name, 2 * rows.length, (target) => pickNumbers(doublesOf(target), store, rows)],
    ),
  ]);
}
