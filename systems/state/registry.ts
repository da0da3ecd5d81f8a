// Models and filters, by the index that components hold. Equal ones share an index.
import { type Model, programOf } from '../../src/avoidance/model.js';
import { checkInteger, checkKeys, checkRange, describe } from '../../src/check.js';
import * as constants from '../../src/kernel/constants.js';
import { type Arena, MAX_FILTERS, MAX_MODELS } from '../../src/wasm/arena.js';
import { ColumnField, ModelHeaderField } from '../../src/wasm/layout.generated.js';
import type { RouteFilter } from '../queries/api.js';
import type { Columns } from './columns.js';

interface Kind<Item> {
  column: 'model' | 'filter';
  limit: number;
  keyOf(item: Item): string;
  write(arena: Arena, index: number, item: Item): void;
}

export class Registry<Item> {
  readonly items: Item[] = [];
  private readonly indices = new Map<string, number>();

  constructor(
    private readonly kind: Kind<Item>,
    private readonly arena: Arena,
    private readonly columns: Columns,
  ) {}

  indexOf(item: Item): number {
    const key = this.kind.keyOf(item);
    const known = this.indices.get(key);
    if (known !== undefined) return known;
    const index = this.items.length < this.kind.limit ? this.items.length : this.unusedIndex();
    this.put(index, item);
    return index;
  }

  replaceAll(items: readonly Item[]): void {
    if (items.length === this.items.length && items.every((item, index) => item === this.items[index])) return;
    this.items.length = 0;
    this.indices.clear();
    items.forEach((item, index) => this.put(index, item));
  }

  private put(index: number, item: Item): void {
    if (index < this.items.length) this.indices.delete(this.kind.keyOf(this.items[index]));
    this.items[index] = item;
    this.indices.set(this.kind.keyOf(item), index);
    this.kind.write(this.arena, index, item);
    this.columns.allow(this.kind.column, this.items.length - 1);
  }

  private unusedIndex(): number {
    const { column, limit } = this.kind;
    const known = this.arena.column('known', ColumnField[column]);
    const used = new Uint8Array(limit);
    for (let entity = 0; entity < this.arena.int('entityLimit'); entity++) {
      used[this.columns.fields[column].store[entity]] = 1;
      // An id that has no record may hold anything here, and that is not in a snapshot.
      if (this.arena.recordOf(entity) >= 0) used[this.arena.ints[known + entity]] = 1;
    }
    const index = used.indexOf(0, 1);
    if (index < 0) throw new RangeError(`The crowd has ${limit} different ${column}s in use; let agents share them.`);
    return index;
  }
}

const functionNumbers = new WeakMap<object, number>();
let functionCount = 0;

/** A custom model without parameters is told apart by its function, which may have captured anything. */
function keyOfModel(model: Model): string {
  const { decide, ...program } = programOf(model);
  const key = JSON.stringify([model.name, model.parameters, program]);
  if (!decide || Object.keys(model.parameters).length > 0) return key;
  if (!functionNumbers.has(decide)) functionNumbers.set(decide, functionCount++);
  return `${key}${functionNumbers.get(decide)}`;
}

export const MODELS: Kind<Model> = {
  column: 'model',
  limit: MAX_MODELS,
  keyOf: keyOfModel,
  write(arena, index, model) {
    const program = programOf(model);
    const start = arena.start('models') + index * constants.MODEL_WORDS;
    arena.ints[start + ModelHeaderField.kind] = program.kind;
    arena.ints[start + ModelHeaderField.maxNeighbours] = program.maxNeighbours;
    arena.ints[start + ModelHeaderField.freeNeighbours] = program.freeNeighbours ?? program.maxNeighbours;
    arena.ints[start + ModelHeaderField.hasManners] = Number(program.hasManners ?? false);
    arena.ints[start + ModelHeaderField.queues] = Number(program.queues ?? false);
    arena.ints[start + ModelHeaderField.isLiteral] = Number(program.isLiteral ?? false);
    arena.ints[start + ModelHeaderField.needsComposure] = Number(program.needsComposure ?? false);
    arena.ints[start + ModelHeaderField.sees] = Number(program.sees ?? false);
    arena.ints[start + ModelHeaderField.trustsRoute] = Number(program.trustsRoute ?? false);
    arena.ints[start + ModelHeaderField.reciprocal] = Number(program.reciprocal);
    arena.ints[start + ModelHeaderField.filtered] = program.filterValues ? 1 : 0;
    arena.floats[start + ModelHeaderField.neighbourRange] = program.neighbourRange;
    arena.floats[start + ModelHeaderField.wallRange] = program.wallRange;
    arena.floats[start + ModelHeaderField.lookAhead] = program.lookAhead;
    arena.floats.set(program.filterValues ?? [], start + constants.MODEL_FILTER_WORD);
    arena.floats.set(program.values, start + constants.MODEL_PARAMETERS_WORD);
  },
};

/** The cost of each area, then the flags to include and to exclude. */
export type FilterRecord = readonly number[];

export const FORBIDDEN = 1e30;
const MAX_COST = 1e6;

export function toFilterRecord(filter: RouteFilter): FilterRecord {
  if (typeof filter !== 'object' || filter === null) {
    throw new TypeError(`filter is ${describe(filter)}; give an object such as { costs: { 1: 5 } }.`);
  }
  checkKeys('filter', filter, ['costs', 'includeFlags', 'excludeFlags']);
  const costs = Array.from({ length: constants.AREA_COUNT }, () => 1);
  for (const [key, cost] of Object.entries(filter.costs ?? {})) {
    const area = checkInteger('An area in filter.costs', Number(key), 0, constants.AREA_COUNT - 1);
    costs[area] = cost === Infinity ? FORBIDDEN : checkRange(`filter.costs[${area}]`, cost, 1, MAX_COST);
  }
  return [
    ...costs,
    checkInteger('filter.includeFlags', filter.includeFlags ?? 0xffff, 0, 0xffff),
    checkInteger('filter.excludeFlags', filter.excludeFlags ?? 0, 0, 0xffff),
  ];
}

export const FILTERS: Kind<FilterRecord> = {
  column: 'filter',
  limit: MAX_FILTERS,
  keyOf: (record) => record.join(),
  write(arena, index, record) {
    const start = arena.start('filters') + index * constants.FILTER_WORDS;
    arena.floats.set(record.slice(0, constants.AREA_COUNT), start);
    arena.ints.set(record.slice(constants.AREA_COUNT), start + constants.AREA_COUNT);
  },
};
