import { length } from '../core/math';

// `Passage.kind`.
export const NO_PASSAGE = 0;
/** Each direction can have a side of its own. */
export const WIDE = 1;
/** Two could squeeze past each other, but it has jammed. */
export const DOOR = 2;
export const SINGLE_LANE = 3;
export const LINK = 4;

/** One end of a passage: its middle, and the vector from there to its right-hand side for those who go through. */
@unmanaged
export class Mouth {
  x: f32;
  y: f32;
  z: f32;
  rightX: f32;
  rightZ: f32;

  set(x: f32, y: f32, z: f32, rightX: f32, rightZ: f32): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.rightX = rightX;
    this.rightZ = rightZ;
  }

  get width(): f32 {
    return 2 * this.halfWidth;
  }

  get halfWidth(): f32 {
    return length(this.rightX, this.rightZ);
  }
}

/**
 * The next stretch of the route that has walls close on both sides, or the next link.
 * @shared
 * @table records, written by routes/
 */
@unmanaged
export class Passage {
  kind: i32;
  /** Distances along the route, negative once they are behind. */
  toEntry: f32;
  toExit: f32;
  toNextSurvey: f32;
  /** How much farther it counts as coming out of the passage before. */
  leavingFor: f32;
  hasLeftNarrow: i32;
  /** Its last survey left out the gaps beside small posts. */
  hasOverlooked: i32;
  /** The link's id, negative in one of its two directions; or 0. */
  signedLink: i32;
  isManual: i32;
  /** The unit vector along which the route goes on from the exit. */
  onwardX: f32;
  onwardZ: f32;
  entryX: f32;
  entryY: f32;
  entryZ: f32;
  entryRightX: f32;
  entryRightZ: f32;
  exitX: f32;
  exitY: f32;
  exitZ: f32;
  exitRightX: f32;
  exitRightZ: f32;
  /** The next narrowest place, which a wider passage before it may hide. It has no width if there is none. */
  doorX: f32;
  doorY: f32;
  doorZ: f32;
  doorRightX: f32;
  doorRightZ: f32;

  /** Whether it is used one way at a time. */
  get takesTurns(): bool {
    return this.kind > WIDE;
  }

  /** Whether the agent is between walls where two cannot pass. */
  get isInSingleLane(): bool {
    return this.kind === SINGLE_LANE && this.toEntry < 0;
  }

  /** Those who must wait do so before a narrow passage, and in a wide one before the crossing that it leads to. */
  get toStopLine(): f32 {
    return this.takesTurns ? this.toEntry : this.toExit;
  }

  get entry(): Mouth {
    return changetype<Mouth>(changetype<usize>(this) + offsetof<Passage>('entryX'));
  }

  get exit(): Mouth {
    return changetype<Mouth>(changetype<usize>(this) + offsetof<Passage>('exitX'));
  }

  get door(): Mouth {
    return changetype<Mouth>(changetype<usize>(this) + offsetof<Passage>('doorX'));
  }

  /** Tells it from the agent's next passage, and stays the same when it is surveyed again. Never 0. */
  get key(): i32 {
    return (reinterpret<i32>(this.exitX) * 31 + reinterpret<i32>(this.exitZ)) | 1;
  }
}
