import { removeEntity } from 'bitecs';
import { expect, test } from 'vitest';
import { floor } from '../crowd/level.js';
import { at, grid, stage, wallWithDoors } from './stage.js';

const across = ({ x, z }) => at(-Math.sign(x) * 13, z);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const tunnel = (half) => [
  [-half, -6, half, -0.45],
  [-half, 0.45, half, 6],
];

/** Calls `visit(agent, place, before)` whenever an agent crosses x = 0. */
function crossingWatch({ crowd, where }, visit) {
  const last = new Map();
  return () => {
    for (const agent of crowd.agents) {
      const place = where(agent);
      if (last.has(agent) && last.get(agent).x * place.x < 0) visit(agent, place, last.get(agent));
      last.set(agent, place);
    }
  };
}

test('opposing crowds each take their right half of a wide gap, and use the width of that', async () => {
  const game = await stage({ size: [16, 10], boxes: wallWithDoors(10, [0, 5]) });
  game.send([...grid(-8, 0, 6, 14, 0.9), ...grid(8, 0, 6, 14, 0.9)], across);
  const rightward = [];
  const { left } = game.evacuate(
    70,
    crossingWatch(game, (_, { x, z }) => rightward.push(-z * Math.sign(x))),
  );
  expect(left).toBe(0);
  expect(rightward.filter((offset) => offset > 0).length).toBeGreaterThan(0.9 * rightward.length);
  for (const [from, to] of [
    [0, 0.75],
    [0.75, 1.5],
    [1.5, 2.25],
  ]) {
    expect(rightward.filter((offset) => offset > from && offset <= to).length).toBeGreaterThan(20);
  }
});

test('at a crossroads, the two streets take turns', async () => {
  const boxes = [1, -1].flatMap((x) =>
    [1, -1].map((z) => [
      Math.min(2 * x, 16 * x),
      Math.min(2 * z, 16 * z),
      Math.max(2 * x, 16 * x),
      Math.max(2 * z, 16 * z),
    ]),
  );
  const { crowd, send, evacuate, where, now } = await stage({ size: [16, 16], boxes });
  const eastWest = new Set(send([...grid(-9, 0, 8, 4, 0.9), ...grid(9, 0, 8, 4, 0.9)], across));
  send([...grid(0, -9, 4, 8, 0.9), ...grid(0, 9, 4, 8, 0.9)], ({ x, z }) => at(x, -Math.sign(z) * 13));
  let mixed = 0;
  const { left } = evacuate(60, () => {
    const inside = crowd.agents.filter((agent) => Math.max(Math.abs(where(agent).x), Math.abs(where(agent).z)) < 1.7);
    const count = inside.filter((agent) => eastWest.has(agent)).length;
    mixed = Math.max(mixed, Math.min(count, inside.length - count));
  });
  expect([left, now() < 50]).toEqual([0, true]);
  expect(mixed).toBeLessThan(6);
});

test('nobody goes into a long single lane against its traffic, and both sides get turns', async () => {
  const game = await stage({ size: [18, 6], boxes: tunnel(6) });
  const { crowd, where, send, evacuate } = game;
  const eastward = new Set(send(grid(-11, 0, 5, 6, 0.9), ({ z }) => at(17, z)));
  send(grid(11, 0, 5, 6, 0.9), ({ z }) => at(-17, z));
  const order = [];
  const noteCrossing = crossingWatch(game, (agent) => order.push(eastward.has(agent)));
  let met = false;
  const { left } = evacuate(200, () => {
    noteCrossing();
    const inside = crowd.agents.filter((agent) => Math.abs(where(agent).x) < 5.5);
    met ||= new Set(inside.map((agent) => eastward.has(agent))).size > 1;
  });
  const switches = order.filter((way, k) => k > 0 && way !== order[k - 1]).length;
  expect([left, met, game.heard('stuck')]).toEqual([0, false, []]);
  expect(switches).toBeGreaterThan(1);
  expect(switches).toBeLessThan(9);
});

test('one who is alone in the middle of a very long lane still holds it', async () => {
  const { crowd, play, where, evacuate } = await stage({ size: [26, 6], boxes: tunnel(18) });
  const first = crowd.addAgent({ position: at(-20, 0), goal: at(25, 0) });
  play(10);
  const second = crowd.addAgent({ position: at(21, 0), goal: at(-25, 0) });
  play(30, () => where(first).x > 17);
  expect(where(second).x).toBeGreaterThan(18);
  expect(evacuate(60).left).toBe(0);
});

