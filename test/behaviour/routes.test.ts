import { expect, test } from 'vitest';
import { floor } from '../crowd/level.js';
import { at, distance, grid, stage, wallWithDoors } from './stage.js';

test('when a door is jammed, part of the crowd takes another, and does not dither', async () => {
  const { crowd, send, evacuate, where } = await stage({
    size: [14, 10],
    boxes: wallWithDoors(10, [0, 1.2], [5.6, 1.2]),
  });
  const people = send(grid(-9, 0, 10, 10), () => at(10, 0), { arrivalDistance: 1 });
  const choices = new Map(people.map((person) => [person, []]));
  const { left } = evacuate(120, () => {
    if (crowd.stats.ticks % 10 !== 0) return;
    for (const person of crowd.agents.filter((agent) => where(agent).x < 0)) {
      const door = crowd.routeOf(person).some(({ z }) => z > 4) ? 'far' : 'near';
      if (choices.get(person).at(-1) !== door) choices.get(person).push(door);
    }
  });
  const histories = [...choices.values()];
  const tookFar = histories.filter((history) => history.at(-1) === 'far').length;
  expect(left).toBe(0);
  expect(tookFar).toBeGreaterThan(30);
  expect(tookFar).toBeLessThan(65);
  expect(histories.filter((history) => history.length > 3).length).toBeLessThan(3);
});

test('a group takes a street corner abreast, and one who is alone cuts it', async () => {
  async function clearances(points) {
    const { crowd, send, play, where } = await stage({
      size: [24, 24],
      boxes: [
        [-24, -24, 0, 0],
        [6, -24, 24, 24],
        [-24, 6, 6, 24],
      ],
    });
    const people = send(points, ({ x, z }) => at(z, x - 4));
    const nearest = people.map(() => Infinity);
    play(55, () =>
      people.forEach((person, k) => (nearest[k] = Math.min(nearest[k], distance(where(person), at(0, 0))))),
    );
    expect(people.map((person) => crowd.stateOf(person))).toEqual(people.map(() => 'arrived'));
    return nearest.toSorted((a, b) => a - b);
  }
  const group = await clearances(grid(-14, 3, 8, 5));
  const [alone] = await clearances([at(-14, 3)]);
  expect(alone).toBeLessThan(0.8);
  expect(group[20]).toBeGreaterThan(1.1);
  expect(group[36]).toBeGreaterThan(1.9);
});

test('a large agent takes the door that it fits, and keeps its radius from the walls', async () => {
  const { crowd, play, where, heard, gapToBoxes } = await stage({
    size: [10, 10],
    boxes: wallWithDoors(10, [0, 1.1], [6, 2]),
  });
  const small = crowd.addAgent({ position: at(-6, -1), goal: at(6, -1) });
  const large = crowd.addAgent({ position: at(-6, 1), goal: at(6, 1), radius: 0.7 });
  const widest = { [small]: 0, [large]: 0 };
  let gap = Infinity;
  play(30, () => {
    for (const agent of [small, large]) widest[agent] = Math.max(widest[agent], where(agent).z);
    gap = Math.min(gap, gapToBoxes(where(large)));
  });
  expect(heard('arrived')).toEqual([small, large]);
  expect(widest[small]).toBeLessThan(1);
  expect(widest[large]).toBeGreaterThan(5);
  expect(gap).toBeGreaterThan(0.62);
});

test('a goal behind gaps that are too narrow is unreachable for a large agent only', async () => {
  const pillar = [
    [-0.5, -4, 0.5, -1.2],
    [-0.5, 0, 0.5, 2.8],
  ];
  const { crowd, play, heard, where } = await stage({ size: [10, 4], boxes: pillar });
  const large = crowd.addAgent({ position: at(-6, 2), goal: at(6, 2), radius: 0.8 });
  const medium = crowd.addAgent({ position: at(-3, -2), goal: at(6, -2), radius: 0.45 });
  play(30);
  expect([heard('unreachable'), heard('arrived'), heard('stuck')]).toEqual([[large], [medium], []]);
  expect(where(large).x).toBeLessThan(-0.5);
});

test('a route of many corners is walked to its end', async () => {
  const baffles = Array.from({ length: 24 }, (_, k) => [
    -24 + 2 * k,
    k % 2 ? -3 : -1.5,
    -23.6 + 2 * k,
    k % 2 ? 1.5 : 3,
  ]);
  const { crowd, play, heard, where } = await stage({ size: [27, 3], boxes: baffles });
  const walker = crowd.addAgent({ position: at(-26, 0), goal: at(26, 0) });
  play(0.2);
  const length = crowd.remainingDistance(walker);
  expect(length).toBeGreaterThan(100);
  expect(play((1.25 * length) / 1.3, () => heard('arrived').length > 0)).toBe(true);
  expect(distance(where(walker), at(26, 0))).toBeLessThan(0.15);
});

