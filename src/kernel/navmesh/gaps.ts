// How far it is from a corner of a wall to the nearest wall across from it. Any route between the two crosses that
// line, so these gaps are the navmesh's doors and narrows. Each is measured when it is first asked for.
import { EDGE_STARTS_AT_WALL, REFERENCE_RADIUS, WIDEST_GAP } from '../constants';
import { Ints } from '../core/arrays';
import {
  cross,
  dot,
  dot4,
  lacks,
  length,
  lengthSquared,
  lengthSquared4,
  nearestAlong,
  over,
  plus,
  splat,
  TINY,
} from '../core/math';
import { floodScratch } from '../core/scratch';
import { simulation } from '../state/simulation';
import { skin } from './locate';
import { edgeAt, insideness, isOpen, passableCost, polygonAt } from './mesh';
import { Edge } from './records';
import { includes, MAX_POLYGONS } from './walls';

/**
 * A gap leads away from the corner's own walls: its cosine with each is below this. The corner of a house at a
 * crossroads has two gaps, one over each street, and their cosine is below it too.
 */
const ACROSS: f32 = 0.3;
/** The cosine of twice that angle. */
const TWICE_ACROSS: f32 = 2 * ACROSS * ACROSS - 1;
/** People pass a post on both sides, so a gap beside one is a passage only below this part of the widest. */
const BESIDE_POST: f32 = 1.0 / 6;
/** The most that the outline of a post measures, and that of a small one, in widest gaps. */
const POST: f32 = 2;
const SMALL_POST: f32 = 1;
/** In widest gaps: by how much the way round a post must be the wider. */
const MORE_ROOM: f32 = 0.04;
/** No sound mesh has more polygons round one vertex. */
const MAX_FAN = 256;
const STEPS: f32 = 32000;

/** A gap is packed into one word, so that a thread never reads half of what another is writing. Zero is "not yet known". */
export const NO_GAP = i32.MIN_VALUE;
/** The bit of a gap beside a small post that can as well be passed on its other side. */
export const IS_MINOR = 1;

export function widestGap(): f32 {
  return (WIDEST_GAP as f32) * (simulation().meshRadius > 0 ? simulation().meshRadius : (REFERENCE_RADIUS as f32));
}

export function gapX(gap: i32): f32 {
  return ((gap >> 16) as f32) * (widestGap() / STEPS);
}

export function gapZ(gap: i32): f32 {
  return ((gap & ~IS_MINOR) as i16 as f32) * (widestGap() / STEPS);
}

/** The edge of the polygon beyond that starts, or else ends, at the point; or -1. */
function edgeBeyond(edge: Edge, x: f32, z: f32, starts: bool): i32 {
  if (edge.beyond < 0) return -1;
  const polygon = polygonAt(edge.beyond);
  for (let index = polygon.firstEdge; index < polygon.firstEdge + polygon.edgeCount; index++) {
    const other = edgeAt(index);
    if (starts ? other.startX === x && other.startZ === z : other.endX === x && other.endZ === z) return index;
  }
  return -1;
}

/** The polygon of the wall that `wallBefore` gave last. */
let polygonBefore: i32 = 0;

/** The wall that ends where a polygon's wall starts. */
function wallBefore(polygonIndex: i32, wall: i32): i32 {
  const polygon = polygonAt(polygonIndex);
  let edge = wall > polygon.firstEdge ? wall - 1 : wall + polygon.edgeCount - 1;
  polygonBefore = polygonIndex;
  for (let turn = 0; turn < MAX_FAN; turn++) {
    const next = edgeBeyond(edgeAt(edge), edgeAt(wall).startX, edgeAt(wall).startZ, false);
    if (next < 0) break;
    polygonBefore = edgeAt(edge).beyond;
    edge = next;
  }
  return edge;
}

