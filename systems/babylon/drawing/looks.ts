// Which character each agent is, and in what colour and size.
import { checkKeys, checkPositive, checkRange, describe } from '../../../src/check.js';
import type { Character } from './character.js';

/** How one agent differs from the rest. `null` goes back to the default. */
export interface Look {
  /** The name of one of the view's characters. @default one picked by the entity's id */
  character?: string | null;
  /**
   * Such as a `Color3`. It multiplies the colours of a character's `tinted` parts, and is the colour of the built-in
   * person's top.
   */
  tint?: { r: number; g: number; b: number } | null;
  /** Multiplies the view's scale. @default 1 */
  scale?: number | null;
  /** Whether it is drawn. Others avoid a hidden agent all the same. @default true */
  visible?: boolean | null;
}

/** Scatters the bits of an integer, so that neighbouring ids look unrelated. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x45d9f3b);
  return (bits ^ (bits >>> 16)) >>> 0;
}

const CHARACTER = 1;
const FIGURE = 2;
const CLOTHES = 3;
const SIZE = 4;
const TIMING = 5;
const seedOf = (id: number, purpose: number): number => scramble(id * 8 + purpose);
const chanceOf = (id: number, purpose: number): number => seedOf(id, purpose) / 2 ** 32;

export const timingOf = (id: number): number => chanceOf(id, TIMING);

export class Looks {
  readonly character: Uint16Array;
  readonly figure: Uint8Array;
  readonly scale: Float32Array;
  readonly hidden: Uint8Array;
  /** Four numbers an agent. */
  readonly colors: Float32Array;
  private readonly characters: readonly Character[];
  private readonly chosen = new Map<number, Look>();

  constructor(characters: readonly Character[], entityCapacity: number) {
    this.characters = characters;
    this.character = new Uint16Array(entityCapacity);
    this.figure = new Uint8Array(entityCapacity);
    this.scale = new Float32Array(entityCapacity);
    this.hidden = new Uint8Array(entityCapacity);
    this.colors = new Float32Array(entityCapacity * 4);
  }

  choose(id: number, look: Look): void {
    this.check(look);
    const { character, tint, scale, visible } = { ...this.chosen.get(id), ...look };
    this.chosen.set(id, { character, tint: tint && { r: tint.r, g: tint.g, b: tint.b }, scale, visible });
    this.apply(id);
  }

  tintOf(id: number): Look['tint'] {
    return this.chosen.get(id)?.tint;
  }

  copy(from: number, to: number): void {
    for (const values of [this.character, this.figure, this.scale, this.hidden]) values[to] = values[from];
    this.colors.copyWithin(to * 4, from * 4, from * 4 + 4);
    this.chosen.set(to, this.chosen.get(from) ?? {});
  }

  forget(id: number): void {
    this.chosen.delete(id);
  }

  /** Fills the arrays from what the game chose, and the rest from the id. */
  apply(id: number): void {
    const { characters, colors } = this;
    const look = this.chosen.get(id);
    const index = look?.character ? this.indexOf(look.character) : seedOf(id, CHARACTER) % characters.length;
    const character = characters[index];
    this.character[id] = index;
    this.figure[id] = seedOf(id, FIGURE) % character.figures.length;
    this.scale[id] = (look?.scale ?? 1) * (1 - character.sizeSpread * chanceOf(id, SIZE));
    this.hidden[id] = look?.visible === false ? 1 : 0;
    character.dress(seedOf(id, CLOTHES), colors, id * 4);
    if (!look?.tint) return;
    colors[id * 4] = look.tint.r;
    colors[id * 4 + 1] = look.tint.g;
    colors[id * 4 + 2] = look.tint.b;
  }

  private indexOf(name: string): number {
    return this.characters.findIndex((character) => character.name === name);
  }

  private check(look: Look): void {
    checkKeys('A look', look, ['character', 'tint', 'scale', 'visible']);
    if (look.character != null && this.indexOf(look.character) < 0) {
      const names = this.characters.map(({ name }) => describe(name)).join(', ');
      throw new RangeError(`character is ${describe(look.character)}; give one of ${names}.`);
    }
    if (look.scale != null) checkPositive('scale', look.scale);
    if (look.tint == null) return;
    for (const channel of ['r', 'g', 'b'] as const) checkRange(`tint.${channel}`, look.tint[channel], 0, 100);
  }
}
