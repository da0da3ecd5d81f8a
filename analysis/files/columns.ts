// Works out which column of a trajectory file is which.
import { describe } from '../../src/check.js';
import { isNumber } from './numbers.js';
import { commentOf, isMarked, type Row, rowsOf, SEPARATORS } from './rows.js';
import { type Line, lineError } from './text.js';
import { shortName } from './units.js';

/** The order of columns in a file without a header: that of the Jülich archive, or of the ETH and UCY recordings. */
export type FileLayout = 'juelich' | 'eth';

const NAMES = {
  id: /^(id|(ped|pedestrian|pers|person|agent|track|walker|entity)(id)?)$/,
  frame: /^(fr|frame(id|no|nr|number|index)?)$/,
  time: /^(t|time|timestamp|seconds)$/,
  x: /^(pos|position|p)?x(pos)?$/,
  y: /^(pos|position|p)?y(pos)?$/,
  z: /^(pos|position|p)?z(pos)?$/,
  radius: /^radius$/,
  group: /^group$/,
  obstacle: /^obstacle$/,
};

export type Role = keyof typeof NAMES;

export interface Column {
  index: number;
  /** As the file states it. */
  unit?: string;
}

export type Columns = Partial<Record<Role, Column>>;

export interface Table {
  separator: string;
  columns: Columns;
  /** The cells in a row. */
  width: number;
  rows: Row[];
  comments: Line[];
  /** The line that names the columns, unless they are known by their places. */
  header?: Line;
}

type Head = Omit<Table, 'rows' | 'comments'>;

const UNITS = /m|cm|mm|km|ft|px|pixels?|feet|(?:centi|milli)?met(?:re|er)s?|s|sec|ms/.source;
/** A unit in brackets or after a slash, or a known one after a space or an underscore. */
const WITH_UNIT = new RegExp(`^(.+?)\\s*(?:[([/]\\s*(?:in )?([^)\\]]+?)\\s*[)\\]]?|[ _](?:in[ _])?(${UNITS}))$`);
const LONGEST_HEADING = 80;

function readHeading(cell: string): { role: Role | undefined; unit: string | undefined } {
  const heading = cell.slice(0, LONGEST_HEADING).normalize('NFKC').toLowerCase().replace(/\s/g, ' ');
  const [, name = heading, bracketed, suffix] = WITH_UNIT.exec(heading) ?? [];
  const word = name.replace(/[ _.-]/g, '');
  const role = (Object.keys(NAMES) as Role[]).find((candidate) => NAMES[candidate].test(word));
  return { role, unit: bracketed ?? suffix ?? (word === 'seconds' ? 's' : undefined) };
}

