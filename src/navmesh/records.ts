// Reads and writes the flat mesh's records.
import { floatsOf } from '../bytes/checksum.js';
import { EDGE_ENDS_AT_WALL, EDGE_STARTS_AT_WALL } from '../kernel/constants.js';
import type { Point } from '../math/point.js';
import { EdgeField as E, PolygonField as P, TriangleField as T } from '../wasm/layout.generated.js';
import type { FlatMesh } from './flat-mesh.js';
import { type Corner, heightAmong, turn } from './outline.js';

/** No sound mesh has more polygons round one vertex. */
const MAX_FAN = 256;

export class Records {
  readonly polygons: Int32Array;
  readonly edges: Int32Array;
  readonly triangles: Float32Array;
  readonly polygonFloats: Float32Array;
  readonly edgeFloats: Float32Array;

  constructor({ polygons, edges, triangles }: Pick<FlatMesh, 'polygons' | 'edges' | 'triangles'>) {
    this.polygons = polygons;
    this.edges = edges;
    this.triangles = triangles;
    this.polygonFloats = floatsOf(polygons);
    this.edgeFloats = floatsOf(edges);
  }

  get(polygon: number, field: number): number {
    return this.polygons[polygon * P.WORDS + field];
  }

  set(polygon: number, field: number, value: number): void {
    this.polygons[polygon * P.WORDS + field] = value;
  }

  bound(polygon: number, field: number): number {
    return this.polygonFloats[polygon * P.WORDS + field];
  }

  /** Where the record of a polygon's kth edge starts, counting round and round. */
  edgeAt(polygon: number, k: number): number {
    return (this.get(polygon, P.firstEdge) + (k % this.get(polygon, P.edgeCount))) * E.WORDS;
  }

  cornersOf(polygon: number): Corner[] {
    const { edges, edgeFloats } = this;
    const corners: Corner[] = [];
    for (let k = 0; k < this.get(polygon, P.edgeCount); k++) {
      const at = this.edgeAt(polygon, k);
      const x = edgeFloats[at + E.startX];
      corners.push({ x, y: edgeFloats[at + E.startY], z: edgeFloats[at + E.startZ], beyond: edges[at + E.beyond] });
    }
    return corners;
  }

  holds(polygon: number, x: number, z: number): boolean {
    const ends = this.edgeFloats;
    for (let k = 0; k < this.get(polygon, P.edgeCount); k++) {
      const at = this.edgeAt(polygon, k);
      if (turn(ends[at + E.startX], ends[at + E.startZ], ends[at + E.endX], ends[at + E.endZ], x, z) < 0) return false;
    }
    return true;
  }

  heightAt(polygon: number, x: number, z: number): number {
    const from = this.get(polygon, P.firstTriangle) * T.WORDS;
    const to = from + this.get(polygon, P.triangleCount) * T.WORDS;
    const lowest = this.bound(polygon, P.minY);
    if (from === to) return lowest;
    return Math.min(Math.max(heightAmong(this.triangles, x, z, from, to), lowest), this.bound(polygon, P.maxY));
  }

  writeEdge(edge: number, start: Point, end: Point, beyond: number, info: number): void {
    const { edges, edgeFloats } = this;
    const at = edge * E.WORDS;
    // Adding zero turns -0 into 0, so that equal points have equal bits.
    edgeFloats[at + E.startX] = start.x + 0;
    edgeFloats[at + E.startY] = start.y + 0;
    edgeFloats[at + E.startZ] = start.z + 0;
    edgeFloats[at + E.endX] = end.x + 0;
    edgeFloats[at + E.endY] = end.y + 0;
    edgeFloats[at + E.endZ] = end.z + 0;
    edges[at + E.beyond] = beyond;
    edges[at + E.info] = info;
  }

  /** Writes a polygon's edges from `firstEdge` on, and its bounds in the ground plane. */
  writeOutline(polygon: number, firstEdge: number, corners: readonly Corner[]): void {
    let [minX, minZ, maxX, maxZ] = [Infinity, Infinity, -Infinity, -Infinity];
    corners.forEach((corner, k) => {
      this.writeEdge(firstEdge + k, corner, corners[(k + 1) % corners.length], corner.beyond, 0);
      minX = Math.min(minX, corner.x);
      minZ = Math.min(minZ, corner.z);
      maxX = Math.max(maxX, corner.x);
      maxZ = Math.max(maxZ, corner.z);
    });
    const at = polygon * P.WORDS;
    this.polygons[at + P.firstEdge] = firstEdge;
    this.polygons[at + P.edgeCount] = corners.length;
    this.polygonFloats[at + P.minX] = minX;
    this.polygonFloats[at + P.minZ] = minZ;
    this.polygonFloats[at + P.maxX] = maxX;
    this.polygonFloats[at + P.maxZ] = maxZ;
  }

  /** Which edge of the polygon beyond is the other side of this one, or -1. */
  twinOf(polygon: number, k: number): number {
    const { edges } = this;
    const at = this.edgeAt(polygon, k);
    const beyond = edges[at + E.beyond];
    if (beyond < 0) return -1;
    const first = this.get(beyond, P.firstEdge);
    for (let twin = this.get(beyond, P.edgeCount) - 1; twin >= 0; twin--) {
      const other = (first + twin) * E.WORDS;
      if (edges[other + E.beyond] !== polygon) continue;
      if (edges[at + E.startX] !== edges[other + E.endX] || edges[at + E.startZ] !== edges[other + E.endZ]) continue;
      if (edges[at + E.endX] === edges[other + E.startX] && edges[at + E.endZ] === edges[other + E.startZ]) return twin;
    }
    return -1;
  }

  /** Sets the wall bits of a polygon's vertices, and of the neighbours that come after it round each. */
  markWallVertices(polygon: number, onChange?: (polygon: number) => void): void {
    for (let k = 0; k < this.get(polygon, P.edgeCount); k++) {
      const fan = [polygon, k];
      const touchesWall = !this.goRound(fan);
      for (let at = 0; at < fan.length; at += 2)
        if (this.markVertex(fan[at], fan[at + 1], touchesWall)) onChange?.(fan[at]);
    }
  }

  /**
   * Goes round a vertex from neighbour to neighbour, and adds each, with its number for the vertex, to `fan`. Only a
   * wall keeps that from coming full circle.
   */
  private goRound(fan: number[]): boolean {
    for (let here = fan[0], edge = fan[1]; fan.length < 2 * MAX_FAN; fan.push(here, edge)) {
      const twin = this.twinOf(here, edge);
      if (twin < 0) break;
      here = this.edges[this.edgeAt(here, edge) + E.beyond];
      edge = twin + 1;
      if (here === fan[0]) return true;
    }
    return false;
  }

  /** Returns whether that changed it. */
  private markVertex(polygon: number, k: number, touchesWall: boolean): boolean {
    const leaving = this.edgeAt(polygon, k) + E.info;
    if ((this.edges[leaving] & EDGE_STARTS_AT_WALL) > 0 === touchesWall) return false;
    this.edges[leaving] ^= EDGE_STARTS_AT_WALL;
    this.edges[this.edgeAt(polygon, k + this.get(polygon, P.edgeCount) - 1) + E.info] ^= EDGE_ENDS_AT_WALL;
    return true;
  }
}
