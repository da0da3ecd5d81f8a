// The flat copy of the navmesh, as src/navmesh writes it. Coordinates are relative to the mesh's origin.

/**
 * A convex polygon. Its edges run counter-clockwise, so the inside is on their left, and may be collinear.
 *
 * The baked polygons come first. Which later records a piece and its edges get depends on the edits and queries that
 * came before, so no result may depend on those numbers or their order, not even to break a tie. The order of a
 * polygon's own edges, and of its own pieces, is always the same.
 * @shared
 */
@unmanaged
export class Polygon {
  firstEdge: i32;
  edgeCount: i32;
  /** Off-mesh links that leave from here. Their records follow the polygon's edges. */
  linkCount: i32;
  area: i32;
  flags: i32;
  /** The triangles that give its height. With none, it is level at `minY`. */
  firstTriangle: i32;
  triangleCount: i32;
  /** The baked polygon that this is a piece of, or its own index. */
  base: i32;
  /**
   * -1 for a polygon that is walked on. Otherwise obstacles or areas have cut it into this many pieces, maybe none, which
   * may be cut in their turn. A record that is not in use is all zero.
   */
  pieceCount: i32;
  firstPiece: i32;
  minX: f32;
  minY: f32;
  minZ: f32;
  maxX: f32;
  maxY: f32;
  maxZ: f32;
}

/**
 * A stretch of a polygon's outline with one polygon, or a wall, beyond all of it. Two polygons that meet give their
 * common ends the same bits. An off-mesh link is an edge from its entry to its exit, with the exit's polygon beyond.
 * @shared
 */
@unmanaged
export class Edge {
  startX: f32;
  startZ: f32;
  endX: f32;
  endZ: f32;
  /** The polygon on the other side, or -1 for a wall. */
  beyond: i32;
  /** See EDGE_STARTS_AT_WALL. */
  info: i32;
  startY: f32;
  endY: f32;
}

/**
 * Counter-clockwise, and never without area.
 * @shared
 */
@unmanaged
export class Triangle {
  ax: f32;
  ay: f32;
  az: f32;
  bx: f32;
  by: f32;
  bz: f32;
  cx: f32;
  cy: f32;
  cz: f32;
}
