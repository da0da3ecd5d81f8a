import type { Point } from '../math/point.js';
import { EdgeField as E, PolygonField as P, TriangleField as T } from '../wasm/layout.generated.js';
import type { FlatMesh } from './flat-mesh.js';
import { after, type Outline, turn, WALL } from './outline.js';
import { indexPolygons } from './polygon-index.js';
import { Records } from './records.js';

/** An outline whose triangles all run counter-clockwise, and that has none if it is level. */
export interface Face extends Outline {
  minY: number;
  maxY: number;
}

const MAX_CORNERS = 1024;

/** Zero on each axis along which the level is no further out than it is large, or than 2,048 `unit`s. */
export function originFor(min: readonly number[], max: readonly number[], unit: number): Point {
  const [x, y, z] = min.map((low, axis) => {
    const middle = (low + max[axis]) / 2;
    return Math.abs(middle) > Math.max(max[axis] - low, 2048 * unit) ? Math.fround(Math.round(middle)) : 0;
  });
  return { x, y, z };
}

/** The outlines are stitched, and relative to `origin`. Any that the kernel could not walk on are left out. */
export function flatten(outlines: Outline[], origin: Point): FlatMesh {
  const faces: Face[] = [];
  const indices = outlines.map((outline) =>
    isConvex(outline.corners, origin) ? faces.push(faceOf(outline)) - 1 : WALL,
  );
  for (const { corners } of faces) for (const corner of corners) corner.beyond = indices[corner.beyond] ?? WALL;
  const records = writeFaces(faces);
  while (reconcileEdges(records, faces.length));
  return finishMesh(records, origin);
}

/** Whether the corners go once round an area, counter-clockwise, and turn right by no more than rounding can cause. */
export function isConvex(corners: Point[], origin: Point): boolean {
  const x = corners.reduce((sum, corner) => sum + corner.x, 0) / corners.length;
  const z = corners.reduce((sum, corner) => sum + corner.z, 0) / corners.length;
  const far = Math.abs(origin.x) + Math.abs(origin.z);
  let laps = 0;
  const turnsLeft = (a: Point, k: number): boolean => {
    const [b, c] = [after(corners, k), after(corners, k + 1)];
    const length = Math.abs(b.x - a.x) + Math.abs(b.z - a.z) + Math.abs(c.x - b.x) + Math.abs(c.z - b.z);
    const rounding = 1e-6 * (far + Math.abs(b.x) + Math.abs(b.z) + length);
    if (a.z <= z && b.z > z) laps++;
    return turn(a.x, a.z, b.x, b.z, x, z) > 0 && turn(a.x, a.z, b.x, b.z, c.x, c.z) >= -rounding * length;
  };
  return corners.length <= MAX_CORNERS && corners.every(turnsLeft) && laps === 1;
}

/** Positive if the triangle at `k` runs counter-clockwise. Zero for a needle, whose heights 32-bit floats would get wrong. */
export function windingOf(t: ArrayLike<number>, k: number): number {
  const area = turn(t[k], t[k + 2], t[k + 3], t[k + 5], t[k + 6], t[k + 8]);
  const span =
    Math.abs(t[k + 3] - t[k]) +
    Math.abs(t[k + 5] - t[k + 2]) +
    (Math.abs(t[k + 6] - t[k]) + Math.abs(t[k + 8] - t[k + 2]));
  return Math.abs(area) > 1e-4 * span * span ? area : 0;
}

function faceOf(outline: Outline): Face {
  const given = outline.triangles;
  const heights = given.filter((_, k) => k % 3 === 1);
  const minY = Math.min(...heights);
  const maxY = Math.max(...heights);
  const triangles: number[] = [];
  for (let k = 0; minY < maxY && k < given.length; k += T.WORDS) {
    const winding = windingOf(given, k);
    if (winding === 0) continue;
    for (const at of winding > 0 ? [k, k + 3, k + 6] : [k, k + 6, k + 3])
      triangles.push(given[at], given[at + 1], given[at + 2]);
  }
  return { ...outline, triangles, minY, maxY };
}

export function writeFaces(faces: Face[]): Records {
  const polygons = new Int32Array(faces.length * P.WORDS);
  const edges = new Int32Array(faces.reduce((sum, { corners }) => sum + corners.length, 0) * E.WORDS);
  const records = new Records({
    polygons,
    edges,
    triangles: Float32Array.from(faces.flatMap((face) => face.triangles)),
  });
  let firstEdge = 0;
  let firstTriangle = 0;
  faces.forEach(({ corners, triangles, area, flags, minY, maxY }, polygon) => {
    records.writeOutline(polygon, firstEdge, corners);
    records.set(polygon, P.area, area);
    records.set(polygon, P.flags, flags);
    records.set(polygon, P.firstTriangle, firstTriangle);
    records.set(polygon, P.triangleCount, triangles.length / T.WORDS);
    records.set(polygon, P.base, polygon);
    records.set(polygon, P.pieceCount, -1);
    records.polygonFloats[polygon * P.WORDS + P.minY] = minY;
    records.polygonFloats[polygon * P.WORDS + P.maxY] = maxY;
    firstEdge += corners.length;
    firstTriangle += triangles.length / T.WORDS;
  });
  return records;
}

/**
 * Gives each vertex the greatest height that any polygon round it has for it, and walls off an edge whose other side
 * does not lead back. Returns whether it changed anything, and so needs another round.
 */
export function reconcileEdges(records: Records, polygonCount: number): boolean {
  const { edges, edgeFloats } = records;
  let changed = false;
  const level = (a: number, b: number): void => {
    changed ||= Math.abs(edgeFloats[a] - edgeFloats[b]) > 0;
    edgeFloats[a] = edgeFloats[b] = Math.max(edgeFloats[a], edgeFloats[b]);
  };
  for (let polygon = 0; polygon < polygonCount; polygon++) {
    for (let k = 0; k < records.get(polygon, P.edgeCount); k++) {
      const at = records.edgeAt(polygon, k);
      const twin = records.twinOf(polygon, k);
      level(at + E.endY, records.edgeAt(polygon, k + 1) + E.startY);
      if (twin >= 0) level(at + E.startY, records.edgeAt(edges[at + E.beyond], twin) + E.endY);
      else if (edges[at + E.beyond] !== WALL) {
        edges[at + E.beyond] = WALL;
        changed = true;
      }
    }
  }
  return changed;
}

export function finishMesh(records: Records, origin: Point): FlatMesh {
  const { polygons, edges, triangles } = records;
  const bakedCount = polygons.length / P.WORDS;
  for (let polygon = 0; polygon < bakedCount; polygon++) records.markWallVertices(polygon);
  return { origin, bakedCount, polygons, edges, triangles, index: indexPolygons(records, bakedCount) };
}
