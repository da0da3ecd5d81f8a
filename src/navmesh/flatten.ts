import type { Point } from '../math/point.js';
import { EdgeField as E, PolygonField as P, TriangleField as T } from '../wasm/layout.generated.js';
import type { FlatMesh } from './flat-mesh.js';
import { type Outline, turn, WALL } from './outline.js';
import { indexPolygons } from './polygon-index.js';
import { Records } from './records.js';

/** Zero on each axis along which the level is no further out than it is large, or than 2,048 `unit`s. */
export function originFor(min: readonly number[], max: readonly number[], unit: number): Point {
  const [x, y, z] = min.map((low, axis) => {
    const middle = (low + max[axis]) / 2;
    return Math.abs(middle) > Math.max(max[axis] - low, 2048 * unit) ? Math.fround(Math.round(middle)) : 0;
  });
  return { x, y, z };
}

/** The outlines are stitched, and relative to `origin`. */
export function flatten(outlines: Outline[], origin: Point): FlatMesh {
  const surfaces = outlines.map(surfaceOf);
  const polygons = new Int32Array(outlines.length * P.WORDS);
  const edges = new Int32Array(outlines.reduce((sum, { corners }) => sum + corners.length, 0) * E.WORDS);
  const triangles = Float32Array.from(surfaces.flatMap((surface) => surface.triangles));
  const records = new Records({ polygons, edges, triangles });
  let firstEdge = 0;
  let firstTriangle = 0;
  outlines.forEach(({ corners, area, flags }, polygon) => {
    const triangleCount = surfaces[polygon].triangles.length / T.WORDS;
    records.writeOutline(polygon, firstEdge, corners);
    records.set(polygon, P.area, area);
    records.set(polygon, P.flags, flags);
    records.set(polygon, P.firstTriangle, firstTriangle);
    records.set(polygon, P.triangleCount, triangleCount);
    records.set(polygon, P.base, polygon);
    records.set(polygon, P.pieceCount, -1);
    records.polygonFloats[polygon * P.WORDS + P.minY] = surfaces[polygon].minY;
    records.polygonFloats[polygon * P.WORDS + P.maxY] = surfaces[polygon].maxY;
    firstEdge += corners.length;
    firstTriangle += triangleCount;
  });
  while (reconcileEdges(records, outlines.length));
  for (let polygon = 0; polygon < outlines.length; polygon++) records.markWallVertices(polygon);
  return {
    origin,
    bakedCount: outlines.length,
    polygons,
    edges,
    triangles,
    index: indexPolygons(records, outlines.length),
  };
}

function surfaceOf(outline: Outline): { triangles: number[]; minY: number; maxY: number } {
  const triangles: number[] = [];
  const given = outline.triangles.map(Math.fround);
  for (let k = 0; k < given.length; k += T.WORDS) {
    const [a, b, c] = [0, 3, 6].map((offset) => given.slice(k + offset, k + offset + 3));
    const area = turn(a[0], a[2], b[0], b[2], c[0], c[2]);
    const span = Math.abs(b[0] - a[0]) + Math.abs(b[2] - a[2]) + Math.abs(c[0] - a[0]) + Math.abs(c[2] - a[2]);
    // Recast leaves needles along edges, whose heights a 32-bit division would get wrong.
    if (Math.abs(area) > 1e-4 * span * span) triangles.push(...a, ...(area > 0 ? [...b, ...c] : [...c, ...b]));
  }
  const heights = given.filter((_, k) => k % 3 === 1);
  const minY = Math.min(...heights);
  const maxY = Math.max(...heights);
  return { triangles: minY < maxY ? triangles : [], minY, maxY };
}

/**
 * Gives each vertex the greatest height that any polygon round it has for it, and walls off an edge whose other side
 * does not lead back. Returns whether it needs another round.
 */
function reconcileEdges(records: Records, polygonCount: number): boolean {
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
      if (twin < 0) edges[at + E.beyond] = WALL;
      else level(at + E.startY, records.edgeAt(edges[at + E.beyond], twin) + E.endY);
    }
  }
  return changed;
}
