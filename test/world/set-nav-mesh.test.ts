import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { changeLevel } from '../../docs/snippets/swap-level.js';
import { at, distance, grid, stage } from '../behaviour/stage.js';
import { floor } from '../crowd/level.js';

const bake = (...floors) => buildNavMesh({ positions: floors.flat() });
const BANKS = [floor(-14, -6, -3, 6), floor(3, -6, 14, 6)];
const BRIDGE = floor(-3, 2, 3, 4);
const [river, bridged] = [await bake(...BANKS), await bake(...BANKS, BRIDGE)];
const causes = (events) => events.filter(({ name }) => name === 'stranded').map(({ details }) => details[0]);

test('a bridge that is built is crossed, also by those who had given up', async () => {
  const { crowd, send, play, where, heard } = await stage({ size: [14, 6], floors: BANKS });
  const people = send(grid(-6, 0, 3, 3), ({ x, z }) => at(x + 15, z));
  const idler = crowd.addAgent({ position: at(-12, -4) });
  play(12);
  expect(heard('unreachable')).toHaveLength(9);
  const [before, { navMeshRevision }] = [crowd.agents.map(where), crowd.stats];
  crowd.setNavMesh(bridged);
  expect([crowd.navMesh, crowd.stats.navMeshRevision > navMeshRevision]).toEqual([bridged, true]);
  crowd.step();
  expect(Math.max(...crowd.agents.map((one, k) => distance(where(one), before[k])))).toBeLessThan(0.05);
  play(30);
  expect(new Set(heard('arrived'))).toEqual(new Set(people));
  expect(where(idler)).toEqual(at(-12, -4));
});

test('a bridge that falls strands those on it, turns others back, and gives all their way again when it is rebuilt', async () => {
  const { crowd, play, where, heard, events } = await stage({ size: [14, 6], floors: [...BANKS, BRIDGE] });
  const [onBridge, behind] = [-1, -10].map((x) => crowd.addAgent({ position: at(x, 3), goal: at(x + 14, 0) }));
  play(0.5);
  const before = where(onBridge);
  crowd.setNavMesh(river);
  play(8);
  expect([heard('stranded'), causes(events), heard('unreachable')]).toEqual([[onBridge], ['noGround'], [behind]]);
  expect([where(onBridge), where(behind).x < -3]).toEqual([before, true]);
  crowd.setNavMesh(bridged);
  play(15);
  expect(new Set(heard('arrived'))).toEqual(new Set([onBridge, behind]));
});

test('the game can put a stranded agent ashore, and one on a link is stranded where it lands', async () => {
  const { crowd, play, heard, events } = await stage({ size: [14, 6], floors: BANKS });
  crowd.addLink({ start: at(-3.5, 0), end: at(3.5, 0) });
  const agent = crowd.addAgent({ position: at(-5, 0), goal: at(8, 0) });
  play(5, () => crowd.stateOf(agent) === 'onLink');
  crowd.setNavMesh(await bake(BANKS[0], floor(6, -6, 14, 6)));
  play(8);
  expect([heard('linkEnd'), causes(events)]).toEqual([[agent], ['noGround']]);
  crowd.teleport(agent, at(7, 3));
  play(5);
  expect(heard('arrived')).toEqual([agent]);
});

test('dug ground takes those on it down, and others walk through the hollow', async () => {
  const { crowd, play, where, heard } = await stage({ size: [12, 3] });
  const digger = crowd.addAgent({ position: at(0, 2) });
  const walker = crowd.addAgent({ position: at(-10, -1), goal: at(10, -1) });
  play(1);
  const slopes = [floor(-5, -3, -2, 3, 0, -1), floor(-2, -3, 2, 3, -1), floor(2, -3, 5, 3, -1, 0)];
  await changeLevel(crowd, { positions: [floor(-12, -3, -5, 3), ...slopes, floor(5, -3, 12, 3)].flat() });
  let lowest = 0;
  play(18, () => void (lowest = Math.min(lowest, where(walker).y)));
  expect(distance(where(digger), at(0, 2, -1))).toBeLessThan(0.1);
  expect([lowest, heard('arrived'), heard('stranded')]).toEqual([expect.closeTo(-1, 1), [walker], []]);
});

