// Checks a level's triangles and sorts them into tiles.
import { checkInteger, checkRange, describe, LARGEST } from '../../check.js';
import { cos } from '../../math/portable.js';
import { turn } from '../outline.js';
import { listAt } from '../stitch.js';
import type { Geometry } from '../types.js';
import type { BakeSettings } from './settings.js';
import type { TileJob } from './tile.js';

/** In cells. Large, so that open ground has few polygons. */
export const TILE_SIZE = 384;
/** In cells. Across more, 32-bit floats could not place an agent well within a cell. */
const MAX_SPAN = 1 << 20;
const MAX_TILES = 1 << 14;
/** In agent heights. Across more, a tile's voxels would be too coarse for stairs. */
const MAX_RISE = 350;
const ROW = Math.ceil(MAX_SPAN / TILE_SIZE) + 2;
/** In cells: how far a triangle is drawn back, so that one that only touches a cell does not fill it. */
const INSET = 1 / 256;
/** The numbers of as many triangles as are sorted between pauses. */
const BATCH = 9 * 16384;

export interface Level {
  /** Nine numbers for each triangle: x and z in cells from `corner`, and y in world units. */
  triangles: Float64Array;
  min: number[];
  max: number[];
  /** x and z of the first tile, in cells from the world's origin. */
  corner: [number, number];
}

export function readLevel(geometry: Geometry, { cellSize }: BakeSettings): Level {
  const { positions, indices } = geometry ?? {};
  checkTriples('positions', positions);
  if (indices) checkTriples('indices', indices);
  else if (positions.length % 9) {
    throw new RangeError(`geometry has ${positions.length / 3} vertices and no indices; give three for each triangle.`);
  }
  const vertexCount = positions.length / 3;
  const triangles = new Float64Array(indices ? indices.length * 3 : positions.length);
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  for (let k = 0; k < triangles.length / 3; k++) {
    const vertex = indices ? indices[k] : k;
    if (vertex >>> 0 !== vertex || vertex >= vertexCount)
      checkInteger(`geometry.indices[${k}]`, vertex, 0, vertexCount - 1);
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * vertex + axis];
      if (typeof value !== 'number' || !(Math.abs(value) <= LARGEST)) {
        checkRange(`geometry.positions[${3 * vertex + axis}]`, value, -LARGEST, LARGEST);
      }
      triangles[3 * k + axis] = value;
      min[axis] = Math.min(min[axis], value);
      max[axis] = Math.max(max[axis], value);
    }
  }
  const span = Math.max(...max.map((high, axis) => high - min[axis]));
  if (span > MAX_SPAN * cellSize) throw tooLarge(`is ${span} across, and at most ${MAX_SPAN * cellSize} fits`);
  const corner: Level['corner'] = [Math.floor(min[0] / cellSize), Math.floor(min[2] / cellSize)];
  for (let k = 0; k < triangles.length; k += 3) {
    triangles[k] = triangles[k] / cellSize - corner[0];
    triangles[k + 2] = triangles[k + 2] / cellSize - corner[1];
  }
  return { triangles, min, max, corner };
}

function checkTriples(name: string, list: ArrayLike<number> | undefined): void {
  if (typeof list !== 'object' || typeof list?.length !== 'number') {
    throw new TypeError(`geometry.${name} is ${describe(list)}; give an array or typed array of numbers.`);
  }
  if (list.length === 0) throw new RangeError(`geometry.${name} is empty; give the level's triangles.`);
  if (list.length % 3) throw new RangeError(`geometry.${name} has ${list.length} numbers; give a multiple of three.`);
}

const tooLarge = (fact: string): RangeError =>
  new RangeError(`The level ${fact}. Leave out scenery, give agentRadius in the level's units, or raise cellSize.`);

