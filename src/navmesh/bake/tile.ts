// Runs Recast on one tile. All lengths are in cells.
import type { RawModule } from 'recast-navigation';

export interface TileJob {
  /** Nine for each triangle. */
  vertices: Float64Array;
  /** For each triangle, a tiny shift in x and z toward the inside of the wall that it is part of. */
  insets: Float32Array;
  /** For each triangle, 1 if it can be walked on. */
  floors: Uint8Array;
  size: number;
  border: number;
  radius: number;
  height: number;
  climb: number;
}

/** Copies of Recast's rcPolyMesh and rcPolyMeshDetail. */
export interface BakedTile {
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
  bottom: number;
  voxelHeight: number;
}

/** Its source is sent to a worker, so it may use nothing from outside itself. */
export function bakeTile(recast: typeof RawModule, job: TileJob): BakedTile {
  const MAX_CORNERS = 8;
  const WALKABLE = 63;
  /** How far a wall's edge may stray from the voxels. Less turns slanting walls into saws. */
  const WALL_ERROR = 1.3;
  const SAMPLE_SPACING = 3;
  const HEIGHT_ERROR = 0.5;
  const { vertices, insets, floors, size, border, radius } = job;
  const cleanups: (() => void)[] = [];
  const own = <T>(thing: T, free: (thing: T) => void = (it) => recast.destroy(it)): T => {
    cleanups.unshift(() => free(thing));
    return thing;
  };
  const must = (succeeded: boolean): void => {
    if (!succeeded)
      throw new Error('Recast could not bake a tile of the level. Leave out fine scenery or raise cellSize.');
  };
  /** The pointer in a word of one of Recast's structs. Reading arrays by its accessors is many times slower. */
  const pointerIn = (struct: unknown, word: number): number => recast.HEAPU32[recast.getPointer(struct) / 4 + word];

  let lowest = Infinity;
  let highest = -Infinity;
  for (let k = 1; k < vertices.length; k += 3) {
    lowest = Math.min(lowest, vertices[k]);
    highest = Math.max(highest, vertices[k]);
  }
  // Recast counts a span's height in 13 bits, and headroom in 8.
  let voxelHeight = Math.max(Math.min(0.2, job.height / 16), job.height / 250);
  while ((highest - lowest) / voxelHeight > 8000) voxelHeight *= 2;
  // Half a voxel off round heights, where floors tend to be and rounding could go either way.
  const bottom = (Math.floor(lowest / voxelHeight) - 1.5) * voxelHeight;
  const height = Math.max(3, Math.floor(job.height / voxelHeight + 1e-6));
  const climb = Math.floor(job.climb / voxelHeight + 1e-6);

  try {
    const rc = own(new recast.Recast());
    const context = own(new recast.rcContext());
    const field = own(rc.allocHeightfield(), (it) => rc.freeHeightfield(it));
    const width = size + 2 * border;
    const top = highest - bottom + 1;
    must(
      rc.createHeightfield(
        context,
        field,
        width,
        width,
        [-border, 0, -border],
        [size + border, top, size + border],
        1,
        voxelHeight,
      ),
    );

    const positions = own(new recast.FloatArray());
    const indices = own(new recast.IntArray());
    const areas = own(new recast.UnsignedCharArray());
    positions.resize(vertices.length);
    indices.resize(vertices.length / 3);
    areas.resize(floors.length);
    const heapPositions = recast.HEAPF32.subarray(positions.getDataPointer() / 4);
    const heapIndices = recast.HEAP32.subarray(indices.getDataPointer() / 4);
    for (let vertex = 0; vertex < 3 * floors.length; vertex++) {
      const triangle = Math.floor(vertex / 3);
      heapIndices[vertex] = vertex;
      heapPositions[3 * vertex + 1] = vertices[3 * vertex + 1] - bottom;
      for (let axis = 0; axis < 3; axis += 2) {
        // A triangle that ends on a line of the grid must not fill the cell beyond: that would cost a cell of every door.
        const at = 9 * triangle + axis;
        const value = vertices[3 * vertex + axis];
        const low = Math.min(vertices[at], vertices[at + 3], vertices[at + 6]) + 1 / 256;
        const high = Math.max(vertices[at], vertices[at + 3], vertices[at + 6]) - 1 / 256;
        heapPositions[3 * vertex + axis] =
          low < high ? Math.min(Math.max(value, low), high) : value + insets[2 * triangle + axis / 2];
      }
    }
    recast.HEAPU8.set(
      floors.map((isFloor) => isFloor * WALKABLE),
      areas.getDataPointer(),
    );
    must(rc.rasterizeTriangles(context, positions, vertices.length / 3, indices, areas, floors.length, field, climb));
    rc.filterLowHangingWalkableObstacles(context, climb, field);
    rc.filterLedgeSpans(context, height, climb, field);
    rc.filterWalkableLowHeightSpans(context, height, field);

    const compact = own(rc.allocCompactHeightfield(), (it) => rc.freeCompactHeightfield(it));
    must(rc.buildCompactHeightfield(context, height, climb, field, compact));
    must(rc.erodeWalkableArea(context, radius, compact));
    must(rc.buildDistanceField(context, compact));
    must(rc.buildRegions(context, compact, border, 16 * radius * radius, 100 * radius * radius));
    const contours = own(rc.allocContourSet(), (it) => rc.freeContourSet(it));
    must(rc.buildContours(context, compact, WALL_ERROR, 0, contours, 0));
    const mesh = own(rc.allocPolyMesh(), (it) => rc.freePolyMesh(it));
    must(rc.buildPolyMesh(context, contours, MAX_CORNERS, mesh));
    const detail = own(rc.allocPolyMeshDetail(), (it) => rc.freePolyMeshDetail(it));
    must(rc.buildPolyMeshDetail(context, mesh, compact, SAMPLE_SPACING, HEIGHT_ERROR, detail));

    const copy = (struct: unknown, word: number, byteCount: number): ArrayBuffer =>
      recast.HEAPU8.slice(pointerIn(struct, word), pointerIn(struct, word) + byteCount).buffer;
    return {
      vertices: new Uint16Array(copy(mesh, 0, 6 * mesh.nverts)),
      polygons: new Uint16Array(copy(mesh, 1, 4 * MAX_CORNERS * mesh.npolys)),
      maxCorners: MAX_CORNERS,
      details: new Uint32Array(copy(detail, 0, 16 * detail.nmeshes)),
      detailVertices: new Float32Array(copy(detail, 1, 12 * detail.nverts)),
      triangles: new Uint8Array(copy(detail, 2, 4 * detail.ntris)),
      bottom,
      voxelHeight,
    };
  } finally {
    for (const cleanup of cleanups) cleanup();
  }
}
