import type { Point } from '../math/point.js';
import { PolygonField as P, TriangleField as T } from '../wasm/layout.generated.js';
import type { FlatMesh } from './flat-mesh.js';
import { after, turn } from './outline.js';
import { Records } from './records.js';

/** The walkable surface in world coordinates, facing up as `buildNavMesh`'s `'counterclockwise'` means it. */
export function geometryOf(mesh: FlatMesh): { positions: Float32Array; indices: Uint32Array } {
  const records = new Records(mesh);
  const positions: number[] = [];
  const indices: number[] = [];
  for (let polygon = 0; polygon < mesh.polygons.length / P.WORDS; polygon++) {
    if (records.get(polygon, P.pieceCount) >= 0) continue;
    for (const face of facesOf(records, polygon)) {
      const first = positions.length / 3;
      face.forEach(({ x, y, z }, k) => {
        positions.push(x + mesh.origin.x, y + mesh.origin.y, z + mesh.origin.z);
        if (k < 2) return;
        if (turn(face[0].x, face[0].z, face[k - 1].x, face[k - 1].z, x, z) > 0)
          indices.push(first, first + k, first + k - 1);
      });
    }
  }
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
}

function facesOf(records: Records, polygon: number): Point[][] {
  const corners = records.cornersOf(polygon);
  const length = records.get(polygon, P.triangleCount);
  if (length === 0) return [corners.map(({ x, z }) => ({ x, y: records.bound(polygon, P.minY), z }))];
  const { triangles } = records;
  const isPiece = records.get(polygon, P.base) !== polygon;
  return Array.from({ length }, (_, k) => {
    const at = (records.get(polygon, P.firstTriangle) + k) * T.WORDS;
    const face = [at, at + 3, at + 6].map((from) => ({
      x: triangles[from],
      y: triangles[from + 1],
      z: triangles[from + 2],
    }));
    // A piece has all the triangles of the polygon that it was cut from.
    return isPiece ? corners.reduce((rest, a, edge) => leftPart(rest, a, after(corners, edge)), face) : face;
  });
}

function leftPart(face: Point[], a: Point, b: Point): Point[] {
  return face.flatMap((p, k) => {
    const q = after(face, k);
    const [here, next] = [p, q].map(({ x, z }) => turn(a.x, a.z, b.x, b.z, x, z));
    const share = here / (here - next);
    const crossing = { x: p.x + share * (q.x - p.x), y: p.y + share * (q.y - p.y), z: p.z + share * (q.z - p.z) };
    return [...(here >= 0 ? [p] : []), ...(here * next < 0 ? [crossing] : [])];
  });
}
