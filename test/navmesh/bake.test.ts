import * as threads from 'node:worker_threads';
import { buildNavMesh, loadNavMesh, saveNavMesh } from 'bitecs-crowd';
import fc from 'fast-check';
import { Raw } from 'recast-navigation';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { navMesh as bridged } from '../../docs/snippets/bake-again.js';
import { fingerprintOf, flatMeshOf } from '../../src/navmesh/nav-mesh.js';
import { bucketOf } from '../../src/navmesh/flat-mesh.js';
import {
  areaOf,
  box,
  connected,
  expectSound,
  floor,
  heightOf,
  lengthOf,
  mapPoints,
  polygonAt,
  quad,
  turned,
  walkedOf,
  yard,
} from './support.js';

const bake = async (positions, options = {}) => flatMeshOf(await buildNavMesh({ positions }, options));
const totalArea = (mesh) => walkedOf(mesh).reduce((sum, polygon) => sum + areaOf(polygon), 0);
const flipped = (positions) =>
  positions.map((_, k) => positions[k - (k % 9) + [0, 6, 3][Math.floor(k / 3) % 3] + (k % 3)]);
const room = [...floor(-5, -5, 5, 5), ...box(-1, -1, 1, 1)];
const yardMesh = await bake(yard);

/** Points every 5 cm along the walls of the ground floor. */
function wallPoints(mesh) {
  const walls = walkedOf(mesh).flatMap(({ edges }) => edges.filter((edge) => edge.beyond < 0 && edge.startY < 1));
  return walls.flatMap((edge) => {
    const length = Math.ceil(lengthOf(edge) / 0.05);
    const along = (from, to, k) => from + ((to - from) * k) / length;
    return Array.from({ length }, (_, k) => [along(edge.startX, edge.endX, k), 0, along(edge.startZ, edge.endZ, k)]);
  });
}

const distanceToBox = ([x, , z], [x0, z0, x1, z1]) =>
  Math.hypot(Math.max(x0 - x, x - x1, 0), Math.max(z0 - z, z - z1, 0));

