// Bodies that outlast their agents. Each takes an id beyond any entity's, since the agent's own is reused at once.
import { RECORD, Y } from './motion.js';

/** A body sinks out of sight over its last second, by this share of its height, which buries one that lies. */
const SINKING_SECONDS = 1;
const SINKING_DEPTH = 0.35;

interface Corpse {
  sinksAt: number;
  goneAt: number;
  ground: number;
  depth: number;
}

export class Corpses {
  /** By id, oldest first. */
  private readonly all = new Map<number, Corpse>();
  private readonly freeIds: number[] = [];
  private readonly firstId: number;
  private readonly capacity: number;
  private readonly onGone: (id: number) => void;

  constructor(firstId: number, capacity: number, onGone: (id: number) => void) {
    this.firstId = firstId;
    this.capacity = capacity;
    this.onGone = onGone;
  }

  /** Returns its id. With no room left, the oldest goes. A `height` of 0 does not sink. */
  add(now: number, seconds: number, ground: number, height: number): number {
    if (this.all.size === this.capacity) this.remove(this.all.keys().next().value as number);
    const id = this.freeIds.pop() ?? this.firstId + this.all.size;
    const goneAt = now + seconds;
    this.all.set(id, {
      sinksAt: Math.max(now, goneAt - SINKING_SECONDS),
      goneAt,
      ground,
      depth: SINKING_DEPTH * height,
    });
    return id;
  }

  /** Moves them on to `now`, and calls `each` for those that are left. */
  advance(now: number, records: Float32Array, each: (id: number) => void): void {
    this.all.forEach(({ sinksAt, goneAt, ground, depth }, id) => {
      if (now >= goneAt) return this.remove(id);
      if (now > sinksAt) records[id * RECORD + Y] = ground - (depth * (now - sinksAt)) / (goneAt - sinksAt);
      each(id);
    });
  }

  remove(id: number): void {
    if (!this.all.delete(id)) return;
    this.freeIds.push(id);
    this.onGone(id);
  }

  clear(): void {
    for (const id of this.all.keys()) this.remove(id);
  }
}
