import { expect } from 'vitest';
import { EdgeField as E, PolygonField as P } from '../../src/wasm/layout.generated.js';

const floats = (words) => new Float32Array(words.buffer, words.byteOffset, words.length);

/** The flat mesh as objects, read without the code under test. */
export function polygonsOf(mesh) {
  const [bounds, ends] = [floats(mesh.polygons), floats(mesh.edges)];
  const read = (fields, words, reals, index) =>
    Object.fromEntries(
      Object.entries(fields)
        .filter(([name]) => name !== 'WORDS')
        .map(([name, at]) => [name, (/[XYZ]$/.test(name) ? reals : words)[index * fields.WORDS + at]]),
    );
  return Array.from({ length: mesh.polygons.length / P.WORDS }, (_, index) => {
    const polygon = read(P, mesh.polygons, bounds, index);
    const records = (first, length) => Array.from({ length }, (_, k) => read(E, mesh.edges, ends, first + k));
    const edges = records(polygon.firstEdge, polygon.edgeCount);
    return { ...polygon, index, edges, links: records(polygon.firstEdge + polygon.edgeCount, polygon.linkCount) };
  });
}

export const walkedOf = (mesh) => polygonsOf(mesh).filter((polygon) => polygon.pieceCount < 0);

/** All that a mesh says, with its pieces named by their place in the tree of cuts and not by their records. */
export function shapeOf(mesh) {
  const all = polygonsOf(mesh);
  const order = all.slice(0, mesh.bakedCount);
  for (const { firstPiece, pieceCount } of order)
    order.push(...all.slice(firstPiece, firstPiece + Math.max(pieceCount, 0)));
  const names = new Map(order.map(({ index }, name) => [index, name]));
  const renamed = (edges) => edges.map((edge) => ({ ...edge, beyond: names.get(edge.beyond) }));
  return JSON.stringify(
    order.map(({ firstEdge: _edge, firstPiece: _piece, index: _index, edges, links, ...rest }) => ({
      ...rest,
      edges: renamed(edges),
      links: renamed(links),
    })),
  );
}

export const linksOf = (mesh) => walkedOf(mesh).flatMap(({ links }) => links);
export const lengthOf = (edge) => Math.hypot(edge.endX - edge.startX, edge.endZ - edge.startZ);
const leftOf = (edge, x, z) =>
  ((edge.endX - edge.startX) * (z - edge.startZ) - (edge.endZ - edge.startZ) * (x - edge.startX)) / lengthOf(edge);
export const areaOf = ({ edges }) =>
  edges.reduce((sum, edge) => sum + (leftOf(edge, edges[0].startX, edges[0].startZ) * lengthOf(edge)) / 2, 0);

export function heightOf(mesh, polygon, x, z) {
  let best = { inside: -Infinity, y: polygon.minY };
  for (let k = 0; k < polygon.triangleCount; k++) {
    const [ax, ay, az, bx, by, bz, cx, cy, cz] = mesh.triangles.subarray((polygon.firstTriangle + k) * 9);
    const whole = (bx - ax) * (cz - az) - (bz - az) * (cx - ax);
    const b = ((x - ax) * (cz - az) - (z - az) * (cx - ax)) / whole;
    const c = ((bx - ax) * (z - az) - (bz - az) * (x - ax)) / whole;
    const inside = Math.min(b, c, 1 - b - c);
    if (inside > best.inside) best = { inside, y: ay + b * (by - ay) + c * (cy - ay) };
  }
  return best.y;
}

export const holds = (polygon, x, z, slack = 1e-6) => polygon.edges.every((edge) => leftOf(edge, x, z) >= -slack);

/** The walked polygon within a unit of height of a point in the mesh's coordinates. */
export const polygonAt = (mesh, [x, y, z], walked = walkedOf(mesh), reach = 1) =>
  walked.find((polygon) => holds(polygon, x, z) && Math.abs(heightOf(mesh, polygon, x, z) - y) < reach);

export function connected(mesh, from, to, reach = 1) {
  const all = polygonsOf(mesh);
  const walked = all.filter((polygon) => polygon.pieceCount < 0);
  const [start, goal] = [from, to].map((point) => polygonAt(mesh, point, walked, reach));
  if (!start || !goal) return false;
  const seen = new Set([start.index]);
  for (const index of seen) {
    for (const { beyond } of [...all[index].edges, ...all[index].links]) if (beyond >= 0) seen.add(beyond);
  }
  return seen.has(goal.index);
}

