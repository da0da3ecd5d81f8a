// Snapshots and checksums name the agents' polygons by numbers that do not depend on the history of edits.
import { type Numbering, numberingOf } from '../../src/navmesh/numbering.js';
import type { Context } from '../state/context.js';
import { loadWalkedMesh } from '../state/terrain.js';
import { readField, writeField } from './agents.js';

const known = new WeakMap<Context, { revision: number; numbering: Numbering }>();

/** Of the mesh that the agents walk on. Undefined on an open plane. */
export function walkedNumbering(context: Context): Numbering | undefined {
  if (!context.terrain) return undefined;
  loadWalkedMesh(context);
  const revision = context.arena.int('meshRevision');
  if (known.get(context)?.revision !== revision) {
    known.set(context, { revision, numbering: numberingOf(context.terrain.editor.edited.mesh) });
  }
  return known.get(context)!.numbering;
}

/** Calls `read` while the agents' tables hold the lasting numbers. */
export function withLastingNumbers<Result>(context: Context, read: () => Result): Result {
  const { arena } = context;
  const numbers = walkedNumbering(context)?.numbers;
  if (!numbers || numbers.length === arena.int('bakedCount')) return read();
  const polygons = readField(arena, 'motion.polygon', new Int32Array(arena.int('agentCount')));
  writeField(
    arena,
    'motion.polygon',
    polygons.map((polygon) => numbers[polygon]),
  );
  try {
    return read();
  } finally {
    writeField(arena, 'motion.polygon', polygons);
  }
}
