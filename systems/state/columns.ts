// Copies components to and from the kernel's columns. The crowd's own stores go by whole arrays, the game's one agent
// at a time, since they hold other entities too and may be of any type.
import type { CrowdComponents } from '../../components/index.js';
import type { Arena } from '../../src/wasm/arena.js';
import type { Kernel } from '../../src/wasm/kernel.js';
import { ColumnField, ResultField, RuleField } from '../../src/wasm/layout.generated.js';
import type { ColumnName, Field, NumericSettings, Store } from './settings-table.js';

/** A store and its column, each cut to the entities in use. */
interface Pair {
  store: Store;
  column: Float32Array | Uint32Array;
  foreign: boolean;
}

/** One that the game may write: the number of its column, and the kernel's inbox in the store's type. */
interface Input extends Pair {
  field: number;
  inbox: Float32Array | Uint32Array;
}

/** The entity limit moves in steps, so that the views seldom need remaking. */
const LIMIT_STEP = 64;

export class Columns {
  private inputs: Input[] = [];
  private motion: Input[] = [];
  private outputs: Pair[] = [];
  private previous: Pair[] = [];
  private generation = -1;
  private readonly changedLines: number;

  constructor(
    private readonly arena: Arena,
    private readonly kernel: Kernel,
    private readonly components: CrowdComponents,
    readonly fields: Record<ColumnName, Field>,
    readonly defaults: NumericSettings,
    private readonly agents: readonly number[],
  ) {
    this.changedLines = arena.start('changedLines');
    for (const name of Object.keys(fields) as ColumnName[]) this.writeRule(name);
  }

  /** Makes the kernel look at entities up to this one. */
  cover(entity: number): void {
    if (entity < this.arena.int('entityLimit')) return;
    const limit = (Math.floor(entity / LIMIT_STEP) + 1) * LIMIT_STEP;
    this.arena.setInt('entityLimit', Math.min(limit, Math.ceil(this.arena.size.entityCapacity / 4) * 4));
    this.generation = -1;
  }

  /** A new agent must not show what was last written for its id. */
  clearResults(entity: number): void {
    const { Status } = this.components;
    Status.state[entity] = Status.remainingDistance[entity] = 0;
    for (let field = 0; field < ResultField.WORDS; field++)
      this.arena.ints[this.arena.column('results', field) + entity] = 0;
  }

  clearAllResults(): void {
    for (let field = 0; field < ResultField.WORDS; field++) {
      const start = this.arena.column('results', field);
      this.arena.ints.fill(0, start, start + this.arena.int('entityLimit'));
    }
  }

  /** Makes the gather stage look at every entity, after the columns have been written behind its back. */
  markAllChanged(): void {
    this.arena.ints.fill(1, this.changedLines, this.changedLines + Math.ceil(this.arena.int('entityLimit') / 16));
  }

  /** Raises the greatest index that the model or filter column may hold. */
  allow(name: 'model' | 'filter', max: number): void {
    this.fields[name].max = max;
    this.writeRule(name);
  }

  /** Sets or clears bits of one of the two columns that no component holds. */
  mark(name: 'switches' | 'orders', entity: number, bits: number, on = true): void {
    const index = this.arena.column('given', ColumnField[name]) + entity;
    const before = this.arena.ints[index];
    this.arena.ints[index] = on ? before | bits : before & ~bits;
    if (this.arena.ints[index] !== before) this.markChanged(entity);
  }

  isMarked(name: 'switches' | 'orders', entity: number, bits: number): boolean {
    return (this.arena.ints[this.arena.column('given', ColumnField[name]) + entity] & bits) !== 0;
  }

  /** Makes the kernel take a component's present value as nothing new. */
  acknowledge(name: ColumnName, entity: number): void {
    this.arena.floats[this.arena.column('known', ColumnField[name]) + entity] = this.fields[name].store[entity];
    this.markChanged(entity);
  }

  /** The last value that the kernel accepted. */
  known(name: ColumnName, entity: number): number {
    return this.arena.floats[this.arena.column('known', ColumnField[name]) + entity];
  }

  copyIn(): void {
    this.refresh();
    this.read(this.inputs);
  }

  /** Picks up what the game has written, since `copyIn`, to the stores that `copyOut` replaces. */
  copyMotionIn(): void {
    this.refresh();
    this.read(this.motion);
    this.readOutputs();
  }

