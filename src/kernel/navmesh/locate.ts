// The nearest point of the navmesh.
import { HUGE, least, length, lengthSquared, most, nearestAlong, TINY } from '../core/math';
import { simulation } from '../state/simulation';
import { costOf, edgeAt, heightAt, insideness, polygonAt } from './mesh';

/** In place of a filter: the baked polygons, as if there were no obstacles. */
export const UNCUT = -1;

// The answer of the last query.
export let foundX: f32 = 0;
export let foundY: f32 = 0;
export let foundZ: f32 = 0;
let foundPolygon: i32 = -1;
let foundDistanceSquared: f32 = 0;

/** Points are kept this far inside the navmesh, so that rounding never puts them outside. */
export function skin(x: f32, z: f32): f32 {
  return most(simulation().meshRadius * 0.008, (abs(x) + abs(z)) * 4e-7);
}

export let clampedX: f32 = 0;
export let clampedZ: f32 = 0;

function nudgeInward(polygonIndex: i32): void {
  const polygon = polygonAt(polygonIndex);
  let towardX: f32 = 0;
  let towardZ: f32 = 0;
  for (let index = 0; index < polygon.edgeCount; index++) {
    const edge = edgeAt(polygon.firstEdge + index);
    towardX += (edge.startX - clampedX) / (polygon.edgeCount as f32);
    towardZ += (edge.startZ - clampedZ) / (polygon.edgeCount as f32);
  }
  const part = least((2 * skin(clampedX, clampedZ)) / (length(towardX, towardZ) + TINY), 1);
  clampedX += towardX * part;
  clampedZ += towardZ * part;
}

function isOutside(polygonIndex: i32, x: f32, z: f32): bool {
  const polygon = polygonAt(polygonIndex);
  for (let index = 0; index < polygon.edgeCount; index++) {
    const edge = edgeAt(polygon.firstEdge + index);
    const depth = insideness(edge, x, z);
    if (depth < 0 || (depth === 0 && edge.beyond < 0)) return true;
  }
  return false;
}

/** Leaves the polygon's nearest point in `clampedX` and `clampedZ`. */
export function clampToPolygon(polygonIndex: i32, x: f32, z: f32): void {
  const polygon = polygonAt(polygonIndex);
  let best = HUGE;
  clampedX = x;
  clampedZ = z;
  if (!isOutside(polygonIndex, x, z)) return;
  // Every edge counts: of two in line, rounding may put the point outside only the far one.
  for (let index = 0; index < polygon.edgeCount; index++) {
    const edge = edgeAt(polygon.firstEdge + index);
    const alongX = edge.endX - edge.startX;
    const alongZ = edge.endZ - edge.startZ;
    const t = nearestAlong(edge.startX - x, edge.startZ - z, alongX, alongZ);
    const distanceSquared = lengthSquared(edge.startX + t * alongX - x, edge.startZ + t * alongZ - z);
    if (distanceSquared < best) {
      best = distanceSquared;
      clampedX = edge.startX + t * alongX;
      clampedZ = edge.startZ + t * alongZ;
    }
  }
  if (best < HUGE) nudgeInward(polygonIndex);
}

/**
 * The squared distance to the polygon, with the nearest point left in `clampedX` and `clampedZ`. A little height is
 * free, so that a point just above a ramp lands straight below.
 */
export function distanceSquaredTo(polygon: i32, x: f32, y: f32, z: f32): f32 {
  clampToPolygon(polygon, x, z);
  const rise = most(abs(heightAt(polygon, clampedX, clampedZ) - y) - 2 * simulation().meshRadius, 0);
  return lengthSquared(clampedX - x, clampedZ - z) + rise * rise;
}

function consider(polygonIndex: i32, x: f32, y: f32, z: f32, filter: i32): void {
  if (filter !== UNCUT && costOf(filter, polygonIndex) >= HUGE) return;
  const distanceSquared = distanceSquaredTo(polygonIndex, x, y, z);
  if (distanceSquared >= foundDistanceSquared) return;
  foundDistanceSquared = distanceSquared;
  foundPolygon = polygonIndex;
  foundX = clampedX;
  foundZ = clampedZ;
}

