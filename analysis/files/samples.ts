// A table's rows to each walker's samples, in the file's own units.
import { describe } from '../../src/check.js';
import type { Role, Table } from './columns.js';
import { flagOf, groupsOf, idsOf, isNothing, isStatistic, isTotal } from './labels.js';
import { isNumber, type NumberReader } from './numbers.js';
import { isMarked, type Row } from './rows.js';
import { type Line, lineError } from './text.js';
import { WRITTEN_HEADER } from './write.js';

export interface Sample {
  line: Line;
  time: number;
  x: number;
  y: number;
  z: number;
  radius?: number;
  group?: number;
  obstacle: boolean;
}

const cellOf = ({ columns }: Table, { cells }: Row, role: Role): string => cells[columns[role]?.index ?? -1] ?? '';

const timeCellOf = (table: Table, row: Row): string => cellOf(table, row, table.columns.time ? 'time' : 'frame');

/** In "Walker # 2", the # starts no comment. */
function settleComment(table: Table, row: Row): Row {
  const { cells, uncut } = row;
  const last = cells.length - 1;
  if (!uncut || table.separator === ' ' || isNumber(cells[last] ?? '0')) return row;
  if (uncut.length > cells.length && cells.length < table.width) return { ...row, cells: uncut };
  if (last !== table.columns.id!.index && last !== table.columns.group?.index) return row;
  throw lineError(row, `${describe(uncut[last])} may be a name or end in a comment; put the name in quotes.`);
}

function checkWidth({ width, header, separator }: Table, row: Row): void {
  if (row.hasOpenQuote)
    throw lineError(row, `${describe(row.text)} opens a quote that is not closed; close or remove it.`);
  const { length } = row.cells;
  // Only a separator that can be seen shows which cells were left empty.
  const mayBeShort = header !== undefined && separator !== ' ';
  if (length === width || (length < width && mayBeShort)) return;
  const cure =
    length > width && separator === ',' ? 'put a cell that holds a comma in quotes' : 'mend or remove the row';
  throw lineError(row, `${describe(row.text)} has ${length} cells, not ${width}; ${cure}.`);
}

/** What stands in a row where a summary has its name. */
function labelOf(table: Table, row: Row): string {
  const id = cellOf(table, row, 'id');
  return (id ? [id, timeCellOf(table, row)] : row.cells).find((cell) => cell && !isNumber(cell)) ?? '';
}

function isSummary(table: Table, label: string, rows: Row[]): boolean {
  if (!isTotal(label)) return rows.length === 1 && isStatistic(label);
  if (rows.length === 1 || !rows.every((row) => isNumber(timeCellOf(table, row)))) return true;
  throw lineError(rows[0], `${describe(label)} may be a walker or rows of sums; rename it, or remove the rows.`);
}

function withoutSummaries(table: Table, rows: Row[]): Row[] {
  const labelled = new Map<string, Row[]>();
  for (const row of rows) {
    const label = labelOf(table, row);
    if (labelled.has(label)) labelled.get(label)!.push(row);
    else labelled.set(label, [row]);
  }
  const summaries = new Set([...labelled].flatMap(([label, same]) => (isSummary(table, label, same) ? same : [])));
  return rows.filter((row) => !summaries.has(row));
}

/** Words that have one row each, under numbered people, are more likely sums in some language than people. */
function checkTail(table: Table, rows: Row[]): void {
  const ids = rows.map((row) => cellOf(table, row, 'id'));
  const firstWord = ids.findIndex((id) => !/\d/.test(id));
  const tail = ids.slice(firstWord);
  if (firstWord <= 0 || tail.some((id) => !id || /\d/.test(id)) || new Set(tail).size < tail.length) return;
  throw lineError(
    rows[firstWord],
    `${describe(tail[0])} looks like a summary under the numbered people; remove the row, or give it a number.`,
  );
}

/** A row of #1 among the rows of 1 has more likely been put out of use. */
function checkMarkedIds(table: Table, rows: Row[], ids: Map<string, string>): void {
  for (const row of rows) {
    const id = cellOf(table, row, 'id');
    if (!isMarked(row) || row.text.trimStart().startsWith('"') || table.columns.id!.index > 0) continue;
    if (!ids.has(id.replace(/^[#%/]+/, ''))) continue;
    throw lineError(
      row,
      `${describe(id)} may be an id or start a comment; put an id in quotes, or a space after the mark.`,
    );
  }
}

function readSample(table: Table, row: Row, numbers: NumberReader, groups: Map<string, number>): Sample {
  const cell = (role: Role): string => cellOf(table, row, role);
  const number = (role: Role): number => (table.columns[role] ? numbers.read(cell(role), role, row) : 0);
  if (!cell('id')) throw lineError(row, 'id is empty; say whose position this is, or remove the row.');
  if (!table.header && !isNumber(cell('id'))) {
    throw lineError(row, `id is ${describe(cell('id'))}; give a number, or name the columns in a header.`);
  }
  const obstacle = flagOf(cell('obstacle'));
  if (obstacle === undefined)
    throw lineError(row, `obstacle is ${describe(cell('obstacle'))}; give 1, 0, true or false.`);
  const time = number(table.columns.time ? 'time' : 'frame');
  const sample: Sample = { line: row, time, x: number('x'), y: number('y'), z: number('z'), obstacle };
  if (groups.has(cell('group'))) sample.group = groups.get(cell('group'));
  if (isNothing(cell('radius'))) return sample;
  sample.radius = number('radius');
  if (sample.radius <= 0) throw lineError(row, `radius is ${sample.radius}; give a number above zero.`);
  return sample;
}

export function sortByTime(id: string, samples: Sample[]): void {
  samples.sort((a, b) => a.time - b.time);
  const second = samples.findIndex(({ time }, index) => index > 0 && time === samples[index - 1].time);
  if (second < 0) return;
  const earlier = samples[second - 1].line.number;
  throw lineError(
    samples[second].line,
    `line ${earlier} already places ${describe(id)} at that time; remove one of them.`,
  );
}

export function readWalkers(table: Table, numbers: NumberReader): Map<string, Sample[]> {
  const rows = withoutSummaries(
    table,
    table.rows.map((row) => settleComment(table, row)),
  );
  if (!rows.length) throw new SyntaxError('The file has a header but no rows; give one with a position on each line.');
  const distinct = (role: Role): string[] => [...new Set(rows.map((row) => cellOf(table, row, role)))];
  const [ids, groups] = [idsOf(distinct('id')), groupsOf(distinct('group'))];
  checkMarkedIds(table, rows, ids);
  if (table.header && table.header.text !== WRITTEN_HEADER) checkTail(table, rows);
  const walkers = new Map([...ids.values()].map((id): [string, Sample[]] => [id, []]));
  for (const row of rows) {
    checkWidth(table, row);
    walkers.get(ids.get(cellOf(table, row, 'id'))!)!.push(readSample(table, row, numbers, groups));
  }
  return walkers;
}
