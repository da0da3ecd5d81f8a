import { addComponents, addEntity, createWorld, getAllEntities } from 'bitecs';
import { buildNavMesh, createCrowd, defineModel, orca } from 'bitecs-crowd';
import { describe, expect, test, vi } from 'vitest';
import { at, buildYard, crossYards, open, positionOf, run } from './level.js';

const navMesh = await buildYard();
const position = at(5, 5);

describe('a bad call names the value and the cure, and changes nothing', () => {
  test.each([
    [/position.x is NaN; give a finite/, (crowd) => crowd.addAgent({ position: at(NaN, 0) })],
    [/position is undefined; give an object/, (crowd) => crowd.addAgent({})],
    [/addAgent was given undefined; give/, (crowd) => crowd.addAgent()],
    [/goal.z is Infinity; give/, (crowd) => crowd.addAgent({ position, goal: at(0, Infinity), model: orca() })],
    [/radius is 0; give a number from/, (crowd) => crowd.addAgent({ position, radius: 0 })],
    [/speed is -1; give/, (crowd) => crowd.addAgent({ position, speed: -1 })],
    [/velocity.z is NaN/, (crowd) => crowd.addAgent({ position, velocity: { x: 0, z: NaN } })],
    [/no option "sped"; it takes/, (crowd) => crowd.addAgent({ position, sped: 1 })],
    [/model is a function; give the result/, (crowd) => crowd.addAgent({ position, model: orca })],
    [/\(-50, 0, 5\) is over 2 from the navmesh; the nearest/, (crowd) => crowd.addAgent({ position: at(-50, 5) })],
    [/entity 77 does not exist/, (crowd) => crowd.addAgent({ position, entity: 77 })],
    [/entity 1 is already an agent/, (crowd) => crowd.addAgent({ position, entity: 1 })],
    [/radius is -1; give/, (crowd) => crowd.configure(1, { speed: 2, radius: -1 })],
    [/filter.costs\[1\] is 0; give/, (crowd) => crowd.configure(1, { model: orca(), filter: { costs: { 1: 0 } } })],
    [/movedBy is "me"; give one of/, (crowd) => crowd.configure(1, { movedBy: 'me' })],
    [/Entity 77 is not an agent/, (crowd) => crowd.setGoal(77, position)],
    [/Entity "1" is not an agent/, (crowd) => crowd.stop('1')],
    [/goal.y is undefined/, (crowd) => crowd.setGoal(1, { x: 1, z: 1 })],
    [/points is empty; give/, (crowd) => crowd.setWaypoints(1, [])],
    [/points\[1\].x is NaN/, (crowd) => crowd.setWaypoints(1, [position, at(NaN, 0)])],
    [/points\[1\] is undefined/, (crowd) => crowd.setWaypoints(1, Object.assign([position], { 2: position }))],
    [/target is 1; give another/, (crowd) => crowd.follow(1, 1)],
    [/distance is NaN/, (crowd) => crowd.follow(1, 2, { distance: NaN })],
    [/follow was given null; give/, (crowd) => crowd.follow(1, 2, null)],
    [/velocity.x is Infinity/, (crowd) => crowd.steer(1, { x: Infinity, z: 0 })],
    [/from the navmesh; the nearest/, (crowd) => crowd.teleport(1, at(5, 5, 30))],
    [/Entity 1 is not on a link/, (crowd) => crowd.finishLink(1)],
    [/radius is NaN/, (crowd) => crowd.addObstacle({ position, radius: NaN, height: 1 })],
    [/no obstacle with id 5/, (crowd) => crowd.removeObstacle(5)],
    [/end .* is off the navmesh/, (crowd) => crowd.addLink({ start: position, end: at(99, 0) })],
    [/^movedBy is "x{60}…"; give one of/, (crowd) => crowd.configure(1, { movedBy: 'x'.repeat(1e6) })],
    [/no option "x{60}…"; it takes/, (crowd) => crowd.configure(1, { ['x'.repeat(1e6)]: 1 })],
    [/^speed is 10{59}…; give/, (crowd) => crowd.configure(1, { speed: 10n ** 999n })],
    [/seconds is undefined; give/, (crowd) => crowd.update()],
    [/no event "arrive"; the events are/, (crowd) => crowd.on('arrive', () => {})],
  ])('%s', async (message, call) => {
    const { crowd } = await open({ navMesh });
    crossYards(crowd, 4);
    run(crowd, 3);
    const before = crowd.save();
    expect(() => call(crowd)).toThrow(message);
    expect(Buffer.compare(crowd.save(), before)).toBe(0);
  });

  test.each([
    [/capacity is 0; give a whole number from 1 to 1000000/, { capacity: 0 }],
    [/capacity is 1000000000000; give/, { capacity: 1e12 }],
    [/threads is 1.5; give/, { threads: 1.5 }],
    [/timeStep is NaN; give/, { timeStep: NaN }],
    [/no option "navmesh"/, { navmesh: navMesh }],
    [/navMesh is a promise; await/, { navMesh: Promise.resolve(navMesh) }],
    [/components.Position.y is undefined/, { components: { Position: { x: [], z: [] } } }],
    [/createCrowd was given null; give/, null],
  ])('%s', async (message, options) => {
    await expect(createCrowd(createWorld(), options)).rejects.toThrow(message);
  });

  test('geometry that is empty, or nowhere walkable', async () => {
    await expect(buildNavMesh({ positions: [] })).rejects.toThrow(/; /);
    await expect(buildNavMesh({ positions: [0, 0, 0, 9, 0, 0, 0, 9, 0] })).rejects.toThrow(/walk/);
  });

  test('a full crowd, and ids beyond its arrays', async () => {
    const full = await open({ capacity: 2 });
    for (const x of [0, 1]) full.crowd.addAgent({ position: at(x, 0) });
    expect(() => full.crowd.addAgent({ position })).toThrow(/full at 2 agents; give createCrowd a larger capacity/);
    expect(getAllEntities(full.world)).toEqual([1, 2]);
    addComponents(full.world, addEntity(full.world), [full.Position, full.Velocity, full.Goal, full.PersonalSpace]);
    full.crowd.step();
    expect([full.heard('fault'), full.crowd.agents]).toEqual([[3], [1, 2]]);

    const { crowd, world } = await open({ entityCapacity: 4 });
    for (let count = 0; count < 3; count++) addEntity(world);
    expect(() => crowd.addAgent({ position })).toThrow(/Entity 4 .*larger entityCapacity/);
    expect(getAllEntities(world)).toHaveLength(3);
  });

  test('every use after dispose', async () => {
    const { crowd, world } = await open({ navMesh });
    crowd.addAgent({ position });
    crowd.dispose();
    crowd.dispose();
    const methods = Object.keys(crowd).filter(
      (name) => !/^(stats|dispose|hasAgent)$/.test(name) && typeof crowd[name] === 'function',
    );
    expect(methods.length).toBeGreaterThan(30);
    for (const name of methods) expect(() => crowd[name](1, position), name).toThrow(/disposed of; create another/);
    expect(() => crowd.systems.gather(world)).toThrow(/disposed of/);
    expect([crowd.hasAgent(1), crowd.agents]).toEqual([false, []]);
  });
});

