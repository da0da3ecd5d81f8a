// Each script runs on Babylon's crowd as well as ours, so what it expects is what Babylon does.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { box, CROWDS, createGame, gap, ground, PLUGINS, v } from './support/navigation.js';

const size = (x, y, z) => new Vector3(x, y, z);
const [WEST, EAST] = [v(-5, 0), v(5, 0)];
const bare = (scene) => [ground(scene)];
const PAIRS = Object.keys(PLUGINS).flatMap((kind) => Object.keys(CROWDS).map((name) => [kind, name]));

/** A wall along x = 0 with a door at z = 0, and a way round at either end. */
const withDoor = (width) => (scene) => [
  ground(scene),
  ...[-1, 1].map((side) => box(scene, v(0, side * (3 + width / 2), 1.5), 0.6, 3, 6)),
];

function hills(scene) {
  const mesh = ground(scene, 40);
  const positions = mesh.getVerticesData('position');
  for (let at = 0; at < positions.length; at += 3) positions[at + 1] = heightOfHills(positions[at], positions[at + 2]);
  mesh.setVerticesData('position', positions);
  mesh.refreshBoundingInfo();
  return [mesh];
}
const heightOfHills = (x, z) => 0.45 * Math.sin(x * 0.8) * Math.cos(z * 0.7);

