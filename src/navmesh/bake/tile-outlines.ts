// A baked tile as it is kept for the next bake, and the outlines that it gives.
import type { Point } from '../../math/point.js';
import { BORDER, type Corner, type Outline, WALL } from '../outline.js';
import type { Piece } from './job.js';
import { ORIGIN_CELL, type Tile } from './level.js';

/**
 * The count of roomy cells, and the base of its heights in `BASE_STEP`s. Then for each polygon: its counts of corners
 * and of triangles; x, y, z and what lies beyond for each corner; and x, y, z three times for each triangle. X and z are
 * in cells within the tile, and y is in world units above the base.
 */
export type BakedTile = Float32Array;

/** In cells. A base keeps heights precise in a level that is far up or down, and is zero in any other. */
const BASE_STEP = 1 << 14;
const NONE = 0xffff;
const ON_BORDER = 0x8000;

export const roomyCellsOf = (tile: BakedTile): number => tile[0];

/** Where the points of a polygon's height triangles are. One triangle tells the height of a level polygon. */
function surfaceOf({ points, details, triangles }: Piece, polygon: number, corners: number[]): number[] {
  const surface: number[] = [];
  const [firstPoint, firstTriangle] = [details[4 * polygon], details[4 * polygon + 2]];
  for (let k = 4 * firstTriangle; k < 4 * (firstTriangle + details[4 * polygon + 3]); k++) {
    if (k % 4 < 3) surface.push(3 * (firstPoint + triangles[k]));
  }
  if (surface.length === 0)
    for (let k = 2; k < corners.length; k++) surface.push(corners[0], corners[k - 1], corners[k]);
  return surface.every((at) => points[at + 1] === points[surface[0] + 1]) ? surface.slice(0, 3) : surface;
}

export function packTile(pieces: Piece[], cellSize: number): BakedTile {
  const anyHeight = pieces.find(({ points }) => points.length > 0)?.points[1] ?? 0;
  const steps = Math.fround(Math.trunc(anyHeight / BASE_STEP)) + 0;
  const numbers = [pieces.reduce((sum, { roomyCells }) => sum + roomyCells, 0), steps];
  let first = 0;
  for (const piece of pieces) {
    const { polygons, maxCorners, points } = piece;
    const add = (at: number): number =>
      numbers.push(points[at], (points[at + 1] - steps * BASE_STEP) * cellSize, points[at + 2]);
    const count = polygons.length / (2 * maxCorners);
    for (let polygon = 0, at = 0; polygon < count; polygon++, at += 2 * maxCorners) {
      const corners: number[] = [];
      while (corners.length < maxCorners && polygons[at + corners.length] !== NONE) {
        corners.push(3 * polygons[at + corners.length]);
      }
      const surface = surfaceOf(piece, polygon, corners);
      numbers.push(corners.length, surface.length / 3);
      // Recast lists a polygon's corners the other way round.
      for (let k = corners.length - 1; k >= 0; k--) {
        const neighbour = polygons[at + maxCorners + k];
        add(corners[(k + 1) % corners.length]);
        numbers.push(neighbour === NONE ? WALL : neighbour & ON_BORDER ? BORDER : first + neighbour);
      }
      surface.forEach(add);
    }
    first += count;
  }
  return new Float32Array(numbers);
}

export function addOutlines(outlines: Outline[], baked: BakedTile, tile: Tile, cellSize: number, origin: Point): void {
  const first = outlines.length;
  const lift = baked[1] * BASE_STEP * cellSize - origin.y;
  const xAt = (at: number): number => Math.fround((tile.x - ORIGIN_CELL + baked[at]) * cellSize - origin.x);
  const yAt = (at: number): number => Math.fround(baked[at + 1] + lift);
  const zAt = (at: number): number => Math.fround((tile.z - ORIGIN_CELL + baked[at + 2]) * cellSize - origin.z);
  for (let at = 2; at < baked.length; ) {
    const cornersEnd = at + 2 + 4 * baked[at];
    const end = cornersEnd + 9 * baked[at + 1];
    const corners: Corner[] = [];
    const triangles: number[] = [];
    for (at += 2; at < cornersEnd; at += 4) {
      const beyond = baked[at + 3] | 0;
      corners.push({ x: xAt(at), y: yAt(at), z: zAt(at), beyond: beyond < 0 ? beyond : first + beyond });
    }
    for (; at < end; at += 3) triangles.push(xAt(at), yAt(at), zAt(at));
    outlines.push({ corners, triangles, area: 0, flags: 1 });
  }
}
