import { removeEntity } from 'bitecs';
import { calm, orca } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { at, distance, grid, stage, wallWithDoors } from './stage.js';

/** Two walk at each other, slightly off line. Returns how far each swerved, and how close their bodies came. */
async function meet(first, second, options = {}) {
  const { crowd, play, where } = await stage({ size: [10, 5], ...options });
  const a = crowd.addAgent({ position: at(-6, -0.02), goal: at(6, -0.02), ...first });
  const b = crowd.addAgent({ position: at(6, 0.02), goal: at(-6, 0.02), ...second });
  const seen = { a: 0, b: 0, gap: Infinity };
  play(12, () => {
    seen.a = Math.max(seen.a, Math.abs(where(a).z + 0.02));
    seen.b = Math.max(seen.b, Math.abs(where(b).z - 0.02));
    seen.gap = Math.min(seen.gap, distance(where(a), where(b)) - 0.5);
  });
  return seen;
}

test.each([orca(), calm()])(
  'with $name, equals share the swerve and priorities 3 and 1 split it 25:75',
  async (model) => {
    // Of two who decide in turns, the first does a little more.
    const together = { model, decisionInterval: 0 };
    const shareOf = ({ a, b }) => a / (a + b);
    expect(Math.abs(shareOf(await meet({}, {}, together)) - 0.5)).toBeLessThan(0.12);
    expect(Math.abs(shareOf(await meet({ priority: 3 }, {}, together)) - 0.25)).toBeLessThan(0.12);
  },
);

test('an agent avoids only the layers in its mask', async () => {
  expect((await meet({ layers: 1, mask: 1 }, { layers: 2, mask: 2 })).gap).toBeLessThan(-0.4);
  const oneWay = await meet({ layers: 1, mask: 1 }, { layers: 2 });
  expect(oneWay.a).toBeLessThan(1e-3);
  expect(oneWay.gap).toBeGreaterThan(0);
});

test.each([orca(), calm()])('with $name, personal space is kept in the open', async (model) => {
  expect((await meet({ personalSpace: 0.8 }, { personalSpace: 0.8 }, { model })).gap).toBeGreaterThan(0.6);
  expect((await meet({ personalSpace: 0 }, { personalSpace: 0 }, { model })).gap).toBeLessThan(0.2);
});

test('a faster walker overtakes where there is room, and keeps its personal space behind where there is none', async () => {
  async function lead(halfWidth) {
    const { crowd, play, where } = await stage({ size: [20, halfWidth] });
    const slow = crowd.addAgent({ position: at(-14, 0), goal: at(19, 0), speed: 0.7 });
    const fast = crowd.addAgent({ position: at(-18, 0), goal: at(17, 0), speed: 1.5, personalSpace: 0.6 });
    play(20);
    return where(fast).x - where(slow).x;
  }
  expect(await lead(4)).toBeGreaterThan(5);
  // Its 0.6 m, on top of the two radii.
  expect(await lead(0.4)).toBeLessThan(-1.05);
});

test('personal space is given up in a crowd, and the body is not', async () => {
  const { send, evacuate, overlap, crowd, where } = await stage({ size: [12, 6], boxes: wallWithDoors(6, [0, 1.2]) });
  send(grid(-6, 0, 6, 6, 1.5), ({ z }) => at(10, z), { personalSpace: 1 });
  let [pressed, deepest] = [0, 0];
  const { left } = evacuate(90, () => {
    deepest = Math.max(deepest, overlap());
    pressed = Math.max(pressed, crowd.agents.filter((agent) => crowd.agentsNear(where(agent), 0.9).length > 1).length);
  });
  expect(left).toBe(0);
  expect(pressed).toBeGreaterThan(15);
  expect(deepest).toBeLessThan(0.02);
});

test('a paused agent stands, is not moved, and goes on when resumed', async () => {
  const { crowd, play, where, heard } = await stage({ size: [10, 5] });
  const walker = crowd.addAgent({ position: at(-6, 0), goal: at(6, 0) });
  play(3);
  crowd.pause(walker);
  const place = where(walker);
  const other = crowd.addAgent({ position: at(3, 0), goal: at(-8, 0) });
  play(30);
  expect([where(walker), crowd.stateOf(walker), heard('arrived'), heard('stuck')]).toEqual([
    place,
    'waiting',
    [other],
    [],
  ]);
  crowd.resume(walker);
  play(10);
  expect(heard('arrived')).toEqual([other, walker]);
});

test('a teleported agent keeps its goal, and stops at its arrival distance', async () => {
  const { crowd, play, where, heard } = await stage({ size: [10, 10], boxes: [[-1, -10, 1, 4]] });
  const walker = crowd.addAgent({ position: at(-8, 0), goal: at(8, -8), arrivalDistance: 2 });
  play(1);
  crowd.teleport(walker, at(8, 0));
  play(8);
  expect(heard('arrived')).toEqual([walker]);
  expect(distance(where(walker), at(8, -6))).toBeLessThan(0.2);
});