describe('the surface', () => {
  test('is sound, and joins the street to the bridge', () => {
    expectSound(yardMesh);
    expect(yardMesh.origin).toEqual({ x: 0, y: 0, z: 0 });
    expect(connected(yardMesh, [0, 0, 0], [0, 3, 0])).toBe(true);
    expect(connected(yardMesh, [-19, 0, -19], [19, 0, 19])).toBe(true);
  });

  test('lies on level floors exactly, and close to ramps and stairs', () => {
    const heightAt = (x, y, z) => heightOf(yardMesh, polygonAt(yardMesh, [x, y, z]), x, z);
    expect([heightAt(0, 0, 0), heightAt(17, 0, 17), heightAt(0, 3, 0)]).toEqual([0, 0, 3]);
    expect(polygonAt(yardMesh, [0, 0, 0]).triangleCount).toBe(0);
    for (let x = -14.5; x < -5; x += 0.3)
      expect(Math.abs(heightAt(x, 0.3 * (x + 15), 0) - 0.3 * (x + 15))).toBeLessThan(0.03);
    for (let k = 0; k < 19; k++) {
      const tread = 2.85 - 0.15 * k;
      expect(Math.abs(heightAt(5.2 + 0.4 * k, tread, 0) - tread)).toBeLessThan(0.1);
    }
  });

  test('keeps exactly one radius from square walls and ledges', async () => {
    for (const [x, , z] of wallPoints(await bake(room))) {
      const ring = Math.max(Math.abs(x), Math.abs(z));
      expect(ring).toBeCloseTo(ring < 3 ? 1.25 : 4.75, 5);
    }
  });

  test('has walls only near real ones, whatever crosses the borders of its tiles', async () => {
    const size = fc.integer({ min: 2, max: 60 }).map((k) => k / 10);
    const place = fc.integer({ min: -60, max: 30 }).map((k) => k / 10);
    const angle = fc.integer({ min: 0, max: 30 }).map((k) => k / 5);
    const block = fc.record({ x: place, z: place, width: size, depth: size, angle, top: fc.constantFrom(0.15, 1.5) });
    const property = fc.asyncProperty(fc.array(block, { minLength: 4, maxLength: 10 }), async (blocks) => {
      const outline = ({ x, z, width, depth }) => [x, z, x + width, z + depth];
      const level = [
        ...floor(-12, -12, 12, 12),
        ...blocks.flatMap((it) => turned(box(...outline(it), it.top), it.angle)),
      ];
      // Four tiles meet near (15.5, 15.5).
      const mesh = await bake(mapPoints(level, (x, y, z) => [x + 15.5, y, z + 15.5]));
      expectSound(mesh);
      const points = wallPoints(mesh).map(([x, y, z]) => [x - 15.5, y, z - 15.5]);
      const clearances = points.map((point) =>
        Math.min(
          12 - Math.max(Math.abs(point[0]), Math.abs(point[2])),
          ...blocks.filter(({ top }) => top > 1).map((it) => distanceToBox(turned(point, -it.angle), outline(it))),
        ),
      );
      expect(Math.min(...clearances)).toBeGreaterThan(0.125);
      expect(Math.max(...clearances)).toBeLessThan(0.55);
    });
    await fc.assert(property, { seed: 3, numRuns: 12, endOnFailure: true });
  });

  test.each([
    [0.9, 4, 0.25],
    [0.7, 0.2, 0.2],
  ])('passes a gap %f wide and %f long at radius %f, at any angle', async (width, length, agentRadius) => {
    for (let angle = 0; angle < 0.8; angle += 0.0785) {
      const [x, z] = [length / 2, angle / 7];
      const level = [...floor(-4, -4, 4, 4), ...box(-x, -4, x, z - width / 2), ...box(-x, z + width / 2, x, 4)];
      const mesh = await bake(turned(level, angle), { agentRadius });
      expect(connected(mesh, turned([-3, 0, 0], angle), turned([3, 0, 0], angle)), `at ${angle}`).toBe(true);
    }
  });

  test('drops a table top, and keeps a low platform just as small', async () => {
    const mesh = await bake([...floor(-4, -4, 4, 4), ...box(-3, 0, -1.8, 1.2, 0.8), ...box(1, 0, 1.8, 0.8, 0.2)]);
    expect(polygonAt(mesh, [-2.4, 0.8, 0.6])).toBeUndefined();
    expect(connected(mesh, [0, 0, -3], [1.4, 0.2, 0.4])).toBe(true);
  });

  test('does not pass a gap narrower than an agent, a low beam or a high step', async () => {
    for (const barrier of [
      [...box(0, -4, 1, -0.2), ...box(0, 0.2, 1, 4)],
      floor(0, -4, 1, 4, 1.6),
      box(0, -4, 1, 4, 0.5),
    ]) {
      expect(connected(await bake([...floor(-4, -4, 4, 4), ...barrier]), [-3, 0, 0], [3, 0, 0])).toBe(false);
    }
  });

  test('lists every polygon in the bucket of each cell that it touches', () => {
    const { cellSize, starts, items } = yardMesh.index;
    for (const { index, minX, minZ, maxX, maxZ } of walkedOf(yardMesh)) {
      for (let x = Math.floor(minX / cellSize); x <= maxX / cellSize; x++) {
        for (let z = Math.floor(minZ / cellSize); z <= maxZ / cellSize; z++) {
          const bucket = bucketOf(x, z, starts.length - 1);
          expect(items.subarray(starts[bucket], starts[bucket + 1])).toContain(index);
        }
      }
    }
  });

  test('is one polygon a tile on open ground', async () => {
    const mesh = await bake(floor(-80, -80, 79, 79, 2));
    expectSound(mesh);
    expect(mesh.bakedCount).toBe(25);
    expect(totalArea(mesh)).toBeCloseTo(158.5 * 158.5, 1);
  });
});

