// A file's units come from the file or from the caller. Where neither tells, or they disagree, reading stops.
import { describe } from '../../src/check.js';
import type { Column } from './columns.js';
import { type Line, lineError, toNumber } from './text.js';

export type LengthUnit = 'm' | 'cm' | 'mm';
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

function shortName(unit: string | undefined): string | undefined {
  const long = /^(centi|milli)?(?:(m)et(?:re|er)|(s)ec(?:ond)?)s?$/.exec(unit ?? '');
  return long ? `${long[1]?.[0] ?? ''}${long[2] ?? long[3]}` : unit;
}

function divisorOf(unit: string, known: Readonly<Record<string, number>>): number {
  if (Object.hasOwn(known, unit)) return known[unit];
  throw new RangeError(`A column is in ${describe(unit)}; convert it to one of ${Object.keys(known).join(', ')}.`);
}

/** The value that the comments state, if they do. They must agree. */
function statedIn(comments: readonly Line[], pattern: RegExp): string | undefined {
  let stated: string | undefined;
  for (const line of comments) {
    const value = pattern.exec(line.text.toLowerCase())?.slice(1).find(Boolean);
    if (value && stated && value !== stated) {
      throw lineError(line, `this says ${value}, but an earlier comment says ${stated}; remove one of them.`);
    }
    stated ??= value;
  }
  return stated;
}

const STATED_UNIT = /(?:^\s*units?\s*[:=]\s*|coordinates\W+in\s+)(mm|cm|m|(?:centi|milli)?met(?:re|er)s?)\b/;
const STATED_RATE = /^\s*(?:frame[ _]?rate|fps)\s*[:=]?\s*(\d+(?:[.,]\d+)?)/;

export function unitsPerMetre(column: Column, comments: readonly Line[], given: LengthUnit | undefined): number {
  const stated = shortName(column.unit ?? statedIn(comments, STATED_UNIT));
  const ask = 'The file does not say what its lengths are in; give unit: "m", "cm" or "mm".';
  return divisorOf(settle('unit', stated, given, ask), PER_METRE);
}

export function framesPerSecond(comments: readonly Line[], given: number | undefined): number {
  const stated = statedIn(comments, STATED_RATE);
  const ask = 'The file counts frames and does not say how many make a second; give frameRate.';
  return settle('frameRate', toNumber(stated ?? '0') || undefined, given, ask);
}

/** A time column is in seconds, but one of whole numbers might as well hold milliseconds or frames. */
export function unitsPerSecond(column: Column, allWhole: boolean, given: TimeUnit | undefined): number {
  const ask =
    'The times are whole numbers with no unit; give timeUnit: "s" or "ms", or call the column "frame" if it counts frames.';
  const stated = shortName(column.unit);
  return divisorOf(settle('timeUnit', stated, given ?? (stated || allWhole ? undefined : 's'), ask), PER_SECOND);
}
