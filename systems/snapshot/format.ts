// A snapshot's body: a header in JSON, then named arrays. Everything is found by name, so that a file outlives changes
// to the records. docs/limits.md describes it.
import { type Format, seal, unseal } from '../../src/bytes/envelope.js';
import type { EditorState } from '../../src/navmesh/mesh-editor.js';
import type { PendingEvent } from '../state/events.js';
import type { FilterRecord } from '../state/registry.js';
import type { SavedModel } from './models.js';

export const SNAPSHOT: Format = { name: 'snapshot', magic: 'BCSN', version: 2 };

/** The words of the `Simulation` record that are state. The rest follow from the agents, the mesh or the capacity. */
export const COUNTERS = [
  'tick',
  'nextSerial',
  'lastGroup',
  'seed',
  'help',
  'decisionTicks',
  'carefreeTicks',
  'surveyWork',
  'surveyedLinks',
  'savedWork',
  'isWinding',
  'hasCheckedRoutes',
] as const;

/** By the number of their bits in `decision.mode`, as src/kernel/constants.ts has them. */
export const MODE_NAMES = [
  'standing',
  'walking',
  'yielding',
  'backing',
  'forcing',
  'waiting',
  'goingRound',
  'returning',
  'onLink',
  'evicted',
] as const;

export interface Header {
  /** The navmesh's fingerprint, or null on an open plane. */
  level: number | null;
  timeStep: number;
  counters: Record<(typeof COUNTERS)[number], number>;
  backlog: number;
  alpha: number;
  /** What the bits of `decision.mode` stand for. */
  modes: readonly string[];
  /** The components that the bits of the `has` array stand for. */
  components: string[];
  /** How many of the `world` array's ids are alive. */
  alive: number;
  models: SavedModel[];
  filters: readonly FilterRecord[];
  edits?: EditorState[];
  /** Tells whether this release cuts the navmesh into the same pieces. */
  meshDigest?: number;
  /** The names of the fields of shared searches. */
  searchLayout?: string;
  events: PendingEvent[];
}

export interface Snapshot {
  header: Header;
  arrays: Map<string, Int32Array>;
}

/** An array's name, its length in words, and what fills it in. */
export type Section = [name: string, words: number, write: (target: Int32Array) => void];

/** Every part starts at an even word, for those that hold 64-bit floats. */
const padded = (words: number): number => words + (words & 1);

export const doublesOf = ({ buffer, byteOffset, length }: Int32Array): Float64Array =>
  new Float64Array(buffer, byteOffset, length >> 1);

export function pack(header: Header, sections: Section[]): Uint8Array {
  const lengths = Object.fromEntries(sections.map(([name, words]) => [name, words]));
  const text = new TextEncoder().encode(JSON.stringify({ ...header, lengths }));
  let start = padded(1 + Math.ceil(text.length / 4));
  const total = sections.reduce((sum, [, words]) => sum + padded(words), start);
  return seal(SNAPSHOT, total, (body) => {
    body[0] = text.length;
    new Uint8Array(body.buffer, body.byteOffset + 4).set(text);
    for (const [, words, write] of sections) {
      write(body.subarray(start, start + words));
      start += padded(words);
    }
  });
}

export function ensure(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Error(`bad ${what}`);
}

export const openSnapshot = (bytes: Uint8Array): { version: number; body: Int32Array } => unseal(SNAPSHOT, bytes);

export function unpack(body: Int32Array): Snapshot {
  ensure(body[0] > 0 && body[0] <= body.byteLength - 4, 'header');
  // A copy, since browsers do not decode shared memory.
  const text = new Uint8Array(body.buffer, body.byteOffset + 4, body[0]).slice();
  const header = JSON.parse(new TextDecoder().decode(text)) as Header & { lengths: Record<string, number> };
  const arrays = new Map<string, Int32Array>();
  let start = padded(1 + Math.ceil(text.length / 4));
  for (const [name, words] of Object.entries(header.lengths)) {
    ensure(words === words >>> 0 && start + words <= body.length, name);
    arrays.set(name, body.subarray(start, start + words));
    start += padded(words);
  }
  return { header, arrays };
}
