import { buildNavMesh } from 'bitecs-crowd';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { geometryOf, MeshEditor } from '../../src/navmesh/mesh-editor.js';
import { flatMeshOf } from '../../src/navmesh/nav-mesh.js';
import { areaOf, box, expectSound, heightOf, holds, lengthOf, shapeOf, walkedOf, yard } from './support.js';

const navMesh = await buildNavMesh({ positions: yard });
const baked = flatMeshOf(navMesh);
/** The same yard with a shed in one or another of its tiles. */
const rebakes = [navMesh];
for (const shed of [box(17, 2, 18, 3), box(-18, -5, -17, -4), box(8, 4, 9, 5), box(6, 17, 7, 18)]) {
  rebakes.push(await buildNavMesh({ positions: [...yard, ...shed] }, { previous: navMesh }));
}
const bakedPolygons = walkedOf(baked);

// Round numbers make shapes touch each other and the mesh's edges exactly; the others make them just miss.
const between = (min, max) =>
  fc.oneof(
    fc.integer({ min: min * 4, max: max * 4 }).map((k) => k / 4),
    fc.integer({ min: min * 1000, max: max * 1000 }).map((k) => k / 1000),
  );
const position = fc.record({ x: between(4, 18), y: fc.constantFrom(0.5, 0.5, 3.5), z: between(-4, 18) });
const angle = fc.oneof(fc.constantFrom(0, Math.PI / 4, Math.PI / 2, 1e-4), between(-4, 4));
const shape = fc.oneof(
  fc.record({ position, size: fc.record({ x: between(0, 6), y: fc.constant(1), z: between(0, 3) }), angle }),
  fc.record({ position, radius: between(0.25, 2), height: fc.constant(1) }),
);
const edit = fc.record({
  kind: fc.constantFrom('obstacle', 'obstacle', 'obstacle', 'area', 'move', 'remove', 'link', 'look', 'commit', 'swap'),
  shape,
  to: position,
  pick: fc.nat(60),
});

/** A second apart, so that no obstacle counts as being on the move. */
function tick(editor) {
  editor.commit();
  editor.now += 30;
}

/** There and back, since the tests know the first navmesh. */
function swap(editor, other) {
  editor.moveTo(other);
  expect(shapeOf(editor.edited.mesh)).toBe(shapeOf(MeshEditor.fromState(other, editor.state()).commit().mesh));
  editor.moveTo(navMesh);
  tick(editor);
}

function play(edits) {
  const editor = new MeshEditor(navMesh);
  for (const { kind, shape, to, pick } of edits) {
    const { shapes } = editor.state();
    const chosen = shapes[pick % shapes.length];
    try {
      if (kind === 'obstacle') editor.addObstacle(shape);
      if (kind === 'area') editor.addArea(shape, 1 + pick);
      if (kind === 'link') editor.addLink({ start: shape.position, end: to, bidirectional: pick % 2 === 0 });
      if (kind === 'move' && chosen && !chosen.area) editor.moveObstacle(chosen.id, to, pick);
      if (kind === 'remove' && chosen) editor[chosen.area ? 'removeArea' : 'removeObstacle'](chosen.id);
      if (kind === 'look') editor.preview();
      if (kind === 'commit') tick(editor);
      if (kind === 'swap') swap(editor, rebakes[pick % rebakes.length]);
    } catch (error) {
      if (!/off the navmesh/.test(error.message)) throw error;
    }
  }
  return editor;
}

const forAllEdits = (numRuns, check) =>
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 30, size: 'max' }), (edits) => void check(play(edits))),
    {
      seed: Number(process.env.SEED ?? 7),
      numRuns: Number(process.env.RUNS ?? numRuns),
    },
  );

/** Negative inside. */
function distanceTo({ position, size, angle, radius }, x, z) {
  const [dx, dz] = [x - position.x, z - position.z];
  if (!size) return Math.hypot(dx, dz) - radius;
  const across = Math.abs(dx * Math.cos(angle) - dz * Math.sin(angle)) - size.x / 2;
  const along = Math.abs(dx * Math.sin(angle) + dz * Math.cos(angle)) - size.z / 2;
  return Math.hypot(Math.max(across, 0), Math.max(along, 0)) + Math.min(Math.max(across, along), 0);
}

