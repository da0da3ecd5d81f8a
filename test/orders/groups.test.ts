import { hasComponent, removeEntity } from 'bitecs';
import { describe, expect, test } from 'vitest';
import { at, distance, grid, stage, wallWithDoors } from '../behaviour/stage.js';
import { buildYard, ISLAND, JUMP, open, run, write } from '../crowd/level.js';
import { degreesOff, EAST, extentOf, middleOf, spreadOf } from './support.js';

async function squad(points, level = {}, speedOf = (k) => 2 + (k % 3)) {
  const game = await stage({ size: [24, 12], ...level });
  const members = points.map((position, k) => game.crowd.addAgent({ position, speed: speedOf(k) }));
  const places = () => members.filter((member) => game.crowd.hasAgent(member)).map(game.where);
  const march = (seconds, watch = () => {}) =>
    game.play(seconds, () => {
      watch();
      return game.heard('arrived').length === places().length;
    });
  return { ...game, members, places, march };
}

const rounded = (points) =>
  points.map(({ x, z }) => `${Math.round(4 * x) / 4 + 0} ${Math.round(4 * z) / 4 + 0}`).toSorted();
const pointsOf = (text) => text.split(', ').map((pair) => at(...(pair.split(' ').map(Number) as [number, number])));

test.each([
  ['line', '10 -2.5, 10 -1.5, 10 -0.5, 10 0.5, 10 1.5, 10 2.5'],
  ['column', '7.5 0, 8.5 0, 9.5 0, 10.5 0, 11.5 0, 12.5 0'],
  ['box', '9.5 -1, 9.5 0, 9.5 1, 10.5 -1, 10.5 0, 10.5 1'],
  ['wedge', '11.33 0, 10.33 -0.5, 10.33 0.5, 9.33 -1, 9.33 0, 9.33 1'],
  ['keep', '8.5 -0.75, 10 -0.75, 11.5 -0.75, 8.5 0.75, 10 0.75, 11.5 0.75'],
  [pointsOf('0 3, 1 0, -1 0, 2 -1, -2 -1, 0 -1'), '13 0, 10 -1, 10 1, 9 -2, 9 2, 9 0'],
])('formation %#: each arrives once at its slot, and faces the front', async (formation: never, slots) => {
  const { crowd, members, march, play, places, heard } = await squad(grid(-10, 4, 3, 2, 1.5));
  crowd.moveGroup(members, at(10, 0), { formation, spacing: 1, facing: EAST });
  expect(march(14)).toBe(true);
  play(1);
  for (const slot of pointsOf(slots))
    expect(Math.min(...places().map((place) => distance(place, slot)))).toBeLessThan(0.15);
  expect(heard('arrived').toSorted((a, b) => a - b)).toEqual(members);
  expect(Math.max(...members.map((member) => degreesOff(crowd, member, EAST)))).toBeLessThan(1);
});

test('a line that turns about keeps its order, so no paths cross', async () => {
  const { crowd, members, march, places } = await squad(grid(0, 0, 1, 8).toReversed());
  crowd.moveGroup(members, at(-12, 0), { formation: 'line' });
  const isInOrder = () => places().every((place, k, all) => k === 0 || place.z < all[k - 1].z);
  expect(march(10, () => expect(isInOrder()).toBe(true))).toBe(true);
});

test('members keep their shape at the pace of the slowest', async () => {
  const { crowd, members, play, places } = await squad(grid(-20, 0, 3, 3), {}, (k) => (k === 4 ? 1 : 5));
  crowd.moveGroup(members, at(20, 0));
  expect(play(15, () => spreadOf(places()) > 1.6)).toBe(false);
  expect(middleOf(places()).x).toBeCloseTo(-5, 0);
});

test('an order may be repeated on every tick, and one to where they stand is reported again', async () => {
  const { crowd, members, play, places, heard } = await squad(grid(-10, 0, 2, 2), {}, (k) => 1 + k);
  const order = () => crowd.moveGroup(members, at(0, 0), { formation: 'box', facing: EAST });
  play(8, () => {
    order();
    expect(spreadOf(places())).toBeLessThan(1);
    return false;
  });
  play(4);
  order();
  play(1);
  expect(heard('arrived')).toHaveLength(8);
});

