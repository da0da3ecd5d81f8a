// A* over the navmesh's edges. Each edge is crossed at the point that is best for going on straight to the goal, so
// lengths are nearly those of the taut route, and a search across open ground visits little.
import { AREA_COUNT, EDGE_LINK_SHIFT, FILTER_WORDS } from '../constants';
import { Ints, recordAt } from '../core/arrays';
import { clamp, cross, dot, HUGE, least, length, lengthSquared, most, TINY } from '../core/math';
import { thread } from '../core/scratch';
import { clampedX, clampedZ, distanceSquaredTo } from '../navmesh/locate';
import { areaCost, costOf, edgeAt, heightAt, polygonAt } from '../navmesh/mesh';
import { Edge } from '../navmesh/records';
import { simulation } from '../state/simulation';
import { isPinched, isTooNarrow } from './clearance';
import { jamCost } from './jams';

/** Overrating the distance left trades a few percent of length for a much smaller search. */
const GREED: f32 = 1.1;
/** Stands in for a forbidden area's cost while an agent walks out of it. */
const ESCAPE_COST: f32 = 20;
const START = -1;

/** A request and its answer, at the start of this thread's search memory. */
@unmanaged
export class Search {
  startPolygon: i32;
  startX: f32;
  startY: f32;
  startZ: f32;
  /** The goal on the way in. On the way out, the route's end: the goal, or the nearest point that can be reached. */
  endPolygon: i32;
  endX: f32;
  endY: f32;
  endZ: f32;
  filter: i32;
  /** The narrowest gap in the navmesh that the agent can pass, or 0. */
  width: f32;
  /** What a jam's delay is multiplied by, or 0. */
  jamWeight: f32;

  reached: bool;
  cost: f32;
  /** Nodes visited. */
  work: i32;
  lastEdge: i32;
  lastClosed: i32;
  heapSize: i32;
  /** Nodes marked with this number are open, and with the next closed. */
  generation: i32;
}

@unmanaged
class Node {
  mark: i32;
  parent: i32;
  /** The edge whose node was closed before this one. */
  closedAfter: i32;
  cost: f32;
  x: f32;
  y: f32;
  z: f32;
}

const HEADER_BYTES = 128;

export function search(): Search {
  return changetype<Search>(simulation().searches + thread * simulation().searchBytes);
}

/** The node of an edge. The start's lies before the first edge's. */
function nodeAt(request: Search, edge: i32): Node {
  return recordAt<Node>(changetype<usize>(request) + HEADER_BYTES, edge + 1);
}

function heapOf(request: Search): usize {
  return changetype<usize>(nodeAt(request, simulation().edgeCount));
}

// A heap entry is an estimate's bits above an edge's index, and only the estimates are compared: edges have no lasting order.
function push(request: Search, estimate: f32, edge: i32): void {
  if (request.heapSize >= 2 * simulation().edgeCount) return;
  const heap = heapOf(request);
  const entry = ((reinterpret<u32>(estimate) as u64) << 32) | (edge as u32 as u64);
  let index = request.heapSize++;
  while (index > 0) {
    const parent = load<u64>(heap + (((index - 1) >> 1) << 3));
    if (parent >> 32 <= entry >> 32) break;
    store<u64>(heap + (index << 3), parent);
    index = (index - 1) >> 1;
  }
  store<u64>(heap + (index << 3), entry);
}

function pop(request: Search): u64 {
  const heap = heapOf(request);
  const top = load<u64>(heap);
  const size = --request.heapSize;
  const entry = load<u64>(heap + (size << 3));
  let index = 0;
  for (let child = 1; child < size; child = 2 * index + 1) {
    child += i32(load<u32>(heap + (child << 3), 12) < load<u32>(heap + (child << 3), 4));
    const smaller = load<u64>(heap + (child << 3));
    if (entry >> 32 <= smaller >> 32) break;
    store<u64>(heap + (index << 3), smaller);
    index = child;
  }
  store<u64>(heap + (index << 3), entry);
  return top;
}

function stepCost(request: Search, from: Node, x: f32, y: f32, z: f32, rate: f32): f32 {
  const cost = from.cost + rate * length(x - from.x, z - from.z);
  return request.jamWeight > 0 ? cost + request.jamWeight * jamCost(from.x, from.y, from.z, x, y, z) : cost;
}

