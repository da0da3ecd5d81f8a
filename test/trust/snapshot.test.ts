import { readFileSync } from 'node:fs';
import { addComponent, addEntity, entityExists, hasComponent, observe, onAdd, removeEntity } from 'bitecs';
import {
  buildNavMesh,
  defineModel,
  densityVision,
  loadNavMesh,
  orca,
  predictive,
  rvo,
  withDensityFilter,
} from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { seal } from '../../src/bytes/envelope.js';
import { openSnapshot, pack, SNAPSHOT, unpack } from '../../systems/snapshot/format.js';
import {
  at,
  BASELINES,
  buildYard,
  crossYards,
  distance,
  floor,
  modelNamed,
  open,
  positionOf,
  run,
} from '../crowd/level.js';
import { MANY, MODEL_NAMES, playOn, startGame } from './replay.js';

const navMesh = await buildYard();

/** Runs both on, and expects the same bits. */
function expectSameFuture(first, second, ticks = 60) {
  for (const { crowd } of [first, second]) run(crowd, ticks);
  expect(second.crowd.checksum()).toBe(first.crowd.checksum());
  expect(second.crowd.agents.map((entity) => positionOf(second.crowd, entity))).toEqual(
    first.crowd.agents.map((entity) => positionOf(first.crowd, entity)),
  );
}

describe('a restored crowd goes on bit for bit', () => {
  test.each(MODEL_NAMES)('with %s, in a new world', async (model) => {
    const saved = await startGame({ navMesh, model, agents: 16, seed: 7 });
    playOn(saved, 30);
    const restored = await open({ navMesh, help: false, decisionInterval: 0 });
    restored.crowd.restore(saved.crowd.save(), BASELINES.includes(model) ? { models: [modelNamed(model)] } : undefined);
    expect(restored.crowd.checksum()).toBe(saved.crowd.checksum());
    expectSameFuture(saved, restored, 30);
  });

  test('with routes still queued, on other threads', async () => {
    const saved = await startGame({ navMesh, model: 'calm', agents: MANY });
    saved.crowd.step();
    expect(saved.crowd.stats.pendingRoutes).toBeGreaterThan(0);
    const restored = await open({ navMesh, capacity: MANY, threads: 2 });
    restored.crowd.restore(saved.crowd.save());
    expectSameFuture(saved, restored, 10);
    restored.crowd.dispose();
  });

  test('when it is restored before every tick, which makes all that the kernel keeps between ticks anew', async () => {
    const [kept, renewed] = [await open({ navMesh }), await open({ navMesh })];
    for (const { crowd } of [kept, renewed])
      crossYards(crowd, 60, (k) => ({ decisionInterval: [-1, -1, 0, 1][k % 4] }));
    const statesIn = ({ crowd }) => crowd.agents.map((entity) => crowd.stateOf(entity));
    for (let tick = 0; tick < 600; tick++) {
      renewed.crowd.restore(renewed.crowd.save());
      for (const { crowd } of [kept, renewed]) crowd.step();
      expect(statesIn(renewed)).toEqual(statesIn(kept));
    }
    expectSameFuture(kept, renewed, 1);
  });

  test("with its models' parameters and filters", async () => {
    const models = [
      predictive({ scheme: 'weighted' }),
      withDensityFilter(orca({ maxNeighbours: 3 }), { strideFactor: 1 }),
      ...[0.8, 3].map((strideFactor) => withDensityFilter(densityVision({ strideFactor }), { strideFactor: 2 })),
    ];
    const [saved, restored] = [await open({ navMesh }), await open({ navMesh })];
    crossYards(saved.crowd, 40, (k) => ({ model: models[k % 4] }));
    restored.crowd.restore(saved.crowd.save());
    expect(new Set(restored.Avoidance.model.subarray(1, 41)).size).toBe(4);
    expectSameFuture(saved, restored);
  });

  test('with custom models that look alike, also after a rollback to before they came', async () => {
    const drifting = (drift) => defineModel({ name: 'drift', decide: (_, chosen) => void (chosen.z += drift) });
    const models = [drifting(0.2), drifting(-0.2)];
    const [saved, restored] = [await open(), await open()];
    const empty = saved.crowd.save();
    for (const [k, model] of models.entries())
      saved.crowd.addAgent({ position: at(0, 9 * k), goal: at(9, 9 * k), model });
    const bytes = saved.crowd.save();
    saved.crowd.restore(empty);
    saved.crowd.restore(bytes);
    restored.crowd.restore(bytes, { models });
    expectSameFuture(saved, restored);
    expect(restored.Position.z[1] - (restored.Position.z[2] - 9)).toBeGreaterThan(0.3);
  });

  test('with the part of a tick that update had left over', async () => {
    const [saved, restored] = [await open(), await open()];
    saved.crowd.update(0.06);
    restored.crowd.restore(saved.crowd.save());
    expect([restored.crowd.alpha, restored.crowd.update(0.01)]).toEqual([saved.crowd.alpha, 1]);
  });

  test('from inside a listener, with the events that were still to come', async () => {
    const [saved, restored] = [await open({ decisionInterval: 0 }), await open()];
    for (const z of [0, 5, 10]) saved.crowd.addAgent({ position: at(0, z), goal: at(0, z) });
    saved.crowd.on('arrived', (entity) => entity === 1 && restored.crowd.restore(saved.crowd.save()));
    saved.crowd.update(0.04);
    expectSameFuture(saved, restored);
    expect([saved.heard('arrived'), restored.heard('arrived')]).toEqual([
      [1, 2, 3],
      [2, 3],
    ]);
  });
});