/** The area at a point, 'blocked', or undefined where it is too near an outline to say. */
function oracle(shapes, x, y, z) {
  let result = 0;
  let blocked = false;
  for (const { shape, area } of shapes) {
    const bottom = shape.position.y - 0.5;
    if (area ? Math.abs(y - shape.position.y) > 0.9 : y > bottom + 0.6 || y < bottom - 1.8) continue;
    const distance = distanceTo(shape, x, z) - (area ? 0 : 0.25);
    if (distance > 0.075) continue;
    if (!area && distance < -0.015) return 'blocked';
    if (area) result = distance < -0.015 ? area : undefined;
    else blocked = true;
  }
  return blocked ? undefined : result;
}

test('pieces cover exactly the ground that no obstacle blocks, with the right areas', () => {
  const seen = new Set();
  forAllEdits(20, (editor) => {
    const { shapes } = editor.state();
    const walked = walkedOf(editor.commit().mesh);
    for (let k = 0; k < 600; k++) {
      const [x, z] = [2 + ((k * 0.754877 + 0.01) % 1) * 17, -6 + ((k * 0.56984 + 0.01) % 1) * 25];
      for (const base of bakedPolygons.filter(
        (polygon) => polygon.triangleCount === 0 && holds(polygon, x, z, -1e-4),
      )) {
        const expected = oracle(shapes, x, heightOf(baked, base, x, z), z);
        const found = walked
          .filter((piece) => piece.base === base.index && holds(piece, x, z, 0))
          .map(({ area }) => area);
        if (expected !== undefined && String(found) !== String(expected))
          expect([found, expected]).toEqual([[], 'blocked']);
        seen.add(expected > 0 ? 'area' : expected);
      }
    }
  });
  expect([...seen]).toEqual(expect.arrayContaining([0, 'area', 'blocked']));
});

test('pieces are convex, meet edge to edge, know their walls, and are no slivers', () => {
  forAllEdits(60, (editor) => {
    const { mesh } = editor.commit();
    expectSound(mesh);
    const thickness = (piece) => (2 * areaOf(piece)) / Math.max(...piece.edges.map(lengthOf));
    expect(Math.min(...walkedOf(mesh).map(thickness))).toBeGreaterThan(1e-4);
  });
});

test('the mesh depends on the state and not on how it came about', () => {
  forAllEdits(60, (editor) => {
    const { mesh } = editor.commit();
    const again = MeshEditor.fromState(navMesh, JSON.parse(JSON.stringify(editor.state()))).commit().mesh;
    expect(shapeOf(again)).toBe(shapeOf(mesh));
  });
});

test('after a look at edits to come, every polygon is back under its number', () => {
  forAllEdits(40, (editor) => {
    const [committed] = editor.save();
    editor.endPreview();
    const numbers = () => walkedOf(editor.edited.mesh).map(({ index, edges }) => [index, edges]);
    const before = JSON.stringify(numbers());
    editor.preview();
    editor.endPreview();
    expect(JSON.stringify(numbers())).toBe(before);
    expect(shapeOf(editor.edited.mesh)).toBe(shapeOf(MeshEditor.fromState(navMesh, committed).commit().mesh));
  });
});

test('a change among many obstacles rewrites few records, and reuses those that it frees', () => {
  const editor = new MeshEditor(navMesh);
  const crateAt = (k) => ({
    position: { x: 36 * ((k * 0.754877) % 1) - 18, y: 0.5, z: 15 + 4 * ((k * 0.56984) % 1) },
    size: { x: 0.2, y: 1, z: 0.2 },
  });
  const ids = Array.from({ length: 200 }, (_, k) => editor.addObstacle(crateAt(k)));
  const { mesh } = editor.commit();
  const { changed } = editor.edited.carving.store;
  let most = 0;
  for (let k = 0; k < 600; k++) {
    changed.clear();
    editor.moveObstacle(ids[k % 200], crateAt(200 + k).position);
    tick(editor);
    most = Math.max(most, changed.size);
  }
  expect(most).toBeLessThan(walkedOf(mesh).length / 4);
  expect(editor.edited.mesh.edges.length).toBeLessThan(2 * mesh.edges.length);
  expectSound(editor.edited.mesh);
});

test('the drawn surface is as large as the walked one, and faces up', () => {
  forAllEdits(10, (editor) => {
    const { mesh } = editor.commit();
    const { positions, indices } = geometryOf(mesh);
    let drawn = 0;
    for (let k = 0; k < indices.length; k += 3) {
      const [a, b, c] = [0, 1, 2].map((corner) => positions.subarray(3 * indices[k + corner]));
      drawn += ((b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2])) / 2;
    }
    expect(drawn).toBeCloseTo(
      walkedOf(mesh).reduce((sum, polygon) => sum + areaOf(polygon), 0),
      1,
    );
  });
});
