// Agents that are fast, slow, large, chasing or steered.
import { removeEntity } from 'bitecs';
import { defineModel } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { at, distance, grid, stage } from './stage.js';

const speedOf = ({ components: { Velocity } }, agent) => Math.hypot(Velocity.x[agent], Velocity.z[agent]);

test.each([
  [2, 1],
  [6, 4],
  [6, 500],
  [20, 30],
])('at %f m/s and %f m/s², the trip takes about what speeding up and braking need', async (speed, acceleration) => {
  const { crowd, play, heard, now, where } = await stage({ size: [32, 3] });
  const runner = crowd.addAgent({ position: at(-30, 0), goal: at(25, 0), speed, acceleration });
  let farthest = 0;
  play(60, () => {
    farthest = Math.max(farthest, where(runner).x);
    return heard('arrived').length > 0;
  });
  play(1, () => void (farthest = Math.max(farthest, where(runner).x)));
  const [cruising, stopping] = [55 / speed, speed / acceleration];
  expect(now() - 1).toBeGreaterThan(cruising + 0.8 * stopping - 0.1);
  expect(now() - 1).toBeLessThan(cruising + 1.9 * stopping + 0.3);
  expect(farthest).toBeLessThan(25.15);
});

test('a fast unit slows for a sharp corner, and a walker does not', async () => {
  async function round(speed) {
    const { crowd, play, where, heard } = await stage({ size: [20, 12], boxes: [[-20, -0.5, 8, 0.5]] });
    const runner = crowd.addAgent({ position: at(-18, -3), goal: at(-18, 3), speed });
    const seen = { slowest: 1, widest: 0 };
    play(60, () => {
      if (where(runner).x > 6) seen.slowest = Math.min(seen.slowest, speedOf(crowd, runner) / speed);
      seen.widest = Math.max(seen.widest, where(runner).x - 8);
      return heard('arrived').length > 0;
    });
    return seen;
  }
  const [fast, walker] = [await round(18), await round(1.3)];
  expect(fast.slowest).toBeLessThan(0.5);
  expect(fast.widest).toBeLessThan(2);
  expect(walker.slowest).toBeGreaterThan(0.8);
});

test.each([
  [1, 1.3, 1.5],
  [5, 7, 0.8],
  [12, 15, 2],
])('after a target at %f m/s, a chaser at %f m/s keeps the %f m that it was given', async (fleeing, speed, gap) => {
  const { crowd, play, where } = await stage({ size: [100, 3] });
  const target = crowd.addAgent({ position: at(-90, 0), movedBy: 'game' });
  const chaser = crowd.addAgent({ position: at(-93, 0), speed });
  crowd.follow(chaser, target, { distance: gap });
  const errors = [];
  play(15, () => {
    errors.push(Math.abs(distance(where(chaser), where(target)) - gap));
    crowd.components.Position.x[target] += fleeing * crowd.timeStep;
  });
  expect(Math.max(...errors.slice(-90))).toBeLessThan(0.15 + fleeing * crowd.timeStep);
});

test('followers do not displace the one that they follow, and let it out', async () => {
  const { crowd, send, play, where, heard } = await stage({ size: [12, 12] });
  const leader = crowd.addAgent({ position: at(0, 0) });
  const followers = send([...grid(-5, 0, 4, 5), ...grid(5, 0, 4, 5)], () => null);
  for (const follower of followers) crowd.follow(follower, leader, { distance: 0.3 });
  let farthest = 0;
  play(25, () => void (farthest = Math.max(farthest, distance(where(leader), at(0, 0)))));
  expect(farthest).toBeLessThan(0.03);
  expect(Math.max(...followers.map((follower) => distance(where(follower), at(0, 0))))).toBeLessThan(3.5);
  crowd.setGoal(leader, at(0, 9));
  expect(play(13, () => heard('arrived').includes(leader))).toBe(true);
});

test.each([1.3, 4])('a stream at %f m/s that leaves at its goal does not pile up there', async (speed) => {
  const { crowd, play, now } = await stage({ size: [10, 2] });
  const born = new Map();
  let slowest = 0;
  crowd.on('arrived', (agent) => {
    slowest = Math.max(slowest, now() - born.get(agent));
    removeEntity(crowd.world, agent);
  });
  const every = Math.ceil(1.1 / speed / crowd.timeStep);
  play(50, () => {
    const { ticks } = crowd.stats;
    if (ticks % every === 0)
      born.set(crowd.addAgent({ position: at(-8, Math.sin(ticks)), goal: at(8, 0), speed }), now());
  });
  expect(slowest).toBeGreaterThan(16 / speed);
  expect(slowest).toBeLessThan((1.3 * 16) / speed);
});

test('small agents see a large one coming, however many small ones are nearer than its centre', async () => {
  const { crowd, send, play } = await stage({ size: [12, 8] });
  const giant = crowd.addAgent({ position: at(-4.37, 0), radius: 3 });
  const small = send(grid(0, 0, 5, 5, 0.55), () => null);
  play(0.1);
  expect(crowd.inspect(small[10]).neighbours[0]).toBe(giant);
});

