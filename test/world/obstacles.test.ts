// Obstacles that appear on people.
import { expect, test } from 'vitest';
import { at, distance, stage, wallWithDoors } from '../behaviour/stage.js';
import { floor } from '../crowd/level.js';

const crate = (x, z, width, depth, y = 0) => ({ position: at(x, z, y + 1), size: at(width, depth, 2) });
const causes = (events) => events.filter(({ name }) => name === 'stranded').map(({ details }) => details[0]);

test.each(['baked', 'an obstacle'])('a crate puts nobody through a wall that is %s', async (kind) => {
  const { crowd, play, where } = await stage({ size: [8, 6], boxes: kind === 'baked' ? [[0, -6, 0.2, 6]] : [] });
  if (kind !== 'baked') crowd.addObstacle(crate(0.1, 0, 0.2, 14));
  const agent = crowd.addAgent({ position: at(-0.4, 0.1) });
  crowd.step();
  crowd.addObstacle(crate(-2, 0, 4, 4));
  expect(play(4, () => where(agent).x > -0.2)).toBe(false);
  expect(distance(where(agent), at(-0.4, 2.3))).toBeLessThan(0.1);
});

test('a large crate upstairs drops nobody to the floor below', async () => {
  const { crowd, play, where } = await stage({
    size: [12, 12],
    floors: [floor(-12, -12, 12, 12), floor(-8, -8, 8, 8, 2.5)],
  });
  const agent = crowd.addAgent({ position: at(0.5, 0, 2.5) });
  crowd.step();
  crowd.addObstacle(crate(0, 0, 10, 10, 2.5));
  expect(play(6, () => Math.abs(where(agent).y - 2.5) > 0.01)).toBe(false);
  expect(distance(where(agent), at(5.3, 0, 2.5))).toBeLessThan(0.1);
});

test('the way out follows a bend and a slope', async () => {
  const floors = [floor(-8, -1, 0, 1, -2, 0), floor(0, -1, 2, 9)];
  const { crowd, play, where, heard } = await stage({ size: [9, 9], floors });
  const agent = crowd.addAgent({ position: at(-3, 0, -0.75) });
  crowd.step();
  crowd.addObstacle({ position: at(-3, 0, 0), size: at(14, 8, 6) });
  const isOffFloor = ({ x, y, z }) => (x < 0 && Math.abs(z) > 1) || Math.abs(y - Math.min(x / 4, 0)) > 0.1;
  expect(play(10, () => isOffFloor(where(agent)))).toBe(false);
  expect([where(agent).z > 4.2, heard('stranded')]).toEqual([true, []]);
});

test('one with no way out stays, is reported once, and goes on when there is one', async () => {
  const { crowd, play, where, heard, events } = await stage({ size: [10, 4], boxes: wallWithDoors(4, [0, 2]) });
  const agent = crowd.addAgent({ position: at(-3, 0), goal: at(8, 0) });
  const door = crowd.addObstacle(crate(0, 0, 0.2, 3));
  crowd.addObstacle(crate(-5, 0, 9, 9));
  play(2);
  crowd.addObstacle(crate(-8, 0, 1, 1));
  play(2);
  expect([where(agent), crowd.stateOf(agent), causes(events)]).toEqual([at(-3, 0), 'waiting', ['shutIn']]);
  crowd.removeObstacle(door);
  play(12);
  expect(heard('arrived')).toEqual([agent]);
});

test('a door that shuts on someone leaves them on their side of it, even with no room there', async () => {
  const { crowd, play, where, events } = await stage({ size: [6, 1], boxes: [[-6, -1, -0.4, 1]] });
  const agent = crowd.addAgent({ position: at(-0.1, 0) });
  crowd.step();
  const before = where(agent);
  crowd.addObstacle(crate(before.x + 0.1, 0, 0, 4));
  play(2);
  expect([where(agent), causes(events)]).toEqual([before, ['shutIn']]);
});

test('the way out keeps off ground that the agent is forbidden', async () => {
  const { crowd, play, where } = await stage({ size: [8, 8] });
  crowd.addArea(crate(4, 0, 6, 16, -1), 1);
  const agent = crowd.addAgent({ position: at(0.5, 0.1), filter: { costs: { 1: Infinity } } });
  crowd.addObstacle(crate(0, 0, 3, 3));
  expect(play(3, () => where(agent).x > 1)).toBe(false);
  expect(where(agent).z).toBeCloseTo(1.75, 1);
});

test('one whose link ends under a new crate lands there and walks out, and not beyond the wall behind it', async () => {
  const floors = [floor(-9, -5, -2, 5), floor(2, -5, 9, 5)];
  const { crowd, play, where } = await stage({ size: [9, 5], floors, boxes: [[3, -5, 3.2, 5]] });
  crowd.addLink({ start: at(-2.5, 0), end: at(2.6, 0) });
  const agent = crowd.addAgent({ position: at(-4, 0), goal: at(2.5, 4) });
  play(5, () => crowd.stateOf(agent) === 'onLink');
  crowd.addObstacle(crate(2.4, -0.5, 1, 4));
  expect(play(15, () => where(agent).x > 3)).toBe(false);
  expect(distance(where(agent), at(2.5, 4))).toBeLessThan(0.2);
});

test('only those whose routes an obstacle crosses plan again', async () => {
  const { crowd, play } = await stage({ size: [20, 10] });
  for (let z = -8; z <= 8; z += 2) crowd.addAgent({ position: at(-18, z), goal: at(18, z) });
  play(1);
  crowd.addObstacle(crate(10, 4, 1, 1));
  crowd.systems.gather(crowd.world);
  expect(crowd.stats.pendingRoutes).toBe(1);
});

test('one more than the most is refused, until one is removed', async () => {
  const { crowd } = await stage({ size: [4, 4] });
  const post = { position: at(0, 0, 1), radius: 0.1, height: 2, exact: true };
  for (let count = 0; count < 50_000; count++) crowd.addObstacle(post);
  expect(() => crowd.addObstacle(post)).toThrow(/has 50000 obstacles, areas and links.*remove some/);
  expect(() => crowd.addLink({ start: at(1, 1), end: at(2, 2) })).toThrow(/50000/);
  crowd.removeObstacle(1);
  expect(crowd.addObstacle(post)).toBe(50_001);
});
