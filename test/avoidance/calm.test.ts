// One decision at a time. The agent is at the origin and walks along +x, so its right is -z.
import { calm } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { BUFFER } from '../../src/kernel/tuning.js';
import { decide, readView } from '../support/decide.js';

const model = calm();
const WALKING = { velocityX: 1.3, preferredX: 1.3, personalSpace: 0.2, memory0: 1, memory2: 1 };
const speedOf = ({ x, z }) => Math.hypot(x, z);

/** The answer once its heading and pace have settled, with everyone held in place. */
function settled({ self, ...situation }) {
  let [memory, answer] = [{}, undefined];
  for (let round = 0; round < 20; round++) {
    answer = decide(model, { self: { ...WALKING, ...self, ...memory }, ...situation });
    memory = Object.fromEntries(['memory0', 'memory1', 'memory2'].map((name) => [name, readView(name)]));
  }
  return answer;
}

test('alone, it takes the preferred velocity; with none, it stands', () => {
  expect(decide(model, { self: WALKING })).toMatchObject({ x: expect.closeTo(1.3, 5), z: expect.closeTo(0, 5) });
  expect(speedOf(decide(model, { self: { ...WALKING, preferredX: 0 }, neighbours: [{ x: 0.6, z: 0 }] }))).toBe(0);
});

test('it passes one who comes straight at it on the right, by enough for both to clear their bodies', () => {
  const { x, z } = settled({ neighbours: [{ x: 4, z: 0, velocityX: -1.3 }] });
  expect(x).toBeGreaterThan(1.2);
  // The other does as much, and they meet after 2 m each.
  expect((2 * -z * 2) / x).toBeGreaterThan(0.5);
});

test('it does not turn for one who will pass well clear, or who is behind it', () => {
  const neighbours = [
    { x: 3, z: 1.2, velocityX: -1.3 },
    { x: -1.5, z: 0, velocityX: 1.3 },
  ];
  expect(settled({ neighbours })).toMatchObject({ x: expect.closeTo(1.3, 3), z: expect.closeTo(0, 3) });
});

test('in a queue, it walks as fast as the one ahead, and stands when that one does', () => {
  const walls = [
    [-5, -0.02, 5, -0.02],
    [5, 0.02, -5, 0.02],
  ];
  const behind = (speed) =>
    settled({ self: { velocityX: speed }, walls, neighbours: [{ x: 0.71, z: 0, velocityX: speed, intentX: 1.3 }] });
  expect(behind(0.6).x).toBeCloseTo(0.6, 1);
  expect(speedOf(behind(0))).toBeLessThan(0.1);
});

test('it heads into a wall no faster than it can stop', () => {
  const toward = (gap) => decide(model, { self: WALKING, walls: [[gap, -5, gap, 5]] }).x;
  expect(toward(0.05)).toBeLessThanOrEqual(0.05 / 0.1);
  expect(toward(0.6)).toBeGreaterThan(1.2);
});

test('pressed from the side, it gives more ground to one who outranks it, and no faster than a shuffle', () => {
  const blocker = { x: 0.51, z: 0 };
  const ground = (rank) =>
    decide(model, {
      self: { ...WALKING, velocityX: 0, rank: 10, nearestGap: 0.01 },
      neighbours: [blocker, { x: 0, z: 0.5 + 0.25 * BUFFER * 0.85, intentZ: -1.3, rank }],
    });
  expect(-ground(20).z).toBeGreaterThan(-ground(5).z + 0.01);
  expect(-ground(5).z).toBeGreaterThan(0);
  expect(speedOf(ground(20))).toBeLessThan(0.2);
});

test('a snail decides as a walker does, in its own time', () => {
  const at = (tempo) =>
    decide(model, {
      self: {
        ...WALKING,
        velocityX: 1.3 * tempo,
        preferredX: 1.3 * tempo,
        speed: 1.3 * tempo,
        maxSpeed: 2 * tempo,
        beat: 0.25 / 1.3 / tempo,
        interval: 0.1 / tempo,
      },
      neighbours: [{ x: 2, z: 0.1, velocityX: -1.3 * tempo }],
    });
  expect(at(1).z).toBeLessThan(-0.02);
  expect(at(0.1)).toMatchObject({ x: expect.closeTo(at(1).x / 10, 4), z: expect.closeTo(at(1).z / 10, 4) });
});
