import { expect, test } from 'vitest';
import { postGuards } from '../../docs/snippets/guards.js';
import { tick } from '../../docs/snippets/pipeline.js';
import { at, distance, stage } from './stage.js';

test('the guards of the manual keep their posts, and the patrol keeps out of the mud', async () => {
  const { crowd, play, where, heard } = await stage({ size: [10, 10] });
  const { sentry, patrol, dog } = postGuards(crowd);
  expect(play(30, () => distance(where(patrol), at(0, 5)) < 0.9)).toBe(false);
  expect(heard('waypoint').length).toBeGreaterThan(1);
  expect(distance(where(sentry), at(0, 0))).toBeLessThan(1e-4);
  expect(distance(where(dog), where(patrol))).toBeLessThan(2);
});

test("the manual's pipeline walks an agent and runs the game's system on every tick", async () => {
  const { crowd, where } = await stage({ size: [10, 10] });
  const walker = crowd.addAgent({ position: at(0, 0), goal: at(9, 0) });
  let calls = 0;
  for (let count = 0; count < 60; count++) tick(crowd, () => calls++);
  expect(calls).toBe(60);
  expect(where(walker).x).toBeGreaterThan(2);
});
