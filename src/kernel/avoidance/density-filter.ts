// The density filter (Best, Narang, Curtis and Manocha 2014): people shorten their stride to the space ahead of them.
import {
  cross,
  cross4,
  dot,
  dot4,
  HUGE,
  laneOf,
  length,
  lengthSquared,
  lengthSquared4,
  minus,
  most,
  nearestAlong,
  plus,
  splat,
  sumOfLanes,
  TINY,
  times,
} from '../core/math';
import { gaussian, gaussian4 } from './gaussian';
import { neighbourX, neighbourZ, View, view, wallEndX, wallEndZ, wallStartX, wallStartZ } from './view';

/** @shared */
@unmanaged
export class DensityFilterParameters {
  strideFactor: f32;
  strideBuffer: f32;
}

// Lengths are in metres. The density is taken at a probe that lies ahead of the agent.
const PROBE_DISTANCE: f32 = 1;
const AGENT_SPREAD: f32 = 1.5;
const WALL_SPREAD: f32 = 0.75;
const SIDEWAYS_STRETCH: f32 = 2.5;
const BODY_WIDTH: f32 = 0.48;
/** 1 / (AGENT_SPREAD √(2π)) */
const PEAK: f32 = 0.26596;
/** The constants fit measured walking speeds only when this many of the nearest are counted. */
const COUNTED_NEIGHBOURS = 10;

/** Four places of a rising list, after a value has been put into it. `before` is the four that come before them. */
function withValue(before: v128, places: v128, value: v128): v128 {
  return f32x4.pmin(places, f32x4.pmax(f32x4.shuffle(before, places, 3, 4, 5, 6), value));
}

/** The squared distance of the last neighbour that counts. They come in any order, so the twelve least are sorted. */
function countedRangeSquared(self: View): f32 {
  if (self.neighbourCount <= COUNTED_NEIGHBOURS) return HUGE;
  let low = splat(HUGE);
  let middle = low;
  let high = low;
  for (let index = 0; index < self.neighbourCount; index++) {
    const square = lengthSquared4(neighbourX().splat(index), neighbourZ().splat(index));
    high = withValue(middle, high, square);
    middle = withValue(low, middle, square);
    low = withValue(splat(0), low, square);
  }
  return laneOf(high, COUNTED_NEIGHBOURS - 9);
}

function agentDensity(self: View, aheadX: f32, aheadZ: f32, onlyAhead: bool): f32 {
  const hindmost = splat(onlyAhead ? -PROBE_DISTANCE / AGENT_SPREAD : -HUGE);
  const range = splat(countedRangeSquared(self));
  const unitX = splat(aheadX / (AGENT_SPREAD * self.scale));
  const unitZ = splat(aheadZ / (AGENT_SPREAD * self.scale));
  let sum = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = neighbourX().lanes(first);
    const z = neighbourZ().lanes(first);
    const along = minus(dot4(unitX, unitZ, x, z), splat(PROBE_DISTANCE / AGENT_SPREAD));
    const across = times(cross4(unitX, unitZ, x, z), splat(SIDEWAYS_STRETCH));
    const counts = v128.and(f32x4.gt(along, hindmost), f32x4.le(lengthSquared4(x, z), range));
    sum = plus(sum, v128.and(gaussian4(lengthSquared4(along, across)), counts));
  }
  return sumOfLanes(sum);
}

/** Only the nearest wall on each side counts, so that it does not matter into how many edges a navmesh cuts it. */
function wallDensity(self: View, aheadX: f32, aheadZ: f32): f32 {
  const probe = PROBE_DISTANCE * self.scale;
  let left: f32 = 0;
  let right: f32 = 0;
  for (let wall = 0; wall < self.wallCount; wall++) {
    const startX = wallStartX()[wall] - aheadX * probe;
    const startZ = wallStartZ()[wall] - aheadZ * probe;
    const alongX = wallEndX()[wall] - wallStartX()[wall];
    const alongZ = wallEndZ()[wall] - wallStartZ()[wall];
    const t = nearestAlong(startX, startZ, alongX, alongZ);
    const nearX = startX + t * alongX;
    const nearZ = startZ + t * alongZ;
    if (dot(aheadX, aheadZ, nearX, nearZ) < -probe) continue;
    const spreads = (length(nearX, nearZ) + self.radius - self.wallRadius) / (WALL_SPREAD * self.scale);
    const density = gaussian(spreads * spreads);
    if (cross(aheadX, aheadZ, nearX, nearZ) > 0) left = most(left, density);
    else right = most(right, density);
  }
  return left + right;
}

/**
 * The paper's ρ along the preferred velocity, which must not be zero. It is not people per square metre.
 * `onlyAhead` leaves out those behind the agent, who would slow it in a door that it has all but passed.
 */
export function densityAhead(self: View, onlyAhead: bool): f32 {
  const speed = length(self.preferredX, self.preferredZ);
  const aheadX = self.preferredX / speed;
  const aheadZ = self.preferredZ / speed;
  return PEAK * (agentDensity(self, aheadX, aheadZ, onlyAhead) + wallDensity(self, aheadX, aheadZ));
}

/** The speed, in m/s, whose stride and buffer just fit the free space. */
export function speedAtDensity(density: f32, strideFactor: f32, strideBuffer: f32): f32 {
  const root = (strideFactor * BODY_WIDTH * 2) / ((strideBuffer + 1) * most(density, 0.001));
  return root * root;
}

/** Lowers the view's preferred velocity to what the space ahead allows. Its direction stays. */
export function applyDensityFilter(parameters: usize): void {
  const self = view();
  const stride = changetype<DensityFilterParameters>(parameters);
  const speedSquared = lengthSquared(self.preferredX, self.preferredZ);
  if (speedSquared < TINY) return;
  const allowed = speedAtDensity(densityAhead(self, false), stride.strideFactor, stride.strideBuffer) * self.scale;
  const kept = allowed / sqrt(speedSquared);
  if (kept >= 1) return;
  self.preferredX *= kept;
  self.preferredZ *= kept;
}
