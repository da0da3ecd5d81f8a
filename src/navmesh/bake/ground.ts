// Our own passes over Recast's walkable voxels. Only the survey visits them all; the others start from what it lists.
// Their source is sent to a worker, so each uses nothing from outside itself.
import type { Floors } from './floors.js';
import type { Band, TileJob, Voxels } from './job.js';
import type { Solids } from './solids.js';

/**
 * Recast's compact heightfield, in which a span is the top of a column of voxels. It is written in place, since Recast's
 * accessors would take many times as long as all the baking, and so lasts only until Recast next runs.
 */
export class Ground {
  // Declared, because a bundler may turn real fields into calls to helpers that the worker lacks.
  /** For each span: 0 if it is not walked on, or its triangle's kind. Recast keeps different kinds in different polygons. */
  declare kinds: Uint8Array;
  /** For each span, the voxels between the lowest and the highest of it and its neighbours. */
  declare rises: Uint16Array;
  declare greatestRise: number;
  declare readonly width: number;
  /** For each column, its first span in the low 24 bits and its count of spans above them. */
  declare readonly cells: Int32Array;
  /** Of the first column, in cells within the tile. */
  declare readonly left: number;
  declare readonly near: number;
  declare readonly voxels: Voxels;
  /** Two words each: its height; and 6 bits for each neighbour's place in its column, and 8 for the headroom. */
  declare private readonly spans: Int32Array;
  declare private readonly cellOf: Int32Array;
  /** An agent's, in voxels. */
  declare private readonly height: number;
  declare private readonly climb: number;

  /** `at` is the address of an rcCompactHeightfield with room for `count` spans, and `scratch` that of 6 bytes for each. */
  constructor(heap: ArrayBufferLike, at: number, scratch: number, count: number, voxels: Voxels) {
    const header = new Int32Array(heap, at, 19);
    const corner = new Float32Array(heap, at + 4 * 7, 3);
    this.kinds = new Uint8Array(heap, header[18], count);
    this.rises = new Uint16Array(heap, scratch + 4 * count, count).fill(0);
    this.greatestRise = 0;
    this.width = header[0];
    this.cells = new Int32Array(heap, header[15], header[0] * header[1]);
    this.left = corner[0] | 0;
    this.near = corner[2] | 0;
    this.voxels = voxels;
    this.spans = new Int32Array(heap, header[16], 2 * count);
    this.cellOf = new Int32Array(heap, scratch, count);
    this.height = header[3];
    this.climb = header[4];
  }

  /** Comes first. Lists the spans that lack a neighbour, or gives nothing if there are more than Recast can connect. */
  survey({ words }: Solids): number[] | undefined {
    const { cells, width } = this;
    const edges: number[] = [];
    let count = 0;
    // A row at a time, since an engine optimises a function that is called often sooner than one that runs long.
    for (let cell = 0; cell < cells.length && count >= 0; cell += width) count = this.listRow(words, cell, count);
    if (count < 0) return undefined;
    this.kinds = this.kinds.subarray(0, count);
    this.rises = this.rises.subarray(0, count);
    for (let cell = 0; cell < cells.length; cell += width) this.connectRow(cell, edges);
    return edges;
  }

  /** The span that a step leads to, or -1. The four directions are in turning order. */
  neighbour(span: number, direction: number): number {
    const layer = (this.spans[2 * span + 1] >> (6 * (direction & 3))) & 63;
    if (layer === 63) return -1;
    const stride = direction & 1 ? this.width : -1;
    return (this.cells[this.cellOf[span] + (direction & 2 ? -stride : stride)] & 0xffffff) + layer;
  }

  /** The same, but only to a span that is walked on, and from -1 too. */
  step(span: number, direction: number): number {
    const next = span < 0 ? -1 : this.neighbour(span, direction);
    return next >= 0 && this.kinds[next] ? next : -1;
  }

  xOf(span: number): number {
    return this.left + (this.cellOf[span] % this.width);
  }

  yOf(span: number): number {
    return this.voxels.bottom + (this.spans[2 * span] & 0xffff) * this.voxels.voxelHeight;
  }

  zOf(span: number): number {
    return this.near + ((this.cellOf[span] / this.width) | 0);
  }

  /** Makes a span of each floor that has headroom, and of what lies within a step on top of one. Returns the count, or -1. */
  private listRow(solids: Int32Array, firstCell: number, count: number): number {
    const { cells, spans, kinds, cellOf, height, climb } = this;
    for (let cell = firstCell, end = cell + this.width; cell < end; cell++) {
      const first = count;
      let kindBelow = 0;
      let topBelow = 0;
      for (let at = solids[2 * cell] ? 2 * cell : -1; at >= 0; at = solids[at + 1] || -1) {
        const top = (solids[at] >> 13) & 8191;
        const kind = solids[at] >> 26 || (top - topBelow <= climb ? kindBelow : 0);
        const headroom = solids[at + 1] ? Math.min((solids[solids[at + 1]] & 8191) - top, 255) : 255;
        kindBelow = solids[at] >> 26;
        topBelow = top;
        if (!kind || headroom < height) continue;
        spans[2 * count] = top;
        spans[2 * count + 1] = headroom << 24;
        kinds[count] = kind;
        cellOf[count++] = cell;
      }
      if (count - first > 63 || count > 0xffffff) return -1;
      cells[cell] = count > first ? first | ((count - first) << 24) : 0;
    }
    return count;
  }

