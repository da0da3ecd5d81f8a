/**
 * A 32-bit digest, to catch accidents rather than forgery. Each step is reversible, so a change within one word always
 * shows. Pass an earlier result as `seed` to cover several arrays.
 */
export function checksum(words: Int32Array, seed = 0): number {
  // Two lanes, so that the processor need not wait for each multiplication.
  let even = seed ^ 0x3c6ef372;
  let odd = words.length;
  let k = 0;
  for (; k + 1 < words.length; k += 2) {
    even = mix(even, words[k]);
    odd = mix(odd, words[k + 1]);
  }
  if (k < words.length) even = mix(even, words[k]);
  return mix(mix(even, 0), odd) >>> 0;
}

function mix(digest: number, word: number): number {
  const product = Math.imul(digest ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

type Words = Int32Array | Uint32Array | Float32Array | Float64Array;

/** The same memory, as integers. */
export const wordsOf = (array: Words): Int32Array =>
  new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4);

/** The same memory, as floats. */
export const floatsOf = (array: Words): Float32Array =>
  new Float32Array(array.buffer, array.byteOffset, array.byteLength / 4);