describe('input', () => {
  test('may be indexed or not, typed or plain, wound either way, with degenerate triangles', async () => {
    const expected = fingerprintOf(await buildNavMesh({ positions: room }));
    const indices = Uint16Array.from({ length: room.length / 3 }, (_, k) => k);
    for (const geometry of [
      { positions: Float32Array.from(room), indices },
      { positions: [...room, NaN, NaN, NaN], indices: [...indices, 0, 0, 0, 0, 2, 2] },
      { positions: flipped(room), indices: null },
    ]) {
      expect(fingerprintOf(await buildNavMesh(geometry))).toBe(expected);
    }
  });

  test('has its ceilings left out if the winding is given', async () => {
    const level = [...floor(0, 0, 5, 5), ...flipped(floor(0, 0, 5, 5, 3))];
    const heights = async (winding) => walkedOf(await bake(level, { winding })).map(({ minY }) => minY);
    expect(new Set(await heights('either'))).toEqual(new Set([0, 3]));
    expect(await heights('counterclockwise')).toEqual([0]);
    expect(await heights('clockwise')).toEqual([3]);
  });

  test('may be in centimetres', async () => {
    const navMesh = await buildNavMesh({ positions: yard.map((value) => 100 * value) }, { agentRadius: 25 });
    expect(navMesh).toMatchObject({ agentHeight: 180, maxClimb: 40 });
    expect(connected(flatMeshOf(navMesh), [0, 0, 0], [0, 300, 0])).toBe(true);
    expect(totalArea(flatMeshOf(navMesh)) / totalArea(yardMesh) / 1e4).toBeCloseTo(1, 2);
  });

  test('keeps a person’s height for a wide agent in metres', async () => {
    expect(await buildNavMesh({ positions: room }, { agentRadius: 0.5 })).toMatchObject({
      agentHeight: 1.8,
      maxClimb: 0.4,
    });
  });

  test('may be far from the origin', async () => {
    const navMesh = await buildNavMesh({ positions: mapPoints(room, (x, y, z) => [x + 5e6, y - 9000, z - 3e5]) });
    expectSound(flatMeshOf(navMesh));
    expect(navMesh.bounds.min).toEqual({ x: 5e6 - 4.75, y: -9000, z: -3e5 - 4.75 });
    expect(totalArea(flatMeshOf(navMesh))).toBeCloseTo(totalArea(await bake(room)), 3);
  });

  test('costs tiles only where it has ground', async () => {
    const fractions = [];
    const level = [...room, ...mapPoints(room, (x, y, z) => [x + 64000, y, z + 64000])];
    const mesh = await bake(level, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions).toEqual([0, 0.5, 1]);
    expect(mesh.index.items.length + mesh.index.starts.length).toBeLessThan(1000);
    expect(connected(mesh, [63997, 0, 64000], [64003, 0, 64000])).toBe(true);
  });

  const roof = quad([0, 0.5, -1], [0, 0.5, 9], [0.6, 1.5, 9], [0.6, 1.5, -1]);
  test.each([
    [undefined, {}, /geometry.positions is undefined/],
    [{ positions: [] }, {}, /positions is empty/],
    [{ positions: [1, 2, 3, 4] }, {}, /has 4 numbers/],
    [{ positions: [1, 2, 3] }, {}, /1 vertices and no indices/],
    [{ positions: room.with(4, NaN) }, {}, /positions\[4\] is NaN/],
    [{ positions: room, indices: [0, 1, 99] }, {}, /indices\[2\] is 99/],
    [{ positions: room }, { agentRadius: 0 }, /agentRadius is 0/],
    [{ positions: room }, { radius: 1 }, /no option "radius"/],
    [{ positions: room }, { winding: 'up' }, /winding is "up"/],
    [{ positions: room }, { signal: new AbortController() }, /signal is an object/],
    [{ positions: room }, { threads: 0 }, /threads is 0/],
    [{ positions: room }, { previous: new Uint8Array(9) }, /previous is an object; give the result/],
    [{ positions: room }, { previous: Promise.resolve() }, /previous is a promise/],
    [{ positions: floor(0, 0, 1e5, 1) }, {}, /100000 across/],
    [{ positions: floor(0, 0, 5e4, 5e4) }, {}, /more than 16384 tiles/],
    [{ positions: [...room, ...floor(-5, -5, 5, 5, -5000)] }, {}, /heights -5000 and 1.5/],
    [{ positions: room, indices: [0, 0, 1] }, {}, /no triangle has any area/],
    [{ positions: mapPoints(floor(0, 0, 9, 9), (x, y, z) => [x, z, y]) }, {}, /z up/],
    [{ positions: mapPoints(floor(0, 0, 9, 9), (x, _, z) => [x, 2 * x, z]) }, {}, /too steep, at 63°/],
    [{ positions: floor(0, 0, 9, 9) }, { winding: 'clockwise' }, /face down/],
    [{ positions: floor(0, 0, 9, 0.4) }, {}, /too narrow/],
    [{ positions: [...floor(0, 0, 0.6, 8), ...roof] }, {}, /headroom/],
  ])('is refused with the cause: %#', async (geometry, options, message) => {
    await expect(buildNavMesh(geometry, options)).rejects.toThrow(message);
  });
});