test('two who start inside a single lane get past each other, also out of a dead end', async () => {
  for (const boxes of [tunnel(5), [...tunnel(5), [5, -6, 6, 6]]]) {
    for (const priority of [0.5, 1, 2]) {
      const { crowd, evacuate } = await stage({ size: [12, 6], boxes });
      crowd.addAgent({ position: at(-1, 0), goal: at(4.5, 0), priority });
      crowd.addAgent({ position: at(2, 0), goal: at(-10, 0) });
      expect(evacuate(70).left).toBe(0);
    }
  }
});

test('one does not wait at an empty door for those in the next', async () => {
  const boxes = [-3, 3].flatMap((x) => [
    [x - 0.3, -5, x + 0.3, -0.5],
    [x - 0.3, 0.5, x + 0.3, 5],
  ]);
  const { crowd, send, play, where } = await stage({ size: [12, 5], boxes });
  send(grid(6.5, 0, 5, 7, 0.8), () => at(1.5, -4));
  crowd.on('arrived', (agent) => removeEntity(crowd.world, agent));
  const walker = crowd.addAgent({ position: at(-8, 0), goal: at(11, 0) });
  expect(play(5.5 / 1.3 + 0.7, () => where(walker).x > -2.5)).toBe(true);
});

test.each([1, 2])('with traffic in %i directions, a link takes about as many as a plank', async (directions) => {
  const banks = [floor(-14, -6, -1.5, 6), floor(1.5, -6, 14, 6)];
  async function meanTime(floors, link) {
    const { crowd, send, evacuate, events } = await stage({ size: [14, 6], floors });
    if (link) crowd.addLink(link);
    send(
      [-7, 7].slice(0, directions).flatMap((x) => grid(x, 0, 4, 6)),
      across,
    );
    const { left, deepest } = evacuate(150);
    expect([left, deepest < 0.1]).toEqual([0, true]);
    return mean(events.filter(({ name }) => name === 'arrived').map(({ time }) => time));
  }
  const overPlank = await meanTime([...banks, floor(-1.5, -0.4, 1.5, 0.4)]);
  expect(await meanTime(banks, { start: at(-1.9, 0), end: at(1.9, 0) })).toBeLessThan(1.15 * overPlank);
});

test('a link takes whoever is at its mouth, not whoever came near first', async () => {
  const { crowd, play, heard } = await stage({
    size: [14, 6],
    floors: [floor(-14, -6, -1.5, 6), floor(1.5, -6, 14, 6)],
  });
  crowd.addLink({ start: at(-1.9, 0), end: at(1.9, 0) });
  crowd.addAgent({ position: at(-3, 0.3), goal: at(10, 0), speed: 0.02 });
  const quick = crowd.addAgent({ position: at(-4, -4), goal: at(10, 2) });
  play(8);
  expect(heard('linkEnd')).toEqual([quick]);
});

test('nobody in a long queue for a tunnel is reported as stuck', async () => {
  const { send, evacuate, heard } = await stage({ size: [16, 6], boxes: tunnel(2) });
  send(grid(-9, 0, 13, 13, 0.8), ({ z }) => at(14, z));
  expect([evacuate(240).left, heard('stuck')]).toEqual([0, []]);
});

test('at a row of turnstiles, one waits before it meets another who is coming through', async () => {
  const boxes = wallWithDoors(6, [-1.2, 0.8], [0, 0.8], [1.2, 0.8]).map(([, z0, , z1]) => [-0.7, z0, 0.7, z1]);
  const { crowd, send, evacuate, where } = await stage({ size: [16, 6], boxes });
  const pair = send([at(-6, 0), at(6.5, 0)], across);
  let gapAtWait = 0;
  const { left } = evacuate(25, () => {
    if (!gapAtWait && crowd.agents.some((agent) => crowd.stateOf(agent) === 'waiting'))
      gapAtWait = where(pair[1]).x - where(pair[0]).x;
  });
  expect([left, gapAtWait > 4]).toEqual([0, true]);
});

test.each([0.65, 0.8, 1])('groups who meet in a gap of %s m between two lone crates get by', async (gap) => {
  const { crowd, send, evacuate } = await stage({ size: [16, 6] });
  for (const side of [1, -1])
    crowd.addObstacle({ position: at(0, side * (0.4 + gap / 2), 0.5), size: at(0.8, 0.8, 1) });
  send([...grid(-6, 0, 3, 1), ...grid(6, 0, 3, 1)], across);
  const { left, deepest } = evacuate(24);
  expect([left, deepest < 0.05]).toEqual([0, true]);
});
