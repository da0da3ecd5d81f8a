import {
  addComponent,
  addComponents,
  addEntity,
  asBuffer,
  createWorld,
  getAllEntities,
  getEntityComponents,
  Not,
  observe,
  onAdd,
  onRemove,
  query,
  removeComponent,
  removeEntity,
  removeQuery,
} from 'bitecs';
import { describe, expect, test } from 'vitest';
import { at, distance, open, positionOf, run, write } from './level.js';

const FOUR = ['Position', 'Velocity', 'Goal', 'PersonalSpace'];
const TEN = [...FOUR, 'Body', 'Locomotion', 'Avoidance', 'Status', 'PreviousPosition', 'Facing'];
const named = (game, names) => names.map((name) => game[name]);

function expectEndsAt({ crowd }, entity, point) {
  run(crowd, 240);
  expect(distance(positionOf(crowd, entity), point)).toBeLessThan(0.3);
}

describe.each([...TEN, 'HoldGround'])('an observer of %s', (name) => {
  const options = { position: at(1, 2), radius: 0.5, speed: 4, holdGround: true };

  test('sees a new agent whole', async () => {
    const game = await open();
    const { crowd, world, Goal, Body } = game;
    const seen = [];
    observe(world, onAdd(game[name]), (entity) => {
      const { length } = getEntityComponents(world, entity);
      seen.push([length, crowd.stateOf(entity), positionOf(crowd, entity), Goal.x[entity], Body.radius[entity]]);
    });
    crowd.addAgent({ ...options, goal: at(9, 2) });
    expect(seen).toEqual([[11, 'moving', at(1, 2), 9, 0.5]]);
  });

  test('gives a new agent an order that stands', async () => {
    const game = await open();
    observe(game.world, onAdd(game[name]), (entity) => game.crowd.setWaypoints(entity, [at(3, 3), at(5, 0)]));
    const entities = [null, at(9, 9)].map((goal, layers) => game.crowd.addAgent({ ...options, goal, mask: 0, layers }));
    for (const entity of entities) expectEndsAt(game, entity, at(5, 0));
  });

  test('may remove a new agent, and those who have not heard of it hear nothing', async () => {
    const game = await open();
    const { crowd, world } = game;
    const counts = TEN.map(() => 0);
    observe(world, onAdd(game[name]), (entity) => removeEntity(world, entity));
    for (const [k, component] of named(game, TEN).entries()) {
      observe(world, onAdd(component, Not(game.Paused)), () => counts[k]++);
      observe(world, onRemove(component, Not(game.Paused)), () => counts[k]--);
    }
    crowd.addAgent({ ...options, goal: at(9, 2) });
    run(crowd, 3);
    expect([crowd.agents, getAllEntities(world), game.events, counts]).toEqual([[], [], [], TEN.map(() => 0)]);
  });

  test.each([
    ['its entity', ({ world }, entity) => removeEntity(world, entity)],
    ['the component', (game, entity) => removeComponent(game.world, entity, game[name])],
    ['the crowd', ({ crowd }) => crowd.dispose()],
  ])('reads an agent as it was when %s goes', async (_, remove) => {
    const game = await open();
    const { crowd, world, Velocity, Body, Locomotion } = game;
    const entity = crowd.addAgent({ ...options, goal: at(99, 2), personalSpace: 1 });
    const read = () => [
      [crowd.hasAgent(entity), crowd.stateOf(entity), crowd.routeOf(entity), positionOf(crowd, entity)],
      [Velocity.x[entity], Body.radius[entity], Locomotion.speed[entity], game.PersonalSpace.distance[entity]],
    ];
    const seen = [];
    observe(world, onRemove(game[name]), () => void seen.push(read()));
    run(crowd, 30);
    const before = read();
    remove(game, entity);
    expect(seen).toEqual([before]);
  });
});

