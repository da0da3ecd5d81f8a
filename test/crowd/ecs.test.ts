import {
  addComponent,
  addComponents,
  addEntity,
  createWorld,
  entityExists,
  getEntityComponents,
  hasComponent,
  Not,
  query,
  removeComponent,
  removeEntity,
  resetWorld,
  withVersioning,
  createEntityIndex,
} from 'bitecs';
import { createCrowd, hrvo, orca } from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { at, buildYard, crossYards, distance, open, positionOf, run, write } from './level.js';

const navMesh = await buildYard();
const speedOf = ({ Velocity }, entity) => Math.hypot(Velocity.x[entity], Velocity.z[entity]);

function assemble({ world, Position, Velocity, Goal, PersonalSpace }, position, goal) {
  const entity = addEntity(world);
  addComponents(world, entity, [Position, Velocity, Goal, PersonalSpace]);
  write(Position, entity, position);
  write(Goal, entity, goal);
  return entity;
}

describe('components are the truth', () => {
  test('an agent is an entity of the game with four components, in typed arrays', async () => {
    const { crowd, world, Position, Velocity, Goal, PersonalSpace } = await open({ navMesh });
    const own = addEntity(world);
    expect(crowd.addAgent({ position: at(2, 2), goal: at(9, 2), personalSpace: 0.5, entity: own })).toBe(own);
    expect([...query(world, [Position, Velocity, Goal, PersonalSpace])]).toEqual([own]);
    expect(Position.x).toBeInstanceOf(Float32Array);
    expect([Position.x[own], Goal.x[own], PersonalSpace.distance[own]]).toEqual([2, 9, 0.5]);
  });

  test('a new Goal replans, and a new Position teleports', async () => {
    const { crowd, Goal, Position, PreviousPosition, heard } = await open({ navMesh });
    const entity = crowd.addAgent({ position: at(2, 2) });
    run(crowd, 60);
    Goal.x[entity] = 22;
    run(crowd, 30);
    expect(crowd.routeOf(entity).length).toBeGreaterThan(1);
    write(Position, entity, at(22, 8));
    crowd.step();
    expect(PreviousPosition.z[entity]).toBe(8);
    run(crowd, 220);
    expect(heard('arrived')).toEqual([entity]);
    expect(distance(positionOf(crowd, entity), at(22, 2))).toBeLessThan(0.2);
  });

  test('speed, top speed, acceleration, radius and model change at any time', async () => {
    const game = await open();
    const { crowd, Locomotion, Body } = game;
    const entity = crowd.addAgent({ position: at(0, 0), goal: at(99, 0) });
    run(crowd, 60);
    expect(speedOf(game, entity)).toBeCloseTo(1.3, 2);
    [Locomotion.speed[entity], Locomotion.maxSpeed[entity], Locomotion.acceleration[entity]] = [4, 3, 1];
    run(crowd, 15);
    expect(speedOf(game, entity)).toBeGreaterThan(1.6);
    expect(speedOf(game, entity)).toBeLessThan(1.81);
    run(crowd, 60);
    expect(speedOf(game, entity)).toBeCloseTo(3, 2);

    const model = hrvo();
    crowd.configure(entity, { model });
    const pair = [0, 1].map((x) => crowd.addAgent({ position: at(x, 50) }));
    run(crowd, 5);
    for (const one of pair) Body.radius[one] = 1;
    run(crowd, 60);
    expect(distance(positionOf(crowd, pair[0]), positionOf(crowd, pair[1]))).toBeGreaterThan(1.95);
    expect(crowd.inspect(entity).model).toBe(model);
  });

  test('a game may go through more models than the crowd holds at one time', async () => {
    const { crowd } = await open();
    const [keeper, changer] = [0, 9].map((x) => crowd.addAgent({ position: at(x, 0), model: hrvo() }));
    for (let count = 0; count < 1100; count++)
      crowd.configure(changer, { model: orca({ timeHorizon: 1 + count / 1000 }) });
    crowd.step();
    expect([crowd.inspect(keeper).model.name, crowd.inspect(changer).model.parameters.timeHorizon]).toEqual([
      'hrvo',
      2.099,
    ]);
  });

  test('an agent put together by hand walks exactly as one from addAgent', async () => {
    const [byHand, byCall] = [await open(), await open()];
    const entity = assemble(byHand, at(2, 2), at(6, 3));
    byCall.crowd.addAgent({ position: at(2, 2), goal: at(6, 3) });
    for (const { crowd } of [byHand, byCall]) run(crowd, 150);
    expect(byHand.crowd.checksum()).toBe(byCall.crowd.checksum());
    expect(byHand.heard('arrived')).toEqual([entity]);
    expect(hasComponent(byHand.world, entity, byHand.Status)).toBe(true);
  });

  test('tags and Steering work when added by hand', async () => {
    const game = await open();
    const { crowd, world, Paused, Steering, Position } = game;
    const entity = crowd.addAgent({ position: at(0, 0), goal: at(9, 0) });
    addComponent(world, entity, Paused);
    run(crowd, 20);
    expect(Position.x[entity]).toBe(0);
    removeComponent(world, entity, Paused);
    addComponent(world, entity, Steering);
    Steering.z[entity] = -1;
    run(crowd, 60);
    expect([Position.x[entity], game.Velocity.z[entity]]).toEqual([0, expect.closeTo(-1, 2)]);
  });

  test.each(['Position', 'Velocity', 'Goal', 'PersonalSpace'])(
    'without %s it is no agent, until it is back',
    async (name) => {
      const game = await open({ navMesh });
      const { crowd, world } = game;
      const entity = crowd.addAgent({ position: at(2, 2), goal: at(9, 2) });
      run(crowd, 30);
      removeComponent(world, entity, game[name]);
      const left = positionOf(crowd, entity);
      run(crowd, 30);
      expect([crowd.hasAgent(entity), entityExists(world, entity), positionOf(crowd, entity)]).toEqual([
        false,
        true,
        left,
      ]);
      addComponent(world, entity, game[name]);
      run(crowd, 200);
      expect(game.events).toEqual([['arrived', entity]]);
    },
  );

  test.each([
    ['Float32Array', () => new Float32Array(64)],
    ['Float64Array', () => new Float64Array(64)],
    ['plain arrays', () => []],
  ])("the game's own stores, as %s, give the same walk and keep its other entities", async (_, array) => {
    const store = () => ({ x: array(), y: array(), z: array() });
    const components = { Position: store(), Velocity: store() };
    const games = [await open({ navMesh, components }), await open({ navMesh })];
    for (const { crowd, world, Position } of games) {
      const tree = addEntity(world, Position);
      write(Position, tree, at(0.1, NaN));
      crossYards(crowd, 20);
      run(crowd, 100);
    }
    expect(games[0].Position).toBe(components.Position);
    expect(games[0].crowd.checksum()).toBe(games[1].crowd.checksum());
    expect(positionOf(games[0].crowd, 7)).toEqual(positionOf(games[1].crowd, 7));
    expect([components.Position.z[1], games[0].events]).toEqual([NaN, games[1].events]);
  });
});

