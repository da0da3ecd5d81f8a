// Turns Recast's polygons into outlines, and puts them down on the level's real floor.
import type { Point } from '../../math/point.js';
import { BORDER, type Corner, type Outline, reversed, turn, WALL } from '../outline.js';
import { listAt } from '../stitch.js';
import type { BakedTile, TileJob } from './tile.js';

const NONE = 0xffff;
const ON_BORDER = 0x8000;
/** In cells: the side of the squares into which vertices are sorted. */
const BIN = 8;

/** `place` turns cells within the tile into the mesh's coordinates. */
export function addOutlines(
  outlines: Outline[],
  job: TileJob,
  tile: BakedTile,
  place: (x: number, y: number, z: number) => Point,
): void {
  const { polygons, maxCorners, vertices, details, detailVertices, triangles } = tile;
  const heights = floorHeights(job, tile);
  const first = outlines.length;
  for (let polygon = 0; polygon < details.length / 4; polygon++) {
    const [firstVertex, , firstTriangle, triangleCount] = details.subarray(4 * polygon);
    const at = 2 * maxCorners * polygon;
    const corners: Corner[] = [];
    for (let k = 0; k < maxCorners && polygons[at + k] !== NONE; k++) {
      const vertex = 3 * polygons[at + k];
      const neighbour = polygons[at + maxCorners + k];
      const beyond = neighbour === NONE ? WALL : neighbour & ON_BORDER ? BORDER : first + neighbour;
      corners.push({ ...place(vertices[vertex], heights[firstVertex + k], vertices[vertex + 2]), beyond });
    }
    const surface: number[] = [];
    for (let k = 4 * firstTriangle; k < 4 * (firstTriangle + triangleCount); k++) {
      if (k % 4 === 3) continue;
      const vertex = firstVertex + triangles[k];
      const { x, y, z } = place(detailVertices[3 * vertex], heights[vertex], detailVertices[3 * vertex + 2]);
      surface.push(x, y, z);
    }
    outlines.push({ corners: reversed(corners), triangles: surface, area: 0, flags: 1 });
  }
}

/**
 * Recast gives each vertex the top of the highest voxel near it, and adds one more, so feet would float. This finds the
 * highest real floor at the vertex that is not above that, nor further below it than a step.
 */
function floorHeights({ vertices: t, floors, size, climb }: TileJob, tile: BakedTile): Float64Array {
  const { detailVertices: points, bottom, voxelHeight } = tile;
  const rough = (vertex: number): number => bottom + points[3 * vertex + 1] - 1.5 * voxelHeight;
  const heights = new Float64Array(points.length / 3).fill(-Infinity);
  const binOf = (cell: number): number => Math.floor(Math.min(Math.max(cell, 0), size) / BIN);
  const bins = new Map<number, number[]>();
  for (let vertex = 0; vertex < heights.length; vertex++) {
    listAt(bins, binOf(points[3 * vertex + 2]) * size + binOf(points[3 * vertex])).push(vertex);
  }
  for (let k = 0; k < t.length; k += 9) {
    if (!floors[k / 9]) continue;
    const [ax, ay, az, bx, by, bz, cx, cy, cz] = t.subarray(k, k + 9);
    const whole = turn(ax, az, bx, bz, cx, cz);
    for (let row = binOf(Math.min(az, bz, cz) - 1); row <= binOf(Math.max(az, bz, cz) + 1); row++) {
      for (let column = binOf(Math.min(ax, bx, cx) - 1); column <= binOf(Math.max(ax, bx, cx) + 1); column++) {
        for (const vertex of bins.get(row * size + column) ?? []) {
          const a = turn(bx, bz, cx, cz, points[3 * vertex], points[3 * vertex + 2]) / whole;
          const b = turn(cx, cz, ax, az, points[3 * vertex], points[3 * vertex + 2]) / whole;
          const y = cy + a * (ay - cy) + b * (by - cy);
          const isNear = y < rough(vertex) + 1 + voxelHeight && y > rough(vertex) - climb - 1;
          if (isNear && Math.min(a, b, 1 - a - b) > -1e-6) heights[vertex] = Math.max(heights[vertex], y);
        }
      }
    }
  }
  return heights.map((height, vertex) => (height > -Infinity ? height : rough(vertex)));
}