  copyOut(): void {
    this.refresh();
    this.write(this.motion);
    this.write(this.outputs);
  }

  rememberPositions(): void {
    this.write(this.previous);
  }

  /** Puts back into an entity's components the values that the kernel kept when it refused a write. */
  copyRowOut(entity: number): void {
    for (const { store, column } of this.inputs) {
      if (Math.fround(store[entity]) !== Math.fround(column[entity]) || store instanceof Uint32Array)
        store[entity] = column[entity];
    }
  }

  private markChanged(entity: number): void {
    this.arena.ints[this.changedLines + (entity >> 4)] = 1;
  }

  private read(inputs: Input[]): void {
    for (let index = 0; index < inputs.length; index++) {
      const { store, column, foreign, field, inbox } = inputs[index];
      inbox.set(foreign ? column : store);
      if (foreign) this.readForeign(store, inbox);
      this.kernel.takeInbox(field);
    }
  }

  private readOutputs(): void {
    for (let index = 0; index < this.outputs.length; index++) {
      const { store, column, foreign } = this.outputs[index];
      if (foreign) this.readForeign(store, column);
      else column.set(store);
    }
  }

  private readForeign(store: Store, target: Pair['column']): void {
    const { agents } = this;
    for (let place = 0; place < agents.length; place++) target[agents[place]] = store[agents[place]];
  }

  private write(pairs: Pair[]): void {
    for (let index = 0; index < pairs.length; index++) {
      const pair = pairs[index];
      if (pair.foreign) this.writeForeign(pair);
      else (pair.store as Float32Array).set(pair.column);
    }
  }

  /** An unchanged value keeps the precision that the game gave it. */
  private writeForeign({ store, column }: Pair): void {
    const { agents } = this;
    for (let place = 0; place < agents.length; place++) {
      const entity = agents[place];
      if (Math.fround(store[entity]) !== column[entity]) store[entity] = column[entity];
    }
  }

  private writeRule(name: ColumnName): void {
    const { min, max, store } = this.fields[name];
    const fallback = (this.defaults as Partial<Record<ColumnName, number>>)[name] ?? 0;
    const { ints, floats } = this.arena;
    const rule = this.arena.start('columnRules') + RuleField.WORDS * ColumnField[name];
    const isInteger = store instanceof Uint32Array;
    floats[rule + RuleField.min] = min;
    floats[rule + RuleField.max] = max;
    ints[rule + RuleField.isInteger] = Number(isInteger);
    (isInteger ? ints : floats)[rule + RuleField.fallback] = fallback;
  }

  private pair(table: 'given' | 'results', field: number, store: Store, foreign: boolean): Pair {
    const length = Math.min(this.arena.int('entityLimit'), this.arena.size.entityCapacity);
    const View = store instanceof Uint32Array ? Uint32Array : Float32Array;
    const column = new View(this.arena.memory.buffer, this.arena.column(table, field) * 4, length);
    return { store: foreign ? store : (store as Float32Array).subarray(0, length), column, foreign };
  }

  private input(name: ColumnName): Input {
    const { store, foreign } = this.fields[name];
    const pair = this.pair('given', ColumnField[name], store, foreign);
    const View = store instanceof Uint32Array ? Uint32Array : Float32Array;
    const inbox = new View(this.arena.memory.buffer, this.arena.start('inbox') * 4, pair.column.length);
    return { ...pair, field: ColumnField[name], inbox };
  }

  private refresh(): void {
    if (this.generation !== this.arena.generation) this.createPairs();
  }

  /** Apart from `refresh`, because a function that holds closures allocates on every call. */
  private createPairs(): void {
    this.generation = this.arena.generation;
    const { Velocity, Status, PreviousPosition } = this.components;
    this.inputs = (Object.keys(this.fields) as ColumnName[]).map((name) => this.input(name));
    this.motion = (['x', 'y', 'z', 'velocityX', 'velocityZ', 'facingX', 'facingZ'] as const).map((name) =>
      this.input(name),
    );
    this.previous = (['x', 'y', 'z'] as const).map((axis) =>
      this.pair('given', ColumnField[axis], PreviousPosition[axis], false),
    );
    this.outputs = [
      this.pair('results', ResultField.velocityY, Velocity.y, this.fields.velocityX.foreign),
      this.pair('results', ResultField.remaining, Status.remainingDistance, false),
      this.pair('results', ResultField.state, Status.state, false),
    ];
  }
}
