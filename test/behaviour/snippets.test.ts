import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { navMesh as baked } from '../../docs/snippets/bake.js';
import { furnish } from '../../docs/snippets/furnish.js';
import { postGuards } from '../../docs/snippets/guards.js';
import { tick } from '../../docs/snippets/pipeline.js';
import { navMesh as loaded } from '../../docs/snippets/save-navmesh.js';
import { setMood } from '../../docs/snippets/switch-model.js';
import { models } from '../../docs/snippets/vision.js';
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

test("the manual's models walk, and can be switched on the way", async () => {
  const { crowd, play, heard } = await stage({ size: [10, 10] });
  const people = models.map((model, k) => crowd.addAgent({ position: at(-4, 2 * k), goal: at(4, 2 * k), model }));
  const moody = crowd.addAgent({ position: at(-4, -4), goal: at(4, -4) });
  for (const isCautious of [true, false]) {
    setMood(crowd, moody, isCautious);
    play(6);
  }
  expect(new Set(heard('arrived'))).toEqual(new Set([...people, moody]));
});

test.each([
  ['baked', baked, furnish],
  ['loaded', loaded, () => {}],
])("the manual's %s navmesh can be walked on", async (_, navMesh, prepare) => {
  const crowd = await createCrowd(createWorld(), { navMesh });
  prepare(crowd);
  const walker = crowd.addAgent({ position: at(1, 2), goal: at(5, 2) });
  for (let count = 0; count < 300; count++) crowd.step();
  expect(crowd.stateOf(walker)).toBe('arrived');
  crowd.dispose();
});
