import { orca, withDensityFilter } from 'bitecs-crowd';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { programOf } from '../../src/avoidance/model.js';
import { kernel, readView, writeParameters, writeView } from '../support/decide.js';
import { densityAhead, speedAtDensity } from './vision-oracles.js';
import { inUnits, situations } from './vision-situations.js';

function filtered(situation, options = {}) {
  writeView(situation);
  kernel.applyDensityFilter(writeParameters(programOf(withDensityFilter(orca(), options)).filterValues));
  return { x: readView('preferredX'), z: readView('preferredZ') };
}

function lattice(perSquareMetre) {
  const gap = Math.sqrt(2 / Math.sqrt(3) / perSquareMetre);
  return Array.from({ length: 121 }, (_, k) => [(k % 11) - 5, Math.floor(k / 11) - 5])
    .filter(([i, j]) => i || j)
    .map(([i, j]) => ({ x: gap * (i + j / 2) + 0.01, z: (gap * j * Math.sqrt(3)) / 2 + 0.003 }));
}

test('the filter matches its equations, in metres and in centimetres', () => {
  let slowed = 0;
  const property = fc.property(situations, fc.constantFrom(1, 100), (situation, unit) => {
    const stride = { strideFactor: 0.9, strideBuffer: 0.6 };
    const { preferredX, preferredZ } = situation.self;
    const kept = Math.min(1, speedAtDensity(densityAhead(situation), stride) / Math.hypot(preferredX, preferredZ));
    const { x, z } = filtered(inUnits(situation, unit), stride);
    expect(Math.hypot(x / unit - kept * preferredX, z / unit - kept * preferredZ)).toBeLessThan(1e-3);
    if (kept < 1) slowed++;
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(slowed).toBeGreaterThan(50);
});

test.each([0.5, 1.5, 2, 3])('at %f people a square metre the speed is near the measured one', (density) => {
  const weidmann = 1.34 * (1 - Math.exp(-1.913 * (1 / density - 1 / 5.4)));
  const { x } = filtered({ self: { preferredX: 1.34 }, neighbours: lattice(density) });
  expect(Math.abs(x - weidmann)).toBeLessThan(0.15);
});

test('a wall slows no more for being cut into many edges', () => {
  const self = { preferredX: 1.3 };
  const pieces = Array.from({ length: 20 }, (_, k) => [k / 5 - 1, -0.1, (k + 1) / 5 - 1, -0.1]);
  const whole = filtered({ self, neighbours: lattice(1), walls: [[-1, -0.1, 3, -0.1]] });
  expect(whole.x).toBeLessThan(1);
  expect(filtered({ self, neighbours: lattice(1), walls: pieces }).x).toBeCloseTo(whole.x, 5);
});

test('a standing agent goes on standing', () => {
  expect(filtered({ self: {}, neighbours: [{ x: 0, z: 0 }] })).toEqual({ x: 0, z: 0 });
});

test('the wrapped model is left as it was, and bad input is named', () => {
  const plain = orca();
  expect(withDensityFilter(plain).parameters).toEqual({ ...plain.parameters, strideFactor: 1.57, strideBuffer: 0.9 });
  expect(programOf(plain).filterValues).toBeUndefined();
  expect(() => withDensityFilter(plain, { strideBuffer: -1 })).toThrow(/strideBuffer is -1/);
  expect(() => withDensityFilter(orca)).toThrow(/model is a function/);
});
