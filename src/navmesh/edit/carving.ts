// Keeps the pieces of every polygon that stamps touch, and redoes only those near a change.
import { EdgeField as E, PolygonField as P } from '../../wasm/layout.generated.js';
import type { FlatMesh } from '../flat-mesh.js';
import { boundsOf, polygonsIn } from '../polygon-index.js';
import { Records } from '../records.js';
import { listAt } from '../stitch.js';
import type { Cutter, Piece } from './cutter.js';
import { type Patch, patchOf } from './patch.js';
import type { Stamp } from './stamp.js';

export class Carving {
  private readonly mesh: FlatMesh;
  private readonly cutter: Cutter;
  private readonly stamps = new Map<number, Stamp[]>();
  private readonly pieces = new Map<number, Piece[]>();
  private readonly patches = new Map<number, Patch>();
  private readonly surroundings = new Map<number, number[]>();
  /** For each patched polygon, where its records start in the mesh being assembled. */
  private readonly firstPieces: Int32Array;

  constructor(mesh: FlatMesh, cutter: Cutter) {
    this.mesh = mesh;
    this.cutter = cutter;
    this.firstPieces = new Int32Array(mesh.bakedCount);
  }

  update(removed: readonly Stamp[], added: readonly Stamp[]): void {
    const touched = new Set<number>();
    for (const stamp of [...removed, ...added]) {
      for (const polygon of polygonsIn(this.mesh, this.cutter.baked, stamp.bounds)) {
        const stamps = listAt(this.stamps, polygon);
        const at = stamps.indexOf(stamp);
        if (at < 0) stamps.push(stamp);
        else stamps.splice(at, 1);
        touched.add(polygon);
      }
    }
    const stale = new Set<number>();
    for (const polygon of touched) {
      const stamps = listAt(this.stamps, polygon).sort((a, b) => a.id - b.id);
      const pieces = this.cutter.cut(polygon, stamps);
      if (this.pieces.delete(polygon) || pieces) for (const near of this.around(polygon)) stale.add(near);
      if (pieces) this.pieces.set(polygon, pieces);
      if (stamps.length === 0) this.stamps.delete(polygon);
    }
    for (const polygon of stale) {
      if (this.around(polygon).some((near) => this.pieces.has(near))) {
        this.patches.set(
          polygon,
          patchOf(this.cutter, polygon, (near) => this.pieces.get(near)),
        );
      } else this.patches.delete(polygon);
    }
  }

  /** No fewer than the edges of all that stands for a baked polygon. */
  edgeCountOf(polygon: number): number {
    return this.patches.get(polygon)?.beyondPieces.length ?? this.cutter.baked.get(polygon, P.edgeCount);
  }

  /** The baked records and then the patches, in the order of their polygons. Room is left for `spareEdges` more. */
  assemble(spareEdges: number): { records: Records; edgeCount: number } {
    const { mesh, firstPieces } = this;
    const order = Int32Array.from(this.patches.keys()).sort();
    const patches = Array.from(order, (polygon) => this.patches.get(polygon) as Patch);
    let polygonCount = mesh.bakedCount;
    let edgeWords = mesh.edges.length;
    order.forEach((polygon, k) => {
      const pieces = this.pieces.get(polygon);
      firstPieces[polygon] = pieces ? polygonCount : polygon;
      polygonCount += pieces?.length ?? 0;
      edgeWords += patches[k].edges.length;
    });
    const polygons = new Int32Array(polygonCount * P.WORDS);
    const edges = new Int32Array(edgeWords + spareEdges * E.WORDS);
    const records = new Records({ polygons, edges, triangles: mesh.triangles });
    polygons.set(mesh.polygons);
    edges.set(mesh.edges);

    let edgeCount = mesh.edges.length / E.WORDS;
    order.forEach((polygon, k) => {
      const patch = patches[k];
      const first = firstPieces[polygon];
      const count = patch.polygons.length / P.WORDS;
      polygons.set(patch.polygons, first * P.WORDS);
      edges.set(patch.edges, edgeCount * E.WORDS);
      for (let piece = first; piece < first + count; piece++) polygons[piece * P.WORDS + P.firstEdge] += edgeCount;
      for (const piece of patch.beyondPieces) {
        const at = edgeCount++ * E.WORDS + E.beyond;
        if (piece >= 0) edges[at] = firstPieces[edges[at]] + piece;
      }
      if (first === polygon) return;
      records.set(polygon, P.firstPiece, first);
      records.set(polygon, P.pieceCount, count);
    });
    patches.forEach((patch, k) => {
      if (!patch.isMarked) mark(records, patch, firstPieces[order[k]]);
    });
    return { records, edgeCount };
  }

  /** The polygon and all that share a corner with it: those whose edges or wall bits its pieces can change. */
  private around(polygon: number): number[] {
    let found = this.surroundings.get(polygon);
    if (!found) {
      const { baked } = this.cutter;
      const corners = baked.cornersOf(polygon);
      found = polygonsIn(this.mesh, baked, boundsOf(baked, polygon)).filter((other) =>
        baked.cornersOf(other).some((a) => corners.some((b) => a.x === b.x && a.y === b.y && a.z === b.z)),
      );
      this.surroundings.set(polygon, found);
    }
    return found;
  }
}

function mark(records: Records, patch: Patch, first: number): void {
  for (let piece = 0; piece < patch.polygons.length / P.WORDS; piece++) records.markWallVertices(first + piece);
  for (let at = E.info; at < patch.edges.length; at += E.WORDS) {
    patch.edges[at] = records.edges[records.get(first, P.firstEdge) * E.WORDS + at];
  }
  patch.isMarked = true;
}
