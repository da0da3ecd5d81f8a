// Cuts convex outlines into convex pieces.
//
// Every edge of a piece lies on a seam: a baked edge or an earlier cut. A seam can be cut only at evenly spaced stops,
// and an edge is a range of their numbers. So which pieces meet is decided by comparing integers, whatever the rounding,
// and the two sides of a baked edge agree although each is cut without knowing of the other.
import type { Point } from '../../math/point.js';
import { PolygonField as P } from '../../wasm/layout.generated.js';
import type { NavMeshData } from '../nav-mesh-data.js';
import { after } from '../outline.js';
import { Records } from '../records.js';
import type { Bounds } from '../polygon-index.js';
import { areaAfter, outside, type Side, type Stamp } from './stamp.js';

export interface Seam {
  start: Point;
  end: Point;
  /** The number of the stop at its end. */
  steps: number;
  /** The baked polygon that gives its stops their heights. */
  owner: number;
  /** The walked pieces that lie along it, on either side. */
  spans: Span[];
}

/** The stops between which a walked piece lies along a seam. */
export interface Span {
  from: number;
  to: number;
  polygon: number;
}

/** An edge of a piece, from one stop to another. */
export interface Stretch {
  seam: Seam;
  from: number;
  to: number;
  /** Where stop `from` is. */
  start: Point;
}

export interface Piece {
  ring: Stretch[];
  area: number;
}

const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.z - b.z) * (a.z - b.z));

export class Cutter {
  readonly baked: Records;
  /** The least distance between stops: too small to see, and well above a 32-bit float's rounding. */
  readonly spacing: number;

  constructor({ flatMesh, bounds, agentRadius, agentHeight, inset }: NavMeshData) {
    const { x, z } = flatMesh.origin;
    const reach = Math.max(x - bounds.min.x, z - bounds.min.z, bounds.max.x - x, bounds.max.z - z);
    this.baked = new Records(flatMesh);
    this.spacing = Math.max((inset || agentRadius || agentHeight / 8) / 64, reach / (1 << 20));
  }

  /** It shares its seams with the neighbours that `knownBeyond` gives. */
  whole(polygon: number, knownBeyond?: (polygon: number) => Piece | undefined): Piece {
    const corners = this.baked.cornersOf(polygon);
    const ring = corners.map((start, edge) => {
      const { beyond } = start;
      const end = after(corners, edge);
      const steps = this.stepsBetween(start, end);
      // Both sides count the stops in the direction of the polygon with the lower index.
      const isOwner = beyond < 0 || polygon < beyond;
      const seam =
        knownBeyond?.(beyond)?.ring[this.baked.twinOf(polygon, edge)].seam ??
        (isOwner
          ? { start, end, steps, owner: polygon, spans: [] }
          : { start: end, end: start, steps, owner: beyond, spans: [] });
      return { seam, from: isOwner ? 0 : steps, to: isOwner ? steps : 0, start };
    });
    return { ring, area: this.baked.get(polygon, P.area) };
  }

  /** Undefined if the stamps leave the piece as it is. */
  cut(polygon: number, whole: Piece, stamps: readonly Stamp[]): Piece[] | undefined {
    let pieces = [whole];
    for (const stamp of stamps) {
      const pressed: Piece[] = [];
      for (const piece of pieces) if (!this.press(polygon, piece, stamp, pressed)) pressed.push(piece);
      pieces = pressed;
    }
    return pieces[0] === whole ? undefined : pieces;
  }

  /** Cuts across the middle of the longer side of its bounds. Undefined for a needle that cannot be cut there. */
  halve(polygon: number, { ring, area }: Piece, { minX, minZ, maxX, maxZ }: Bounds): Piece[] | undefined {
    const side =
      maxX - minX >= maxZ - minZ
        ? { normalX: 1, normalZ: 0, offset: (minX + maxX) / 2 }
        : { normalX: 0, normalZ: 1, offset: (minZ + maxZ) / 2 };
    const rings: Stretch[][] = [];
    const inner = this.split(polygon, ring, side, rings);
    return inner && rings.length > 0 ? [inner, rings[0]].map((half) => ({ ring: half, area })) : undefined;
  }

  misses(ring: Stretch[], { sides }: Stamp): boolean {
    const clear = 2 * this.spacing;
    for (const side of sides) {
      let k = 0;
      while (k < ring.length && outside(side, ring[k].start) > clear) k++;
      if (k === ring.length) return true;
    }
    return false;
  }

  /** The lowest and highest floor of a polygon within a stamp's outline, or undefined if they do not meet. */
  heightsUnder(polygon: number, stamp: Stamp): [number, number] | undefined {
    const inner = this.peel(polygon, this.whole(polygon).ring, stamp, []);
    return inner && heightsOf(inner);
  }

