// How much room a pedestrian has. People and the floor that walls leave are both weighted by one kernel that favours
// what is near and ahead, (1 - d²/R²)² · (1 + FOCUS · cos θ), so their ratio is a true density in a corridor too.
import {
  choose,
  cross,
  cross4,
  dot4,
  least,
  length,
  minus,
  most,
  over,
  plus,
  splat,
  sumOfLanes,
  times,
} from '../../core/math';
import { neighbourRadius, View, wallEndX, wallEndZ, wallStartX, wallStartZ } from '../view';
import { Outlook, PERSON_RADIUS, positive } from './outlook';

/** The kernel's R, in metres. */
export const ROOM_RANGE: f32 = 1.7;
/** Above 1, people behind count against those ahead: the estimate is of the density that the agent is walking into. */
const FOCUS: f32 = 2;
/** How much more room someone oncoming takes, whether ahead or beside. */
const ONCOMING_BULK: f32 = 2.2;
/** Seconds in which a rise in density is felt. */
const SINKING_IN: f32 = 2;
const LEAST_OPEN: f32 = 0.25;
/** In baking radii: how far the real wall stands behind the navmesh's edge, which whole voxels set back a little more. */
const WALL_INSET: f32 = 1.12;
const COS_30: f32 = 0.8660254;

export function wallInset(self: View): f32 {
  return WALL_INSET * self.meshRadius;
}

/** How far it is to a wall along each of four rays, given by their angles from the heading, up to `range`. */
export function distancesToWalls(self: View, outlook: Outlook, cosines: v128, sines: v128, range: f32): v128 {
  const rayX = minus(times(splat(outlook.headingX), cosines), times(splat(outlook.headingZ), sines));
  const rayZ = plus(times(splat(outlook.headingX), sines), times(splat(outlook.headingZ), cosines));
  let nearest = splat(range);
  for (let wall = 0; wall < self.wallCount; wall++) {
    const startX = wallStartX()[wall];
    const startZ = wallStartZ()[wall];
    const endX = wallEndX()[wall];
    const endZ = wallEndZ()[wall];
    const pastStart = cross4(splat(startX), splat(startZ), rayX, rayZ);
    const beforeEnd = cross4(rayX, rayZ, splat(endX), splat(endZ));
    const hits = v128.and(f32x4.ge(pastStart, splat(0)), f32x4.gt(beforeEnd, splat(0)));
    const inset = wallInset(self) * length(endX - startX, endZ - startZ);
    const distance = over(splat(cross(startX, startZ, endX, endZ) + inset), plus(pastStart, beforeEnd));
    nearest = choose(hits, f32x4.pmin(nearest, distance), nearest);
  }
  return nearest;
}

/** The part of the kernel that walls leave open, from twelve rays 30° apart. */
export function openPart(self: View, outlook: Outlook): f32 {
  if (self.wallCount === 0) return 1;
  const range = ROOM_RANGE * outlook.metre;
  let cosines = f32x4(1, COS_30, 0.5, 0);
  let sines = f32x4(0, 0.5, COS_30, 1);
  let total = splat(0);
  for (let third = 0; third < 3; third++) {
    const reach = times(distancesToWalls(self, outlook, cosines, sines, range), splat(1 / range));
    const rest = minus(splat(1), times(reach, reach));
    const beforeWall = minus(splat(1), times(rest, times(rest, rest)));
    total = plus(total, times(beforeWall, plus(splat(1), times(splat(FOCUS), cosines))));
    const turned = dot4(cosines, sines, splat(-0.5), splat(-COS_30));
    sines = dot4(cosines, sines, splat(COS_30), splat(-0.5));
    cosines = turned;
  }
  return sumOfLanes(total) / 12;
}

/** People a square metre, the agent included. A body counts by its area. */
export function densityAhead(self: View, outlook: Outlook, open: f32): f32 {
  const range = ROOM_RANGE * outlook.metre;
  let bodies = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const distance = outlook.distance.lanes(first);
    const radius = neighbourRadius().lanes(first);
    const rest = positive(minus(splat(1), times(times(distance, distance), splat(1 / (range * range)))));
    const facing = plus(splat(1), times(splat(FOCUS), over(outlook.ahead.lanes(first), distance)));
    const weight = plus(facing, times(outlook.oncoming.lanes(first), splat(ONCOMING_BULK)));
    bodies = plus(bodies, times(times(times(rest, rest), weight), times(radius, radius)));
  }
  const people = (sumOfLanes(bodies) + self.radius * self.radius) / (PERSON_RADIUS * PERSON_RADIUS);
  // Someone who faces a wall would otherwise find no floor at all.
  return most(people, 0) / ((Mathf.PI / 3) * range * range * most(open, LEAST_OPEN));
}

/** A knot of people is passed in stride, and only a crowd that lasts slows a walker. Relief is felt at once. */
export function densityFelt(self: View, density: f32): f32 {
  self.memory0 = least(
    density,
    self.memory0 + ((density - self.memory0) * self.interval) / (SINKING_IN + self.interval),
  );
  return self.memory0;
}
