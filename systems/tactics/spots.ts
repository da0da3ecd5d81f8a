import type { Point } from '../../src/math/point.js';

interface Spot extends Point {
  radius: number;
}

/** Discs of ground that have been promised to someone. */
export class Spots {
  private readonly cells = new Map<number, Spot[]>();
  private readonly perCell: number;

  /** No disc may be larger than `largestRadius`. Those farther apart in y than `height` are on different floors. */
  constructor(
    largestRadius: number,
    private readonly height: number,
  ) {
    this.perCell = 1 / (4 * largestRadius);
  }

  take({ x, y, z }: Point, radius: number): void {
    const key = keyOf(Math.floor(x * this.perCell), Math.floor(z * this.perCell));
    const cell = this.cells.get(key);
    if (cell) cell.push({ x, y, z, radius });
    else this.cells.set(key, [{ x, y, z, radius }]);
  }

  isFree(point: Point, radius: number): boolean {
    const [column, row] = [Math.floor(point.x * this.perCell - 0.5), Math.floor(point.z * this.perCell - 0.5)];
    for (let corner = 0; corner < 4; corner++) {
      const cell = this.cells.get(keyOf(column + (corner & 1), row + (corner >> 1)));
      if (cell?.some((spot) => this.overlaps(spot, point, radius))) return false;
    }
    return true;
  }

  private overlaps(spot: Spot, point: Point, radius: number): boolean {
    const [x, z, reach] = [spot.x - point.x, spot.z - point.z, spot.radius + radius];
    return x * x + z * z < reach * reach && Math.abs(spot.y - point.y) < this.height;
  }
}

/** Cells far apart may share a key, which costs only time. */
export const keyOf = (column: number, row: number): number => ((column & 0x7fff) << 15) | (row & 0x7fff);
