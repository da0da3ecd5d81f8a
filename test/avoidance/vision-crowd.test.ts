import { createWorld } from 'bitecs';
import {
  bearingVision,
  buildNavMesh,
  createCrowd,
  densityVision,
  gradientVision,
  orca,
  withDensityFilter,
} from 'bitecs-crowd';
import { createScene, populateScene, sceneGeometry } from 'bitecs-crowd/analysis';
import { describe, expect, test } from 'vitest';
import { headOn as pair, walk as walkTogether } from './walks.js';

const at = (x, z) => ({ x, y: 0, z });

/** Walks each [start, goal] until all arrive. Returns the seconds taken and how near the first two came, in metres. */
async function walk(options, trips, unit = 1) {
  const crowd = await createCrowd(createWorld(), { capacity: 16, decisionInterval: 0, ...options });
  const scaled = ({ x, z }) => at(x * unit, z * unit);
  const [a, b = a] = trips.map(([start, goal]) =>
    crowd.addAgent({ position: scaled(start), goal: scaled(goal), radius: 0.25 * unit, speed: 1.3 * unit }),
  );
  const { x, z } = crowd.components.Position;
  let arrived = 0;
  let seconds = 0;
  let nearest = Infinity;
  crowd.on('arrived', () => arrived++);
  for (; arrived < trips.length && seconds < 60; seconds += crowd.timeStep) {
    crowd.step();
    nearest = Math.min(nearest, Math.hypot(x[a] - x[b], z[a] - z[b]) / unit);
  }
  crowd.dispose();
  return { seconds, nearest };
}

async function runScene(name, model, options = {}) {
  const scene = createScene(name);
  const navMesh = await buildNavMesh(sceneGeometry(scene));
  const crowd = await createCrowd(createWorld(), { navMesh, model, help: false });
  const run = populateScene(crowd, scene, options);
  while (!run.done) run.step();
  crowd.dispose();
  return run.metrics();
}

const headOn = [
  [at(-6, 0), at(6, 0)],
  [at(6, 0), at(-6, 0)],
];
const crossing = [
  [at(-6, 0), at(6, 0)],
  [at(0, -6.1), at(0, 6)],
];

/** A wall 4 m thick with a passage 0.9 m wide, which leaves the centre a strip of about 0.3 m. */
const passage = await buildNavMesh(
  sceneGeometry({
    ...createScene('doorway'),
    floor: { minX: -6, minZ: -4, maxX: 6, maxZ: 4 },
    boxes: [
      { minX: -2, minZ: -4, maxX: 2, maxZ: -0.45 },
      { minX: -2, minZ: 0.45, maxX: 2, maxZ: 4 },
    ],
  }),
);

describe.each([gradientVision(), bearingVision(), densityVision()])('$name, with the help off,', (model) => {
  test.each([
    [10, 1],
    [30, 100],
    [60, 1],
  ])('passes another walker at %i ticks a second and %i units a metre', async (rate, unit) => {
    for (const trips of [headOn, crossing]) {
      const { seconds, nearest } = await walk({ model, help: false, timeStep: 1 / rate }, trips, unit);
      expect(nearest).toBeGreaterThan(0.5);
      expect(seconds).toBeLessThan(12);
    }
  });

  test.each([10, 60])(
    'turns into a narrow passage, and reaches a goal in a corner, at %i ticks a second',
    async (rate) => {
      const { seconds } = await walk({ model, navMesh: passage, help: false, timeStep: 1 / rate }, [
        [at(-2.5, 3), at(2.4, -3.6)],
      ]);
      expect(seconds).toBeLessThan(12);
    },
  );
});

test('gradient vision finds its way among columns without routes', async () => {
  expect((await runScene('columns', gradientVision(), { routes: false })).arrived).toBe(1);
});

test('patient gradient vision waits for a wall of walkers that the standard set walks into', async () => {
  const patient = await runScene('h-corridor', gradientVision({ preset: 'patient' }));
  const standard = await runScene('h-corridor', gradientVision());
  expect(patient.arrived).toBe(1);
  expect(patient.passingDistance).toBeGreaterThan(0.7);
  expect(standard.passingDistance).toBeLessThan(0.5);
});

test('the density filter slows the back of a packed group, and not a lone walker', async () => {
  const packed = Array.from({ length: 15 }, (_, k) => [-0.6 * Math.floor(k / 3), 0.6 * (k % 3)]).map(([x, z]) => [
    at(x, z),
    at(x + 10, z),
  ]);
  const seconds = async (model, trips) => (await walk({ model, help: false }, trips)).seconds;
  expect(await seconds(withDensityFilter(orca()), packed)).toBeGreaterThan((await seconds(orca(), packed)) + 1);
  expect(await seconds(withDensityFilter(orca()), [packed[0]])).toBe(await seconds(orca(), [packed[0]]));
});

test.each([gradientVision(), bearingVision(), densityVision()])('$name keeps its personal space', async (model) => {
  const gapWith = async (personalSpace) =>
    (await walkTogether(pair({ personalSpace }, { personalSpace }), { model })).gap / 2;
  const [usual, wide] = [await gapWith(0.2), await gapWith(0.6)];
  expect(wide).toBeGreaterThan(usual + 0.15);
});

test("in a crowd, the retina has its neighbours' heights and the obstacles that move", async () => {
  const crowd = await createCrowd(createWorld(), { navMesh: passage, model: gradientVision(), capacity: 4 });
  const bar = { position: { x: -3.5, y: 1, z: 2 }, size: { x: 0.2, y: 2, z: 2 } };
  const obstacle = crowd.addObstacle(bar);
  const turnBar = (angle) => {
    crowd.moveObstacle(obstacle, bar.position, angle);
    crowd.step();
  };
  // Fast enough to be left out of the navmesh, where it would show as a wall.
  for (const angle of [-0.12, -0.09, -0.06]) turnBar(angle);
  const viewer = crowd.addAgent({ position: at(-5.5, 2), goal: at(-2.5, 2), speed: 0.5 });
  const child = crowd.addAgent({ position: at(-4.5, 2), height: 0.9, movedBy: 'game' });
  for (const angle of [-0.03, 0]) turnBar(angle);
  const { width, distance } = crowd.inspect(viewer).reasoning.retina;
  const { x } = crowd.components.Position;
  const inRow = (row) => x[viewer] + distance[row * width + width / 2];
  expect(inRow(0)).toBeCloseTo(-3.6, 1);
  expect(inRow(35)).toBeCloseTo(x[child] - 0.25, 1);
  crowd.dispose();
});
