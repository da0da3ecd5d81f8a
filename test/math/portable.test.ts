import fc from 'fast-check';
import { expect, test } from 'vitest';
import { atan2, cos, exp, log, pow, sin } from '../../src/math/portable.js';

const portable = { atan2, cos, exp, log, pow, sin };

const between = (min, max) =>
  fc.oneof(
    fc.double({ min, max, noNaN: true }),
    fc.integer({ min: 0, max: 1e9 }).map((k) => min + (max - min) * (k / 1e9)),
  );

test.each([
  ['sin', [between(-1e6, 1e6)], 1e-15, 0],
  ['cos', [between(-1e6, 1e6)], 1e-15, 0],
  ['exp', [between(-700, 709)], 0, 1e-15],
  ['log', [between(5e-324, 1e300)], 0, 1e-15],
  ['pow', [between(1e-3, 1e3), between(-20, 20)], 0, 1e-13],
  ['atan2', [between(-1e3, 1e3), between(-1e3, 1e3)], 2e-15, 0],
])('%s agrees with the engine', (name, inputs, absolute, relative) => {
  const isClose = (...values) => {
    const expected = Math[name](...values);
    return Math.abs(portable[name](...values) - expected) <= absolute + relative * Math.abs(expected);
  };
  fc.assert(fc.property(...inputs, isClose), { seed: 1, numRuns: 3000 });
});

test.each([
  ['sin', [0], [NaN], [Infinity]],
  ['cos', [0], [NaN]],
  ['exp', [0], [1000], [-1000], [Infinity], [-Infinity], [NaN]],
  ['log', [1], [0], [-1], [Infinity], [NaN]],
  ['pow', [0, 0], [0, 0.5], [0, -0.5], [2, 10], [-2, 3], [-1, 101], [-2, 0.5], [NaN, 2]],
  ['atan2', [0, 0], [0, -1], [-0, -1], [1, 0], [1, 1], [Infinity, Infinity], [NaN, 1]],
])('%s is exact at its special values', (name, ...cases) => {
  for (const [a, b] of cases) expect(portable[name](a, b), `${a}, ${b}`).toBe(Math[name](a, b));
});
