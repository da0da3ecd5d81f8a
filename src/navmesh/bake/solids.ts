// Triangles to columns of solid voxels. Recast clips a triangle anew for every cell, which takes several times as long
// as following its edges. The source of the class is sent to a worker, so it uses nothing from outside itself.
import type { TileJob, Voxels } from './job.js';

export class Solids {
  /**
   * Two words for each solid: its bottom and top in voxels and its kind, as 13, 13 and 2 bits from the lowest; and where
   * the next above it is, or 0. Each column's lowest solid is at the column's own place, and the others come after those.
   */
  declare words: Int32Array;
  /** How many of the words are in use. */
  declare length: number;
  declare private width: number;
  declare private depth: number;
  /** In voxels. */
  declare private climb: number;
  declare private ceiling: number;
  /** The triangle in hand: x and z in cells from the first column, and y in voxels. */
  declare private readonly corners: Float64Array;
  /** For each cell of the row in hand, the least and the greatest height of the triangle. */
  declare private lows: Float64Array;
  declare private highs: Float64Array;
  /** The row in hand's cells that the triangle touches, and whether it needs their heights. */
  declare private first: number;
  declare private last: number;
  declare private isLevel: boolean;
  /** Three lines, as x and y of the left and the right end: the triangle's cuts along the row's two sides, and an edge. */
  declare private readonly cuts: Float64Array;

  /** One serves many tiles, since a new array for each would keep the garbage collector busy. */
  constructor() {
    this.words = new Int32Array(0);
    this.length = this.width = this.depth = this.climb = this.ceiling = this.first = this.last = 0;
    this.corners = new Float64Array(9);
    this.lows = this.highs = new Float64Array(0);
    this.cuts = new Float64Array(12);
    this.isLevel = false;
  }

  /** `climb` is in voxels. */
  fill(job: TileJob, voxels: Voxels, climb: number): void {
    const { window, border, floors } = job;
    this.width = (window[2] - window[0] + 2 * border) | 0;
    this.depth = (window[3] - window[1] + 2 * border) | 0;
    this.climb = climb | 0;
    this.ceiling = Math.min(Math.ceil(voxels.top / voxels.voxelHeight), 8190) | 0;
    this.length = 2 * this.width * this.depth;
    if (this.words.length < this.length) this.words = new Int32Array(2 * this.length);
    else this.words.fill(0, 0, this.length);
    this.lows = new Float64Array(this.width).fill(Infinity);
    this.highs = new Float64Array(this.width).fill(-Infinity);
    for (let triangle = 0; triangle < floors.length; triangle++) {
      this.pickUp(job, voxels, triangle);
      this.addTriangle(floors[triangle]);
    }
  }

  /** Draws the triangle back a hair. One that ends on a line of the grid would fill the cell beyond, and narrow a door. */
  private pickUp({ vertices: t, insets, window, border }: TileJob, voxels: Voxels, triangle: number): void {
    const HAIR = 1 / 256;
    const at = 9 * triangle;
    for (let k = 1; k < 9; k += 3) this.corners[k] = (t[at + k] - voxels.bottom) / voxels.voxelHeight;
    for (let axis = 0; axis < 3; axis += 2) {
      const low = Math.min(t[at + axis], t[at + axis + 3], t[at + axis + 6]) + HAIR;
      const high = Math.max(t[at + axis], t[at + axis + 3], t[at + axis + 6]) - HAIR;
      const inset = insets[2 * triangle + (axis >> 1)];
      for (let k = axis; k < 9; k += 3) {
        const moved = low < high ? Math.min(Math.max(t[at + k], low), high) : t[at + k] + inset;
        this.corners[k] = moved - window[axis >> 1] + border;
      }
    }
  }

  private addTriangle(kind: number): void {
    const t = this.corners;
    const lastRow = Math.min(Math.floor(Math.max(t[2], t[5], t[8])), this.depth - 1) | 0;
    this.isLevel = t[1] === t[4] && t[1] === t[7];
    for (let row = Math.max(Math.floor(Math.min(t[2], t[5], t[8])), 0) | 0; row <= lastRow; row++) {
      this.traceRow(row);
      this.addRow(row, kind);
    }
  }

