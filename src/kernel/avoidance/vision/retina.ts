// What an agent sees. Bodies and walls are upright and reach eye level, and the retina's top edge is the horizon, so
// the nearest surface in a column hides all behind it and fills the pixels from the top down to its foot. One ray a
// column therefore gives every pixel.
//
// All here is in the eye's frame (x ahead, z to the left) and divided by the agent's scale, so in metres.
import { TRACE_PIXEL, TRACE_RETINA } from '../../constants';
import { Floats } from '../../core/arrays';
import {
  choose,
  cross,
  cross4,
  dot,
  dot4,
  length,
  lengthSquared4,
  minus,
  over,
  plus,
  splat,
  TINY,
  times,
  most,
} from '../../core/math';
import {
  modelScratch,
  neighbourRadius,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  trace,
  View,
  wallEndX,
  wallEndZ,
  wallStartX,
  wallStartZ,
} from '../view';
import { angleOf4, cosine4, direction, forwardAngleOf4 } from './angles';

/** The start of every vision model's parameters. */
@unmanaged
export class EyeParameters {
  columns: f32;
  rows: f32;
  /** Radians, at most π. */
  width: f32;
  /** Radians below the horizon, at most π/2. */
  depth: f32;
  range: f32;
}

/** Room for 512 columns and a last, partly used group of four. */
const FIELD_BYTES = 2048 + 64;
/** Metres by which rounding may put an agent behind a wall that it touches. */
const ON_THE_WALL: f32 = 0.001;

/** An array for each property of a column, leftmost column first. */
@unmanaged
export class Retina {
  /** The heading over the agent's scale. */
  aheadX: f32;
  aheadZ: f32;
  columns: i32;
  columnsPerRadian: f32;

  field(index: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + 64 + index * FIELD_BYTES);
  }

  get rayX(): Floats {
    return this.field(0);
  }

  get rayZ(): Floats {
    return this.field(1);
  }

  /** Along the ground. */
  get distance(): Floats {
    return this.field(2);
  }

  get velocityX(): Floats {
    return this.field(3);
  }

  get velocityZ(): Floats {
    return this.field(4);
  }

  /** A mask: set where the column shows a wall. */
  get isWall(): Floats {
    return this.field(5);
  }

  /** How many pixels the surface covers. */
  get pixels(): Floats {
    return this.field(6);
  }

  /** The model's verdict, from 0 to 1, for `traceRetina`. */
  get cost(): Floats {
    return this.field(7);
  }

  /** Room for a few working values. */
  get spare(): usize {
    return changetype<usize>(this.field(8));
  }

  /** The two parts, in the eye's frame, of a vector in the world. */
  ahead(x: f32, z: f32): f32 {
    return dot(this.aheadX, this.aheadZ, x, z);
  }

  leftward(x: f32, z: f32): f32 {
    return cross(this.aheadX, this.aheadZ, x, z);
  }

  /** For each of four angles, how many columns look further left. */
  columnsAt(angles: v128): v128 {
    const columns = splat(this.columns as f32);
    const unbounded = minus(times(columns, splat(0.5)), times(angles, splat(this.columnsPerRadian)));
    return i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.pmin(columns, f32x4.pmax(splat(0), unbounded))));
  }

  /** Shows a surface in those of four columns where it is hit and is the nearest yet, and returns their mask. */
  draw(first: i32, hit: v128, distance: v128, velocityX: v128, velocityZ: v128): v128 {
    const nearest = v128.and(hit, f32x4.lt(distance, this.distance.lanes(first)));
    this.distance.setLanes(first, choose(nearest, distance, this.distance.lanes(first)));
    this.velocityX.setLanes(first, choose(nearest, velocityX, this.velocityX.lanes(first)));
    this.velocityZ.setLanes(first, choose(nearest, velocityZ, this.velocityZ.lanes(first)));
    return nearest;
  }
}

/** Four bodies in the eye's frame, and the columns that each may cover. */
@unmanaged
class Bodies {
  x: v128;
  z: v128;
  velocityX: v128;
  velocityZ: v128;
  radiusSquared: v128;
  left: v128;
  right: v128;
}

