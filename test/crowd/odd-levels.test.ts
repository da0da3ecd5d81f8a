import { buildNavMesh } from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { at, buildYard, distance, floor, open, positionOf, run, YARD } from './level.js';

const navMesh = await buildYard();
const vertices = YARD.length / 3;
const inOrder = Array.from({ length: vertices }, (_, k) => k);

/** Two agents go from the west yard to the bridge and to the ground under it. `place` maps the yard's points. */
async function expectCrossing(level, place = (point) => point, scale = 1) {
  const { crowd, heard, faults } = await open({ navMesh: level });
  const goals = [at(19.5, 12, 3), at(19.5, 12)].map(place);
  const agents = goals.map((goal, k) => crowd.addAgent({ position: place(at(2, 2 + k)), goal, speed: 2.6 * scale }));
  run(crowd, 800);
  expect([heard('arrived').length, heard('unreachable'), faults()]).toEqual([2, [], []]);
  for (const [k, goal] of goals.entries())
    expect(distance(positionOf(crowd, agents[k]), goal)).toBeLessThan(0.35 * scale);
}

describe('agents cross a level', () => {
  test.each([100, 0.01])('at %f units to the metre', async (scale) => {
    const level = await buildNavMesh({ positions: YARD.map((value) => value * scale) }, { agentRadius: 0.25 * scale });
    await expectCrossing(level, ({ x, y, z }) => at(x * scale, z * scale, y * scale), scale);
  });

  test('500 km from the origin', async () => {
    const shift = [5e5, 2000, -5e5];
    const level = await buildNavMesh({ positions: YARD.map((value, k) => value + shift[k % 3]) });
    await expectCrossing(level, ({ x, y, z }) => at(x + shift[0], z + shift[2], y + shift[1]));
  });

  test('with flipped triangles', async () => {
    await expectCrossing(await buildNavMesh({ positions: new Float32Array(YARD), indices: inOrder.toReversed() }));
  });

  test('with degenerate triangles', async () => {
    const indices = new Uint16Array([...inOrder, 0, 0, 0, 1, 2, 2, 0, 3, 1]);
    await expectCrossing(await buildNavMesh({ positions: YARD, indices }));
  });
});

test('a huge sparse level costs no more memory than its floors', async () => {
  const sparse = await buildNavMesh({ positions: [...floor(0, 0, 20, 20), ...floor(9000, 9000, 9020, 9020)] });
  const [far, near] = [await open({ navMesh: sparse }), await open({ navMesh })];
  for (const x of [5, 9005]) far.crowd.addAgent({ position: at(x, x), goal: at(x + 4, x) });
  run(far.crowd, 150);
  expect(far.heard('arrived')).toHaveLength(2);
  expect(far.crowd.stats.memoryBytes).toBeLessThan(1.1 * near.crowd.stats.memoryBytes);
});

test('a goal at the edge of the numbers is unreachable, on the smallest level too', async () => {
  const corners = Array.from({ length: 400 }, (_, k) => [4 * (k % 20), 4 * Math.floor(k / 20)]);
  const positions = corners.flatMap(([x, z]) => floor(x, z, x + 3, z + 3));
  const level = await buildNavMesh({ positions: positions.map((value) => value / 100) }, { agentRadius: 0.0025 });
  const { crowd, heard } = await open({ navMesh: level });
  const entity = crowd.addAgent({ position: at(0.005, 0.005), goal: at(1e9, 1e9), speed: 0.013 });
  run(crowd, 3);
  expect(heard('unreachable')).toEqual([entity]);
});

test.each([
  ['onto the ramp', at(8, 22, 2), 1.5],
  ['under the bridge', at(19.5, 12, 0.9), 0],
  ['onto the bridge', at(19.5, 12, 2.2), 3],
])('a teleport %s picks the right floor, by call or by write', async (_, point, height) => {
  const { crowd, Position } = await open({ navMesh });
  const entity = crowd.addAgent({ position: at(2, 2) });
  for (const byWrite of [false, true]) {
    crowd.teleport(entity, at(2, 2));
    crowd.step();
    if (byWrite) [Position.x[entity], Position.y[entity], Position.z[entity]] = [point.x, point.y, point.z];
    else crowd.teleport(entity, point);
    run(crowd, 5);
    expect(distance(positionOf(crowd, entity), { ...point, y: height })).toBeLessThan(0.2);
  }
});

test('with no speed an agent stays, others pass it, and it walks once it has one', async () => {
  const { crowd, heard, faults } = await open({ navMesh });
  const still = crowd.addAgent({ position: at(5, 5), goal: at(9, 9), speed: 0 });
  const walker = crowd.addAgent({ position: at(2, 5), goal: at(8, 5) });
  crowd.addAgent({ position: at(2, 15), goal: at(8, 15), speed: 1e-9 });
  run(crowd, 240);
  expect([heard('arrived'), positionOf(crowd, still).x, faults()]).toEqual([[walker], 5, []]);
  crowd.configure(still, { speed: 2 });
  run(crowd, 150);
  expect(heard('arrived')).toEqual([walker, still]);
});

test.each([30, 120])('at %i m/s, several radii a tick, agents arrive and pass through no wall', async (speed) => {
  const { crowd, heard, Position } = await open({ navMesh });
  const rammer = crowd.addAgent({ position: at(3, 10), speed });
  crowd.steer(rammer, { x: speed, z: 0 });
  const runner = crowd.addAgent({ position: at(3, 8), goal: at(23, 8), speed });
  for (let tick = 0; tick < 300; tick++) {
    crowd.step();
    expect(Position.x[rammer]).toBeLessThan(12);
    expect(crowd.nearestPoint(positionOf(crowd, runner), 0.02)).toBeDefined();
  }
  expect(heard('arrived')).toEqual([runner]);
});

test('agents that press into corners, where polygons end in slivers, never jump', async () => {
  const { crowd, Position, PreviousPosition } = await open({ navMesh });
  for (const [k, spot] of [at(19, 12), at(24, 10), at(15, 15), at(6, 10)].entries()) {
    crowd.addObstacle({ position: spot, size: at(1, 2, 2), angle: k + 0.3 });
  }
  const agents = Array.from({ length: 100 }, (_, k) =>
    crowd.addAgent({ position: at(k % 2 ? 25 : 1, k % 4 > 1 ? 19 : 1), mask: 0 }),
  );
  let longest = 0;
  for (let tick = 0; tick < 600; tick++) {
    for (const [k, entity] of agents.entries()) {
      const turn = ((k * 7 + (tick >> 3) * 13) % 100) / 100;
      crowd.steer(entity, { x: (k % 2 ? 1 : -1) * turn, z: (k % 4 > 1 ? 1 : -1) * (1 - turn) });
    }
    crowd.step();
    for (const entity of agents) {
      const [dx, dz] = ['x', 'z'].map((axis) => Position[axis][entity] - PreviousPosition[axis][entity]);
      longest = Math.max(longest, Math.hypot(dx, dz));
    }
  }
  expect(longest).toBeLessThan(0.08);
});
