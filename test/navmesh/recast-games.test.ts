// Meshes as games make them with recast-navigation, walked by a crowd.
import { loadNavMesh, saveNavMesh } from 'bitecs-crowd';
import { init } from 'recast-navigation';
import { generateSoloNavMesh, generateTileCache, generateTiledNavMesh } from 'recast-navigation/generators';
import { describe, expect, test } from 'vitest';
import { at, distance, floor, open, positionOf, run } from '../crowd/level.js';
import { CHECKOUT, run as execute } from '../package/project.js';

await init();

const generate = (generator, floors, config = {}) => {
  const positions = floors.flat();
  const indices = Array.from({ length: positions.length / 3 }, (_, k) => k);
  return generator(positions, indices, config).navMesh;
};

/** Two rooms, and a passage between them in one corner. */
const ROOMS = [floor(-10, -6, -1, 6), floor(-1, 3, 1, 6), floor(1, -6, 10, 6)];

test.each([
  ['solo', generateSoloNavMesh, {}],
  ['tiled', generateTiledNavMesh, { tileSize: 32 }],
  ['tile-cache', generateTileCache, { tileSize: 32 }],
  ['no headroom', generateSoloNavMesh, { walkableHeight: 0 }],
  ['vast headroom', generateSoloNavMesh, { walkableHeight: 100 }],
])('default agents walk a mesh that was baked for no radius: %s', async (_, generator, config) => {
  const navMesh = loadNavMesh(saveNavMesh(generate(generator, ROOMS, config)));
  const { crowd, heard, faults, Body } = await open({ navMesh });
  crowd.addObstacle({ position: at(4, 0, 1), size: at(0, 5, 2) });
  const goals = [-4, -2, 0, 2].map((z) => at(7, z));
  const agents = goals.map((goal) => crowd.addAgent({ position: at(-7, goal.z), goal }));
  run(crowd, 30 * 40);
  expect([navMesh.agentRadius, Body.radius[agents[0]], faults(), heard('unreachable')]).toEqual([0, 0.25, [], []]);
  expect(Body.height[agents[0]]).toBeCloseTo(1.8);
  expect(heard('arrived')).toHaveLength(agents.length);
  agents.forEach((agent, k) => expect(distance(positionOf(crowd, agent), goals[k])).toBeLessThan(0.6));
  crowd.dispose();
});

describe("a filter tests an off-mesh connection's flags", () => {
  const [WALK, JUMP, SWIM] = [1, 0x8000, 4];
  const jump = { startPosition: at(4, 2), endPosition: at(8, 2), radius: 0.5, bidirectional: true, area: 3 };
  const islands = () =>
    generate(generateSoloNavMesh, [floor(0, 0, 5, 5), floor(7, 0, 12, 5)], {
      walkableRadius: 1,
      walkableHeight: 9,
      offMeshConnections: [{ ...jump, flags: JUMP }],
    });
  const crosses = (crowd, filter) => {
    const agent = crowd.addAgent({ position: at(2, 2), goal: at(10, 2), filter });
    run(crowd, 30 * 20);
    return positionOf(crowd, agent).x > 7;
  };

  test.each([
    [{}, true],
    [{ includeFlags: WALK | JUMP }, true],
    [{ excludeFlags: SWIM }, true],
    [{ includeFlags: WALK | SWIM }, false],
    [{ excludeFlags: JUMP }, false],
    [{ costs: { 3: Infinity } }, false],
  ])('%o crosses: %s, also after saving the mesh and the crowd', async (filter, expected) => {
    const { crowd } = await open({ navMesh: islands() });
    const { crowd: later } = await open({ navMesh: loadNavMesh(saveNavMesh(islands())) });
    const { crowd: restored } = await open({ navMesh: islands() });
    restored.restore(crowd.save());
    expect([crowd, later, restored].map((each) => crosses(each, filter))).toEqual([expected, expected, expected]);
  });

  test("but not the crowd's own links, which have none", async () => {
    const { crowd } = await open({ navMesh: islands() });
    crowd.addLink({ start: at(4, 3), end: at(8, 3) });
    expect(crosses(crowd, { includeFlags: WALK })).toBe(true);
  });
});

// In a process of its own, since Recast starts only once in each.
test.each(['game', 'crowd'])("baking leaves the game's own Recast intact when the %s starts first", async (first) => {
  const script = `
    import { buildNavMesh } from 'bitecs-crowd';
    import { init, NavMeshQuery, Raw } from 'recast-navigation';
    import { generateSoloNavMesh } from 'recast-navigation/generators';
    const positions = [0, 0, 0, 0, 0, 9, 9, 0, 9];
    const pause = () => new Promise((resolve) => setImmediate(resolve));
    let loading;
    const whileLoading = new Promise((resolve) => (loading = resolve));
    // Each start of Recast waits here until both have begun, and they then end in the order that is asked for.
    const instantiate = WebAssembly.instantiate;
    const starts = [];
    WebAssembly.instantiate = (...given) =>
      new Promise((resolve) => {
        starts.push(() => resolve(instantiate(...given)));
        loading();
      });
    const baking = buildNavMesh({ positions });
    await whileLoading;
    const starting = init();
    while (starts.length < 2) await pause();
    const [crowdsStart, gamesStart] = starts;
    if (${first === 'crowd'}) await Promise.all([crowdsStart(), baking]);
    gamesStart();
    await starting;
    const [module, { navMesh }] = [Raw.Module, generateSoloNavMesh(positions, [0, 1, 2])];
    if (${first === 'game'}) await Promise.all([crowdsStart(), baking]);
    const same = Raw.Module === module;
    const x = same && new NavMeshQuery(navMesh).findClosestPoint({ x: 2, y: 0, z: 6 }).point.x;
    console.log(JSON.stringify({ same, x, baked: (await baking).polygonCount > 0 }));`;
  const printed = await execute(CHECKOUT, process.execPath, '--input-type=module', '-e', script);
  expect(JSON.parse(printed)).toEqual({ same: true, x: 2, baked: true });
});
