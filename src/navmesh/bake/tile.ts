// Runs Recast on one tile. All lengths are in cells.
import type { RawModule } from 'recast-navigation';
import { cornerSpans, type Ground, markUneven, trimLedges } from './ground.js';

export interface TileJob {
  /** Nine for each triangle. */
  vertices: Float64Array;
  /** For each triangle, a tiny shift in x and z toward the inside of the wall that it is part of. */
  insets: Float32Array;
  /** For each triangle: 0 if it is too steep, 1 if it is level, 2 if it slopes. */
  floors: Uint8Array;
  size: number;
  border: number;
  radius: number;
  height: number;
  climb: number;
}

export interface Voxels {
  bottom: number;
  voxelHeight: number;
  /** How far above `bottom` a triangle can matter to a floor. */
  top: number;
}

/** Copies of Recast's rcPolyMesh and rcPolyMeshDetail. */
export interface BakedTile extends Omit<Voxels, 'top'> {
  /** For each polygon, `maxCorners` vertices and then as many neighbours. */
  polygons: Uint16Array;
  maxCorners: number;
  /** Whole cells. */
  vertices: Uint16Array;
  /** For each polygon: its first detail vertex, their count, its first triangle, their count. */
  details: Uint32Array;
  /** Heights are above `bottom`. A polygon's corners come first. */
  detailVertices: Float32Array;
  /** Three vertices and a byte of flags each. */
  triangles: Uint8Array;
  /** How many cells of floor have enough headroom, however narrow. */
  roomyCells: number;
}

type Recast = typeof RawModule;

// The source of the functions below is sent to a worker, so each uses nothing from outside itself.

function voxelsFor({ vertices, floors, height }: TileJob): Voxels {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let k = 1; k < vertices.length; k += 3) {
    if (!floors[Math.floor(k / 9)]) continue;
    lowest = Math.min(lowest, vertices[k]);
    highest = Math.max(highest, vertices[k] + height);
  }
  // Recast counts a span's height in 13 bits, and headroom in 8.
  let voxelHeight = Math.max(Math.min(0.25, height / 16), height / 250);
  while ((highest - lowest) / voxelHeight > 8000) voxelHeight *= 2;
  // Half a voxel off round heights, where floors tend to be and rounding could go either way.
  const bottom = (Math.floor(lowest / voxelHeight) - 1.5) * voxelHeight;
  return { bottom, voxelHeight, top: highest - bottom + 1 };
}

/** Draws each triangle back a hair. One that ends on a line of the grid would fill the cell beyond, and narrow a door. */
function insetVertices({ vertices: t, insets }: TileJob, bottom: number): Float32Array {
  const HAIR = 1 / 256;
  return Float32Array.from(t, (value, k) => {
    const axis = k % 3;
    if (axis === 1) return value - bottom;
    const triangle = Math.floor(k / 9);
    const at = 9 * triangle + axis;
    const low = Math.min(t[at], t[at + 3], t[at + 6]) + HAIR;
    const high = Math.max(t[at], t[at + 3], t[at + 6]) - HAIR;
    return low < high ? Math.min(Math.max(value, low), high) : value + insets[2 * triangle + axis / 2];
  });
}

/** `at` is the address of an rcCompactHeightfield. Its accessors would take many times as long as all the baking. */
function readGround({ HEAPU32: words, HEAPU8: bytes }: Recast, at: number, border: number, voxels: Voxels): Ground {
  const [width, , count] = words.subarray(at / 4);
  const [cells, spans, , areas] = words.subarray(at / 4 + 15);
  const NOT_CONNECTED = 63;
  const steps = [-1, width, 1, -width];
  const [x, y, z] = [new Int16Array(count), new Float32Array(count), new Int16Array(count)];
  const neighbours = new Int32Array(4 * count);
  for (let cell = 0; cell < width * width; cell++) {
    const first = words[cells / 4 + cell] & 0xffffff;
    for (let span = first; span < first + (words[cells / 4 + cell] >>> 24); span++) {
      x[span] = (cell % width) - border;
      y[span] = voxels.bottom + (words[spans / 4 + 2 * span] & 0xffff) * voxels.voxelHeight;
      z[span] = Math.floor(cell / width) - border;
      for (let direction = 0; direction < 4; direction++) {
        const layer = (words[spans / 4 + 2 * span + 1] >> (6 * direction)) & NOT_CONNECTED;
        neighbours[4 * span + direction] =
          layer === NOT_CONNECTED ? -1 : (words[cells / 4 + cell + steps[direction]] & 0xffffff) + layer;
      }
    }
  }
  // A copy, since a view of the heap is lost whenever the heap grows.
  return { kinds: bytes.slice(areas, areas + count), neighbours, x, y, z };
}

