// A file's units come from the file or from the caller. Where neither tells, or they disagree, reading stops.
import { describe } from '../../src/check.js';
import { toNumber } from './numbers.js';
import { type Line, lineError } from './text.js';

/** The units that a file's positions may be in. */
export type LengthUnit = 'm' | 'cm' | 'mm';
/** The units that a file's times may be in. */
export type TimeUnit = 's' | 'ms';

export const PER_METRE: Readonly<Record<string, number>> = { m: 1, cm: 100, mm: 1000 };
export const PER_SECOND: Readonly<Record<string, number>> = { s: 1, ms: 1000 };

function settle<Value>(option: string, stated: Value | undefined, given: Value | undefined, ask: string): Value {
  if (stated !== undefined && given !== undefined && stated !== given) {
    throw new RangeError(
      `${option} is ${describe(given)}, but the file says ${describe(stated)}; leave it out, or correct the file.`,
    );
  }
  const value = stated ?? given;
  if (value === undefined) throw new RangeError(ask);
  return value;
}

export function shortName(unit: string | undefined): string | undefined {
  if (unit === 'msec') return 'ms';
  const long = /^(centi|milli)?(?:(m)et(?:re|er)|(s)ec(?:ond)?)s?$/.exec(unit ?? '');
  return long ? `${long[1]?.[0] ?? ''}${long[2] ?? long[3]}` : unit;
}

function divisorOf(unit: string, known: Readonly<Record<string, number>>): number {
  if (Object.hasOwn(known, unit)) return known[unit];
  throw new RangeError(`A column is in ${describe(unit)}; convert it to one of ${Object.keys(known).join(', ')}.`);
}

/** The value that the comments state, if they do. They must agree. */
function statedIn<Value>(comments: readonly Line[], valueIn: (comment: Line) => Value | undefined): Value | undefined {
  let stated: Value | undefined;
  for (const line of comments) {
    const value = valueIn(line);
    if (value && stated && value !== stated) {
      throw lineError(
        line,
        `this says ${describe(value)}, but an earlier comment says ${describe(stated)}; remove one.`,
      );
    }
    stated ??= value;
  }
  return stated;
}

const STATED_UNIT = /(?:^\s*units?\s*[:=]\s*|coordinates\W+in\s+)(mm|cm|m|(?:centi|milli)?met(?:re|er)s?)\b/;

const unitIn = ({ text }: Line): string | undefined => shortName(STATED_UNIT.exec(text.toLowerCase())?.[1]);

const DECIMAL = /\d+(?:[.,]\d+)?(?:e[-+]?\d+)?/.source;
/** Video tools give 29.97 as 30000/1001. */
const STATED_RATE = new RegExp(
  `^\\s*(?:frame[ _-]?rate|fps)[\\s:=,;"]*(${DECIMAL})(?:\\s*[/:]\\s*(${DECIMAL}))?(.*)`,
  's',
);
/** What makes the number before it mean something else: the rest of a range or a product, or another unit. */
const CHANGES_RATE =
  /^\s*(?:[-–.,'x*×/]?\s*(?!1\/s)\d|to\s+\d|k(?:hz|fps)?\b|m?s\b|(?:frames?\s*)?(?:per|\/)\s*(?!s)\w|fpm)/;
/** A rate rounded to two decimals is still the file's, and 30 is not 29.97. */
const RATE_TOLERANCE = 5e-4;

function rateIn(line: Line, given: number | undefined): number | undefined {
  const [, frames, seconds, rest] = STATED_RATE.exec(line.text.slice(0, 200).toLowerCase()) ?? [];
  if (!frames) return undefined;
  const rate = toNumber(frames) / toNumber(seconds ?? '1');
  // 1/25 is more likely the time between frames.
  const mayBeThousands = /^\d,\d00$/.test(frames);
  const isClear = Number.isFinite(rate) && !mayBeThousands && !CHANGES_RATE.test(rest) && (!seconds || rate >= 1);
  if (isClear) return given && Math.abs(rate / given - 1) < RATE_TOLERANCE ? given : rate || undefined;
  if (given) return undefined;
  throw lineError(line, `${describe(line.text.trim())} is not a plain number of frames a second; give frameRate.`);
}

export function unitsPerMetre(
  heading: string | undefined,
  comments: readonly Line[],
  given: LengthUnit | undefined,
): number {
  const stated = shortName(heading) ?? statedIn(comments, unitIn);
  const ask = 'The file does not say what its lengths are in; give unit: "m", "cm" or "mm".';
  return divisorOf(settle('unit', stated, given, ask), PER_METRE);
}

export function framesPerSecond(comments: readonly Line[], given: number | undefined): number {
  const stated = statedIn(comments, (line) => rateIn(line, given));
  const ask = 'The file counts frames and does not say how many make a second; give frameRate.';
  return settle('frameRate', stated, given, ask);
}

/** A time column is in seconds, but one of whole numbers might as well hold milliseconds or frames. */
export function unitsPerSecond(heading: string | undefined, allWhole: boolean, given: TimeUnit | undefined): number {
  const ask =
    'The times are whole numbers with no unit; give timeUnit: "s" or "ms", or call the column "frame" if it counts frames.';
  const stated = shortName(heading);
  return divisorOf(settle('timeUnit', stated, given ?? (stated || allWhole ? undefined : 's'), ask), PER_SECOND);
}
