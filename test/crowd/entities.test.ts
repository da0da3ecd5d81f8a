import {
  addComponent,
  addComponents,
  addEntity,
  addPrefab,
  createWorld,
  getAllEntities,
  getComponent,
  IsA,
  observe,
  onSet,
  removeEntity,
  set,
  setComponent,
} from 'bitecs';
import { buildNavMesh, orca } from 'bitecs-crowd';
import { describe, expect, test } from 'vitest';
import { at, distance, open, positionOf, run, write } from './level.js';

const addMany = (world, count) => Array.from({ length: count }, () => addEntity(world));
const assemble = ({ world, Position, Velocity, Goal, PersonalSpace }) =>
  addEntity(world, Position, Velocity, Goal, PersonalSpace);
const vectors = (array = () => []) => ({ x: array(), y: array(), z: array() });

describe('after a burst of short-lived entities', () => {
  test.each([
    ['in order', (ids) => ids],
    ['in reverse', (ids) => ids.toReversed()],
    ['out of order', (ids) => ids.map((_, k) => ids[(k * 7919) % ids.length])],
  ])('removed %s, addAgent fills the crowd and the world gives each id once', async (_, order) => {
    const { crowd, world, heard } = await open({ capacity: 200 });
    for (const particle of order(addMany(world, 12_000))) removeEntity(world, particle);
    for (let z = 0; z < 200; z++) crowd.addAgent({ position: at(0, 3 * z), goal: at(1, 3 * z) });
    run(crowd, 90);
    expect(heard('arrived')).toHaveLength(200);
    const ids = [...crowd.agents, ...addMany(world, 11_800)];
    expect([new Set(ids).size, Math.max(...ids), getAllEntities(world).length]).toEqual([12_000, 12_000, 12_000]);
  });

  test("the ids fit the game's own arrays, and from the next tick so do those of addEntity", async () => {
    const game = await open({ components: { Position: vectors(() => new Float32Array(50)) } });
    for (const particle of addMany(game.world, 12_000)) removeEntity(game.world, particle);
    game.crowd.addAgent({ position: at(0, 0) });
    for (const particle of addMany(game.world, 12_000)) removeEntity(game.world, particle);
    game.crowd.step();
    for (let count = 1; count < 49; count++) assemble(game);
    expect(game.crowd.agents).toHaveLength(49);
  });

  test('the one free id that fits is found, and then there is none', async () => {
    const { crowd, world } = await open({ entityCapacity: 100 });
    addMany(world, 300);
    for (const entity of [42, 200, 300]) removeEntity(world, entity);
    expect(crowd.addAgent({ position: at(0, 0) })).toBe(42);
    expect(() => crowd.addAgent({ position: at(0, 0) })).toThrow(/larger entityCapacity/);
  });
});

describe('set() and prefabs', () => {
  test.each([
    ["the crowd's stores", () => ({})],
    ["the game's stores", () => ({ Position: vectors(), Velocity: vectors() })],
  ])('give their values in %s', async (_, stores) => {
    const { crowd, world, Position, Velocity, Goal, PersonalSpace, Body, Locomotion, faults } = await open({
      components: stores(),
    });
    const creature = addPrefab(world);
    addComponents(world, creature, set(Velocity, at(0, 0)), set(PersonalSpace, { distance: 1 }), Goal, Body);
    Body.radius[creature] = 0.5;
    const ogre = addPrefab(world);
    addComponents(world, ogre, IsA(creature), set(Locomotion, { speed: 0.5 }), set(Position, at(5, 5)));
    const entity = addEntity(world, IsA(ogre), set(Goal, at(7, 5)));
    run(crowd, 200);
    expect(getComponent(world, entity, Body)).toEqual({ radius: 0.5, height: expect.closeTo(1.8) });
    expect([PersonalSpace.distance[entity], Locomotion.speed[entity], crowd.agents]).toEqual([1, 0.5, [entity]]);
    expect(distance(positionOf(crowd, entity), at(7, 5))).toBeLessThan(0.3);
    setComponent(world, entity, Goal, { z: 7 });
    run(crowd, 200);
    expect(distance(positionOf(crowd, entity), at(7, 7))).toBeLessThan(0.3);
    expect(faults()).toEqual([]);
  });

  test('fill in what addAgent is not given', async () => {
    const { crowd, world, Body, Locomotion, Avoidance } = await open();
    const ogre = addPrefab(world);
    addComponents(world, ogre, set(Body, { radius: 1 }), set(Locomotion, { speed: 5 }), set(Avoidance, { mask: ~2 }));
    const entity = crowd.addAgent({ entity: addEntity(world, IsA(ogre)), position: at(0, 0), speed: 2 });
    expect(getComponent(world, entity, Body)).toEqual({ radius: 1, height: expect.closeTo(7.2) });
    expect([Locomotion.speed[entity], Locomotion.maxSpeed[entity], Avoidance.mask[entity]]).toEqual([2, 3, ~2 >>> 0]);
    expect(() => crowd.addAgent({ entity: ogre, position: at(0, 0) })).toThrow(/is a prefab; give an instance/);
  });

  test("leave the last word to the game's own setter, and its store to it after the crowd", async () => {
    const [world, Position] = [createWorld(), vectors()];
    const off = observe(world, onSet(Position), (entity, { x }) => void (Position.x[entity] = Math.min(x, 10)));
    const { crowd } = await open({ components: { Position } }, world);
    expect(Position.x[addEntity(world, set(Position, at(50, 0)))]).toBe(10);
    off();
    crowd.dispose();
    expect(Position.x[addEntity(world, set(Position, at(50, 0)))]).toBeUndefined();
  });
});