/** Whether a wall goes round something that stands alone, such as a tree or a few crates, within `size` widest gaps. */
function isOfPost(polygon: i32, wall: i32, size: f32): bool {
  let index = wall;
  for (let left: f32 = size * widestGap(), count = 0; count < MAX_FAN; count++, polygon = polygonBefore) {
    const edge = edgeAt(index);
    left -= length(edge.endX - edge.startX, edge.endZ - edge.startZ);
    if (left < 0) break;
    index = wallBefore(polygon, index);
    if (index === wall) return true;
  }
  return false;
}

/** A bit for each of the directions, given as unit vectors in lanes, that a vector does not lead away from. */
function alongWhich(directionsX: v128, directionsZ: v128, x: f32, z: f32): i32 {
  return i32x4.bitmask(f32x4.gt(dot4(directionsX, directionsZ, splat(x), splat(z)), splat(ACROSS * length(x, z))));
}

// The wall at the far end of the gap that was measured last.
let farPolygon: i32 = 0;
let farWall: i32 = 0;

/** Spreads from the corner to the nearest wall that leads away from all the directions, over edges that may lead to one. */
function measureGap(start: i32, x: f32, z: f32, range: f32, directionsX: v128, directionsZ: v128): i32 {
  const visited = changetype<Ints>(floodScratch());
  const maxCost = passableCost(0, start);
  const rounding: f32 = 4 * skin(x, z) + widestGap() / 1000;
  let nearest = range * range;
  let gap = NO_GAP;
  visited.setLanes(0, i32x4.splat(start));
  for (let next = 0, count = 1; next < count; next++) {
    const polygon = polygonAt(visited[next]);
    for (let index = polygon.firstEdge, end = index + polygon.edgeCount; index < end; index++) {
      const edge = edgeAt(index);
      const alongX = edge.endX - edge.startX;
      const alongZ = edge.endZ - edge.startZ;
      if (insideness(edge, x, z) < -skin(x, z) * (abs(alongX) + abs(alongZ))) continue;
      const t = nearestAlong(edge.startX - x, edge.startZ - z, alongX, alongZ);
      const toX = edge.startX - x + t * alongX;
      const toZ = edge.startZ - z + t * alongZ;
      if (lengthSquared(toX, toZ) >= nearest) continue;
      if (isOpen(edge, 0, maxCost)) {
        const atStart = alongWhich(directionsX, directionsZ, edge.startX - x, edge.startZ - z);
        const isAside = (atStart & alongWhich(directionsX, directionsZ, edge.endX - x, edge.endZ - z)) !== 0;
        if (!isAside && count < MAX_POLYGONS && !includes(visited, count, edge.beyond))
          visited.setLanes(count++, i32x4.splat(edge.beyond));
      } else if (length(toX, toZ) > rounding && alongWhich(directionsX, directionsZ, toX, toZ) === 0) {
        nearest = lengthSquared(toX, toZ);
        gap = ((((toX * STEPS) / widestGap()) as i32) << 16) | ((((toZ * STEPS) / widestGap()) as i32) & 0xfffe);
        farPolygon = visited[next];
        farWall = index;
      }
    }
  }
  return gap;
}

/** Whether a second gap fits between the first and a wall along (x, z). `hand` is 1 if the ground is on that wall's left. */
function hasRoomBeside(gap: i32, x: f32, z: f32, hand: f32): bool {
  const sizes = length(x, z) * length(gapX(gap), gapZ(gap));
  return hand * cross(x, z, gapX(gap), gapZ(gap)) < 0 || dot(x, z, gapX(gap), gapZ(gap)) < TWICE_ACROSS * sizes;
}

/** The gap from where a wall starts, within `range` and away from `other`, a gap or 0. */
function gapFrom(polygon: i32, wallIndex: i32, range: f32, other: i32): i32 {
  const wall = edgeAt(wallIndex);
  const before = edgeAt(wallBefore(polygon, wallIndex));
  const onX = wall.endX - wall.startX;
  const onZ = wall.endZ - wall.startZ;
  const backX = before.startX - wall.startX;
  const backZ = before.startZ - wall.startZ;
  if (other !== 0 && !hasRoomBeside(other, onX, onZ, 1) && !hasRoomBeside(other, backX, backZ, -1)) return NO_GAP;
  const x = f32x4(onX, backX, gapX(other), 0);
  const z = f32x4(onZ, backZ, gapZ(other), 0);
  const sizes = plus(f32x4.sqrt(lengthSquared4(x, z)), splat(TINY));
  return measureGap(polygon, wall.startX, wall.startZ, range, over(x, sizes), over(z, sizes));
}

