// Off-mesh links: their options, and where their ends lie.
import { checkInteger, checkKeys, checkPoint, describe } from '../../check.js';
import { AREA_COUNT } from '../../kernel/constants.js';
import type { Point } from '../../math/point.js';
import type { Connection, NavMeshData } from '../nav-mesh-data.js';
import { after, depthIn, nearestBetween } from '../outline.js';
import { type Bounds, boundsAt, polygonsIn, union } from '../polygon-index.js';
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
    const { x: footX, z: footZ } = nearestBetween(a, after(corners, k), x, z);
    const squared = (footX - x) * (footX - x) + (footZ - z) * (footZ - z);
    if (squared < least) [nearX, nearZ, least] = [footX, footZ, squared];
    middleX += a.x / corners.length;
    middleZ += a.z / corners.length;
  });
  const share = inset / Math.max(Math.abs(middleX - nearX), Math.abs(middleZ - nearZ), inset);
  return [nearX + share * (middleX - nearX), nearZ + share * (middleZ - nearZ)];
}

export const boundsOfLink = ({ start, end }: Link): Bounds => union(boundsAt(start), boundsAt(end));

/** Undefined if an end is off the navmesh. */
export function linkOn(navMesh: NavMeshData, cutter: Cutter, id: number, options: Connection): Link | undefined {
  const [start, end] = [options.start, options.end].map((point) => anchorFor(point, navMesh, cutter));
  return start && end && { id, options, start, end };
}