test('one whose storey is gone does not drop to the next, and one at a new edge steps back from it', async () => {
  const ground = floor(-8, -8, 8, 8);
  const { crowd, play, where, heard } = await stage({ size: [8, 8], floors: [ground, floor(-4, -4, 4, 4, 2.2)] });
  const [over, atEdge] = [2, -0.1].map((x) => crowd.addAgent({ position: at(x, 0, 2.2) }));
  crowd.step();
  crowd.setNavMesh(await bake(ground, floor(-4, -4, 0, 4, 2.2)));
  play(1);
  expect([heard('stranded'), where(over).y]).toEqual([[over], expect.closeTo(2.2)]);
  expect(distance(where(atEdge), at(-0.25, 0, 2.2))).toBeLessThan(0.05);
});

test('nobody drops to a floor that has taken the number of its own', async () => {
  const { crowd, play, where, events } = await stage({ size: [6, 6], floors: [floor(-6, -6, 6, 6, 3)] });
  const agent = crowd.addAgent({ position: { x: 1, y: 3, z: 2 } });
  play(0.1);
  crowd.setNavMesh(await bake(floor(-6, -6, 6, 6)));
  play(0.5);
  expect([causes(events), where(agent).y]).toEqual([['noGround'], expect.closeTo(3, 1)]);
});

test('obstacles, areas and links stay, and those whose ground is away come back with it', async () => {
  const { crowd, play, heard } = await stage({ size: [14, 6], floors: BANKS });
  const crate = crowd.addObstacle({ position: at(8, 4, 1), size: at(1, 1, 2) });
  crowd.addArea({ position: at(12, 0), size: at(1, 14, 1) }, 1);
  crowd.addLink({ start: at(-3.5, 0), end: at(3.5, 0) });
  const walker = crowd.addAgent({ position: at(-6, 0), goal: at(8, 0) });
  const barred = crowd.addAgent({ position: at(-6, -4), goal: at(13.5, -4), filter: { costs: { 1: Infinity } } });
  crowd.setNavMesh(await bake(BANKS[0]));
  play(4);
  crowd.restore(crowd.save());
  expect(heard('linkStart')).toEqual([]);
  crowd.setNavMesh(river);
  play(30);
  expect([heard('linkEnd').length, heard('arrived'), crowd.stateOf(barred)]).toEqual([2, [walker], 'unreachable']);
  expect(crowd.nearestPoint(at(8, 4), 0.5)).toBeUndefined();
  crowd.removeObstacle(crate);
  expect(crowd.nearestPoint(at(8, 4), 0.5)).toEqual(at(8, 4));
});

test('a snapshot needs the navmesh that it was saved with', async () => {
  const { crowd, play } = await stage({ size: [14, 6], floors: BANKS });
  crowd.addAgent({ position: at(-6, 0), goal: at(8, 0) });
  play(1);
  const [bytes, checksum] = [crowd.save(), crowd.checksum()];
  crowd.setNavMesh(bridged);
  expect(() => crowd.restore(bytes)).toThrow(/another level; give createCrowd or setNavMesh/);
  crowd.setNavMesh(river);
  crowd.restore(bytes);
  expect(crowd.checksum()).toBe(checksum);
});

test('a bad call is refused and changes nothing', async () => {
  const { crowd } = await stage({ size: [14, 6], floors: BANKS });
  const [{ navMesh }, wide] = [crowd, await buildNavMesh({ positions: BANKS.flat() }, { agentRadius: 0.5 })];
  expect(() => crowd.setNavMesh(wide)).toThrow(/agentRadius is 0.5 and the crowd's is 0.25; bake it with the same/);
  expect(() => crowd.setNavMesh(Promise.resolve())).toThrow(/await it/);
  crowd.systems.gather(crowd.world);
  expect(() => crowd.setNavMesh(bridged)).toThrow(/call it after scatter/);
  expect(crowd.navMesh).toBe(navMesh);
  const onPlane = await createCrowd(createWorld());
  expect(() => onPlane.setNavMesh(bridged)).toThrow(/give createCrowd a navMesh/);
});

test('a crowd that is saved just after a swap goes on alike, while many wait for routes', async () => {
  const [original, copy] = await Promise.all(
    [river, bridged].map((navMesh) => createCrowd(createWorld(), { navMesh, capacity: 1000 })),
  );
  for (let k = 0; k < 1000; k++) {
    const position = at(-13 + (k % 40) * 0.24, -5 + Math.floor(k / 40) * 0.4);
    original.addAgent({ position, goal: at(-position.x, -position.z), radius: 0.1 });
  }
  original.step();
  original.setNavMesh(bridged);
  copy.restore(original.save());
  for (let tick = 0; tick < 3; tick++) {
    for (const crowd of [original, copy]) crowd.step();
    if (tick === 0) expect(original.stats.pendingRoutes).toBeGreaterThan(0);
    expect(copy.checksum()).toBe(original.checksum());
  }
});