  private connectRow(first: number, edges: number[]): void {
    const { cells, spans, width, rises } = this;
    const last = first + width - 1;
    for (let cell = first; cell <= last; cell++) {
      const column = cells[cell];
      if (column === 0) continue;
      const west = cell > first ? cells[cell - 1] : 0;
      const north = last + 1 < cells.length ? cells[cell + width] : 0;
      const east = cell < last ? cells[cell + 1] : 0;
      const south = first > 0 ? cells[cell - width] : 0;
      let span = column & 0xffffff;
      const y = spans[2 * span];
      const isOnOpenFloor =
        west &&
        north &&
        east &&
        south &&
        spans[2 * (west & 0xffffff)] === y &&
        spans[2 * (north & 0xffffff)] === y &&
        spans[2 * (east & 0xffffff)] === y &&
        spans[2 * (south & 0xffffff)] === y;
      // Then each neighbour is the lowest of its column, which the zeros already say.
      const end = span + (column >>> 24);
      for (span += isOnOpenFloor ? 1 : 0; span < end; span++) {
        let lowest = spans[2 * span];
        let highest = lowest;
        let isAtEdge = false;
        for (let direction = 0; direction < 4; direction++) {
          const beside = direction & 2 ? (direction & 1 ? south : east) : direction & 1 ? north : west;
          const layer = this.layerReached(span, beside);
          spans[2 * span + 1] |= layer << (6 * direction);
          isAtEdge ||= layer === 63;
          if (layer === 63) continue;
          lowest = Math.min(lowest, spans[2 * ((beside & 0xffffff) + layer)]);
          highest = Math.max(highest, spans[2 * ((beside & 0xffffff) + layer)]);
        }
        if (isAtEdge) edges.push(span);
        rises[span] = highest - lowest;
        this.greatestRise = Math.max(this.greatestRise, highest - lowest);
      }
    }
  }

  /** Which of a column's spans is within a step and has room to pass, or 63. */
  private layerReached(span: number, column: number): number {
    const { spans } = this;
    const y = spans[2 * span];
    const roof = y + (spans[2 * span + 1] >>> 24);
    for (let layer = 0, at = 2 * (column & 0xffffff); layer < column >>> 24; layer++, at += 2) {
      if (Math.abs(spans[at] - y) > this.climb) continue;
      if (Math.min(roof, spans[at] + (spans[at + 1] >>> 24)) - Math.max(y, spans[at]) >= this.height) return layer;
    }
    return 63;
  }
}

/**
 * Takes away spans that hang over a drop or are too steep to climb, and returns the rim of what is left. Recast's own
 * filter takes every span beside a drop, even one that is all floor, which narrows each bridge and street.
 */
export function trimLedges(ground: Ground, { climb }: TileJob, edges: number[], floors: Floors): number[] {
  const { kinds, rises } = ground;
  const rim = edges.slice();
  const trim = (span: number): void => {
    kinds[span] = 0;
    for (let direction = 0; direction < 4; direction++) rim.push(ground.step(span, direction));
  };
  // A slope of 45 degrees rises two cells from one neighbour to the other, whatever step an agent can take.
  const steepest = Math.floor(Math.max(climb, 2.5) / ground.voxels.voxelHeight);
  const count = ground.greatestRise > steepest ? rises.length : 0;
  for (let span = 0; span < count; span++) if (rises[span] > steepest) trim(span);
  for (let k = 0; k < edges.length; k++) {
    const span = edges[k];
    if (kinds[span] && !floors.coverCell(ground.xOf(span), ground.yOf(span), ground.zOf(span), climb + 2)) trim(span);
  }
  return rim.filter((span) => span >= 0 && kinds[span]);
}

/**
 * The spans to take away, after keeping the distance from walls, so that square corners stay square. That distance
 * rounds such a corner, and Recast straightens the outline through its middle, which tilts both walls' edges.
 */
export function cornerSpans(ground: Ground, { radius }: TileJob, rim: number[]): number[] {
  const isClear = (span: number, direction: number, length: number): boolean => {
    for (let count = 1; count < length && span >= 0; count++) span = ground.step(span, direction);
    return span >= 0;
  };
  const found: number[] = [];
  const takeSquare = (span: number, along: number): void => {
    for (let row = 0, start = span; row < 2 * radius + 2; row++, start = ground.step(start, along)) {
      if (!isClear(start, along + 1, 2 * radius + 2)) return;
    }
    for (let row = 0, start = span; row < radius; row++, start = ground.step(start, along)) {
      for (let k = 0, next = start; k < radius; k++, next = ground.step(next, along + 1)) found.push(next);
    }
  };
  for (let k = 0; k < 4 * rim.length; k++) {
    const toward = k & 3;
    if (ground.step(rim[k >> 2], toward + 1) >= 0) continue;
    const span = ground.step(rim[k >> 2], toward + 2);
    if (ground.step(span, toward + 1) < 0) continue;
    // On a slanting wall one of the two ways along it is soon blocked. A narrow gap needs its corners rounded.
    if (isClear(span, toward + 1, 2 * radius) && isClear(span, toward, 2 * radius)) takeSquare(span, toward + 2);
  }
  return found;
}

