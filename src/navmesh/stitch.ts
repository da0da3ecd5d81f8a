// Joins tiles. Their edges along a border do not end at the same points, so each is split where the other side's end.
import { after, BORDER, type Corner, heightAmong, type Outline, WALL } from './outline.js';

interface BorderEdge {
  polygon: number;
  start: Corner;
  along: 'x' | 'z';
  /** Its ends' coordinates along the border. */
  from: number;
  to: number;
  joins: Join[];
}

interface Join {
  sides: [BorderEdge, BorderEdge];
  low: number;
  high: number;
  /** How far apart in height the two sides are. */
  gap: number;
}

/** Resolves every BORDER edge. Coordinates that are meant to be equal must be equal. */
export function stitch(outlines: Outline[], maxGap: number): void {
  const borders = new Map<string, BorderEdge[]>();
  outlines.forEach(({ corners }, polygon) => {
    corners.forEach((start, k) => {
      if (start.beyond !== BORDER) return;
      start.beyond = WALL;
      const end = after(corners, k);
      const along = start.x === end.x ? 'z' : 'x';
      const line = along + (along === 'z' ? start.x : start.z);
      listAt(borders, line).push({ polygon, start, along, from: start[along], to: end[along], joins: [] });
    });
  });
  for (const edges of borders.values()) {
    // The closest in height first, so that of several floors each gets its own continuation.
    for (const join of overlaps(outlines, edges).sort((a, b) => a.gap - b.gap)) {
      const isTaken = join.sides.some(({ joins }) => joins.some(({ low, high }) => low < join.high && join.low < high));
      if (join.gap <= maxGap && !isTaken) for (const side of join.sides) side.joins.push(join);
    }
    for (const edge of edges) split(outlines, edge);
  }
}

export function listAt<Key, Item>(lists: Map<Key, Item[]>, key: Key): Item[] {
  let list = lists.get(key);
  if (!list) lists.set(key, (list = []));
  return list;
}

function pointOn(outlines: Outline[], { polygon, start, along }: BorderEdge, at: number): Corner {
  const point = { ...start, [along]: at, beyond: WALL };
  point.y = heightAmong(outlines[polygon].triangles, point.x, point.z);
  return point;
}

function overlaps(outlines: Outline[], edges: BorderEdge[]): Join[] {
  const joins: Join[] = [];
  const falling = edges.filter(({ from, to }) => from > to);
  for (const a of edges) {
    for (const b of a.from < a.to ? falling : []) {
      const low = Math.max(a.from, b.to);
      const high = Math.min(a.to, b.from);
      if (low >= high) continue;
      const gapAt = (at: number): number => Math.abs(pointOn(outlines, a, at).y - pointOn(outlines, b, at).y);
      joins.push({ sides: [a, b], low, high, gap: Math.min(gapAt(low), gapAt((low + high) / 2), gapAt(high)) });
    }
  }
  return joins;
}

function split(outlines: Outline[], edge: BorderEdge): void {
  const { polygon, start, from, to, joins } = edge;
  const stops = [...new Set([from, to, ...joins.flatMap(({ low, high }) => [low, high])])];
  stops.sort((a, b) => (a - b) * (to - from));
  const parts = stops.slice(0, -1).map((at, k) => {
    const corner = k === 0 ? start : pointOn(outlines, edge, at);
    const middle = (at + stops[k + 1]) / 2;
    const join = joins.find(({ low, high }) => low < middle && middle < high);
    corner.beyond = join ? join.sides[from < to ? 1 : 0].polygon : WALL;
    return corner;
  });
  const { corners } = outlines[polygon];
  corners.splice(corners.indexOf(start), 1, ...parts);
}
