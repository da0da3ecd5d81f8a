// What baking one tile takes and gives. All lengths are in cells, and x and z count from the tile's corner.

export interface TileJob {
  /** Nine for each triangle. */
  vertices: Float64Array;
  /** For each triangle, a tiny shift in x and z toward the inside of the wall that it is part of. */
  insets: Float32Array;
  /** For each triangle: 0 if it is too steep, 1 if it is level, 2 if it slopes. */
  floors: Uint8Array;
  /** The part of the tile to bake. Its polygons end there, and the voxels go on for `border` more. */
  window: Window;
  border: number;
  radius: number;
  height: number;
  climb: number;
}

export type Window = [x0: number, z0: number, x1: number, z1: number];

export interface Voxels {
  bottom: number;
  voxelHeight: number;
  /** How far above `bottom` a triangle can matter to a floor. */
  top: number;
}

/** A range of heights. It takes each connected piece of ground that starts from `low` to `high`, and ends by `limit`. */
export interface Band {
  low: number;
  high: number;
  limit: number;
}

/** Copies of Recast's rcPolyMesh and rcPolyMeshDetail, for one band of one window. */
export interface Piece {
  /** For each polygon, `maxCorners` vertices and then as many neighbours. */
  polygons: Uint16Array;
  maxCorners: number;
  /** The polygons' vertices, and then the details'. The heights are Recast's until they are put on the floor. */
  points: Float64Array;
  /** For each polygon: its first detail point, their count, its first triangle, their count. Empty for level ground. */
  details: Uint32Array;
  /** Three points and a byte of flags each. */
  triangles: Uint8Array;
  /** How many cells of floor have enough headroom, however narrow. */
  roomyCells: number;
}
