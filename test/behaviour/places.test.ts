// Generated places, on seeds that tuning does not use. `late` and `turned` are parts of what each place allows.
import * as library from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { KIND_NAMES } from '../../scripts/tuning/places.mjs';
import { preparePlace, runPlace } from '../../scripts/tuning/trial.mjs';

const SEEDS = [2_000_001, 2_000_002, 2_000_003];
const places = new Map();

async function meanOver(kind, options) {
  if (!places.has(kind)) places.set(kind, await Promise.all(SEEDS.map((seed) => preparePlace(kind, seed))));
  const runs = [];
  for (const place of places.get(kind)) runs.push(await runPlace(place, options));
  const mean = (name) => runs.reduce((sum, run) => sum + run[name], 0) / runs.length;
  return { late: mean('late'), turned: mean('turned'), left: mean('left'), stuck: mean('stuck') };
}

test.each(KIND_NAMES)('the default model gets everyone through "%s" in time, and calmly', async (kind) => {
  const { late, turned, left, stuck } = await meanOver(kind);
  expect([left, stuck]).toEqual([0, 0]);
  expect(late).toBeLessThan(1.5);
  expect(turned).toBeLessThan(1.5);
});

const NAMED = ['orca', 'hrvo', 'velocitySpace', 'predictive', 'gradientVision', 'densityVision', 'bearingVision'];

describe.each(NAMED)('%s', (name) => {
  test.each(['bend', 'door', 'tunnel'])('gets everyone through "%s"', async (kind) => {
    const { late, turned, left } = await meanOver(kind, { model: Reflect.get(library, name)() });
    expect(left).toBe(0);
    expect(late).toBeLessThan(2.5);
    expect(turned).toBeLessThan(6);
  });
});

describe.each([
  ['at 0.1 m/s', { tempo: 0.1 / 1.3, timeStep: 1 / 5 }],
  ['at 5 m/s', { tempo: 5 / 1.3 }],
  ['at 20 m/s', { tempo: 20 / 1.3, timeStep: 1 / 60 }],
  ['at 5 ticks a second', { timeStep: 1 / 5 }],
  ['at 60 ticks a second', { timeStep: 1 / 60 }],
])('%s', (_, options) => {
  test.each(['fork', 'door', 'tunnel'])('"%s" goes much as it does for a walker at 30', async (kind) => {
    const { late, turned, left, stuck } = await meanOver(kind, options);
    expect([left, stuck]).toEqual([0, 0]);
    expect(late).toBeLessThan(1.5);
    // Where a tick is a whole step, a shuffle shows as more turning.
    expect(turned).toBeLessThan(2.25);
  });
});
