import { removeEntity } from 'bitecs';
import { buildNavMesh } from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { grid, stage, wallWithDoors } from '../behaviour/stage.js';
import { floor, positionOf, run } from '../crowd/level.js';
import { at, bakeRows, crate, crowdOn, flat, lengthOf, mazeRows, seededRandom } from './levels.js';

const maze = await bakeRows(mazeRows({ side: 56, width: 3, loops: 0.02 }));
const [FIRST_ROOM, LAST_ROOM] = [at(1.5, 1.5), at(221.5, 221.5)];
const ISLAND = at(-9, -9);

async function crowdInMaze(count, options) {
  const crowd = await crowdOn(maze, { capacity: count + 2, ...options });
  const random = seededRandom(4);
  const point = () => crowd.randomPoint({ random });
  const agents = Array.from({ length: count }, () => crowd.addAgent({ position: point() }));
  run(crowd, 2);
  return { crowd, agents, point };
}

const ORDERS = {
  'one place': ({ crowd, agents }) => agents.map((agent) => (crowd.setGoal(agent, LAST_ROOM), LAST_ROOM)),
  'a place each': ({ crowd, agents, point }) =>
    agents.map((agent) => {
      const goal = point();
      crowd.setGoal(agent, goal);
      return goal;
    }),
  'a place out of reach': ({ crowd, agents }) => agents.map((agent) => (crowd.setGoal(agent, ISLAND), FIRST_ROOM)),
  'one who walks': ({ crowd, agents }) => {
    const quarry = crowd.addAgent({ position: LAST_ROOM, goal: FIRST_ROOM, speed: 0.3 });
    return agents.map((agent) => (crowd.follow(agent, quarry), LAST_ROOM));
  },
};

describe.each(Object.keys(ORDERS))('a horde in a maze that is sent to %s', (order) => {
  test('sets off the right way at once', async () => {
    const game = await crowdInMaze(3000);
    const { crowd, agents } = game;
    const goals = ORDERS[order](game);
    const watched = agents.map((_, k) => k).filter((k) => k % 30 === 0);
    const left = () => watched.map((k) => crowd.findPath(positionOf(crowd, agents[k]), goals[k]).length);
    const before = left();
    run(crowd, 120);
    const astray = left().filter((length, k) => before[k] > 20 && before[k] - length < (1.3 * 4) / 2);
    expect(astray.length).toBeLessThanOrEqual(5);
  });

  test('goes on alike from a snapshot taken while searches are paused, and whatever the game asks', async () => {
    const game = await crowdInMaze(600);
    const { crowd, point } = game;
    ORDERS[order](game);
    const other = await crowdOn(maze, { capacity: 700 });
    const random = seededRandom(9);
    for (const ticks of [2, 3, 5, 8, 13, 21]) {
      const shape = crate(4 * Math.floor(56 * random()) + 1.5, 4 * Math.floor(56 * random()) + 1.5, 0.6, 0.6);
      other.restore(crowd.save());
      for (const each of [crowd, other]) each.addObstacle(shape);
      for (let tick = 0; tick < ticks; tick++) {
        crowd.findPath(point(), point(), { radius: 0.25 + (tick % 2) / 4, filter: { costs: { 1: 2 } } });
        for (const each of [crowd, other]) each.step();
      }
      expect(other.checksum()).toBe(crowd.checksum());
    }
    expect(Buffer.compare(other.save(), crowd.save())).toBe(0);
  });
});

test('a tick plans for part of a horde only, and a new order goes before the rest', async () => {
  const game = await crowdInMaze(3000);
  const { crowd, agents, point } = game;
  ORDERS['a place each'](game);
  run(crowd, 2);
  expect(crowd.stats.pendingRoutes).toBeGreaterThan(1500);
  const hero = crowd.addAgent({ position: FIRST_ROOM, goal: point() });
  crowd.step();
  expect(crowd.routeOf(hero).length).toBeGreaterThan(2);
  expect(crowd.routeOf(agents[2000])).toHaveLength(1);
});

