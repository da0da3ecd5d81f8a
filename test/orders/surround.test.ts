import { removeEntity } from 'bitecs';
import { expect, test } from 'vitest';
import { at, distance, grid, stage, wallWithDoors } from '../behaviour/stage.js';
import { floor, write } from '../crowd/level.js';
import { middleOf } from './support.js';

async function siege(points, { target = at(0, 0), reach = 1, settings = {}, ...level } = {}) {
  const game = await stage({ size: [30, 12], ...level });
  const { crowd, where } = game;
  const player = crowd.addAgent({ position: target, movedBy: 'game' });
  const chasers = game.send(points, () => null, { speed: 3, ...settings });
  for (const chaser of chasers) crowd.follow(chaser, player, { distance: reach, surround: true });
  const inReach = (of = player) =>
    chasers.filter((chaser) => crowd.hasAgent(chaser) && distance(where(chaser), where(of)) < reach + 0.25);
  const walk = (seconds, x, z, done?) =>
    game.play(seconds, () => {
      write(crowd.components.Position, player, at(where(player).x + x / 30, where(player).z + z / 30));
      return done?.();
    });
  return { ...game, player, chasers, inReach, walk };
}

test.each([
  [0.25, 1, 10],
  [0.4, 1.5, 9],
])('chasers of radius %s close round a walking target from behind, and keep up', async (radius, reach, places) => {
  const options = { target: at(-16, 0), reach, settings: { radius } };
  const { walk, inReach, where, player, chasers, overlap } = await siege(grid(-24, 0, 8, 6, 1.1), options);
  walk(22, 1.4, 0);
  expect(inReach()).toHaveLength(places);
  expect(distance(middleOf(chasers.map(where)), where(player))).toBeLessThan(1);
  expect(overlap()).toBeLessThan(0.05);
});

test('a chaser cuts off a target that a plain follower trails', async () => {
  const timeToReach = async (surround) => {
    const { crowd, chasers, player, walk, now, inReach } = await siege([at(-8, 10)], {
      target: at(-20, -2),
      settings: { speed: 2 },
    });
    crowd.follow(chasers[0], player, { distance: 1, surround });
    walk(20, 1.9, 0, () => inReach().length > 0);
    return now();
  };
  expect(await timeToReach(true)).toBeLessThan(0.75 * (await timeToReach(false)));
});

test('a few come from all sides', async () => {
  const { play, chasers, where, inReach } = await siege(grid(-8, 0, 2, 2));
  play(8);
  expect(inReach()).toHaveLength(4);
  expect(distance(middleOf(chasers.map(where)), at(0, 0))).toBeLessThan(0.2);
});

test('the rest wait in further rings, at rest, and take the places that fall free', async () => {
  const { crowd, play, chasers, where, inReach, heard } = await siege(grid(-10, 0, 8, 6));
  play(20);
  const before = chasers.map(where);
  play(3);
  expect(chasers.map(where)).toEqual(before);
  expect(Math.max(...before.map((point) => distance(point, at(0, 0))))).toBeLessThan(3.5);
  for (let round = 0; round < 4; round++) {
    expect(inReach()).toHaveLength(10);
    for (const chaser of inReach().slice(0, 3)) removeEntity(crowd.world, chaser);
    expect(play(4, () => inReach().length === 10)).toBe(true);
  }
  expect(heard('arrived')).toEqual([]);
});

test('one who is due in a tight ring is let through', async () => {
  const options = { target: at(-16, 0), reach: 1.2, settings: { radius: 0.4 } };
  const { crowd, walk, play, inReach } = await siege(grid(-24, 0, 7, 7, 1.4), options);
  walk(15, 1.5, 0);
  play(8);
  for (let round = 0; round < 6; round++) {
    removeEntity(crowd.world, inReach()[round]);
    expect(play(4, () => inReach().length === 7)).toBe(true);
  }
});

test('nobody takes a place behind the wall at which the target stands', async () => {
  const { play, chasers, where, inReach } = await siege(grid(-8, 4, 5, 5), {
    target: at(-0.6, 0),
    boxes: wallWithDoors(12, [4, 2]),
  });
  play(20);
  expect(inReach().length).toBeGreaterThanOrEqual(5);
  expect(chasers.filter((chaser) => where(chaser).x > 0)).toEqual([]);
});

test('the rings of two targets side by side do not fight over ground', async () => {
  const { crowd, play, chasers, where, inReach, overlap } = await siege(grid(-8, 0, 6, 6), { target: at(0, -0.8) });
  const second = crowd.addAgent({ position: at(0, 0.8), movedBy: 'game' });
  for (const chaser of chasers.slice(18)) crowd.follow(chaser, second, { distance: 1, surround: true });
  play(25);
  const before = chasers.map(where);
  play(3);
  expect(Math.max(...chasers.map((chaser, k) => distance(where(chaser), before[k])))).toBeLessThan(0.1);
  expect(Math.min(inReach().length, inReach(second).length)).toBeGreaterThanOrEqual(6);
  expect(overlap()).toBeLessThan(0.05);
});

test('archers keep their own ring, outside the swordsmen', async () => {
  const { crowd, play, chasers, player, where } = await siege(grid(-12, 0, 4, 3));
  for (const archer of chasers.slice(6)) crowd.follow(archer, player, { distance: 5, surround: true });
  play(15);
  expect(chasers.map((chaser) => Math.round(distance(where(chaser), at(0, 0))))).toEqual(
    chasers.map((_, k) => (k < 6 ? 1 : 5)),
  );
});

test('chasers under their target go up to it', async () => {
  const floors = [floor(-12, -6, 0, 6), floor(0, -2, 6, 2, 0, 3), floor(6, -6, 16, 6, 3), floor(0, 2.5, 16, 6)];
  const { play, inReach } = await siege(grid(11, 4, 3, 3), { target: at(11, 4, 3), floors });
  expect(play(20, () => inReach().length === 9)).toBe(true);
});

test('two sides that surround each other meet, and come to rest', async () => {
  const { crowd, send, play, where } = await stage({ size: [20, 12] });
  const sides = [-6, 6].map((x) => send(grid(x, 0, 3, 4), () => null, { speed: 2 }));
  for (const [side, fighters] of sides.entries()) {
    for (const [k, fighter] of fighters.entries())
      crowd.follow(fighter, sides[1 - side][k >> 1], { distance: 1, surround: true });
  }
  play(20);
  const before = sides.flat().map(where);
  play(3);
  expect(distance(middleOf(before), at(0, 0))).toBeLessThan(4);
  expect(distance(middleOf(sides.flat().map(where)), middleOf(before))).toBeLessThan(0.1);
});

test('chasers stop when their target is removed, and a bad option is refused', async () => {
  const { crowd, play, chasers, player, heard } = await siege(grid(-8, 0, 2, 2));
  expect(() => crowd.follow(chasers[0], player, { surround: 'yes' as never })).toThrow(
    /surround is "yes"; give true or false/,
  );
  play(1);
  removeEntity(crowd.world, player);
  play(1);
  expect(new Set(heard('targetLost'))).toEqual(new Set(chasers));
  expect(chasers.map((chaser) => crowd.stateOf(chaser))).toEqual(chasers.map(() => 'idle'));
});
