// Where two bakes of a level differ.
import { EdgeField as E, PolygonField as P } from '../wasm/layout.generated.js';
import type { FlatMesh } from './flat-mesh.js';
import { type Bounds, boundsOf, union } from './polygon-index.js';
import { Records } from './records.js';

/** Every route is tested against every box, so more than this many are merged. */
const MOST_BOXES = 64;

export const EVERYWHERE: Bounds = { minX: -1e12, minZ: -1e12, maxX: 1e12, maxZ: 1e12 };

const stir = (digest: number, word: number): number => Math.imul(digest ^ word ^ (digest >>> 15), 0x9e3779b1);

/** For each polygon, a digest of its outline, walls, area and flags, but not of any number that names a polygon. */
function digestsOf(mesh: FlatMesh): Int32Array {
  const { polygons, edges } = mesh;
  const digests = new Int32Array(mesh.bakedCount);
  for (let polygon = 0, record = 0; polygon < digests.length; polygon++, record += P.WORDS) {
    let digest = stir(polygons[record + P.flags] << 8, polygons[record + P.area]);
    const first = polygons[record + P.firstEdge] * E.WORDS;
    for (let at = first; at < first + polygons[record + P.edgeCount] * E.WORDS; at += E.WORDS) {
      digest = stir(stir(digest, edges[at + E.startX]), edges[at + E.startY]);
      digest = stir(stir(digest, edges[at + E.startZ]), edges[at + E.beyond] >> 31);
    }
    // Small enough for an engine to keep in a set without boxing it.
    digests[polygon] = digest >> 1;
  }
  return digests;
}

/** Polygons come tile by tile, so those that follow each other lie near each other. */
function boundsOfMissing(mesh: FlatMesh, own: Int32Array, others: Int32Array): Bounds[] {
  const [records, known] = [new Records(mesh), new Set(others)];
  const missing: Bounds[] = [];
  for (let polygon = 0; polygon < own.length; polygon++)
    if (!known.has(own[polygon])) missing.push(boundsOf(records, polygon));
  const run = Math.max(Math.ceil(missing.length / MOST_BOXES), 1);
  return Array.from({ length: Math.ceil(missing.length / run) }, (_, k) =>
    missing.slice(k * run, (k + 1) * run).reduce(union),
  );
}

/** Boxes round the polygons that only the old mesh has, and round those that only the new one has. */
export function differenceOf(old: FlatMesh, next: FlatMesh): { closed: Bounds[]; opened: Bounds[] } {
  const hasSameOrigin = (['x', 'y', 'z'] as const).every((axis) => old.origin[axis] === next.origin[axis]);
  if (!hasSameOrigin) return { closed: [EVERYWHERE], opened: [EVERYWHERE] };
  const [before, now] = [digestsOf(old), digestsOf(next)];
  return { closed: boundsOfMissing(old, before, now), opened: boundsOfMissing(next, now, before) };
}
