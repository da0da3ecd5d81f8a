// Works out which column of a trajectory file is which.
import { excerpt, isNumber, type Line, lineError, SEPARATORS, splitCells } from './text.js';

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

type Role = keyof typeof NAMES;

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
  rows: Line[];
  /** The line that names the columns, unless they are known by their places. */
  header?: Line;
}

/** A unit in brackets or after a slash, or a known one after a space or an underscore. */
const WITH_UNIT = /^(.+?)\s*(?:[([/]\s*(?:in )?([^)\]]+?)\s*[)\]]?|[ _](?:in[ _])?(m|cm|mm|s|sec|ms))$/;

function readHeading(cell: string): { role: Role | undefined; unit: string | undefined } {
  const heading = cell.toLowerCase().replace(/\s/g, ' ');
  const [, name = heading, bracketed, suffix] = WITH_UNIT.exec(heading) ?? [];
  const word = name.replace(/[ _.-]/g, '');
  const role = (Object.keys(NAMES) as Role[]).find((candidate) => NAMES[candidate].test(word));
  return { role, unit: bracketed ?? suffix ?? (word === 'seconds' ? 's' : undefined) };
}

function readHeader(line: Line): Omit<Table, 'rows'> | undefined {
  for (const separator of SEPARATORS) {
    // Between spaces, "x (m)" is one heading and not two.
    const headings = splitCells(line.text.replace(/ +(?=[([])/g, ''), separator).map(readHeading);
    const columns: Columns = {};
    headings.forEach(({ role, unit }, index) => {
      if (role) columns[role] = { index, unit };
    });
    if (!columns.id || !(columns.time || columns.frame) || !columns.x || !(columns.y || columns.z)) continue;
    const twice = headings.find(({ role }, index) => role && columns[role]?.index !== index);
    if (twice) throw lineError(line, `two columns both mean ${twice.role}; rename or remove one.`);
    return { separator, columns, width: headings.length, header: line };
  }
  return undefined;
}

/** What separates the cells, if the line is a row of numbers. */
function separatorOfNumbers({ text }: Line): string | undefined {
  return [';', ',', '|', ' '].find((separator) => {
    const cells = splitCells(text, separator);
    return cells.length >= 4 && cells.every(isNumber);
  });
}

const byPlace = (...roles: Role[]): Columns => Object.fromEntries(roles.map((role, index) => [role, { index }]));

function columnsOfLayout(layout: FileLayout | undefined, width: number, line: Line): Columns {
  if (layout === 'juelich' || (!layout && width === 5)) return byPlace('id', 'frame', 'x', 'y');
  // The eight columns of ETH's annotations are in metres by definition. Cut-down copies may be in pixels.
  if (width === 8) return { ...byPlace('frame', 'id'), x: { index: 2, unit: 'm' }, y: { index: 4, unit: 'm' } };
  if (layout === 'eth' && width === 4) return byPlace('frame', 'id', 'x', 'y');
  throw lineError(
    line,
    `there are ${width} columns and no header; add one such as id,frame,x,y or give layout: "juelich" (id, frame, x, y, …) or "eth" (frame, id, x, y).`,
  );
}

/** Jülich's newer files name their columns in a comment. Their z is a person's height. */
function commentedColumns(comments: readonly Line[], firstRow: Line): Columns | undefined {
  const header = comments
    .filter(({ number }) => number < firstRow.number)
    .map(readHeader)
    .findLast(Boolean);
  if (!header) return undefined;
  const { z, ...flat } = header.columns;
  return flat.y && z && flat.y.index < z.index && flat.frame ? flat : header.columns;
}

const HEADER_HINT = 'A header names id, time or frame, x, and y or z.';
/** Titles and notes above a header are passed over, up to this many lines. */
const LINES_BEFORE_HEADER = 20;

export function findTable(lines: readonly Line[], comments: readonly Line[], layout: FileLayout | undefined): Table {
  if (!lines.length) throw new SyntaxError('The file has no rows; give one with a position on each line.');
  for (const [index, line] of lines.slice(0, LINES_BEFORE_HEADER).entries()) {
    if (separatorOfNumbers(line)) break;
    const table = readHeader(line);
    // Files that were joined together repeat their header.
    if (table) return { ...table, rows: lines.slice(index + 1).filter(({ text }) => text !== line.text) };
  }
  const [first] = lines;
  const separator = separatorOfNumbers(first);
  if (!separator) {
    throw lineError(
      first,
      `${excerpt(first.text)} is neither a row of four or more numbers nor a header. ${HEADER_HINT} A comment starts with #.`,
    );
  }
  const width = splitCells(first.text, separator).length;
  const columns = commentedColumns(comments, first) ?? columnsOfLayout(layout, width, first);
  return { separator, columns, width, rows: [...lines] };
}
