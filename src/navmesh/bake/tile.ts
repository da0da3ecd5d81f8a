// Runs Recast on one tile. The source of these functions is sent to a worker, so each uses nothing from outside itself
// but the `steps` that it is given.
import type { RawModule } from 'recast-navigation';
import { Floors, partOf, voxelsFor } from './floors.js';
import { cornerSpans, erode, Ground, keepBand, markUneven, trimLedges } from './ground.js';
import type { Band, Piece, TileJob, Voxels, Window } from './job.js';
import { Solids } from './solids.js';

type Steps = typeof TILE_STEPS;

/** What one thread bakes with. */
export interface Tools {
  recast: typeof RawModule;
  steps: Steps;
  solids: Solids;
}

/** Leaves the ground that agents' centres may be on. */
function narrowGround(ground: Ground, edges: number[], job: TileJob, floors: Floors, steps: Steps): void {
  const rim = steps.trimLedges(ground, job, edges, floors);
  const corners = steps.cornerSpans(ground, job, rim);
  steps.erode(ground, job, rim);
  for (const span of corners) ground.kinds[span] = 0;
}

/**
 * Recast gives each point the top of the highest voxel near it, so feet would float. This takes the highest real floor
 * at the point that is not above that, nor further below it than a step.
 */
function putOnFloor(points: Float64Array, { climb }: TileJob, { voxelHeight }: Voxels, floors: Floors): void {
  for (let k = 0; k < points.length; k += 3) {
    const rough = points[k + 1] - voxelHeight / 2;
    const lowest = rough - climb - 1;
    const floor = floors.highestAt(points[k], points[k + 2], lowest, rough + 1 + voxelHeight);
    points[k + 1] = floor > lowest ? floor : rough;
  }
}

/** From Recast's two lists: whole voxels from the window's corner, and details that it has lifted by a voxel. */
function pointsOf(corners: Uint16Array, details: Float32Array, { window }: TileJob, voxels: Voxels): Float64Array {
  const points = new Float64Array(corners.length + details.length);
  for (let k = 0; k < corners.length; k += 3) {
    points[k] = window[0] + corners[k];
    points[k + 1] = voxels.bottom + corners[k + 1] * voxels.voxelHeight;
    points[k + 2] = window[1] + corners[k + 2];
  }
  points.set(details, corners.length);
  for (let k = corners.length + 1; k < points.length; k += 3) points[k] += voxels.bottom - voxels.voxelHeight;
  return points;
}

/** Nothing if the window holds more than Recast can connect, or ground that runs out of the band. */
function bakePiece({ recast, steps, solids }: Tools, job: TileJob, voxels: Voxels, band?: Band): Piece | undefined {
  const MAX_CORNERS = 8;
  /** How far a wall's edge may stray from the voxels. Less turns slanting walls into saws. */
  const WALL_ERROR = 1.3;
  const [SAMPLE_SPACING, HEIGHT_ERROR] = [4, 0.6];
  const { window, border, radius } = job;
  const height = Math.max(3, Math.floor(job.height / voxels.voxelHeight + 1e-6));
  const climb = Math.floor(job.climb / voxels.voxelHeight + 1e-6);

  const cleanups: (() => void)[] = [];
  const own = <T>(thing: T, free: (thing: T) => void = (it) => recast.destroy(it)): T => {
    cleanups.unshift(() => free(thing));
    return thing;
  };
  const must = (succeeded: boolean): void => {
    if (!succeeded)
      throw new Error('Recast could not bake a tile of the level. Leave out fine scenery or raise cellSize.');
  };
  const pointerIn = (struct: unknown, word: number): number => recast.HEAPU32[recast.getPointer(struct) / 4 + word];
  const copy = (struct: unknown, word: number, byteCount: number): ArrayBuffer =>
    recast.HEAPU8.slice(pointerIn(struct, word), pointerIn(struct, word) + byteCount).buffer;
  const allocate = (byteCount: number): number => {
    const address = recast._malloc(byteCount);
    must(address !== 0);
    return address;
  };

  try {
    const rc = own(new recast.Recast());
    const context = own(new recast.rcContext());
    solids.fill(job, voxels, climb);
    const [left, near] = [window[0] - border, window[1] - border];
    const [width, depth, room] = [window[2] + border - left, window[3] + border - near, solids.length / 2];
    // Freeing it frees its three arrays.
    const compact = own(rc.allocCompactHeightfield(), (it) => rc.freeCompactHeightfield(it));
    const at = recast.getPointer(compact);
    const arrays = [allocate(4 * width * depth), allocate(8 * room), 0, allocate(room)];
    const scratch = own(allocate(6 * room), (it) => recast._free(it));
    recast.HEAPU32.set([width, depth, 0, height, climb], at / 4);
    recast.HEAPF32.set([left, 0, near, left + width, voxels.top, near + depth, 1, voxels.voxelHeight], at / 4 + 7);
    recast.HEAPU32.set(arrays, at / 4 + 15);
    const ground = new steps.Ground(recast.HEAPU8.buffer, at, scratch, room, voxels);
    const edges = ground.survey(solids);
    if (!edges) return undefined;
    compact.spanCount = ground.kinds.length;
    const roomyCells = ground.kinds.length;
    const realFloors = new steps.Floors(job);
    steps.narrowGround(ground, edges, job, realFloors, steps);
    if (band && !steps.keepBand(ground, job, band)) return undefined;
    const isUneven = steps.markUneven(ground, job);

    must(rc.buildDistanceField(context, compact));
    // No region is too small to keep: Recast would take one that only borders other kinds for an island.
    must(rc.buildRegions(context, compact, border, 0, 100 * radius * radius));
    const contours = own(rc.allocContourSet(), (it) => rc.freeContourSet(it));
    must(rc.buildContours(context, compact, WALL_ERROR, 0, contours, 0));
    const mesh = own(rc.allocPolyMesh(), (it) => rc.freePolyMesh(it));
    must(rc.buildPolyMesh(context, contours, MAX_CORNERS, mesh));
    const detail = own(rc.allocPolyMeshDetail(), (it) => rc.freePolyMeshDetail(it));
    if (isUneven) must(rc.buildPolyMeshDetail(context, mesh, compact, SAMPLE_SPACING, HEIGHT_ERROR, detail));
    const corners = new Uint16Array(copy(mesh, 0, 6 * mesh.nverts));
    const points = steps.pointsOf(corners, new Float32Array(copy(detail, 1, 12 * detail.nverts)), job, voxels);
    steps.putOnFloor(points, job, voxels, realFloors);
    return {
      polygons: new Uint16Array(copy(mesh, 1, 4 * MAX_CORNERS * mesh.npolys)),
      maxCorners: MAX_CORNERS,
      points,
      details: new Uint32Array(copy(detail, 0, 16 * detail.nmeshes)).map((it, k) => (k % 4 ? it : it + mesh.nverts)),
      triangles: new Uint8Array(copy(detail, 2, 4 * detail.ntris)),
      roomyCells,
    };
  } finally {
    for (const cleanup of cleanups) cleanup();
  }
}

