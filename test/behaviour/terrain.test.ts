import { expect, test } from 'vitest';
import { floor } from '../crowd/level.js';
import { at, distance, grid, stage, wallWithDoors } from './stage.js';

const ISLANDS = { size: [12, 5], floors: [floor(-12, -5, -1.5, 5), floor(1.5, -5, 12, 5, 1)] };
const JUMP = { start: at(-2, 0), end: at(2, 0, 1) };
const doorLeaf = (z) => ({ position: at(0, z, 1), size: at(0.3, 2.4, 2) });

test('a link is crossed at the walking speed', async () => {
  const { crowd, play, events } = await stage(ISLANDS);
  const link = crowd.addLink(JUMP);
  const walker = crowd.addAgent({ position: at(-8, 2), goal: at(8, 2, 1) });
  const states = new Set();
  play(20, () => void states.add(crowd.stateOf(walker)));
  expect(events.map(({ name, details }) => [name, details[0]])).toEqual([
    ['linkStart', link],
    ['linkEnd', link],
    ['arrived', undefined],
  ]);
  expect(events[1].time - events[0].time).toBeCloseTo(Math.hypot(4, 1) / 1.3, 0);
  expect(states).toContain('onLink');
});

test('groups queue for a link from both ends, and all get over', async () => {
  const { crowd, send, evacuate } = await stage(ISLANDS);
  crowd.addLink(JUMP);
  send(grid(-6, 0, 3, 4), ({ z }) => at(10, z, 1));
  send(
    grid(6, 0, 3, 4).map((point) => ({ ...point, y: 1 })),
    ({ z }) => at(-10, z),
  );
  const { left, deepest } = evacuate(150);
  expect(left).toBe(0);
  expect(deepest).toBeLessThan(0.2);
});

test('a manual link hands one agent at a time to the game', async () => {
  const { crowd, send, play, heard, where } = await stage(ISLANDS);
  crowd.addLink({ ...JUMP, manual: true });
  const people = send(grid(-5, 0, 1, 3), ({ z }) => at(8, z, 1));
  for (let turn = 1; turn <= people.length; turn++) {
    play(8);
    expect(heard('linkStart')).toHaveLength(turn);
    const jumper = heard('linkStart').at(-1);
    crowd.components.Position.y[jumper] = 6;
    play(0.2);
    expect([where(jumper).y, crowd.stateOf(jumper)]).toEqual([6, 'onLink']);
    crowd.finishLink(jumper);
    crowd.step();
    expect(distance(where(jumper), JUMP.end)).toBeLessThan(0.1);
  }
  play(10);
  expect(heard('arrived')).toHaveLength(3);
});

test('a one-way link, and one whose area is forbidden, are not taken', async () => {
  const { crowd, play, heard } = await stage(ISLANDS);
  crowd.addLink({ ...JUMP, bidirectional: false, area: 2 });
  const back = crowd.addAgent({ position: at(8, 3, 1), goal: at(-8, 3) });
  const barred = crowd.addAgent({ position: at(-8, -3), goal: at(8, -3, 1), filter: { costs: { 2: Infinity } } });
  play(10);
  expect([heard('unreachable'), heard('linkStart')]).toEqual([[back, barred], []]);
});

test('closing a door sends walkers round; with none left they wait, and go on when one opens', async () => {
  const { crowd, play, heard, where } = await stage({ size: [10, 10], boxes: wallWithDoors(10, [0, 2], [7, 2]) });
  const walker = crowd.addAgent({ position: at(-8, 0), goal: at(8, 0) });
  play(1);
  const near = crowd.addObstacle(doorLeaf(0));
  play(0.2);
  expect(crowd.routeOf(walker)[0].z).toBeGreaterThan(5);
  crowd.addObstacle(doorLeaf(7));
  play(15);
  expect([heard('unreachable'), heard('arrived')]).toEqual([[walker], []]);
  expect(where(walker).x).toBeLessThan(0);
  crowd.removeObstacle(near);
  play(15);
  expect([heard('unreachable'), heard('arrived')]).toEqual([[walker], [walker]]);
});

test('one caught inside an obstacle walks out, and a moving obstacle leaves nobody inside', async () => {
  const { crowd, play, where } = await stage({ size: [10, 10] });
  const caught = crowd.addAgent({ position: at(0.3, 0.1) });
  crowd.step();
  const crate = crowd.addObstacle({ position: at(0, 0, 1), radius: 1, height: 2 });
  let before = where(caught);
  let fastest = 0;
  const watch = () => {
    fastest = Math.max(fastest, distance(where(caught), before) / crowd.timeStep);
    before = where(caught);
  };
  play(2, watch);
  expect(distance(before, at(0, 0))).toBeGreaterThan(1.2);
  let x = 0;
  play(6, () => {
    crowd.moveObstacle(crate, at((x += 0.02), 0, 1));
    watch();
  });
  play(1, watch);
  expect(distance(before, at(x, 0))).toBeGreaterThan(1.2);
  expect(fastest).toBeLessThan(1.4);
});

test('heights and links survive obstacles beside them', async () => {
  const floors = [floor(-12, -5, -1.5, 5, -3, 0), floor(1.5, -5, 12, 5, 1)];
  const { crowd, play, where, heard } = await stage({ size: [12, 5], floors });
  crowd.addLink({ ...JUMP, start: at(-2, 0, -0.15) });
  crowd.addObstacle({ position: at(-5, 0, -0.5), size: at(1, 3, 2) });
  crowd.removeObstacle(crowd.addObstacle({ position: at(2, 0, 2), radius: 1, height: 2 }));
  const walker = crowd.addAgent({ position: at(-11, 0, -2.7), goal: at(8, 0, 1) });
  let worst = 0;
  play(25, () => {
    const { x, y } = where(walker);
    if (x < -2.5) worst = Math.max(worst, Math.abs(y - (3 * (x + 1.5)) / 10.5));
  });
  expect(heard('arrived')).toEqual([walker]);
  expect(worst).toBeLessThan(0.1);
});

test('an obstacle or a link off the navmesh is refused, and the crowd carries on', async () => {
  const { crowd, play, heard } = await stage(ISLANDS);
  crowd.addAgent({ position: at(-8, 0), goal: at(-4, 0) });
  expect(() => crowd.addObstacle({ position: at(90, 0), radius: 1, height: 2 })).toThrow(/90/);
  expect(() => crowd.addLink({ start: at(-2, 0), end: at(0, 70) })).toThrow(/70/);
  expect(play(6, () => heard('arrived').length > 0)).toBe(true);
});