test('an unreachable goal leads to the nearest point and one event', async () => {
  const { crowd, play, events, where } = await stage({
    size: [10, 5],
    floors: [floor(-10, -5, 0, 5), floor(3, -5, 10, 5)],
  });
  const walker = crowd.addAgent({ position: at(-8, -3), goal: at(6, 2) });
  play(40);
  expect(events.map(({ name }) => name)).toEqual(['unreachable']);
  expect(crowd.stateOf(walker)).toBe('unreachable');
  expect(distance(where(walker), at(-0.3, 2))).toBeLessThan(0.25);
});

test('agents follow a ramp, and ignore those on another floor', async () => {
  const floors = [
    floor(-12, -6, 12, 2),
    floor(-12, 2, -8, 6),
    floor(-8, 3, 0, 6, 0, 3),
    floor(0, 3, 6, 6, 3),
    floor(3, -6, 6, 3, 3),
  ];
  const { crowd, play, where, heard } = await stage({ size: [12, 6], floors });
  const below = crowd.addAgent({ position: at(4.5, -3) });
  const climber = crowd.addAgent({ position: at(-10, 4.5), goal: at(4.5, -3, 3) });
  let worst = 0;
  play(25, () => {
    const { x, y } = where(climber);
    worst = Math.max(worst, Math.abs(y - Math.min(Math.max((3 * (x + 8)) / 8, 0), 3)));
  });
  expect(heard('arrived')).toEqual([climber]);
  expect(worst).toBeLessThan(0.15);
  expect(distance(where(climber), at(4.5, -3, 3))).toBeLessThan(0.15);
  expect(distance(where(below), at(4.5, -3))).toBeLessThan(1e-4);
});

test('a new goal for everyone on every tick starves nobody', async () => {
  const trees = grid(0, 0, 9, 9, 4).map(({ x, z }) => [x - 1, z - 1, x + 1, z + 1]);
  const { crowd, send, play, where } = await stage({ size: [34, 20], boxes: trees });
  const starts = grid(-26, 0, 10, 28, 1.3);
  const people = send(starts, () => null);
  play(75, () => {
    const wobble = 0.2 * Math.sin(crowd.stats.ticks);
    people.forEach((person, k) => crowd.setGoal(person, at(starts[k].x + 52, starts[k].z + wobble)));
  });
  expect(Math.min(...people.map((person) => where(person).x))).toBeGreaterThan(18);
});

test('a filter prices an area, or forbids it, for one agent', async () => {
  const { crowd, play, where, heard } = await stage({ size: [10, 10] });
  crowd.addArea({ position: at(0, 0), size: at(4, 8, 2) }, 3);
  const walkers = [undefined, { costs: { 3: 10 } }, { costs: { 3: Infinity } }].map((filter, k) =>
    crowd.addAgent({ position: at(-8 + k, 0.3), goal: at(6 + k, 0.3), mask: 0, ...(filter && { filter }) }),
  );
  const waded = new Set();
  play(20, () =>
    walkers.forEach(
      (walker) => Math.abs(where(walker).x) < 1.8 && Math.abs(where(walker).z) < 3.8 && waded.add(walker),
    ),
  );
  expect([...waded]).toEqual([walkers[0]]);
  expect(heard('arrived')).toHaveLength(3);
});

test('the route, the distance left, the state and those nearby can be read', async () => {
  const { crowd, play } = await stage({ size: [10, 10], boxes: [[-1, -10, 1, 4]] });
  const walker = crowd.addAgent({ position: at(-5, 0), goal: at(5, 0) });
  const idler = crowd.addAgent({ position: at(-5, -3) });
  crowd.step();
  const route = crowd.routeOf(walker);
  expect(distance(route[0], at(-1.2, 4.2))).toBeLessThan(0.3);
  expect(distance(route.at(-1), at(5, 0))).toBeLessThan(1e-4);
  expect(crowd.remainingDistance(walker)).toBeCloseTo(2 * Math.hypot(3.75, 4.25) + 2.5, 0);
  expect([crowd.stateOf(walker), crowd.stateOf(idler)]).toEqual(['moving', 'idle']);
  expect(crowd.agentsNear(at(-5, -2), 4)).toEqual([idler, walker]);
  expect(crowd.agentsNear(at(-5, -2), 1.5)).toEqual([idler]);
  play(15);
  expect([crowd.stateOf(walker), crowd.routeOf(walker), crowd.remainingDistance(walker)]).toEqual(['arrived', [], 0]);
});