/** Aims the rays, each group of four by turning the last, and empties the columns. */
function clear(retina: Retina, eye: EyeParameters): void {
  const step = eye.width / eye.columns;
  const angles = minus(splat(eye.width / 2), times(f32x4(0.5, 1.5, 2.5, 3.5), splat(step)));
  const turn = direction(step * 4);
  const turnX = splat(f32x4.extract_lane(turn, 0));
  const turnZ = splat(f32x4.extract_lane(turn, 1));
  let rayX = cosine4(angles);
  let rayZ = cosine4(minus(angles, splat(Mathf.PI / 2)));
  for (let first = 0; first < retina.columns; first += 4) {
    retina.rayX.setLanes(first, rayX);
    retina.rayZ.setLanes(first, rayZ);
    retina.distance.setLanes(first, splat(eye.range));
    retina.velocityX.setLanes(first, splat(0));
    retina.velocityZ.setLanes(first, splat(0));
    retina.isWall.setLanes(first, splat(0));
    const nextX = dot4(turnX, turnZ, rayX, rayZ);
    rayZ = cross4(turnX, turnZ, rayX, rayZ);
    rayX = nextX;
  }
}

function drawBody(retina: Retina, bodies: Bodies, lane: i32): void {
  const body = changetype<usize>(bodies) + lane * 4;
  const x = v128.load32_splat(body, offsetof<Bodies>('x'));
  const z = v128.load32_splat(body, offsetof<Bodies>('z'));
  const velocityX = v128.load32_splat(body, offsetof<Bodies>('velocityX'));
  const velocityZ = v128.load32_splat(body, offsetof<Bodies>('velocityZ'));
  const radiusSquared = v128.load32_splat(body, offsetof<Bodies>('radiusSquared'));
  const right = load<i32>(body, offsetof<Bodies>('right'));
  for (let first = load<i32>(body, offsetof<Bodies>('left')) & ~3; first < right; first += 4) {
    const rayX = retina.rayX.lanes(first);
    const rayZ = retina.rayZ.lanes(first);
    const miss = cross4(rayX, rayZ, x, z);
    // A ray that misses gives NaN, and one that starts inside the body a negative distance. Neither is a hit.
    const distance = minus(dot4(rayX, rayZ, x, z), f32x4.sqrt(minus(radiusSquared, times(miss, miss))));
    retina.draw(first, f32x4.gt(distance, splat(0)), distance, velocityX, velocityZ);
  }
}

function drawBodies(retina: Retina, self: View): void {
  const aheadX = splat(retina.aheadX);
  const aheadZ = splat(retina.aheadZ);
  const bodies = changetype<Bodies>(retina.spare);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const radius = over(neighbourRadius().lanes(first), splat(self.scale));
    bodies.x = dot4(aheadX, aheadZ, neighbourX().lanes(first), neighbourZ().lanes(first));
    bodies.z = cross4(aheadX, aheadZ, neighbourX().lanes(first), neighbourZ().lanes(first));
    bodies.velocityX = dot4(aheadX, aheadZ, neighbourVelocityX().lanes(first), neighbourVelocityZ().lanes(first));
    bodies.velocityZ = cross4(aheadX, aheadZ, neighbourVelocityX().lanes(first), neighbourVelocityZ().lanes(first));
    bodies.radiusSquared = times(radius, radius);
    const bearing = angleOf4(bodies.x, bodies.z);
    const tangentSquared = minus(lengthSquared4(bodies.x, bodies.z), bodies.radiusSquared);
    const spread = forwardAngleOf4(f32x4.sqrt(f32x4.pmax(splat(0), tangentSquared)), radius);
    bodies.left = retina.columnsAt(plus(bearing, spread));
    bodies.right = retina.columnsAt(minus(bearing, spread));
    for (let inView = i32x4.bitmask(i32x4.lt_s(bodies.left, bodies.right)); inView; inView &= inView - 1) {
      drawBody(retina, bodies, ctz(inView));
    }
  }
}