test('a box narrows at a gate, and has formed up again before its goal', async () => {
  const { crowd, members, march, play, places, overlap } = await squad(grid(-16, 0, 4, 4), {
    boxes: wallWithDoors(12, [0, 1.4]),
  });
  crowd.moveGroup(members, at(21, 0), { formation: 'box' });
  play(30, () => {
    expect([spreadOf(places()) < 5, overlap() < 0.1]).toEqual([true, true]);
    return middleOf(places()).x > 15;
  });
  for (const axis of ['x', 'z']) expect(extentOf(places(), axis)).toBeCloseTo(3, 0);
  expect(march(5)).toBe(true);
});

test('a group passes a building on one side', async () => {
  const { crowd, members, march, places } = await squad(grid(-16, 0, 3, 4), { boxes: [[-6, -6, 6, 6]] });
  crowd.moveGroup(members, at(16, 0));
  expect(march(30, () => expect(spreadOf(places())).toBeLessThan(4.5))).toBe(true);
});

test('slots in a wall, or behind one, move to free ground on this side', async () => {
  const boxes = [
    [9, -3, 11, -1],
    [-5, 2, 24, 2.5],
  ];
  const { crowd, members, march, play, places, heard, overlap } = await squad(grid(-10, -2, 3, 4), { boxes });
  crowd.moveGroup(members, at(10, 0), { formation: 'line', facing: EAST });
  expect(march(25)).toBe(true);
  play(3);
  const { Goal } = crowd.components;
  const misses = members.map((member, k) => distance(places()[k], at(Goal.x[member], Goal.z[member], places()[k].y)));
  expect(Math.max(...misses)).toBeLessThan(0.3);
  expect(places().filter(({ z }) => z > 2)).toEqual([]);
  expect(rounded(places())).toEqual(expect.arrayContaining(['10 -5.5', '10 -4.5', '10 0.5']));
  expect([heard('unreachable'), overlap() < 0.01]).toEqual([[], true]);
});

test.each([
  ['a goal beyond the level', grid(-10, 0, 3, 3), at(80, 0), { formation: 'box' }, 22],
  ['a spacing that is too small', grid(-10, 0, 3, 3), at(10, 0), { formation: 'box', spacing: 0.1 }, 14],
  ['members in a heap', grid(-10, 0, 3, 3, 0), at(10, 0), {}, 16],
])('with %s, all get room and arrive in good time', async (_, points, goal, options, seconds) => {
  const { crowd, members, march, overlap } = await squad(points);
  crowd.moveGroup(members, goal, options as never);
  expect(march(seconds)).toBe(true);
  expect(overlap()).toBeLessThan(0.05);
});

test('a member that is removed, paused or given another order holds nobody back', async () => {
  const { crowd, members, play, where } = await squad(grid(-20, 0, 1, 6), {}, (k) => (k < 4 ? 0.5 : 3));
  const { Goal, Formation } = crowd.components;
  crowd.moveGroup(members, at(20, 0));
  play(2);
  removeEntity(crowd.world, members[0]);
  crowd.setGoal(members[1], at(-20, -9));
  write(Goal, members[2], at(-20, -8));
  crowd.pause(members[3]);
  play(5);
  expect(members.slice(1).map((member) => hasComponent(crowd.world, member, Formation))).toEqual([
    false,
    false,
    true,
    true,
    true,
  ]);
  for (const member of members.slice(4)) expect(where(member).x).toBeGreaterThan(-6);
});

test('a goal out of reach is reported by all, who go on once there is a way', async () => {
  const { crowd, heard } = await open({ navMesh: await buildYard() });
  const members = grid(20, 4, 2, 2).map((position) => crowd.addAgent({ position, speed: 3 }));
  crowd.moveGroup(members, ISLAND, { formation: 'box' });
  run(crowd, 200);
  expect([heard('unreachable').length, heard('arrived').length]).toEqual([4, 0]);
  crowd.addLink(JUMP);
  run(crowd, 450);
  expect(heard('arrived')).toHaveLength(4);
});

