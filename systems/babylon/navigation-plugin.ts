// What is used of Babylon's two navigation plugins. Recast's own types are left out, since a plugin may have been built
// against another version.
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Point } from '../../src/math/point.js';

/** As recast-navigation's tile cache lists them. A cylinder's position is its base. */
export type CacheObstacle =
  | { type: 'box'; position: Point; halfExtents: Point; angle: number }
  | { type: 'cylinder'; position: Point; radius: number; height: number };

/**
 * What is used of the navigation plugin of `@babylonjs/addons`, or of the older `RecastJSPlugin` of `@babylonjs/core`.
 */
export interface NavigationPlugin {
  /** The navmesh that it has built. */
  navMesh?: object;
  /** Its obstacles, if it was built to have any. */
  tileCache?: { obstacles: ReadonlyMap<unknown, CacheObstacle> };
  /** The Recast that it runs on. */
  bjsRECAST?: object;
  /** Multiplies each frame's time. */
  timeFactor: number;
  /** The nearest point on its navmesh. */
  getClosestPoint?(position: Point): Point;
  /** How far from a point it looks for the navmesh, along each axis. */
  getDefaultQueryExtent(): { x: number; y: number; z: number };
  /** Sets that distance. */
  setDefaultQueryExtent(extent: Vector3): void;
}