/** Recast connects only the lowest 63 floors of a column, so a tile with room for more is baked in bands of height. */
function bakeWindow(tools: Tools, job: TileJob, window: Window): Piece[] | undefined {
  /** In agent heights. With the margins of `partOf`, a band is less than 63. */
  const [BAND, OVERRUN, WHOLE] = [40, 8, 58];
  const { steps } = tools;
  const voxels = steps.voxelsFor(job);
  if (voxels.top <= WHOLE * job.height) {
    const piece = steps.bakePiece(tools, { ...job, window }, voxels);
    return piece && [piece];
  }
  const pieces: Piece[] = [];
  for (let count = 0; count * BAND * job.height < voxels.top; count++) {
    const [low, high] = [count, count + 1].map((bands) => voxels.bottom + bands * BAND * job.height);
    const band = { low, high, limit: high + OVERRUN * job.height };
    const part = steps.partOf(job, window, band);
    if (!part.floors.some(Boolean)) continue;
    const piece = steps.bakePiece(tools, part, voxels, band);
    if (!piece) return undefined;
    pieces.push(piece);
  }
  return pieces;
}

export const TILE_STEPS = {
  bakePiece,
  bakeWindow,
  cornerSpans,
  erode,
  Floors,
  Ground,
  Solids,
  keepBand,
  markUneven,
  narrowGround,
  partOf,
  pointsOf,
  putOnFloor,
  trimLedges,
  voxelsFor,
};

/** A window that cannot be baked is quartered, until the stairs that join its bands fall apart into flights. */
export function bakeTile(tools: Tools, job: TileJob): Piece[] {
  const SMALLEST = 8;
  const pieces: Piece[] = [];
  const windows = [job.window];
  for (const window of windows) {
    const baked = tools.steps.bakeWindow(tools, job, window);
    pieces.push(...(baked ?? []));
    if (baked) continue;
    const [x0, z0, x1, z1] = window;
    if (Math.max(x1 - x0, z1 - z0) < SMALLEST) {
      throw new RangeError('The level has over 63 long ramps above one another. Cut them into shorter triangles.');
    }
    const halves = (from: number, to: number): number[][] => {
      const middle = (from + to) >> 1;
      return to - from < SMALLEST
        ? [[from, to]]
        : [
            [from, middle],
            [middle, to],
          ];
    };
    for (const [near, far] of halves(z0, z1))
      for (const [left, right] of halves(x0, x1)) windows.push([left, near, right, far]);
  }
  return pieces;
}
