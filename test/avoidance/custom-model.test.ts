import { defineModel, orca } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { headwayKeeper } from '../../docs/snippets/custom-model.js';
import { headOn, ring, walk } from './walks.js';

test("the manual's model passes an oncoming walker unaided, where doing nothing walks through it", async () => {
  const { seconds, gap } = await walk(headOn(), { model: headwayKeeper(), help: false });
  expect(seconds).toBeLessThan(9);
  expect(gap).toBeGreaterThan(0);
  const idle = defineModel({ name: 'idle', decide() {} });
  expect((await walk(headOn(), { model: idle, help: false })).gap).toBeLessThan(-0.5);
});

test("the manual's model mixes with a built-in one", async () => {
  const models = [headwayKeeper(), orca()];
  expect((await walk(ring(8, (index) => ({ model: models[index % 2] })))).seconds).toBeLessThan(40);
});
