// Our own passes over Recast's walkable voxels. Their source is sent to a worker, so each uses nothing from outside itself.
import type { TileJob } from './tile.js';

/** Recast's compact heightfield, in which a span is the top of a column of voxels. */
export interface Ground {
  /** For each span: 0 if it is not walked on, or its triangle's kind. Recast keeps different kinds in different polygons. */
  kinds: Uint8Array;
  /** Four for each span, in turning order: the span that a step leads to, or -1. */
  neighbours: Int32Array;
  /** For each span, in cells within the tile. */
  x: Int16Array;
  y: Float32Array;
  z: Int16Array;
}

/**
 * Takes away spans that hang over a drop or are too steep to climb. Recast's own filter takes every span beside a drop,
 * even one that is all floor, which narrows each bridge and street.
 */
export function trimLedges(
  { kinds, neighbours, x, y, z }: Ground,
  { vertices: t, floors, size, border, climb }: TileJob,
): void {
  const BIN = 16;
  const INSET = 1 / 64;
  const binOf = (cell: number): number => Math.floor((Math.min(Math.max(cell, -border), size + border) + border) / BIN);
  const row = binOf(Infinity) + 1;
  const bins = Array.from({ length: row * row }, (): number[] => []);
  for (let k = 0; k < t.length; k += 9) {
    if (!floors[k / 9]) continue;
    for (
      let j = binOf(Math.min(t[k + 2], t[k + 5], t[k + 8]));
      j <= binOf(Math.max(t[k + 2], t[k + 5], t[k + 8]));
      j++
    ) {
      const last = binOf(Math.max(t[k], t[k + 3], t[k + 6]));
      for (let i = binOf(Math.min(t[k], t[k + 3], t[k + 6])); i <= last; i++) bins[j * row + i].push(k);
    }
  }
  const isFloor = (px: number, py: number, pz: number): boolean =>
    bins[binOf(pz) * row + binOf(px)].some((k) => {
      const a = (t[k + 3] - px) * (t[k + 8] - pz) - (t[k + 5] - pz) * (t[k + 6] - px);
      const b = (t[k + 6] - px) * (t[k + 2] - pz) - (t[k + 8] - pz) * (t[k] - px);
      const c = (t[k] - px) * (t[k + 5] - pz) - (t[k + 2] - pz) * (t[k + 3] - px);
      const whole = a + b + c;
      const height = (a * t[k + 1] + b * t[k + 4] + c * t[k + 7]) / whole;
      return Math.min(a / whole, b / whole, c / whole) > -1e-9 && Math.abs(height - py) < climb + 2;
    });

  for (let span = 0; span < kinds.length; span++) {
    let lowest = y[span];
    let highest = lowest;
    let isAtEdge = false;
    for (let k = 4 * span; k < 4 * span + 4; k++) {
      if (neighbours[k] < 0) isAtEdge = true;
      else {
        lowest = Math.min(lowest, y[neighbours[k]]);
        highest = Math.max(highest, y[neighbours[k]]);
      }
    }
    // A slope of 45 degrees rises two cells from one neighbour to the other, whatever step an agent can take.
    let isSound = highest - lowest <= Math.max(climb, 2.5);
    for (let corner = 0; isSound && isAtEdge && corner < 4; corner++) {
      isSound = isFloor(
        x[span] + (corner & 1 ? 1 - INSET : INSET),
        y[span],
        z[span] + (corner & 2 ? 1 - INSET : INSET),
      );
    }
    if (!isSound) kinds[span] = 0;
  }
}

/**
 * The spans to take away, after Recast has kept its distance from walls, so that square corners stay square. Recast
 * rounds such a corner and then straightens the outline through its middle, which tilts both walls' edges toward them.
 */
export function cornerSpans({ kinds, neighbours }: Ground, { radius }: TileJob): number[] {
  const step = (span: number, direction: number): number => {
    const next = span < 0 ? -1 : neighbours[4 * span + (direction & 3)];
    return next >= 0 && kinds[next] ? next : -1;
  };
  const line = (span: number, direction: number, length: number): number[] => {
    const spans = [span];
    while (spans.length < length) spans.push(step(spans[spans.length - 1], direction));
    return spans;
  };
  const square = (span: number, direction: number, length: number): number[] =>
    line(span, direction, length).flatMap((start) => line(start, direction + 1, length));
  const found: number[] = [];
  for (let span = 0; span < kinds.length; span++) {
    for (let toward = 0; toward < 4; toward++) {
      const beside = step(span, toward);
      if (beside < 0 || step(beside, toward + 1) >= 0) continue;
      // On a slanting wall one of the two ways along it is soon blocked. A narrow gap needs its corners rounded.
      const ways = [...line(span, toward, 2 * radius), ...line(span, toward + 1, 2 * radius)];
      if (ways.includes(-1) || square(span, toward + 2, 2 * radius + 2).includes(-1)) continue;
      found.push(...square(span, toward + 2, radius));
    }
  }
  return found;
}

/**
 * Gives each square of a chessboard that holds a slope or a step polygons of its own, so that none has many height
 * triangles to search and level ground needs none. Following the steps' outlines instead would leave regions so thin
 * that Recast loses them, and with them bits of floor. Returns whether any square is uneven.
 */
export function markUneven({ kinds, neighbours, x, y, z }: Ground): boolean {
  const LEVEL = 1;
  /** In cells. A tile is a whole number of squares. */
  const [LEAST_STEP, SQUARE] = [0.4, 48];
  const ROW = 64;
  // Counted from well outside the tile, since its border has negative coordinates.
  const squareOf = (span: number): number => ((z[span] / SQUARE + 8) | 0) * ROW + ((x[span] / SQUARE + 8) | 0);
  const isUneven = new Uint8Array(ROW * ROW);
  for (let span = 0; span < kinds.length; span++) {
    let isFound = kinds[span] > LEVEL;
    for (let k = 4 * span; k < 4 * span + 4; k++)
      isFound ||= neighbours[k] >= 0 && Math.abs(y[neighbours[k]] - y[span]) > LEAST_STEP;
    if (isFound && kinds[span]) isUneven[squareOf(span)] = 1;
  }
  if (!isUneven.includes(1)) return false;
  for (let span = 0; span < kinds.length; span++) {
    const square = squareOf(span);
    if (kinds[span] && isUneven[square]) kinds[span] = LEVEL + 1 + (square & 1) + (square & ROW ? 2 : 0);
  }
  return true;
}