  /** The part of a triangle in a row is convex, so in each cell it is highest and lowest on its outline. */
  private traceRow(row: number): void {
    const { corners: t, cuts } = this;
    cuts[0] = cuts[4] = Infinity;
    cuts[2] = cuts[6] = -Infinity;
    this.first = this.width;
    this.last = -1;
    for (let from = 0, to = 6; from < 9; to = from, from += 3) {
      const a = t[from + 2] < t[to + 2] ? from : to;
      const b = from + to - a;
      if (t[b + 2] < row || t[a + 2] > row + 1) continue;
      const start = t[a + 2] < row ? (row - t[a + 2]) / (t[b + 2] - t[a + 2]) : 0;
      const end = t[b + 2] > row + 1 ? (row + 1 - t[a + 2]) / (t[b + 2] - t[a + 2]) : 1;
      const x0 = t[a] + start * (t[b] - t[a]);
      const y0 = t[a + 1] + start * (t[b + 1] - t[a + 1]);
      const x1 = t[a] + end * (t[b] - t[a]);
      const y1 = t[a + 1] + end * (t[b + 1] - t[a + 1]);
      if (t[a + 2] <= row) this.widenCut(0, x0, y0);
      if (t[b + 2] >= row + 1) this.widenCut(4, x1, y1);
      cuts[8] = x0 < x1 ? x0 : x1;
      cuts[9] = x0 < x1 ? y0 : y1;
      cuts[10] = x0 < x1 ? x1 : x0;
      cuts[11] = x0 < x1 ? y1 : y0;
      this.traceLine(8);
    }
    for (let cut = 0; cut < 8; cut += 4) if (cuts[cut] <= cuts[cut + 2]) this.traceLine(cut);
  }

  private widenCut(at: number, x: number, y: number): void {
    const { cuts } = this;
    if (x < cuts[at]) {
      cuts[at] = x;
      cuts[at + 1] = y;
    }
    if (x > cuts[at + 2]) {
      cuts[at + 2] = x;
      cuts[at + 3] = y;
    }
  }

  private traceLine(at: number): void {
    const { cuts, lows, highs } = this;
    const x0 = cuts[at];
    const x1 = cuts[at + 2];
    if (x1 < 0 || x0 >= this.width) return;
    const first = x0 > 0 ? x0 | 0 : 0;
    const last = x1 < this.width ? x1 | 0 : this.width - 1;
    if (first < this.first) this.first = first;
    if (last > this.last) this.last = last;
    if (this.isLevel) return;
    const slope = x1 > x0 ? (cuts[at + 3] - cuts[at + 1]) / (x1 - x0) : 0;
    let entry = x0 < 0 ? cuts[at + 1] - slope * x0 : cuts[at + 1];
    for (let x = first; x <= last; x++) {
      const exit = x + 1 < x1 ? cuts[at + 1] + slope * (x + 1 - x0) : cuts[at + 3];
      const low = entry < exit ? entry : exit;
      const high = entry < exit ? exit : entry;
      if (low < lows[x]) lows[x] = low;
      if (high > highs[x]) highs[x] = high;
      entry = exit;
    }
  }

  private addRow(row: number, kind: number): void {
    const { lows, highs, ceiling, isLevel, last } = this;
    const level = this.corners[1];
    for (let x = this.first, at = 2 * (row * this.width + x); x <= last; x++, at += 2) {
      const low = isLevel ? level : lows[x];
      const high = isLevel ? level : highs[x];
      lows[x] = Infinity;
      highs[x] = -Infinity;
      if (high < 0 || low > ceiling) continue;
      const bottom = low > 0 ? low | 0 : 0;
      const top = Math.max(high < ceiling ? Math.ceil(high) | 0 : ceiling, bottom + 1);
      if (this.words[at] === 0) this.words[at] = bottom | (top << 13) | (kind << 26);
      else this.merge(at, bottom, top, kind);
    }
  }

  /** Solids that touch become one. It is a floor if a floor is within a step of its top. */
  private merge(at: number, bottom: number, top: number, kind: number): void {
    if (this.length === this.words.length) this.grow();
    const { words } = this;
    while (((words[at] >> 13) & 8191) < bottom && words[at + 1]) at = words[at + 1];
    const isAbove = ((words[at] >> 13) & 8191) < bottom;
    if (isAbove || (words[at] & 8191) > top) {
      const solid = bottom | (top << 13) | (kind << 26);
      words[this.length] = isAbove ? solid : words[at];
      words[this.length + 1] = words[at + 1];
      if (!isAbove) words[at] = solid;
      words[at + 1] = this.length;
      this.length += 2;
      return;
    }
    let other = at;
    do {
      const otherTop = (words[other] >> 13) & 8191;
      bottom = Math.min(bottom, words[other] & 8191);
      top = Math.max(top, otherTop);
      if (top - otherTop <= this.climb) kind = Math.max(kind, words[other] >> 26);
      other = words[other + 1];
    } while (other && (words[other] & 8191) <= top);
    words[at] = bottom | (top << 13) | (kind << 26);
    words[at + 1] = other;
  }

  private grow(): void {
    const words = new Int32Array(2 * this.length);
    words.set(this.words);
    this.words = words;
  }
}
