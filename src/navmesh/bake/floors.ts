// A tile's real triangles, as opposed to their voxels. The source of each part is sent to a worker, so it uses
// nothing from outside itself.
import type { Band, TileJob, Voxels, Window } from './job.js';

/** The floors of a window and its border, sorted into squares of 8 cells. */
export class Floors {
  declare private readonly vertices: Float64Array;
  declare private readonly left: number;
  declare private readonly near: number;
  declare private readonly columns: number;
  /** A linked list for each square, of pairs: the next pair's place, and where a triangle starts. */
  declare private readonly heads: Int32Array;
  declare private readonly links: number[];
  /** The triangle that last held a point, which is likely to hold the next. */
  declare private last: number;

  constructor({ vertices, floors, window: [x0, z0, x1, z1], border }: TileJob) {
    this.vertices = vertices;
    this.left = (x0 - border) | 0;
    this.near = (z0 - border) | 0;
    this.columns = ((x1 - x0 + 2 * border) >> 3) + 1;
    this.heads = new Int32Array(this.columns * (((z1 - z0 + 2 * border) >> 3) + 1)).fill(-1);
    this.links = [];
    this.last = 9 * floors.findIndex(Boolean);
    for (let triangle = 0; triangle < floors.length; triangle++) if (floors[triangle]) this.add(9 * triangle);
  }

  /** Whether there is floor within `reach` of the height at all four corners of a cell. */
  coverCell(x: number, y: number, z: number, reach: number): boolean {
    const INSET = 1 / 64;
    const { links } = this;
    for (let corner = 0; corner < 4; corner++) {
      const px = x + (corner & 1 ? 1 - INSET : INSET);
      const pz = z + (corner & 2 ? 1 - INSET : INSET);
      let k = this.last;
      for (
        let link = this.firstLinkAt(x, z);
        !(Math.abs(this.heightOf(k, px, pz, 1e-9) - y) < reach);
        link = links[link]
      ) {
        if (link < 0) return false;
        k = links[link + 1];
      }
      this.last = k;
    }
    return true;
  }

  /** The highest floor at a point between two heights, or `low`. */
  highestAt(x: number, z: number, low: number, high: number): number {
    for (let link = this.firstLinkAt(x, z); link >= 0; link = this.links[link]) {
      const y = this.heightOf(this.links[link + 1], x, z, 1e-6);
      if (y > low && y < high) low = y;
    }
    return low;
  }

  private firstLinkAt(x: number, z: number): number {
    return this.heads[((z - this.near) >> 3) * this.columns + ((x - this.left) >> 3)];
  }

  /** Infinite if the point is outside the triangle by more than `slack` of its size. */
  private heightOf(k: number, x: number, z: number, slack: number): number {
    const t = this.vertices;
    const a = (t[k + 3] - x) * (t[k + 8] - z) - (t[k + 5] - z) * (t[k + 6] - x);
    const b = (t[k + 6] - x) * (t[k + 2] - z) - (t[k + 8] - z) * (t[k] - x);
    const c = (t[k] - x) * (t[k + 5] - z) - (t[k + 2] - z) * (t[k + 3] - x);
    const whole = a + b + c;
    const least = -slack * whole * whole;
    if (a * whole <= least || b * whole <= least || c * whole <= least) return Infinity;
    return t[k + 7] + (a * (t[k + 1] - t[k + 7]) + b * (t[k + 4] - t[k + 7])) / whole;
  }

  private add(k: number): void {
    const HAIR = 1 / 64;
    const { vertices: t, heads, links, columns, left, near } = this;
    const first = Math.max((Math.min(t[k], t[k + 3], t[k + 6]) - left - HAIR) >> 3, 0);
    const last = Math.min((Math.max(t[k], t[k + 3], t[k + 6]) - left + HAIR) >> 3, columns - 1);
    const firstRow = Math.max((Math.min(t[k + 2], t[k + 5], t[k + 8]) - near - HAIR) >> 3, 0);
    const lastRow = (Math.max(t[k + 2], t[k + 5], t[k + 8]) - near + HAIR) >> 3;
    for (let row = firstRow * columns; row <= lastRow * columns && row < heads.length; row += columns) {
      for (let square = row + first; square <= row + last; square++) heads[square] = links.push(heads[square], k) - 2;
    }
  }
}

export function voxelsFor({ vertices, floors, height }: TileJob): Voxels {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let k = 0; k < vertices.length; k += 9) {
    if (!floors[k / 9]) continue;
    lowest = Math.min(lowest, vertices[k + 1], vertices[k + 4], vertices[k + 7]);
    highest = Math.max(highest, Math.max(vertices[k + 1], vertices[k + 4], vertices[k + 7]) + height);
  }
  // Recast counts a span's height in 13 bits, and headroom in 8.
  let voxelHeight = Math.max(Math.min(0.25, height / 16), height / 250);
  while ((highest - lowest) / voxelHeight > 8000) voxelHeight *= 2;
  // Half a voxel off round heights, where floors tend to be and rounding could go either way.
  const bottom = (Math.floor(lowest / voxelHeight) - 1.5) * voxelHeight;
  return { bottom, voxelHeight, top: highest - bottom + 1 };
}

/** The triangles that matter to one band of one window. */
export function partOf(job: TileJob, window: Window, { low, limit }: Band): TileJob {
  /** In agent heights: how far up or down a stair the ground can affect a span, and the headroom above that. */
  const MARGIN = 5;
  const { vertices: t, border, height } = job;
  const overlaps = (at: number, from: number, to: number): boolean =>
    Math.max(t[at], t[at + 3], t[at + 6]) >= from && Math.min(t[at], t[at + 3], t[at + 6]) <= to;
  const kept = [...job.floors.keys()].filter(
    (triangle) =>
      overlaps(9 * triangle, window[0] - border, window[2] + border) &&
      overlaps(9 * triangle + 1, low - MARGIN * height, limit + MARGIN * height) &&
      overlaps(9 * triangle + 2, window[1] - border, window[3] + border),
  );
  const pick = (list: ArrayLike<number>, stride: number) => (_: number, k: number) =>
    list[stride * kept[Math.floor(k / stride)] + (k % stride)];
  return {
    ...job,
    window,
    vertices: new Float64Array(9 * kept.length).map(pick(t, 9)),
    insets: new Float32Array(2 * kept.length).map(pick(job.insets, 2)),
    floors: new Uint8Array(kept.length).map(pick(job.floors, 1)),
  };
}
