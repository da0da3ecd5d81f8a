// The surface that each column of the retina meets first, among those that rise above all that is drawn already.
// All here is in the eye's frame (x ahead, z to the left) and divided by the agent's scale, so in metres.
import { recordAt } from '../../core/arrays';
import { choose, cross, dot, minus, over, splat, times } from '../../core/math';
import { aimRays, raysOfPatch } from './rays';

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

/** The `drop` of a wall. */
export const WALL: f32 = -1;

/** What one layer shows in four columns side by side. */
@unmanaged
export class Patch {
  rayX: v128;
  rayZ: v128;
  /** Along the ground. */
  distance: v128;
  velocityX: v128;
  velocityZ: v128;
  /** How far the surface's top is below the eye: 0 if it reaches eye level, or WALL. */
  drop: v128;
  /** Above the first layer: the slope down to the top of the nearer surfaces. */
  skyline: v128;
  /** The highest row that the surface covers, and how many it does, which may be none. */
  topRow: v128;
  pixels: v128;
  /** For `traceRetina`: the model's verdict from 0 to 1. */
  cost: v128;
  /** Room for the model's own record of up to six vectors. */
  note0: v128;
  note1: v128;
  note2: v128;
  note3: v128;
  note4: v128;
  note5: v128;

  get notes(): usize {
    return changetype<usize>(this) + offsetof<Patch>('note0');
  }

  /** A mask. */
  get isWall(): v128 {
    return f32x4.lt(this.drop, splat(0));
  }

  clear(rayX: v128, rayZ: v128, range: f32): void {
    this.rayX = rayX;
    this.rayZ = rayZ;
    this.distance = splat(range);
    this.velocityX = this.velocityZ = this.drop = splat(0);
  }
}

@unmanaged
export class Canvas {
  /** The heading over the agent's scale. */
  aheadX: f32;
  aheadZ: f32;
  columns: i32;
  columnsPerRadian: f32;
  /** Only the patches from the first to before the end are drawn. */
  firstPatch: i32;
  endPatch: i32;
  /** Where the neighbours are placed. */
  figures: usize;
  /** The patches of the layer in hand, leftmost first. */
  layer: usize;
  /** Whether nearer surfaces lie in the layers before it. */
  hasSkyline: bool;

  get patchCount(): i32 {
    return (this.columns + 3) >> 2;
  }

  patch(index: i32): Patch {
    return recordAt<Patch>(this.layer, index);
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

  /** Shows a surface in those of a patch's columns where it is hit and is the nearest yet. */
  draw(patch: Patch, hit: v128, distance: v128, velocityX: v128, velocityZ: v128, drop: v128): void {
    let nearest = v128.and(hit, f32x4.lt(distance, patch.distance));
    if (this.hasSkyline) nearest = v128.and(nearest, f32x4.lt(slopeToTop(drop, distance), patch.skyline));
    patch.distance = choose(nearest, distance, patch.distance);
    patch.velocityX = choose(nearest, velocityX, patch.velocityX);
    patch.velocityZ = choose(nearest, velocityZ, patch.velocityZ);
    patch.drop = choose(nearest, drop, patch.drop);
  }
}

export function slopeToTop(drop: v128, distance: v128): v128 {
  return over(f32x4.pmax(drop, splat(0)), distance);
}

/** Fits the canvas to an eye, with all of its columns to be drawn. */
export function prepareCanvas(canvas: Canvas, eye: EyeParameters): void {
  canvas.columns = eye.columns as i32;
  canvas.columnsPerRadian = eye.columns / eye.width;
  canvas.firstPatch = 0;
  canvas.endPatch = canvas.patchCount;
  aimRays(eye.columns, eye.width);
}

export function startFirstLayer(canvas: Canvas, eye: EyeParameters, layer: usize): void {
  canvas.layer = layer;
  canvas.hasSkyline = false;
  const range = eye.range;
  for (let index = canvas.firstPatch, end = canvas.endPatch; index < end; index++)
    recordAt<Patch>(layer, index).clear(raysOfPatch(index).x, raysOfPatch(index).z, range);
}

/** Starts the next layer, in which only what lies above this one's surfaces is open. */
export function raiseSkyline(canvas: Canvas, eye: EyeParameters): void {
  const count = canvas.patchCount;
  for (let index = canvas.firstPatch; index < canvas.endPatch; index++) {
    const below = canvas.patch(index);
    const above = canvas.patch(count + index);
    above.clear(below.rayX, below.rayZ, eye.range);
    above.skyline = slopeToTop(below.drop, below.distance);
    above.topRow = below.topRow;
  }
  canvas.layer = changetype<usize>(canvas.patch(count));
  canvas.hasSkyline = true;
}
