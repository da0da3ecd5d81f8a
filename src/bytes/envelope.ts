// What every saved file starts with: four little-endian words for its kind, version, length in bytes and checksum.
import { describe } from '../check.js';
import { checksum } from './checksum.js';

export interface Format {
  /** What errors call it, such as "navmesh". */
  readonly name: string;
  /** Four ASCII letters. */
  readonly magic: string;
  /** The version that is written, and the newest that is read. From 1. */
  readonly version: number;
}

const HEADER_WORDS = 4;
const HEADER_BYTES = HEADER_WORDS * 4;

/** Makes a file whose body of `wordCount` words `write` fills in. The body is aligned for 64-bit views. */
export function seal(format: Format, wordCount: number, write: (body: Int32Array) => void): Uint8Array<ArrayBuffer> {
  const words = new Int32Array(HEADER_WORDS + wordCount);
  const body = words.subarray(HEADER_WORDS);
  write(body);
  words.set([0, format.version, words.byteLength, checksum(body, format.version)]);
  const bytes = new Uint8Array(words.buffer);
  for (let k = 0; k < 4; k++) bytes[k] = format.magic.charCodeAt(k);
  return bytes;
}

export const corrupt = (format: Format, cause: string): Error =>
  new Error(`The ${format.name} is corrupt: ${cause}. Save it again, and store it as binary data.`);

/** Checks a file and returns its body, which is aligned for 64-bit views and may share the memory of `given`. */
export function unseal(format: Format, given: Uint8Array | ArrayBuffer): { version: number; body: Int32Array } {
  const { name, magic } = format;
  const bytes = alignedBytes(name, given);
  if (!magic.startsWith(String.fromCharCode(...bytes.subarray(0, 4)))) {
    throw new Error(`These bytes are not a ${name} saved by bitecs-crowd: they do not start with "${magic}".`);
  }
  const truncated = (needed: string): Error =>
    new Error(`The ${name} is truncated: it has ${bytes.length} of ${needed} bytes. Load the whole file.`);
  if (bytes.length < HEADER_BYTES) throw truncated(`at least ${HEADER_BYTES}`);
  const [, version, length, digest] = new Uint32Array(bytes.buffer, bytes.byteOffset, HEADER_WORDS);
  if (version > format.version) {
    throw new Error(`The ${name} has version ${version}, newer than ${format.version}. Update bitecs-crowd.`);
  }
  if (bytes.length < length) throw truncated(`${length}`);
  if (bytes.length > length || length % 4) throw corrupt(format, `it has ${bytes.length} bytes and claims ${length}`);
  const body = new Int32Array(bytes.buffer, bytes.byteOffset + HEADER_BYTES, length / 4 - HEADER_WORDS);
  if (version === 0 || checksum(body, version) !== digest) throw corrupt(format, 'its checksum does not match');
  return { version, body };
}

function alignedBytes(name: string, given: unknown): Uint8Array {
  if (given instanceof ArrayBuffer) return new Uint8Array(given);
  if (!ArrayBuffer.isView(given)) {
    throw new TypeError(`The ${name} is ${describe(given)}; give a Uint8Array or an ArrayBuffer.`);
  }
  const bytes = new Uint8Array(given.buffer, given.byteOffset, given.byteLength);
  return bytes.byteOffset % 8 ? bytes.slice() : bytes;
}
