// Whether a body wider than the navmesh was baked for can pass through a polygon.
import { EDGE_ENDS_AT_WALL, EDGE_STARTS_AT_WALL } from '../constants';
import { cross, dot, lengthSquared, nearestAlong } from '../core/math';
import { edgeAt, insideness, polygonAt } from '../navmesh/mesh';
import { Edge } from '../navmesh/records';

const MAX_DEPTH = 6;

/** Whether a wall lies within `width` of the point, at this edge or beyond it. */
function wallWithin(edge: Edge, x: f32, z: f32, width: f32, depth: i32): bool {
  const alongX = edge.endX - edge.startX;
  const alongZ = edge.endZ - edge.startZ;
  // An edge that the point lies on is the point's own wall, not the other side of a gap.
  if (insideness(edge, x, z) <= 1e-4 * lengthSquared(alongX, alongZ)) return false;
  const t = nearestAlong(edge.startX - x, edge.startZ - z, alongX, alongZ);
  if (lengthSquared(edge.startX + t * alongX - x, edge.startZ + t * alongZ - z) >= width * width) return false;
  if (t === 0) return (edge.info & EDGE_STARTS_AT_WALL) !== 0;
  if (t === 1) return (edge.info & EDGE_ENDS_AT_WALL) !== 0;
  if (edge.beyond < 0) return true;
  if (depth === MAX_DEPTH) return false;
  const polygon = polygonAt(edge.beyond);
  for (let index = 0; index < polygon.edgeCount; index++) {
    if (wallWithin(edgeAt(polygon.firstEdge + index), x, z, width, depth + 1)) return true;
  }
  return false;
}

export function isTooNarrow(portal: Edge, width: f32): bool {
  const between = EDGE_STARTS_AT_WALL | EDGE_ENDS_AT_WALL;
  const sizeSquared = lengthSquared(portal.endX - portal.startX, portal.endZ - portal.startZ);
  return (portal.info & between) === between && sizeSquared < width * width;
}

/**
 * Whether the way from one point of a polygon to another crosses a gap narrower than `width`. A gap is the line from
 * a corner of a wall to the nearest point of an edge that has a wall at or just behind it.
 */
export function isPinched(polygonIndex: i32, fromX: f32, fromZ: f32, toX: f32, toZ: f32, width: f32): bool {
  const polygon = polygonAt(polygonIndex);
  const end = polygon.firstEdge + polygon.edgeCount;
  for (let corner = polygon.firstEdge; corner < end; corner++) {
    if ((edgeAt(corner).info & EDGE_STARTS_AT_WALL) === 0) continue;
    const x = edgeAt(corner).startX;
    const z = edgeAt(corner).startZ;
    for (let index = polygon.firstEdge; index < end; index++) {
      const edge = edgeAt(index);
      const alongX = edge.endX - edge.startX;
      const alongZ = edge.endZ - edge.startZ;
      const t = nearestAlong(edge.startX - x, edge.startZ - z, alongX, alongZ);
      const gapX = edge.startX + t * alongX - x;
      const gapZ = edge.startZ + t * alongZ - z;
      if (dot(gapX, gapZ, gapX, gapZ) >= width * width) continue;
      const separates = cross(gapX, gapZ, fromX - x, fromZ - z) * cross(gapX, gapZ, toX - x, toZ - z) < 0;
      if (separates && wallWithin(edge, x, z, width, 0)) return true;
    }
  }
  return false;
}
