// Cells to numbers. Either mark may be the decimal one, so 1,250 and 1.250 need the rest of the file to say what they are.
import { describe } from '../../src/check.js';
import { type Line, lineError } from './text.js';

const NUMBER = /^[-+−]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;
export const LIKE_THOUSANDS = /^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/;
const HAS_THOUSANDS = /^[-+−]?\d{1,3}(?:[.,'’\s]\d{2,3}){0,6}[.,'’\s]\d{3}(?:[.,]\d+)?$/;

export const isNumber = (cell: string): boolean => NUMBER.test(cell);

export const toNumber = (cell: string): number => Number(cell.replace(',', '.').replace('−', '-'));

interface Found {
  line: Line;
  name: string;
  cell: string;
}

/** What the times, or the lengths, of a file show about a mark before three digits. */
class Evidence {
  /** Whether some number has a mark that cannot be between thousands, or thousands without one. */
  showsDecimals = false;
  doubtful: Found | undefined;
  /** Read with a decimal mark. */
  largestDoubtful = 0;
  largestWhole = 0;

  add(found: Found, size: number, hasMark: boolean): void {
    if (LIKE_THOUSANDS.test(found.cell)) {
      this.doubtful ??= found;
      this.largestDoubtful = Math.max(this.largestDoubtful, size);
    } else if (hasMark || size >= 1000) this.showsDecimals = true;
    else this.largestWhole = Math.max(this.largestWhole, size);
  }

  /** Thousands are likely where they would give under 1,000 metres or seconds, or carry on from 950 to 1.250. */
  check(unitsPerWhole: number): void {
    const { doubtful, largestDoubtful, largestWhole } = this;
    if (!doubtful || this.showsDecimals) return;
    const carriesOn = largestWhole >= 100 && largestDoubtful < largestWhole / 10;
    if (carriesOn || largestDoubtful < unitsPerWhole) throw thousandsError(doubtful);
  }
}

const thousandsError = ({ line, name, cell }: Found): Error =>
  lineError(
    line,
    `${name} is ${describe(cell)}, which seems to have a mark between thousands; save the file without those, or with four decimals if it is a decimal mark.`,
  );

/** Reads one file's numbers. They must agree on the decimal mark, or one of the marks groups thousands. */
export class NumberReader {
  private firstFraction: (Found & { mark: string }) | undefined;
  private readonly times = new Evidence();
  private readonly lengths = new Evidence();

  read(cell: string, name: string, line: Line): number {
    const found = { line, name, cell };
    const value = isNumber(cell) ? toNumber(cell) : Number.NaN;
    if (!Number.isFinite(value)) {
      if (HAS_THOUSANDS.test(cell)) throw thousandsError(found);
      throw lineError(line, `${name} is ${cell ? describe(cell) : 'empty'}; give a plain number, or remove the row.`);
    }
    const mark = /[.,]/.exec(cell)?.[0];
    if (mark) this.checkMark(found, mark);
    if (name === 'frame' && !Number.isInteger(value)) {
      throw LIKE_THOUSANDS.test(cell)
        ? thousandsError(found)
        : lineError(line, `frame is ${value}; give a whole number.`);
    }
    (name === 'time' || name === 'frame' ? this.times : this.lengths).add(found, Math.abs(value), mark !== undefined);
    return value;
  }

  /** Once all are read, and the units are known. */
  checkThousands(perMetre: number, perSecond: number): void {
    this.lengths.check(perMetre);
    // Whole frames are often written with as many decimals as the lengths beside them.
    this.times.check(this.lengths.showsDecimals || this.lengths.doubtful ? 0 : perSecond);
  }

  private checkMark(found: Found, mark: string): void {
    const first = (this.firstFraction ??= { ...found, mark });
    if (mark === first.mark) return;
    throw lineError(
      found.line,
      `${found.name} is ${describe(found.cell)}, but line ${first.line.number} has ${describe(first.cell)}; use one decimal mark, and none between thousands.`,
    );
  }
}
