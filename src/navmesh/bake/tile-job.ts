// What each tile is baked from, and a key that is the same whenever that is.
import { wordsOf } from '../../bytes/checksum.js';
import { turn } from '../outline.js';
import type { TileJob, Window } from './job.js';
import { borderOf, INSET, type Level, normalOf, radiusInCells, TILE_SIZE, type Tile, type Tiling } from './level.js';
import type { BakeSettings } from './settings.js';

function stir(digest: number, word: number, factor: number): number {
  const once = Math.imul(digest ^ word, factor);
  const twice = Math.imul(once ^ (once >>> 15), factor);
  return twice ^ (twice >>> 13);
}

/** Two words for each `stride` numbers. A single word would be the same for two triangles in any large level. */
function digestsOf(numbers: Float64Array, stride: number): Int32Array {
  const words = wordsOf(numbers);
  const digests = new Int32Array((2 * numbers.length) / stride);
  for (let k = 0, at = 0; k < digests.length; k += 2) {
    let first = 1;
    let second = 2;
    for (const end = at + 2 * stride; at < end; at++) {
      first = stir(first, words[at], 0x9e3779b1);
      second = stir(second, words[at], 0x85ebca77);
    }
    digests[k] = first;
    digests[k + 1] = second;
  }
  return digests;
}

export class TileJobs {
  private readonly digests: Int32Array;

  constructor(
    private readonly level: Level,
    private readonly tiling: Tiling,
    private readonly settings: BakeSettings,
  ) {
    this.digests = digestsOf(level.triangles, 9);
  }

  /** The order of the triangles makes no difference, since a game's list of meshes is seldom stable. */
  keyOf({ x, z, members }: Tile): string {
    const { agentRadius, agentHeight, maxClimb, cellSize } = this.settings;
    const { floors, facing } = this.tiling;
    let [first, second] = digestsOf(Float64Array.of(x, z, agentRadius, agentHeight, maxClimb, cellSize, facing), 7);
    for (const k of members) {
      first = (first + stir(this.digests[2 * (k / 9)], floors[k / 9], 0x9e3779b1)) | 0;
      second = (second + stir(this.digests[2 * (k / 9) + 1], floors[k / 9], 0x85ebca77)) | 0;
    }
    return `${first} ${second}`;
  }

  /** The part of the tile that its floors reach. */
  windowOf({ x, z, members }: Tile): Window {
    const t = this.level.triangles;
    let [x0, z0, x1, z1] = [TILE_SIZE, TILE_SIZE, 0, 0];
    for (const k of members) {
      if (!this.tiling.floors[k / 9]) continue;
      x0 = Math.min(x0, t[k] - x, t[k + 3] - x, t[k + 6] - x);
      x1 = Math.max(x1, t[k] - x, t[k + 3] - x, t[k + 6] - x);
      z0 = Math.min(z0, t[k + 2] - z, t[k + 5] - z, t[k + 8] - z);
      z1 = Math.max(z1, t[k + 2] - z, t[k + 5] - z, t[k + 8] - z);
    }
    const from = (low: number): number => Math.max(Math.floor(low), 0);
    const to = (high: number): number => Math.min(Math.ceil(high), TILE_SIZE);
    return [from(x0), from(z0), to(x1), to(z1)];
  }

  /** The height of a tile that lies within one level triangle and has no other. All such tiles bake alike. */
  openHeightOf({ x, z, members }: Tile): number | undefined {
    const [ax, ay, az, bx, by, bz, cx, cy, cz] = this.level.triangles.subarray(members[0], members[0] + 9);
    const sign = turn(ax, az, bx, bz, cx, cz);
    const holds = (px: number, pz: number): boolean =>
      [turn(ax, az, bx, bz, px, pz), turn(bx, bz, cx, cz, px, pz), turn(cx, cz, ax, az, px, pz)].every(
        (side) => side * sign > 0,
      );
    const ends = [-borderOf(this.settings), TILE_SIZE + borderOf(this.settings)];
    const isLevel = members.length === 1 && ay === by && ay === cy;
    return isLevel && ends.every((dx) => ends.every((dz) => holds(x + dx, z + dz))) ? ay : undefined;
  }

  /** A tile's triangles in cells from its own corner, where 32-bit floats are precise wherever the level is. */
  jobFor(tile: Tile): TileJob {
    const { level, tiling, settings } = this;
    const { cellSize } = settings;
    const t = level.triangles;
    const members = this.inOrder(tile);
    const vertices = new Float64Array(members.length * 9);
    const insets = new Float32Array(members.length * 2);
    const floors = new Uint8Array(members.length);
    members.forEach((k, member) => {
      for (let offset = 0; offset < 9; offset += 3) {
        vertices[9 * member + offset] = t[k + offset] - tile.x;
        vertices[9 * member + offset + 1] = t[k + offset + 1] / cellSize;
        vertices[9 * member + offset + 2] = t[k + offset + 2] - tile.z;
      }
      floors[member] = tiling.floors[k / 9];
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
      window: this.windowOf(tile),
      border: borderOf(settings),
      radius: radiusInCells(settings),
      height: settings.agentHeight / cellSize,
      climb: settings.maxClimb / cellSize,
    };
  }

  /**
   * Recast's voxels depend on the order. Floors come first, or one would make the top of a wall on it walkable, and
   * then rows, which keeps the voxels in the processor's cache.
   */
  private inOrder({ members }: Tile): number[] {
    const { floors } = this.tiling;
    const t = this.level.triangles;
    return members.slice().sort((a, b) => {
      let order = floors[b / 9] - floors[a / 9];
      for (let k = 8; k >= 0 && order === 0; k--) order = t[a + k] - t[b + k];
      return order;
    });
  }
}
