// The surface that each column of the retina meets first, among those that rise above all that is drawn already.
// All here is in the eye's frame (x ahead, z to the left) and divided by the agent's scale, so in metres.
import { Floats } from '../../core/arrays';
import { choose, cross, cross4, dot, dot4, minus, over, splat, times } from '../../core/math';
import { cosine4, direction } from './angles';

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
export const CANVAS_BYTES = 64 + 8 * FIELD_BYTES;
/** The `drop` of a wall. */
export const WALL: f32 = -1;

/** An array for each property of a column, leftmost column first. */
@unmanaged
export class Canvas {
  /** The heading over the agent's scale. */
  aheadX: f32;
  aheadZ: f32;
  columns: i32;
  columnsPerRadian: f32;
  /** Whether nearer surfaces have been taken from it, so that `skyline` holds. */
  hasSkyline: bool;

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

  /** How far the surface's top is below the eye: 0 if it reaches eye level, or WALL. */
  get drop(): Floats {
    return this.field(5);
  }

  /** The slope down to the top of the nearer surfaces, and the number of rows above that. */
  get skyline(): Floats {
    return this.field(6);
  }

  get freeRows(): Floats {
    return this.field(7);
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

  /** Shows a surface in those of four columns where it is hit and is the nearest yet. */
  draw(first: i32, hit: v128, distance: v128, velocityX: v128, velocityZ: v128, drop: v128): void {
    let nearest = v128.and(hit, f32x4.lt(distance, this.distance.lanes(first)));
    if (this.hasSkyline) nearest = v128.and(nearest, f32x4.lt(slopeToTop(drop, distance), this.skyline.lanes(first)));
    this.distance.setLanes(first, choose(nearest, distance, this.distance.lanes(first)));
    this.velocityX.setLanes(first, choose(nearest, velocityX, this.velocityX.lanes(first)));
    this.velocityZ.setLanes(first, choose(nearest, velocityZ, this.velocityZ.lanes(first)));
    this.drop.setLanes(first, choose(nearest, drop, this.drop.lanes(first)));
  }
}

export function slopeToTop(drop: v128, distance: v128): v128 {
  return over(f32x4.pmax(drop, splat(0)), distance);
}

/** Aims the rays, each group of four by turning the last, and empties the columns. */
export function prepareCanvas(canvas: Canvas, eye: EyeParameters): void {
  canvas.columns = eye.columns as i32;
  canvas.columnsPerRadian = eye.columns / eye.width;
  canvas.hasSkyline = false;
  const step = eye.width / eye.columns;
  const angles = minus(splat(eye.width / 2), times(f32x4(0.5, 1.5, 2.5, 3.5), splat(step)));
  const turn = direction(step * 4);
  const turnX = splat(f32x4.extract_lane(turn, 0));
  const turnZ = splat(f32x4.extract_lane(turn, 1));
  let rayX = cosine4(angles);
  let rayZ = cosine4(minus(angles, splat(Mathf.PI / 2)));
  for (let first = 0; first < canvas.columns; first += 4) {
    canvas.rayX.setLanes(first, rayX);
    canvas.rayZ.setLanes(first, rayZ);
    canvas.distance.setLanes(first, splat(eye.range));
    const nextX = dot4(turnX, turnZ, rayX, rayZ);
    rayZ = cross4(turnX, turnZ, rayX, rayZ);
    rayX = nextX;
  }
}
