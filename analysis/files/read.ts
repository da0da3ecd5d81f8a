import { checkKeys, checkPositive, describe } from '../../src/check.js';
import { length, type Track } from '../track.js';
import { type Column, type FileLayout, findTable, type Table } from './columns.js';
import {
  excerpt,
  type FileContent,
  isNumber,
  type Line,
  lineError,
  NumberReader,
  splitCells,
  splitLines,
  toNumber,
} from './text.js';
import {
  framesPerSecond,
  type LengthUnit,
  PER_METRE,
  PER_SECOND,
  type TimeUnit,
  unitsPerMetre,
  unitsPerSecond,
} from './units.js';
import { FORMULA_GUARD } from './write.js';

/** Each is needed only where the file does not tell, and the error then asks for it. */
export interface ReadOptions {
  unit?: LengthUnit;
  /** How many frame numbers make a second, whether or not each has a row. */
  frameRate?: number;
  timeUnit?: TimeUnit;
  /** For a file without a header that has neither Jülich's five columns nor ETH's eight. */
  layout?: FileLayout;
  /** For a file with both y and z: the one that is height. */
  up?: 'y' | 'z';
}

/** In the file's own units. */
interface Row {
  line: Line;
  time: number;
  x: number;
  y: number;
  z: number;
  radius?: number;
  group?: number;
  obstacle?: number;
}

function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new RangeError(`${name} is ${describe(value)}; give one of ${choices.join(', ')}.`);
}

function checkOptions(options: ReadOptions): void {
  checkKeys('readTrajectories()', options, ['unit', 'frameRate', 'timeUnit', 'layout', 'up']);
  checkChoice('unit', options.unit, Object.keys(PER_METRE));
  checkChoice('timeUnit', options.timeUnit, Object.keys(PER_SECOND));
  checkChoice('layout', options.layout, ['juelich', 'eth']);
  checkChoice('up', options.up, ['y', 'z']);
  if (options.frameRate !== undefined) checkPositive('frameRate', options.frameRate);
}

/** ETH's files write person 7 as 7.0000e+00. */
const readId = (cell: string): string =>
  /[.,]/.test(cell) && isNumber(cell) && Number.isSafeInteger(toNumber(cell))
    ? String(toNumber(cell))
    : cell.replace(FORMULA_GUARD, '');

function readRows({ rows, columns, separator, width, header }: Table): Map<string, Row[]> {
  const numbers = new NumberReader();
  const walkers = new Map<string, Row[]>();
  for (const line of rows) {
    const cells = splitCells(line.text, separator);
    // Only a separator that can be seen shows which cells were left empty.
    const mayBeShort = header !== undefined && separator !== ' ';
    if (cells.length > width || (cells.length < width && !mayBeShort)) {
      throw lineError(line, `${excerpt(line.text)} has ${cells.length} cells, not ${width}; mend or remove the row.`);
    }
    const cell = (name: keyof typeof columns): string => cells[columns[name]?.index ?? -1] ?? '';
    const number = (name: keyof typeof columns): number => (columns[name] ? numbers.read(cell(name), name, line) : 0);
    const optional = (name: keyof typeof columns): number | undefined => (cell(name) ? number(name) : undefined);

    if (!cell('id')) throw lineError(line, 'id is empty; say whose position this is, or remove the row.');
    if (!header) number('id');
    const time = number(columns.time ? 'time' : 'frame');
    if (!columns.time && !Number.isInteger(time)) throw lineError(line, `frame is ${time}; give a whole number.`);
    const radius = optional('radius');
    if (radius !== undefined && radius <= 0) throw lineError(line, `radius is ${radius}; give a number above zero.`);
    const row = { line, time, x: number('x'), y: number('y'), z: number('z'), radius };

    const id = readId(cell('id'));
    if (!walkers.has(id)) walkers.set(id, []);
    walkers.get(id)?.push({ ...row, group: optional('group'), obstacle: optional('obstacle') });
  }
  if (!walkers.size) throw new SyntaxError('The file has a header but no rows; give one with a position on each line.');
  return walkers;
}

function sortByTime(id: string, rows: Row[]): void {
  rows.sort((a, b) => a.time - b.time);
  const second = rows.findIndex((row, index) => index > 0 && row.time === rows[index - 1].time);
  if (second < 0) return;
  const earlier = rows[second - 1].line.number;
  throw lineError(rows[second].line, `line ${earlier} already places ${excerpt(id)} at that time; remove one of them.`);
}

/** The ground's second axis. Of y and z, the one that changes for nobody is height. */
function groundAxis({ columns }: Table, walkers: readonly Row[][], up: ReadOptions['up']): 'y' | 'z' {
  if (!columns.y || !columns.z) return columns.y ? 'y' : 'z';
  if (up) return up === 'y' ? 'z' : 'y';
  const isLevel = (axis: 'y' | 'z'): boolean =>
    walkers.every((rows) => rows.every((row) => row[axis] === rows[0][axis]));
  if (isLevel('y') !== isLevel('z')) return isLevel('y') ? 'z' : 'y';
  throw new RangeError('The file has both y and z, and either could be height; give up: "y" or "z".');
}

const FASTER_THAN_ANYONE = 12;

/** Without a header, nothing else would show that the columns or the units were taken for what they are not. */
function checkPlausible(tracks: readonly Track[]): void {
  const speeds = tracks.flatMap(({ time, x, z }) =>
    time.slice(1).map((now, last) => length(x[last + 1] - x[last], z[last + 1] - z[last]) / (now - time[last])),
  );
  const median = Float64Array.from(speeds).sort()[speeds.length >> 1];
  if (!(median > FASTER_THAN_ANYONE)) return;
  throw new RangeError(
    `Read like this, people move at ${Math.round(median)} m/s; check unit and frameRate, or name the columns in a header.`,
  );
}

/**
 * Reads trajectories in the Jülich or ETH/UCY layout, or CSV with a header, as tracks in metres and seconds.
 * A recording's y becomes z.
 */
export function readTrajectories(content: FileContent, options: ReadOptions = {}): Track[] {
  checkOptions(options);
  const { lines, comments } = splitLines(content);
  const table = findTable(lines, comments, options.layout);
  const walkers = readRows(table);
  for (const [id, rows] of walkers) sortByTime(id, rows);

  const { columns } = table;
  const allRows = [...walkers.values()];
  const axis = groundAxis(table, allRows, options.up);
  const allWhole = allRows.every((rows) => rows.every((row) => Number.isInteger(row.time)));
  const perSecond = columns.time
    ? unitsPerSecond(columns.time, allWhole, options.timeUnit)
    : framesPerSecond(comments, options.frameRate);
  const perMetre = (column: Column | undefined): number =>
    unitsPerMetre({ index: 0, unit: column?.unit ?? columns.x?.unit }, comments, options.unit);
  const [perX, perZ, perRadius] = [columns.x, columns[axis], columns.radius].map(perMetre);

  const tracks = [...walkers].map(([id, rows]): Track => {
    const { radius, group, obstacle } = rows[0];
    return {
      id,
      time: rows.map((row) => row.time / perSecond),
      x: rows.map((row) => row.x / perX),
      z: rows.map((row) => row[axis] / perZ),
      ...(radius !== undefined && { radius: radius / perRadius }),
      ...(group !== undefined && { group }),
      ...(obstacle ? { obstacle: true } : {}),
    };
  });
  if (!table.header) checkPlausible(tracks);
  return tracks;
}
