// Joins the walked polygons edge to edge, and rewrites only the edges of those beside one that has come or gone.
import { EDGE_LINK_SHIFT, LINK_IS_MANUAL } from '../../kernel/constants.js';
import { EdgeField as E, PolygonField as P } from '../../wasm/layout.generated.js';
import { type Corner, WALL } from '../outline.js';
import type { Cutter, Span, Stretch } from './cutter.js';
import type { Anchor, Link } from './links.js';
import type { MeshStore } from './store.js';

/** One direction of a link, and the polygon that it leads to. */
export interface Way {
  link: Link;
  from: Anchor;
  to: Anchor;
  beyond: number;
}

const OUTLINE_FIELDS = [P.edgeCount, P.minX, P.minZ, P.maxX, P.maxZ];

export class Joinery {
  private readonly rings = new Map<number, Stretch[]>();
  /** The polygons whose edges are a run of the store, and not the baked ones. */
  private readonly written = new Set<number>();
  private readonly stale = new Set<number>();

  constructor(
    private readonly cutter: Cutter,
    private readonly store: MeshStore,
  ) {}

  /** For a baked polygon whose edges are right as they are. */
  adopt(polygon: number, ring: Stretch[]): void {
    this.rings.set(polygon, ring);
    for (const { seam, from, to } of ring) seam.spans.push({ from, to, polygon });
  }

  add(polygon: number, ring: Stretch[]): void {
    this.adopt(polygon, ring);
    this.outdateAlong(ring);
  }

  remove(polygon: number): void {
    const ring = this.rings.get(polygon)!;
    this.outdateAlong(ring);
    for (const { seam } of ring) seam.spans = seam.spans.filter((span) => span.polygon !== polygon);
    this.rings.delete(polygon);
    this.giveBackEdges(polygon);
  }

  outdate(polygon: number): void {
    this.stale.add(polygon);
  }

  /**
   * Takes over a walked polygon of another joinery, without its links. `numbers` says what each polygon there is here.
   * An edge whose neighbour is not here leads nowhere, so the polygon must then be outdated.
   */
  inherit(old: Joinery, from: number, numbers: Int32Array): void {
    const polygon = numbers[from];
    this.rings.set(polygon, old.rings.get(from)!);
    if (!old.written.has(from)) return;
    const source = old.store.records;
    const count = source.get(from, P.edgeCount);
    const first = this.store.takeEdges(count);
    const { records } = this.store;
    for (const field of OUTLINE_FIELDS) records.set(polygon, field, source.get(from, field));
    records.set(polygon, P.firstEdge, first);
    const [start, oldStart] = [first * E.WORDS, source.edgeAt(from, 0)];
    for (let word = 0; word < count * E.WORDS; word++) {
      const value = source.edges[oldStart + word];
      records.edges[start + word] = word % E.WORDS === E.beyond && value >= 0 ? numbers[value] : value;
    }
    this.written.add(polygon);
  }

  rewrite(waysFrom?: (polygon: number) => Way[]): void {
    const { store } = this;
    const walked = [...this.stale].filter((polygon) => this.rings.has(polygon));
    this.stale.clear();
    for (const polygon of walked) this.writeEdges(polygon, waysFrom?.(polygon) ?? []);
    const noteChange = (polygon: number): void => void store.changed.add(polygon);
    for (const polygon of walked) store.records.markWallVertices(polygon, noteChange);
  }

  private outdateAlong(ring: Stretch[]): void {
    for (const stretch of ring)
      for (const span of stretch.seam.spans) if (meets(stretch, span)) this.stale.add(span.polygon);
  }

  private giveBackEdges(polygon: number): void {
    if (!this.written.delete(polygon)) return;
    const { records } = this.store;
    const count = records.get(polygon, P.edgeCount) + records.get(polygon, P.linkCount);
    this.store.giveBackEdges(records.get(polygon, P.firstEdge), count);
  }

  private writeEdges(polygon: number, ways: Way[]): void {
    const corners = this.cornersOf(this.rings.get(polygon)!);
    this.giveBackEdges(polygon);
    let edge = this.store.takeEdges(corners.length + ways.length);
    const { records, mesh, changed } = this.store;
    records.writeOutline(polygon, edge, corners);
    records.set(polygon, P.linkCount, ways.length);
    edge += corners.length;
    for (const { link, from, to, beyond } of ways) {
      const { area, manual, flags = 0 } = link.options;
      mesh.linkAreas![edge] = area | (manual ? LINK_IS_MANUAL : 0) | (flags << 16);
      records.writeEdge(edge++, from, to, beyond, link.id << EDGE_LINK_SHIFT);
    }
    this.written.add(polygon);
    changed.add(polygon);
  }

  private cornersOf(ring: Stretch[]): Corner[] {
    const corners: Corner[] = [];
    for (const stretch of ring) {
      divide(stretch, (stop, beyond) => {
        const { x, y, z } = stop === stretch.from ? stretch.start : this.cutter.stopAt(stretch.seam, stop);
        corners.push({ x, y, z, beyond });
      });
    }
    return corners;
  }
}

const meets = (a: Stretch, b: Span): boolean =>
  Math.min(a.from, a.to) < Math.max(b.from, b.to) && Math.min(b.from, b.to) < Math.max(a.from, a.to);

/** Goes along a stretch, and reports each stop from which another polygon, or a wall, lies beyond. */
function divide(stretch: Stretch, report: (stop: number, beyond: number) => void): void {
  const { from, to, seam } = stretch;
  const sign = Math.sign(to - from);
  // The other side runs the other way, so its `to` is met first.
  const facing = seam.spans.filter((span) => sign * span.to < sign * span.from && meets(stretch, span));
  if (facing.length > 1) facing.sort((a, b) => sign * (a.to - b.to));
  let at = from;
  for (const span of facing) {
    if (sign * span.to > sign * at) {
      report(at, WALL);
      at = span.to;
    }
    report(at, span.polygon);
    at = span.from;
  }
  if (sign * at < sign * to) report(at, WALL);
}