function offer(request: Search, edge: i32, parent: i32, cost: f32, x: f32, y: f32, z: f32): void {
  const node = nodeAt(request, edge);
  const estimate = cost + GREED * length(request.endX - x, request.endZ - z);
  if (node.mark === request.generation) {
    if (estimate >= node.cost + GREED * length(request.endX - node.x, request.endZ - node.z)) return;
  }
  node.mark = request.generation;
  node.parent = parent;
  node.cost = cost;
  node.x = x;
  node.y = y;
  node.z = z;
  push(request, estimate, edge);
}

/** Where on an edge, from 0 to 1, the way from the node to the goal is shortest. A goal on the near side is mirrored. */
function bestCrossing(request: Search, from: Node, edge: Edge): f32 {
  const alongX = edge.endX - edge.startX;
  const alongZ = edge.endZ - edge.startZ;
  const fromX = from.x - edge.startX;
  const fromZ = from.z - edge.startZ;
  const goalX = request.endX - edge.startX;
  const goalZ = request.endZ - edge.startZ;
  const fromOff = abs(cross(alongX, alongZ, fromX, fromZ)) + TINY;
  const goalOff = abs(cross(alongX, alongZ, goalX, goalZ)) + TINY;
  const part = fromOff / (fromOff + goalOff);
  const along = dot(alongX, alongZ, fromX + part * (goalX - fromX), fromZ + part * (goalZ - fromZ));
  return clamp(along / (lengthSquared(alongX, alongZ) + TINY), 0, 1);
}

/** The clearance test runs between the edges' middles, since the crossing points often lie on the corners themselves. */
function squeezes(request: Search, polygon: i32, entry: i32, toX: f32, toZ: f32): bool {
  if (entry === START || edgeAt(entry).info >>> EDGE_LINK_SHIFT !== 0) {
    return isPinched(polygon, nodeAt(request, entry).x, nodeAt(request, entry).z, toX, toZ, request.width);
  }
  const edge = edgeAt(entry);
  return isPinched(polygon, (edge.startX + edge.endX) / 2, (edge.startZ + edge.endZ) / 2, toX, toZ, request.width);
}

function polygonAfter(request: Search, edge: i32): i32 {
  return edge === START ? request.startPolygon : edgeAt(edge).beyond;
}

function expand(request: Search, entry: i32, polygonIndex: i32, rate: f32, trespassing: bool): void {
  const from = nodeAt(request, entry);
  const polygon = polygonAt(polygonIndex);
  const cameFrom = entry === START ? -1 : polygonAfter(request, from.parent);
  const firstLink = polygon.firstEdge + polygon.edgeCount;
  for (let index = polygon.firstEdge; index < firstLink + polygon.linkCount; index++) {
    const edge = edgeAt(index);
    if (edge.beyond < 0 || edge.beyond === cameFrom || nodeAt(request, index).mark === request.generation + 1) continue;
    if (!trespassing && costOf(request.filter, edge.beyond) >= HUGE) continue;
    if (index >= firstLink) {
      offerLink(request, entry, index, rate);
      continue;
    }
    if (request.width > 0) {
      if (isTooNarrow(edge, request.width)) continue;
      if (squeezes(request, polygonIndex, entry, (edge.startX + edge.endX) / 2, (edge.startZ + edge.endZ) / 2))
        continue;
    }
    const t = bestCrossing(request, from, edge);
    const x = edge.startX + t * (edge.endX - edge.startX);
    const y = edge.startY + t * (edge.endY - edge.startY);
    const z = edge.startZ + t * (edge.endZ - edge.startZ);
    offer(request, index, entry, stepCost(request, from, x, y, z, rate), x, y, z);
  }
}