describe('baking', () => {
  test('stops when its signal is aborted', async () => {
    const controller = new AbortController();
    const fractions = [];
    const onProgress = (fraction) => fractions.push(fraction) === 2 && controller.abort(new Error('enough'));
    await expect(bake(yard, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
    expect(fractions).toEqual([0, 1 / 9]);
  });

  test('gives back all of Recast’s memory', async () => {
    const { _malloc, _free } = Raw.Module;
    // Small blocks fill every gap that is free, so what has leaked pushes the last of them up.
    const highWater = () => {
      const blocks = Array.from({ length: 100_000 }, () => _malloc(256));
      for (const block of blocks) _free(block);
      return blocks.at(-1);
    };
    const before = highWater();
    for (let k = 0; k < 5; k++) await bake(room);
    expect(highWater()).toBeLessThanOrEqual(before + 512);
  });
});

/** Coarse, so that it is quick. A tile is 96 m square, and the middle one starts at -49.75. */
const COARSE = { cellSize: 0.25 };
const bytesOf = (navMesh) => Buffer.from(saveNavMesh(navMesh)).toString('base64');

describe('baking again', () => {
  /** Expects the bytes of a fresh bake. Returns the navmesh and how many tiles were baked for it. */
  async function rebake(positions, previous, options = {}) {
    let tiles = -1;
    const navMesh = await buildNavMesh({ positions }, { ...options, previous, onProgress: () => tiles++ });
    expect(bytesOf(navMesh)).toBe(bytesOf(await buildNavMesh({ positions }, options)));
    return { navMesh, tiles };
  }
  const street = [...floor(-40, -3, 40, 3), ...box(-30, -1, -28, 1), ...box(1, -1, 2, 1, 0.2)];

  test.each([
    ['nothing changes', street, 0],
    ['the triangles come in another order', [...street.slice(45), ...street.slice(0, 45)], 0],
    ['a box is added', [...street, ...box(20, 0, 22, 1)], 1],
    ['a box is added beside a border', [...street, ...box(16, 0, 18, 1)], 2],
    ['a box rises by a millimetre', [...floor(-40, -3, 40, 3), ...box(-30, -1, -28, 1), ...box(1, -1, 2, 1, 0.201)], 1],
    ['the bounds grow', [...street, ...floor(-101.3, -70.7, -95, -60, -7)], 1],
    ['the level stretches far away', [...street, ...floor(8e4, 0, 8e4 + 5, 5, 4000)], 1],
  ])('bakes only what it must when %s', async (_, changed, tiles) => {
    const previous = await buildNavMesh({ positions: street });
    expect((await rebake(changed, previous)).tiles).toBe(tiles);
  });

  test.each([
    { agentRadius: 0.3, cellSize: 0.25 / 3 },
    { agentHeight: 1.2 },
    { maxClimb: 0.1 },
    { maxSlope: 20 },
    { cellSize: 0.1 },
    { winding: 'clockwise' },
  ])('keeps no tile that %j would bake otherwise', async (options) => {
    const ramp = quad([4, 0, -3], [4, 0, 3], [8, 2, 3], [8, 2, -3]);
    const level = [...floor(-9, -3, 9, 3), ...box(1, -1, 2, 1, 0.2), ...ramp, ...flipped(floor(-8, -3, -4, 3, 1.5))];
    expect((await rebake(level, await buildNavMesh({ positions: level }), options)).tiles).toBe(1);
  });

  test('gives the same from a navmesh that was loaded or cloned, and keeps tiles from then on', async () => {
    const first = await buildNavMesh({ positions: street });
    for (const previous of [loadNavMesh(saveNavMesh(first)), structuredClone(first)]) {
      const { navMesh } = await rebake([...street, ...box(20, 0, 22, 1)], previous);
      expect((await rebake(street, navMesh)).tiles).toBe(1);
    }
  });

  test('joins the banks in the snippet', () => {
    expect(connected(flatMeshOf(bridged), [-40, 0, 0], [40, 0, 0])).toBe(true);
  });

  test('brings back an island that was too small once a bridge reaches it from the next tile', async () => {
    const banks = [...floor(14, 0, 15, 1), ...floor(20, -3, 26, 3)];
    const { navMesh } = await rebake([...banks, ...floor(15, 0, 20, 1)], await buildNavMesh({ positions: banks }));
    expect(connected(flatMeshOf(navMesh), [14.5, 0, 0.5], [23, 0, 0])).toBe(true);
  });

  test('bakes only the ends of a world that is streamed in chunks, wherever it has got to', async () => {
    const chunk = (k) => [...floor(20 * k, 0, 20 * k + 20, 4, -3000), ...box(20 * k + (k % 7), 1, 20 * k + 9, 2)];
    for (const start of [-12, 30_000]) {
      let navMesh;
      for (let first = start; first < start + 5; first++) {
        const chunks = Array.from({ length: 12 }, (_, k) => first + k).toSorted((a, b) => (a % 12) - (b % 12));
        const positions = chunks.flatMap((k) => mapPoints(chunk(k), (x, y, z) => [x, y < 0 ? y : y - 3000, z]));
        const next = await rebake(positions, navMesh);
        if (navMesh) expect(next.tiles).toBeLessThanOrEqual(4);
        navMesh = next.navMesh;
      }
      expectSound(flatMeshOf(navMesh));
    }
  });

  test('gives the same after any edits', async () => {
    const place = fc.integer({ min: 90, max: 220 }).map((k) => k / 10);
    const block = fc.tuple(place, place, fc.constantFrom(0.15, 0.5, 2.5), fc.nat(9));
    const property = fc.asyncProperty(fc.array(block, { minLength: 6, maxLength: 6 }), async (blocks) => {
      const parts = blocks.map(([x, z, top, k]) => turned(box(x, z, x + 1 + k / 3, z + 1, top), k / 200));
      let navMesh;
      for (let first = 0; first < 4; first++) {
        ({ navMesh } = await rebake([...floor(8, 8, 24, 24), ...parts.slice(first, first + 3).flat()], navMesh));
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 4, endOnFailure: true });
  });
});

describe('in Node, a large level', () => {
  // Two strips along the edges of each of 18 tiles: many cells, and little ground.
  const positions = Array.from({ length: 18 }, (_, k) => 96 * k - 49.75).flatMap((x) => [
    ...floor(x, -49, x + 96, -46),
    ...floor(x + 9, 43, x + 20, 46, 1),
    ...box(x + 30, -48, x + 31, -47, 0.2),
  ]);

  function startWorkersWith(prelude) {
    const workers = [];
    class Worker extends threads.Worker {
      tiles = 0;
      constructor(source, settings) {
        super(`${prelude(workers.length)};${source}`, settings);
        workers.push(this.on('message', (pieces) => (this.tiles += pieces ? 1 : 0)));
      }
    }
    const real = process.getBuiltinModule.bind(process);
    const modules = (name) => (name === 'node:worker_threads' ? { Worker } : real(name));
    vi.spyOn(process, 'getBuiltinModule').mockImplementation(modules);
    return workers;
  }
  const allEnded = (workers) => vi.waitUntil(() => workers.every(({ threadId }) => threadId === -1), 20_000);
  afterEach(() => vi.restoreAllMocks());

  test.each([
    ['in several workers', () => '', [true, true]],
    ['on the thread that calls when a worker dies', (k) => (k ? 'process.exit()' : ''), [true, false]],
  ])('is baked %s, to the same bytes as on one thread', async (_, prelude, used) => {
    const workers = startWorkersWith(prelude);
    const alone = await buildNavMesh({ positions }, { ...COARSE, threads: 1 });
    expect(workers).toEqual([]);
    const fractions = [];
    const shared = await buildNavMesh({ positions }, { ...COARSE, threads: 2, onProgress: (it) => fractions.push(it) });
    expect(bytesOf(shared)).toBe(bytesOf(alone));
    expect(fractions).toEqual(Array.from({ length: 19 }, (_, k) => k / 18));
    expect(workers.map(({ tiles }) => tiles > 0)).toEqual(used);
    await allEnded(workers);
  });

  test('ends its workers when it is aborted', async () => {
    const workers = startWorkersWith(() => '');
    const controller = new AbortController();
    const onProgress = vi.fn((fraction) => fraction > 0 && controller.abort(new Error('enough')));
    const options = { ...COARSE, threads: 2, signal: controller.signal, onProgress };
    await expect(buildNavMesh({ positions }, options)).rejects.toThrow('enough');
    await allEnded(workers);
    expect([workers.length, onProgress.mock.calls.length]).toEqual([2, 2]);
  });
});

describe('a tower of more storeys than Recast can connect', () => {
  const stack = (count, storey) =>
    Array.from({ length: count }, (_, k) => mapPoints(storey, (x, y, z) => [x, y + 2.5 * k, z])).flat();
  const switchback = [
    ...floor(-4, -2, 0, 2),
    ...quad([0, 0, -2], [0, 0, -0.2], [3, 1.25, -0.2], [3, 1.25, -2]),
    ...floor(3, -2, 4.5, 2, 1.25),
    ...quad([0, 2.5, 0.2], [0, 2.5, 2], [3, 1.25, 2], [3, 1.25, 0.2]),
  ];
  const onHelix = (radius, step) => {
    const angle = (Math.PI * step) / 8;
    return [radius * Math.cos(angle), (2.5 * step) / 16, radius * Math.sin(angle)];
  };
  const spiral = Array.from({ length: 16 }, (_, k) =>
    quad(onHelix(1, k), onHelix(1, k + 1), onHelix(3, k + 1), onHelix(3, k)),
  ).flat();

  test('keeps every floor', async () => {
    const mesh = await bake(stack(250, floor(0, 0, 2, 2)));
    expect(walkedOf(mesh).map(({ minY }) => minY)).toEqual(Array.from({ length: 250 }, (_, k) => 2.5 * k));
  });

  test.each([
    ['flights of stairs', switchback, [-2, 0, 0]],
    ['a spiral', spiral, onHelix(2, 2)],
  ])('is climbed to the top by %s, with the same ground on every storey', async (_, storey, [x, y, z]) => {
    const [low, tall] = [await bake(stack(10, storey)), await bake(stack(80, storey))];
    expectSound(tall);
    expect(connected(tall, [x, y, z], [x, y + 2.5 * 79, z])).toBe(true);
    expect(totalArea(tall) / totalArea(low) / 8).toBeCloseTo(1, 1);
  });
});
