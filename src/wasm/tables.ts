// Where each field of the agents' state lies. src/kernel/state/ declares the tables.
import { TABLES } from './layout.generated.js';

export type TableName = keyof typeof TABLES;

/** Such as `motion.x`. Snapshots use these names too. */
export type FieldName = {
  [Table in TableName]: `${Table}.${Exclude<keyof (typeof TABLES)[Table]['fields'] & string, 'WORDS'>}`;
}[TableName];

interface Place {
  table: TableName;
  /** The field's number in its table, and how many the table has. */
  offset: number;
  words: number;
  /** 2 for a table of columns, whose blocks hold four rows, and 0 for one of records. */
  laneBits: number;
}

const tables = Object.entries(TABLES) as [TableName, (typeof TABLES)[TableName]][];

export const FIELDS = Object.fromEntries(
  tables.flatMap(
    ([
      table,
      {
        laneBits,
        fields: { WORDS: words, ...offsets },
      },
    ]) => Object.entries(offsets).map(([name, offset]) => [`${table}.${name}`, { table, offset, words, laneBits }]),
  ),
) as Record<FieldName, Place>;

export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[];
export const TABLE_WORDS = tables.map(([table, { fields }]): [TableName, number] => [table, fields.WORDS]);
export const WORDS_PER_AGENT = FIELD_NAMES.length;

/** The start of the name of every point that is relative to the navmesh's origin, and so must be shifted with it. */
const POINTS = [
  'motion.carriedFrom',
  'motion.refuge',
  'orders.goal',
  'route.corner',
  'route.destination',
  'passage.entry',
  'passage.exit',
  'conduct.home',
  'conduct.linkEnd',
  'conduct.thought',
];

export const coordinatesAlong = (axis: 'x' | 'y' | 'z'): FieldName[] =>
  [`motion.${axis}`, ...POINTS.map((point) => point + axis.toUpperCase())].filter(
    (name) => name in FIELDS,
  ) as FieldName[];