test('one search serves all who have one goal, long before each could have had its own', async () => {
  const game = await crowdInMaze(3000);
  const { crowd, agents } = game;
  ORDERS['one place'](game);
  run(crowd, 150);
  for (const agent of agents.filter((_, k) => k % 50 === 0 && crowd.stateOf(agents[k]) !== 'arrived')) {
    const shortest = crowd.findPath(positionOf(crowd, agent), LAST_ROOM).length;
    expect(Math.abs(crowd.remainingDistance(agent) - shortest)).toBeLessThan(0.01 * shortest + 1);
  }
});

test('routeOf reaches the goal, with a lead and with more corners than an agent holds', async () => {
  const crowd = await crowdOn(await bakeRows(mazeRows({ side: 56, width: 2 })));
  const [start, goal] = [at(1, 1), at(166, 166)];
  const agent = crowd.addAgent({ position: start, goal });
  const shortest = crowd.findPath(start, goal);
  expect(shortest.points.length).toBeGreaterThan(300);
  for (const ticks of [1, 150]) {
    run(crowd, ticks);
    const route = [positionOf(crowd, agent), ...crowd.routeOf(agent)];
    expect(flat(route.at(-1), goal)).toBeLessThan(0.01);
    expect(lengthOf(route) / shortest.length).toBeCloseTo(1, 1);
  }
});

test('a long trip round a new wall is found although the navmesh changes on every tick', async () => {
  const { crowd } = await crowdInMaze(0);
  const first = crowd.findPath(FIRST_ROOM, LAST_ROOM).points;
  const isDetoured = ({ x, z }) => {
    const wall = crowd.addObstacle(crate(x, z, 7, 7));
    if (crowd.canReach(FIRST_ROOM, LAST_ROOM)) return true;
    crowd.removeObstacle(wall);
    return false;
  };
  expect(first.slice(20, -20).some(isDetoured)).toBe(true);
  const walker = crowd.addAgent({ position: FIRST_ROOM, goal: LAST_ROOM, speed: 0.01 });
  for (let tick = 0; tick < 300; tick++) {
    const area = crowd.addArea(crate(1.5 + 4 * (tick % 50), 101.5, 1, 1), 1);
    crowd.step();
    crowd.removeArea(area);
  }
  expect(crowd.remainingDistance(walker) / crowd.findPath(FIRST_ROOM, LAST_ROOM).length).toBeCloseTo(1, 2);
});

test.each([
  ['wide bodies', { radius: 0.6 }],
  ['a filter that forbids an area', { filter: { costs: { 1: Infinity } } }],
  ['a filter that prices it', { filter: { costs: { 1: 50 } } }],
])('a shared search minds %s', async (_, settings) => {
  const pillars = grid(-14, 0, 6, 9, 3).map(({ x, z }) => [x - 0.3, z - 0.3, x + 0.3, z + 0.3]);
  const { crowd, send, play } = await stage({
    size: [26, 14],
    boxes: [...wallWithDoors(14, [0, 1], [10, 3]), ...pillars],
  });
  crowd.addArea(crate(0, 0, 2, 2), 1);
  const places = grid(-12.5, -1.5, 6, 6, 3).flatMap((place) => [place, place, place]);
  const [picky, plain] = [settings, {}].map((more) => send(places, () => at(10, 0), { mask: 0, ...more }));
  play(1);
  const takesFarDoor = (agent) => crowd.routeOf(agent).some(({ x, z }) => Math.abs(x) < 1 && z > 8);
  expect([picky.every(takesFarDoor), plain.some(takesFarDoor)]).toEqual([true, false]);
});

test.each([
  ['solid', { boxes: [[-5, -5, 5, 5]] }],
  [
    'hollow',
    {
      boxes: [-1, 1].flatMap((side) => [
        [-5, 4.75 * side - 0.25, 5, 4.75 * side + 0.25],
        [4.75 * side - 0.25, -5, 4.75 * side + 0.25, 5],
      ]),
    },
  ],
])('those who are sent into a %s house each go to their own side of it', async (_, level) => {
  const { send, play, where, heard } = await stage({ size: [16, 16], ...level });
  const starts = [at(-14, 1), at(14, -1), at(1, 14), at(-1, -14)];
  const agents = send(starts, () => at(0.8, 0.4));
  play(12);
  expect(heard('unreachable')).toHaveLength(4);
  for (const [k, agent] of agents.entries()) expect(flat(where(agent), starts[k])).toBeCloseTo(9, 0);
});