test('a follower keeps up round a wall, and stops when its target is gone', async () => {
  const { crowd, play, where, events } = await stage({ size: [10, 10], boxes: [[-1, -10, 1, 4]] });
  const leader = crowd.addAgent({ position: at(-5, -5), goal: at(6, -6), speed: 1 });
  const follower = crowd.addAgent({ position: at(-7, -7) });
  crowd.follow(follower, leader, { distance: 1.5 });
  let farthest = 0;
  play(30, () => void (farthest = Math.max(farthest, distance(where(leader), where(follower)))));
  expect(farthest).toBeLessThan(3.2);
  expect(distance(where(leader), where(follower))).toBeCloseTo(1.5, 0);
  removeEntity(crowd.world, leader);
  crowd.addAgent({ position: at(-8, 8) });
  play(2);
  expect(events.filter(({ entity }) => entity === follower)).toMatchObject([{ name: 'targetLost', details: [leader] }]);
  expect(crowd.stateOf(follower)).toBe('idle');
});

test('waypoints are passed in stride, and end or loop', async () => {
  const { crowd, play, events } = await stage({ size: [10, 10] });
  const once = crowd.addAgent({ position: at(-8, -5) });
  const patrol = crowd.addAgent({ position: at(-3, 5) });
  crowd.setWaypoints(once, [at(-4, -5), at(0, -4), at(4, -5)]);
  crowd.setWaypoints(patrol, [at(0, 5), at(0, 8), at(-3, 8)], { loop: true });
  const { Velocity } = crowd.components;
  let slowest = Infinity;
  play(1);
  play(7, () => void (slowest = Math.min(slowest, Math.hypot(Velocity.x[once], Velocity.z[once]))));
  play(8);
  const story = (agent) =>
    events.filter(({ entity }) => entity === agent).map(({ name, details }) => details[0] ?? name);
  expect(slowest).toBeGreaterThan(1.1);
  expect(story(once)).toEqual([0, 1, 2, 'arrived']);
  expect(story(patrol).slice(0, 5)).toEqual([0, 1, 2, 0, 1]);
});

test('a steered agent takes its velocity, avoids others and stops at walls', async () => {
  const { crowd, play, where, overlap, events } = await stage({ size: [6, 6] });
  const steered = crowd.addAgent({ position: at(-5, 0) });
  crowd.addAgent({ position: at(2, 0), holdGround: true });
  crowd.steer(steered, { x: 1, z: 0 });
  play(1.5);
  expect(crowd.components.Velocity.x[steered]).toBeCloseTo(1, 1);
  expect(play(40, () => overlap() > 0.01)).toBe(false);
  // The floor ends at 6, and the navmesh at least a radius before that.
  expect(where(steered).x).toBeGreaterThan(5.5);
  expect(where(steered).x).toBeLessThanOrEqual(5.76);
  expect(Math.abs(crowd.components.Velocity.x[steered])).toBeLessThan(0.01);
  expect(events).toEqual([]);
});

test('a body that the game moves is avoided in full and never pushed', async () => {
  const { crowd, send, play, where, overlap } = await stage({ size: [12, 6] });
  const cart = crowd.addAgent({ position: at(-10, 0), radius: 0.7, movedBy: 'game' });
  send(grid(-3, 0, 3, 3, 1.1), () => null);
  send(grid(7, 0, 3, 3), ({ z }) => at(-11, z));
  let x = -10;
  let deepest = 0;
  play(16, () => {
    expect(where(cart)).toEqual(at(x, 0));
    crowd.components.Position.x[cart] = x = Math.fround(x + crowd.timeStep);
    deepest = Math.max(deepest, overlap());
  });
  expect(deepest).toBeLessThan(0.06);
});

test("the crowd gives a velocity to an agent that the game's physics moves", async () => {
  const { crowd, play, where, heard, gapToBoxes } = await stage({ size: [10, 10], boxes: [[-1, -10, 1, 4]] });
  const { Position, Velocity } = crowd.components;
  const body = crowd.addAgent({ position: at(-5, 0), goal: at(5, 0), movedBy: 'physics' });
  play(1);
  expect(where(body)).toEqual(at(-5, 0));
  let gap = Infinity;
  play(20, () => {
    Position.x[body] += 0.9 * Velocity.x[body] * crowd.timeStep;
    Position.z[body] += 0.9 * Velocity.z[body] * crowd.timeStep;
    gap = Math.min(gap, gapToBoxes(where(body)));
  });
  expect(heard('arrived')).toEqual([body]);
  expect(gap).toBeGreaterThan(0.2);
});
