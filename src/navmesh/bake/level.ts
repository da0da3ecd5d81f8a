// Checks a level's triangles and sorts them into tiles. The tiles are fixed in the world, so that what one holds does
// not depend on the level's bounds.
import { checkInteger, checkRange, describe, LARGEST } from '../../check.js';
import { cos } from '../../math/portable.js';
import { listAt } from '../stitch.js';
import type { Geometry } from '../types.js';
import type { BakeSettings } from './settings.js';

/** In cells. Large, so that open ground has few polygons. */
export const TILE_SIZE = 384;
/** In cells. Across more, 32-bit floats could not place an agent well within a cell. */
const MAX_SPAN = 1 << 20;
const MAX_TILES = 1 << 14;
/** In agent heights. Across more, a tile's voxels would be too coarse for stairs. */
const MAX_RISE = 350;
/**
 * In cells. The world's origin is near the middle of a tile, so that a small level round it needs only one, and off it,
 * so that polygons do not meet on the round coordinates that games line their agents up on.
 */
export const ORIGIN_CELL = TILE_SIZE / 2 + 7;
const ROW = Math.ceil(MAX_SPAN / TILE_SIZE) + 4;
/** In cells: how far a triangle is drawn back, so that one that only touches a cell does not fill it. */
export const INSET = 1 / 256;
/** The numbers of as many triangles as are sorted between pauses. */
const BATCH = 9 * 16384;

export interface Level {
  /** Nine numbers for each triangle: x and z in cells from the corner of the tile at the world's origin, and y in world units. */
  triangles: Float64Array;
  min: number[];
  max: number[];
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
  for (let k = 0; k < triangles.length; k += 3) {
    triangles[k] = triangles[k] / cellSize + ORIGIN_CELL;
    triangles[k + 2] = triangles[k + 2] / cellSize + ORIGIN_CELL;
  }
  return { triangles, min, max };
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

/** Returns a test of whether a normal is a floor's. */
export function floorTestFor({ winding, maxSlope }: BakeSettings): (x: number, y: number, z: number) => boolean {
  const least = cos((maxSlope * Math.PI) / 180) - 1e-6;
  return (x, y, z) => {
    const up = winding === 'either' ? Math.abs(y) : winding === 'clockwise' ? -y : y;
    return up > least * Math.sqrt(x * x + y * y + z * z);
  };
}

export interface Tile {
  /** Its corner, in the level's cells. */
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

export const radiusInCells = ({ agentRadius, cellSize }: BakeSettings): number =>
  Math.ceil(agentRadius / cellSize - 1e-6);
/** Tiles overlap by this many cells, so that neighbours agree about the ground along their border. */
export const borderOf = (settings: BakeSettings): number => 3 * radiusInCells(settings) + 5;

/** Only tiles that hold a floor are made, so the cost follows the ground and not the level's extent. */
export async function tileLevel(
  { triangles, min }: Level,
  settings: BakeSettings,
  pause: () => Promise<void>,
): Promise<Tiling> {
  const floors = new Uint8Array(triangles.length / 9);
  const solids: number[] = [];
  const members = new Map<number, number[]>();
  const isFloor = floorTestFor(settings);
  // A tile's key counts from a little before the level, since its own number may be too large to pack.
  const [column0, row0] = [min[0], min[2]].map((low) => tileOf(low / settings.cellSize + ORIGIN_CELL) - 1);
  const keyOf = (column: number, row: number): number => (row - row0) * ROW + (column - column0);
  const addTile = (column: number, row: number): void => {
    listAt(members, keyOf(column, row));
    if (members.size > MAX_TILES)
      throw tooLarge(`has ground in more than ${MAX_TILES} tiles of ${TILE_SIZE * settings.cellSize} square`);
  };
  const addMember = (column: number, row: number, k: number): unknown => members.get(keyOf(column, row))?.push(k);
  let upward = 0;
  for (let k = 0; k < triangles.length; k += 9) {
    if (k % BATCH === 0) await pause();
    const [x, y, z] = normalOf(triangles, k, settings.cellSize);
    if (x || y || z) solids.push(k);
    if (!isFloor(x, y, z)) continue;
    floors[k / 9] = Math.abs(x) + Math.abs(z) < 1e-3 * Math.abs(y) ? 1 : 2;
    upward += y;
    visitTiles(triangles, k, -INSET, addTile);
  }
  const border = borderOf(settings);
  for (const k of solids) {
    if (k % BATCH === 0) await pause();
    visitTiles(triangles, k, border, addMember);
  }
  const tiles = [...members]
    .sort(([a], [b]) => a - b)
    .map(([key, list]) => ({
      x: (column0 + (key % ROW)) * TILE_SIZE,
      z: (row0 + Math.floor(key / ROW)) * TILE_SIZE,
      members: list,
    }));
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

const tileOf = (cell: number): number => Math.floor(cell / TILE_SIZE);

/** Visits the tiles within `margin` cells of a triangle, a row at a time. */
function visitTiles(
  t: Float64Array,
  k: number,
  margin: number,
  visit: (column: number, row: number, k: number) => unknown,
): void {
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
    for (let column = tileOf(left - margin); column <= tileOf(right + margin); column++) visit(column, row, k);
  }
}
