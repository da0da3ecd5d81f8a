// The clips that agents play in place of their gaits. A pose follows from the time alone, so a frame writes nothing here
// but when a clip or a fade ends.
import { checkKeys, checkRange, describe } from '../../../src/check.js';
import type { Action } from './pose-table.js';

/** The options of `view.play`. */
export interface PlayOptions {
  /** Repeats until something else is played. @default false */
  loop?: boolean;
  /** The seconds that it takes to blend in, and to blend out after its end. @default 0.15 */
  fade?: number;
  /** Multiplies the clip's own rate. Below zero it plays backward. @default 1 */
  speed?: number;
  /** Stays in its last pose until something else is played. @default whether `linger` is given */
  hold?: boolean;
  /**
   * If the agent is removed meanwhile, its body plays on and stays for this many seconds, sinking away in the last. It
   * may be Infinity.
   * @default 0
   */
  linger?: number;
}

const OPTIONS = ['loop', 'fade', 'speed', 'hold', 'linger'];

function checkSwitch(name: string, value: unknown): void {
  if (typeof value !== 'boolean') throw new TypeError(`${name} is ${describe(value)}; give true or false.`);
}

export function checkPlayOptions(options: PlayOptions): Required<PlayOptions> {
  checkKeys('play', options, OPTIONS);
  const { loop = false, fade = 0.15, speed = 1, linger = 0, hold = linger > 0 } = options;
  checkSwitch('loop', loop);
  checkSwitch('hold', hold);
  if (checkRange('speed', speed, -1000, 1000) === 0) {
    throw new RangeError('speed is 0; give a rate above or below zero, or `hold` to stay in the last pose.');
  }
  checkRange('fade', fade, 0, 1000);
  checkRange('linger', linger, 0, Infinity);
  return { loop, fade, speed, hold, linger };
}

/** In place of a row: whatever pose the agent's gait has. */
export const GAIT_ROW = -1;

/** An agent's pose as a mix of two rows. One is reused for all, because numbers passed singly are boxed on the heap. */
export class Blend {
  from = Number.NaN;
  to = Number.NaN;
  /** The share of `to`. */
  weight = Number.NaN;
}

// What an agent is doing. At 0 it only walks.
const ONCE = 1;
const HOLDING = 2;
const LOOPING = 3;
const FADING_OUT = 4;

// An agent's record. Times are the view's, in seconds.
const START = 0;
const CYCLES_PER_SECOND = 1;
const FIRST_ROW = 2;
/** From the first row to the last; negative for a clip that plays backward. */
const ROW_SPAN = 3;
const FADE = 4;
/** The pose that it fades from, which stands still. */
const FROM_ROW = 5;
/** When its clip or its fading out ends, or Infinity. */
const DUE = 6;
const LINGER = 7;
const RECORD = 8;

/** Keeps a clip that plays backward or ends from rounding up, as a 32-bit float, to a row that has no next. */
const SHORT_OF_END = 2e-3;

export class Acts {
  /** Not 0 for an agent whose pose is more than its gait. */
  readonly modes: Uint8Array;
  /** The time of the frame that is being drawn. */
  now = 0;
  private readonly records: Float64Array;
  private readonly clips: (string | undefined)[];
  private readonly scratch = new Blend();
  /** Nothing ends before this. */
  private soonest = Infinity;

  constructor(capacity: number) {
    this.modes = new Uint8Array(capacity);
    this.records = new Float64Array(capacity * RECORD);
    this.clips = Array.from({ length: capacity });
  }

  clipOf(id: number): string | undefined {
    return this.clips[id];
  }

  lingerOf(id: number): number {
    return this.clips[id] === undefined ? 0 : this.records[id * RECORD + LINGER];
  }

  play(id: number, clip: string, action: Action, start: number, options: Required<PlayOptions>): void {
    const { loop, hold, fade, speed, linger } = options;
    const { records } = this;
    const at = id * RECORD;
    const { from, to, weight } = this.blendOf(id, this.scratch);
    records[at + FROM_ROW] = weight < 0.5 ? from : to;
    records[at + START] = start;
    records[at + CYCLES_PER_SECOND] = Math.abs(speed) / action.seconds;
    records[at + FADE] = fade;
    records[at + LINGER] = linger;
    this.setRows(at, action, speed < 0);
    this.setDue(at, loop ? Infinity : start + action.seconds / Math.abs(speed));
    this.modes[id] = loop ? LOOPING : hold ? HOLDING : ONCE;
    this.clips[id] = clip;
  }

