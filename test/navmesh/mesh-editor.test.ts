import { buildNavMesh } from 'bitecs-crowd';
import { expect, test } from 'vitest';
import { MeshEditor } from '../../src/navmesh/mesh-editor.js';
import { flatMeshOf } from '../../src/navmesh/nav-mesh.js';
import { connected, expectSound, floor, heightOf, mapPoints, linksOf, polygonAt, shapeOf, yard } from './support.js';

const point = (x, y, z) => ({ x, y, z });
const crate = (x, y, z, side = 1) => ({ position: point(x, y + side / 2, z), size: point(side, side, side) });
const town = await buildNavMesh({ positions: yard });
const banks = [...floor(0, 0, 10, 3), ...floor(12, 0, 20, 3)];
const river = await buildNavMesh({ positions: banks });
const jump = { start: point(10, 0, 1.5), end: point(13, 0.3, 1.5) };

test('a gate without thickness closes a corridor, and leaves no trace', () => {
  const editor = new MeshEditor(river);
  const gate = editor.addObstacle({ position: point(5, 1, 1.5), size: point(3, 2, 0), angle: Math.PI / 2 });
  const shut = editor.commit();
  expect(connected(shut.mesh, [1, 0, 1], [9, 0, 1])).toBe(false);
  expect(shut).toMatchObject({ opened: [], closed: [{ minX: expect.closeTo(4.75), maxZ: expect.closeTo(3.25) }] });
  editor.moveObstacle(gate, point(5, 9, 1.5));
  expect(connected(editor.commit().mesh, [1, 0, 1], [9, 0, 1])).toBe(true);
  editor.removeObstacle(gate);
  const { mesh, closed, opened } = editor.commit();
  expect([shapeOf(mesh), closed, opened.length]).toEqual([shapeOf(flatMeshOf(river)), [], 1]);
});

test('a crate cuts only the floor that it blocks', () => {
  const floorsLeft = (shape) => {
    const editor = new MeshEditor(town);
    editor.addObstacle(shape);
    const { mesh } = editor.commit();
    return [0, 3].filter((y) => polygonAt(mesh, [0, y, 0]));
  };
  expect(floorsLeft(crate(0, 3, 0))).toEqual([0]);
  expect(floorsLeft(crate(0, 0, 0))).toEqual([3]);
  expect(floorsLeft(crate(0, 1.5, 0, 2))).toEqual([]);
  expect(floorsLeft(crate(0, 0, 0, 0.3))).toEqual([0, 3]);
});

test('pieces of a ramp keep its height', () => {
  const editor = new MeshEditor(town);
  editor.addObstacle(crate(-10, 1.5, 0));
  const { mesh } = editor.commit();
  const piece = polygonAt(mesh, [-9, 1.8, 0]);
  expect(piece.base).not.toBe(piece.index);
  expect(heightOf(mesh, piece, -9, 0)).toBeCloseTo(1.8, 2);
  expect(polygonAt(mesh, [-10, 1.5, 0])).toBeUndefined();
});

test('a link is snapped to the mesh, and is dropped while an end is covered', () => {
  const editor = new MeshEditor(river);
  const id = editor.addLink(jump);
  const crosses = ({ mesh }) => [connected(mesh, [1, 0, 1], [19, 0, 1]), connected(mesh, [19, 0, 1], [1, 0, 1])];
  const linked = editor.commit();
  expect(linksOf(linked.mesh)[0]).toMatchObject({
    startX: expect.closeTo(9.75, 1),
    startY: 0,
    endX: 13,
    endY: 0,
    endZ: 1.5,
  });
  expect([...crosses(linked), linked.opened.length]).toEqual([true, true, 1]);
  expect(linksOf(linked.mesh).map(({ info }) => info >> 2)).toEqual([id, id]);

  const obstacle = editor.addObstacle(crate(13, 0, 1.5));
  const covered = editor.commit();
  expect([...crosses(covered), covered.closed.length]).toEqual([false, false, 2]);
  editor.moveObstacle(obstacle, point(16, 0.5, 0));
  expect(crosses(editor.commit())).toEqual([true, true]);
  editor.removeLink(id);
  expect(editor.commit()).toMatchObject({ opened: [], closed: [{ maxX: 13 }] });
});

