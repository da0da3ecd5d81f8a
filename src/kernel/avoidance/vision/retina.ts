// What an agent sees. Surfaces are upright and the retina's top edge is the horizon, so one ray a column gives every
// pixel: the nearest surface fills the rows from its top down to its foot. If it is lower than the eye, the column is
// drawn again for what shows above it.
import { NEIGHBOUR_COLUMN_BYTES, TRACE_PIXEL, TRACE_RETINA } from '../../constants';
import { Ints } from '../../core/arrays';
import { choose, laneOf, minus, splat, times } from '../../core/math';
import { modelScratch, trace, View } from '../view';
import { forwardAngleOf4 } from './angles';
import { Canvas, EyeParameters, Patch, prepareCanvas, raiseSkyline, startFirstLayer } from './canvas';
import { placeFigures } from './figures';
import { drawSurfaces } from './surfaces';

/** How many surfaces a column can show, one above another. */
const MOST_LAYERS = 4;
/** Room for a list of all the patches of 512 columns. */
const LIST_BYTES = (MOST_LAYERS * 128 + 16) * 4;
// In the model's scratch memory: the canvas, the retina, the model's working values, three lists, the figures, the layers.
const RETINA_OFFSET = 64;
const SPARE_OFFSET = 128;
const LISTS_OFFSET = 256;
const IN_VIEW_OFFSET = LISTS_OFFSET + 2 * LIST_BYTES;
const FIGURES_OFFSET = IN_VIEW_OFFSET + NEIGHBOUR_COLUMN_BYTES;
const LAYERS_OFFSET = IN_VIEW_OFFSET + 16384;

/** A list that is filled without a branch, since no processor can predict what a view holds. */
@unmanaged
export class Patches {
  at(index: i32): Patch {
    return changetype<Patch>(changetype<Ints>(this)[index]);
  }

  /** Appends the patch if any of its columns is marked, and returns the list's new length. */
  keepIfAny(count: i32, patch: Patch, columns: v128): i32 {
    changetype<Ints>(this)[count] = changetype<i32>(patch);
    return count + i32(v128.any_true(columns));
  }
}

@unmanaged
export class Retina {
  /** The length of `shown`. */
  count: i32;

  get canvas(): Canvas {
    return changetype<Canvas>(modelScratch());
  }

  /** The patches in which something shows. */
  get shown(): Patches {
    return changetype<Patches>(modelScratch() + LISTS_OFFSET);
  }

  /** For the model: those that need a closer look. */
  get shortlist(): Patches {
    return changetype<Patches>(modelScratch() + LISTS_OFFSET + LIST_BYTES);
  }

  /** Room for a few of the model's working values. */
  get spare(): usize {
    return modelScratch() + SPARE_OFFSET;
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
function rowsAbove(distance: v128, drop: v128, rowsPerRadian: v128): v128 {
  return f32x4.nearest(times(forwardAngleOf4(distance, drop), rowsPerRadian));
}

/** The last patch may reach past the retina's edge. */
function trimEdge(canvas: Canvas, eye: EyeParameters): void {
  const last = canvas.patch(canvas.patchCount - 1);
  const isInside = i32x4.le_s(i32x4(0, 1, 2, 3), i32x4.splat((canvas.columns - 1) & 3));
  last.distance = choose(isInside, last.distance, splat(eye.range));
  last.drop = v128.and(isInside, last.drop);
}

/** Lists the layer's patches in which something shows. Returns whether there is room above any of their surfaces. */
function listShown(retina: Retina, eye: EyeParameters): bool {
  const canvas = retina.canvas;
  const range = splat(eye.range);
  let count = retina.count;
  let deepest = splat(0);
  for (let index = canvas.firstPatch, end = canvas.endPatch; index < end; index++) {
    const patch = canvas.patch(index);
    deepest = f32x4.pmax(deepest, patch.drop);
    count = retina.shown.keepIfAny(count, patch, f32x4.lt(patch.distance, range));
  }
  retina.count = count;
  return v128.any_true(deepest);
}

/** For the listed patches from `from` on. Above the first layer, `topRow` starts as that of the layer below. */
function countPixels(retina: Retina, eye: EyeParameters, height: f32, from: i32, isLow: bool): void {
  const hasSkyline = retina.canvas.hasSkyline;
  const rowsPerRadian = splat(eye.rows / eye.depth);
  for (let index = from, end = retina.count; index < end; index++) {
    const patch = retina.shown.at(index);
    const distance = patch.distance;
    const freeRows = hasSkyline ? patch.topRow : splat(eye.rows);
    const footRow = f32x4.pmin(freeRows, rowsAbove(distance, splat(height), rowsPerRadian));
    let topRow = splat(0);
    if (isLow) topRow = f32x4.pmin(footRow, rowsAbove(distance, f32x4.pmax(patch.drop, splat(0)), rowsPerRadian));
    patch.topRow = topRow;
    patch.pixels = v128.and(minus(footRow, topRow), f32x4.lt(distance, splat(eye.range)));
    patch.cost = splat(0);
  }
}

/** Looks along a unit vector. Nothing is drawn until `see`. */
export function turnEye(self: View, eye: EyeParameters, headingX: f32, headingZ: f32): Retina {
  const retina = changetype<Retina>(modelScratch() + RETINA_OFFSET);
  const canvas = retina.canvas;
  canvas.aheadX = headingX / self.scale;
  canvas.aheadZ = headingZ / self.scale;
  prepareCanvas(canvas, eye);
  placeFigures(canvas, self, modelScratch() + FIGURES_OFFSET);
  return retina;
}

/** Draws the patches that the canvas is focused on. */
export function see(retina: Retina, self: View, eye: EyeParameters): void {
  const canvas = retina.canvas;
  retina.count = 0;
  if (canvas.firstPatch >= canvas.endPatch) return;
  startFirstLayer(canvas, eye, modelScratch() + LAYERS_OFFSET);
  for (let layer = 1; layer <= MOST_LAYERS; layer++) {
    const from = retina.count;
    drawSurfaces(canvas, self, changetype<Ints>(modelScratch() + IN_VIEW_OFFSET));
    trimEdge(canvas, eye);
    const isLow = listShown(retina, eye);
    countPixels(retina, eye, self.height / self.scale, from, isLow);
    if (!isLow || layer === MOST_LAYERS) break;
    raiseSkyline(canvas, eye);
  }
}

function tracePatch(canvas: Canvas, patch: Patch, scale: f32): void {
  const index = ((changetype<usize>(patch) - modelScratch() - LAYERS_OFFSET) / offsetof<Patch>()) as i32;
  for (let lane = 0; lane < 4; lane++) {
    const column = ((index % canvas.patchCount) * 4 + lane) as f32;
    const distance = laneOf(patch.distance, lane) * scale;
    for (let row: f32 = 0; row < laneOf(patch.pixels, lane); row++)
      trace(TRACE_PIXEL, column, laneOf(patch.topRow, lane) + row, distance, laneOf(patch.cost, lane));
  }
}

export function traceRetina(retina: Retina, self: View, eye: EyeParameters): void {
  trace(TRACE_RETINA, eye.columns, eye.rows, retina.canvas.aheadX * self.scale, retina.canvas.aheadZ * self.scale);
  for (let index = 0; index < retina.count; index++) tracePatch(retina.canvas, retina.shown.at(index), self.scale);
}
