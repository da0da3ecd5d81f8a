// The search in hand. Only the caller's thread searches, so there is one.
import { AREA_COUNT, FILTER_WORDS, MAX_ENDS, REFERENCE_RADIUS, REQUEST_ADDRESS } from '../constants';
import * as addresses from '../core/addresses';
import { Ints, recordAt } from '../core/arrays';
import { HUGE, scramble } from '../core/math';
import { areaCost, costOf } from '../navmesh/mesh';
import { simulation } from '../state/simulation';
import { Labels } from './labels';

/** Stands in for a forbidden area's cost while an agent walks out of it. */
const ESCAPE_COST: f32 = 20;

/** A point at which a route may end. */
@unmanaged
export class End {
  x: f32;
  y: f32;
  z: f32;
  polygon: i32;
  /** What it costs to end here and not at the first, which is nearest to the goal. */
  extra: f32;
}

/** @shared */
@unmanaged
export class Request {
  startPolygon: i32;
  startX: f32;
  startY: f32;
  startZ: f32;
  goalX: f32;
  goalY: f32;
  goalZ: f32;
  filter: i32;
  /** The narrowest gap in the navmesh that the agent can pass, or 0. */
  width: f32;
  /** What a jam's delay is multiplied by, or 0. */
  jamWeight: f32;
  endCount: i32;
  /** See surveying.ts. */
  landmarkCount: i32;

  /** About one for each polygon that has been looked into. Budgets count this. */
  work: i32;
  /** See `hurry` in routes/planning.ts. */
  longSearches: i32;
  /** The route that was found; see path.ts. */
  pathCount: i32;
  isCutShort: i32;

  // The rest belongs to the search while it runs.
  labels: Labels;
  /** It spreads from the ends, and has no goal of its own. */
  isBackward: i32;
  /** It measures a landmark, on the baked polygons. */
  isSurvey: i32;
  /** Every polygon is open, at a cost of 1. */
  isPlain: i32;
  /** Points this near a line count as on it. */
  tolerance: f32;
  /** The field that gives the rest of the way from the labels that it knows, or 0. */
  guide: Labels;
  /** No route is shorter than the distance to this point less `aimSlack`. */
  aimX: f32;
  aimZ: f32;
  aimSlack: f32;
  usesLandmarks: i32;
  /** What the estimate of the rest is multiplied by. The route is at most that many times too long. */
  greed: f32;
  /** The best route so far: its last label, and the end or the guide's label that follows that. */
  bestCost: f32;
  bestLabel: i32;
  bestEnd: i32;
  bestJoin: i32;
  isEndSqueezed: i32;
  windowCount: i32;
  freeWindow: i32;

  end(index: i32): End {
    return recordAt<End>(changetype<usize>(this) + offsetof<Request>(), index);
  }

  copyEnds(from: Request): void {
    this.endCount = from.endCount;
    memory.copy(changetype<usize>(this.end(0)), changetype<usize>(from.end(0)), from.endCount * offsetof<End>());
  }

  addEnd(x: f32, y: f32, z: f32, polygon: i32, extra: f32): void {
    if (this.endCount === MAX_ENDS) return;
    const end = this.end(this.endCount++);
    end.x = x;
    end.y = y;
    end.z = z;
    end.polygon = polygon;
    end.extra = extra;
  }
}

export function request(): Request {
  return changetype<Request>(REQUEST_ADDRESS);
}

/** The radius that the search's own lengths are multiples of. */
export function unitRadius(): f32 {
  return simulation().meshRadius > 0 ? simulation().meshRadius : (REFERENCE_RADIUS as f32);
}

export function rateOf(polygon: i32): f32 {
  if (request().isPlain) return 1;
  const cost = costOf(request().filter, polygon);
  return cost < HUGE ? cost : ESCAPE_COST;
}

function wordsOf(filter: i32): Ints {
  return changetype<Ints>(addresses.filters + filter * FILTER_WORDS * 4);
}

/** A filter's index may be given to another, so what is kept for a filter names it by this. */
export function digestOf(filter: i32): i32 {
  let digest: u32 = 0;
  for (let word = 0; filter !== 0 && word < FILTER_WORDS; word++) digest = scramble(digest + wordsOf(filter)[word]);
  return digest;
}

/** HUGE or more if the filter forbids the link. Its word has its flags above its area; one without flags is open to all. */
export function rateOfLink(filter: i32, edge: i32): f32 {
  const flags = simulation().linkAreas[edge] >>> 16;
  const isShut = (flags & wordsOf(filter)[AREA_COUNT]) === 0 || (flags & wordsOf(filter)[AREA_COUNT + 1]) !== 0;
  return flags !== 0 && isShut ? HUGE : areaCost(filter, simulation().linkAreas[edge] & (AREA_COUNT - 1));
}
