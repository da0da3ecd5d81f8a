// The crowd walks on its own copy of the navmesh, so obstacles that a game gives Babylon's plugin are cut from it too.
import type { Point } from '../../src/math/point.js';
import type { Shape } from '../../src/navmesh/types.js';
import type { Crowd } from '../api.js';

/** As recast-navigation's tile cache lists them. A cylinder's position is its base. */
export type CacheObstacle =
  | { type: 'box'; position: Point; halfExtents: Point; angle: number }
  | { type: 'cylinder'; position: Point; radius: number; height: number };

function toShape(obstacle: CacheObstacle): Shape {
  const { x, y, z } = obstacle.position;
  if (obstacle.type === 'cylinder') {
    return { position: { x, y: y + obstacle.height / 2, z }, radius: obstacle.radius, height: obstacle.height };
  }
  const half = obstacle.halfExtents;
  return { position: { x, y, z }, size: { x: half.x * 2, y: half.y * 2, z: half.z * 2 }, angle: obstacle.angle };
}

/** Returns a function that brings the crowd's obstacles up to date with the cache's. */
export function mirrorObstacles(crowd: Crowd, listed: ReadonlyMap<unknown, CacheObstacle>): () => void {
  const mirrored = new Map<CacheObstacle, { key: unknown; id: number }>();
  const dropIfGone = ({ key, id }: { key: unknown; id: number }, obstacle: CacheObstacle): void => {
    if (listed.get(key) === obstacle) return;
    crowd.removeObstacle(id);
    mirrored.delete(obstacle);
  };
  const addIfNew = (obstacle: CacheObstacle, key: unknown): void => {
    if (!mirrored.has(obstacle)) mirrored.set(obstacle, { key, id: crowd.addObstacle(toShape(obstacle)) });
  };
  return () => {
    mirrored.forEach(dropIfGone);
    listed.forEach(addIfNew);
  };
}