function considerPieces(index: i32, x: f32, y: f32, z: f32, filter: i32): void {
  const polygon = polygonAt(index);
  const outsideX = most(most(polygon.minX - x, x - polygon.maxX), 0);
  const outsideZ = most(most(polygon.minZ - z, z - polygon.maxZ), 0);
  if (lengthSquared(outsideX, outsideZ) >= foundDistanceSquared) return;
  if (polygon.pieceCount < 0 || filter === UNCUT) return consider(index, x, y, z, filter);
  // Of two halves, the second comes first if it holds the point, since the other can then be passed over.
  const last = polygon.firstPiece + polygon.pieceCount - 1;
  const isReversed = polygon.pieceCount === 2 && x >= polygonAt(last).minX && z >= polygonAt(last).minZ;
  for (let piece = 0; piece < polygon.pieceCount; piece++)
    considerPieces(isReversed ? last - piece : polygon.firstPiece + piece, x, y, z, filter);
}

export function cellOf(coordinate: f32): i32 {
  return floor<f32>(coordinate / simulation().bucketSize) as i32;
}

export function bucketAt(cellX: i32, cellZ: i32): i32 {
  return ((cellX * 73856093) ^ (cellZ * 19349663)) & (simulation().bucketCount - 1);
}

function searchSquare(x: f32, y: f32, z: f32, filter: i32, half: f32): void {
  const shared = simulation();
  for (let cellZ = cellOf(z - half), lastZ = cellOf(z + half); cellZ <= lastZ; cellZ++) {
    for (let cellX = cellOf(x - half), lastX = cellOf(x + half); cellX <= lastX; cellX++) {
      const bucket = bucketAt(cellX, cellZ);
      for (let item = shared.bucketStarts[bucket]; item < shared.bucketStarts[bucket + 1]; item++) {
        considerPieces(shared.bucketItems[item], x, y, z, filter);
      }
    }
  }
}

/** The polygon with the nearest point that the filter allows, or -1 if none is within `limit`. */
export function locate(x: f32, y: f32, z: f32, filter: i32, limit: f32): i32 {
  const shared = simulation();
  foundPolygon = -1;
  foundDistanceSquared = limit * limit + TINY;
  // There the numbers of the cells would overflow, and the loops over them never end.
  const isFarOut = abs(x) + abs(z) > 1e9 * shared.bucketSize;
  for (let half = shared.meshRadius + shared.bucketSize / 64; ; half *= 4) {
    const across = half / shared.bucketSize;
    if (isFarOut || across * across * 16 > (shared.bakedCount as f32)) {
      for (let index = 0; index < shared.bakedCount; index++) considerPieces(index, x, y, z, filter);
      break;
    }
    searchSquare(x, y, z, filter, half);
    if (foundDistanceSquared <= half * half) break;
  }
  if (foundPolygon >= 0) foundY = heightAt(foundPolygon, foundX, foundZ);
  return foundPolygon;
}

/** Tries a guess at a baked polygon, which may be any number. If the point is on it, that is the answer. */
export function liesOn(guess: i32, x: f32, y: f32, z: f32, tolerance: f32): bool {
  if (guess < 0 || guess >= simulation().bakedCount || isOutside(guess, x, z)) return false;
  foundX = x;
  foundY = heightAt(guess, x, z);
  foundZ = z;
  return abs(foundY - y) <= tolerance;
}

/** The polygon with the nearest point among the pieces of one baked polygon. It leaves `foundY` alone. */
export function locateWithin(base: i32, x: f32, y: f32, z: f32, limit: f32): i32 {
  foundPolygon = -1;
  foundDistanceSquared = limit * limit + TINY;
  considerPieces(base, x, y, z, 0);
  return foundPolygon;
}