/** Of the triangle that starts at `k`. Up if its corners run counter-clockwise, and as long as twice its area. */
export function normalOf(t: Float64Array, k: number, cellSize: number): [number, number, number] {
  const [ux, uy, uz] = [t[k + 3] - t[k], (t[k + 4] - t[k + 1]) / cellSize, t[k + 5] - t[k + 2]];
  const [vx, vy, vz] = [t[k + 6] - t[k], (t[k + 7] - t[k + 1]) / cellSize, t[k + 8] - t[k + 2]];
  return [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
}

export function isFloor([x, y, z]: number[], { winding, maxSlope }: BakeSettings): boolean {
  const up = winding === 'either' ? Math.abs(y) : winding === 'clockwise' ? -y : y;
  return up > (cos((maxSlope * Math.PI) / 180) - 1e-6) * Math.sqrt(x * x + y * y + z * z);
}

export interface Tile {
  /** In cells from the level's corner. */
  x: number;
  z: number;
  /** Where each triangle that touches it starts. */
  members: number[];
}

export interface Tiling {
  tiles: Tile[];
  /** As in a TileJob. */
  floors: Uint8Array;
  /** 1 if most ground runs counter-clockwise, otherwise -1. It tells which side of a wall is its inside. */
  facing: number;
}

const radiusInCells = ({ agentRadius, cellSize }: BakeSettings): number => Math.ceil(agentRadius / cellSize - 1e-6);
/** Tiles overlap by this many cells, so that neighbours agree about the ground along their border. */
const borderOf = (settings: BakeSettings): number => 3 * radiusInCells(settings) + 5;

/** Only tiles that hold a floor are made, so the cost follows the ground and not the level's extent. */
export async function tileLevel(
  { triangles }: Level,
  settings: BakeSettings,
  pause: () => Promise<void>,
): Promise<Tiling> {
  const floors = new Uint8Array(triangles.length / 9);
  const solids: number[] = [];
  const members = new Map<number, number[]>();
  let upward = 0;
  for (let k = 0; k < triangles.length; k += 9) {
    if (k % BATCH === 0) await pause();
    const normal = normalOf(triangles, k, settings.cellSize);
    if (normal.some(Boolean)) solids.push(k);
    if (!isFloor(normal, settings)) continue;
    floors[k / 9] = Math.abs(normal[0]) + Math.abs(normal[2]) < 1e-3 * Math.abs(normal[1]) ? 1 : 2;
    upward += normal[1];
    visitTiles(triangles, k, -INSET, (key) => {
      listAt(members, key);
      if (members.size > MAX_TILES)
        throw tooLarge(`has ground in more than ${MAX_TILES} tiles of ${TILE_SIZE * settings.cellSize} square`);
    });
  }
  const border = borderOf(settings);
  for (const k of solids) {
    if (k % BATCH === 0) await pause();
    visitTiles(triangles, k, border, (key) => members.get(key)?.push(k));
  }
  const tiles = [...members]
    .sort(([a], [b]) => a - b)
    .map(([key, list]) => ({ x: (key % ROW) * TILE_SIZE, z: Math.floor(key / ROW) * TILE_SIZE, members: list }));
  for (const tile of tiles)
    checkRise(
      triangles,
      tile.members.filter((k) => floors[k / 9]),
      MAX_RISE * settings.agentHeight,
    );
  return { tiles, floors, facing: upward < 0 ? -1 : 1 };
}

function checkRise(t: Float64Array, floors: number[], limit: number): void {
  const lowest = floors.reduce((y, k) => Math.min(y, t[k + 1], t[k + 4], t[k + 7]), Infinity);
  const highest = floors.reduce((y, k) => Math.max(y, t[k + 1], t[k + 4], t[k + 7]), -Infinity);
  if (highest - lowest <= limit) return;
  throw new RangeError(
    `The level has floors at heights ${lowest} and ${highest} in one place, and at most ${limit} apart fits. Leave out the sky box and any plane far below.`,
  );
}

/** Visits the tiles within `margin` cells of a triangle, a row at a time. */
function visitTiles(t: Float64Array, k: number, margin: number, visit: (key: number) => void): void {
  const tileOf = (cell: number): number => Math.max(0, Math.floor(cell / TILE_SIZE));
  const lastRow = tileOf(Math.max(t[k + 2], t[k + 5], t[k + 8]) + margin);
  for (let row = tileOf(Math.min(t[k + 2], t[k + 5], t[k + 8]) - margin); row <= lastRow; row++) {
    const near = row * TILE_SIZE - margin;
    const far = (row + 1) * TILE_SIZE + margin;
    let left = Infinity;
    let right = -Infinity;
    for (let side = 0; side < 9; side += 3) {
      const a = k + side;
      const b = k + ((side + 3) % 9);
      if (Math.max(t[a + 2], t[b + 2]) < near || Math.min(t[a + 2], t[b + 2]) > far) continue;
      const slope = (t[b] - t[a]) / (t[b + 2] - t[a + 2] || 1);
      const from = t[a] + slope * (Math.min(Math.max(t[a + 2], near), far) - t[a + 2]);
      const to = t[b] + slope * (Math.min(Math.max(t[b + 2], near), far) - t[b + 2]);
      left = Math.min(left, from, to);
      right = Math.max(right, from, to);
    }
    for (let column = tileOf(left - margin); column <= tileOf(right + margin); column++) visit(row * ROW + column);
  }
}

/** A tile's triangles in cells from its own corner, where 32-bit floats are precise wherever the level is. */
export function jobFor(level: Level, tiling: Tiling, tile: Tile, settings: BakeSettings): TileJob {
  const { triangles: t } = level;
  const { cellSize } = settings;
  const vertices = new Float64Array(tile.members.length * 9);
  const insets = new Float32Array(tile.members.length * 2);
  const floors = Uint8Array.from(tile.members, (k) => tiling.floors[k / 9]);
  tile.members.forEach((k, member) => {
    for (let offset = 0; offset < 9; offset += 3) {
      vertices[9 * member + offset] = t[k + offset] - tile.x;
      vertices[9 * member + offset + 1] = t[k + offset + 1] / cellSize;
      vertices[9 * member + offset + 2] = t[k + offset + 2] - tile.z;
    }
    if (floors[member]) return;
    const [x, , z] = normalOf(t, k, cellSize);
    const scale = (-tiling.facing * INSET) / (Math.sqrt(x * x + z * z) || 1);
    insets[2 * member] = x * scale;
    insets[2 * member + 1] = z * scale;
  });
  return {
    vertices,
    insets,
    floors,
    size: TILE_SIZE,
    border: borderOf(settings),
    radius: radiusInCells(settings),
    height: settings.agentHeight / cellSize,
    climb: settings.maxClimb / cellSize,
  };
}

/** The height of a tile that lies within one level triangle and has no other. All such tiles bake alike. */
export function openHeightOf({ vertices, floors, size, border }: TileJob): number | undefined {
  const [ax, ay, az, bx, by, bz, cx, cy, cz] = vertices;
  const sign = turn(ax, az, bx, bz, cx, cz);
  const holds = (x: number, z: number): boolean =>
    [turn(ax, az, bx, bz, x, z), turn(bx, bz, cx, cz, x, z), turn(cx, cz, ax, az, x, z)].every(
      (side) => side * sign > 0,
    );
  const ends = [-border, size + border];
  return floors.length === 1 && ay === by && ay === cy && ends.every((x) => ends.every((z) => holds(x, z)))
    ? ay
    : undefined;
}
