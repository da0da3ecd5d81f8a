// Random points, even by area. A polygon's box is drawn by its size, then a point in the box, and that counts if it is in
// the polygon. The request's start is where points must be reachable from, and its goal the middle of their sphere.
import { Floats, Ints } from '../core/arrays';
import { HUGE, least, lengthSquared, most } from '../core/math';
import { costOf, edgeAt, heightAt, insideness, polygonAt } from '../navmesh/mesh';
import { collectWalls } from '../navmesh/walls';
import { countWalked, listPolygonsNear, takeCensus } from '../search/census';
import { isInReach, setOutFrom } from '../search/regions';
import { request } from '../search/request';
import { simulation } from '../state/simulation';

/** The whole navmesh's table is kept. The other is of the polygons that one query allows. */
let revision = -1;
let limitedCount = 0;

/** The running sums of the boxes' sizes. */
function sumsOf(isLimited: bool): Floats {
  return changetype<Floats>(simulation().sampling + i32(isLimited) * simulation().polygonCount * 4);
}

/** The part of a polygon's box that lies within `half` of the goal, as (minX, minZ, maxX, maxZ). */
function boxOf(index: i32, half: f32): v128 {
  const polygon = polygonAt(index);
  const wanted = request();
  return f32x4(
    most(polygon.minX, wanted.goalX - half),
    most(polygon.minZ, wanted.goalZ - half),
    least(polygon.maxX, wanted.goalX + half),
    least(polygon.maxZ, wanted.goalZ + half),
  );
}

function addUp(polygons: Ints, count: i32, sums: Floats, half: f32): void {
  let sum: f64 = 0;
  for (let place = 0; place < count; place++) {
    const box = boxOf(polygons[place], half);
    sum +=
      (f32x4.extract_lane(box, 2) - f32x4.extract_lane(box, 0)) *
      (f32x4.extract_lane(box, 3) - f32x4.extract_lane(box, 1));
    sums[place] = sum as f32;
  }
}

function isAllowed(polygon: i32): bool {
  return costOf(request().filter, polygon) < HUGE && (request().startPolygon < 0 || isInReach(polygon));
}

function setOut(): void {
  takeCensus();
  if (request().startPolygon >= 0) setOutFrom(request().startPolygon, request().filter);
}

/** Lists the polygons that the request allows within `distance`, and returns whether there are any. */
export function limitSampling(distance: f32): bool {
  const wanted = request();
  const list = simulation().polygonList;
  setOut();
  const count = listPolygonsNear(wanted.goalX, wanted.goalZ, distance);
  limitedCount = 0;
  for (let place = 0; place < count; place++) {
    const polygon = polygonAt(list[place]);
    const isLevel = polygon.minY <= wanted.goalY + distance && polygon.maxY >= wanted.goalY - distance;
    if (isLevel && isAllowed(list[place])) list[limitedCount++] = list[place];
  }
  addUp(list, limitedCount, sumsOf(true), distance);
  return limitedCount > 0;
}

function draw(sums: Floats, count: i32, chance: f64): i32 {
  const sum = (chance * sums[count - 1]) as f32;
  let low = 0;
  for (let high = count - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (sums[middle] > sum) high = middle;
    else low = middle + 1;
  }
  return low;
}

function isInside(index: i32, x: f32, z: f32): bool {
  const polygon = polygonAt(index);
  for (let edge = polygon.firstEdge; edge < polygon.firstEdge + polygon.edgeCount; edge++) {
    if (insideness(edgeAt(edge), x, z) <= 0) return false;
  }
  const radius = request().width / 2;
  return radius === 0 || collectWalls(index, x, z, request().filter, radius, radius) === 0;
}

/** The three chances are from 0 to 1. Returns whether they gave a point, which is then at `point`. */
export function tryRandomPoint(
  isLimited: bool,
  distance: f32,
  which: f64,
  across: f32,
  along: f32,
  point: usize,
): bool {
  const shared = simulation();
  const wanted = request();
  if (!isLimited) setOut();
  if (!isLimited && revision !== shared.meshRevision) addUp(shared.walked, countWalked(), sumsOf(false), Infinity);
  if (!isLimited) revision = shared.meshRevision;
  const count = isLimited ? limitedCount : countWalked();
  if (count === 0) return false;
  const polygon = (isLimited ? shared.polygonList : shared.walked)[draw(sumsOf(isLimited), count, which)];
  const box = boxOf(polygon, distance);
  const x = f32x4.extract_lane(box, 0) * (1 - across) + f32x4.extract_lane(box, 2) * across;
  const z = f32x4.extract_lane(box, 1) * (1 - along) + f32x4.extract_lane(box, 3) * along;
  if (!isAllowed(polygon) || !isInside(polygon, x, z)) return false;
  const y = heightAt(polygon, x, z);
  changetype<Floats>(point)[0] = x;
  changetype<Floats>(point)[1] = y;
  changetype<Floats>(point)[2] = z;
  return (
    lengthSquared(x - wanted.goalX, z - wanted.goalZ) + (y - wanted.goalY) * (y - wanted.goalY) <= distance * distance
  );
}
