// The velocity nearest a wanted one outside a union of cones (ClearPath; Guy and others 2009).
// ClearPath lists the projections onto edges and the crossings of edges, and tests each against every cone. Sliding
// along each edge out of the stretches that cones cover finds the same point in quadratic time instead of cubic.
import { Floats } from '../core/arrays';
import {
  choose,
  clamp,
  cross,
  cross4,
  dot,
  dot4,
  HUGE,
  least,
  leastLane,
  lengthSquared,
  minus,
  most,
  over,
  splat,
  times,
} from '../core/math';
import { Program } from './linear-program';
import { View } from './view';

export const RIGHT_LEG = 0;
export const LEFT_LEG = 1;
export const CUT_OFF = 2;
/** Last, because its `derived` program runs on past the room for one. */
const WALLS = 3;
const PROGRAM_BYTES: usize = 8192;
/** A velocity may lie this part of the top speed inside an obstacle, so that rounding cannot close an edge. */
const TOLERANCE: f32 = 2e-6;

/** A cone has three edges, each a half-plane, and allows a velocity if any of them does. A wall has one. */
@unmanaged
export class Obstacles {
  count: i32;
  tolerance: f32;
  /** Within the top speed. */
  wantedX: f32;
  wantedZ: f32;
  /** The squared distance from the wanted velocity to the best one so far. */
  best: f32;

  edges(kind: i32): Program {
    return changetype<Program>(changetype<usize>(this) + 1024 + (kind as usize) * PROGRAM_BYTES);
  }

  get walls(): Program {
    return this.edges(WALLS);
  }

  /** Where each cone starts and stops covering the edge in hand. */
  get starts(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 256);
  }

  get stops(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 512);
  }

  /** How far the wanted velocity lies inside each cone. Outside one, it is negative, and no more than the distance to it. */
  get depths(): Floats {
    return changetype<Floats>(changetype<usize>(this) + 768);
  }

  setFour(kind: i32, first: i32, normalX: v128, normalZ: v128, offset: v128): void {
    const edges = this.edges(kind);
    edges.normalX.setLanes(first, normalX);
    edges.normalZ.setLanes(first, normalZ);
    edges.offset.setLanes(first, offset);
  }

  /** All ones in the lanes, from `first` on, that hold a cone. */
  inUse(first: i32): v128 {
    return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(this.count - first));
  }
}

/** How far a velocity lies on the forbidden side of four edges, beyond the tolerance. */
function depth(obstacles: Obstacles, edges: Program, first: i32, x: f32, z: f32): v128 {
  const height = dot4(edges.normalX.lanes(first), edges.normalZ.lanes(first), splat(x), splat(z));
  return minus(minus(edges.offset.lanes(first), height), splat(obstacles.tolerance));
}

/** Finds how deep the wanted velocity lies in each cone, and returns whether it is outside them all and the walls. */
function measureDepths(obstacles: Obstacles): bool {
  const x = obstacles.wantedX;
  const z = obstacles.wantedZ;
  let blocked = false;
  for (let first = 0; first < obstacles.count; first += 4) {
    let shallowest = splat(HUGE);
    for (let kind = RIGHT_LEG; kind <= CUT_OFF; kind++) {
      shallowest = f32x4.pmin(shallowest, depth(obstacles, obstacles.edges(kind), first, x, z));
    }
    obstacles.depths.setLanes(first, shallowest);
    if (v128.any_true(v128.and(obstacles.inUse(first), f32x4.gt(shallowest, splat(0))))) blocked = true;
  }
  const walls = obstacles.walls;
  for (let wall = 0; wall < walls.count; wall++) {
    if (walls.offset[wall] - dot(walls.normalX[wall], walls.normalZ[wall], x, z) > obstacles.tolerance) return false;
  }
  return !blocked;
}

/** Finds the stretch of t that each cone covers on the line offset · normal + t · (-normalZ, normalX). */
function coverEdge(obstacles: Obstacles, normalX: f32, normalZ: f32, offset: f32): void {
  for (let first = 0; first < obstacles.count; first += 4) {
    let start = choose(obstacles.inUse(first), splat(-HUGE), splat(HUGE));
    let stop = splat(HUGE);
    for (let kind = RIGHT_LEG; kind <= CUT_OFF; kind++) {
      const edges = obstacles.edges(kind);
      const slope = cross4(splat(normalX), splat(normalZ), edges.normalX.lanes(first), edges.normalZ.lanes(first));
      const crossing = over(depth(obstacles, edges, first, offset * normalX, offset * normalZ), slope);
      // The sign bit, so that a parallel edge's infinite crossing counts on the right side for a slope of -0 too.
      const entering = i32x4.shr_s(slope, 31);
      start = choose(entering, f32x4.pmax(start, crossing), start);
      stop = choose(entering, stop, f32x4.pmin(stop, crossing));
    }
    obstacles.starts.setLanes(first, start);
    obstacles.stops.setLanes(first, stop);
  }
}