test('edits are in world coordinates on a far level', async () => {
  const editor = new MeshEditor(await buildNavMesh({ positions: mapPoints(banks, (x, y, z) => [x + 1e6, y, z]) }));
  editor.addArea(crate(1e6 + 5, 0, 1.5), 7);
  editor.addLink({ start: point(1e6 + 9, 0, 1), end: point(1e6 + 13, 0, 1) });
  const { mesh } = editor.commit();
  expectSound(mesh);
  expect(polygonAt(mesh, [1e6 + 5 - mesh.origin.x, 0, 1.5]).area).toBe(7);
  expect(linksOf(mesh).map(({ endX }) => endX + mesh.origin.x - 1e6)).toEqual(expect.arrayContaining([9, 13]));
});

test.each([
  [(editor) => editor.addObstacle(crate(50, 0, 0)), /obstacle at \(50, 0.5, 0\) is off the navmesh/],
  [(editor) => editor.addObstacle(crate(5, 30, 1)), /off the navmesh/],
  [(editor) => editor.addObstacle(crate(NaN, 0, 1)), /position.x is NaN/],
  [(editor) => editor.addObstacle({ position: point(5, 0, 1) }), /give \{ position, size \}/],
  [(editor) => editor.addObstacle({ position: point(5, 0, 1), radius: -1, height: 1 }), /radius is -1/],
  [(editor) => editor.moveObstacle(1, point(1e9, 0, 0)), /off the navmesh/],
  [(editor) => editor.moveObstacle(1, point(5, 0, 1), Infinity), /angle is Infinity/],
  [(editor) => editor.addArea(crate(5, 0, 1), 64), /area is 64/],
  [(editor) => editor.addLink({ ...jump, end: point(13, 5, 1) }), /end \(13, 5, 1\) is off the navmesh/],
  [(editor) => editor.addLink({ ...jump, oneWay: true }), /no option "oneWay"/],
  [(editor) => editor.removeArea(1), /no area with id 1/],
  [(editor) => editor.removeLink(1), /no link with id 1/],
  [(editor) => editor.removeObstacle(2), /no obstacle with id 2/],
])('a bad edit is refused and changes nothing: %#', (edit, message) => {
  const editor = new MeshEditor(river);
  editor.addObstacle(crate(2, 0, 1));
  editor.commit();
  const before = editor.state();
  expect(() => edit(editor)).toThrow(message);
  expect([editor.state(), editor.dirty]).toEqual([before, false]);
});

test.each([
  [null, /state is null/],
  [{ nextId: 0.5, shapes: [], links: [] }, /nextId is 0.5/],
  [{ nextId: 2, shapes: [null], links: [] }, /id is undefined/],
  [{ nextId: 2, shapes: [{ id: 2, shape: crate(5, 0, 1) }], links: [] }, /id is 2/],
  [{ nextId: 2, shapes: [{ id: 1, shape: crate(5, 0, 1), area: -1 }], links: [] }, /area is -1/],
  [{ nextId: 2, shapes: [{ id: 1, shape: crate(5, 0, 1) }], links: [{ id: 1, options: jump }] }, /both/],
  [{ nextId: 2, shapes: [], links: [{ id: 1, options: { ...jump, start: point(NaN, 0, 0) } }] }, /start.x is NaN/],
  [{ nextId: 2, shapes: [{ id: 1, shape: crate(5, 0, 1), drift: {} }], links: [] }, /movedAgo is undefined/],
])('a bad state is refused: %#', (state, message) => {
  expect(() => MeshEditor.fromState(river, state)).toThrow(message);
});
