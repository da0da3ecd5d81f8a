import type { Point } from '../math/point.js';

/** Triangles in world space, y up. */
export interface Geometry {
  /** x, y, z for each vertex. */
  positions: ArrayLike<number>;
  /** Three for each triangle. Without them, the vertices are taken three at a time. */
  indices?: ArrayLike<number> | null | undefined;
}

/** A baked level. It is plain data that never changes, so crowds can share it and it needs no disposing. */
export interface NavMesh {
  /** How far its edges lie inside the real walls. */
  readonly agentRadius: number;
  readonly agentHeight: number;
  readonly maxClimb: number;
  readonly bounds: { readonly min: Readonly<Point>; readonly max: Readonly<Point> };
  readonly polygonCount: number;
}

/** An upright box. `position` is its centre. */
export interface BoxShape {
  position: Point;
  /** The full extent along each axis. */
  size: Point;
  /** Radians about the y axis, as a Babylon node's `rotation.y`. @default 0 */
  angle?: number;
}

/** An upright cylinder. `position` is its centre. */
export interface CylinderShape {
  position: Point;
  radius: number;
  height: number;
}

export type Shape = BoxShape | CylinderShape;

/** A way between two points that is not a walk: a jump, a ladder, a lift. */
export interface LinkOptions {
  start: Point;
  end: Point;
  /** @default true */
  bidirectional?: boolean;
  /** The area, 0 to 63, whose cost a filter applies to it. @default 0 */
  area?: number;
  /** Hands the crossing to the game, which moves the agent and then calls `crowd.finishLink`. @default false */
  manual?: boolean;
}
