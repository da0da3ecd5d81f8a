// The searches that agents share. They are saved only so that a restored crowd plans on the same ticks, and are left out
// where they do not fit: agents then open new ones.
import { FIELD_COUNT } from '../../src/kernel/constants.js';
import { FieldField, LabelField } from '../../src/wasm/layout.generated.js';
import { FIELDS_WORDS } from '../../src/wasm/search-memory.js';
import type { Context } from '../state/context.js';
import type { Section, Snapshot } from './format.js';
import { walkedNumbering } from './polygons.js';

export const SEARCH_LAYOUT = [FIELD_COUNT, ...Object.keys(FieldField), ...Object.keys(LabelField)].join();
const TABLES = Array.from({ length: FIELD_COUNT }, (_, table) => table);

/** The index of labels is made anew, and depends on the room that they have. */
function renumber(labels: Int32Array, numbers: ArrayLike<number>): Int32Array {
  for (let label = 0; label < labels.length; label += LabelField.WORDS) {
    labels[label + LabelField.polygon] = numbers[labels[label + LabelField.polygon]] ?? -1;
    labels[label + LabelField.bucket] = labels[label + LabelField.next] = 0;
  }
  return labels;
}

export function sharedSearchesOf(context: Context): Section[] {
  const { searches, terrain } = context;
  if (!terrain) return [];
  const labelsOf = (table: number): Section => [
    `labels${table}`,
    searches.labelsOf(table).length,
    (target) => {
      target.set(searches.labelsOf(table));
      renumber(target, walkedNumbering(context)!.numbers);
    },
  ];
  return [['fields', FIELDS_WORDS, (target) => target.set(searches.fields)], ...TABLES.map(labelsOf)];
}

function areSound(labels: Int32Array | undefined): boolean {
  if (!labels || labels.length % LabelField.WORDS !== 0) return false;
  for (let label = 0; label < labels.length; label += LabelField.WORDS) {
    const parent = labels[label + LabelField.parent];
    if (parent < -1 || parent * LabelField.WORDS >= labels.length) return false;
  }
  return true;
}

function isUsable({ header, arrays }: Snapshot): boolean {
  const fields = arrays.get('fields');
  if (header.searchLayout !== SEARCH_LAYOUT || fields?.length !== FIELDS_WORDS) return false;
  const hasFilter = (table: number): boolean => fields[table * FieldField.WORDS + FieldField.filter] in header.filters;
  return TABLES.every((table) => hasFilter(table) && areSound(arrays.get(`labels${table}`)));
}

/** For a snapshot whose navmesh is cut as the crowd's is now. */
export function restoreSharedSearches(context: Context, snapshot: Snapshot): void {
  const { searches, kernel } = context;
  if (!isUsable(snapshot)) return;
  const { polygons } = walkedNumbering(context)!;
  searches.fields.set(snapshot.arrays.get('fields')!);
  const put = (table: number): boolean =>
    searches.putLabels(table, renumber(snapshot.arrays.get(`labels${table}`)!.slice(), polygons));
  if (!TABLES.every(put)) kernel.closeFields();
}
