import { describe, expect, test } from 'vitest';
import { preparePlace } from '../../scripts/tuning/trial.mjs';
import { positionOf, run } from '../crowd/level.js';
import { at, bakeRows, crowdOn, flat, lengthOf, mazeRows, oracleOf, randomLevel, seededRandom } from './levels.js';

const SEEDS = Array.from({ length: Number(process.env.LEVELS ?? 9) }, (_, k) => k);

async function levelFor(seed) {
  const crowd = await randomLevel(seed);
  const random = seededRandom(seed + 100);
  const points = (count) => Array.from({ length: count }, () => crowd.randomPoint({ random }));
  return { crowd, oracle: oracleOf(crowd), random, points };
}

function expectShortest(length, shortest) {
  expect(length).toBeGreaterThan(shortest - 0.02);
  expect(length).toBeLessThan(1.01 * shortest + 0.02);
}

describe.each(SEEDS)('level %i', (seed) => {
  test('findPath is walkable and within 1% of the shortest, and canReach agrees', async () => {
    const { crowd, oracle, points } = await levelFor(seed);
    // Corners of cells are in line with many of the navmesh's own.
    const inLine = points(10).map(({ x, z }) => crowd.nearestPoint(at(Math.round(x) + 0.25, Math.round(z) + 0.25)));
    for (const goal of [...points(3), inLine.pop()]) {
      const shortestFrom = oracle.waysTo(goal);
      for (const start of [...points(15), ...inLine]) {
        const [path, shortest] = [crowd.findPath(start, goal), shortestFrom(start)];
        expect(oracle.isWalkable(path.points)).toBe(true);
        expect(crowd.canReach(start, goal)).toBe(path.complete);
        expect(path.complete).toBe(shortest < Infinity || flat(path.points.at(-1), goal) <= 0.85);
        if (shortest < Infinity) expectShortest(path.length, shortest);
      }
    }
  });

  test('the routes of a crowd that shares a search are as short', async () => {
    const { crowd, oracle, random, points } = await levelFor(seed);
    const [goal] = points(1);
    const starts = Array.from({ length: 150 }, () => crowd.randomPoint({ random, reachableFrom: goal }));
    const agents = starts.map((position) => crowd.addAgent({ position, goal, speed: 1e-3, mask: 0 }));
    run(crowd, 40);
    const shortestFrom = oracle.waysTo(goal);
    for (const agent of agents.filter((other) => crowd.stateOf(other) === 'moving')) {
      const route = [positionOf(crowd, agent), ...crowd.routeOf(agent)];
      expect(flat(route.at(-1), goal)).toBeLessThan(0.01);
      expectShortest(lengthOf(route), shortestFrom(route[0]));
      expect(crowd.remainingDistance(agent)).toBeCloseTo(lengthOf(route), 1);
    }
  });

  test('a ray stops where the ground ends, and a step never leaves it', async () => {
    const { crowd, oracle, random, points } = await levelFor(seed);
    for (const start of points(100)) {
      const to = at(start.x + 16 * random() - 8, start.z + 16 * random() - 8, 5);
      const { blocked, point, normal } = crowd.raycast(start, to);
      const free = oracle.freePart(start, to);
      const beside = [-0.005, 0.005].map((by) =>
        oracle.freePart(start, at(to.x + by * (to.z - start.z), to.z - by * (to.x - start.x))),
      );
      const grazesCorner = beside.some((other) => Math.abs(other - free) > 0.05 || other < 1 !== free < 1);
      if (grazesCorner) continue;
      expect(blocked).toBe(free < 1);
      // The oracle's margin carries a ray that only grazes a wall some way along it.
      const slant = Math.abs(normal.x * (to.x - start.x) + normal.z * (to.z - start.z)) / flat(start, to) || 1;
      expect(Math.abs(flat(start, point) - free * flat(start, to))).toBeLessThan(0.01 / slant);
      if (blocked) expect(normal.x * (start.x - point.x) + normal.z * (start.z - point.z)).toBeGreaterThan(-0.01);
      const reached = crowd.moveAlong(start, to);
      expect(crowd.findPath(start, reached).length).toBeLessThan(1.005 * flat(start, to) + 0.01);
      expect(flat(reached, to)).toBeLessThan(flat(point, to) + 0.01);
    }
  });
});

test('in a level large enough for landmarks, a path is as long as one that is found without them', async () => {
  const navMesh = await bakeRows(mazeRows({ side: 24, width: 3, loops: 0.05 }));
  const [crowd, swapped] = [await crowdOn(navMesh), await crowdOn(await bakeRows(['...', '...', '...']))];
  // Landmarks take some ticks after a swap.
  swapped.setNavMesh(navMesh);
  const random = seededRandom(1);
  const point = () => crowd.randomPoint({ random });
  for (const links of [0, 4]) {
    for (let k = 0; k < links; k++) {
      const link = { start: point(), end: point(), bidirectional: k % 2 === 0 };
      for (const each of [crowd, swapped]) each.addLink(link);
    }
    run(crowd, 300);
    for (let k = 0; k < 200; k++) {
      const [from, to] = [point(), point()];
      expect(crowd.findPath(from, to).length / swapped.findPath(from, to).length).toBeCloseTo(1, 2);
    }
  }
});

// Walls at an angle to the voxels leave many corners all but in line.
test.each([2_000_002, 2_000_043])('among slanted walls, a way is as long there as back (place %i)', async (seed) => {
  const crowd = await crowdOn((await preparePlace('offices', seed)).navMesh);
  const random = seededRandom(seed);
  for (let k = 0; k < 3000; k++) {
    const from = crowd.randomPoint({ random });
    const to = crowd.randomPoint({ random, reachableFrom: from });
    const [there, back] = [crowd.findPath(from, to), crowd.findPath(to, from)];
    expect([there.complete, back.complete]).toEqual([true, true]);
    expect(Math.abs(there.length - back.length)).toBeLessThan(0.01 * there.length + 1e-3);
  }
});
