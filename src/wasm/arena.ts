// Lays out one crowd's WebAssembly memory. All but the navmesh is sized once, by the capacity.
import * as constants from '../kernel/constants.js';
import type { Addresses } from './kernel.js';
import { BodyField, ColumnField, ReportField, ResultField, RuleField, SimulationField } from './layout.generated.js';
import { createMemory, MAX_MEMORY_BYTES, PAGE_BYTES } from './module.js';
import { type FieldName, FIELDS, TABLE_WORDS, WORDS_PER_AGENT } from './tables.js';

export const MAX_MODELS = 1024;
export const MAX_FILTERS = 256;
/** The filter that a query is asked with lies after the agents'. */
export const QUERY_FILTER = MAX_FILTERS;
/** The most agents in one chunk of work. */
export const CHUNK_SIZE = 128;
const BACKUP_BYTES = CHUNK_SIZE * WORDS_PER_AGENT * 4;
const CACHE_LINE = 64;

export type SimulationName = Exclude<keyof typeof SimulationField, 'WORDS'>;

type ArrayName = SimulationName | keyof Addresses;

type ColumnTable = 'given' | 'known' | 'results';

export interface ArenaSize {
  capacity: number;
  entityCapacity: number;
  threads: number;
}

const aligned = (bytes: number): number => Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;

/** An odd number of cache lines, so that the columns of one entity do not compete for one set of the cache. */
const columnBytesFor = (entityCapacity: number): number =>
  ((aligned(entityCapacity * 4) / CACHE_LINE) | 1) * CACHE_LINE;

/** A power of two. It does not depend on the capacity, since results must not. */
const TALLY_LIMIT = 8192;

function wordsOfArrays({ capacity, entityCapacity }: ArenaSize): Partial<Record<ArrayName, number>> {
  const column = columnBytesFor(entityCapacity) / 4;
  // Searches read a few slots past the last.
  const slots = capacity + 16;
  // With a spare row and an empty one, in whole blocks of four.
  const rows = 4 * Math.ceil(capacity / 4) + 12;
  return {
    given: ColumnField.WORDS * column,
    known: ColumnField.WORDS * column,
    results: ResultField.WORDS * column,
    columnRules: ColumnField.WORDS * RuleField.WORDS,
    recordOf: column,
    queued: column,
    wakeTick: column,
    signals: column,
    queue: column,
    planTurns: column,
    routeAt: column,
    ...Object.fromEntries(TABLE_WORDS.map(([table, words]) => [table, rows * words])),
    models: MAX_MODELS * constants.MODEL_WORDS,
    filters: (QUERY_FILTER + 1) * constants.FILTER_WORDS,
    events: capacity * constants.EVENT_WORDS,
    jams: constants.JAM_SIDE * constants.JAM_SIDE,
    reports: rows * ReportField.WORDS,
    outdated: rows,
    leeway: rows,
    leewayX: rows,
    leewayZ: rows,
    statuses: column,
    remainders: column,
    inbox: column,
    changedLines: column / 16,
    reportedLines: column / 16,
    tallies: TALLY_LIMIT * constants.TALLY_WORDS,
    tallyBuckets: TALLY_LIMIT,
    talliesOf: 2 * capacity,
    cellStarts: Math.max(2048, 1 << (33 - Math.clz32(capacity))) + 8,
    cellOf: slots,
    agentInSlot: slots,
    slotOf: slots,
    slotX: slots,
    slotY: slots,
    slotZ: slots,
    slotLayers: slots,
    bodies: rows * BodyField.WORDS,
  };
}

export class Arena {
  readonly memory: WebAssembly.Memory;
  /** Views of the whole memory. They are replaced when it grows, which `generation` counts. */
  ints!: Int32Array;
  floats!: Float32Array;
  generation = 0;
  /** Where a model's reasoning is recorded, and where small answers are left. */
  readonly traces: number;
  private readonly imported = new Map<string, number>();
  /** Where the three tables of columns start, and the length of a column, in words. Orders look them up often. */
  private readonly tables: Record<ColumnTable, number>;
  private readonly columnWords: number;
  private readonly threadsStart: number;
  private readonly meshStart: number;

