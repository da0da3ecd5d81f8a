import { calm, orca, predictive } from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { at, grid, stage, wallWithDoors } from './stage.js';

const bothWays = (x, columns, rows) => [...grid(-x, 0, columns, rows), ...grid(x, 0, columns, rows)];
const across = ({ x, z }) => at(-Math.sign(x) * 12, z);

const PASSAGES = {
  straight: [
    [-4, -6, 4, -0.45],
    [-4, 0.45, 4, 6],
  ],
  'Z-shaped': [
    [-4, -6, -0.45, 1.55],
    [-4, 2.45, 0.45, 6],
    [0.45, -1.55, 4, 6],
    [-0.45, -6, 4, -2.45],
  ],
  'U-shaped': [
    [-4, -6, 4, -0.45],
    [-4, 0.45, -1.45, 6],
    [-1.45, 4.9, 1.45, 6],
    [1.45, 0.45, 4, 6],
    [-0.55, -0.45, 0.55, 4],
  ],
};

describe.each([calm(), orca(), predictive()])('$name', (model) => {
  test.each([2, 3, 4, 12, 40])('%i who cross an exact circle all get there', async (count) => {
    const { send, evacuate } = await stage({ size: [12, 12], model });
    const ring = Array.from({ length: count }, (_, k) => (2 * Math.PI * k) / count);
    send(
      ring.map((angle) => at(8 * Math.cos(angle), 8 * Math.sin(angle))),
      ({ x, z }) => at(-x, -z),
    );
    const { left, deepest } = evacuate(60);
    expect(left).toBe(0);
    expect(deepest).toBeLessThan(0.05);
  });

  test.each(Object.keys(PASSAGES))('two files get through a %s one-lane passage', async (shape) => {
    const { send, evacuate } = await stage({ size: [14, 6], boxes: PASSAGES[shape], model });
    send(bothWays(8, 2, 3), across);
    const { left, deepest } = evacuate(150);
    expect(left).toBe(0);
    expect(deepest).toBeLessThan(0.05);
  });

  test.each([0.85, 1.5, 2.5])('two groups get through a %f m door', async (width) => {
    const { send, evacuate } = await stage({ size: [14, 7], boxes: wallWithDoors(7, [0, width]), model });
    send(bothWays(6, 4, 4), across);
    expect(evacuate(150).left).toBe(0);
  });

  test('two streams get round the end of one wall', async () => {
    const { send, evacuate, heard } = await stage({ size: [14, 14], boxes: [[-0.3, 0, 0.3, 14]], model });
    send([...grid(-5, 7, 4, 6), ...grid(5, 7, 4, 6)], ({ x, z }) => at(-2 * x, z));
    expect(evacuate(120).left).toBe(0);
    expect(heard('stuck')).toEqual([]);
  });
});

test('the lower priority backs out of a passage', async () => {
  for (const west of [1, 4]) {
    const { crowd, evacuate, heard } = await stage({ size: [14, 6], boxes: PASSAGES.straight });
    const fromWest = crowd.addAgent({ position: at(-6, 0), goal: at(10, 0), priority: west });
    const fromEast = crowd.addAgent({ position: at(6, 0), goal: at(-10, 0), priority: 2 });
    evacuate(60);
    expect(heard('arrived')).toEqual(west > 2 ? [fromWest, fromEast] : [fromEast, fromWest]);
  }
});

test('stuck is reported once, only when nothing helps, and the agent goes on when it can', async () => {
  const { crowd, play, heard, events } = await stage({ size: [14, 6], boxes: PASSAGES.straight });
  const guard = crowd.addAgent({ position: at(0, 0), holdGround: true });
  const walker = crowd.addAgent({ position: at(-6, 0), goal: at(10, 0) });
  play(70);
  expect(heard('stuck')).toEqual([walker]);
  expect(events[0].time).toBeGreaterThan(20);
  crowd.configure(guard, { holdGround: false });
  expect(play(40, () => heard('arrived').includes(walker))).toBe(true);
});

test('a long wait in a queue that moves is not being stuck', async () => {
  const { send, evacuate, heard } = await stage({ size: [14, 7], boxes: wallWithDoors(7, [0, 0.9]) });
  send(grid(-6, 0, 8, 10), () => at(10, 0), { arrivalDistance: 1 });
  expect(evacuate(200).left).toBe(0);
  expect(heard('stuck')).toEqual([]);
});
