import type { Crowd, Point } from 'bitecs-crowd';
import type { Random } from '../random.js';

/** Metres between the places where people may start and stop. */
const SPACING = 1.3;
const JITTER = 0.3;
const MOST_SPOTS = 80_000;
/** As a part of the largest one's area. */
const LEAST_ISLAND = 0.15;

export interface Spot extends Point {
  /** There is no way between spots on different islands. */
  island?: number;
  /** Whether people stay a while when they get there. */
  linger?: boolean;
}

type Triangle = readonly [Point, Point, Point];

const doubleArea = (a: Point, b: Point, c: Point): number => (b.x - a.x) * (c.z - a.z) - (c.x - a.x) * (b.z - a.z);

/** The large pieces of the navmesh whose corners join up, which leaves out most roofs and ledges. */
function islandsOf(crowd: Crowd): Triangle[][] {
  const { positions, indices } = crowd.navMeshGeometry();
  const corner = (at: number): Point => {
    const [x, y, z] = positions.subarray(3 * indices[at], 3 * indices[at] + 3);
    return { x, y, z };
  };
  const triangles = Array.from(
    { length: indices.length / 3 },
    (_, at): Triangle => [corner(3 * at), corner(3 * at + 1), corner(3 * at + 2)],
  );

  const parents = triangles.map((_, index) => index);
  const rootOf = (index: number): number => {
    while (parents[index] !== index) index = parents[index] = parents[parents[index]];
    return index;
  };
  const met = new Map<string, { y: number; triangle: number }[]>();
  triangles.forEach((corners, triangle) => {
    for (const { x, y, z } of corners) {
      const key = `${x.toFixed(2)} ${z.toFixed(2)}`;
      const here = met.get(key) ?? [];
      for (const other of here) if (Math.abs(other.y - y) < 0.5) parents[rootOf(other.triangle)] = rootOf(triangle);
      met.set(key, [...here, { y, triangle }]);
    }
  });

  const areas = new Float64Array(triangles.length);
  triangles.forEach((corners, index) => (areas[rootOf(index)] += Math.abs(doubleArea(...corners))));
  const largest = areas.reduce((most, area) => Math.max(most, area), 0);
  const roots = [...areas.keys()].filter((root) => areas[root] > LEAST_ISLAND * largest);
  return roots.map((root) => triangles.filter((_, index) => rootOf(index) === root));
}

function* gridPointsIn([a, b, c]: Triangle, spacing: number): Generator<Point> {
  const area = doubleArea(a, b, c);
  const lines = (axis: 'x' | 'z'): number[] => {
    const first = Math.floor(Math.min(a[axis], b[axis], c[axis]) / spacing);
    const last = Math.ceil(Math.max(a[axis], b[axis], c[axis]) / spacing);
    // Off the round numbers where edges tend to lie, so that no point falls in two triangles.
    return Array.from(
      { length: last - first },
      (_, line) => (first + line + (axis === 'x' ? 0.4142 : 0.7321)) * spacing,
    );
  };
  for (const x of lines('x')) {
    for (const z of lines('z')) {
      const point = { x, y: 0, z };
      const [u, v] = [doubleArea(point, b, c) / area, doubleArea(a, point, c) / area];
      if (u >= 0 && v >= 0 && u + v <= 1) yield { x, y: u * a.y + v * b.y + (1 - u - v) * c.y, z };
    }
  }
}

/** Places all over the walkable ground, far enough apart for someone to stand at each. */
export function walkableSpots(crowd: Crowd, random: Random): Spot[] {
  const islands = islandsOf(crowd);
  const area = islands.flat().reduce((sum, corners) => sum + Math.abs(doubleArea(...corners)) / 2, 0);
  const spacing = Math.max(SPACING, Math.sqrt(area / MOST_SPOTS));
  const nudged = ({ x, y, z }: Point): Point => ({
    x: x + random.between(-JITTER, JITTER),
    y,
    z: z + random.between(-JITTER, JITTER),
  });
  return islands.flatMap((triangles, island) =>
    triangles
      .flatMap((triangle) => [...gridPointsIn(triangle, spacing)])
      .flatMap((point) => crowd.nearestPoint(nudged(point), 1) ?? [])
      .map((point) => ({ ...point, island })),
  );
}

/** `count` of the items, each as likely as its weight says. Those of weight zero are never chosen. */
export function sample<Item>(
  items: readonly Item[],
  count: number,
  random: Random,
  weightOf: (item: Item) => number,
): Item[] {
  return items
    .map((item) => ({ item, rank: random.next() / weightOf(item) }))
    .filter(({ rank }) => Number.isFinite(rank))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, count)
    .map(({ item }) => item);
}
