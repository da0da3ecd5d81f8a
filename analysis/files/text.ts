// Bytes to lines, lines to cells and cells to numbers, as editors and spreadsheets save them.
import { describe } from '../../src/check.js';

export type FileContent = string | Uint8Array | ArrayBuffer;

export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

/** A space stands for any run of white space. */
export const SEPARATORS = [';', ',', '\t', '|', ' '];

export const lineError = (line: Pick<Line, 'number'>, message: string): Error =>
  new SyntaxError(`Line ${line.number}: ${message}`);

export const excerpt = (text: string): string => describe(text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** UTF-8, but for lines that are not. Only ids and comments can tell, and this code page keeps different ids apart. */
function decodeLines(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\ufffd')) return text;
  const legacyLines = new TextDecoder('windows-1252').decode(bytes).split('\n');
  const lines = text.split('\n').map((line, index) => (line.includes('\ufffd') ? legacyLines[index] : line));
  return lines.join('\n');
}

function decode(content: FileContent): string {
  if (typeof content === 'string') return content;
  if (!ArrayBuffer.isView(content) && !(content instanceof ArrayBuffer)) {
    throw new TypeError(`content is ${describe(content)}; give the file's text or its bytes.`);
  }
  const bytes = content instanceof ArrayBuffer ? new Uint8Array(content) : content;
  // Without a byte-order mark, UTF-16 shows in the zero half of its first character.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  return decodeLines(bytes);
}

const COMMENT = /^\s*"?(#|%|\/\/)+/;
/** Also what a spreadsheet makes of an empty row, and the end-of-file mark of DOS. */
const isBlank = (text: string): boolean => /^[\s;,|"]*$/.test(text.replace('\u001a', ''));

export function splitLines(content: FileContent): { comments: Line[]; lines: Line[] } {
  const all = decode(content)
    .replaceAll('\ufeff', '')
    .normalize()
    .split(/\r*\n|\r/)
    .map((text, index) => ({ number: index + 1, text }))
    .filter(({ text }) => !isBlank(text));
  return {
    comments: all
      .filter(({ text }) => COMMENT.test(text))
      .map((line) => ({ ...line, text: line.text.replace(COMMENT, '') })),
    lines: all.filter(({ text }) => !COMMENT.test(text)),
  };
}

function splitQuoted(text: string, separator: string): string[] {
  const cells = [''];
  let quoted = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (quoted && character === '"' && text[index + 1] === '"') cells[cells.length - 1] += text[index++];
    else if (character === '"') quoted = !quoted;
    else if (quoted || character !== separator) cells[cells.length - 1] += character;
    else if (separator !== ' ' || cells.at(-1)) cells.push('');
  }
  return cells;
}

/** Leaves out empty cells at the end, and a comment after the last. */
export function splitCells(line: string, separator: string): string[] {
  const quoted = line.includes('"');
  const bare = quoted ? line : line.replace(/\s#\s.*$/, '');
  const text = separator === ' ' ? bare.trim().replace(/\s+/g, ' ') : bare;
  const cells = (quoted ? splitQuoted(text, separator) : text.split(separator)).map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

const NUMBER = /^[-+−]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;

export const isNumber = (cell: string): boolean => NUMBER.test(cell);

export const toNumber = (cell: string): number => Number(cell.replace(',', '.').replace('−', '-'));

/** Reads one file's numbers. They must agree on the decimal mark, or one of the marks groups thousands. */
export class NumberReader {
  private firstFraction: { mark: string; line: Line; cell: string } | undefined;

  read(cell: string, name: string, line: Line): number {
    const value = isNumber(cell) ? toNumber(cell) : Number.NaN;
    if (!Number.isFinite(value)) {
      throw lineError(line, `${name} is ${cell ? excerpt(cell) : 'empty'}; give a plain number, or remove the row.`);
    }
    const mark = /[.,]/.exec(cell)?.[0];
    if (!mark) return value;
    const first = (this.firstFraction ??= { mark, line, cell });
    if (mark === first.mark) return value;
    throw lineError(
      line,
      `${name} is ${excerpt(cell)}, but line ${first.line.number} has ${excerpt(first.cell)}; use one decimal mark, and none between thousands.`,
    );
  }
}
