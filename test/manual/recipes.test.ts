// The files of docs/recipes. Physics is in test/babylon/havok.test.ts, and rollback in test/trust/snippets.test.ts.
import { KeyboardEventTypes } from '@babylonjs/core/Events/keyboardEvents.js';
import { PointerEventTypes, PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { removeEntity } from 'bitecs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { besiege } from '../../docs/recipes/chase-and-surround.js';
import { moveOnClick } from '../../docs/recipes/click-to-move.js';
import { addDoor } from '../../docs/recipes/door.js';
import { peopleOnEditorMesh } from '../../docs/recipes/editor-navmesh.js';
import { addKeyboardPlayer } from '../../docs/recipes/keyboard-player.js';
import { addLadder } from '../../docs/recipes/ladder.js';
import { patrol } from '../../docs/recipes/patrol.js';
import { addStream } from '../../docs/recipes/spawning.js';
import { formLine } from '../../docs/recipes/squad.js';
import { CHUNK_SIZE, openWorld } from '../../docs/recipes/streamed-world.js';
import { wander } from '../../docs/recipes/wander-and-flee.js';
import { seededRandom } from '../../src/math/random.js';
import { box, gap, PLUGINS, v } from '../babylon/support/navigation.js';
import { createScene, FRAME } from '../babylon/support/stage.js';
import { at, distance, grid, stage, wallWithDoors } from '../behaviour/stage.js';
import { floor, positionOf, run } from '../crowd/level.js';

const TICK = 1 / 30;

test('a click near the ground sends the agent there, and one far from it is ignored', async () => {
  const { crowd, play, where } = await stage({ size: [8, 8] });
  const { scene } = createScene();
  const entity = crowd.addAgent({ position: at(0, 0) });
  moveOnClick(scene, crowd, entity);
  for (const pickedPoint of [v(4, 3, 1), v(-4, 0, 9), null]) {
    const tap = new PointerInfo(PointerEventTypes.POINTERTAP, undefined, { pickedPoint });
    scene.onPointerObservable.notifyObservers(tap, tap.type);
  }
  play(8);
  expect(distance(where(entity), at(4, 3))).toBeLessThan(0.2);
});

test('the keys move the player, who slides along a wall, turns, and is made way for', async () => {
  const { crowd, where } = await stage({ size: [12, 12], boxes: [[-12, 2, 12, 3]] });
  const { scene, play } = createScene();
  scene.onBeforeRenderObservable.add(() => crowd.update(FRAME));
  const player = addKeyboardPlayer(scene, crowd, at(-8, 0));
  const bystander = crowd.addAgent({ position: at(-4, 0.1) });
  const key = (code, type) => scene.onKeyboardObservable.notifyObservers({ type, event: { code } }, type);

  key('KeyD', KeyboardEventTypes.KEYDOWN);
  let nearest = Infinity;
  play(2, () => (nearest = Math.min(nearest, distance(where(player), where(bystander)))));
  expect(distance(where(player), at(-2, 0))).toBeLessThan(0.01);
  expect(crowd.components.Facing.x[player]).toBeCloseTo(1, 1);
  expect(nearest).toBeGreaterThan(0.4);

  key('KeyW', KeyboardEventTypes.KEYDOWN);
  play(2);
  for (const code of ['KeyD', 'KeyW']) key(code, KeyboardEventTypes.KEYUP);
  play(1);
  expect(distance(where(player), at(-2 + 6 * Math.SQRT1_2, 1.75))).toBeLessThan(0.15);
});

test('a guard goes round its posts and rests at each', async () => {
  const { crowd, play, where } = await stage({ size: [8, 8] });
  const posts = [at(4, 0), at(0, 4), at(-4, 0)];
  const guard = crowd.addAgent({ position: at(0, 0) });
  const update = patrol(crowd, guard, posts);
  const rests = [];
  let wasResting = false;
  play(36, () => {
    const isResting = crowd.stateOf(guard) === 'arrived';
    if (isResting && !wasResting)
      rests.push({ post: posts.findIndex((post) => distance(post, where(guard)) < 0.2), time: 0 });
    if (isResting) rests.at(-1).time += TICK;
    wasResting = isResting;
    update();
  });
  expect(rests.slice(0, 4)).toEqual([0, 1, 2, 0].map((post) => ({ post, time: expect.closeTo(2, 0) })));
});

test('a herd roams, runs from a danger, and calms down again', async () => {
  const { crowd, send, play, where, heard } = await stage({ size: [25, 25] });
  const herd = send(grid(0, 0, 4, 4), () => null);
  const scare = wander(crowd, new Set(herd), seededRandom(1));
  // A stroll takes 6 s at most on empty ground, and they start in each other's way.
  expect(play(15, () => new Set(heard('arrived')).size === herd.length)).toBe(true);

  const danger = at(0, 0);
  const scared = crowd.agentsNear(danger, 5);
  expect(scared.length).toBeGreaterThan(4);
  play(4, () => scare(danger));
  expect(Math.min(...scared.map((one) => distance(where(one), danger)))).toBeGreaterThan(6);
  play(12);
  expect(herd.filter((one) => crowd.components.Locomotion.speed[one] > 1)).toEqual([]);
});

test('a horde that comes from one side ends up all round its target, facing it', async () => {
  const { crowd, send, play, where } = await stage({ size: [14, 14] });
  const target = crowd.addAgent({ position: at(0, 0), holdGround: true });
  const attackers = besiege(crowd, new Set(send(grid(-9, 0, 4, 5), () => null)), target);
  expect(attackers()).toEqual([]);
  play(25);
  const quarters = attackers().map((one) => `${where(one).x > 0} ${where(one).z > 0}`);
  expect([quarters.length, new Set(quarters).size]).toEqual([10, 4]);
  const { Facing } = crowd.components;
  for (const one of attackers()) expect(Facing.x[one] * where(one).x + Facing.z[one] * where(one).z).toBeLessThan(-0.8);
});

test('a squad passes a gate, forms its line and says so once', async () => {
  const { crowd, send, play, where } = await stage({ size: [12, 8], boxes: wallWithDoors(8, [0, 2]) });
  const soldiers = send(grid(-8, 0, 2, 3), () => null);
  const onFormed = vi.fn(() => soldiers.map(where).sort((a, b) => a.z - b.z));
  formLine(crowd, soldiers, at(8, 0), { x: 1, z: 0 }, onFormed);
  play(35);
  expect(onFormed).toHaveBeenCalledOnce();
  onFormed.mock.results[0].value.forEach((place, k) => expect(distance(place, at(8, k - 2.5))).toBeLessThan(0.3));
});

test('a closed door keeps an agent out, who goes through by itself when it opens', async () => {
  const { crowd, play, where, heard } = await stage({ size: [6, 6], boxes: wallWithDoors(6, [0, 2]) });
  const mesh = box(createScene().scene, v(0, 0, 1), 1, 2, 0.1);
  mesh.scaling.x = 2;
  mesh.rotation.y = Math.PI / 2;
  const door = addDoor(crowd, mesh);
  const visitor = crowd.addAgent({ position: at(-4, 0), goal: at(4, 0) });
  play(8);
  expect([heard('unreachable'), where(visitor).x < 0]).toEqual([[visitor], true]);
  door.open();
  play(8);
  expect([heard('arrived'), mesh.isEnabled()]).toEqual([[visitor], false]);
  door.close();
  expect(crowd.canReach(at(4, 0), at(-4, 0))).toBe(false);
});

test('agents climb a ladder both ways, one at a time, and one that is removed on it does not block it', async () => {
  const floors = [floor(-8, -4, 0, 4), floor(0, -4, 8, 4, 3)];
  const { crowd, send, play, where, heard } = await stage({ size: [8, 4], floors });
  const climb = addLadder(crowd, at(-0.4, 0), at(0.4, 0, 3));
  const people = send([at(-3, 0), at(-4, 1), at(-4, -1), at(5, 2, 3)], ({ x, y, z }) => at(-x, z, 3 - y));
  const isHalfway = (one) => Math.abs(where(one).y - 1.5) < 0.5;
  expect(play(10, () => climb(TICK) ?? isHalfway(people[0]))).toBe(true);
  removeEntity(crowd.world, people.shift());

  const seenHalfway = new Set();
  play(45, () => {
    climb(TICK);
    expect(people.filter((one) => crowd.stateOf(one) === 'onLink').length).toBeLessThan(2);
    for (const one of people.filter(isHalfway)) seenHalfway.add(`${one} at ${where(one).x.toFixed(1)}`);
  });
  expect(seenHalfway).toEqual(new Set(people.map((one) => `${one} at -0.4`)));
  expect([new Set(heard('arrived')), heard('fault')]).toEqual([new Set(people), []]);
});

test.for([
  { capacity: 100, least: 55, most: 62 },
  { capacity: 5, least: 15, most: 25 },
])('a stream keeps its rate, as far as a capacity of $capacity allows', async ({ capacity, least, most }) => {
  vi.spyOn(Math, 'random').mockImplementation(seededRandom(1));
  onTestFinished(() => void vi.restoreAllMocks());
  const { crowd, play, heard, overlap } = await stage({ size: [9, 4], capacity });
  const spawn = addStream(crowd, at(-6, 0), at(6, 0), 2);
  let deepest = 0;
  play(39, () => {
    spawn(TICK);
    deepest = Math.max(deepest, overlap());
  });
  expect(heard('arrived').length).toBeGreaterThanOrEqual(least);
  expect(heard('arrived').length).toBeLessThanOrEqual(most);
  expect(deepest).toBeLessThan(0.02);
});

test('a streamed world keeps nine chunks round a traveller, and forgets those left behind', async () => {
  const { scene } = createScene();
  const loadChunk = vi.fn(async (column, row) => {
    const ground = CreateGround('chunk', { width: CHUNK_SIZE, height: CHUNK_SIZE }, scene);
    ground.position.set(column * CHUNK_SIZE, 0, row * CHUNK_SIZE);
    return ground;
  });
  const { crowd, keepAround } = await openWorld(at(0, 0), loadChunk);
  onTestFinished(() => crowd.dispose());
  const traveller = crowd.addAgent({ position: at(0, 0), goal: at(70, 0), speed: 5 });
  crowd.addAgent({ position: at(-30, 0) });
  for (let second = 0; second < 20; second++) {
    run(crowd, 30);
    await Promise.all([1, 2].map(() => keepAround(positionOf(crowd, traveller))));
  }
  expect(distance(positionOf(crowd, traveller), at(70, 0))).toBeLessThan(0.2);
  expect([crowd.agents, scene.meshes.length, loadChunk.mock.calls.length]).toEqual([[traveller], 9, 15]);
});

test("people walk round the obstacles of a navmesh that is loaded as the Editor's tools load it", async () => {
  const { scene, play } = createScene();
  const editor = await PLUGINS.addons();
  const bake = {
    cs: 10,
    ch: 5,
    walkableRadius: 3,
    walkableHeight: 36,
    walkableClimb: 6,
    tileSize: 48,
    maxObstacles: 8,
  };
  editor.createNavMesh([CreateGround('floor', { width: 1600, height: 1600 }, scene)], bake);
  const asset = await PLUGINS.addons();
  asset.buildFromNavmeshData(editor.getNavmeshData());
  asset.buildFromTileCacheData(editor.getTileCacheData());
  asset.addBoxObstacle(v(0, 0), v(50, 300, 100), 0);

  const { crowd, people } = await peopleOnEditorMesh(scene, asset, [v(-400, 0)]);
  onTestFinished(() => crowd.dispose());
  crowd.setGoal(people[0], v(400, 0));
  let widest = 0;
  play(12, () => (widest = Math.max(widest, Math.abs(positionOf(crowd, people[0]).z))));
  expect(gap(positionOf(crowd, people[0]), v(400, 0))).toBeLessThan(20);
  expect(widest).toBeGreaterThan(290);
});
