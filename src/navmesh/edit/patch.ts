// The records that stand in for one baked polygon, kept from one commit to the next.
import { EdgeField as E, PolygonField as P } from '../../wasm/layout.generated.js';
import { type Corner, WALL } from '../outline.js';
import { Records } from '../records.js';
import { listAt } from '../stitch.js';
import type { Cutter, Piece, Seam, Stretch } from './cutter.js';

/** A record for each piece, or one for a polygon that is whole but whose neighbours are not. */
export interface Patch {
  /** Their `firstEdge` counts from the patch's own first. */
  polygons: Int32Array;
  /** Their `beyond` is a baked polygon. */
  edges: Int32Array;
  /** For each edge, which piece of that polygon is beyond it, or -1 if it is whole. */
  beyondPieces: number[];
  /** Whether the edges have their wall bits, which can be found only in an assembled mesh. */
  isMarked: boolean;
}

export type PiecesOf = (polygon: number) => Piece[] | undefined;

/** The stops between which a piece lies along a seam. */
interface Span {
  from: number;
  to: number;
  piece: number;
}

export function patchOf(cutter: Cutter, polygon: number, piecesOf: PiecesOf): Patch {
  const pieces = piecesOf(polygon) ?? [cutter.whole(polygon)];
  const alongCuts = new Map<Seam, Span[]>();
  pieces.forEach(({ ring }, piece) => {
    for (const { seam, from, to } of ring) if (seam.edge < 0) listAt(alongCuts, seam).push({ from, to, piece });
  });
  const beyondPieces: number[] = [];
  const outlines = pieces.map(({ ring }) => {
    const corners: Corner[] = [];
    for (const stretch of ring) {
      const spans = alongCuts.get(stretch.seam) ?? spansBeyond(stretch, piecesOf);
      divide(stretch, spans, (stop, span) => {
        const { x, y, z } = stop === stretch.from ? stretch.start : cutter.stopAt(stretch.seam, stop);
        corners.push({ x, y, z, beyond: span ? stretch.seam.beyond : WALL });
        beyondPieces.push(span ? span.piece : -1);
      });
    }
    return corners;
  });

  const polygons = new Int32Array(pieces.length * P.WORDS);
  const edges = new Int32Array(beyondPieces.length * E.WORDS);
  const records = new Records({ polygons, edges, triangles: cutter.baked.triangles });
  const bakedRecord = cutter.baked.polygons.subarray(polygon * P.WORDS, (polygon + 1) * P.WORDS);
  let firstEdge = 0;
  outlines.forEach((corners, piece) => {
    polygons.set(bakedRecord, piece * P.WORDS);
    records.set(piece, P.area, pieces[piece].area);
    records.writeOutline(piece, firstEdge, corners);
    firstEdge += corners.length;
  });
  return { polygons, edges, beyondPieces, isMarked: false };
}

/** What lies on the other side of a baked edge. */
function spansBeyond({ seam, from, to }: Stretch, piecesOf: PiecesOf): Span[] {
  if (seam.beyond < 0) return [];
  const pieces = piecesOf(seam.beyond);
  if (!pieces) return [{ from: to, to: from, piece: -1 }];
  const spans: Span[] = [];
  pieces.forEach(({ ring }, piece) => {
    for (const other of ring) if (other.seam.edge === seam.twin) spans.push({ from: other.from, to: other.to, piece });
  });
  return spans;
}

/** Goes along a stretch, and reports each stop from which another piece, or none, lies beyond. */
function divide({ from, to }: Stretch, spans: Span[], report: (stop: number, span?: Span) => void): void {
  const sign = Math.sign(to - from);
  // The other side runs the other way, so its `to` is met first.
  const facing = spans.filter((span) => sign * span.to < Math.min(sign * span.from, sign * to));
  let at = from;
  for (const span of facing.sort((a, b) => sign * (a.to - b.to))) {
    if (sign * span.from <= sign * at) continue;
    if (sign * span.to > sign * at) {
      report(at);
      at = span.to;
    }
    report(at, span);
    at = span.from;
  }
  if (sign * at < sign * to) report(at);
}