describe('entities come and go', () => {
  test('a reused id inherits nothing, within a frame too', async () => {
    const game = await open({ navMesh });
    const { crowd, world, Body, Locomotion } = game;
    const old = crowd.addAgent({ position: at(2, 2), radius: 0.5, speed: 3, model: orca(), holdGround: true });
    crowd.setWaypoints(old, [at(9, 2), at(2, 2)], { loop: true });
    const follower = crowd.addAgent({ position: at(2, 12) });
    crowd.follow(follower, old);
    run(crowd, 20);
    crowd.pause(old);
    removeEntity(world, old);
    expect(assemble(game, at(20, 2), at(20, 4))).toBe(old);
    crowd.step();
    expect([Body.radius[old], Locomotion.speed[old], crowd.inspect(old).model.name]).toEqual([
      0.25,
      Math.fround(1.3),
      'calm',
    ]);
    expect(speedOf(game, old)).toBeLessThan(0.3);
    run(crowd, 100);
    expect(game.events).toEqual([
      ['targetLost', follower, old],
      ['arrived', old],
    ]);
  });

  test('a full crowd can swap all its agents in one frame for entities with lower ids', async () => {
    const { crowd, world, heard } = await open({ navMesh, capacity: 60 });
    const early = Array.from({ length: 60 }, () => addEntity(world));
    const late = crossYards(crowd, 60);
    run(crowd, 3);
    for (const entity of late) removeEntity(world, entity);
    for (const [k, entity] of early.entries()) {
      const [x, z] = [1 + 2 * (k % 5), 1 + 1.5 * Math.floor(k / 5)];
      crowd.addAgent({ entity, position: at(x, z), goal: at(x + 1, z) });
    }
    run(crowd, 90);
    expect(heard('arrived').toSorted((a, b) => a - b)).toEqual(early);
  });

  test('listeners may remove and add agents, and a replaced agent gets none of the old events', async () => {
    const { crowd, world, heard } = await open();
    const twins = [0, 20].map((z) => crowd.addAgent({ position: at(0, z), goal: at(0, z) }));
    const off = crowd.on('arrived', () => {
      off();
      for (const entity of twins) removeEntity(world, entity);
      for (const z of [0, 20]) crowd.addAgent({ position: at(0, z), goal: at(3, z) });
    });
    run(crowd, 30);
    expect(heard('arrived')).toHaveLength(1);
    run(crowd, 100);
    expect(heard('arrived')).toHaveLength(3);
  });

  test('a listener may dispose of the crowd in the middle of an update', async () => {
    const { crowd } = await open({ decisionInterval: 0 });
    for (const z of [0, 9]) crowd.addAgent({ position: at(0, z), goal: at(0, z) });
    let calls = 0;
    for (const _ of [1, 2]) crowd.on('arrived', () => (calls++, crowd.dispose()));
    expect([crowd.update(0.2), calls, crowd.disposed]).toEqual([1, 1, true]);
  });
});

