import type { Point } from '../math/point.js';

/** The arrays that the kernel walks on. Their records are described in src/kernel/navmesh/records.ts. */
export interface FlatMesh {
  /** Subtracted from every coordinate, so that far levels keep their precision. Exact as 32-bit floats. */
  readonly origin: Readonly<Point>;
  /** The baked polygons come first, then, with unused records among them, the pieces that have been cut from them. */
  readonly bakedCount: number;
  readonly polygons: Int32Array;
  readonly edges: Int32Array;
  readonly triangles: Float32Array;
  readonly index: PolygonIndex;
  /** By edge, as in the kernel's `Simulation`. A baked mesh has no links, and lacks it. */
  readonly linkAreas?: Int32Array;
}

/**
 * Finds baked polygons by place, at a cost in memory that follows the walkable area. A polygon is listed in the bucket
 * of each cell that its bounds touch. The cell of a coordinate is `floor(coordinate / cellSize)`.
 */
export interface PolygonIndex {
  /** A power of two. */
  readonly cellSize: number;
  /** Where each bucket's list starts in `items`, and then where the last ends. The number of buckets is a power of two. */
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

export const bucketOf = (cellX: number, cellZ: number, bucketCount: number): number =>
  (Math.imul(cellX, 73856093) ^ Math.imul(cellZ, 19349663)) & (bucketCount - 1);