test('a large agent wades through small ones, who go back to their places', async () => {
  const { crowd, send, play, where, heard, now, overlap } = await stage({ size: [14, 4] });
  const places = grid(0, 0, 9, 8, 0.95);
  const small = send(places, () => null);
  crowd.addAgent({ position: at(-10, 0), goal: at(10, 0), radius: 1.2, speed: 2 });
  let deepest = 0;
  play(60, () => {
    deepest = Math.max(deepest, overlap());
    return heard('arrived').length > 0;
  });
  expect([now() < 25, deepest < 0.05]).toEqual([true, true]);
  play(15);
  expect(small.filter((agent, k) => distance(where(agent), places[k]) > 0.2).length).toBeLessThan(3);
});

test('a steered agent answers on the next tick, whenever that comes', async () => {
  const { crowd, play } = await stage({ size: [30, 30] });
  const player = crowd.addAgent({ position: at(0, 0), speed: 5, acceleration: 1000 });
  for (let turn = 0; turn < 12; turn++) {
    const wanted = { x: 4 * Math.cos(turn * turn * 0.2), z: 4 * Math.sin(turn * turn * 0.2) };
    crowd.steer(player, wanted);
    crowd.step();
    const { x, z } = crowd.components.Velocity;
    expect(Math.hypot(x[player] - wanted.x, z[player] - wanted.z)).toBeLessThan(0.01);
    play((turn % 5) * crowd.timeStep);
  }
});

test('an agent that is steered into a wall, or into a row of guards, is not sent round', async () => {
  const { crowd, send, play, where } = await stage({ size: [10, 12], boxes: [[0, 4, 1, 8]] });
  send(grid(0.5, -6, 1, 9, 0.52), () => null, { holdGround: true });
  const players = send([at(-3, 6.2), at(-3, -5.9)], () => null);
  for (const player of players) crowd.steer(player, { x: 1.3, z: 0 });
  play(15);
  expect(distance(where(players[0]), at(-0.3, 6.2))).toBeLessThan(0.15);
  expect(distance(where(players[1]), at(0, -5.9))).toBeLessThan(1);
});

test.each([1.3, 3].flatMap((speed) => [11, 17, 23].map((stride) => [speed, stride])))(
  'at %f m/s, all reach their slots in a close formation, and none reports arriving short (shuffle %i)',
  async (speed, stride) => {
    const { crowd, play, where } = await stage({ size: [14, 8] });
    const slots = grid(7, 0, 6, 6, 0.75);
    const slotOf = new Map();
    grid(-6, 0, 6, 6, 1.2).forEach((position, k) => {
      const goal = slots[(k * stride) % 36];
      slotOf.set(crowd.addAgent({ position, goal, speed }), goal);
    });
    const off = (agent) => distance(where(agent), slotOf.get(agent));
    const offOnArrival = [];
    crowd.on('arrived', (agent) => offOnArrival.push(off(agent)));
    play(90 / speed);
    expect(offOnArrival).toHaveLength(36);
    expect(Math.max(...offOnArrival)).toBeLessThan(0.15);
    expect(Math.max(...crowd.agents.map(off))).toBeLessThan(0.2);
  },
);

test('a goal that wobbles behind a house does not make an agent flip between the two ways round', async () => {
  const { crowd, play, where } = await stage({ size: [16, 8], boxes: [[0, -3, 4, 3]] });
  const walker = crowd.addAgent({ position: at(-14, 0) });
  const sides = new Set();
  play(9, () => {
    crowd.setGoal(walker, at(12, crowd.stats.ticks % 4 < 2 ? 0.4 : -0.4));
    if (crowd.stats.ticks > 2) sides.add(Math.sign(crowd.routeOf(walker)[0].z));
  });
  expect(sides.size).toBe(1);
  expect(Math.abs(where(walker).z)).toBeGreaterThan(2);
});

test("nothing but the limits and contacts changes a model's answer", async () => {
  const answers = new Map();
  const decide = ({ entity }, chosen) => {
    chosen.z += 0.1;
    answers.set(entity, { x: expect.closeTo(chosen.x, 5), z: expect.closeTo(chosen.z, 5) });
  };
  const model = defineModel({ name: 'blind', decide });
  const { crowd, send, play } = await stage({ size: [8, 1], model, decisionInterval: 0 });
  send([...grid(-3, 0, 3, 3, 0.6), ...grid(3, 0, 3, 3, 0.6)], ({ x, z }) => at(-2 * x, z));
  let checked = 0;
  play(12, () => {
    for (const [agent, answer] of answers) expect(crowd.velocitiesOf(agent).chosen).toEqual(answer);
    checked += answers.size;
    answers.clear();
  });
  expect(checked).toBeGreaterThan(3000);
});

test('an agent walks along the very edge that two polygons share', async () => {
  const { crowd, play, heard } = await stage({ size: [9, 9] });
  crowd.addArea({ position: at(0, 2), size: at(8, 4, 2) }, 1);
  const { positions } = crowd.navMeshGeometry();
  const edges = new Set(positions.filter((value, k) => k % 3 === 2 && Math.abs(value) < 5));
  const walkers = [...edges].flatMap((z) =>
    [1, -1].map((way) => crowd.addAgent({ position: at(-way, z), goal: at(way, z), mask: 0 })),
  );
  play(3);
  expect(walkers.length).toBeGreaterThan(2);
  expect(heard('arrived')).toHaveLength(walkers.length);
});
