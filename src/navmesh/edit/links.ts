// Off-mesh links: where their ends lie, and their records.
import { checkInteger, checkKeys, checkPoint, describe } from '../../check.js';
import { AREA_COUNT, EDGE_LINK_SHIFT } from '../../kernel/constants.js';
import type { Point } from '../../math/point.js';
import { EdgeField as E, PolygonField as P } from '../../wasm/layout.generated.js';
import type { Connection, NavMeshData } from '../nav-mesh-data.js';
import { after, turn } from '../outline.js';
import { type Bounds, polygonsIn } from '../polygon-index.js';
import type { Records } from '../records.js';
import { listAt } from '../stitch.js';
import type { LinkOptions } from '../types.js';
import type { Cutter } from './cutter.js';
import { copyPoint } from './stamp.js';

/** A point on a baked polygon, in the mesh's coordinates. */
export interface Anchor extends Point {
  polygon: number;
}

export interface Link {
  id: number;
  /** As they were given. */
  options: Connection;
  start: Anchor;
  end: Anchor;
}

export function copyLinkOptions(options: LinkOptions): Required<LinkOptions> {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError(`link is ${describe(options)}; give an object with start and end.`);
  }
  checkKeys('A link', options, ['start', 'end', 'bidirectional', 'area', 'manual']);
  const { bidirectional = true, area = 0, manual = false } = options;
  for (const [name, value] of Object.entries({ bidirectional, manual })) {
    if (typeof value !== 'boolean') throw new TypeError(`${name} is ${describe(value)}; give true or false.`);
  }
  return {
    start: copyPoint(checkPoint('start', options.start)),
    end: copyPoint(checkPoint('end', options.end)),
    bidirectional,
    area: checkInteger('area', area, 0, AREA_COUNT - 1),
    manual,
  };
}

/** For a link that came with the navmesh or from a snapshot, and so may have flags. */
export function copyConnection(connection: Connection): Connection {
  if (connection?.flags === undefined) return copyLinkOptions(connection);
  const { flags, ...options } = connection;
  return { ...copyLinkOptions(options), flags: checkInteger('flags', flags, 1, 0xffff) };
}

/** How far from the mesh a link's end may be given. */
export const reachOf = ({ agentRadius, agentHeight }: NavMeshData): number =>
  Math.max(4 * agentRadius, agentHeight / 2);

/** The nearest point of the baked mesh to a point in the world, if one is within reach. */
export function anchorFor(point: Point, navMesh: NavMeshData, { baked, spacing }: Cutter): Anchor | undefined {
  const { origin } = navMesh.flatMesh;
  const [x, y, z] = [point.x - origin.x, point.y - origin.y, point.z - origin.z];
  const reach = reachOf(navMesh);
  let best: Anchor | undefined;
  let least = reach * reach;
  for (const polygon of polygonsIn(navMesh.flatMesh, baked, {
    minX: x - reach,
    minZ: z - reach,
    maxX: x + reach,
    maxZ: z + reach,
  })) {
    const [nearX, nearZ] = nearestWithin(baked.cornersOf(polygon), x, z, spacing).map(Math.fround);
    const nearY = Math.fround(baked.heightAt(polygon, nearX, nearZ));
    const squared = (nearX - x) * (nearX - x) + (nearY - y) * (nearY - y) + (nearZ - z) * (nearZ - z);
    if (!(squared < least)) continue;
    least = squared;
    best = { x: nearX, y: nearY, z: nearZ, polygon };
  }
  return best;
}

/** A point outside is brought a little way inside, so that rounding cannot leave it out. */
function nearestWithin(corners: Point[], x: number, z: number, inset: number): number[] {
  if (depthIn(corners, x, z) >= 0) return [x, z];
  let [nearX, nearZ, least, middleX, middleZ] = [x, z, Infinity, 0, 0];
  corners.forEach((a, k) => {
    const [dx, dz] = [after(corners, k).x - a.x, after(corners, k).z - a.z];
    const along = Math.min(Math.max(((x - a.x) * dx + (z - a.z) * dz) / (dx * dx + dz * dz), 0), 1);
    const [footX, footZ] = [a.x + along * dx, a.z + along * dz];
    const squared = (footX - x) * (footX - x) + (footZ - z) * (footZ - z);
    if (squared < least) [nearX, nearZ, least] = [footX, footZ, squared];
    middleX += a.x / corners.length;
    middleZ += a.z / corners.length;
  });
  const share = inset / Math.max(Math.abs(middleX - nearX), Math.abs(middleZ - nearZ), inset);
  return [nearX + share * (middleX - nearX), nearZ + share * (middleZ - nearZ)];
}

/** How far a point is inside the nearest edge's line; negative outside. */
function depthIn(corners: Point[], x: number, z: number): number {
  return corners.reduce((depth, a, k) => {
    const b = after(corners, k);
    const length = Math.sqrt((b.x - a.x) * (b.x - a.x) + (b.z - a.z) * (b.z - a.z));
    return Math.min(depth, turn(a.x, a.z, b.x, b.z, x, z) / length);
  }, Infinity);
}

/** The polygon or piece that holds an anchor, or -1 if an obstacle covers it. */
function holderOf(records: Records, { polygon, x, z }: Anchor, slack: number): number {
  const count = records.get(polygon, P.pieceCount);
  if (count < 0) return polygon;
  const first = records.get(polygon, P.firstPiece);
  let [holder, deepest] = [-1, -slack];
  for (let piece = first; piece < first + count && deepest < 0; piece++) {
    const depth = depthIn(records.cornersOf(piece), x, z);
    if (depth > deepest) [holder, deepest] = [piece, depth];
  }
  return holder;
}

/**
 * Moves the edges of each polygon that a link leaves from to `firstFree` and on, and puts the links after them.
 * Returns the links that no obstacle covers, and where the edges now end.
 */
export function writeLinks(
  records: Records,
  firstFree: number,
  links: Link[],
  slack: number,
): { open: Set<Link>; edgeCount: number } {
  const open = new Set<Link>();
  const leaving = new Map<number, [Anchor, Anchor, number, number][]>();
  for (const link of links) {
    const { start, end, id } = link;
    const [from, to] = [holderOf(records, start, slack), holderOf(records, end, slack)];
    if (from < 0 || to < 0) continue;
    open.add(link);
    listAt(leaving, from).push([start, end, to, id << EDGE_LINK_SHIFT]);
    if (link.options.bidirectional) listAt(leaving, to).push([end, start, from, id << EDGE_LINK_SHIFT]);
  }
  let edgeCount = firstFree;
  for (const [polygon, ways] of leaving) {
    const [first, count] = [records.get(polygon, P.firstEdge), records.get(polygon, P.edgeCount)];
    records.edges.copyWithin(edgeCount * E.WORDS, first * E.WORDS, (first + count) * E.WORDS);
    records.set(polygon, P.firstEdge, edgeCount);
    records.set(polygon, P.linkCount, ways.length);
    edgeCount += count;
    for (const way of ways) records.writeEdge(edgeCount++, ...way);
  }
  return { open, edgeCount };
}

export const boundsOfLink = ({ start, end }: Link): Bounds => ({
  minX: Math.min(start.x, end.x),
  minZ: Math.min(start.z, end.z),
  maxX: Math.max(start.x, end.x),
  maxZ: Math.max(start.z, end.z),
});
