// The caller's thread's view of one agent, in the shape that models written in TypeScript read.
import type { Perception } from '../../src/avoidance/model.js';
import * as constants from '../../src/kernel/constants.js';
import type { PlaneVector } from '../../src/math/point.js';
import type { Arena } from '../../src/wasm/arena.js';
import { ViewField } from '../../src/wasm/layout.generated.js';

type Writable<T> = {
  -readonly [Key in keyof T]: T[Key] extends Float32Array | (() => number) ? T[Key] : Writable<T[Key]>;
};

const NEIGHBOUR_SLOT_COLUMN = 8;

/** The same mixing as the kernel's `unitNoise`. */
function unitNoise(key: number): number {
  let value = Math.imul(key ^ (key >>> 16), 0x7feb352d);
  value = Math.imul(value ^ (value >>> 15), 0x846ca68b);
  return ((value ^ (value >>> 16)) >>> 8) / 0x1000000;
}

export class ScriptedView {
  readonly chosen: PlaneVector = { x: 0, z: 0 };
  private perception!: Writable<Perception>;
  private generation = -1;
  private readonly start: number;

  constructor(private readonly arena: Arena) {
    this.start = (arena.scratchOf(0) + constants.VIEW_OFFSET) / 4;
  }

  get traceCount(): number {
    return this.arena.ints[this.start + ViewField.traceCount];
  }

  neighbourIndex(index: number): number {
    const offset = constants.NEIGHBOURS_OFFSET + NEIGHBOUR_SLOT_COLUMN * constants.NEIGHBOUR_COLUMN_BYTES;
    return this.arena.ints[(this.arena.scratchOf(0) + offset) / 4 + index];
  }

  /** Reads what the kernel has just perceived. */
  read(entity: number): Perception {
    if (this.generation !== this.arena.generation) this.createPerception();
    const { perception, start } = this;
    const { floats, ints } = this.arena;
    perception.entity = entity;
    perception.radius = floats[start + ViewField.radius];
    perception.personalSpace = floats[start + ViewField.personalSpace];
    perception.scale = floats[start + ViewField.scale];
    perception.speed = floats[start + ViewField.speed];
    perception.maxSpeed = floats[start + ViewField.maxSpeed];
    perception.velocity.x = floats[start + ViewField.velocityX];
    perception.velocity.z = floats[start + ViewField.velocityZ];
    perception.preferred.x = floats[start + ViewField.preferredX];
    perception.preferred.z = floats[start + ViewField.preferredZ];
    perception.targetDistance = floats[start + ViewField.targetDistance];
    perception.interval = floats[start + ViewField.interval];
    perception.neighbours.count = ints[start + ViewField.neighbourCount];
    perception.walls.count = ints[start + ViewField.wallCount];
    perception.walls.radius = floats[start + ViewField.wallRadius];
    this.chosen.x = floats[start + ViewField.chosenX];
    this.chosen.z = floats[start + ViewField.chosenZ];
    return perception;
  }

  /** Hands `chosen` to the kernel. */
  write(): void {
    this.arena.floats[this.start + ViewField.chosenX] = this.chosen.x;
    this.arena.floats[this.start + ViewField.chosenZ] = this.chosen.z;
  }

  private createPerception(): void {
    const { arena, start } = this;
    const column = (offset: number, bytes: number, index: number): Float32Array =>
      new Float32Array(arena.memory.buffer, arena.scratchOf(0) + offset + index * bytes, bytes / 4);
    const [x, z, velocityX, velocityZ, radius, share] = [0, 1, 2, 3, 4, 5].map((index) =>
      column(constants.NEIGHBOURS_OFFSET, constants.NEIGHBOUR_COLUMN_BYTES, index),
    );
    const [startX, startZ, endX, endZ] = [0, 1, 2, 3].map((index) =>
      column(constants.WALLS_OFFSET, constants.WALL_COLUMN_BYTES, index),
    );
    this.generation = arena.generation;
    this.perception = {
      entity: 0,
      radius: 0,
      personalSpace: 0,
      scale: 0,
      speed: 0,
      maxSpeed: 0,
      velocity: { x: 0, z: 0 },
      preferred: { x: 0, z: 0 },
      targetDistance: 0,
      interval: 0,
      neighbours: { count: 0, x, z, velocityX, velocityZ, radius, share },
      walls: { count: 0, radius: 0, startX, startZ, endX, endZ },
      memory: arena.floats.subarray(start + ViewField.memory0, start + ViewField.memory3 + 1),
      random: () => unitNoise((arena.ints[start + ViewField.randomState] += 0x9e3779b9)),
    };
  }
}
