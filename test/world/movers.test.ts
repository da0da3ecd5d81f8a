// Obstacles that are on the move.
import { expect, test } from 'vitest';
import { at, distance, grid, stage } from '../behaviour/stage.js';
import { floor } from '../crowd/level.js';

/** Drives a box along x, moving it on every `every`th tick. `gapTo` is from a point to its sides, negative inside. */
function drive({ crowd, now }, { from, speed, size, every = 1, y = 0, z = 0 }) {
  const id = crowd.addObstacle({ position: at(from, z, y + 1), size: at(...size, 2) });
  const start = now();
  let x = from;
  return {
    advance() {
      if (crowd.stats.ticks % every === 0) crowd.moveObstacle(id, at((x = from + speed * (now() - start)), z, y + 1));
    },
    gapTo(point) {
      const [outX, outZ] = [Math.abs(point.x - x) - size[0] / 2, Math.abs(point.z - z) - size[1] / 2];
      return Math.hypot(Math.max(outX, 0), Math.max(outZ, 0)) + Math.min(Math.max(outX, outZ), 0);
    },
    x: () => x,
  };
}

/** The least gap between the cart and anyone's centre, and anyone's highest speed. */
function watch({ crowd, play, where }, cart, seconds) {
  let [least, fastest, before] = [Infinity, 0, crowd.agents.map(where)];
  play(seconds, () => {
    const places = crowd.agents.map(where);
    least = Math.min(least, ...places.map(cart.gapTo));
    fastest = Math.max(fastest, ...places.map((place, k) => distance(place, before[k]) / crowd.timeStep));
    before = places;
    cart.advance();
  });
  return { least, fastest };
}

test.each([1, 3])('people step aside before a cart touches them, and go back: moved every %i ticks', async (every) => {
  const scene = await stage({ size: [16, 6] });
  const places = grid(0, 0.1, 3, 2, 1.2);
  const people = scene.send(places, () => null);
  const { least } = watch(scene, drive(scene, { from: -10, speed: 2, size: [3, 1.6], every }), 11);
  expect(least).toBeGreaterThan(0.27);
  scene.play(4);
  expect(Math.max(...people.map((one, k) => distance(scene.where(one), places[k])))).toBeLessThan(0.3);
});

test('walkers who meet a cart head on or cross its way get by untouched', async () => {
  const scene = await stage({ size: [16, 8] });
  scene.crowd.addAgent({ position: at(6, 0.1), goal: at(-8, 0) });
  for (const x of [-4, -2, 0]) scene.crowd.addAgent({ position: at(x, -5), goal: at(x, 6) });
  const { least } = watch(scene, drive(scene, { from: -10, speed: 2, size: [3, 1.6] }), 12);
  scene.play(4);
  expect([least > 0.27, scene.heard('arrived').length]).toEqual([true, 4]);
});

test.each([
  [1, -5.75],
  [3, 2.25],
])('a walker lets a cart at %f m/s go first, rather than race it and be clipped', async (speed, x) => {
  const scene = await stage({ size: [16, 8] });
  scene.crowd.addAgent({ position: at(x, -5), goal: at(x, 6) });
  expect(watch(scene, drive(scene, { from: -10, speed, size: [3, 1.6] }), 8).least).toBeGreaterThan(0.27);
});

test.each([0.3, 1, 4, 12])(
  'a thin wall at %f m/s pushes even one who is paused ahead of it, at its speed',
  async (speed) => {
    const scene = await stage({ size: [20, 2] });
    const agent = scene.crowd.addAgent({ position: at(-8, 0) });
    scene.crowd.pause(agent);
    const wall = drive(scene, { from: -10, speed, size: [0.05, 6] });
    const { least, fastest } = watch(scene, wall, 6 / speed);
    expect(least).toBeGreaterThan(0.2);
    expect(scene.where(agent).x - wall.x()).toBeGreaterThan(-speed * scene.crowd.timeStep + 0.2);
    expect(scene.where(agent).x).toBeLessThan(-3.6);
    // A slow one is cut out of the navmesh at each place, and the cuts are not quite exact.
    expect(fastest).toBeLessThan(Math.max(1.15 * speed, 1.3));
  },
);

test('one who is pressed against a wall is squeezed aside, and never through it', async () => {
  const scene = await stage({ size: [8, 6], boxes: [[0, -6, 0.2, 6]] });
  const agent = scene.crowd.addAgent({ position: at(-1, 0.2), holdGround: true });
  watch(scene, drive(scene, { from: -5, speed: 1, size: [2, 1] }), 4);
  scene.play(1);
  expect([scene.where(agent).x < 0, scene.where(agent).z > 0.7]).toEqual([true, true]);
});

test('a turning door sweeps people along', async () => {
  const { crowd, play, where, now } = await stage({ size: [6, 6] });
  const agent = crowd.addAgent({ position: at(0, -2), holdGround: true });
  const door = crowd.addObstacle({ position: at(0, 0, 1), size: at(8, 0.1, 2) });
  play(2.5, () => crowd.moveObstacle(door, at(0, 0, 1), now()));
  crowd.step();
  const { x, z } = where(agent);
  // Along the door's own z axis, it is still ahead of the leaf that reached it.
  expect(x * Math.sin(2.5) + z * Math.cos(2.5)).toBeCloseTo(-0.3, 1);
  expect(x).toBeLessThan(-1);
});

test('a cart on a bridge leaves the street alone', async () => {
  const scene = await stage({ size: [8, 8], floors: [floor(-8, -8, 8, 8), floor(-8, -2, 8, 2, 3)] });
  const agent = scene.crowd.addAgent({ position: at(0, 0) });
  watch(scene, drive(scene, { from: -6, speed: 2, size: [2, 2], y: 3 }), 5);
  expect(scene.where(agent)).toEqual(at(0, 0));
});

test('an obstacle is out of the navmesh only while it moves', async () => {
  const scene = await stage({ size: [16, 4] });
  const { crowd } = scene;
  const cart = drive(scene, { from: -10, speed: 3, size: [2, 2] });
  const isCut = () => distance(crowd.nearestPoint(at(cart.x(), 0)), at(cart.x(), 0)) > 1;
  watch(scene, cart, 1);
  const { navMeshRevision } = crowd.stats;
  watch(scene, cart, 1);
  expect([isCut(), crowd.stats.navMeshRevision]).toEqual([false, navMeshRevision]);
  scene.play(0.4);
  expect([isCut(), crowd.stats.navMeshRevision]).toEqual([true, navMeshRevision + 1]);
});