describe.each(PAIRS)('on the plugin of %s, the crowd of %s', (kind, name) => {
  const start = (settings = {}) => createGame(name, { kind, build: bare, ...settings });

  test.each([
    ['standing', true, v(0, 0, 1), size(0.5, 1, 2)],
    ['lower than a step', true, v(0, 0, 0.05), size(0.5, 0.05, 2)],
    ['sunk to its top', true, v(0, 0, -0.9), size(0.5, 1, 2)],
    ['thin', true, v(0, 0, 1), size(0.15, 1, 2)],
    ['raised to the knees', false, v(0, 0, 1.4), size(0.5, 1, 2)],
    ['under the floor', false, v(0, 0, -1.2), size(0.5, 1, 2)],
    ['high above', false, v(0, 0, 50), size(0.5, 1, 2)],
    ['beside the level', false, v(400, 0, 1), size(0.5, 1, 2)],
    ['mirrored along x', false, v(0, 0, 1), size(-0.5, 1, 2)],
    ['mirrored along y', false, v(0, 0, 1), size(0.5, -1, 2)],
    ['nowhere', false, v(NaN, 0, 1), size(0.5, 1, 2)],
  ])('a box %s blocks: %s', async (_, blocks, position, halfExtents) => {
    const { plugin, walk } = await start();
    plugin.addBoxObstacle(position, halfExtents, 0);
    const { swerve, arrived } = walk(WEST, EAST);
    expect([swerve > 1.8, arrived]).toEqual([blocks, true]);
  });

  test.each([
    ['on the floor', true, 0, 2, 0.2],
    ['raised', false, 0.4, 2, 2],
    ['mirrored', false, 0, -2, 2],
    ['upside down', false, 1, 2, -2],
  ])('a cylinder %s blocks: %s', async (_, blocks, y, radius, height) => {
    const { plugin, walk } = await start();
    plugin.addCylinderObstacle(v(0, 0, y), radius, height);
    const { swerve, arrived } = walk(WEST, EAST);
    expect([swerve > 1.7, arrived]).toEqual([blocks, true]);
  });

  test('a box turns as a node does, and obstacles are not widened', async () => {
    const { plugin, walk } = await start();
    plugin.addBoxObstacle(v(0, -6, 1), size(2, 1, 0.2), Math.PI / 4);
    expect(walk(v(-1.2, -4.8), v(-1.2, -4.8), {}, 1).swerve).toBeGreaterThan(0.05);
    for (const z of [1.75, 6.25]) plugin.addBoxObstacle(v(0, z, 1), size(0.5, 1, 1.95), 0);
    expect(walk(v(-5, 4), v(5, 4))).toMatchObject({ arrived: true, swerve: expect.closeTo(0, -0.3) });
  });

  test('posts on hills block', async () => {
    const { plugin, walk } = await start({ build: hills });
    for (const [x, z] of [-6, -2, 2, 6].flatMap((x) => [-4.5, 0, 2, 4.5].map((z) => [x, z]))) {
      const place = v(x, z, heightOfHills(x, z));
      const post = plugin.addCylinderObstacle(place, 0.6, 1);
      expect(gap(walk(place, place, {}, 0.2).end, place), `${x}, ${z}`).toBeGreaterThan(0.2);
      plugin.removeObstacle(post);
    }
  });

  test('a beam that is raised over a floor with a platform near it does not block', async () => {
    const { plugin, walk } = await start({ build: (scene) => [ground(scene), box(scene, v(2, 3.5, 0.5), 3, 1, 3)] });
    plugin.addBoxObstacle(v(0, 0, 1.2), size(0.5, 0.4, 2), 0);
    expect(walk(WEST, EAST).swerve).toBeLessThan(1);
  });

  test('vectors may be reused for obstacles, agents and orders', async () => {
    const { plugin, crowd, add, play, walk, reached } = await start();
    const [place, half] = [v(0, 0), size(0.5, 1, 1)];
    const boxes = [-2, 0, 2].map((z) => plugin.addBoxObstacle(place.set(0, 1, z), half, 0));
    half.setAll(0);
    const index = add(place.set(-5, 0, 8));
    crowd.agentGoto(index, place.set(5, 0, 8));
    place.setAll(-7);
    expect(walk(WEST, EAST).swerve).toBeGreaterThan(2.8);
    expect(reached).toContainEqual([index, 5]);
    plugin.removeObstacle(boxes[1]);
    play(0.5);
    expect(walk(WEST, EAST).swerve).toBeLessThan(1);
  });

  test('an obstacle from before the crowd blocks, wherever its vector has gone since', async () => {
    const place = v(0, 0, 1);
    const before = (plugin) => plugin.addBoxObstacle(place, size(0.5, 1, 2), 0) && place.set(0, 1, 7);
    const { walk } = await start({ before });
    expect([walk(WEST, EAST).swerve > 1.8, walk(v(-5, 7), v(5, 7)).swerve > 1]).toEqual([true, false]);
  });

  test('obstacles from before the crowd can be removed one by one, though they shared a vector', async () => {
    const place = v(0, 0);
    const doors = new Map();
    const before = (plugin) => {
      plugin.removeObstacle(plugin.addCylinderObstacle(place.set(3, 0, 3), 1, 1));
      doors.set(-6, plugin.addBoxObstacle(place.set(0, 1, -6), size(2, 1, 0.5), Math.PI / 2));
      doors.set(0, plugin.addCylinderObstacle(place.set(0, 0, 0), 2, 2));
      doors.set(6, plugin.addBoxObstacle(place.set(0, 1, 6), size(0.5, 1, 2), 0));
    };
    const { plugin, walk } = await start({ before });
    for (const opened of [0, 6, -6, undefined]) {
      for (const z of [-6, 0, 6]) expect(walk(v(-5, z), v(5, z)).swerve > 1.5, `at ${z}`).toBe(doors.has(z));
      if (opened !== undefined) plugin.removeObstacle(doors.get(opened));
      doors.delete(opened);
    }
  });

  test('a box from before the crowd keeps its angle', async () => {
    const before = (plugin) => plugin.addBoxObstacle(v(0, 0, 1), size(3, 1, 0.4), Math.PI / 4);
    const { walk } = await start({ before });
    const isCut = (place) => gap(walk(place, place, {}, 0.2).end, place) > 0.1;
    expect([v(1.5, -1.5), v(1.5, 1.5)].map(isCut)).toEqual([true, false]);
  });

  test.each([0, 1, 2, 200])('a walkableHeight of %s changes nothing on open ground', async (walkableHeight) => {
    const { plugin, walk } = await start({ bake: { walkableHeight, walkableRadius: 0 } });
    plugin.addBoxObstacle(v(0, 0, 1), size(0.5, 1, 2), 0);
    plugin.addBoxObstacle(v(0, 0, 4), size(0.5, 1, 6), 0);
    const { swerve, arrived } = walk(WEST, EAST);
    expect([swerve > 1.8 && swerve < 5, arrived]).toEqual([true, true]);
  });

  test.each([
    [0.6, 2, 1.2],
    [0.5, 0, 0.75],
    [3, 2, 1.2],
  ])('a body of radius %s on a mesh baked for %s voxels passes a door of %s', async (radius, walkableRadius, width) => {
    const { walk } = await start({ build: withDoor(width), bake: { walkableRadius } });
    const { swerve, arrived } = walk(v(-5, 2), v(5, 2), { radius }, 30);
    expect([swerve < 3.5, arrived]).toEqual([true, true]);
    expect(walk(v(5, 2), v(9.4, 9.4), { radius }).arrived).toBe(true);
  });

  test('wide bodies keep their distance from each other', async () => {
    const { crowd, add, play } = await start();
    const pair = [add(v(-5, 0.1), { radius: 0.6 }), add(v(5, 0), { radius: 0.6 })];
    pair.forEach((index, k) => crowd.agentGoto(index, k ? WEST : EAST));
    play(10, () => expect(gap(...pair.map((index) => crowd.getAgentPosition(index)))).toBeGreaterThan(1.1));
  });

  test.each([
    { maxAcceleration: Infinity },
    { maxAcceleration: Number.MAX_VALUE, height: Infinity },
    { separationWeight: undefined, pathOptimizationRange: undefined },
    { separationWeight: -1, height: 0 },
    { separationWeight: 1000, reachRadius: Infinity },
    { radius: 0.01 },
  ])('an agent walks with %o', async (parameters) => {
    expect((await start()).walk(WEST, EAST, parameters).arrived).toBe(true);
  });

  test('a node gets a new position on each frame, which the game may change', async () => {
    const { scene, crowd, add, play } = await start();
    const node = new TransformNode('agent', scene);
    const index = add(WEST, {}, node);
    crowd.agentGoto(index, EAST);
    play(1);
    const kept = node.position;
    kept.y = 99;
    expect(crowd.getAgentPosition(index).y).toBeLessThan(1);
    play(0.5);
    expect([node.position.x - kept.x > 0.2, kept.y]).toEqual([true, 99]);
  });

  test('an agent that is put off the mesh stays there, invalid, until it is teleported back', async () => {
    const { crowd, add, play } = await start();
    const [thrown, born] = [add(WEST), add(v(0, 5, 30))];
    crowd.agentGoto(thrown, EAST);
    play(1);
    crowd.agentTeleport(thrown, v(50, 2, -3));
    expect(crowd.getAgentVelocity(thrown).length()).toBe(0);
    for (const index of [thrown, born]) crowd.agentGoto(index, EAST);
    play(1);
    const report = (index) => [crowd.getAgentState(index), ...crowd.getAgentPosition(index).asArray().map(Math.round)];
    expect([thrown, born].map(report)).toEqual([
      [0, 50, -3, 2],
      [0, 0, 30, 5],
    ]);
    for (const [index, z] of [
      [thrown, 3],
      [born, 7],
    ]) {
      crowd.agentTeleport(index, v(-3, z, 0.5));
      crowd.agentGoto(index, v(3, z));
    }
    play(10);
    expect([thrown, born].map(report)).toEqual([
      [1, 3, 0, 3],
      [1, 3, 0, 7],
    ]);
  });

  test('a destination far off the mesh is ignored, and one just off it is approached but not reached', async () => {
    const { crowd, add, play, reached } = await start();
    const index = add(WEST);
    for (const destination of [EAST, v(0, 40), v(0, 0, 9)]) crowd.agentGoto(index, destination);
    play(12);
    expect(gap(crowd.getAgentPosition(index), EAST)).toBeLessThan(0.3);
    crowd.agentGoto(index, v(10.3, 0));
    play(8);
    expect([crowd.getAgentPosition(index).x > 9.2, reached]).toEqual([true, []]);
  });

  test('one update may cover seconds, and a full crowd answers -1', async () => {
    const { crowd, add } = await start();
    const index = add(WEST);
    crowd.agentGoto(index, EAST);
    crowd.update(2);
    expect(crowd.getAgentPosition(index).x).toBeGreaterThan(-3);
    expect(Array.from({ length: 20 }, (_, k) => add(v(k / 2 - 5, 5))).slice(-2)).toEqual([19, -1]);
  });
});