function offerLink(request: Search, entry: i32, index: i32, rate: f32): void {
  const link = edgeAt(index);
  // A link's word has its flags above its area. One without flags is open to every filter.
  const flags = simulation().linkAreas[index] >>> 16;
  const masks = changetype<Ints>(simulation().filters + (request.filter * FILTER_WORDS + AREA_COUNT) * 4);
  if (flags !== 0 && ((flags & masks[0]) === 0 || (flags & masks[1]) !== 0)) return;
  const linkRate = areaCost(request.filter, simulation().linkAreas[index] & (AREA_COUNT - 1));
  if (linkRate >= HUGE) return;
  const span = length(length(link.endX - link.startX, link.endZ - link.startZ), link.endY - link.startY);
  const cost = stepCost(request, nodeAt(request, entry), link.startX, link.startY, link.startZ, rate) + linkRate * span;
  offer(request, index, entry, cost, link.endX, link.endY, link.endZ);
}

/** After a search that failed: ends the route at the nearest point of any polygon that it reached. */
function settleForNearest(request: Search, goalX: f32, goalY: f32, goalZ: f32): void {
  const tie = simulation().meshRadius * simulation().meshRadius * 0.01;
  let nearest = HUGE;
  for (let left = request.work, edge = request.lastClosed; left > 0; left--, edge = nodeAt(request, edge).closedAfter) {
    const node = nodeAt(request, edge);
    const polygonIndex = polygonAfter(request, edge);
    const polygon = polygonAt(polygonIndex);
    const outsideX = most(most(polygon.minX - goalX, goalX - polygon.maxX), 0);
    const outsideZ = most(most(polygon.minZ - goalZ, goalZ - polygon.maxZ), 0);
    if (lengthSquared(outsideX, outsideZ) > nearest + tie) continue;
    const distanceSquared = distanceSquaredTo(polygonIndex, goalX, goalY, goalZ);
    const cost = node.cost + length(clampedX - node.x, clampedZ - node.z);
    if (distanceSquared > nearest + tie || (distanceSquared > nearest - tie && cost >= request.cost)) continue;
    nearest = least(nearest, distanceSquared);
    request.cost = cost;
    request.lastEdge = edge;
    request.endPolygon = polygonIndex;
    request.endX = clampedX;
    request.endZ = clampedZ;
  }
  request.endY = heightAt(request.endPolygon, request.endX, request.endZ);
}

function begin(request: Search): void {
  if (request.generation > 1 << 30) {
    memory.fill(changetype<usize>(nodeAt(request, START)), 0, (simulation().edgeCount + 1) * offsetof<Node>());
    request.generation = 0;
  }
  request.generation += 2;
  request.heapSize = 0;
  request.work = 0;
  request.reached = false;
  request.cost = HUGE;
  offer(request, START, START, 0, request.startX, request.startY, request.startZ);
}

export function runSearch(request: Search): void {
  begin(request);
  while (request.heapSize > 0) {
    const top = pop(request);
    if (reinterpret<f32>((top >> 32) as u32) >= request.cost) break;
    const entry = top as i32;
    const node = nodeAt(request, entry);
    if (node.mark !== request.generation) continue;
    node.mark = request.generation + 1;
    node.closedAfter = request.lastClosed;
    request.lastClosed = entry;
    request.work++;
    const polygon = polygonAfter(request, entry);
    const trespassing = costOf(request.filter, polygon) >= HUGE;
    const rate = trespassing ? ESCAPE_COST : costOf(request.filter, polygon);
    if (polygon === request.endPolygon) {
      const cost = stepCost(request, node, request.endX, request.endY, request.endZ, rate);
      if (
        cost < request.cost &&
        !(request.width > 0 && squeezes(request, polygon, entry, request.endX, request.endZ))
      ) {
        request.reached = true;
        request.cost = cost;
        request.lastEdge = entry;
      }
    }
    expand(request, entry, polygon, rate, trespassing);
  }
  if (!request.reached) settleForNearest(request, request.endX, request.endY, request.endZ);
}

/** The number of edges that the route crosses. */
export let crossedCount: i32 = 0;

/** Lists the edges that the route crosses, in order. */
export function crossedEdges(request: Search): Ints {
  let first = heapOf(request) + simulation().edgeCount * 20;
  crossedCount = 0;
  for (let edge = request.lastEdge; edge !== START; edge = nodeAt(request, edge).parent) {
    first -= 4;
    store<i32>(first, edge);
    crossedCount++;
  }
  return changetype<Ints>(first);
}