test("a rollback brings entities back, takes new ones away, and leaves the game's own", async () => {
  const { crowd, world, Goal } = await open();
  const Health = {};
  const [tree, statue] = [addEntity(world, Health), addEntity(world, Health)];
  const [gone, dies, stays] = [0, 1, 2].map((x) => crowd.addAgent({ position: at(x, 0) }));
  addComponent(world, stays, Health);
  removeEntity(world, gone);
  const bytes = crowd.save();

  const born = [0, 1].map((x) => crowd.addAgent({ position: at(x, 5) }));
  crowd.addAgent({ position: at(9, 9), entity: statue });
  removeEntity(world, dies);
  const added = [];
  observe(world, onAdd(Goal), (entity) => void added.push(entity));
  crowd.restore(bytes);
  expect([crowd.agents.toSorted((a, b) => a - b), added]).toEqual([[dies, stays], [dies]]);
  expect([tree, statue, stays].map((entity) => hasComponent(world, entity, Health))).toEqual([true, true, true]);
  expect(born.map((entity) => entityExists(world, entity))).toEqual([false, false]);
  expect([addEntity(world), addEntity(world)]).toEqual(born);
});

describe('bytes are refused with the cause, and the crowd is untouched', async () => {
  const { crowd: source } = await startGame({ navMesh, agents: 20 });
  run(source, 5);
  const bytes = source.save();
  const changed = (index, value) => bytes.with(index, value);
  const savedBy = async (options, prepare = () => {}) => {
    const { crowd, world } = await open(options);
    prepare(crowd, world);
    return crowd.save();
  };
  const elsewhere = await buildNavMesh({ positions: floor(0, 0, 9, 9) });
  const addLate = (crowd, world) => {
    for (let count = 0; count < 90; count++) addEntity(world);
    crowd.addAgent({ position: at(2, 2) });
  };

  test.each([
    [/truncated: it has 900 of/, bytes.subarray(0, 900)],
    [/truncated: it has 0 of/, new Uint8Array()],
    [/corrupt: its checksum/, changed(5000, bytes[5000] ^ 1)],
    [/version 3, newer than 2. Update/, changed(4, 3)],
    [/not a snapshot/, readFileSync('test/fixtures/crowd-v1.navmesh')],
    [/give a Uint8Array/, 'text'],
    [/another level/, await savedBy({ navMesh: elsewhere })],
    [/another level/, await savedBy({})],
    [/timeStep of 0.02/, await savedBy({ navMesh, timeStep: 0.02 })],
    [/has 40 agents; give createCrowd a capacity/, await savedBy({ navMesh }, (crowd) => crossYards(crowd, 40))],
    [/Entity 91 .*larger entityCapacity/, await savedBy({ navMesh }, addLate)],
    [/model "rvo" with .*"samples":20.*restore's models/, await savedBy({ navMesh, model: rvo({ samples: 20 }) })],
  ])('%s', async (message, given) => {
    const { crowd } = await open({ navMesh, capacity: 30, entityCapacity: 64 });
    crossYards(crowd, 6);
    crowd.addObstacle({ position: at(9, 9), radius: 1, height: 2 });
    run(crowd, 3);
    const before = crowd.save();
    expect(() => crowd.restore(given, { models: [rvo()] })).toThrow(message);
    expect(Buffer.compare(crowd.save(), before)).toBe(0);
  });
});

/** For the crowd of scripts/make-snapshot-fixture.mjs. */
async function expectFixtureToPlayOut(bytes, level) {
  const { crowd, events, heard, Body, Locomotion } = await open({ navMesh: level });
  crowd.restore(bytes);
  const [walker, jumper, patrol, follower, paused, late] = crowd.agents;
  expect([crowd.agents, crowd.stats.ticks]).toEqual([[1, 2, 3, 4, 5, 6], 60]);
  expect([Body.radius[walker], Locomotion.speed[jumper]]).toEqual([Math.fround(0.3), 2]);
  expect(crowd.inspect(walker).model).toMatchObject({
    name: 'orca',
    parameters: { maxNeighbours: 7, strideBuffer: 0.9 },
  });
  for (const blocked of [at(10, 8), at(15.5, 2)]) expect(crowd.nearestPoint(blocked, 0.5)).toBeUndefined();

  for (let tick = 0; tick < 900; tick++) {
    crowd.step();
    expect(distance(positionOf(crowd, jumper), at(10, 17))).toBeGreaterThan(0.9);
  }
  expect(heard('arrived').toSorted((a, b) => a - b)).toEqual([walker, jumper, patrol, late]);
  expect([heard('linkEnd'), heard('fault'), heard('unreachable')]).toEqual([[jumper], [], []]);
  expect(events.filter(([name]) => name === 'waypoint').map((event) => event[2])).toEqual([1, 2]);
  expect(distance(positionOf(crowd, jumper), at(26, 10))).toBeLessThan(0.3);
  expect(distance(positionOf(crowd, follower), at(16, 8))).toBeLessThan(2);
  crowd.resume(paused);
  run(crowd, 150);
  expect(heard('arrived').at(-1)).toBe(paused);
}

describe('a file of version 1', () => {
  const level = loadNavMesh(readFileSync('test/fixtures/crowd-v1.navmesh'));
  const bytes = readFileSync('test/fixtures/crowd-v1.snapshot');

  /** As a release would have written it whose records are in another order, lack two fields and have one more. */
  function withOtherRecords() {
    const { header, arrays } = unpack(openSnapshot(bytes).body);
    const fields = ['retired', ...header.fields.filter((name) => !/^(progress|searchRadius)$/.test(name)).toReversed()];
    const old = arrays.get('records');
    const records = Int32Array.from({ length: (old.length / header.fields.length) * fields.length }, (_, k) => {
      const field = header.fields.indexOf(fields[k % fields.length]);
      return field < 0 ? -1 : old[Math.floor(k / fields.length) * header.fields.length + field];
    });
    const sections = [...arrays.set('records', records)].map(([name, words]) => [
      name,
      words.length,
      (target) => target.set(words),
    ]);
    const { body } = openSnapshot(pack({ ...header, fields }, sections));
    return seal({ ...SNAPSHOT, version: 1 }, body.length, (target) => target.set(body));
  }

  const baked = (x) => buildNavMesh({ positions: [...floor(x, 0, x + 20, 20), ...floor(x + 22, 0, x + 28, 20)] });

  test('is refused by a fresh bake of another level', async () => {
    const { crowd } = await open({ navMesh: await baked(40) });
    expect(() => crowd.restore(bytes)).toThrow(/another level/);
  });

  test.each([
    ['as it is', () => bytes, () => level],
    ['with other records', withOtherRecords, () => level],
    ['on a fresh bake', () => bytes, () => baked(0)],
  ])('restores its agents, orders, obstacles and links %s, and they arrive', async (_, file, navMesh) => {
    await expectFixtureToPlayOut(file(), await navMesh());
  });
});

test('a file of version 2 restores its agents, orders, obstacles and links, and they arrive', async () => {
  const level = loadNavMesh(readFileSync('test/fixtures/crowd-v2.navmesh'));
  await expectFixtureToPlayOut(readFileSync('test/fixtures/crowd-v2.snapshot'), level);
});