/**
 * A navmesh edge lies inside the real wall. It covers the columns between its ends, so that corners have no gaps,
 * and shows at the distance of the real wall behind it.
 */
function drawWall(retina: Retina, self: View, wall: i32): void {
  const startX = retina.ahead(wallStartX()[wall], wallStartZ()[wall]);
  const startZ = retina.leftward(wallStartX()[wall], wallStartZ()[wall]);
  const endX = retina.ahead(wallEndX()[wall], wallEndZ()[wall]);
  const endZ = retina.leftward(wallEndX()[wall], wallEndZ()[wall]);
  if (startX < 0 && endX < 0) return;
  const size = length(endX - startX, endZ - startZ) + TINY;
  const away = cross(startX, startZ, endX, endZ) / size;
  if (away < -ON_THE_WALL) return;
  const normalX = splat((endZ - startZ) / size);
  const normalZ = splat((startX - endX) / size);
  const behind = splat(most(away + (self.radius - self.wallRadius) / self.scale, ON_THE_WALL));
  const ends = retina.columnsAt(angleOf4(f32x4(endX, startX, 0, 0), f32x4(endZ, startZ, 0, 0)));
  // An end behind the eye lies beyond the retina's edge, whichever way round its angle is measured.
  const left = endX < 0 ? 0 : i32x4.extract_lane(ends, 0);
  const right = startX < 0 ? retina.columns : i32x4.extract_lane(ends, 1);
  for (let first = left & ~3; first < right; first += 4) {
    const rayX = retina.rayX.lanes(first);
    const rayZ = retina.rayZ.lanes(first);
    const facing = dot4(rayX, rayZ, normalX, normalZ);
    const pastStart = cross4(splat(startX), splat(startZ), rayX, rayZ);
    const beforeEnd = cross4(rayX, rayZ, splat(endX), splat(endZ));
    const hit = f32x4.gt(f32x4.pmin(facing, f32x4.pmin(pastStart, beforeEnd)), splat(0));
    const shown = retina.draw(first, hit, over(behind, facing), splat(0), splat(0));
    retina.isWall.setLanes(first, v128.or(shown, retina.isWall.lanes(first)));
  }
}

/** A surface covers the rows whose centres look down less steeply than at its foot. */
function countPixels(retina: Retina, self: View, eye: EyeParameters): void {
  const height = splat(self.height / self.scale);
  const rowsPerRadian = splat(eye.rows / eye.depth);
  for (let first = 0; first < retina.columns; first += 4) {
    const distance = retina.distance.lanes(first);
    const rows = f32x4.pmin(splat(eye.rows), f32x4.nearest(times(forwardAngleOf4(distance, height), rowsPerRadian)));
    retina.pixels.setLanes(first, v128.and(rows, f32x4.lt(distance, splat(eye.range))));
    retina.cost.setLanes(first, splat(0));
  }
  retina.pixels.setLanes(retina.columns, splat(0));
}

/** Draws the view, looking along a unit vector. Walls come last, so a body never has to clear `isWall`. */
export function see(self: View, eye: EyeParameters, headingX: f32, headingZ: f32): Retina {
  const retina = changetype<Retina>(modelScratch());
  retina.aheadX = headingX / self.scale;
  retina.aheadZ = headingZ / self.scale;
  retina.columns = eye.columns as i32;
  retina.columnsPerRadian = eye.columns / eye.width;
  clear(retina, eye);
  drawBodies(retina, self);
  for (let wall = 0; wall < self.wallCount; wall++) drawWall(retina, self, wall);
  countPixels(retina, self, eye);
  return retina;
}

export function traceRetina(retina: Retina, self: View, eye: EyeParameters): void {
  trace(TRACE_RETINA, eye.columns, eye.rows, retina.aheadX * self.scale, retina.aheadZ * self.scale);
  for (let column = 0; column < retina.columns; column++) {
    for (let row: f32 = 0; row < retina.pixels[column]; row++) {
      trace(TRACE_PIXEL, column as f32, row, retina.distance[column] * self.scale, retina.cost[column]);
    }
  }
}
