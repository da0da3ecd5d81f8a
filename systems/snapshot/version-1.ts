// Version 1 kept all of an agent in one record.
import { FIELD_NAMES } from '../../src/wasm/tables.js';
import { ensure, type Header, type Snapshot } from './format.js';

export function upgradeVersion1({ header, arrays }: Snapshot): Snapshot {
  const { fields } = header as Header & { fields: string[] };
  const records = arrays.get('records')!;
  ensure(records.length % fields.length === 0, 'records');
  for (const name of FIELD_NAMES) {
    const field = fields.indexOf(name.split('.')[1]);
    const length = records.length / fields.length;
    if (field >= 0)
      arrays.set(
        name,
        Int32Array.from({ length }, (_, row) => records[row * fields.length + field]),
      );
  }
  return { header, arrays };
}
