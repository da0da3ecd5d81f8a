import { createWorld, removeEntity } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { patrolOrChase } from '../../docs/snippets/queries.js';
import { distance, stage, wallWithDoors } from '../behaviour/stage.js';
import { floor, positionOf, run } from '../crowd/level.js';
import { at, crate, flat, seededRandom } from './levels.js';

const [WEST, EAST] = [at(-6, 0), at(6, 0)];
const ISLANDS = { size: [10, 5], floors: [floor(-10, -5, -1.5, 5), floor(1.5, -5, 10, 5)] };
const near = ({ x, y, z }, digits = 1) => ({
  x: expect.closeTo(x, digits),
  y: expect.closeTo(y, digits),
  z: expect.closeTo(z, digits),
});

test('a path says where its links are, and a one-way link is not taken back', async () => {
  const { crowd } = await stage(ISLANDS);
  expect(crowd.findPath(WEST, EAST)).toMatchObject({ complete: false, points: [near(WEST), near(at(-1.75, 0))] });
  const link = crowd.addLink({ start: at(-2, 3), end: at(2, 3), bidirectional: false });
  expect(crowd.findPath(WEST, EAST)).toEqual({
    points: [WEST, at(-2, 3), at(2, 3), EAST].map((point) => near(point)),
    length: expect.closeTo(14, 1),
    complete: true,
    links: [{ link, index: 1 }],
  });
  expect([crowd.canReach(WEST, EAST), crowd.canReach(EAST, WEST)]).toEqual([true, false]);
  expect(crowd.canReach(WEST, EAST, { filter: { costs: { 0: Infinity } } })).toBe(false);
});

test('a filter takes a path round an area, or straight through if that is cheaper', async () => {
  const { crowd } = await stage({ size: [10, 10] });
  crowd.addArea(crate(0, 0, 2, 8), 1);
  const pathAt = (cost) => crowd.findPath(WEST, at(6, 1), { filter: { costs: { 1: cost } } });
  expect(pathAt(1.2).length).toBeCloseTo(Math.hypot(12, 1), 1);
  for (const cost of [5, Infinity]) expect(pathAt(cost).length).toBeCloseTo(Math.hypot(5, 4) + 2 + Math.hypot(5, 3), 0);
  const filter = { costs: { 1: Infinity } };
  expect(crowd.raycast(WEST, EAST, { filter })).toMatchObject({ blocked: true, normal: near(at(-1, 0)) });
  expect([crowd.canReach(WEST, at(0, 0), { filter }), crowd.canReach(at(0, 0), WEST, { filter })]).toEqual([
    false,
    true,
  ]);
});

test('a radius takes the door that it fits, and keeps its distance from walls', async () => {
  const { crowd, gapToBoxes } = await stage({ size: [10, 10], boxes: wallWithDoors(10, [0, 1], [6, 2.4]) });
  const { points, complete } = crowd.findPath(WEST, EAST, { radius: 0.8 });
  expect([complete, crowd.findPath(WEST, EAST).points.length]).toEqual([true, 2]);
  expect(Math.min(...points.map(gapToBoxes))).toBeGreaterThan(0.7);
  expect([0.8, 1.5].map((radius) => crowd.canReach(WEST, EAST, { radius }))).toEqual([true, false]);
  expect(crowd.findPath(WEST, EAST, { radius: 1.5 }).points.at(-1).x).toBeLessThan(0.5);
  expect(crowd.raycast(WEST, EAST).blocked).toBe(false);
  const { blocked, point } = crowd.raycast(WEST, EAST, { radius: 0.8 });
  expect([blocked, gapToBoxes(point)]).toEqual([true, expect.closeTo(0.8, 0.5)]);
  expect(crowd.moveAlong(at(-2, -5), at(2, -3), { radius: 0.8 })).toEqual(near(at(-1.05, -3), 0.5));
  const random = seededRandom(1);
  for (let k = 0; k < 100; k++) {
    const spot = crowd.randomPoint({ radius: 1.5, reachableFrom: WEST, random });
    expect([spot.x < 0, gapToBoxes(spot) > 1.35]).toEqual([true, true]);
  }
});

test('steps and rays keep to their own floor, and take its height', async () => {
  const floors = [
    floor(-12, -6, 12, 2),
    floor(-12, 2, -8, 6),
    floor(-8, 3, 0, 6, 0, 3),
    floor(0, 3, 6, 6, 3),
    floor(3, -6, 6, 3, 3),
  ];
  const { crowd } = await stage({ size: [12, 6], floors });
  expect(crowd.moveAlong(at(-10, 4.5), at(-4, 4.5))).toEqual(near(at(-4, 4.5, 1.5), 0.5));
  expect(crowd.raycast(at(4.5, -3, 3), at(10, -3))).toMatchObject({ blocked: true, point: near(at(5.75, -3, 3), 0.5) });
  expect(crowd.raycast(at(4.5, -3), at(10, -3))).toEqual({ blocked: false, point: near(at(10, -3)), normal: at(0, 0) });
  expect(crowd.findPath(at(4.5, -3), at(4.5, -3, 3)).length).toBeGreaterThan(25);
  const random = seededRandom(1);
  for (let k = 0; k < 50; k++)
    expect(crowd.randomPoint({ around: at(4.5, -3, 3), distance: 2, random }).y).toBeCloseTo(3, 0);
});

test('a step that is repeated into a wall slides along it and stops in the corner', async () => {
  const { crowd } = await stage({ size: [5, 5] });
  let point = at(0, 0);
  for (let k = 0; k < 300; k++) point = crowd.moveAlong(point, at(point.x + 0.1, point.z + 0.03));
  expect(point).toEqual(near(at(4.75, 4.75), 0.5));
});

