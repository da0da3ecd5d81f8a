// The walls around a point, found by spreading over the navmesh, so that those of other floors and rooms stay out.
import { wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { MAX_WALLS } from '../constants';
import { Ints } from '../core/arrays';
import {
  choose,
  cross4,
  dot4,
  firstHalves,
  HUGE,
  leastLane,
  lengthSquared4,
  minus,
  over,
  plus,
  saturate,
  secondHalves,
  splat,
  TINY,
  times,
} from '../core/math';
import { listLanes } from '../core/packing';
import { floodScratch } from '../core/scratch';
import { skin } from './locate';
import { costOf, edgeAt, passableCost, polygonAt } from './mesh';

export const MAX_POLYGONS = 64;
/** The most edges in range that one ring of polygons may have. */
const MAX_REACHED = 900;

/** The square of a distance within which the last search is sure that there is no wall. At most `searchRange` squared. */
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

/** The edges in range of the polygons that have been looked into. */
function reached(): Ints {
  return changetype<Ints>(floodScratch() + (MAX_POLYGONS + 4) * 4);
}

/** Lists the edges within range of the polygons from `from` to `to`, and returns their number. */
function listEdgesInRange(polygons: Ints, from: i32, to: i32, x: f32, z: f32, range: f32): i32 {
  const point = f32x4.shuffle(splat(x), splat(z), 0, 4, 1, 5);
  const skins = splat(skin(x, z));
  let nearest = splat(nearestWallSquared);
  let count = 0;
  for (let place = from; place < to; place++) {
    const polygon = polygonAt(polygons[place]);
    for (let first = polygon.firstEdge, end = first + polygon.edgeCount; first < end; first += 4) {
      const isOwn = i32x4.gt_s(i32x4.splat(end - first), i32x4(0, 1, 2, 3));
      const squares = choose(isOwn, distancesSquaredTo(first, point, skins), splat(HUGE));
      const isInRange = f32x4.le(squares, splat(range * range));
      nearest = f32x4.pmin(nearest, choose(isInRange, nearest, squares));
      count = min(listLanes(reached(), count, first, i32x4.bitmask(isInRange)), MAX_REACHED);
    }
  }
  nearestWallSquared = leastLane(nearest);
  return count;
}

/**
 * Writes the walls within `range` that face the point into the view's columns, after the first `count`, and returns the
 * total. It spreads a ring of polygons at a time, and writes each edge as both a wall and a way on, to keep the one that
 * it is: no processor could predict which.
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
  const maxCost = passableCost(filter, start);
  nearestWallSquared = searchRange * searchRange;
  visited.setLanes(0, i32x4.splat(start));
  for (let done = 0, found = 1; done < found; ) {
    const edgeCount = listEdgesInRange(visited, done, found, x, z, range);
    done = found;
    for (let place = 0; place < edgeCount; place++) {
      const edge = edgeAt(reached()[place]);
      const isWay = i32(edge.beyond >= 0) & i32(costOf(filter, max(edge.beyond, 0)) <= maxCost);
      const isNew = isWay & i32(found < MAX_POLYGONS) & i32(!includes(visited, found, edge.beyond));
      visited.setLanes(found, i32x4.splat(select(edge.beyond, start, isNew)));
      found += isNew;
      wallStartX()[count] = edge.startX - x;
      wallStartZ()[count] = edge.startZ - z;
      wallEndX()[count] = edge.endX - x;
      wallEndZ()[count] = edge.endZ - z;
      count = min(count + 1 - isWay, MAX_WALLS);
    }
  }
  if (count > 0) nearestWallSquared = 0;
  return count;
}
