// Takes triangles out of a surface by moving points onto their neighbours, the least harmful first.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { repeat, type Work } from '../work.js';
import type { Quadrics } from './quadrics.js';
import { BETWEEN_PAUSES, type Fans, fansOf, normalOf, type Surface } from './surface.js';

export interface Collapsed {
  /** Three of the surface's points for each. */
  triangles: Int32Array;
  /** For each point, the one that it ended on. */
  heirs: Int32Array;
}

/** A move that turns a triangle over counts as this much worse. Forbidding it could leave no move at all. */
const FOLDING = 20;
/** Each round tries this share of the points. A smaller one keeps nearer to the best order, and takes longer. */
const EARLY_SHARE = 0.6;
const LATE_SHARE = 0.12;
/** Rounds are late once this many times the wanted triangles are left. */
const LATE = 4;

const isWhole = (corners: Int32Array, at: number): boolean =>
  corners[at] !== corners[at + 1] && corners[at + 1] !== corners[at + 2] && corners[at + 2] !== corners[at];

function wholeTriangles(corners: Int32Array): Int32Array {
  const whole = new Int32Array(corners.length);
  let length = 0;
  for (let at = 0; at < corners.length; at += 3) {
    if (isWhole(corners, at)) for (let k = at; k < at + 3; k++) whole[length++] = corners[k];
  }
  return whole.subarray(0, length);
}

const before = new Vector3();
const after = new Vector3();

/** Moves that do not touch each other, chosen together. */
class Round {
  readonly costs: Float64Array;
  private readonly targets: Int32Array;
  private readonly touched: Uint8Array;
  private readonly fans: Fans;
  private readonly corners: Int32Array;
  private readonly places: Float32Array;
  private readonly quadrics: Quadrics;

  constructor({ points, places }: Surface, corners: Int32Array, quadrics: Quadrics) {
    this.corners = corners;
    this.places = places[0];
    this.quadrics = quadrics;
    this.fans = fansOf(corners, points.length);
    this.costs = new Float64Array(points.length).fill(Infinity);
    this.targets = new Int32Array(points.length);
    this.touched = new Uint8Array(points.length);
  }

  isInUse(point: number): boolean {
    return this.fans.starts[point + 1] > this.fans.starts[point];
  }

  chooseTarget(point: number): void {
    const { corners, costs, fans, quadrics } = this;
    for (let k = fans.starts[point]; k < fans.starts[point + 1]; k++) {
      for (let corner = fans.triangles[k] * 3, end = corner + 3; corner < end; corner++) {
        const target = corners[corner];
        if (target === point) continue;
        let cost = quadrics.error(point, target);
        if (cost >= costs[point]) continue;
        if (this.folds(point, target)) cost *= FOLDING;
        if (cost >= costs[point]) continue;
        costs[point] = cost;
        this.targets[point] = target;
      }
    }
  }

  private folds(point: number, target: number): boolean {
    const { corners, fans, places } = this;
    for (let k = fans.starts[point]; k < fans.starts[point + 1]; k++) {
      const at = fans.triangles[k] * 3;
      const a = corners[at];
      const b = corners[at + 1];
      const c = corners[at + 2];
      if (a === target || b === target || c === target) continue;
      normalOf(places, a, b, c, before);
      normalOf(places, a === point ? target : a, b === point ? target : b, c === point ? target : c, after);
      if (before.dot(after) < 0) return true;
    }
    return false;
  }

  /** Returns how many triangles it took out. */
  move(point: number, heirs: Int32Array): number {
    const { corners, fans, touched } = this;
    const target = this.targets[point];
    if (touched[point] || heirs[target] !== target || this.costs[point] === Infinity) return 0;
    let removed = 0;
    for (let k = fans.starts[point]; k < fans.starts[point + 1]; k++) {
      const at = fans.triangles[k] * 3;
      for (let corner = at; corner < at + 3; corner++) {
        touched[corners[corner]] = 1;
        if (corners[corner] === point) corners[corner] = target;
      }
      if (!isWhole(corners, at)) removed++;
    }
    this.quadrics.merge(point, target);
    heirs[point] = target;
    return removed;
  }
}

export function* collapse(surface: Surface, quadrics: Quadrics, wanted: number): Work<Collapsed> {
  const heirs = Int32Array.from(surface.points, (_, point) => point);
  let points = Array.from(heirs);
  let triangles = wholeTriangles(surface.triangles);
  while (triangles.length / 3 > wanted) {
    const round = new Round(surface, triangles, quadrics);
    const { costs } = round;
    points = points.filter((point) => round.isInUse(point));
    yield* repeat(points.length, BETWEEN_PAUSES / 2, (k) => round.chooseTarget(points[k]));
    let left = triangles.length / 3;
    const tries = Math.ceil(points.length * (left > LATE * wanted ? EARLY_SHARE : LATE_SHARE));
    points.sort((a, b) => costs[a] - costs[b]);
    yield* repeat(tries, BETWEEN_PAUSES * 4, (k) => {
      if (left > wanted) left -= round.move(points[k], heirs);
    });
    // Only points that are not numbers can leave nothing to move.
    if (left === triangles.length / 3) break;
    triangles = wholeTriangles(triangles);
  }
  const lastHeir = (point: number): number =>
    heirs[point] === point ? point : (heirs[point] = lastHeir(heirs[point]));
  return { triangles, heirs: heirs.map(lastHeir) };
}
