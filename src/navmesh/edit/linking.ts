// Keeps each link joined to the polygons that hold its ends, while no obstacle covers either.
import type { Bounds } from '../polygon-index.js';
import { listAt } from '../stitch.js';
import type { Carving } from './carving.js';
import type { Way } from './joinery.js';
import { boundsOfLink, type Link } from './links.js';

type Holders = readonly [start: number, end: number];

function unlist(lists: Map<number, Link[]>, key: number, link: Link): void {
  const others = listAt(lists, key).filter((other) => other !== link);
  if (others.length > 0) lists.set(key, others);
  else lists.delete(key);
}

export class Linking {
  /** Goes up whenever a link opens or closes, or its ends come to lie in other polygons. */
  revision = 0;
  private readonly onBase = new Map<number, Link[]>();
  private readonly onPolygon = new Map<number, Link[]>();
  private readonly holders = new Map<Link, Holders>();

  constructor(
    private readonly carving: Carving,
    private readonly slack: number,
  ) {}

  /** `bases` are the baked polygons that have been cut anew. Returns the links that have closed and opened. */
  update(removed: Link[], added: Link[], bases: number[]): { closed: Link[]; opened: Link[] } {
    for (const link of removed) for (const { polygon } of [link.start, link.end]) unlist(this.onBase, polygon, link);
    for (const link of added) {
      for (const base of new Set([link.start.polygon, link.end.polygon])) {
        listAt(this.onBase, base).push(link);
        this.carving.open(base);
      }
    }
    const closed = removed.filter((link) => this.holders.has(link));
    const opened: Link[] = [];
    for (const link of closed) this.join(link, undefined);
    for (const link of new Set([...added, ...bases.flatMap((base) => this.onBase.get(base) ?? [])])) {
      const [before, now] = [this.holders.get(link), this.findHolders(link)];
      if (before && !now) closed.push(link);
      if (now && !before) opened.push(link);
      if (before?.[0] !== now?.[0] || before?.[1] !== now?.[1]) this.join(link, now);
    }
    return { closed, opened };
  }

  /** Of the links that are open here and not there. */
  boundsOfLinksNotIn(other: Linking): Bounds[] {
    const ids = new Set([...other.holders.keys()].map(({ id }) => id));
    return [...this.holders.keys()].filter(({ id }) => !ids.has(id)).map(boundsOfLink);
  }

  readonly waysFrom = (polygon: number): Way[] =>
    (this.onPolygon.get(polygon) ?? [])
      .toSorted((a, b) => a.id - b.id)
      .flatMap((link) => {
        const [start, end] = this.holders.get(link)!;
        const ways: Way[] = start === polygon ? [{ link, from: link.start, to: link.end, beyond: end }] : [];
        if (end === polygon && link.options.bidirectional)
          ways.push({ link, from: link.end, to: link.start, beyond: start });
        return ways;
      });

  private findHolders(link: Link): Holders | undefined {
    const [start, end] = [link.start, link.end].map(({ polygon, x, z }) =>
      this.carving.holderOf(polygon, x, z, this.slack),
    );
    return start < 0 || end < 0 ? undefined : [start, end];
  }

  private join(link: Link, holders: Holders | undefined): void {
    const before = this.holders.get(link) ?? [];
    for (const polygon of before) unlist(this.onPolygon, polygon, link);
    for (const polygon of new Set(holders)) listAt(this.onPolygon, polygon).push(link);
    for (const polygon of [...before, ...(holders ?? [])]) this.carving.joinery.outdate(polygon);
    if (holders) this.holders.set(link, holders);
    else this.holders.delete(link);
    this.revision++;
  }
}
