// A baked polygon that many stamps lie on is halved, and its halves again, until few lie on each. Only then is it cut,
// so a change redoes one small cell. Where it is halved depends on the stamps, and never on the order in which they came.
import { depthIn } from '../outline.js';
import { type Bounds, boundsAt, grown, overlap } from '../polygon-index.js';
import type { Cutter, Piece, Stretch } from './cutter.js';
import type { Stamp } from './stamp.js';

/** A cell holds the centres of this many stamps at most, unless it is narrower than this many stops. */
const MOST_STAMPS = 3;
const NARROWEST = 256;

export interface Contents {
  stamps: readonly Stamp[];
  /** Its halves, or else what the stamps leave of it. Undefined if it is walked on as it is. */
  parts: Cell[] | undefined;
  isHalved: boolean;
}

/** A baked polygon, a half, or a piece. */
export interface Cell extends Piece, Contents {
  base: number;
  bounds: Bounds;
  /** Its record, or -1 until it has one. */
  polygon: number;
}

const NONE: readonly Stamp[] = [];

function boundsOfRing(ring: Stretch[]): Bounds {
  const bounds = boundsAt(ring[0].start);
  for (const { start } of ring) {
    bounds.minX = Math.min(bounds.minX, start.x);
    bounds.minZ = Math.min(bounds.minZ, start.z);
    bounds.maxX = Math.max(bounds.maxX, start.x);
    bounds.maxZ = Math.max(bounds.maxZ, start.z);
  }
  return bounds;
}

export function cellOf(base: number, { ring, area }: Piece): Cell {
  return { ring, area, base, bounds: boundsOfRing(ring), polygon: -1, stamps: NONE, parts: undefined, isHalved: false };
}

export const stampsOn = (cutter: Cutter, cell: Cell, stamps: readonly Stamp[]): Stamp[] =>
  stamps.filter((stamp) => overlap(stamp.bounds, cell.bounds) && !cutter.misses(cell.ring, stamp));

/** Only centres count, or a few large areas would have all the ground under them halved to the finest. */
export function isCrowded({ spacing }: Cutter, { bounds }: Cell, stamps: readonly Stamp[]): boolean {
  const { minX, minZ, maxX, maxZ } = bounds;
  if (Math.max(maxX - minX, maxZ - minZ) < NARROWEST * spacing) return false;
  let count = 0;
  return stamps.some(({ centre: { x, z } }) => x >= minX && x < maxX && z >= minZ && z < maxZ && ++count > MOST_STAMPS);
}

export function contentsOf(cutter: Cutter, cell: Cell, stamps: readonly Stamp[]): Contents {
  const { base } = cell;
  const halves = isCrowded(cutter, cell, stamps) ? cutter.halve(base, cell, cell.bounds) : undefined;
  const pieces =
    halves ??
    cutter.cut(
      base,
      cell,
      stamps.toSorted((a, b) => a.id - b.id),
    );
  const parts = pieces?.map((piece) => cellOf(base, piece));
  for (const half of halves ? parts! : [])
    Object.assign(half, contentsOf(cutter, half, stampsOn(cutter, half, stamps)));
  return { stamps, parts, isHalved: halves !== undefined };
}

/** The walked cell within this one that holds a point, or that comes nearest to it within `slack`. */
export function holderIn(root: Cell, x: number, z: number, slack: number): Cell | undefined {
  const near = grown(boundsAt({ x, z }), slack);
  let holder: Cell | undefined;
  let deepest = -slack;
  const search = (cell: Cell): void => {
    if (deepest >= 0 || !overlap(cell.bounds, near)) return;
    if (cell.parts) return cell.parts.forEach(search);
    const depth = depthIn(
      cell.ring.map(({ start }) => start),
      x,
      z,
    );
    if (depth > deepest) [holder, deepest] = [cell, depth];
  };
  search(root);
  return holder;
}

export function collectStamps(cell: Cell, box: Bounds, found: Set<Stamp>): void {
  if (!overlap(cell.bounds, box)) return;
  if (cell.isHalved) for (const half of cell.parts!) collectStamps(half, box, found);
  else for (const stamp of cell.stamps) if (overlap(stamp.bounds, box)) found.add(stamp);
}
