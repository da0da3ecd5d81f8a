// Finds the agents near a point. A few calls between two ticks look at everyone. After that, a grid pays for itself.
import type { CrowdComponents } from '../../components/index.js';
import type { EntitySet } from '../../src/entity-set.js';
import type { Point } from '../../src/math/point.js';

const CALLS_WITHOUT_GRID = 8;
const FEWEST_FOR_GRID = 64;
/** In mean radii: the side of a cell, and how far the game may move an agent by itself without its being missed. */
const CELL = 8;
const SLACK = 2;
/** So many agents may be added or teleported before the grid is made anew. */
const MOST_STRAYS = 32;

export class Nearby {
  private calls = 0;
  /** 0 while there is no grid. It wraps round, so its size follows the number of agents and not the level's. */
  private cellSize = 0;
  private sideBits = 0;
  private starts = new Int32Array(0);
  private entities = new Int32Array(0);
  /** Those who may not be where the grid has them. */
  private readonly strays: number[] = [];
  private readonly found: number[] = [];
  private readonly squares: number[] = [];

  constructor(
    private readonly agents: EntitySet,
    private readonly components: CrowdComponents,
    private readonly isCarried: (entity: number) => boolean,
  ) {}

  /** After everyone has moved. */
  forget(): void {
    this.calls = this.cellSize = 0;
  }

  noteStray(entity: number): void {
    if (this.cellSize === 0 || this.strays.includes(entity)) return;
    if (this.strays.push(entity) > MOST_STRAYS) this.forget();
  }

  /** Nearest first. */
  within(point: Point, distance: number): number[] {
    const { list } = this.agents;
    if (this.cellSize === 0 && ++this.calls > CALLS_WITHOUT_GRID && list.length >= FEWEST_FOR_GRID) this.makeGrid();
    this.found.length = this.squares.length = 0;
    const reach = distance / this.cellSize + SLACK / CELL;
    if (2 * reach + 2 < 1 << this.sideBits) this.searchGrid(point, distance, reach);
    else for (const entity of list) this.consider(entity, point, distance);
    return this.sorted();
  }

  private cellAt(column: number, row: number): number {
    const mask = (1 << this.sideBits) - 1;
    return ((row & mask) << this.sideBits) | (column & mask);
  }

  private makeGrid(): void {
    const [{ list }, { x, z }, { radius }] = [this.agents, this.components.Position, this.components.Body];
    const meanRadius = list.reduce((sum, entity) => sum + radius[entity], 0) / list.length;
    this.cellSize = meanRadius > 0 && meanRadius < Infinity ? CELL * meanRadius : 1;
    this.sideBits = Math.max((33 - Math.clz32(list.length)) >> 1, 5);
    const cellCount = 1 << (2 * this.sideBits);
    if (this.starts.length !== cellCount + 1) this.starts = new Int32Array(cellCount + 1);
    if (this.entities.length < list.length) this.entities = new Int32Array(2 * list.length);
    const { starts, entities, cellSize } = this;
    const cellOf = (entity: number): number =>
      this.cellAt(Math.floor(x[entity] / cellSize), Math.floor(z[entity] / cellSize));
    starts.fill(0);
    for (const entity of list) starts[cellOf(entity)]++;
    for (let cell = 1; cell <= cellCount; cell++) starts[cell] += starts[cell - 1];
    for (const entity of list) entities[--starts[cellOf(entity)]] = entity;
    this.strays.length = 0;
    // The game may put these anywhere at any time.
    const carried = list.filter(this.isCarried);
    if (carried.length <= MOST_STRAYS / 2) this.strays.push(...carried);
  }

  private searchGrid(point: Point, distance: number, reach: number): void {
    const { starts, entities, strays, cellSize } = this;
    const [x, z] = [point.x / cellSize, point.z / cellSize];
    for (let row = Math.floor(z - reach); row <= z + reach; row++) {
      for (let column = Math.floor(x - reach); column <= x + reach; column++) {
        const cell = this.cellAt(column, row);
        for (let place = starts[cell]; place < starts[cell + 1]; place++) {
          if (strays.length === 0 || !strays.includes(entities[place])) this.consider(entities[place], point, distance);
        }
      }
    }
    for (const entity of strays) this.consider(entity, point, distance);
  }

  private consider(entity: number, point: Point, distance: number): void {
    const { x, y, z } = this.components.Position;
    const dx = x[entity] - point.x;
    const dy = y[entity] - point.y;
    const dz = z[entity] - point.z;
    const square = dx * dx + dy * dy + dz * dz;
    if (!(square <= distance * distance && this.agents.has(entity))) return;
    this.found.push(entity);
    this.squares.push(square);
  }

  private sorted(): number[] {
    const { found, squares } = this;
    const order = found.map((_, place) => place).sort((a, b) => squares[a] - squares[b] || found[a] - found[b]);
    return order.map((place) => found[place]);
  }
}
