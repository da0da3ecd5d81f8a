import { loadNavMesh, saveNavMesh } from 'bitecs-crowd';
import { init, NavMeshQuery } from 'recast-navigation';
import { generateSoloNavMesh, generateTileCache, generateTiledNavMesh } from 'recast-navigation/generators';
import { expect, test } from 'vitest';
import { MeshEditor } from '../../src/navmesh/mesh-editor.js';
import { flatMeshOf, toNavMesh } from '../../src/navmesh/nav-mesh.js';
import { connected, expectSound, floor, heightOf, mapPoints, polygonAt, walkedOf, yard } from './support.js';

await init();

// A cell size that is not exact in binary, so that neighbouring tiles round their border differently.
const config = { cs: 0.15, ch: 0.1, walkableRadius: 2, walkableHeight: 18, walkableClimb: 4, walkableSlopeAngle: 45 };
const generate = (generator, positions, more = {}) =>
  generator(
    positions,
    Array.from({ length: positions.length / 3 }, (_, k) => k),
    { ...config, ...more },
  ).navMesh;

test.each([
  ['solo', generateSoloNavMesh, {}],
  ['tiled', generateTiledNavMesh, { tileSize: 37 }],
  ['tile-cache', generateTileCache, { tileSize: 48 }],
])('a %s mesh is copied with its heights and connections', (_, generator, more) => {
  const given = generate(generator, yard, more);
  const navMesh = toNavMesh(given);
  const mesh = flatMeshOf(navMesh);
  const walked = walkedOf(mesh);
  expectSound(mesh);
  expect(navMesh.agentRadius).toBeCloseTo(0.3);
  expect(connected(mesh, [-19, 0, -19], [0, 3, 0])).toBe(true);
  expect(loadNavMesh(saveNavMesh(given))).toEqual(navMesh);

  // The strip along the south side is open, however many tiles it crosses.
  const walls = walked.flatMap(({ edges }) => edges.filter(({ beyond }) => beyond < 0));
  expect(walls.filter(({ startX, startZ }) => Math.abs(startX) < 19 && startZ > 14 && startZ < 19)).toEqual([]);
  const query = new NavMeshQuery(given);
  for (let x = -14; x < 12; x += 0.7) {
    const y = Math.min(0.3 * (x + 15), 3, 3 - 0.375 * (x - 5));
    const { point } = query.findClosestPoint({ x, y, z: 0.1 });
    expect(heightOf(mesh, polygonAt(mesh, [x, point.y, 0.1], walked), x, 0.1)).toBeCloseTo(point.y, 2);
  }
  query.destroy();
  given.destroy();
});

test('tiles far from the origin still meet', () => {
  const far = mapPoints(floor(0, 0, 30, 30), (x, y, z) => [x + 20000.3, y, z - 50000.7]);
  const mesh = flatMeshOf(toNavMesh(generate(generateTiledNavMesh, far, { tileSize: 37 })));
  expectSound(mesh);
  const inner = walkedOf(mesh).flatMap(({ edges }) =>
    edges.filter((edge) => Math.max(Math.abs(edge.startX), Math.abs(edge.startZ)) < 13),
  );
  expect(inner.length).toBeGreaterThan(50);
  expect(inner.filter(({ beyond }) => beyond < 0)).toEqual([]);
});

test('off-mesh connections become links, and survive saving', () => {
  const connection = {
    startPosition: { x: 4, y: 0, z: 2 },
    endPosition: { x: 8, y: 0, z: 2 },
    radius: 0.5,
    bidirectional: false,
    area: 5,
    flags: 1,
  };
  const given = generate(generateSoloNavMesh, [...floor(0, 0, 5, 5), ...floor(7, 0, 12, 5)], {
    offMeshConnections: [connection],
  });
  const editor = new MeshEditor(loadNavMesh(saveNavMesh(given)));
  expect(editor.dirty).toBe(true);
  expect(editor.state().links).toMatchObject([
    { id: 1, options: { start: { x: 4, z: 2 }, end: { x: 8, z: 2 }, bidirectional: false, area: 5 } },
  ]);
  const { mesh } = editor.commit();
  expect([connected(mesh, [2, 0, 2], [9, 0, 2]), connected(mesh, [9, 0, 2], [2, 0, 2])]).toEqual([true, false]);
});

test.each([
  [null, /navMesh is null/],
  [{ success: true, navMesh: {} }, /give the result of buildNavMesh/],
  [Promise.resolve(), /await it/],
])('anything else is refused: %#', (given, message) => {
  expect(() => toNavMesh(given)).toThrow(message);
});