describe("addAgent's arguments", () => {
  test('outlast observers that give components their first values, which count where there is no argument', async () => {
    const world = createWorld();
    const [Position, Velocity] = [0, 1].map(() => ({ x: [], y: [], z: [] }));
    for (const store of [Position, Velocity]) observe(world, onAdd(store), (entity) => write(store, entity, at(0, 0)));
    const game = await open({ components: { Position, Velocity } }, world);
    const { crowd, Goal, Body, Locomotion } = game;
    observe(world, onAdd(Goal), (entity) => write(Goal, entity, at(0, 0)));
    observe(world, onAdd(Body), (entity) => void (Body.radius[entity] = Locomotion.speed[entity] = 2));
    const entity = crowd.addAgent({ position: at(4, 5), goal: at(9, 5), velocity: { x: 1, z: 0 }, radius: 0.5 });
    expect([positionOf(crowd, entity), Velocity.x[entity]]).toEqual([at(4, 5), 1]);
    expect([Body.radius[entity], Locomotion.speed[entity]]).toEqual([0.5, 2]);
    expectEndsAt(game, entity, at(9, 5));
  });

  test("yield to an observer's calls to the crowd", async () => {
    const { crowd, world, Body, Locomotion } = await open();
    observe(world, onAdd(Body), (entity) => {
      crowd.configure(entity, { speed: 3 });
      crowd.teleport(entity, at(7, 7));
      crowd.stop(entity);
    });
    const entity = crowd.addAgent({ position: at(0, 0), goal: at(9, 0), speed: 1 });
    run(crowd, 30);
    expect([Locomotion.speed[entity], positionOf(crowd, entity)]).toEqual([3, at(7, 7)]);
  });
});

describe('observers of orders', () => {
  test("see the order's values as it starts and as it ends", async () => {
    const { crowd, world, Follow, Steering, Waypoints, Goal } = await open();
    const [entity, first, second] = [0, 3, 6].map((x) => crowd.addAgent({ position: at(x, 0) }));
    const seen = [];
    for (const hook of [onAdd, onRemove]) {
      observe(world, hook(Follow), () => void seen.push(['follow', Follow.target[entity]]));
      observe(world, hook(Steering), () => void seen.push(['steer', Steering.z[entity]]));
      observe(world, hook(Waypoints), () => void seen.push(['waypoints', Goal.x[entity]]));
    }
    crowd.follow(entity, first);
    crowd.follow(entity, second);
    crowd.steer(entity, { x: 0, z: 2 });
    crowd.setWaypoints(entity, [at(8, 0)]);
    crowd.stop(entity);
    const orders = Object.entries({ follow: first }).concat(Object.entries({ follow: second, steer: 2, waypoints: 8 }));
    expect(seen).toEqual(orders.flatMap((order) => [order, order]));
  });

  test.each([
    ['it is stopped', ({ crowd }, follower) => crowd.stop(follower)],
    ['its target is removed', ({ world }, _, target) => removeEntity(world, target)],
  ])('may send a follower home when %s', async (_, end) => {
    const game = await open();
    const [follower, target] = [0, 9].map((x) => game.crowd.addAgent({ position: at(x, 0) }));
    observe(game.world, onRemove(game.Follow), (entity) => game.crowd.setGoal(entity, at(0, 4)));
    game.crowd.follow(follower, target);
    end(game, follower, target);
    expectEndsAt(game, follower, at(0, 4));
    expect(game.faults()).toEqual([]);
  });

  test('may remove the followers of a target that is gone, and their followers in turn', async () => {
    const { crowd, world, Follow, faults } = await open();
    const chain = [0, 1, 2, 3, 4].map((x) => crowd.addAgent({ position: at(x, 0) }));
    for (let k = 1; k < 5; k++) crowd.follow(chain[k], chain[k - 1]);
    observe(world, onRemove(Follow), (entity) => removeEntity(world, entity));
    removeEntity(world, chain[0]);
    run(crowd, 5);
    expect([crowd.agents, getAllEntities(world), faults()]).toEqual([[], [], []]);
  });

  test('give a leaving agent orders in vain, and its id carries none of them on', async () => {
    const game = await open();
    const { crowd, world, Goal, Follow, Paused } = game;
    const [entity, other] = [0, 9].map((x) => crowd.addAgent({ position: at(x, 0) }));
    observe(world, onRemove(Goal), () => {
      crowd.follow(entity, other);
      crowd.pause(entity);
      crowd.configure(entity, { movedBy: 'game' });
      crowd.follow(other, entity);
    });
    removeEntity(world, entity);
    expect(crowd.addAgent({ position: at(0, 0), goal: at(0, 4) })).toBe(entity);
    expectEndsAt(game, entity, at(0, 4));
    expect([query(world, [Follow]), query(world, [Paused]), game.heard('targetLost')]).toEqual([[], [], [other]]);
  });
});