/** Takes away what is within the radius of the rim. Recast's own erosion measures the distance of every span. */
export function erode(ground: Ground, { radius }: TileJob, rim: number[]): void {
  const { kinds } = ground;
  // Distances are in half cells, so that a diagonal step is about 3.
  const rings = Array.from({ length: 2 * radius }, (_, distance): number[] => (distance ? [] : rim));
  for (let distance = 0; distance < rings.length; distance++) {
    const [ring, , straight, diagonal] = rings.slice(distance);
    for (let k = 0; k < ring.length; k++) {
      const span = ring[k];
      if (!kinds[span]) continue;
      kinds[span] = 0;
      for (let direction = 0; straight && direction < 4; direction++) {
        const next = ground.neighbour(span, direction);
        if (next < 0) continue;
        if (kinds[next]) straight.push(next);
        const across = diagonal ? ground.step(next, direction + 1) : -1;
        if (across >= 0) diagonal.push(across);
      }
    }
  }
}

/** Takes away the pieces of the window's ground that belong to other bands. False if one of its own goes too high. */
export function keepBand(ground: Ground, { window: [x0, z0, x1, z1] }: TileJob, band: Band): boolean {
  const { kinds } = ground;
  const isSeen = new Uint8Array(kinds.length);
  const claim = (span: number): boolean => {
    if (span < 0 || !kinds[span] || isSeen[span]) return false;
    isSeen[span] = 1;
    return ground.xOf(span) >= x0 && ground.xOf(span) < x1 && ground.zOf(span) >= z0 && ground.zOf(span) < z1;
  };
  for (let first = 0; first < kinds.length; first++) {
    if (!claim(first)) continue;
    const piece = [first];
    let [lowest, highest] = [Infinity, -Infinity];
    for (const span of piece) {
      lowest = Math.min(lowest, ground.yOf(span));
      highest = Math.max(highest, ground.yOf(span));
      for (let way = 0; way < 4; way++) if (claim(ground.step(span, way))) piece.push(ground.step(span, way));
    }
    if (lowest < band.low || lowest >= band.high) for (const span of piece) kinds[span] = 0;
    else if (highest > band.limit) return false;
  }
  return true;
}

/**
 * Gives each square of a chessboard that holds a slope or a step polygons of its own, so that none has many height
 * triangles to search and level ground needs none. Following the steps' outlines instead would leave regions so thin
 * that Recast loses them, and with them bits of floor. Returns whether any square is uneven.
 */
export function markUneven(
  { kinds, rises, greatestRise, cells, width, left, near, voxels }: Ground,
  { floors }: TileJob,
): boolean {
  const LEVEL = 1;
  /** In cells. A tile is a whole number of squares. */
  const [LEAST_STEP, SQUARE] = [0.4, 48];
  const leastRise = Math.floor(LEAST_STEP / voxels.voxelHeight);
  if (greatestRise <= leastRise && !floors.includes(LEVEL + 1)) return false;
  /** The spans of a stretch of a row follow one another. An empty column does not say where they would start. */
  const spansOf = (first: number, end: number): number[] => {
    while (first < end && !cells[first]) first++;
    while (first < end && !cells[end - 1]) end--;
    return first < end ? [cells[first] & 0xffffff, (cells[end - 1] & 0xffffff) + (cells[end - 1] >>> 24)] : [0, 0];
  };
  const holdsSlope = (stretch: number[]): boolean => {
    for (let span = stretch[0]; span < stretch[1]; span++) {
      if (kinds[span] > LEVEL || (kinds[span] && rises[span] > leastRise)) return true;
    }
    return false;
  };
  const relabel = (stretch: number[], kind: number): void => {
    for (let span = stretch[0]; span < stretch[1]; span++) if (kinds[span]) kinds[span] = kind;
  };
  const depth = cells.length / width;
  let isAnyUneven = false;
  for (let row = Math.floor(near / SQUARE); row * SQUARE < near + depth; row++) {
    for (let column = Math.floor(left / SQUARE); column * SQUARE < left + width; column++) {
      const [x0, x1] = [Math.max(column * SQUARE - left, 0), Math.min((column + 1) * SQUARE - left, width)];
      const stretches: number[][] = [];
      for (let z = Math.max(row * SQUARE - near, 0); z < Math.min((row + 1) * SQUARE - near, depth); z++) {
        stretches.push(spansOf(z * width + x0, z * width + x1));
      }
      if (!stretches.some(holdsSlope)) continue;
      isAnyUneven = true;
      for (const stretch of stretches) relabel(stretch, LEVEL + 1 + (column & 1) + 2 * (row & 1));
    }
  }
  return isAnyUneven;
}
