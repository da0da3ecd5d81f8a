// Most mutations get a new, valid checksum, so that they reach the checks of the contents and then the kernel.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seal } from '../../src/bytes/envelope.js';
import { FIELD_NAMES } from '../../src/wasm/tables.js';
import { openSnapshot, pack, SNAPSHOT, unpack } from '../../systems/snapshot/format.js';
import { at, buildYard, open, run } from '../crowd/level.js';
import { playOn, startGame } from './replay.js';

const ODD_FLOATS = new Int32Array(new Float32Array([NaN, Infinity, -Infinity, 3e38, -1e12, 1e9, 1e-40, -1]).buffer);
const ODD_WORDS = [...ODD_FLOATS, 0, 1, 2, 3, 9, 10, 11, 64, 5000, -1, -2, 0x7fffffff, -0x80000000];
const ODD_VALUES = [null, -1, 0, 0.5, 7, 1e9, 1e30, '', 'constructor', [], {}, true];

const navMesh = await buildYard();
const game = await startGame({ navMesh, agents: 9 });
playOn(game, 30);
game.crowd.setWaypoints(2, [at(3, 3), at(9, 3)], { loop: true });
game.crowd.follow(3, 4);
game.crowd.teleport(1, at(24.5, 10));
game.crowd.addArea({ position: at(4, 14), radius: 2, height: 2 }, 1);
game.crowd.configure(5, { filter: { costs: { 1: 4 } }, radius: 0.4 });
run(game.crowd, 12);
game.crowd.stop(6);
const bytes = game.crowd.save();
const { body } = openSnapshot(bytes);
const { header, arrays } = unpack(body);

const pick = (list, n) => list[n % list.length];
const oddWord = (word, n) => (n % 3 ? pick(ODD_WORDS, n >> 2) : word ^ (1 << ((n >> 2) % 32)));
const repack = (newHeader, newArrays) =>
  pack(
    newHeader,
    [...newArrays].map(([name, words]) => [name, words.length, (target) => target.set(words)]),
  );

function changeArray(name, change) {
  return repack(header, new Map(arrays).set(name, change(arrays.get(name))));
}

const changeWord = (name, b, c) =>
  changeArray(name, (words) => (words.length ? words.with(b % words.length, oddWord(pick(words, b), c)) : words));

/** Replaces one value, at any depth. */
function spoil(value, a, b) {
  const keys = typeof value === 'object' && value ? Object.keys(value) : [];
  if (keys.length === 0 || a % 7 === 0) return pick(ODD_VALUES, b);
  const key = pick(keys, a >> 3);
  return Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: spoil(value[key], (a * 31 + 7) % 1000003, b) });
}

const MUTATIONS = [
  (a, b) => (b % 2 ? bytes.subarray(0, a % bytes.length) : bytes.with(a % bytes.length, b)),
  (a, b) => seal(SNAPSHOT, body.length, (target) => target.set(body.with(a % body.length, oddWord(pick(body, a), b)))),
  (a, b) => repack(spoil(header, a, b), arrays),
  (a, b) => changeArray(pick([...arrays.keys()], a), (words) => words.subarray(0, b % (words.length + 1))),
  (a, b, c) => changeWord(pick([...arrays.keys()], a), b, c),
  (a, b, c) => changeWord(pick([...arrays.keys()].slice(0, 10), a), b, c),
  (a, b, c) => changeWord(pick(FIELD_NAMES, a), b, c),
  (a, b, c) => changeWord(pick(FIELD_NAMES, a), b, c),
];

test('10,000 mutations of a snapshot are refused or run, with no crash and no hang', async () => {
  const { crowd } = await open({ navMesh, capacity: 9, entityCapacity: 64 });
  const number = fc.noBias(fc.nat(1e6));
  const draws = fc.sample(fc.tuple(number, number, number), { seed: Number(process.env.SEED ?? 1), numRuns: 10_000 });
  let refused = 0;
  for (const [k, draw] of draws.entries()) {
    const mutated = pick(MUTATIONS, k)(...draw);
    const before = crowd.checksum();
    try {
      crowd.restore(mutated);
    } catch (error) {
      if (!/snapshot|^Entity/.test(error.message) || crowd.checksum() !== before) throw error;
      refused++;
      continue;
    }
    run(crowd, 4);
  }
  expect(refused).toBeGreaterThan(2000);
  expect(refused).toBeLessThan(8000);

  // Had the kernel written outside its records, the crowd would now go another way.
  crowd.restore(bytes);
  for (const one of [crowd, game.crowd]) run(one, 60);
  expect(crowd.checksum()).toBe(game.crowd.checksum());
});
