import { removeEntity } from 'bitecs';
import { calm, orca } from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { at, distance, grid, stage, wallWithDoors } from './stage.js';

describe.each([calm(), orca()])('$name', (model) => {
  test('those who stand step aside for a walker, and go back', async () => {
    const { crowd, send, play, where, heard } = await stage({ size: [10, 1.2], model });
    const places = grid(0, 0, 3, 3, 0.7);
    const idlers = send(places, () => null);
    const walker = crowd.addAgent({ position: at(-6, 0), goal: at(8, 0) });
    const away = () => Math.max(...idlers.map((idler, k) => distance(where(idler), places[k])));
    let farthest = 0;
    play(35, () => void (farthest = Math.max(farthest, away())));
    expect(heard('arrived')).toEqual([walker]);
    expect(farthest).toBeGreaterThan(0.2);
    expect(away()).toBeLessThan(0.2);
    expect(idlers.map((idler) => crowd.stateOf(idler))).toEqual(idlers.map(() => 'idle'));
  });

  test('a row that holds its ground is walked round', async () => {
    const { crowd, send, play, where, heard } = await stage({ size: [10, 10], model });
    const places = grid(0, 0, 1, 13, 0.55);
    const guards = send(places, () => null, { holdGround: true });
    crowd.addAgent({ position: at(-6, 0), goal: at(6, 0) });
    expect(play(40, () => heard('arrived').length > 0)).toBe(true);
    guards.forEach((guard, k) => expect(distance(where(guard), places[k])).toBeLessThan(1e-5));
  });

  test('a door that is held is given up for another', async () => {
    const { crowd, send, play, heard } = await stage({
      size: [10, 14],
      boxes: wallWithDoors(14, [0, 1.5], [11, 1.5]),
      model,
    });
    send(grid(0, 0, 1, 2, 0.6), () => null, { holdGround: true });
    crowd.addAgent({ position: at(-6, 0), goal: at(6, 0) });
    expect(play(60, () => heard('arrived').length > 0)).toBe(true);
    expect(heard('stuck')).toEqual([]);
  });

  test.each([
    ['in the open', at(4, 0), 5.5],
    ['against a wall', at(13.7, 0), 7.5],
    ['in a corner', at(13.7, 9.7), 10],
  ])('a crowd gathers at a point %s and comes to rest', async (_, goal, spread) => {
    const { crowd, send, play, where, heard, overlap } = await stage({ size: [14, 10], model });
    const people = send(grid(-7, 0, 10, 8, 1.1), () => goal);
    play(70);
    const before = people.map(where);
    play(5);
    expect(people.map(where)).toEqual(before);
    expect(heard('arrived').toSorted((a, b) => a - b)).toEqual(people);
    expect(Math.max(...before.map((place) => distance(place, goal)))).toBeLessThan(spread);
    expect(overlap()).toBeLessThan(0.02);
    expect(new Set(people.map((person) => crowd.stateOf(person)))).toEqual(new Set(['arrived']));
  });
});

test('a gathering closes up when room appears, without arriving again', async () => {
  const { crowd, send, play, where, heard } = await stage({ size: [14, 10] });
  const goal = at(4, 0);
  const people = send(grid(-5, 0, 8, 6), () => goal);
  play(40);
  const fromGoal = (person) => distance(where(person), goal);
  const outer = people.toSorted((a, b) => fromGoal(a) - fromGoal(b)).slice(30);
  const meanDistance = () => outer.reduce((sum, person) => sum + fromGoal(person), 0) / outer.length;
  const before = meanDistance();
  for (const person of people) if (!outer.includes(person)) removeEntity(crowd.world, person);
  play(20);
  expect(meanDistance()).toBeLessThan(0.6 * before);
  expect(heard('arrived')).toHaveLength(people.length);
});

test.each([
  ['in the open', at(0, 0)],
  ['in a corner', at(5.7, 5.7)],
])('agents spawned on one spot %s part smoothly and stay on the floor', async (_, spot) => {
  const { crowd, send, play, where, overlap } = await stage({ size: [6, 6] });
  const people = send(
    Array.from({ length: 40 }, () => spot),
    () => null,
  );
  let before = people.map(where);
  let fastest = 0;
  play(25, () => {
    const after = people.map(where);
    fastest = Math.max(fastest, ...after.map((place, k) => distance(place, before[k]) / crowd.timeStep));
    before = after;
  });
  expect(fastest).toBeLessThan(1.4);
  expect(overlap()).toBeLessThan(0.03);
  expect(Math.max(...before.flatMap(({ x, z }) => [Math.abs(x), Math.abs(z)]))).toBeLessThan(5.8);
  play(1);
  expect(people.map(where)).toEqual(before);
});

test('two large agents who come abreast to goals that overlap do not each wait for the other', async () => {
  const { crowd, play, heard } = await stage({ size: [10, 10] });
  for (const side of [1, -1]) crowd.addAgent({ position: at(1.2 * side, 2.4), goal: at(-0.55 * side, 0), radius: 0.8 });
  expect(play(8, () => heard('arrived').length === 2)).toBe(true);
});

test('one who stopped short takes the last step once its goal is free', async () => {
  const { crowd, play, where } = await stage({ size: [10, 10] });
  const first = crowd.addAgent({ position: at(1, 0), goal: at(0, 0) });
  const giant = crowd.addAgent({ position: at(-6, 0), goal: at(0, 0), radius: 0.8 });
  play(10);
  expect([crowd.stateOf(giant), distance(where(giant), at(0, 0)) > 0.8]).toEqual(['arrived', true]);
  crowd.setGoal(first, at(8, 0));
  play(8);
  expect(distance(where(giant), at(0, 0))).toBeLessThan(0.35);
});

test.each([0.27, 0.33, 0.4, 0.47])(
  'one who stopped short of a goal does not block another who is sent %s m from it',
  async (apart) => {
    const { crowd, play, heard } = await stage({ size: [10, 10] });
    crowd.addAgent({ position: at(0, 0), holdGround: true });
    crowd.addAgent({ position: at(-5, 0), goal: at(-0.3, 0) });
    play(7);
    const late = crowd.addAgent({ position: at(-5, 0), goal: at(-0.3 - apart, 0) });
    expect(play(10, () => heard('arrived').includes(late))).toBe(true);
  },
);

test('a walk ends however much of its goal is covered by one who holds its ground', async () => {
  const { crowd, send, play, heard } = await stage({ size: [10, 42] });
  const rows = grid(0, 0, 1, 41, 2);
  send(rows, () => null, { holdGround: true });
  rows.forEach(({ z }, k) => crowd.addAgent({ position: at(-5, z), goal: at(-0.3 - 0.005 * k, z) }));
  play(10);
  expect(heard('arrived')).toHaveLength(rows.length);
});