test('a goal in ground that the filter forbids is out of reach', async () => {
  const { crowd, play, events } = await stage({ size: [12, 6] });
  crowd.addArea(crate(8, 0, 8, 14), 1);
  crowd.addAgent({ position: at(-8, 0), goal: at(8, 0), filter: { costs: { 1: Infinity } } });
  play(15);
  expect(events.map(({ name }) => name)).toEqual(['unreachable']);
});

test('chasers keep after a target that runs round corners, and all catch it when it stops', async () => {
  const crowd = await crowdOn(await bakeRows(mazeRows({ side: 8, width: 4, loops: 0.2 })));
  const random = seededRandom(2);
  const quarry = crowd.addAgent({ position: at(2, 2), goal: at(37, 37), speed: 3, mask: 0, layers: 0 });
  const chasers = Array.from({ length: 200 }, () =>
    crowd.addAgent({ position: crowd.randomPoint({ random }), speed: 4, mask: 0 }),
  );
  for (const chaser of chasers) crowd.follow(chaser, quarry, { distance: 1 });
  run(crowd, 30 * 75);
  expect(Math.max(...chasers.map((chaser) => flat(positionOf(crowd, chaser), at(37, 37))))).toBeLessThan(1.3);
});

test('the store of routes stays small while agents come and go', async () => {
  const crowd = await crowdOn(await buildNavMesh({ positions: floor(0, 0, 40, 40) }));
  for (const { x, z } of grid(20, 20, 8, 8, 4)) crowd.addObstacle(crate(x, z, 2, 2, x));
  const random = seededRandom(1);
  const round = () => {
    const point = () => crowd.randomPoint({ random });
    const agents = Array.from({ length: 100 }, () => crowd.addAgent({ position: point(), goal: point() }));
    run(crowd, 2);
    for (const agent of agents) removeEntity(crowd.world, agent);
    return crowd.stats.memoryBytes;
  };
  const sizes = Array.from({ length: 500 }, round);
  expect(sizes.at(-1)).toBe(sizes[20]);
});

test('in an open level, thousands who stand all set out within half a second of their orders', async () => {
  const pillars = grid(0, 0, 14, 14, 8).map(({ x, z }) => [x - 0.5, z - 0.5, x + 0.5, z + 0.5]);
  const { crowd, play, where } = await stage({ size: [60, 60], boxes: pillars, capacity: 4000 });
  const random = seededRandom(2);
  const agents = grid(0.5, 0.5, 56, 56, 2).map((position) => crowd.addAgent({ position }));
  play(1);
  const starts = agents.map(where);
  for (const agent of agents) crowd.setGoal(agent, crowd.randomPoint({ random }));
  play(0.5);
  expect(agents.filter((agent, k) => where(agent).x === starts[k].x && where(agent).z === starts[k].z)).toEqual([]);
});

test('among a thousand crates, a goal in a pocket that opens the other way has its route at once', async () => {
  const { crowd, play, heard } = await stage({ size: [50, 50] });
  const random = seededRandom(3);
  const spots = Array.from({ length: 1000 }, () => at(96 * random() - 48, 96 * random() - 48));
  for (const { x, z } of spots.filter(({ x, z }) => Math.abs(z) > 2 || (x > -29 && x < 17) || x > 27))
    crowd.addObstacle({ ...crate(x, z, 0.8, 0.8), angle: 3 * random() });
  for (const wall of [crate(18, 0, 0.3, 3), crate(21, 1.5, 6, 0.3), crate(21, -1.5, 6, 0.3)]) crowd.addObstacle(wall);
  const goal = at(18.7, 0);
  const agent = crowd.addAgent({ position: at(-30, 0), goal });
  const shortest = crowd.findPath(at(-30, 0), goal).length;
  play(0.2);
  expect(crowd.components.Status.remainingDistance[agent]).toBeGreaterThan(shortest - 1);
  play((1.25 * shortest) / 1.3);
  expect(heard('arrived')).toEqual([agent]);
});
