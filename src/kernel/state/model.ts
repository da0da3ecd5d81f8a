import { KIND_SCRIPT, MODEL_FILTER_WORD, MODEL_PARAMETERS_WORD, MODEL_WORDS } from '../constants';
import * as addresses from '../core/addresses';
import { ALERT } from '../tuning';

/**
 * The start of a model's record. Ranges are for the reference radius.
 * @shared
 */
@unmanaged
export class ModelHeader {
  kind: i32;
  maxNeighbours: i32;
  /** As many or fewer, for one that walks unhindered. */
  freeNeighbours: i32;
  reciprocal: i32;
  filtered: i32;
  neighbourRange: f32;
  wallRange: f32;
  lookAhead: f32;
  /** Whether it keeps a distance to the one ahead by itself. */
  queues: i32;
  /** Whether it takes turns at doors, and passes those who outrank it, by itself. */
  hasManners: i32;
  /** It follows its paper to the letter, without the safeguards that a game wants. */
  isLiteral: i32;
  /** It was made for open ground; see briefing/composure.ts. */
  needsComposure: i32;
  /** It is told of heights and of obstacles that move. */
  sees: i32;
  /** It need not be told of walls while the agent walks freely along its route. */
  trustsRoute: i32;

  /** It is written in TypeScript, so the caller's thread asks it. */
  get isScripted(): bool {
    return this.kind === KIND_SCRIPT;
  }

  /** How many neighbours an agent is told of. */
  neighboursAt(frustration: f32): i32 {
    return frustration < ALERT ? this.freeNeighbours : this.maxNeighbours;
  }

  get filterParameters(): usize {
    return changetype<usize>(this) + MODEL_FILTER_WORD * 4;
  }

  get parameters(): usize {
    return changetype<usize>(this) + MODEL_PARAMETERS_WORD * 4;
  }
}

export function modelAt(index: i32): ModelHeader {
  return changetype<ModelHeader>(addresses.models + index * MODEL_WORDS * 4);
}
