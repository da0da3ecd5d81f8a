// What is used of Babylon's two navigation plugins. Recast's own types are left out, since a plugin may have been built
// against another version.
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Point } from '../../src/math/point.js';

/** As recast-navigation's tile cache lists them. A cylinder's position is its base. */
export type CacheObstacle =
  | { type: 'box'; position: Point; halfExtents: Point; angle: number }
  | { type: 'cylinder'; position: Point; radius: number; height: number };

/** That of @babylonjs/addons, or the older RecastJSPlugin of @babylonjs/core. */
export interface NavigationPlugin {
  navMesh?: object;
  tileCache?: { obstacles: ReadonlyMap<unknown, CacheObstacle> };
  /** The Recast that it runs on. */
  bjsRECAST?: object;
  timeFactor: number;
  getClosestPoint?(position: Point): Point;
  getDefaultQueryExtent(): { x: number; y: number; z: number };
  setDefaultQueryExtent(extent: Vector3): void;
}