describe.each(Object.keys(CROWDS))('on the plugin of addons alone, the crowd of %s', (name) => {
  test('every parameter may be left out', async () => {
    const { scene, crowd, play } = await createGame(name, { build: bare });
    const index = crowd.addAgent(v(-9, 0), {}, new TransformNode('agent', scene));
    crowd.agentGoto(index, v(9, 0));
    play(1.5);
    expect(crowd.getAgentVelocity(index).length()).toBeCloseTo(6, 0);
  });

  test('a wide body lands on the floor that it is sent to', async () => {
    const build = (scene) => [ground(scene), box(scene, v(0, 0, 2), 8, 0.1, 8)];
    const { walk } = await createGame(name, { build, options: { maxAgentRadius: 5 } });
    for (const y of [0, 2.05]) {
      expect(walk(v(-2, 0, y), v(2, 0, y), { radius: 2 })).toMatchObject({
        arrived: true,
        end: { y: expect.closeTo(y, 0) },
      });
    }
  });
});

describe.each(Object.keys(PLUGINS))('seeded calls on the plugin of %s', (kind) => {
  /** Agents and obstacles each have places of their own, so that no result depends on who gives way to whom. */
  const spot = (agent, k) => v(-7.5 + 5 * (k % 4), -8 + 4 * agent + 0.5 * Math.floor(k / 4));
  const OFF_MESH = [v(30, 0), v(0, -14), v(3, 3, 8), v(-3, 3, -6)];
  const placeFor = (agent, k) => (k < 8 ? spot(agent, k) : OFF_MESH[k - 8].add(v(agent, 0)));
  const CALLS = {
    add: ({ add, crowd }, _, k) => {
      const free = [0, 1, 2, 3, 4].find((index) => !crowd.getAgents().includes(index));
      return free === undefined ? undefined : add(placeFor(free, k), { radius: 0.2 + 0.04 * k, reachRadius: 0.5 });
    },
    remove: ({ crowd }, agent) => crowd.removeAgent(agent),
    goto: ({ crowd }, agent, k) => crowd.agentGoto(agent, placeFor(agent, k)),
    teleport: ({ crowd }, agent, k) => crowd.agentTeleport(agent, placeFor(agent, k)),
    change: ({ crowd }, agent, k) =>
      crowd.updateAgentParameters(agent, { maxSpeed: 2 + k / 8, radius: 0.6 - 0.03 * k }),
    block: ({ plugin, obstacles }, agent, k) => {
      const [place, half] = [spot(agent, k % 3).add(v(2.5, 0, [0, 0.5, 3][k % 3])), size(k % 5 ? 0.3 : -0.3, 0.6, 0.8)];
      obstacles.push(k % 2 ? plugin.addBoxObstacle(place, half, k / 20) : plugin.addCylinderObstacle(place, 0.7, 1));
    },
    unblock: ({ plugin, obstacles }) => obstacles.length > 0 && plugin.removeObstacle(obstacles.shift()),
  };
  const call = fc.tuple(fc.constantFrom('add', 'goto', 'goto', ...Object.keys(CALLS)), fc.nat(4), fc.nat(11));
  const script = fc.array(fc.array(call, { minLength: 6, maxLength: 6 }), { minLength: 6, maxLength: 6 });

  function playRound(game, calls) {
    const { crowd, play, reached } = game;
    const results = calls.map(([name, agent, k]) => {
      // The older plugin writes out of bounds for an agent that is not there.
      const applies = ['add', 'block', 'unblock'].includes(name) || crowd.getAgents().includes(agent);
      return applies ? CALLS[name](game, agent, k) : undefined;
    });
    play(20);
    const agents = [...crowd.getAgents()];
    const states = agents.map((index) => crowd.getAgentState(index));
    const heard = reached.splice(0).map(String).sort();
    return { facts: { results, agents, states, heard }, places: agents.map((index) => crowd.getAgentPosition(index)) };
  }

  test.each(fc.sample(script, { seed: 16, numRuns: 10 }).map((rounds, number) => [number, rounds]))(
    'script %i gives both crowds the same indices, states, arrivals and places',
    async (_, rounds) => {
      const games = [];
      for (const name of Object.keys(CROWDS))
        games.push({ ...(await createGame(name, { kind, build: bare })), obstacles: [] });
      for (const calls of rounds) {
        const [theirs, ours] = games.map((game) => playRound(game, calls));
        expect(ours.facts, JSON.stringify(calls)).toEqual(theirs.facts);
        ours.places.forEach((place, k) => expect(Vector3.Distance(place, theirs.places[k])).toBeLessThan(0.4));
      }
    },
  );
});

