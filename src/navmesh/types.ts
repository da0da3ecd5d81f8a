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
  /** The headroom that its floors have. */
  readonly agentHeight: number;
  /** The highest step that it crosses. */
  readonly maxClimb: number;
  /** The corners of the box that holds it, in world space. */
  readonly bounds: { readonly min: Readonly<Point>; readonly max: Readonly<Point> };
  /** How many polygons it is made of. */
  readonly polygonCount: number;
}

/** An upright box. */
export interface BoxShape {
  /** Its centre. */
  position: Point;
  /** The full extent along each axis. A box may have no thickness. */
  size: Point;
  /** Radians about the y axis, as a Babylon node's `rotation.y`. @default 0 */
  angle?: number;
}

/** An upright cylinder. */
export interface CylinderShape {
  /** Its centre. */
  position: Point;
  /** Half its width. */
  radius: number;
  /** From its bottom to its top. */
  height: number;
}

/** The form of an obstacle or an area. */
export type Shape = BoxShape | CylinderShape;

/** A way between two points that is not a walk: a jump, a ladder, a lift. */
export interface LinkOptions {
  /** One end. It is moved to the nearest point of the navmesh. */
  start: Point;
  /** The other end, which is moved likewise. */
  end: Point;
  /** Whether it also leads from `end` to `start`. @default true */
  bidirectional?: boolean;
  /** The area, 0 to 63, whose cost a filter applies to it. @default 0 */
  area?: number;
  /** Hands the crossing to the game, which moves the agent and then calls `crowd.finishLink`. @default false */
  manual?: boolean;
}