test('random points are even by area within a distance, and there may be none', async () => {
  const { crowd } = await stage({ size: [10, 10], boxes: [[0, -10, 10, 0]] });
  const random = seededRandom(3);
  const points = Array.from({ length: 4000 }, () => crowd.randomPoint({ around: at(-3, 4), distance: 2, random }));
  const share = (counts) => points.filter(counts).length / points.length;
  expect(share((point) => flat(point, at(-3, 4)) <= 2)).toBe(1);
  expect(share((point) => flat(point, at(-3, 4)) < 1)).toBeCloseTo(0.25, 1.3);
  expect(share(({ x }) => x < -3)).toBeCloseTo(0.5, 1.3);
  expect(crowd.randomPoint({ around: at(40, 0), distance: 5 })).toBeUndefined();
  expect(crowd.randomPoint({ filter: { costs: { 0: Infinity } } })).toBeUndefined();
});

test('a start that is far from the navmesh counts as its nearest point, and such a goal is out of reach', async () => {
  const { crowd } = await stage({ size: [10, 5] });
  expect(crowd.findPath(at(-1e6, 0), EAST).points[0].x).toBeCloseTo(-9.75, 0);
  expect(crowd.findPath(WEST, at(500, 0))).toMatchObject({
    complete: false,
    points: [near(WEST), near(at(9.75, 0), 0.5)],
  });
  expect([at(500, 0), at(0, 0, 50), at(9.99, 0)].map((goal) => crowd.canReach(WEST, goal))).toEqual([
    false,
    false,
    true,
  ]);
  expect(crowd.raycast(WEST, at(1e9, 0)).point.x).toBeCloseTo(9.75, 0);
  crowd.addObstacle(crate(0, 0, 30, 30));
  expect([crowd.findPath(WEST, EAST).complete, crowd.canReach(WEST, EAST), crowd.randomPoint()]).toEqual([
    false,
    false,
    undefined,
  ]);
  expect([crowd.raycast(WEST, EAST).blocked, crowd.moveAlong(WEST, EAST)]).toEqual([true, WEST]);
});

test('on an open plane, nothing is in the way', async () => {
  const crowd = await createCrowd(createWorld());
  expect(crowd.findPath(WEST, EAST)).toEqual({ points: [WEST, EAST], length: 12, complete: true, links: [] });
  expect([crowd.canReach(WEST, EAST), crowd.raycast(WEST, EAST).blocked, crowd.moveAlong(WEST, EAST)]).toEqual([
    true,
    false,
    EAST,
  ]);
  expect(crowd.randomPoint()).toBeUndefined();
  expect(flat(crowd.randomPoint({ around: EAST, distance: 2 }), EAST)).toBeLessThanOrEqual(2);
});

test('bad arguments are refused with their names', async () => {
  const { crowd } = await stage({ size: [10, 5] });
  for (const query of ['findPath', 'canReach', 'raycast', 'moveAlong']) {
    expect(() => crowd[query](at(NaN, 0), EAST)).toThrow(/from.x is NaN/);
    expect(() => crowd[query](WEST, at(0, Infinity))).toThrow(/to.z is Infinity/);
    expect(() => crowd[query](WEST, EAST, { radius: -1 })).toThrow(/radius is -1/);
    expect(() => crowd[query](WEST, EAST, { filters: {} })).toThrow(/no option "filters"/);
  }
  expect(() => crowd.randomPoint({ around: WEST })).toThrow(/distance is undefined/);
  expect(() => crowd.randomPoint({ reachableFrom: at(NaN, 0) })).toThrow(/reachableFrom.x/);
  expect(() => crowd.randomPoint({ random: () => 7 })).toThrow(/random's answer is 7/);
});

test('agentsNear gives what looking at everyone gives, also after agents have come, gone and been moved', async () => {
  const { crowd } = await stage({ size: [60, 60], capacity: 700 });
  const random = seededRandom(5);
  const point = () => crowd.randomPoint({ random });
  const anyone = () => crowd.agents[Math.floor(random() * crowd.agents.length)];
  for (let k = 0; k < 500; k++) crowd.addAgent({ position: point(), goal: point() });
  const player = crowd.addAgent({ position: point(), movedBy: 'game' });
  const changes = [
    () => crowd.addAgent({ position: point() }),
    () => crowd.teleport(anyone(), point()),
    () => [anyone()].filter((agent) => agent !== player).map((agent) => removeEntity(crowd.world, agent)),
    () => (crowd.components.Position.x[player] = 100 * random() - 50),
  ];
  for (let k = 0; k < 1200; k++) {
    if (k % 200 === 0) run(crowd, 5);
    if (k % 5 === 0) changes[k % 4]();
    const [centre, reach] = [k % 2 ? point() : positionOf(crowd, player), 40 * random() ** 3];
    const away = (agent) => distance(positionOf(crowd, agent), centre);
    const expected = crowd.agents.filter((agent) => away(agent) <= reach).toSorted((a, b) => away(a) - away(b));
    expect(crowd.agentsNear(centre, reach)).toEqual(expected);
  }
});

test("the manual's guard chases a player in view, and patrols when a wall hides the player", async () => {
  const { crowd } = await stage({ size: [10, 10], boxes: [[-0.5, -10, 0.5, 10]] });
  const guard = crowd.addAgent({ position: WEST });
  expect(patrolOrChase(crowd, guard, WEST, at(-3, 4)).at(-1)).toEqual(near(at(-3, 4)));
  expect(patrolOrChase(crowd, guard, WEST, EAST).at(-1).x).toBeLessThan(0);
});