  constructor(
    readonly size: ArenaSize,
    shared: boolean,
  ) {
    let end: number = constants.ARENA_ADDRESS;
    const take = (bytes: number): number => (end += aligned(bytes)) - aligned(bytes);
    this.threadsStart = take(size.threads * (constants.SCRATCH_BYTES + BACKUP_BYTES));
    this.traces = take(constants.MAX_TRACES * constants.TRACE_WORDS * 4);
    const addresses = Object.entries(wordsOfArrays(size)).map(([name, words]) => [name, take(words * 4)] as const);
    this.meshStart = end;
    if (end > MAX_MEMORY_BYTES)
      throw new RangeError(`entityCapacity ${size.entityCapacity} needs over 2 GB; lower it.`);
    this.memory = createMemory(end, shared);
    this.refreshViews();
    for (const [name, address] of addresses) {
      if (name in SimulationField) this.setInt(name as SimulationName, address);
      else this.imported.set(name, address);
    }
    this.setInt('capacity', size.capacity);
    this.setInt('tallyLimit', TALLY_LIMIT);
    this.setInt('columnBytes', columnBytesFor(size.entityCapacity));
    this.columnWords = this.int('columnBytes') >> 2;
    this.tables = { given: this.start('given'), known: this.start('known'), results: this.start('results') };
  }

  int(name: SimulationName): number {
    return this.ints[constants.SIMULATION_ADDRESS / 4 + SimulationField[name]];
  }

  setInt(name: SimulationName, value: number): void {
    this.ints[constants.SIMULATION_ADDRESS / 4 + SimulationField[name]] = value;
  }

  setFloat(name: SimulationName, value: number): void {
    this.floats[constants.SIMULATION_ADDRESS / 4 + SimulationField[name]] = value;
  }

  /** Where an array starts, as an index into `ints` and `floats`. */
  start(name: ArrayName): number {
    return (this.imported.get(name) ?? this.int(name as SimulationName)) >> 2;
  }

  /** Where a column of one of the three tables starts, as an index. */
  column(table: ColumnTable, field: number): number {
    return this.tables[table] + field * this.columnWords;
  }

  /** An entity's row in the agents' tables, or -1 before the tick that it joins in. */
  recordOf(entity: number): number {
    return this.ints[this.start('recordOf') + entity] - 1;
  }

  /** Where a field of a row lies, as an index. */
  wordOf(name: FieldName, row: number): number {
    const { table, offset, laneBits, words } = FIELDS[name];
    const lane = row & ((1 << laneBits) - 1);
    return this.start(table) + (row - lane) * words + (offset << laneBits) + lane;
  }

  intOf(name: FieldName, row: number): number {
    return this.ints[this.wordOf(name, row)];
  }

  floatOf(name: FieldName, row: number): number {
    return this.floats[this.wordOf(name, row)];
  }

  scratchOf(thread: number): number {
    return this.threadsStart + thread * (constants.SCRATCH_BYTES + BACKUP_BYTES);
  }

  addressesFor(thread: number): Addresses {
    return { ...Object.fromEntries(this.imported), scratch: this.scratchOf(thread) } as Addresses;
  }

  backupOf(thread: number): number {
    return this.scratchOf(thread) + constants.SCRATCH_BYTES;
  }

  /** Lays out the end of the memory anew, with arrays of the given lengths in words. */
  layOutMesh(arrays: Partial<Record<SimulationName, number>>): void {
    const sizes = Object.entries(arrays).map(([name, words]) => [name as SimulationName, aligned(words * 4)] as const);
    this.growTo(sizes.reduce((sum, [, bytes]) => sum + bytes, this.meshStart));
    let address = this.meshStart;
    for (const [name, bytes] of sizes) {
      this.setInt(name, address);
      address += bytes;
    }
  }

  growTo(needed: number): void {
    if (needed > MAX_MEMORY_BYTES) {
      throw new RangeError('The crowd and its navmesh need over 2 GB; lower the capacity, or split the level.');
    }
    if (needed <= this.ints.byteLength) return;
    // With room to spare, so that obstacles seldom make it grow.
    const wanted = Math.min(needed + (needed - this.meshStart) / 4 + 4 * PAGE_BYTES, MAX_MEMORY_BYTES);
    this.memory.grow(Math.floor((wanted - this.ints.byteLength + PAGE_BYTES - 1) / PAGE_BYTES));
    this.refreshViews();
  }

  private refreshViews(): void {
    this.ints = new Int32Array(this.memory.buffer);
    this.floats = new Float32Array(this.memory.buffer);
    this.generation++;
  }
}
