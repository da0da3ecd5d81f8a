// The agents' tables, as a snapshot holds them: one array for each field, by name.
import type { Arena } from '../../src/wasm/arena.js';
import { TABLES } from '../../src/wasm/layout.generated.js';
import { FIELD_NAMES, type FieldName, FIELDS, TABLE_WORDS } from '../../src/wasm/tables.js';

export type AgentFields = Record<FieldName, Int32Array>;

export function readField(arena: Arena, name: FieldName, values: Int32Array): Int32Array {
  const [{ ints }, first, { words, laneBits }] = [arena, arena.wordOf(name, 0), FIELDS[name]];
  const lanes = (1 << laneBits) - 1;
  for (let row = 0; row < values.length; row++) values[row] = ints[first + (row & ~lanes) * words + (row & lanes)];
  return values;
}

export function writeField(arena: Arena, name: FieldName, values: Int32Array): void {
  const [{ ints }, first, { words, laneBits }] = [arena, arena.wordOf(name, 0), FIELDS[name]];
  const lanes = (1 << laneBits) - 1;
  for (let row = 0; row < values.length; row++) ints[first + (row & ~lanes) * words + (row & lanes)] = values[row];
}

/** The memory of each table that holds agents. It has no gaps, and the rest of a last block is zero. */
export function tablesInUse(arena: Arena): Int32Array[] {
  const count = arena.int('agentCount');
  return TABLE_WORDS.map(([table, words]) => {
    const rows = TABLES[table].laneBits ? 4 * Math.ceil(count / 4) : count;
    return arena.ints.subarray(arena.start(table), arena.start(table) + rows * words);
  });
}

export function writeAgents(arena: Arena, fields: AgentFields): void {
  for (const table of tablesInUse(arena)) table.fill(0);
  arena.setInt('agentCount', fields['orders.entity'].length);
  for (const name of FIELD_NAMES) writeField(arena, name, fields[name]);
}
