// What a search does on seeing, from one of its labels, a point at which a route may turn or end.
import {
  CORNER_LINK_SHIFT,
  EDGE_LINK_SHIFT,
  IN_THE_OPEN,
  LINK_EXIT,
  LINK_IS_MANUAL,
  MANUAL_LINK,
  TURNS_LEFT,
  TURNS_RIGHT,
} from '../constants';
import { clamp, HUGE, length } from '../core/math';
import { edgeAt } from '../navmesh/mesh';
import { Edge } from '../navmesh/records';
import { simulation } from '../state/simulation';
import { leftFrom } from './estimate';
import { jamCost } from './jams';
import { CROSSING, Label, NO_LABEL } from './labels';
import { rateOf, rateOfLink, request, unitRadius } from './request';

/**
 * In the navmesh's radii. A gap that is too narrow costs this much instead of being shut, so that one search also finds
 * how near a wide body can get.
 */
const SQUEEZE_COST: f32 = 40000;
/** A border is crossed at points about this many radii apart, but at no more than so many. */
const CROSSING_SPACING: f32 = 6;
const MOST_CROSSINGS: f32 = 6;

export function squeezeCost(): f32 {
  return SQUEEZE_COST * unitRadius();
}

export function costTo(root: Label, x: f32, y: f32, z: f32): f32 {
  const wanted = request();
  const cost = root.cost + root.rate * length(x - root.x, z - root.z);
  if (wanted.jamWeight === 0) return cost;
  wanted.work += 4;
  return cost + wanted.jamWeight * jamCost(root.x, root.y, root.z, x, y, z);
}

/** The label for the point, if this way to it is the best so far. */
function improve(parent: i32, cost: f32, x: f32, y: f32, z: f32, kind: i32): i32 {
  const wanted = request();
  const labels = wanted.labels;
  let index = labels.find(x, y, z, kind);
  if (index === NO_LABEL) index = labels.add(x, y, z, kind);
  else if (cost * 1.00001 + wanted.tolerance >= labels.at(index).cost) return NO_LABEL;
  if (index === NO_LABEL) return index;
  labels.at(index).cost = cost;
  labels.at(index).parent = parent;
  return index;
}

/** A wide body may not fit round a corner from where it comes, so it joins the guide only after a leg that both have. */
function followsGuide(label: Label, known: i32): bool {
  const wanted = request();
  const before = wanted.labels.at(label.parent);
  if (wanted.width === 0 || label.isCrossing || label.kind >>> CORNER_LINK_SHIFT !== 0) return true;
  const knownBefore = wanted.guide.find(before.x, before.y, before.z, before.kind);
  return knownBefore !== NO_LABEL && wanted.guide.at(knownBefore).parent === known;
}

/** Returns the cost of the whole route by the guide, if the search must still go on from the label; else -1. */
function askGuide(index: i32): f32 {
  const wanted = request();
  const label = wanted.labels.at(index);
  const known = wanted.guide.find(label.x, label.y, label.z, label.kind);
  if (known === NO_LABEL) return -1;
  // Both have paid for a squeeze here.
  const cost = label.cost + wanted.guide.at(known).cost - (label.isSqueeze ? squeezeCost() : 0);
  if (!followsGuide(label, known)) return cost;
  if (cost >= wanted.bestCost) return -1;
  wanted.bestCost = cost;
  wanted.bestLabel = index;
  wanted.bestJoin = known;
  wanted.bestEnd = -1;
  return -1;
}

export function hasGuide(): bool {
  return changetype<usize>(request().guide) !== 0;
}

/** Puts a label in the heap, to be swept from in the given polygon. */
export function open(index: i32, polygon: i32, fromX: f32, fromZ: f32): void {
  const wanted = request();
  const label = wanted.labels.at(index);
  label.polygon = polygon;
  label.rate = rateOf(polygon);
  label.fromX = fromX;
  label.fromZ = fromZ;
  if (wanted.isBackward) label.estimate = label.cost;
  else if (hasGuide() && label.parent !== NO_LABEL) label.estimate = askGuide(index);
  else label.estimate = label.cost + leftFrom(label.x, label.z, polygon);
  if (label.estimate >= 0 && label.estimate < wanted.bestCost) wanted.labels.heap.push(label.estimate, index);
}

