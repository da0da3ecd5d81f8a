import { AREA_COUNT, FILTER_WORDS } from '../constants';
import * as addresses from '../core/addresses';
import { Floats, Ints, recordAt } from '../core/arrays';
import { cross, HUGE, least } from '../core/math';
import { simulation } from '../state/simulation';
import { Edge, Polygon, Triangle } from './records';

export function polygonAt(index: i32): Polygon {
  return recordAt<Polygon>(simulation().polygons, index);
}

export function edgeAt(index: i32): Edge {
  return recordAt<Edge>(simulation().edges, index);
}

/** Positive inside the edge's polygon: the distance from the edge's line times the edge's length. */
export function insideness(edge: Edge, x: f32, z: f32): f32 {
  return cross(edge.endX - edge.startX, edge.endZ - edge.startZ, x - edge.startX, z - edge.startZ);
}

export function areaCost(filter: i32, area: i32): f32 {
  return changetype<Floats>(addresses.filters)[filter * FILTER_WORDS + area];
}

/** How many times its length a step in the polygon counts; HUGE or more where the filter forbids it. */
export function costOf(filter: i32, polygonIndex: i32): f32 {
  const polygon = polygonAt(polygonIndex);
  const words = changetype<Ints>(addresses.filters + (filter * FILTER_WORDS + AREA_COUNT) * 4);
  return (polygon.flags & words[0]) !== 0 && (polygon.flags & words[1]) === 0 ? areaCost(filter, polygon.area) : HUGE;
}

/** The greatest cost that an agent in this polygon may step into. One in a forbidden area may walk out through it. */
export function passableCost(filter: i32, polygon: i32): f32 {
  return costOf(filter, polygon) < HUGE ? HUGE / 2 : Infinity;
}

export function isOpen(edge: Edge, filter: i32, maxCost: f32): bool {
  return edge.beyond >= 0 && costOf(filter, edge.beyond) <= maxCost;
}

/** The triangle that `heightAt` used last. Passing it back as the hint saves the search. */
export let heightTriangle: i32 = 0;
let triangleHeight: f32 = 0;

/** The least barycentric weight of the point, negative outside. Leaves the plane's height in `triangleHeight`. */
function depthInTriangle(index: i32, x: f32, z: f32): f32 {
  const t = recordAt<Triangle>(simulation().triangles, index);
  const perArea: f32 = 1 / cross(t.bx - t.ax, t.bz - t.az, t.cx - t.ax, t.cz - t.az);
  const weightB = cross(x - t.ax, z - t.az, t.cx - t.ax, t.cz - t.az) * perArea;
  const weightC = cross(t.bx - t.ax, t.bz - t.az, x - t.ax, z - t.az) * perArea;
  triangleHeight = t.ay + weightB * (t.by - t.ay) + weightC * (t.cy - t.ay);
  return least(least(weightB, weightC), 1 - weightB - weightC);
}

export function heightAt(polygonIndex: i32, x: f32, z: f32, hint: i32 = 0): f32 {
  const polygon = polygonAt(polygonIndex);
  heightTriangle = hint;
  if (polygon.triangleCount === 0) return polygon.minY;
  if (hint < polygon.triangleCount && depthInTriangle(polygon.firstTriangle + hint, x, z) >= 0) return triangleHeight;
  let bestDepth = -HUGE;
  let height = polygon.minY;
  for (let index = 0; index < polygon.triangleCount && bestDepth < 0; index++) {
    const depth = depthInTriangle(polygon.firstTriangle + index, x, z);
    if (depth > bestDepth) {
      bestDepth = depth;
      height = triangleHeight;
      heightTriangle = index;
    }
  }
  return min(max(height, polygon.minY), polygon.maxY);
}
