// Where two bakes of a level differ.
import { EdgeField as E, PolygonField as P, TriangleField as T } from '../wasm/layout.generated.js';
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

const OWN_FIELDS = [P.edgeCount, P.triangleCount, P.area, P.flags, P.minY, P.maxY];
const OWN_EDGE_FIELDS = [E.startX, E.startY, E.startZ, E.info];

function areIdentical(old: Records, a: number, next: Records, b: number): boolean {
  if (OWN_FIELDS.some((field) => old.get(a, field) !== next.get(b, field))) return false;
  for (let k = 0; k < old.get(a, P.edgeCount); k++) {
    const [before, now] = [old.edgeAt(a, k), next.edgeAt(b, k)];
    if (OWN_EDGE_FIELDS.some((field) => old.edges[before + field] !== next.edges[now + field])) return false;
  }
  const [before, now] = [old.get(a, P.firstTriangle) * T.WORDS, next.get(b, P.firstTriangle) * T.WORDS];
  for (let k = 0; k < old.get(a, P.triangleCount) * T.WORDS; k++)
    if (old.triangles[before + k] !== next.triangles[now + k]) return false;
  return true;
}

/** Finds the polygons of one bake in the next, which must have the same origin. Each method gives -1 if there is none. */
export class Counterparts {
  private readonly old: Records;
  private readonly next: Records;
  private readonly found: Int32Array;

  constructor(old: FlatMesh, next: FlatMesh) {
    [this.old, this.next] = [new Records(old), new Records(next)];
    const byDigest = new Map<number, number>();
    digestsOf(next).forEach((digest, polygon) => byDigest.set(digest, polygon));
    this.found = digestsOf(old).map((digest, polygon) => {
      const other = byDigest.get(digest);
      return other !== undefined && areIdentical(this.old, polygon, this.next, other) ? other : -1;
    });
  }

  of(polygon: number): number {
    return this.found[polygon];
  }

  /** The same, if it also has the same neighbours, with each on the same side of it in the order of polygons. */
  amongSameNeighbours(polygon: number): number {
    const { old, next, found } = this;
    const other = found[polygon];
    for (let k = 0; other >= 0 && k < old.get(polygon, P.edgeCount); k++) {
      const [before, now] = [
        old.edges[old.edgeAt(polygon, k) + E.beyond],
        next.edges[next.edgeAt(other, k) + E.beyond],
      ];
      const isSame = before < 0 ? now < 0 : now >= 0 && found[before] === now && before < polygon === now < other;
      if (!isSame) return -1;
    }
    return other;
  }
}

export const haveSameOrigin = (a: FlatMesh, b: FlatMesh): boolean =>
  a.origin.x === b.origin.x && a.origin.y === b.origin.y && a.origin.z === b.origin.z;

/** Boxes round the polygons that only the old mesh has, and round those that only the new one has. */
export function differenceOf(old: FlatMesh, next: FlatMesh): { closed: Bounds[]; opened: Bounds[] } {
  if (!haveSameOrigin(old, next)) return { closed: [EVERYWHERE], opened: [EVERYWHERE] };
  const [before, now] = [digestsOf(old), digestsOf(next)];
  return { closed: boundsOfMissing(old, before, now), opened: boundsOfMissing(next, now, before) };
}