  stopAt({ start, end, steps, owner }: Seam, stop: number): Point {
    if (stop === 0 || stop === steps) return stop === 0 ? start : end;
    const x = Math.fround(start.x + ((end.x - start.x) * stop) / steps);
    const z = Math.fround(start.z + ((end.z - start.z) * stop) / steps);
    return { x, y: Math.fround(this.baked.heightAt(owner, x, z)), z };
  }

  private stepsBetween(a: Point, b: Point): number {
    return Math.max(1, Math.floor(distance(a, b) / this.spacing));
  }

  /** Adds what the stamp leaves of the piece to `pieces`. False, with none added, if it leaves it as it is. */
  private press(polygon: number, piece: Piece, stamp: Stamp, pieces: Piece[]): boolean {
    const area = areaAfter(stamp, piece.area);
    if (area === piece.area || this.misses(piece.ring, stamp)) return false;
    const rings: Stretch[][] = [];
    const inner = this.peel(polygon, piece.ring, stamp, rings);
    if (!inner) return false;
    const [lowest, highest] = heightsOf(inner);
    if (highest < stamp.low || lowest > stamp.high) return false;
    for (const ring of rings) pieces.push({ ring, area: piece.area });
    if (area !== undefined) pieces.push({ ring: inner, area });
    return true;
  }

  /** Cuts off what lies outside each of the stamp's sides, into `rings`. Returns what is left, if anything. */
  private peel(polygon: number, ring: Stretch[], stamp: Stamp, rings: Stretch[][]): Stretch[] | undefined {
    let rest: Stretch[] | undefined = ring;
    for (let k = 0; rest && k < stamp.sides.length; k++) rest = this.split(polygon, rest, stamp.sides[k], rings);
    return rest;
  }

  private split(polygon: number, ring: Stretch[], side: Side, rings: Stretch[][]): Stretch[] | undefined {
    const { spacing } = this;
    let first = 0;
    let furthest = -Infinity;
    let deepest = Infinity;
    for (let k = 0; k < ring.length; k++) {
      const depth = outside(side, ring[k].start);
      if (depth > furthest) first = k;
      furthest = Math.max(furthest, depth);
      deepest = Math.min(deepest, depth);
    }
    // A part that would be a sliver stays with the other.
    if (furthest <= 2 * spacing) return ring;
    if (deepest >= -2 * spacing) return undefined;

    // From the outermost corner, the outline goes in across the side and comes out again.
    const turned = [...ring.slice(first), ...ring.slice(0, first)];
    const isIn = ({ start }: Stretch): boolean => outside(side, start) <= spacing;
    const exit = this.cornerOn(turned, turned.findLastIndex(isIn), side);
    const exitStretch = turned[exit % turned.length];
    const entry = this.cornerOn(turned, turned.findIndex(isIn) - 1, side);
    const inner = turned.slice(entry, turned.indexOf(exitStretch));
    const outer = [...turned.slice(entry + inner.length), ...turned.slice(0, entry)];
    const [start, end] = [exitStretch.start, turned[entry].start];
    // The tip of a needle, too narrow to have a base of its own.
    if (inner.length < 2 || outer.length < 2 || distance(start, end) < spacing / 16)
      return furthest > -deepest ? undefined : ring;

    const steps = this.stepsBetween(start, end);
    const seam = { start, end, steps, owner: polygon, spans: [] };
    rings.push([...outer, { seam, from: steps, to: 0, start: end }]);
    return [...inner, { seam, from: 0, to: steps, start }];
  }

  /** The index of the corner where the kth edge crosses a side. It is added unless one of the edge's ends will do. */
  private cornerOn(ring: Stretch[], k: number, side: Side): number {
    const { seam, from, to, start } = ring[k];
    if (Math.abs(outside(side, start)) <= this.spacing) return k;
    if (Math.abs(outside(side, after(ring, k).start)) <= this.spacing) return k + 1;
    const depth = outside(side, seam.start);
    const stop = Math.round((seam.steps * depth) / (depth - outside(side, seam.end)));
    if (!((stop - from) * (to - from) > 0)) return k;
    if ((to - stop) * (to - from) > 0) {
      ring.splice(k, 1, { seam, from, to: stop, start }, { seam, from: stop, to, start: this.stopAt(seam, stop) });
    }
    return k + 1;
  }
}

function heightsOf(ring: Stretch[]): [number, number] {
  const heights = ring.map(({ start }) => start.y);
  return [Math.min(...heights), Math.max(...heights)];
}