describe('during a tick, an observer of an agent made by hand', () => {
  async function assembleWith(observer) {
    const game = await open();
    observe(game.world, onAdd(game.Body), (entity) => observer(game, entity));
    const entities = [0, 1].map(() => addEntity(game.world, ...named(game, FOUR)));
    game.Position.z[entities[1]] = game.Goal.z[entities[1]] = 9;
    return { ...game, entities };
  }

  test('may give orders and remove entities', async () => {
    const game = await assembleWith(({ crowd, world }, entity) =>
      entity === 1 ? removeEntity(world, entity) : crowd.setGoal(entity, at(3, 9)),
    );
    expectEndsAt(game, 2, at(3, 9));
    expect([game.crowd.agents, game.faults()]).toEqual([[2], []]);
  });

  test.each([
    [/observer threw on entity \d: .*JSON/, () => JSON.parse('{')],
    [/dispose was called by a bitECS observer during a tick/, ({ crowd }) => crowd.dispose()],
    [/save was called by a bitECS observer during a tick/, ({ crowd }) => crowd.save()],
  ])('ends no tick: %s', async (message, observer) => {
    const { crowd, faults } = await assembleWith(observer);
    run(crowd, 2);
    expect([crowd.stats.ticks, ...faults()]).toEqual([
      2,
      expect.stringMatching(message),
      expect.stringMatching(message),
    ]);
  });
});

test("an observer's error reaches the caller of addAgent, once the agent is whole and the others have heard", async () => {
  const game = await open();
  const heard = [];
  observe(game.world, onAdd(game.Position), () => JSON.parse('{'));
  observe(game.world, onAdd(game.Body), (entity) => void heard.push(entity));
  expect(() => game.crowd.addAgent({ position: at(0, 0), goal: at(3, 0) })).toThrow(SyntaxError);
  expectEndsAt(game, heard[0], at(3, 0));
});

test('a restored agent is seen whole, and goes on as it was saved whatever the observer does', async () => {
  const [saved, restored] = [await open(), await open()];
  const entity = saved.crowd.addAgent({ position: at(1, 2), goal: at(9, 2), radius: 0.5 });
  const seen = [];
  observe(restored.world, onAdd(restored.Position), () => {
    seen.push([positionOf(restored.crowd, entity), restored.Body.radius[entity]]);
    restored.crowd.steer(entity, { x: -1, z: 0 });
  });
  restored.crowd.restore(saved.crowd.save());
  for (const { crowd } of [saved, restored]) run(crowd, 30);
  expect([seen, restored.crowd.checksum()]).toEqual([[[at(1, 2), 0.5]], saved.crowd.checksum()]);
});

describe('disposing', () => {
  test('survives observers that remove entities, replace agents, give orders, dispose and throw', async () => {
    const { crowd, world, Goal } = await open();
    const bars = new Map([0, 1, 2].map((x) => [crowd.addAgent({ position: at(x, 0) }), addEntity(world)]));
    observe(world, onRemove(Goal), (entity) => {
      for (const gone of [bars.get(entity), entity]) removeEntity(world, gone);
      crowd.steer(crowd.addAgent({ position: at(0, 0) }), { x: 1, z: 0 });
      crowd.dispose();
      JSON.parse('{');
    });
    expect(() => crowd.dispose()).toThrow(SyntaxError);
    expect([crowd.disposed, crowd.agents]).toEqual([true, []]);
    expect(getAllEntities(world)).toHaveLength(3);
    expect(getAllEntities(world).flatMap((entity) => getEntityComponents(world, entity))).toEqual([]);
  });

  test('may be done by the observer of the last agent to go', async () => {
    const { crowd, world, Goal } = await open();
    observe(world, onRemove(Goal), () => crowd.agents.length === 0 && crowd.dispose());
    for (const entity of [0, 1].map((x) => crowd.addAgent({ position: at(x, 0) }))) removeEntity(world, entity);
    expect([crowd.disposed, getAllEntities(world)]).toEqual([true, []]);
    const next = await open({}, world);
    expectEndsAt(next, next.crowd.addAgent({ position: at(0, 0), goal: at(2, 0) }), at(2, 0));
  });
});

test("the game's queries on the crowd's components may be buffered or removed", async () => {
  const game = await open();
  const { crowd, world, Paused } = game;
  const four = named(game, FOUR);
  const entity = addEntity(world);
  addComponents(world, entity, four);
  addComponent(world, entity, Paused);
  expect([...query(world, four, asBuffer)]).toEqual([entity]);
  for (const terms of [four, [Paused]]) removeQuery(world, terms);
  removeEntity(world, entity);
  expect(crowd.agents).toEqual([]);
  expectEndsAt(game, crowd.addAgent({ position: at(0, 0), goal: at(2, 0) }), at(2, 0));
});
