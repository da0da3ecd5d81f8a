import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { buildNavMesh } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { at, distance, grid, stage } from '../behaviour/stage.js';
import { floor } from '../crowd/level.js';

const CHUNK = 32;
/** A road with a bay on one side or the other. */
const chunk = (k) => [
  ...floor(k * CHUNK, -3, (k + 1) * CHUNK, 3),
  ...floor(k * CHUNK + 8, k % 2 ? 3 : -5, k * CHUNK + 14, k % 2 ? 5 : -3),
];
const chunksAround = (k) => [k - 1, k, k + 1].map(chunk);

function heapInUse() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return process.memoryUsage().heapUsed;
}

test('a party walks for an hour through a world that is streamed around it, in flat memory', async () => {
  const { crowd, send, play, where, heard, now } = await stage({
    floors: chunksAround(0),
    size: [0, 0],
    timeStep: 0.1,
  });
  const party = send(grid(8, 0, 2, 2), ({ x, z }) => at(x + 40, z));
  const crates = [];
  const memory = [];
  let [longestStep, loaded] = [0, 0];
  while (now() < 3600) {
    let before = party.map(where);
    const hasLeftChunk = play(60, () => {
      const places = party.map(where);
      longestStep = Math.max(longestStep, ...places.map((place, k) => distance(place, before[k])));
      before = places;
      return places[0].x > (loaded + 1) * CHUNK;
    });
    expect(hasLeftChunk).toBe(true);
    crowd.setNavMesh(await buildNavMesh({ positions: chunksAround(++loaded).flat() }, { previous: crowd.navMesh }));
    crates.push(crowd.addObstacle({ position: at((loaded + 1) * CHUNK + 4, 0, 1), size: at(1, 2, 2) }));
    if (crates.length > 4) crowd.removeObstacle(crates.shift());
    party.forEach((one, k) => crowd.setGoal(one, at((loaded + 1) * CHUNK + 20, k - 1.5)));
    if (loaded % 45 === 0) memory.push({ crowd: crowd.stats.memoryBytes, heap: heapInUse() });
  }
  // Far enough for the navmesh's origin to have moved with every chunk of the second half.
  expect(Math.min(...party.map((one) => where(one).x))).toBeGreaterThan(4400);
  expect(longestStep).toBeLessThan(0.2);
  expect([heard('stranded'), heard('unreachable'), heard('fault')]).toEqual([[], [], []]);
  expect(memory.at(-1).crowd).toBe(memory[0].crowd);
  expect(memory.at(-1).heap - memory[0].heap).toBeLessThan(1e6);
}, 120_000);
