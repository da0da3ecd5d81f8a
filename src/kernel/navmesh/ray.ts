// Walking a straight line over the navmesh.
import { clamp, cross } from '../core/math';
import { edgeAt, insideness, isOpen, polygonAt } from './mesh';

const MAX_STEPS = 4096;

/** The polygon in which the last ray ended. */
export let rayPolygon: i32 = 0;
/** The wall that stopped it; -1 if there was none, or if the ray began outside its polygon. */
export let rayWall: i32 = -1;
/** How many polygons it crossed. */
export let raySteps: i32 = 0;

/** The edge that starts on the line's right and ends on its left. A point counts as left from `least` on. */
function edgeAcross(polygonIndex: i32, x: f32, z: f32, alongX: f32, alongZ: f32, least: f32): i32 {
  const polygon = polygonAt(polygonIndex);
  const first = edgeAt(polygon.firstEdge);
  let startsLeft = cross(alongX, alongZ, first.startX - x, first.startZ - z) >= least;
  for (let index = polygon.firstEdge, end = index + polygon.edgeCount; index < end; index++) {
    const edge = edgeAt(index);
    const endsLeft = cross(alongX, alongZ, edge.endX - x, edge.endZ - z) >= least;
    if (i32(endsLeft) > i32(startsLeft)) return index;
    startsLeft = endsLeft;
  }
  return -1;
}

/** The edge through which a line leaves a polygon, or -1. One that runs along an edge is inside, on either hand. */
export function exitEdge(polygon: i32, x: f32, z: f32, alongX: f32, alongZ: f32): i32 {
  const exit = edgeAcross(polygon, x, z, alongX, alongZ, f32.MIN_VALUE);
  return exit >= 0 ? exit : edgeAcross(polygon, x, z, alongX, alongZ, 0);
}

/** The part of the way, from 0 to 1, that is free of walls and of polygons that cost more than `maxCost`. */
export function castRay(polygon: i32, x: f32, z: f32, alongX: f32, alongZ: f32, filter: i32, maxCost: f32): f32 {
  rayPolygon = polygon;
  rayWall = -1;
  raySteps = 0;
  if (alongX === 0 && alongZ === 0) return 1;
  while (raySteps++ < MAX_STEPS) {
    const exit = exitEdge(rayPolygon, x, z, alongX, alongZ);
    if (exit < 0) return 0;
    const edge = edgeAt(exit);
    const atEnd = insideness(edge, x + alongX, z + alongZ);
    if (atEnd >= 0) return 1;
    if (!isOpen(edge, filter, maxCost)) {
      const atStart = insideness(edge, x, z);
      rayWall = exit;
      return atStart > 0 ? clamp(atStart / (atStart - atEnd), 0, 0.999999) : 0;
    }
    rayPolygon = edge.beyond;
  }
  return 0;
}
