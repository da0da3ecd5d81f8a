import type { PlaneVector } from '../math/point.js';
import { PolygonField as P } from '../wasm/layout.generated.js';
import { bucketOf, type FlatMesh, type PolygonIndex } from './flat-mesh.js';
import type { Records } from './records.js';

/** A rectangle in the ground plane, in the mesh's coordinates. */
export interface Bounds {
  minX: number;
  minZ: number;
  maxX: number;
  maxZ: number;
}

/** Cells are as small as they can be while the average polygon is listed at most this often. */
const LISTINGS = 12;

export const boundsOf = (records: Records, polygon: number): Bounds => ({
  minX: records.bound(polygon, P.minX),
  minZ: records.bound(polygon, P.minZ),
  maxX: records.bound(polygon, P.maxX),
  maxZ: records.bound(polygon, P.maxZ),
});

export const overlap = (a: Bounds, b: Bounds): boolean =>
  a.minX <= b.maxX && b.minX <= a.maxX && a.minZ <= b.maxZ && b.minZ <= a.maxZ;

export const grown = ({ minX, minZ, maxX, maxZ }: Bounds, by: number): Bounds => ({
  minX: minX - by,
  minZ: minZ - by,
  maxX: maxX + by,
  maxZ: maxZ + by,
});

export const union = (a: Bounds, b: Bounds): Bounds => ({
  minX: Math.min(a.minX, b.minX),
  minZ: Math.min(a.minZ, b.minZ),
  maxX: Math.max(a.maxX, b.maxX),
  maxZ: Math.max(a.maxZ, b.maxZ),
});

export const boundsAt = ({ x, z }: PlaneVector): Bounds => ({ minX: x, minZ: z, maxX: x, maxZ: z });

const cellCount = ({ minX, minZ, maxX, maxZ }: Bounds, size: number): number =>
  (Math.floor(maxX / size) - Math.floor(minX / size) + 1) * (Math.floor(maxZ / size) - Math.floor(minZ / size) + 1);

function bucketsOf({ minX, minZ, maxX, maxZ }: Bounds, size: number, bucketCount: number): Set<number> {
  const buckets = new Set<number>();
  for (let z = Math.floor(minZ / size); z * size <= maxZ; z++) {
    for (let x = Math.floor(minX / size); x * size <= maxX; x++) buckets.add(bucketOf(x, z, bucketCount));
  }
  return buckets;
}

export function indexPolygons(records: Records, count: number): PolygonIndex {
  const all = Array.from({ length: count }, (_, polygon) => boundsOf(records, polygon));
  const reach = all.reduce((most, box) => Math.max(most, -box.minX, -box.minZ, box.maxX, box.maxZ), 0);
  const listings = (size: number): number => all.reduce((sum, box) => sum + cellCount(box, size), 0);
  let cellSize = 1 / 1024;
  // The first condition keeps a cell's number exact as a 32-bit float.
  while (reach / cellSize > 1 << 22 || listings(cellSize) > LISTINGS * count) cellSize *= 2;
  const bucketCount = 1 << (32 - Math.clz32(listings(cellSize) >> 1));
  const buckets = all.map((box) => [...bucketsOf(box, cellSize, bucketCount)]);
  const starts = new Int32Array(bucketCount + 1);
  for (const list of buckets) for (const bucket of list) starts[bucket]++;
  for (let bucket = 0; bucket < bucketCount; bucket++) starts[bucket + 1] += starts[bucket];
  const items = new Int32Array(starts[bucketCount]);
  for (let polygon = count - 1; polygon >= 0; polygon--) {
    for (const bucket of buckets[polygon]) items[--starts[bucket]] = polygon;
  }
  return { cellSize, starts, items };
}

/** The baked polygons whose bounds touch `box`, in rising order. */
export function polygonsIn({ index, bakedCount }: FlatMesh, records: Records, box: Bounds): number[] {
  const { cellSize, starts, items } = index;
  const found = new Set<number>();
  const isVast = cellCount(box, cellSize) > bakedCount || Math.abs(box.minX) + Math.abs(box.minZ) > cellSize * 1e9;
  if (isVast) for (let polygon = 0; polygon < bakedCount; polygon++) found.add(polygon);
  for (const bucket of isVast ? [] : bucketsOf(box, cellSize, starts.length - 1)) {
    for (let k = starts[bucket]; k < starts[bucket + 1]; k++) found.add(items[k]);
  }
  return [...found].filter((polygon) => overlap(box, boundsOf(records, polygon))).sort((a, b) => a - b);
}

/** Whether a baked polygon lies straight above or below the point. */
export function isOverMesh({ index }: FlatMesh, records: Records, x: number, z: number): boolean {
  const { cellSize, starts, items } = index;
  const bucket = bucketOf(Math.floor(x / cellSize), Math.floor(z / cellSize), starts.length - 1);
  for (let k = starts[bucket]; k < starts[bucket + 1]; k++) if (records.holds(items[k], x, z)) return true;
  return false;
}

/** Calls `visit` for each walked polygon that a polygon has become, and whose bounds touch `box`. */
export function visitPieces(records: Records, polygon: number, box: Bounds, visit: (piece: number) => void): void {
  if (!overlap(box, boundsOf(records, polygon))) return;
  const [first, count] = [records.get(polygon, P.firstPiece), records.get(polygon, P.pieceCount)];
  if (count < 0) visit(polygon);
  for (let piece = first; piece < first + count; piece++) visitPieces(records, piece, box, visit);
}