/** Between spaces, "x (m)" is one heading and not two. */
function headingsOf({ cells }: Row, separator: string): ReturnType<typeof readHeading>[] {
  const joined: string[] = [];
  for (const cell of cells) joined.push(separator === ' ' && /^[([]/.test(cell) ? (joined.pop() ?? '') + cell : cell);
  return joined.map(readHeading);
}

const NEEDED: Role[][] = [['id'], ['time', 'frame'], ['x'], ['y', 'z']];

const missingFrom = (headings: { role: Role | undefined }[]): Role[][] =>
  NEEDED.filter((choices) => !headings.some(({ role }) => role && choices.includes(role)));

function readHeader(row: Row, separator: string): Head | undefined {
  const headings = headingsOf(row, separator);
  if (missingFrom(headings).length > 0) return undefined;
  const columns: Columns = {};
  headings.forEach(({ role, unit }, index) => {
    if (role && columns[role]) throw lineError(row, `two columns both mean ${role}; rename or remove one.`);
    if (role) columns[role] = { index, unit };
  });
  return { separator, columns, width: headings.length, header: row };
}

/** Jülich's newer files name their columns in a comment. Their z is a person's height. */
function readCommentedHeader(comment: Line): Head | undefined {
  for (const separator of SEPARATORS) {
    const [row] = rowsOf(comment.text, separator);
    const head = row && readHeader({ ...row, number: comment.number }, separator);
    if (!head) continue;
    const { z, ...flat } = head.columns;
    return flat.y && z && flat.y.index < z.index && flat.frame ? { ...head, columns: flat } : head;
  }
  return undefined;
}

const byPlace = (...roles: Role[]): Columns => Object.fromEntries(roles.map((role, index) => [role, { index }]));

/** A copy of ETH's annotations may keep their column of zeros between x and y, or have other columns after y. */
function ethColumns(rows: readonly Row[]): Columns {
  const columns = byPlace('frame', 'id', 'x', 'y');
  const isZero = (index: number): boolean => rows.every(({ cells }) => !/^[^e]*[1-9]/i.test(cells[index] ?? ''));
  if (!isZero(3) || isZero(4) || !isNumber(rows[0].cells[4] ?? '')) return columns;
  const firstOf = new Map(rows.toReversed().map(({ cells }) => [cells[1], cells[4]]));
  if (rows.some(({ cells }) => cells[4] !== firstOf.get(cells[1]))) return { ...columns, y: { index: 4 } };
  throw lineError(
    rows[0],
    'the fourth column is all zeros and the fifth changes for nobody, so either could be y; name the columns in a header.',
  );
}

function columnsOfLayout(layout: FileLayout | undefined, rows: readonly Row[]): Columns {
  const width = rows[0].cells.length;
  if (layout === 'juelich' || (!layout && width === 5)) return byPlace('id', 'frame', 'x', 'y');
  // The eight columns of ETH's annotations are in metres by definition. Cut-down copies may be in pixels.
  if (width === 8) return { ...byPlace('frame', 'id'), x: { index: 2, unit: 'm' }, y: { index: 4, unit: 'm' } };
  if (layout === 'eth') return ethColumns(rows);
  throw lineError(
    rows[0],
    `there are ${width} columns and no header; add one such as id,frame,x,y or give layout: "juelich" (id, frame, x, y, …) or "eth" (frame, id, x, y, …).`,
  );
}

const UNIT_CELL = new RegExp(`^[([]?(?:in )?(${UNITS})[)\\]]?$`, 'i');

/** The header's columns with the units that the row under it gives, if that is what it holds. */
function withUnitsFrom(row: Row | undefined, { columns, width, separator }: Head): Columns | undefined {
  // Between spaces, the empty cell under id cannot be seen.
  const lacksId = separator === ' ' && row?.cells.length === width - 1;
  const cells = (lacksId ? row.cells.toSpliced(columns.id!.index, 0, '') : row?.cells) ?? [];
  if (!row || !UNIT_CELL.test(cells[columns.x!.index] ?? '') || cells.some(isNumber)) return undefined;
  const joined = { ...columns };
  for (const role of ['time', 'x', 'y', 'z', 'radius'] as const) {
    const column = columns[role];
    const unit = column && cells[column.index]?.toLowerCase().replace(/^[([]?(in )?|[)\]]$|^-$/g, '');
    if (!column || !unit || unit === '-') continue;
    if (column.unit && shortName(column.unit) !== shortName(unit)) {
      throw lineError(
        row,
        `${role} is in ${describe(unit)}, but its heading says ${describe(column.unit)}; correct one.`,
      );
    }
    joined[role] = { ...column, unit };
  }
  return joined;
}

/** Whether a line that starts like a comment is a row that starts with a name such as #1. */
function isRowAfterAll({ cells, text }: Row, { columns }: Head): boolean {
  const [, name] = /^(?:#|%|\/\/)+(.*)/s.exec(cells[0]) ?? [];
  const isCommentedOut = /^\s|^$/.test(name ?? '') || (columns.id!.index > 0 && isNumber(name));
  if (isCommentedOut && !text.trimStart().startsWith('"')) return false;
  return [columns.time ?? columns.frame, columns.x].every((column) => isNumber(cells[column!.index] ?? ''));
}

function tableUnder(head: Head, all: Row[]): Table {
  const below = all.filter(({ number }) => number > head.header!.number);
  const columns = withUnitsFrom(below[0], head);
  // Files that were joined together repeat their header.
  const repeats = [head.header!.text, ...(columns ? [below[0].text] : [])];
  const rows = below.filter((row) => !repeats.includes(row.text) && (!isMarked(row) || isRowAfterAll(row, head)));
  const data = new Set(rows);
  const comments = all.filter((row) => isMarked(row) && !data.has(row)).map(commentOf);
  return { ...head, columns: columns ?? head.columns, rows, comments };
}

/** Titles and notes above a header are passed over, up to this many lines. */
const LINES_BEFORE_HEADER = 20;

function firstRowsOf(text: string, separator: string): Row[] {
  const rows: Row[] = [];
  for (const row of rowsOf(text, separator)) if (!isMarked(row) && rows.push(row) === LINES_BEFORE_HEADER) break;
  return rows;
}

/** A layout that the caller names may have text in its later columns. */
const isNumeric = ({ cells }: Row, layout?: FileLayout): boolean =>
  cells.length >= 4 && (layout ? cells.slice(0, 4) : cells).every(isNumber);

interface Start {
  separator: string;
  row: Row;
}

function noHeaderError(starts: Start[]): Error {
  const [nearest] = starts
    .map(({ row, separator }) => ({ row, missing: missingFrom(headingsOf(row, separator)) }))
    .sort((a, b) => a.missing.length - b.missing.length);
  if (nearest.missing.length <= 2) {
    const names = nearest.missing.map((choices) => choices.join(' or ')).join(', nor ');
    return lineError(nearest.row, `the header ${describe(nearest.row.text)} has no ${names}; add or rename a column.`);
  }
  const [{ row }] = starts;
  return lineError(
    row,
    `${describe(row.text)} is neither a row of four or more numbers nor a header. A header names id, time or frame, x, and y or z. A comment starts with #.`,
  );
}

function tableWithoutHeader(text: string, starts: Start[], layout: FileLayout | undefined): Table {
  const firsts = starts.filter(({ row }) => row.number === starts[0].row.number);
  const numeric = firsts.find(({ row, separator }) => separator !== '\t' && isNumeric(row, layout));
  const { separator, row: first } = numeric ?? firsts[0];
  const all = [...rowsOf(text, separator)];
  const comments = all.filter(isMarked).map(commentOf);
  const named = comments
    .filter(({ number }) => number < first.number)
    .map(readCommentedHeader)
    .findLast(Boolean);
  if (!numeric && named) return tableUnder(named, [...rowsOf(text, named.separator)]);
  if (!numeric) throw noHeaderError(starts);
  const rows = all.filter((row) => !isMarked(row));
  return {
    separator,
    columns: named?.columns ?? columnsOfLayout(layout, rows),
    width: first.cells.length,
    rows,
    comments,
  };
}

export function findTable(text: string, layout: FileLayout | undefined): Table {
  const starts = SEPARATORS.flatMap((separator) => firstRowsOf(text, separator).map((row) => ({ separator, row })));
  starts.sort((a, b) => a.row.number - b.row.number);
  if (!starts.length) throw new SyntaxError('The file has no rows; give one with a position on each line.');
  for (const { row, separator } of starts) {
    if (isNumeric(row)) break;
    const head = readHeader(row, separator);
    if (head) return tableUnder(head, [...rowsOf(text, separator)]);
  }
  return tableWithoutHeader(text, starts, layout);
}