/** The first place from `t` on that no cone covers, going down the edge (`direction` -1) or up it (1). */
function slideClear(obstacles: Obstacles, t: f32, direction: f32): f32 {
  while (true) {
    let back = splat(HUGE);
    for (let first = 0; first < obstacles.count; first += 4) {
      const start = obstacles.starts.lanes(first);
      const stop = obstacles.stops.lanes(first);
      const covers = v128.and(f32x4.lt(start, splat(t)), f32x4.lt(splat(t), stop));
      back = choose(covers, f32x4.pmin(back, times(direction > 0 ? stop : start, splat(-direction))), back);
    }
    const exit = leastLane(back);
    if (exit === HUGE) return t;
    t = -direction * exit;
  }
}

/** Chooses the best clear point of one edge, if it beats the best so far. */
function searchEdge(obstacles: Obstacles, self: View, edges: Program, index: i32): void {
  const normalX = edges.normalX[index];
  const normalZ = edges.normalZ[index];
  const offset = edges.offset[index];
  // The answer lies on an edge that forbids the wanted velocity, so the others need no search.
  const across = offset - dot(normalX, normalZ, obstacles.wantedX, obstacles.wantedZ);
  const halfChordSquared = self.maxSpeed * self.maxSpeed - offset * offset;
  if (across <= 0 || across * across >= obstacles.best || halfChordSquared < 0) return;

  let high = sqrt<f32>(halfChordSquared);
  let low = -high;
  const walls = obstacles.walls;
  for (let wall = 0; wall < walls.count; wall++) {
    const slope = cross(normalX, normalZ, walls.normalX[wall], walls.normalZ[wall]);
    const height = offset * dot(normalX, normalZ, walls.normalX[wall], walls.normalZ[wall]);
    const crossing = (walls.offset[wall] - height - obstacles.tolerance) / slope;
    if (reinterpret<i32>(slope) < 0) high = least(high, crossing);
    else low = most(low, crossing);
  }
  if (low > high) return;

  coverEdge(obstacles, normalX, normalZ, offset);
  const foot = cross(normalX, normalZ, obstacles.wantedX, obstacles.wantedZ);
  for (let direction: f32 = -1; direction <= 1; direction += 2) {
    const t = slideClear(obstacles, clamp(foot, low, high), direction);
    const distanceSquared = lengthSquared(across, t - foot);
    if (t < low || t > high || distanceSquared >= obstacles.best) continue;
    obstacles.best = distanceSquared;
    self.chosenX = offset * normalX - t * normalZ;
    self.chosenZ = offset * normalZ + t * normalX;
  }
}

function searchCone(obstacles: Obstacles, self: View, cone: i32): void {
  for (let kind = RIGHT_LEG; kind <= CUT_OFF; kind++) searchEdge(obstacles, self, obstacles.edges(kind), cone);
}

/** Writes the view's chosen velocity, unless none is clear. */
export function findClearVelocity(obstacles: Obstacles, self: View): bool {
  obstacles.tolerance = TOLERANCE * self.maxSpeed;
  if (measureDepths(obstacles)) {
    self.chosenX = obstacles.wantedX;
    self.chosenZ = obstacles.wantedZ;
    return true;
  }
  obstacles.best = HUGE;
  for (let wall = 0; wall < obstacles.walls.count; wall++) searchEdge(obstacles, self, obstacles.walls, wall);
  // The cones that hold the wanted velocity go first. What they find rules out the others that lie farther from it.
  for (let cone = 0; cone < obstacles.count; cone++) {
    if (obstacles.depths[cone] > 0) searchCone(obstacles, self, cone);
  }
  for (let cone = 0; cone < obstacles.count; cone++) {
    const inside = obstacles.depths[cone];
    if (inside <= 0 && inside * inside < obstacles.best) searchCone(obstacles, self, cone);
  }
  return obstacles.best < HUGE;
}
