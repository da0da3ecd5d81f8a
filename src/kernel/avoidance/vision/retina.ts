// What an agent sees. Surfaces are upright and the retina's top edge is the horizon, so one ray a column gives every
// pixel: the nearest surface fills the rows from its top down to its foot. If it is lower than the eye, the column is
// drawn again for what shows above it.
import { TRACE_PIXEL, TRACE_RETINA } from '../../constants';
import { Floats, recordAt } from '../../core/arrays';
import { minus, splat, times } from '../../core/math';
import { modelScratch, trace, View } from '../view';
import { forwardAngleOf4 } from './angles';
import { Canvas, CANVAS_BYTES, EyeParameters, prepareCanvas, slopeToTop } from './canvas';
import { drawSurfaces } from './surfaces';

/** How many surfaces a column can show, one above another. */
const MOST_LAYERS = 4;
// In the model's scratch memory: the canvas and its working values, the retina and the model's, then the patches.
const RETINA_OFFSET = CANVAS_BYTES + 256;
const SPARE_OFFSET = RETINA_OFFSET + 64;
const PATCHES_OFFSET = SPARE_OFFSET + 128;

/** What one layer shows in four columns side by side, in metres and in the eye's frame: x ahead, z to the left. */
@unmanaged
export class Patch {
  rayX: v128;
  rayZ: v128;
  /** Along the ground. */
  distance: v128;
  velocityX: v128;
  velocityZ: v128;
  /** A mask. */
  isWall: v128;
  /** How many pixels the surface covers, which may be none. */
  pixels: v128;
  /** For `traceRetina`: the model's verdict from 0 to 1, the highest row, and the first of the columns in every lane. */
  cost: v128;
  topRow: v128;
  column: v128;
}

/** The patches in which something shows. */
@unmanaged
export class Retina {
  count: i32;

  get canvas(): Canvas {
    return changetype<Canvas>(modelScratch());
  }

  /** Room for a few of the model's working values. */
  get spare(): usize {
    return modelScratch() + SPARE_OFFSET;
  }

  patch(index: i32): Patch {
    return recordAt<Patch>(modelScratch() + PATCHES_OFFSET, index);
  }

  /** The two parts, in the eye's frame, of a vector in the world. */
  ahead(x: f32, z: f32): f32 {
    return this.canvas.ahead(x, z);
  }

  leftward(x: f32, z: f32): f32 {
    return this.canvas.leftward(x, z);
  }
}

/** How many rows have centres that look down less steeply than at a point so far off and so far below the eye. */
function rowsAbove(eye: EyeParameters, distance: v128, drop: v128): v128 {
  return f32x4.nearest(times(forwardAngleOf4(distance, drop), splat(eye.rows / eye.depth)));
}

/** Moves four columns from the canvas to a patch. Returns whether there is room above any of their surfaces. */
function takePatch(canvas: Canvas, patch: Patch, eye: EyeParameters, height: f32, first: i32, shows: v128): bool {
  const distance = canvas.distance.lanes(first);
  const drop = v128.and(canvas.drop.lanes(first), shows);
  const isLow = v128.any_true(f32x4.gt(drop, splat(0)));
  const freeRows = canvas.hasSkyline ? canvas.freeRows.lanes(first) : splat(eye.rows);
  const footRow = f32x4.pmin(freeRows, rowsAbove(eye, distance, splat(height)));
  patch.topRow = isLow ? f32x4.pmin(footRow, rowsAbove(eye, distance, f32x4.pmax(drop, splat(0)))) : splat(0);
  patch.pixels = v128.and(minus(footRow, patch.topRow), shows);
  patch.rayX = canvas.rayX.lanes(first);
  patch.rayZ = canvas.rayZ.lanes(first);
  patch.distance = distance;
  patch.velocityX = v128.and(canvas.velocityX.lanes(first), shows);
  patch.velocityZ = v128.and(canvas.velocityZ.lanes(first), shows);
  patch.isWall = f32x4.lt(drop, splat(0));
  patch.cost = splat(0);
  patch.column = i32x4.splat(first);
  return isLow;
}

/** Returns whether more may show above this layer. */
function takeLayer(retina: Retina, eye: EyeParameters, height: f32): bool {
  const canvas = retina.canvas;
  let isLow = false;
  // The last group may reach past the retina's edge.
  canvas.distance.setLanes(canvas.columns, splat(eye.range));
  for (let first = 0; first < canvas.columns; first += 4) {
    const shows = f32x4.lt(canvas.distance.lanes(first), splat(eye.range));
    if (v128.any_true(shows) && takePatch(canvas, retina.patch(retina.count++), eye, height, first, shows))
      isLow = true;
  }
  return isLow;
}

/** Empties the canvas, and leaves open only what lies above the patches from `from` on. */
function raiseSkyline(retina: Retina, eye: EyeParameters, from: i32): void {
  const canvas = retina.canvas;
  for (let first = 0; first < canvas.columns; first += 4) {
    const distance = canvas.distance.lanes(first);
    const slope = slopeToTop(canvas.drop.lanes(first), distance);
    canvas.skyline.setLanes(first, v128.and(slope, f32x4.lt(distance, splat(eye.range))));
    canvas.distance.setLanes(first, splat(eye.range));
  }
  for (let index = from; index < retina.count; index++) {
    const patch = retina.patch(index);
    canvas.freeRows.setLanes(i32x4.extract_lane(patch.column, 0), patch.topRow);
  }
  canvas.hasSkyline = true;
}

/** Draws the view, looking along a unit vector. */
export function see(self: View, eye: EyeParameters, headingX: f32, headingZ: f32): Retina {
  const retina = changetype<Retina>(modelScratch() + RETINA_OFFSET);
  const canvas = retina.canvas;
  canvas.aheadX = headingX / self.scale;
  canvas.aheadZ = headingZ / self.scale;
  prepareCanvas(canvas, eye);
  retina.count = 0;
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    const from = retina.count;
    drawSurfaces(canvas, self);
    if (!takeLayer(retina, eye, self.height / self.scale)) break;
    raiseSkyline(retina, eye, from);
  }
  return retina;
}

function laneOf(patch: Patch, offset: usize, lane: i32): f32 {
  return changetype<Floats>(changetype<usize>(patch) + offset)[lane];
}

function traceColumn(patch: Patch, lane: i32, scale: f32): void {
  const column = (i32x4.extract_lane(patch.column, 0) + lane) as f32;
  const top = laneOf(patch, offsetof<Patch>('topRow'), lane);
  const distance = laneOf(patch, offsetof<Patch>('distance'), lane) * scale;
  for (let row: f32 = 0; row < laneOf(patch, offsetof<Patch>('pixels'), lane); row++) {
    trace(TRACE_PIXEL, column, top + row, distance, laneOf(patch, offsetof<Patch>('cost'), lane));
  }
}

export function traceRetina(retina: Retina, self: View, eye: EyeParameters): void {
  trace(TRACE_RETINA, eye.columns, eye.rows, retina.canvas.aheadX * self.scale, retina.canvas.aheadZ * self.scale);
  for (let index = 0; index < retina.count; index++) {
    for (let lane = 0; lane < 4; lane++) traceColumn(retina.patch(index), lane, self.scale);
  }
}