export const TILE_STEPS = { voxelsFor, insetVertices, readGround, trimLedges, cornerSpans, markUneven };

export function bakeTile(recast: Recast, job: TileJob, steps: typeof TILE_STEPS): BakedTile {
  const MAX_CORNERS = 8;
  /** How far a wall's edge may stray from the voxels. Less turns slanting walls into saws. */
  const WALL_ERROR = 1.3;
  const [SAMPLE_SPACING, HEIGHT_ERROR] = [4, 0.6];
  const { floors, size, border, radius } = job;
  const voxels = steps.voxelsFor(job);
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
  const fill = <T extends { resize(size: number): void; getDataPointer(): number }>(
    array: T,
    values: Float32Array | Int32Array | Uint8Array,
  ): T => {
    own(array).resize(values.length);
    recast.HEAPU8.set(new Uint8Array(values.buffer), array.getDataPointer());
    return array;
  };

  try {
    const rc = own(new recast.Recast());
    const context = own(new recast.rcContext());
    const field = own(rc.allocHeightfield(), (it) => rc.freeHeightfield(it));
    const [width, far] = [size + 2 * border, size + border];
    must(
      rc.createHeightfield(
        context,
        field,
        width,
        width,
        [-border, 0, -border],
        [far, voxels.top, far],
        1,
        voxels.voxelHeight,
      ),
    );
    const positions = fill(new recast.FloatArray(), steps.insetVertices(job, voxels.bottom));
    const indices = fill(
      new recast.IntArray(),
      new Int32Array(3 * floors.length).map((_, k) => k),
    );
    const areas = fill(new recast.UnsignedCharArray(), floors);
    must(rc.rasterizeTriangles(context, positions, 3 * floors.length, indices, areas, floors.length, field, climb));
    rc.filterLowHangingWalkableObstacles(context, climb, field);
    rc.filterWalkableLowHeightSpans(context, height, field);

    const compact = own(rc.allocCompactHeightfield(), (it) => rc.freeCompactHeightfield(it));
    must(rc.buildCompactHeightfield(context, height, climb, field, compact));
    const AREAS_WORD = 18;
    const ground = steps.readGround(recast, recast.getPointer(compact), border, voxels);
    steps.trimLedges(ground, job);
    const corners = steps.cornerSpans(ground, job);
    recast.HEAPU8.set(ground.kinds, pointerIn(compact, AREAS_WORD));
    must(rc.erodeWalkableArea(context, radius, compact));
    ground.kinds = new Uint8Array(copy(compact, AREAS_WORD, ground.kinds.length));
    for (const span of corners) ground.kinds[span] = 0;
    const isUneven = steps.markUneven(ground);
    recast.HEAPU8.set(ground.kinds, pointerIn(compact, AREAS_WORD));

    must(rc.buildDistanceField(context, compact));
    // No region is too small to keep: Recast would take one that only borders other kinds for an island.
    must(rc.buildRegions(context, compact, border, 0, 100 * radius * radius));
    const contours = own(rc.allocContourSet(), (it) => rc.freeContourSet(it));
    must(rc.buildContours(context, compact, WALL_ERROR, 0, contours, 0));
    const mesh = own(rc.allocPolyMesh(), (it) => rc.freePolyMesh(it));
    must(rc.buildPolyMesh(context, contours, MAX_CORNERS, mesh));
    const detail = own(rc.allocPolyMeshDetail(), (it) => rc.freePolyMeshDetail(it));
    must(rc.buildPolyMeshDetail(context, mesh, compact, isUneven ? SAMPLE_SPACING : 2 * size, HEIGHT_ERROR, detail));
    return {
      vertices: new Uint16Array(copy(mesh, 0, 6 * mesh.nverts)),
      polygons: new Uint16Array(copy(mesh, 1, 4 * MAX_CORNERS * mesh.npolys)),
      maxCorners: MAX_CORNERS,
      details: new Uint32Array(copy(detail, 0, 16 * detail.nmeshes)),
      detailVertices: new Float32Array(copy(detail, 1, 12 * detail.nverts)),
      triangles: new Uint8Array(copy(detail, 2, 4 * detail.ntris)),
      roomyCells: ground.kinds.length,
      bottom: voxels.bottom,
      voxelHeight: voxels.voxelHeight,
    };
  } finally {
    for (const cleanup of cleanups) cleanup();
  }
}
