import { createWorld, removeEntity } from 'bitecs';
import { createCrowd, defineModel, orca } from 'bitecs-crowd';
import { createScene, measureTracks, populateScene, runScene } from 'bitecs-crowd/analysis';
import { expect, test } from 'vitest';

const heedless = defineModel({ name: 'heedless', decide() {} });

test('walkers who heed nobody have the figures of straight lines', async () => {
  const { metrics, tracks } = await runScene(createScene('oncoming-groups'), { model: heedless, help: false });
  expect(metrics.arrived).toBe(1);
  expect(metrics.pathLength).toBeCloseTo(19.55, 0);
  expect(metrics.speed).toBeCloseTo(1.3, 1);
  expect(metrics.degreesTurned).toBeLessThan(2);
  expect(metrics.collisionsPerStep).toBeGreaterThan(0.1);
  expect(metrics.millisecondsPerTick).toBeGreaterThan(0);

  const afterwards = measureTracks(tracks);
  for (const name of ['time', 'pathLength', 'totalAcceleration', 'passingDistance', 'laneOrder']) {
    expect(afterwards[name]).toBeCloseTo(metrics[name], 4);
  }
});

test('a moving obstacle keeps its course, and is avoided', async () => {
  const scene = createScene('moving-obstacle');
  const ignored = await runScene(scene, { model: heedless, help: false });
  const avoided = await runScene(scene, { model: orca(), help: false });
  const vehicle = avoided.tracks.find((track) => track.obstacle);
  expect(vehicle.z[50]).toBeCloseTo(-5, 4);
  expect(Math.max(...vehicle.x.map(Math.abs))).toBe(0);
  expect(avoided.metrics.collisionsPerStep).toBeLessThan(ignored.metrics.collisionsPerStep / 5);
});

test('without routes a wall holds up those whose model does not go round it', async () => {
  const [agent] = createScene('overtake').agents;
  const scene = { ...createScene('overtake'), agents: [agent], timeLimit: 30 };
  scene.boxes = [{ minX: 0, maxX: 1, minZ: -1, maxZ: 1 }];
  const arrived = async (routes) => (await runScene(scene, { model: heedless, help: false, routes })).metrics.arrived;
  expect([await arrived(true), await arrived(false)]).toEqual([1, 0]);
});

test('a game can tick the crowd itself, while visitors come and go', async () => {
  const crowd = await createCrowd(createWorld(), { capacity: 30 });
  const run = populateScene(crowd, createScene('park-24'), { agent: () => ({ speed: 4 }) });
  expect(crowd.agents).toHaveLength(1);
  expect(run.trackOf(crowd.agents[0]).id).toBe('0');
  while (!run.done) {
    crowd.update(0.07);
    run.sync();
  }
  expect(run.metrics().arrived).toBe(1);
  expect(run.metrics().speed).toBeGreaterThan(3.5);
  expect(run.tracks).toHaveLength(24);
  expect(crowd.agents).toHaveLength(0);
  crowd.dispose();
});

test('an agent that the game removes never arrives', async () => {
  const crowd = await createCrowd(createWorld(), { capacity: 2 });
  const run = populateScene(crowd, { ...createScene('doorway'), timeLimit: 20 });
  removeEntity(crowd.world, crowd.agents[0]);
  while (!run.done) run.step();
  expect([run.metrics().arrived, run.time]).toEqual([0.5, 20]);
  crowd.dispose();
});

test('a crowd that is too small is left as it was', async () => {
  const crowd = await createCrowd(createWorld(), { capacity: 10 });
  expect(() => populateScene(crowd, createScene('square'))).toThrow('create it with 40 or more');
  expect(crowd.agents).toHaveLength(0);
  crowd.dispose();
});
