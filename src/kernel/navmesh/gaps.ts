// How far it is from a corner of a wall to the nearest wall across from it. Any route between the two crosses that
// line, so these gaps are the navmesh's doors and narrows. Each is measured when it is first asked for.
import { wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { EDGE_STARTS_AT_WALL, REFERENCE_RADIUS } from '../constants';
import { dot, length, nearestAlong } from '../core/math';
import { simulation } from '../state/simulation';
import { skin } from './locate';
import { edgeAt } from './mesh';
import { collectWalls } from './walls';

/** In the navmesh's radii: a wider gap is open ground. */
const WIDEST_GAP: f32 = 28;
/** A gap leads away from the corner's own walls: its cosine with each is below this. */
const ACROSS: f32 = 0.3;
/** The corner of a house at a crossroads has two gaps, one over each street. Their cosine is below this. */
const APART: f32 = 0.3;
const STEPS: f32 = 32000;

/** A gap is packed into one word, so that a thread never reads half of what another is writing. Zero is "not yet known". */
export const NO_GAP = i32.MIN_VALUE;

export function widestGap(): f32 {
  return WIDEST_GAP * (simulation().meshRadius > 0 ? simulation().meshRadius : (REFERENCE_RADIUS as f32));
}

export function gapX(gap: i32): f32 {
  return ((gap >> 16) as f32) * (widestGap() / STEPS);
}

export function gapZ(gap: i32): f32 {
  return (gap as i16 as f32) * (widestGap() / STEPS);
}

/** Whether a vector from the corner, which is the origin of the walls in view, leaves the walls that meet there. */
function leadsAcross(x: f32, z: f32, wallCount: i32): bool {
  for (let wall = 0; wall < wallCount; wall++) {
    const startsHere = wallStartX()[wall] === 0 && wallStartZ()[wall] === 0;
    if (!startsHere && (wallEndX()[wall] !== 0 || wallEndZ()[wall] !== 0)) continue;
    const alongX = wallStartX()[wall] + wallEndX()[wall];
    const alongZ = wallStartZ()[wall] + wallEndZ()[wall];
    if (dot(x, z, alongX, alongZ) > ACROSS * length(x, z) * length(alongX, alongZ)) return false;
  }
  return true;
}

/** `other` is a gap that this one must lead away from too. */
function measureGap(polygon: i32, cornerX: f32, cornerZ: f32, range: f32, other: i32): i32 {
  const count = collectWalls(polygon, cornerX, cornerZ, 0, range, range);
  const rounding: f32 = 4 * skin(cornerX, cornerZ) + widestGap() / 1000;
  let gap = NO_GAP;
  for (let wall = 0; wall < count; wall++) {
    const alongX = wallEndX()[wall] - wallStartX()[wall];
    const alongZ = wallEndZ()[wall] - wallStartZ()[wall];
    const t = nearestAlong(wallStartX()[wall], wallStartZ()[wall], alongX, alongZ);
    const x = wallStartX()[wall] + t * alongX;
    const z = wallStartZ()[wall] + t * alongZ;
    if (length(x, z) <= rounding || length(x, z) >= range || !leadsAcross(x, z, count)) continue;
    if (
      other !== NO_GAP &&
      dot(x, z, gapX(other), gapZ(other)) > APART * length(x, z) * length(gapX(other), gapZ(other))
    )
      continue;
    range = length(x, z);
    gap = ((((x * STEPS) / widestGap()) as i32) << 16) | ((((z * STEPS) / widestGap()) as i32) & 0xffff);
  }
  return gap;
}

/** The narrower (0) or the wider (1) gap at the start of a polygon's edge, or NO_GAP. It uses the view's columns of walls. */
export function gapAt(polygon: i32, edgeIndex: i32, which: i32): i32 {
  const edge = edgeAt(edgeIndex);
  if ((edge.info & EDGE_STARTS_AT_WALL) === 0) return NO_GAP;
  const known = simulation().gaps[2 * edgeIndex + which];
  if (known !== 0) return known;
  const other = which === 0 ? NO_GAP : gapAt(polygon, edgeIndex, 0);
  let gap = NO_GAP;
  // Near first, since only so many walls fit in view.
  if (which === 0 || other !== NO_GAP) {
    gap = measureGap(polygon, edge.startX, edge.startZ, widestGap() / 4, other);
    if (gap === NO_GAP) gap = measureGap(polygon, edge.startX, edge.startZ, widestGap(), other);
  }
  simulation().gaps[2 * edgeIndex + which] = gap;
  return gap;
}
