// What can be reached from where, without a search. For a filter, a region is ground that can be walked both ways; links,
// and steps out of forbidden ground, lead from one region to another.
import { REGION_MAPS, REGIONS_ADDRESS } from '../constants';
import { Ints, recordAt } from '../core/arrays';
import { HUGE } from '../core/math';
import { costOf, edgeAt, polygonAt } from '../navmesh/mesh';
import { simulation } from '../state/simulation';
import { countLinkWays, countWalked, linkWayAt, takeCensus } from './census';
import { digestOf, rateOfLink } from './request';

/** Kept for the filters that were last asked about. */
@unmanaged
class RegionMap {
  revision: i32;
  digest: i32;
  usedAt: i32;
  /** By polygon. A region's number is that of one of its polygons, plus one. */
  regions: Ints;
  /** Pairs of polygons, from and to. */
  steps: Ints;
  stepCount: i32;

  addStep(from: i32, to: i32): void {
    this.steps[2 * this.stepCount] = from;
    this.steps[2 * this.stepCount++ + 1] = to;
  }
}

let clock = 0;
let map: RegionMap = changetype<RegionMap>(0);
let home = 0;
/** The regions that can be reached from `home` hold this in `Simulation.reached`; 0 until they are marked. */
let mark = 0;
let lastMark = 0;

function fillRegion(first: i32, filter: i32): void {
  const stack = simulation().polygonList;
  const regions = map.regions;
  const isForbidden = costOf(filter, first) >= HUGE;
  regions[first] = first + 1;
  stack[0] = first;
  for (let size = 1; size > 0; ) {
    const index = stack[--size];
    const polygon = polygonAt(index);
    for (let edge = polygon.firstEdge, end = edge + polygon.edgeCount; edge < end; edge++) {
      const beyond = edgeAt(edge).beyond;
      if (beyond < 0 || regions[beyond] === first + 1) continue;
      if (costOf(filter, beyond) >= HUGE === isForbidden) {
        if (regions[beyond] === 0) stack[size++] = beyond;
        if (regions[beyond] === 0) regions[beyond] = first + 1;
        else map.addStep(index, beyond);
      } else if (isForbidden) {
        map.addStep(index, beyond);
      }
    }
  }
}

function fillMap(slot: i32, filter: i32): void {
  const shared = simulation();
  map.regions = changetype<Ints>(shared.regionMaps + slot * (shared.polygonCount + 2 * shared.edgeCount) * 4);
  map.steps = changetype<Ints>(changetype<usize>(map.regions) + shared.polygonCount * 4);
  map.stepCount = 0;
  memory.fill(changetype<usize>(map.regions), 0, shared.polygonCount * 4);
  memory.fill(changetype<usize>(shared.reached), 0, (shared.polygonCount + 1) * 4);
  for (let place = 0; place < countWalked(); place++) {
    if (map.regions[shared.walked[place]] === 0) fillRegion(shared.walked[place], filter);
  }
  for (let index = 0; index < countLinkWays(); index++) {
    const way = linkWayAt(index);
    const to = edgeAt(way.edge).beyond;
    const isOpen = rateOfLink(filter, way.edge) < HUGE && costOf(filter, to) < HUGE;
    if (isOpen && map.regions[way.from] !== map.regions[to]) map.addStep(way.from, to);
  }
}

function chooseMap(filter: i32): void {
  const digest = digestOf(filter);
  let oldest = 0;
  for (let slot = 0; slot < REGION_MAPS; slot++) {
    map = recordAt<RegionMap>(REGIONS_ADDRESS, slot);
    if (map.revision === simulation().meshRevision && map.digest === digest) return;
    if (map.usedAt < recordAt<RegionMap>(REGIONS_ADDRESS, oldest).usedAt) oldest = slot;
  }
  map = recordAt<RegionMap>(REGIONS_ADDRESS, oldest);
  map.revision = simulation().meshRevision;
  map.digest = digest;
  mark = 0;
  fillMap(oldest, filter);
}

/** Makes `isInReach` answer for a walker on this polygon, and returns its region. */
export function setOutFrom(polygon: i32, filter: i32): i32 {
  const before = map;
  takeCensus();
  chooseMap(filter);
  map.usedAt = ++clock;
  if (map !== before || map.regions[polygon] !== home) mark = 0;
  home = map.regions[polygon];
  return home;
}

function markReach(): void {
  const reached = simulation().reached;
  mark = ++lastMark;
  reached[home] = mark;
  for (let grows = true; grows; ) {
    grows = false;
    for (let step = 0; step < map.stepCount; step++) {
      const to = map.regions[map.steps[2 * step + 1]];
      if (reached[map.regions[map.steps[2 * step]]] !== mark || reached[to] === mark) continue;
      reached[to] = mark;
      grows = true;
    }
  }
}

/** Gaps that are too narrow for a wide body are not counted. */
export function isInReach(polygon: i32): bool {
  const region = map.regions[polygon];
  if (region === home) return true;
  if (mark === 0) markReach();
  return simulation().reached[region] === mark;
}
