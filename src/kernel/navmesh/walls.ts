// The walls around a point, found by spreading over the navmesh, so that those of other floors and rooms stay out.
import { wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { MAX_WALLS } from '../constants';
import { Floats, Ints } from '../core/arrays';
import {
  choose,
  cross4,
  dot4,
  firstHalves,
  HUGE,
  least,
  lengthSquared4,
  minus,
  most,
  over,
  plus,
  saturate,
  secondHalves,
  splat,
  TINY,
  times,
} from '../core/math';
import { floodScratch } from '../core/scratch';
import { skin } from './locate';
import { edgeAt, isOpen, passableCost, polygonAt } from './mesh';

export const MAX_POLYGONS = 64;
/** Beyond the range of the walls that are wanted, only so many are looked into. */
const FEW_POLYGONS = 2;

/** The squared distance to the nearest wall that the last search found, or its range squared. */
export let nearestWallSquared: f32 = 0;

/** The list is padded to a multiple of four with values that are in it. */
export function includes(list: Ints, count: i32, value: i32): bool {
  let found = i32x4.splat(0);
  for (let index = 0; index < count; index += 4)
    found = v128.or(found, i32x4.eq(list.lanes(index), i32x4.splat(value)));
  return v128.any_true(found);
}

/** The squared distances from a point, given as (x, z, x, z), to four edges in a row; HUGE to those that face away. */
function distancesSquaredTo(first: i32, point: v128, skins: v128): v128 {
  const a = minus(v128.load(changetype<usize>(edgeAt(first))), point);
  const b = minus(v128.load(changetype<usize>(edgeAt(first + 1))), point);
  const c = minus(v128.load(changetype<usize>(edgeAt(first + 2))), point);
  const d = minus(v128.load(changetype<usize>(edgeAt(first + 3))), point);
  const startsAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const startsCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const endsAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const endsCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
  const startX = firstHalves(startsAB, startsCD);
  const startZ = secondHalves(startsAB, startsCD);
  const backX = minus(startX, firstHalves(endsAB, endsCD));
  const backZ = minus(startZ, secondHalves(endsAB, endsCD));
  const t = saturate(over(dot4(startX, startZ, backX, backZ), plus(lengthSquared4(backX, backZ), splat(TINY))));
  const squares = lengthSquared4(minus(startX, times(t, backX)), minus(startZ, times(t, backZ)));
  const faces = f32x4.le(cross4(startX, startZ, backX, backZ), times(skins, plus(f32x4.abs(backX), f32x4.abs(backZ))));
  return choose(faces, squares, splat(HUGE));
}

/**
 * Writes the walls within `range` that face the point into the view's columns, after the first `count`, and returns the
 * total. The search for the nearest wall goes as far as `searchRange`.
 */
export function collectWalls(
  start: i32,
  x: f32,
  z: f32,
  filter: i32,
  range: f32,
  searchRange: f32,
  count: i32 = 0,
): i32 {
  const visited = changetype<Ints>(floodScratch());
  const distancesSquared = changetype<Floats>(floodScratch() + (MAX_POLYGONS + 4) * 4);
  const point = f32x4.shuffle(splat(x), splat(z), 0, 4, 1, 5);
  const skins = splat(skin(x, z));
  const maxCost = passableCost(filter, start);
  let visitedCount = 1;
  let nearest = searchRange * searchRange;
  visited.setLanes(0, i32x4.splat(start));
  for (let next = 0; next < visitedCount; next++) {
    const polygon = polygonAt(visited[next]);
    for (let first = polygon.firstEdge, end = first + polygon.edgeCount; first < end; first += 4) {
      const squares = distancesSquaredTo(first, point, skins);
      distancesSquared.setLanes(0, squares);
      let inRange =
        i32x4.bitmask(f32x4.le(squares, splat(most(range * range, nearest)))) & ((1 << min(end - first, 4)) - 1);
      for (; inRange !== 0; inRange &= inRange - 1) {
        const edge = edgeAt(first + ctz(inRange));
        const isWanted = distancesSquared[ctz(inRange)] <= range * range;
        if ((isWanted || visitedCount < FEW_POLYGONS) && isOpen(edge, filter, maxCost)) {
          const isNew = visitedCount < MAX_POLYGONS && !includes(visited, visitedCount, edge.beyond);
          if (isNew) visited.setLanes(visitedCount++, i32x4.splat(edge.beyond));
          continue;
        }
        nearest = least(nearest, distancesSquared[ctz(inRange)]);
        if (!isWanted || count === MAX_WALLS) continue;
        wallStartX()[count] = edge.startX - x;
        wallStartZ()[count] = edge.startZ - z;
        wallEndX()[count] = edge.endX - x;
        wallEndZ()[count++] = edge.endZ - z;
      }
    }
  }
  nearestWallSquared = nearest;
  return count;
}