/** Everything that the kernel takes for granted and that does not hold. */
export function faultsOf(mesh, tolerance = 1e-4) {
  const all = polygonsOf(mesh);
  const walked = all.filter((polygon) => polygon.pieceCount < 0);
  const faults = [];
  const startOf = (edge) => `${edge.startX} ${edge.startY} ${edge.startZ}`;
  const endOf = (edge) => `${edge.endX} ${edge.endY} ${edge.endZ}`;
  const walls = walked.flatMap(({ edges }) => edges.filter((edge) => edge.beyond < 0));
  const wallEnds = new Set(walls.flatMap((edge) => [startOf(edge), endOf(edge)]));
  for (const polygon of walked) {
    const { edges, index } = polygon;
    const check = (holds, fault) => holds || faults.push(`polygon ${index}: ${fault}`);
    check(areaOf(polygon) > 0, 'no area');
    edges.forEach((edge, k) => {
      check(lengthOf(edge) > tolerance, 'an edge without length');
      check(endOf(edge) === startOf(edges[(k + 1) % edges.length]), 'an open outline');
      // Rounding turns a short edge, which shows the more the further away a corner is.
      const bend = (other) =>
        tolerance * (1 + Math.hypot(other.startX - edge.startX, other.startZ - edge.startZ) / lengthOf(edge) / 8);
      check(
        edges.every((other) => leftOf(edge, other.startX, other.startZ) > -bend(other)),
        'not convex',
      );
      check(edge.startX >= polygon.minX && edge.startX <= polygon.maxX, 'wrong bounds in x');
      check(edge.startZ >= polygon.minZ && edge.startZ <= polygon.maxZ, 'wrong bounds in z');
      check(edge.info === +wallEnds.has(startOf(edge)) + 2 * +wallEnds.has(endOf(edge)), 'wrong wall bits');
      if (edge.beyond < 0) return;
      const twins = all[edge.beyond].edges.filter(
        (twin) => startOf(twin) === endOf(edge) && endOf(twin) === startOf(edge),
      );
      check(all[edge.beyond].pieceCount < 0, 'leads into a polygon that is cut up');
      check(twins.length === 1 && twins[0].beyond === index, 'an edge without a twin');
    });
    for (const link of polygon.links) {
      check(holds(polygon, link.startX, link.startZ, tolerance), 'a link starts outside');
      check(
        all[link.beyond].pieceCount < 0 && holds(all[link.beyond], link.endX, link.endZ, tolerance),
        'a link ends outside',
      );
    }
  }
  return faults;
}

export const expectSound = (mesh, tolerance = 1e-4) => expect(faultsOf(mesh, tolerance)).toEqual([]);

/** Nine numbers for each of two triangles, facing up if the corners run counter-clockwise seen from above. */
export const quad = (a, b, c, d) => [a, b, c, a, c, d].flat();
export const floor = (x0, z0, x1, z1, y = 0) => quad([x0, y, z0], [x0, y, z1], [x1, y, z1], [x1, y, z0]);

export function box(x0, z0, x1, z1, top = 1.5, bottom = 0) {
  const ring = [
    [x0, z0],
    [x0, z1],
    [x1, z1],
    [x1, z0],
  ];
  const sides = ring.flatMap(([x, z], k) => {
    const [nextX, nextZ] = ring[(k + 1) % 4];
    return quad([x, bottom, z], [nextX, bottom, nextZ], [nextX, top, nextZ], [x, top, z]);
  });
  return [...floor(x0, z0, x1, z1, top), ...sides];
}

export const mapPoints = (positions, move) =>
  Array.from({ length: positions.length / 3 }, (_, k) => move(...positions.slice(3 * k, 3 * k + 3))).flat();

export const turned = (positions, angle) =>
  mapPoints(positions, (x, y, z) => [
    x * Math.cos(angle) + z * Math.sin(angle),
    y,
    z * Math.cos(angle) - x * Math.sin(angle),
  ]);

/** A yard of nine tiles with pillars, and a bridge at y = 3 with a ramp at its west end and stairs at its east end. */
export const yard = [
  ...floor(-20, -20, 20, 20),
  ...[-14, -6, 3, 11].flatMap((x) => [...box(x, 8, x + 2.3, 13.1), ...turned(box(x, -13, x + 2, -10), 0.3)]),
  ...floor(-5, -2, 5, 2, 3),
  ...quad([-15, 0, -2], [-15, 0, 2], [-5, 3, 2], [-5, 3, -2]),
  ...Array.from({ length: 19 }, (_, k) => box(5 + 0.4 * k, -2, 5.4 + 0.4 * k, 2, 2.85 - 0.15 * k)).flat(),
];
