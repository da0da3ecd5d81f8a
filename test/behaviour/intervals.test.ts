// An agent's own `decisionInterval`.
import { defineModel } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { at, grid, stage } from './stage.js';

test("each agent decides at its own interval, or at the crowd's, and can be given another", async () => {
  const counts = new Map();
  const model = defineModel({
    name: 'counting',
    decide({ entity, preferred }, chosen) {
      counts.set(entity, (counts.get(entity) ?? 0) + 1);
      Object.assign(chosen, preferred);
    },
  });
  const { crowd, play } = await stage({ size: [30, 12], model, decisionInterval: 0.2 });
  const people = [0, 1, undefined].map((decisionInterval, k) =>
    crowd.addAgent({ position: at(-28, 8 * k - 8), goal: at(28, 8 * k - 8), decisionInterval }),
  );
  function decisionsInFiveSeconds() {
    play(2);
    counts.clear();
    play(5);
    return people.map((person) => counts.get(person));
  }
  expect(decisionsInFiveSeconds()).toEqual([150, 5, 25]);
  people.forEach((person, k) => crowd.configure(person, { decisionInterval: [-1, 0, 0.5][k] }));
  expect(decisionsInFiveSeconds()).toEqual([25, 150, 10]);
});

test('where nine in ten decide once a second, two groups pass without overlapping', async () => {
  const { crowd, evacuate } = await stage({ size: [16, 8] });
  [...grid(-8, 0, 5, 6), ...grid(8, 0.3, 5, 6)].forEach((position, k) =>
    crowd.addAgent({ position, goal: at(-1.3 * position.x, position.z), decisionInterval: k % 10 === 0 ? -1 : 1 }),
  );
  const { left, deepest } = evacuate(90);
  expect(left).toBe(0);
  expect(deepest).toBeLessThan(0.05);
});
