// Text to rows of cells. A row is one line, or more where a quoted cell holds line breaks.
import type { Line } from './text.js';

/** A space stands for any run of white space. */
export const SEPARATORS = [';', ',', '\t', '|', ' '];

export interface Row extends Line {
  /** Without empty cells at the end, or a comment after the last. */
  cells: string[];
  /** The cells if what looks like a comment at the end is none. */
  uncut?: string[];
  hasOpenQuote?: boolean;
}

const MARK = /^\s*"?(?:#|%|\/\/)+/;
/** A quote in such a line starts no cell. */
const PLAIN_COMMENT = /^\s*(?:#|%|\/\/)+\s/;
/** Also what a spreadsheet makes of an empty row, and the fence round a table that was pasted. */
const BLANK = /^(?:[\s;,|"]*|```\w*\s*)$/;

/** Whether it starts like a comment. */
export const isMarked = ({ text }: Line): boolean => MARK.test(text);

export const commentOf = ({ number, text }: Line): Line => ({ number, text: text.replace(MARK, '') });

function tidy(cells: string[]): string[] {
  const trimmed = cells.map((cell) => cell.trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

const split = (line: string, separator: string): string[] =>
  tidy(separator === ' ' ? line.trim().split(/\s+/) : line.split(separator));

function splitPlain(line: string, separator: string): Pick<Row, 'cells' | 'uncut'> {
  const comment = line.search(/\s#\s/);
  if (comment < 0) return { cells: split(line, separator) };
  return { cells: split(line.slice(0, comment), separator), uncut: split(line, separator) };
}

function closingQuote(text: string, opening: number): number {
  let place = text.indexOf('"', opening + 1);
  while (place >= 0 && text[place + 1] === '"') place = text.indexOf('"', place + 2);
  return place;
}

/** Only a quote at the start of a cell opens one, so that 6" is six inches. */
function splitQuoted(
  text: string,
  start: number,
  separator: string,
): Pick<Row, 'cells' | 'hasOpenQuote'> & { end: number } {
  const endsRow = (place: number): boolean => place >= text.length || text[place] === '\n';
  const isSpace = (place: number): boolean => !endsRow(place) && /\s/.test(text[place]);
  const endsCell = (place: number): boolean =>
    endsRow(place) || (separator === ' ' ? isSpace(place) : text[place] === separator);
  const skip = (place: number, isSkipped: (place: number) => boolean): number => {
    while (isSkipped(place)) place++;
    return place;
  };
  const isPadding = (place: number): boolean => isSpace(place) && !endsCell(place);
  const cells: string[] = [];
  let hasOpenQuote = false;
  for (let place = start; ; place++) {
    const first = skip(place, separator === ' ' ? isSpace : isPadding);
    const closing = text[first] === '"' ? closingQuote(text, first) : -1;
    const isQuoted = closing >= 0 && endsCell(skip(closing + 1, isPadding));
    place = skip(isQuoted ? closing + 1 : first, (other) => !endsCell(other));
    hasOpenQuote ||= text[first] === '"' && (closing < 0 || closing > place);
    cells.push(isQuoted ? text.slice(first + 1, closing).replaceAll('""', '"') : text.slice(first, place));
    if (endsRow(place)) return { cells: tidy(cells), hasOpenQuote, end: place };
  }
}

/** All but the blank ones, comments included. */
export function* rowsOf(text: string, separator: string): Generator<Row> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const lineEnd = text.indexOf('\n', start);
    const line = text.slice(start, lineEnd < 0 ? undefined : lineEnd);
    if (line.includes('"') && !PLAIN_COMMENT.test(line)) {
      const { end, ...parts } = splitQuoted(text, start, separator);
      const whole = text.slice(start, end);
      if (!BLANK.test(whole)) yield { number, text: whole, ...parts };
      number += whole.split('\n').length - 1;
      start = end + 1;
    } else {
      if (!BLANK.test(line)) yield { number, text: line, ...splitPlain(line, separator) };
      start += line.length + 1;
    }
  }
}