test('bad input names the value and the cure, and changes nothing', async () => {
  const { crowd } = await open();
  const members = grid(0, 0, 5, 1).map((position) => crowd.addAgent({ position }));
  const before = crowd.save();
  const refusals: [unknown, unknown, RegExp][] = [
    [[], {}, /entities is empty; give an array of at least one agent/],
    [3, {}, /entities is 3; give an array/],
    [[1, 99], {}, /Entity 99 is not an agent/],
    [[1, 2, 1], {}, /entities has 1 twice/],
    [members, { formation: 'circle' }, /formation is "circle"; give one of keep, line, column, box, wedge, friends/],
    [members, { formation: 'friends' }, /for 5 agents; give at most 4/],
    [members, { formation: [EAST] }, /1 offsets for 5 agents; give one for each/],
    [[1], { formation: [{ x: 0 }] }, /formation\[0\].z is undefined/],
    [members, { spacing: 0 }, /spacing is 0; give a number/],
    [members, { facing: { x: 0, z: 0 } }, /facing is \(0, 0\)/],
    [members, { shape: 'line' }, /no option "shape"/],
  ];
  for (const [entities, options, message] of refusals)
    expect(() => crowd.moveGroup(entities as never, at(5, 5), options as never)).toThrow(message);
  expect(() => crowd.moveGroup(members, at(NaN, 0))).toThrow(/goal.x is NaN/);
  expect(crowd.save()).toEqual(before);
});

describe('friends', () => {
  async function stroll(count, level = {}) {
    const game = await squad(grid(-20, 0, 1, count, 0.8), { size: [24, 4], ...level }, () => 1.3);
    game.crowd.moveGroup(game.members, at(22, 0), { formation: 'friends' });
    return game;
  }

  test.each([2, 3, 4])('%s walk abreast, 0.04 to 0.08 m/s slower for each further one', async (count) => {
    const { play, places } = await stroll(count);
    play(3);
    const start = middleOf(places()).x;
    play(5);
    const slowing = (1.3 - (middleOf(places()).x - start) / 5) / (count - 1);
    expect(slowing).toBeGreaterThan(0.04);
    expect(slowing).toBeLessThan(0.08);
    expect(extentOf(places(), 'x')).toBeLessThan(0.1);
    expect(extentOf(places(), 'z')).toBeCloseTo(0.75 * (count - 1), 1);
  });

  test('two who start apart close up without hurrying', async () => {
    const { crowd, members, play, places } = await squad(grid(-20, 0, 1, 2, 2), {}, () => 1.3);
    crowd.moveGroup(members, at(22, 0), { formation: 'friends' });
    play(6);
    expect(extentOf(places(), 'z')).toBeLessThan(0.85);
    expect(middleOf(places()).x).toBeLessThan(-20 + 6 * 1.26);
  });

  test('three bend into a V in a crowd, which goes round them', async () => {
    const { play, places, send, where } = await stroll(3);
    const ahead = new Set(send(grid(3, 0, 10, 4, 1.6), ({ z }) => at(-23, z)));
    let [deepest, through] = [0, 0];
    play(20, () => {
      const [left, middle, right] = places();
      deepest = Math.max(deepest, Math.min(left.x, right.x) - middle.x);
      for (const stranger of ahead) {
        const { x, z } = where(stranger);
        if (x < middle.x && ahead.delete(stranger) && z > left.z && z < right.z) through++;
      }
      return false;
    });
    expect([ahead.size, through]).toEqual([0, 0]);
    expect(deepest).toBeGreaterThan(0.3);
    expect(extentOf(places(), 'x')).toBeLessThan(0.15);
  });

  test('they file through a door, and are abreast again beyond it', async () => {
    const { play, places } = await stroll(3, { boxes: wallWithDoors(4, [0, 1]) });
    expect(play(30, () => middleOf(places()).x > 8)).toBe(true);
    expect(extentOf(places(), 'x')).toBeLessThan(0.3);
    expect(extentOf(places(), 'z')).toBeGreaterThan(1.3);
  });
});

test('hordes, squads and friends come out the same on any number of threads, and after a restore', async () => {
  const level = { size: [24, 12], boxes: wallWithDoors(12, [0, 3]), capacity: 400 };
  async function battle(threads) {
    const game = await squad(grid(-12, 0, 16, 20), { ...level, threads });
    const { crowd, members } = game;
    crowd.moveGroup(members.slice(0, 40), at(15, 0), { formation: 'wedge' });
    for (let k = 40; k < 160; k += 3)
      crowd.moveGroup(members.slice(k, k + 3), at(20, k / 8 - 12), { formation: 'friends' });
    for (const chaser of members.slice(160)) {
      crowd.follow(chaser, members[15], { surround: true });
      crowd.face(chaser, members[15]);
    }
    game.play(3);
    return game;
  }
  const games = [await battle(1), await battle(3), await stage(level as never)];
  games[2].crowd.restore(games[0].crowd.save());
  for (const { play } of games) play(5);
  expect(games[1].crowd.stats.threads).toBe(3);
  expect(new Set(games.map(({ crowd }) => crowd.checksum())).size).toBe(1);
  for (const { crowd } of games) crowd.dispose();
});