test.each(Object.keys(PLUGINS))(
  'a later crowd on the plugin of %s loses the obstacles of an earlier one',
  async (kind) => {
    const { scene, plugin, crowd: first, play } = await createGame('bitecs-crowd', { kind, build: bare });
    const crate = plugin.addBoxObstacle(v(0, 0, 1), size(0.5, 1, 2), 0);
    play(0.5);
    first.dispose();
    const { crowd } = await CROWDS['bitecs-crowd']({ plugin, scene });
    play(0.1);
    expect(crowd.nearestPoint(v(0, 0), 0.3)).toBeUndefined();
    plugin.removeObstacle(crate);
    play(0.1);
    expect(crowd.nearestPoint(v(0, 0), 0.3)).toBeDefined();
  },
);

test("a mesh with the game's own flags keeps them, and the holes from before the crowd", async () => {
  let crate;
  const before = (plugin) => {
    crate = plugin.addBoxObstacle(v(0, 0, 1), size(0.5, 1, 2), 0);
    plugin.navMesh.setPolyFlags(plugin.navMeshQuery.findNearestPoly(v(8, 8)).nearestRef, 2);
  };
  const { plugin, crowd: adapter, play } = await createGame('bitecs-crowd', { build: bare, before });
  const { crowd } = adapter;
  plugin.removeObstacle(crate);
  const walker = crowd.addAgent({ position: v(0, 8), goal: v(8, 8), filter: { excludeFlags: 2 } });
  play(10);
  const { x, z } = crowd.components.Position;
  expect(gap(v(x[walker], z[walker]), v(8, 8))).toBeGreaterThan(2);
  expect(crowd.nearestPoint(v(0, 0), 0.3)).toBeUndefined();
});

