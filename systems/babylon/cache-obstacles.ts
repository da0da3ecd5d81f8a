// The obstacles of a dtTileCache, read from Recast's heap. Neither plugin keeps their shapes in any other place.
import type { Point } from '../../src/math/point.js';
import type { CacheObstacle } from './navigation-plugin.js';

// In bytes of a dtTileCache and of a dtTileCacheObstacle.
const CACHE = { cellSize: 40, maxObstacles: 76, obstacles: 92 };
const OBSTACLE = { position: 0, size: 12, turn: 24, salt: 96, type: 98, state: 99, BYTES: 108 };
const CYLINDER = 0;
const LIVE_STATES = [1, 2];

function shapeAt(heap: DataView, start: number): CacheObstacle {
  const float = (offset: number, index: number): number => heap.getFloat32(start + offset + 4 * index, true);
  const point = (offset: number): Point => ({ x: float(offset, 0), y: float(offset, 1), z: float(offset, 2) });
  const [position, size] = [point(OBSTACLE.position), point(OBSTACLE.size)];
  if (heap.getUint8(start + OBSTACLE.type) === CYLINDER) {
    return { type: 'cylinder', position, radius: size.x, height: size.y };
  }
  // Detour keeps minus half the sine, and half the cosine.
  const angle = Math.atan2(-float(OBSTACLE.turn, 0), float(OBSTACLE.turn, 1));
  return { type: 'box', position, halfExtents: size, angle };
}

export const wordAt = ({ buffer }: Uint8Array, address: number): number =>
  new DataView(buffer).getUint32(address, true);

/** By Detour's references. There are none if what lies at `cache` is not a tile cache with voxels of `cellSize`. */
export function obstaclesInCache(bytes: Uint8Array, cache: number, cellSize: number): Map<number, CacheObstacle> {
  const heap = new DataView(bytes.buffer);
  const obstacles = new Map<number, CacheObstacle>();
  const isInHeap = cache > 0 && cache + CACHE.obstacles < heap.byteLength;
  const isCache = isInHeap && Math.abs(heap.getFloat32(cache + CACHE.cellSize, true) / cellSize - 1) < 1e-5;
  if (!isCache) return obstacles;
  const [first, count] = [CACHE.obstacles, CACHE.maxObstacles].map((field) => heap.getUint32(cache + field, true));
  for (let index = 0; index < count; index++) {
    const start = first + index * OBSTACLE.BYTES;
    if (!LIVE_STATES.includes(heap.getUint8(start + OBSTACLE.state))) continue;
    obstacles.set(heap.getUint16(start + OBSTACLE.salt, true) * 0x10000 + index, shapeAt(heap, start));
  }
  return obstacles;
}