  /** Goes back to the gait, from the pose that the agent has now. */
  stop(id: number, start: number, fade: number): void {
    if (this.clips[id] === undefined) return;
    const { from, to, weight } = this.blendOf(id, this.scratch);
    // A clip that has not yet faded in has less far to fade out.
    if (from === GAIT_ROW) this.fadeOut(id, to, start - fade * (1 - weight), fade);
    else this.fadeOut(id, weight < 0.5 ? from : to, start, fade);
  }

  /** Carries a clip over to another body, which has it as `action` or not at all. */
  recast(id: number, action: Action | undefined): void {
    const at = id * RECORD;
    this.records[at + FROM_ROW] = GAIT_ROW;
    if (action) this.setRows(at, action, this.records[at + ROW_SPAN] < 0);
    else this.forget(id);
  }

  /** Gives a clip to a corpse, which never gets up again and whose end nobody hears. */
  bequeath(id: number, corpse: number): void {
    this.records.copyWithin(corpse * RECORD, id * RECORD, (id + 1) * RECORD);
    this.modes[corpse] = this.modes[id];
  }

  forget(id: number): void {
    this.modes[id] = 0;
    this.clips[id] = undefined;
  }

  /** Moves on to `now`, and adds to `ended` those of `agents` whose clips have come to their end. */
  advance(now: number, agents: readonly number[], ended: Map<number, string>): void {
    const { modes, records } = this;
    this.now = now;
    if (now < this.soonest) return;
    let soonest = Infinity;
    for (let k = 0; k < agents.length; k++) {
      const id = agents[k];
      while (modes[id] !== 0 && records[id * RECORD + DUE] <= now) this.end(id, ended);
      if (modes[id] !== 0 && records[id * RECORD + DUE] < soonest) soonest = records[id * RECORD + DUE];
    }
    this.soonest = soonest;
  }

  blendOf(id: number, blend: Blend): Blend {
    const { records } = this;
    const mode = this.modes[id];
    const at = id * RECORD;
    const age = this.now > records[at + START] ? this.now - records[at + START] : 0;
    const cycles = age * records[at + CYCLES_PER_SECOND];
    const phase = mode === LOOPING ? cycles - Math.floor(cycles) : cycles < 1 ? cycles : 1;
    blend.from = records[at + FROM_ROW];
    blend.to = mode === 0 || mode === FADING_OUT ? GAIT_ROW : records[at + FIRST_ROW] + records[at + ROW_SPAN] * phase;
    blend.weight = mode === 0 || age >= records[at + FADE] ? 1 : age / records[at + FADE];
    return blend;
  }

  private end(id: number, ended: Map<number, string>): void {
    const { records } = this;
    const at = id * RECORD;
    const clip = this.clips[id];
    if (clip === undefined) return this.forget(id);
    ended.set(id, clip);
    if (this.modes[id] === HOLDING) records[at + DUE] = Infinity;
    else this.fadeOut(id, records[at + FIRST_ROW] + records[at + ROW_SPAN], records[at + DUE], records[at + FADE]);
  }

  private fadeOut(id: number, row: number, start: number, fade: number): void {
    const at = id * RECORD;
    this.records[at + FROM_ROW] = row;
    this.records[at + START] = start;
    this.records[at + FADE] = fade;
    this.setDue(at, start + fade);
    this.modes[id] = FADING_OUT;
    this.clips[id] = undefined;
  }

  private setRows(at: number, { firstRow, frames }: Action, backward: boolean): void {
    const span = frames - SHORT_OF_END;
    this.records[at + FIRST_ROW] = backward ? firstRow + span : firstRow;
    this.records[at + ROW_SPAN] = backward ? -span : span;
  }

  private setDue(at: number, due: number): void {
    this.records[at + DUE] = due;
    this.soonest = Math.min(this.soonest, due);
  }
}
