import { checkKeys, checkPositive, describe } from '../../src/check.js';
import type { Track } from '../track.js';
import { type Column, type FileLayout, findTable, type Table } from './columns.js';
import { NumberReader } from './numbers.js';
import { checkPlausible } from './plausible.js';
import { readWalkers, type Sample, sortByTime } from './samples.js';
import { type FileContent, textOf } from './text.js';
import {
  framesPerSecond,
  type LengthUnit,
  PER_METRE,
  PER_SECOND,
  type TimeUnit,
  unitsPerMetre,
  unitsPerSecond,
} from './units.js';
import { WRITTEN_HEADER } from './write.js';

/** Each is needed only where the file does not tell, and the error then asks for it. */
export interface ReadOptions {
  /** The unit of the file's positions. */
  unit?: LengthUnit;
  /**
   * How many frame numbers make a second, whether or not each has a row: 25 for UCY's recordings, and 15 for ETH's own
   * (`seq_eth`).
   */
  frameRate?: number;
  /** The unit of the file's column of times. */
  timeUnit?: TimeUnit;
  /** For a file without a header that has neither Jülich's five columns nor ETH's eight. */
  layout?: FileLayout;
  /** For a file with both y and z: the one that is height. */
  up?: 'y' | 'z';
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

/** The ground's second axis. Of y and z, the one that changes for nobody is height. */
function groundAxis({ columns }: Table, walkers: readonly Sample[][], up: ReadOptions['up']): 'y' | 'z' {
  if (!columns.y || !columns.z) return columns.y ? 'y' : 'z';
  if (up) return up === 'y' ? 'z' : 'y';
  const isLevel = (axis: 'y' | 'z'): boolean =>
    walkers.every((rows) => rows.every((row) => row[axis] === rows[0][axis]));
  if (isLevel('y') !== isLevel('z')) return isLevel('y') ? 'z' : 'y';
  throw new RangeError('The file has both y and z, and either could be height; give up: "y" or "z".');
}

/**
 * Reads trajectories in the Jülich or ETH/UCY layout, or CSV with a header, as tracks in metres and seconds.
 * A recording's y becomes z.
 */
export function readTrajectories(content: FileContent, options: ReadOptions = {}): Track[] {
  checkOptions(options);
  const table = findTable(textOf(content), options.layout);
  const { columns, comments, header } = table;
  const numbers = new NumberReader();
  const walkers = readWalkers(table, numbers);

  const samples = [...walkers.values()];
  const axis = groundAxis(table, samples, options.up);
  const allWhole = samples.every((rows) => rows.every((row) => Number.isInteger(row.time)));
  const perSecond = columns.time
    ? unitsPerSecond(columns.time.unit, allWhole, options.timeUnit)
    : framesPerSecond(comments, options.frameRate);
  const perMetre = (column: Column | undefined): number =>
    unitsPerMetre(column?.unit ?? columns.x?.unit, comments, options.unit);
  const [perX, perZ, perRadius] = [columns.x, columns[axis], columns.radius].map(perMetre);
  numbers.checkThousands(perX, perSecond);
  for (const [id, rows] of walkers) sortByTime(id, rows);

  const tracks = [...walkers].map(([id, rows]): Track => {
    const [radius, group] = (['radius', 'group'] as const).map((key) => rows.find((row) => key in row)?.[key]);
    return {
      id,
      time: rows.map((row) => row.time / perSecond),
      x: rows.map((row) => row.x / perX),
      z: rows.map((row) => row[axis] / perZ),
      ...(radius !== undefined && { radius: radius / perRadius }),
      ...(group !== undefined && { group }),
      ...(rows[0].obstacle && { obstacle: true }),
    };
  });
  // What writeTrajectories wrote has the right units, whatever moved.
  if (header?.text !== WRITTEN_HEADER) checkPlausible(tracks, header !== undefined && columns.x?.unit !== undefined);
  return tracks;
}