/** At the left or the right end of an edge that the search crosses, for what lies hidden behind that. */
export function offerTurn(root: i32, edge: Edge, isLeft: bool, isAtWall: bool): void {
  const wanted = request();
  const x = isLeft ? edge.endX : edge.startX;
  const y = isLeft ? edge.endY : edge.startY;
  const z = isLeft ? edge.endZ : edge.startZ;
  const kind = (i32(isLeft) !== wanted.isBackward ? TURNS_LEFT : TURNS_RIGHT) | (isAtWall ? 0 : IN_THE_OPEN);
  const index = improve(root, costTo(wanted.labels.at(root), x, y, z), x, y, z, kind);
  if (index !== NO_LABEL) open(index, edge.beyond, (edge.startX + edge.endX) / 2, (edge.startZ + edge.endZ) / 2);
}

/** Both sides of a border, and both directions of search, must come to the very same points. */
export function offerCrossings(root: i32, edge: Edge, from: f32, to: f32, isSqueeze: bool): void {
  const wanted = request();
  const rises = edge.startX !== edge.endX ? edge.startX < edge.endX : edge.startZ < edge.endZ;
  const kind = CROSSING | (i32(rises) !== wanted.isBackward ? IN_THE_OPEN : 0);
  const size = length(edge.endX - edge.startX, edge.endZ - edge.startZ);
  const count = ceil<f32>(clamp(size / (CROSSING_SPACING * unitRadius()), 1, isSqueeze ? 1 : MOST_CROSSINGS));
  for (let step: f32 = 0.5; step < count; step++) {
    const toEnd = (rises ? step : count - step) / count;
    const toStart = (rises ? count - step : step) / count;
    if (toEnd < from - 1e-3 || toEnd > to + 1e-3) continue;
    const x = toStart * edge.startX + toEnd * edge.endX;
    const y = toStart * edge.startY + toEnd * edge.endY;
    const z = toStart * edge.startZ + toEnd * edge.endZ;
    const cost = costTo(wanted.labels.at(root), x, y, z) + (isSqueeze ? squeezeCost() : 0);
    const index = improve(root, cost, x, y, z, kind);
    if (index === NO_LABEL) continue;
    wanted.labels.at(index).isSqueeze = i32(isSqueeze);
    open(index, edge.beyond, x, z);
  }
}

/** The search sees the link's start, or its end if it runs backward, and comes out in the given polygon. */
export function offerLink(root: i32, edgeIndex: i32, polygon: i32, isBackward: bool): void {
  const wanted = request();
  const link = edgeAt(edgeIndex);
  const rate = rateOfLink(wanted.filter, edgeIndex);
  if (rate >= HUGE) return;
  const id = (link.info >>> EDGE_LINK_SHIFT) << CORNER_LINK_SHIFT;
  const span = length(length(link.endX - link.startX, link.endZ - link.startZ), link.endY - link.startY);
  let index = root;
  for (let step = 0; step < 2 && index !== NO_LABEL; step++) {
    const isEnd = step !== i32(isBackward);
    const x = isEnd ? link.endX : link.startX;
    const y = isEnd ? link.endY : link.startY;
    const z = isEnd ? link.endZ : link.startZ;
    const kind = id | (isEnd ? LINK_EXIT : simulation().linkAreas[edgeIndex] & LINK_IS_MANUAL ? MANUAL_LINK : 0);
    const from = wanted.labels.at(index);
    index = improve(index, step === 0 ? costTo(from, x, y, z) : from.cost + rate * span, x, y, z, kind);
    if (step === 1 && index !== NO_LABEL) open(index, polygon, x, z);
  }
}

export function offerEnd(root: i32, index: i32, isSqueeze: bool): void {
  const wanted = request();
  const end = wanted.end(index);
  const cost = costTo(wanted.labels.at(root), end.x, end.y, end.z) + end.extra + (isSqueeze ? squeezeCost() : 0);
  if (cost >= wanted.bestCost) return;
  wanted.bestCost = cost;
  wanted.bestLabel = root;
  wanted.bestEnd = index;
  wanted.isEndSqueezed = i32(isSqueeze);
}