/** For a gap that runs along (x, z) to a wall: whether that is a small post's, with more room beyond it than in the gap. */
function hasWayRound(polygon: i32, wall: i32, x: f32, z: f32): bool {
  if (!isOfPost(polygon, wall, SMALL_POST)) return false;
  if (length(x, z) > 2 * BESIDE_POST * widestGap()) return true;
  for (let step = 0, isBeyond = false; step < MAX_FAN; step++) {
    const before = wallBefore(polygon, wall);
    const onward = dot(edgeAt(before).startX - edgeAt(wall).startX, edgeAt(before).startZ - edgeAt(wall).startZ, x, z);
    if (isBeyond && onward <= 0) break;
    isBeyond = onward > 0;
    polygon = polygonBefore;
    wall = before;
  }
  return gapFrom(polygon, wall, length(x, z) + MORE_ROOM * widestGap(), 0) === NO_GAP;
}

function measureAtWall(polygon: i32, wall: i32, which: i32): i32 {
  const other = which === 0 ? 0 : gapAt(polygon, wall, 0);
  if (other === NO_GAP) return NO_GAP;
  const gap = gapFrom(polygon, wall, widestGap() * (isOfPost(polygon, wall, POST) ? BESIDE_POST : 1), other);
  if (gap === NO_GAP) return gap;
  const isMinor =
    hasWayRound(farPolygon, farWall, gapX(gap), gapZ(gap)) || hasWayRound(polygon, wall, -gapX(gap), -gapZ(gap));
  return isMinor ? gap | IS_MINOR : gap;
}

/** All the polygons round a corner share one measurement: that of the one whose wall starts there. */
function findGap(polygon: i32, edgeIndex: i32, which: i32): i32 {
  const edge = edgeAt(edgeIndex);
  if ((edge.info & EDGE_STARTS_AT_WALL) === 0) return NO_GAP;
  for (let turn = 0; turn < MAX_FAN; turn++) {
    const next = edgeBeyond(edgeAt(edgeIndex), edge.startX, edge.startZ, true);
    if (next < 0) break;
    polygon = edgeAt(edgeIndex).beyond;
    edgeIndex = next;
  }
  const gaps = simulation().gaps;
  if (gaps[2 * edgeIndex + which] === 0) gaps[2 * edgeIndex + which] = measureAtWall(polygon, edgeIndex, which);
  return gaps[2 * edgeIndex + which];
}

/** Whether each of four words is for a gap that is yet to be measured, or for one that has none of the `ignored` bits. */
function mayCount(place: i32, ignored: i32): v128 {
  const gaps = simulation().gaps.lanes(place);
  return v128.and(i32x4.ne(gaps, i32x4.splat(NO_GAP)), lacks(gaps, ignored));
}

/** Two bits for each of up to eight edges from `first` on, clear where it is known to have no gap that counts. */
export function possibleGaps(first: i32, end: i32, ignored: i32): i32 {
  const low = i16x8.narrow_i32x4_s(mayCount(2 * first, ignored), mayCount(2 * first + 4, ignored));
  const high = i16x8.narrow_i32x4_s(mayCount(2 * first + 8, ignored), mayCount(2 * first + 12, ignored));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) & ((1 << (2 * min(end - first, 8))) - 1);
}

/** The narrower (0) or the wider (1) gap at the start of a polygon's edge, or NO_GAP. */
export function gapAt(polygon: i32, edgeIndex: i32, which: i32): i32 {
  const gaps = simulation().gaps;
  if (gaps[2 * edgeIndex + which] === 0) gaps[2 * edgeIndex + which] = findGap(polygon, edgeIndex, which);
  return gaps[2 * edgeIndex + which];
}
