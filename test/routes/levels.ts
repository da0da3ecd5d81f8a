// Seeded levels, and plain answers about them that are worked out from the navmesh's triangles alone.
import { createWorld } from 'bitecs';
import { buildNavMesh, createCrowd } from 'bitecs-crowd';
import { mazeRows, seededRandom, trianglesOfRows } from '../../bench/maze.mjs';
import { at, floor } from '../crowd/level.js';

export { at, mazeRows, seededRandom };

export const bakeRows = (rows) => buildNavMesh({ positions: trianglesOfRows(rows) }, { cellSize: 0.25 });
export const crowdOn = (navMesh, options) => createCrowd(createWorld(), { navMesh, threads: 1, ...options });
export const flat = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);
export const lengthOf = (points) => points.slice(1).reduce((sum, point, k) => sum + flat(point, points[k]), 0);
export const crate = (x, z, width, depth, angle = 0) => ({
  position: at(x, z, 1),
  size: { x: width, y: 3, z: depth },
  angle,
});

/** Cells blocked at random, so that many corners lie in line; rooms with loops; or crates at any angle on a floor. */
export async function randomLevel(seed) {
  const random = seededRandom(seed);
  const cells = () => Array.from({ length: 13 }, () => (random() < 0.22 ? '#' : '.')).join('');
  if (seed % 3 === 0) return crowdOn(await bakeRows(Array.from({ length: 13 }, cells)));
  if (seed % 3 === 1) return crowdOn(await bakeRows(mazeRows({ side: 5, width: 3, loops: 0.3, seed })));
  const crowd = await crowdOn(await buildNavMesh({ positions: floor(0, 0, 24, 24) }));
  for (let k = 0; k < 12; k++)
    crowd.addObstacle(crate(24 * random(), 24 * random(), 0.5 + 9 * random() * random(), 1, 3 * random()));
  return crowd;
}

/** How far outside a triangle still counts as in it. */
const EDGE = 1e-3;

/** The stretch of the line from a to b, from 0 to 1, that lies in a triangle. */
function stretchIn(triangle, a, b) {
  let [enter, leave] = [0, 1];
  for (const { x, z, normalX, normalZ } of triangle) {
    const [from, to] = [a, b].map((point) => (point.x - x) * normalX + (point.z - z) * normalZ + EDGE);
    if (from < 0 && to < 0) return undefined;
    if (from < 0) enter = Math.max(enter, from / (from - to));
    if (to < 0) leave = Math.min(leave, from / (from - to));
  }
  return enter <= leave ? [enter, leave] : undefined;
}

function sidesOf(corners) {
  const [a, b, c] = corners;
  const turn = Math.sign((b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x));
  return corners.map(({ x, z }, k) => {
    const next = corners[(k + 1) % 3];
    const size = turn / flat(next, corners[k]);
    return { x, z, normalX: (z - next.z) * size, normalZ: (next.x - x) * size };
  });
}

const areaOf = ([a, b, c]) => Math.abs((b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x)) / 2;

/** For a level of one floor. */
export function oracleOf(crowd) {
  const { positions, indices } = crowd.navMeshGeometry();
  const pointAt = (k) => at(positions[3 * indices[k]], positions[3 * indices[k] + 2]);
  const faces = Array.from({ length: indices.length / 3 }, (_, k) =>
    [0, 1, 2].map((corner) => pointAt(3 * k + corner)),
  );
  const triangles = faces.filter((face) => areaOf(face) > 1e-4).map(sidesOf);

  /** The part of a straight line, from 0 to 1, before it first leaves the ground. */
  function freePart(a, b) {
    const stretches = triangles.map((triangle) => stretchIn(triangle, a, b)).filter(Boolean);
    return stretches
      .toSorted((one, other) => one[0] - other[0])
      .reduce((free, [enter, leave]) => (enter <= free ? Math.max(free, leave) : free), 0);
  }

  const corners = [...new Map(faces.flat().map((point) => [`${point.x} ${point.z}`, point])).values()];
  const legBetween = (a, b) => (freePart(a, b) === 1 ? flat(a, b) : Infinity);
  let legs;

  /** Returns the length of the shortest way from any point to the goal: Bellman and Ford, over all corners. */
  function waysTo(goal) {
    legs ??= corners.map((a) => corners.map((b) => legBetween(a, b)));
    const left = corners.map((corner) => legBetween(corner, goal));
    for (let changed = true; changed; ) {
      changed = false;
      for (const [k, row] of legs.entries()) {
        const best = Math.min(...row.map((leg, other) => leg + left[other]));
        if (best < left[k] - 1e-9) [left[k], changed] = [best, true];
      }
    }
    return (from) =>
      Math.min(legBetween(from, goal), ...corners.map((corner, k) => legBetween(from, corner) + left[k]));
  }

  const isWalkable = (points) => points.slice(1).every((point, k) => freePart(points[k], point) === 1);
  return { faces, areaOf, freePart, waysTo, isWalkable };
}
