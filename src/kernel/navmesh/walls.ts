// The walls around a point, found by spreading over the navmesh, so that those of other floors and rooms stay out.
import { wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { MAX_WALLS } from '../constants';
import { Ints } from '../core/arrays';
import { cross, least, lengthSquared, nearestAlong } from '../core/math';
import { floodScratch } from '../core/scratch';
import { skin } from './locate';
import { edgeAt, isOpen, passableCost, polygonAt } from './mesh';

const MAX_POLYGONS = 64;

/** The squared distance to the nearest wall that the last search found, or its range squared. */
export let nearestWallSquared: f32 = 0;

/** Whether it found walls on both sides of the heading that `faceWalls` was last given. */
export let wallsOnBothSides: bool = false;
let headingX: f32 = 0;
let headingZ: f32 = 0;

export function faceWalls(x: f32, z: f32): void {
  headingX = x;
  headingZ = z;
}

function includes(list: Ints, count: i32, value: i32): bool {
  for (let index = 0; index < count; index++) if (list[index] === value) return true;
  return false;
}

/**
 * Writes the walls within `range` that face the point into the view's columns, after the first `count`, and returns the total. The search
 * itself goes as far as `searchRange`.
 */
export function collectWalls(start: i32, x: f32, z: f32, filter: i32, range: f32, searchRange: f32, count: i32 = 0): i32 {
  const visited = changetype<Ints>(floodScratch());
  const maxCost = passableCost(filter, start);
  const tolerance = skin(x, z);
  let visitedCount = 1;
  let sides = 0;
  
  let nearest = searchRange * searchRange;
  visited[0] = start;
  for (let next = 0; next < visitedCount; next++) {
    const polygon = polygonAt(visited[next]);
    for (let index = polygon.firstEdge, end = index + polygon.edgeCount; index < end; index++) {
      const edge = edgeAt(index);
      const startX = edge.startX - x;
      const startZ = edge.startZ - z;
      const alongX = edge.endX - edge.startX;
      const alongZ = edge.endZ - edge.startZ;
      const offLine = cross(startX, startZ, alongX, alongZ);
      if (offLine * offLine > searchRange * searchRange * lengthSquared(alongX, alongZ)) continue;
      const t = nearestAlong(startX, startZ, alongX, alongZ);
      const distanceSquared = lengthSquared(startX + t * alongX, startZ + t * alongZ);
      if (distanceSquared > searchRange * searchRange) continue;
      const facing = offLine >= -tolerance * (abs(alongX) + abs(alongZ));
      if (isOpen(edge, filter, maxCost)) {
        const isNew = facing && visitedCount < MAX_POLYGONS && !includes(visited, visitedCount, edge.beyond);
        if (isNew) visited[visitedCount++] = edge.beyond;
        continue;
      }
      nearest = least(nearest, distanceSquared);
      if (facing) sides |= cross(headingX, headingZ, startX + t * alongX, startZ + t * alongZ) > 0 ? 1 : 2;
      if (!facing || distanceSquared > range * range || count === MAX_WALLS) continue;
      wallStartX()[count] = startX;
      wallStartZ()[count] = startZ;
      wallEndX()[count] = startX + alongX;
      wallEndZ()[count++] = startZ + alongZ;
    }
  }
  nearestWallSquared = nearest;
  wallsOnBothSides = sides === 3;
  return count;
}
