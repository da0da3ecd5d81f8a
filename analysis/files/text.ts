// Bytes to text, as editors and spreadsheets save it.
import { describe } from '../../src/check.js';

/** A file's text or bytes. */
export type FileContent = string | Uint8Array | ArrayBuffer;

export interface Line {
  /** From 1. */
  number: number;
  text: string;
}

export const lineError = (line: Pick<Line, 'number'>, message: string): Error =>
  new SyntaxError(`Line ${line.number}: ${message}`);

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

/** With plain line feeds, and without byte-order marks, padding with NULs or the end-of-file mark of DOS. */
export const textOf = (content: FileContent): string =>
  decode(content)
    .replaceAll('\ufeff', '')
    .replaceAll('\u001a', '')
    .replaceAll('\0', '')
    .normalize()
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