describe('a bad write is reported with its entity and field, and undone', () => {
  const FIELDS = `Position.x Position.y Velocity.z Goal.x Goal.y PersonalSpace.distance Body.radius Body.height
    Locomotion.speed Locomotion.maxSpeed Locomotion.acceleration Locomotion.arrivalDistance Avoidance.priority`.split(
    /\s+/,
  );
  const writes = FIELDS.map((field, k) => [field, [NaN, Infinity, -Infinity][k % 3]]);
  test.each([...writes, ['Body.radius', 0], ['Avoidance.model', 9], ['Locomotion.filter', 9]])(
    '%s = %f',
    async (field, value) => {
      const [spoilt, clean] = [await open({ navMesh }), await open({ navMesh })];
      const [component, name] = field.split('.');
      for (const { crowd } of [spoilt, clean]) {
        crossYards(crowd, 16);
        run(crowd, 40);
      }
      spoilt[component][name][5] = value;
      for (const { crowd } of [spoilt, clean]) run(crowd, 40);
      expect(spoilt.faults()).toEqual([expect.stringContaining(`${field} of entity 5 is ${value}; write a number`)]);
      expect([spoilt.heard('fault'), spoilt[component][name][5]]).toEqual([[5], clean[component][name][5]]);
      for (const entity of clean.crowd.agents)
        expect(positionOf(spoilt.crowd, entity)).toEqual(positionOf(clean.crowd, entity));
    },
  );

  test('before its first tick, the agent waits for a good position, and keeps its order', async () => {
    const { crowd, Position, faults } = await open({ navMesh });
    const entity = crowd.addAgent({ position });
    Position.x[entity] = NaN;
    run(crowd, 5);
    Position.x[entity] = -40;
    run(crowd, 5);
    Position.x[entity] = 9;
    run(crowd, 30);
    expect(faults()).toEqual([expect.stringMatching(/is NaN.*waits/), expect.stringMatching(/far from the navmesh/)]);
    expect([Position.x[entity], crowd.stateOf(entity)]).toEqual([9, 'idle']);
  });
});