describe('worlds', () => {
  test('two crowds share a world and a Position store, and two worlds a page', async () => {
    const world = createWorld();
    const first = await open({ navMesh }, world);
    const second = await open({ navMesh, components: { Position: first.Position } }, world);
    const alone = await open({ navMesh });
    for (const { crowd } of [first, alone]) crossYards(crowd, 10);
    const other = second.crowd.addAgent({ position: at(1, 1), goal: at(9, 1) });
    for (let tick = 0; tick < 240; tick++) for (const { crowd } of [first, second, alone]) crowd.step();
    expect(first.crowd.checksum()).toBe(alone.crowd.checksum());
    expect([second.heard('arrived'), first.crowd.hasAgent(other)]).toEqual([[other], false]);

    first.crowd.dispose();
    second.crowd.setGoal(other, at(9, 3));
    run(second.crowd, 90);
    expect(second.heard('arrived')).toEqual([other, other]);
  });

  test("disposing takes the crowd's components out of the world, and leaves the entities", async () => {
    const { crowd, world } = await open();
    const Health = {};
    const entity = crowd.addAgent({ position: at(0, 0), entity: addEntity(world, Health) });
    crowd.dispose();
    expect(getEntityComponents(world, entity)).toEqual([Health]);
    const next = await open({}, world);
    next.crowd.addAgent({ position: at(0, 0), goal: at(1, 0), entity });
    run(next.crowd, 60);
    expect(next.heard('arrived')).toEqual([entity]);
  });

  test("the game's components and queries outlive many crowds in one world", async () => {
    const world = createWorld();
    const own = [];
    for (let round = 0; round < 6; round++) {
      const { crowd, Goal, Paused } = await open({}, world);
      const entity = crowd.addAgent({ position: at(0, 0) });
      if (round % 2 === 0) own.push({});
      addComponents(world, entity, own);
      expect([...query(world, [own[0], Goal])]).toEqual([entity]);
      if (round === 3) expect(query(world, [own[0], Not(Paused)])).toHaveLength(4);
      crowd.dispose();
    }
    expect(own.map((component) => query(world, [component]).length)).toEqual([6, 4, 2]);
  });

  test('versioned ids are refused at once, and a reset world at the next use', async () => {
    await expect(createCrowd(createWorld(createEntityIndex(withVersioning())))).rejects.toThrow(/versioned entity ids/);
    const { crowd, world } = await open();
    resetWorld(world);
    expect(() => crowd.step()).toThrow(/world has been reset/);
    expect(() => crowd.addAgent({ position: at(0, 0) })).toThrow(/world has been reset/);
    crowd.dispose();
  });
});
