// Who takes which place of one ring. Nothing is remembered: those who stand in places are nearest to them, and keep them.
import type { Chaser } from './sieges.js';

/** In turns. A longer stretch without places is a wall, which nobody is sent past; a shorter one is only a pillar. */
const WIDEST_BREAK = 1 / 6;
/** Each length by which a chaser is farther from the target counts as this many of walking round it. */
const OUTWARD_COST = 2;
/** The candidates that are looked at, for each place. */
const SHORTLIST = 3;

export interface Ring {
  radius: number;
  /** Between this ring and the next. */
  pitch: number;
  /** The bearings of its usable places in turns, rising. */
  places: number[];
  isInnermost: boolean;
}

export type Pairing = [chaser: Chaser, place: number];

function turnsBetween(a: number, b: number): number {
  const turns = Math.abs(a - b) % 1;
  return Math.min(turns, 1 - turns);
}

/** Runs of places that walls divide. */
function arcsOf({ places, isInnermost }: Ring): number[][] {
  const breaksBefore = (index: number): boolean => (places[index] - places.at(index - 1)! + 1) % 1 > WIDEST_BREAK;
  const starts = [...places.keys()].filter(breaksBefore);
  // One may squeeze past the target itself, but not past a full ring.
  if (isInnermost || starts.length < 2) return [places];
  const twice = [...places, ...places];
  return starts.map((start, k) => twice.slice(start, starts[k + 1] ?? starts[0] + places.length));
}

function takeCheapest<Item>(items: Item[], costOf: (item: Item) => number): Item {
  let [best, least] = [0, Infinity];
  for (let index = 0; index < items.length; index++) {
    const cost = costOf(items[index]);
    if (cost >= least) continue;
    best = index;
    least = cost;
  }
  return items.splice(best, 1)[0];
}

/** Those who are in the ring already stay, and each place left goes to whoever is best placed for it. */
function pairUp({ radius, pitch }: Ring, places: number[], candidates: Chaser[]): Pairing[] {
  const free = [...places];
  const pairs: Pairing[] = [];
  const seatNearest = (): void => {
    const chaser = candidates.shift()!;
    pairs.push([chaser, takeCheapest(free, (place) => turnsBetween(place, chaser.bearing))]);
  };
  const hasRoomForAll = candidates.length <= free.length;
  while (free.length > 0 && candidates.length > 0 && (hasRoomForAll || candidates[0].distance < radius + pitch / 2))
    seatNearest();
  for (const place of hasRoomForAll ? [] : free) {
    const costOf = ({ distance, bearing }: Chaser): number =>
      OUTWARD_COST * distance + 2 * Math.PI * radius * turnsBetween(place, bearing);
    pairs.push([takeCheapest(candidates, costOf), place]);
  }
  return pairs;
}

/** Keeps the chasers' order round the target, so that each moves up a little and none has to pass another. */
function keepOrder(chasers: Chaser[], places: number[]): [pairs: Pairing[], cost: number] {
  chasers.sort((a, b) => a.bearing - b.bearing);
  places.sort((a, b) => a - b);
  let [best, least] = [0, Infinity];
  for (let shift = 0; shift < places.length; shift++) {
    let cost = 0;
    for (let k = 0; k < chasers.length && cost < least; k++) {
      const turns = turnsBetween(chasers[k].bearing, places[(k + shift) % places.length]);
      cost += turns * turns;
    }
    if (cost < least) [best, least] = [shift, cost];
  }
  return [chasers.map((chaser, k) => [chaser, places[(k + best) % places.length]]), least];
}

/** Too few to fill the innermost ring still come from all sides. */
function spreadOut(chasers: Chaser[], places: number[]): Pairing[] {
  const every = places.length / chasers.length;
  const from = (first: number): number[] =>
    chasers.map((_, k) => places[(first + Math.floor(k * every)) % places.length]);
  const choices = places.map((_, first) => keepOrder(chasers, from(first)));
  return takeCheapest(choices, ([, cost]) => cost)[0];
}

function fillArc(ring: Ring, places: number[], candidates: Chaser[]): Pairing[] {
  if (candidates.length === 0) return [];
  if (ring.isInnermost && candidates.length < places.length) return spreadOut(candidates, places);
  const pairs = pairUp(ring, places, candidates.slice(0, SHORTLIST * places.length));
  return keepOrder(
    pairs.map(([chaser]) => chaser),
    pairs.map(([, place]) => place),
  )[0];
}

/** `waiting` is in order of distance. */
export function fillRing(ring: Ring, waiting: Chaser[]): Pairing[] {
  if (ring.places.length === 0) return [];
  const arcs = arcsOf(ring);
  if (arcs.length === 1 && (ring.isInnermost || ring.places.length * WIDEST_BREAK >= 1))
    return fillArc(ring, ring.places, waiting.slice(0, SHORTLIST * ring.places.length));
  const candidates = arcs.map((): Chaser[] => []);
  for (const chaser of waiting) {
    const gaps = arcs.map((arc) => Math.min(...arc.map((place) => turnsBetween(place, chaser.bearing))));
    const gap = Math.min(...gaps);
    if (gap < WIDEST_BREAK) candidates[gaps.indexOf(gap)].push(chaser);
  }
  return arcs.flatMap((arc, k) => fillArc(ring, arc, candidates[k]));
}
