import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createModel, MODEL_NAMES } from '../../demo/models.js';
import { defaultState, readState, writeState } from '../../demo/state.js';

test('the default state has an empty address', () => {
  expect(writeState(defaultState())).toBe('');
  expect(readState('')).toEqual({ state: defaultState(), problems: [] });
});

test('every part of the state survives the address', () => {
  const query =
    'scene=circle-40&people=250&help=0&gateClosed=1&paused=1&speed=2&selected=7&model=orca&model.timeHorizon=1.5' +
    '&versus=hrvo&versus.maxNeighbours=4&show=routes,trails&time=12.5&camera=-1.5,1,30,1,2,3';
  const { state, problems } = readState(query);
  expect(problems).toEqual([]);
  expect(state).toMatchObject({ people: 250, help: false, versus: { name: 'hrvo', parameters: { maxNeighbours: 4 } } });
  expect(writeState(state).split('&').sort()).toEqual(query.split('&').sort());
});

test.each([
  ['people=20001', /from 1 to 20000/],
  ['people=', /from 1 to 20000/],
  ['scene=moon', /no scene "moon"/],
  ['model=constructor', /give one of calm, orca/],
  ['model.noSuchThing=1', /no option "noSuchThing"/],
  ['versus.timeHorizon=1', /name the model too/],
  ['camera=1,2,3', /give alpha/],
  ['time=Infinity', /from 0 to 300/],
  ['show=routes,nonsense', /give one of navMesh/],
])('%s is ignored, with the reason', (query, reason) => {
  const { state, problems } = readState(`${query}&speed=2`);
  expect(state).toEqual({ ...defaultState(), speed: 2 });
  expect(problems).toEqual([expect.stringMatching(reason)]);
});

test('any address gives a state that can be run and written again', () => {
  const key = fc.constantFrom(
    ...Object.keys(defaultState()),
    'model.timeHorizon',
    'model.__proto__',
    'versus.maxNeighbours',
  );
  const value = fc.oneof(fc.string(), fc.double().map(String), fc.constantFrom('0', '1', '3', ...MODEL_NAMES));
  fc.assert(
    fc.property(fc.array(fc.tuple(key, value)), (pairs) => {
      const { state } = readState(new URLSearchParams(pairs).toString());
      expect(createModel(state.model).name).toBe(state.model.name);
      expect(readState(writeState(state)).problems).toEqual([]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