describe("the game's code throws, and the tick completes", () => {
  test('in a listener', async () => {
    const { crowd, heard, events } = await open({ decisionInterval: 0 });
    const cause = new Error('oops');
    const after = vi.fn();
    crowd.on('arrived', (entity) => {
      if (entity === 1) throw cause;
      crowd.step();
    });
    crowd.on('arrived', after);
    for (const z of [0, 9]) crowd.addAgent({ position: at(0, z), goal: at(0, z) });
    run(crowd, 3);
    expect([after.mock.calls, heard('fault'), crowd.stats.ticks]).toEqual([[[1], [2]], [1, 2], 3]);
    expect(events[2][2].cause).toBe(cause);
    expect(events[3][2].message).toMatch(/stepped from inside a listener/);
  });

  test.each([
    [
      /'bad' threw on entity \d: oops/,
      () => {
        throw new Error('oops');
      },
    ],
    [/'bad' chose \(NaN, /, (_, chosen) => (chosen.x = NaN)],
    [/called from a model's decide/, (_, __, crowd) => crowd.stop(1)],
  ])('in a model: %s', async (message, decide) => {
    const { crowd, heard, faults } = await open();
    const model = defineModel({ name: 'bad', decide: (agent, chosen) => decide(agent, chosen, crowd) });
    for (const z of [0, 9, 18]) crowd.addAgent({ position: at(0, z), goal: at(3, z), model: z ? model : undefined });
    run(crowd, 120);
    expect(heard('arrived')).toHaveLength(3);
    expect(faults()[0]).toMatch(message);
  });

  test('a fault that nobody hears, or whose listener throws, goes to the console', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    const crowd = await createCrowd(createWorld());
    const entity = crowd.addAgent({ position });
    for (const listen of [false, true]) {
      if (listen) crowd.on('fault', () => JSON.parse('{'));
      crowd.components.Goal.x[entity] = NaN;
      crowd.step();
    }
    expect(log.mock.calls.map(([error]) => error.message.slice(0, 18))).toEqual([
      'Goal.x of entity 1',
      "A listener for 'fa",
    ]);
    log.mockRestore();
  });
});

test('settings that an object inherits are checked and used like its own', async () => {
  const { crowd, Body, Locomotion } = await open({ navMesh });
  const inheriting = (settings, own = {}) => Object.assign(Object.create(settings), own);
  expect(() => crowd.addAgent(inheriting({ radius: -1 }, { position }))).toThrow(/radius is -1/);
  const agent = crowd.addAgent(inheriting({ height: 1.5 }, { position }));
  crowd.configure(agent, inheriting({ speed: 0.5 }));
  expect([Body.height[agent], Locomotion.speed[agent]]).toEqual([1.5, 0.5]);
});