describe('an agent made by hand is the same with a reused id as with a new one', () => {
  const valuesOf = ({ crowd }, entity) =>
    Object.values(crowd.components).flatMap((component) => Object.values(component).map((store) => store[entity]));
  const formerLives = {
    'a walker'({ crowd }) {
      const entity = crowd.addAgent({ position: at(5, 5, 1), radius: 1, speed: 3, model: orca() });
      crowd.setWaypoints(entity, [at(5, 5), at(50, 5)], { loop: true });
      run(crowd, 30);
      return entity;
    },
    'an agent that saw no tick'(game) {
      const entity = assemble(game);
      write(game.Velocity, entity, at(1, 2, 3));
      game.Body.radius[entity] = game.Locomotion.speed[entity] = game.Goal.x[entity] = 2;
      return entity;
    },
    'a prefab'({ world, Body, Goal }) {
      const entity = addPrefab(world);
      addComponents(world, entity, set(Body, { radius: 2 }), set(Goal, at(4, 4)));
      return entity;
    },
  };
  describe.each(["the crowd's", "the game's"])('in %s stores', (owner) => {
    const floats = () => vectors(() => new Float64Array(9));
    const start = () => open(owner === "the game's" ? { components: { Position: floats(), Velocity: floats() } } : {});
    test.each(Object.keys(formerLives))('after %s', async (life) => {
      const [used, fresh] = [await start(), await start()];
      removeEntity(used.world, formerLives[life](used));
      expect([assemble(used), assemble(fresh)]).toEqual([1, 1]);
      expect(valuesOf(used, 1)).toEqual(valuesOf(fresh, 1));
      for (const { crowd } of [used, fresh]) run(crowd, 10);
      expect(valuesOf(used, 1)).toEqual(valuesOf(fresh, 1));
    });
  });
});

describe.each(["the crowd's", "the game's"])('in %s stores, the id of an agent that was climbing', (owner) => {
  const ramp = { positions: [0, 0, 0, 0, 0, 10, 20, 8, 10, 20, 8, 0], indices: [0, 1, 2, 0, 2, 3] };
  const heirs = {
    'a standing agent': ({ crowd }) => crowd.addAgent({ position: at(5, 5, 2) }),
    'an agent that the game moves': ({ crowd }) => crowd.addAgent({ position: at(5, 5, 2), movedBy: 'game' }),
    'an agent made by hand'(game) {
      const entity = assemble(game);
      for (const store of [game.Position, game.Goal]) write(store, entity, at(5, 5, 2));
      return entity;
    },
    'an entity that is no agent': ({ world, Velocity }) => addEntity(world, Velocity),
  };

  test.each(Object.keys(heirs))('gives no vertical speed to %s, at whatever stage it passes', async (heir) => {
    const components = owner === "the game's" ? { Position: vectors(), Velocity: vectors() } : undefined;
    const game = await open({ navMesh: await buildNavMesh(ramp), components });
    const { crowd, world, Velocity } = game;
    const stages = Object.values(crowd.systems);
    for (let done = 0; done < stages.length; done++) {
      const climber = crowd.addAgent({ position: at(2, 5, 0.8), goal: at(18, 5, 7.2) });
      run(crowd, 30);
      expect(Velocity.y[climber]).toBeGreaterThan(0.2);
      for (const stage of stages.slice(0, done)) stage(world);
      removeEntity(world, climber);
      expect(heirs[heir](game)).toBe(climber);
      for (const stage of [...stages.slice(done), ...stages, ...stages]) {
        expect(Velocity.y[climber]).toBeCloseTo(0);
        stage(world);
      }
      removeEntity(world, climber);
    }
  });
});

describe('many followers', () => {
  async function startChain(length) {
    const game = await open({ capacity: length });
    const chain = Array.from({ length }, (_, k) => game.crowd.addAgent({ position: at(k, 0) }));
    for (let k = 1; k < length; k++) game.crowd.follow(chain[k], chain[k - 1]);
    game.crowd.step();
    return { ...game, chain };
  }

  test('lose targets that are replaced in one frame, and keep those that they are given meanwhile', async () => {
    const { crowd, world, chain, events, Follow } = await startChain(200);
    const lost = [];
    for (let k = 0; k < 200; k += 2) {
      if (k % 6 === 2) crowd.follow(chain[k + 1], chain[(k + 2) % 200]);
      removeEntity(world, chain[k]);
      expect(crowd.addAgent({ position: at(k, 9) })).toBe(chain[k]);
      if (k % 6 === 0) addComponent(world, chain[k + 1], set(Follow, { target: chain[k] }));
      else lost.push([chain[k + 1], chain[k % 6 === 2 ? k + 2 : k]]);
    }
    crowd.step();
    const heard = events.filter(([name]) => name === 'targetLost').map(([, ...pair]) => pair);
    expect(heard.toSorted((a, b) => a[0] - b[0])).toEqual(lost.filter(([, target]) => target !== undefined));
  });

  test('are each looked at a few times when all are removed, however many there are', async () => {
    const { world, chain, Follow } = await startChain(2000);
    let reads = 0;
    Follow.target = new Proxy(Follow.target, { get: (store, entity) => (reads++, store[entity]) });
    for (const entity of chain) removeEntity(world, entity);
    expect(reads).toBeGreaterThan(0);
    expect(reads).toBeLessThan(30 * chain.length);
  });
});