describe('nothing throws inside a frame', () => {
  const odd = fc.constantFrom(0, -1, 0.5, 3, 1e-30, 1e12, -1e12, Infinity, -Infinity, NaN);
  const vector = fc.tuple(odd, odd, odd).map((values) => size(...values));

  test('for any obstacle, place, speed or time factor', async () => {
    // Only the list of the tile cache, since Recast itself may hang on these.
    const obstacles = new Map();
    const { plugin: real, scene, play } = await createGame('Babylon');
    const plugin = Object.create(real, { tileCache: { value: { obstacles } } });
    const crowd = await CROWDS['bitecs-crowd']({ plugin, scene });
    const faults = [];
    crowd.crowd.on('fault', (_, error) => faults.push(error.message));
    const index = crowd.addAgent(WEST, { maxSpeed: Infinity, maxAcceleration: Infinity, radius: Infinity });
    for (const [position, halfExtents, angle] of fc.sample(fc.tuple(vector, vector, odd), { seed: 3, numRuns: 400 })) {
      obstacles.set('box', { type: 'box', position, halfExtents, angle });
      obstacles.set('cylinder', { type: 'cylinder', position, radius: halfExtents.x, height: halfExtents.y });
      crowd.agentTeleport(index, position);
      crowd.agentGoto(index, halfExtents);
      plugin.timeFactor = Math.min(angle, 3);
      real.timeFactor = 0;
      play(2 / 60);
      expect(Number.isFinite(crowd.getAgentPosition(index).length())).toBe(true);
    }
    expect(faults).toEqual([]);
  });

  test('for a body without size', async () => {
    expect((await createGame('bitecs-crowd')).walk(WEST, EAST, { radius: 0, height: 0 }).arrived).toBe(true);
  });

  test('after the game has changed or disposed of the crowd underneath', async () => {
    const { plugin, crowd, add, play, walk } = await createGame('bitecs-crowd', { build: bare });
    const snapshot = crowd.crowd.save();
    const crate = plugin.addBoxObstacle(v(0, 0, 1), size(1, 1, 1), 0);
    play(0.1);
    crowd.crowd.restore(snapshot);
    plugin.removeObstacle(crate);
    expect(walk(WEST, EAST).arrived).toBe(true);
    for (const z of [0, 3]) crowd.agentGoto(add(v(0, z)), v(1, z));
    crowd.crowd.on('arrived', () => crowd.crowd.dispose());
    play(5);
    expect(crowd.crowd.disposed).toBe(true);
  });
});

test("the older plugin's solo mesh is copied in world units", async () => {
  const { crowd, walk } = await createGame('bitecs-crowd', { kind: 'core', bake: { tileSize: 0, borderSize: 0 } });
  expect(walk(WEST, EAST)).toMatchObject({ arrived: true, swerve: expect.closeTo(5, -0.4) });
  expect(crowd.crowd.components.Body.radius[crowd.crowd.addAgent({ position: EAST })]).toBeCloseTo(0.3);
});
