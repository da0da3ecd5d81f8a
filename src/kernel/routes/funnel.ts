// Pulls a route taut through the edges that it crosses.
import { EDGE_ENDS_AT_WALL, EDGE_LINK_SHIFT, EDGE_STARTS_AT_WALL, LINK_IS_MANUAL, MAX_CORNERS } from '../constants';
import { Ints, recordAt } from '../core/arrays';
import { cross, length, TINY } from '../core/math';
import { routeScratch } from '../core/scratch';
import { edgeAt } from '../navmesh/mesh';
import { simulation } from '../state/simulation';
import { CORNER_LINK_SHIFT, Corner, IN_THE_OPEN, LINK_EXIT, MANUAL_LINK, TURNS_LEFT, TURNS_RIGHT } from './corners';
import { crossedCount, crossedEdges, Search } from './search';

// The taut route: how many corners were kept, whether more followed, and the length after the last one kept.
export let tautCount: i32 = 0;
let tautIsPartial: bool = false;
export let tautRest: f32 = 0;
let apexX: f32 = 0;
let apexZ: f32 = 0;

export function tautCorner(index: i32): Corner {
  return recordAt<Corner>(routeScratch(), index);
}

function emit(x: f32, y: f32, z: f32, info: i32): void {
  // A link's two ends are kept or dropped together.
  const needed = info >>> CORNER_LINK_SHIFT !== 0 ? 2 : 1;
  if (tautCount + needed > MAX_CORNERS) tautIsPartial = true;
  if (tautIsPartial) tautRest += length(x - apexX, z - apexZ) + TINY;
  else tautCorner(tautCount++).set(x, y, z, info);
  apexX = x;
  apexZ = z;
}

/** An edge is crossed with its start on the right and its end on the left. */
function turnAround(edgeIndex: i32, left: bool): void {
  const edge = edgeAt(edgeIndex);
  const open = (edge.info & (left ? EDGE_ENDS_AT_WALL : EDGE_STARTS_AT_WALL)) === 0 ? IN_THE_OPEN : 0;
  if (left) emit(edge.endX, edge.endY, edge.endZ, TURNS_LEFT | open);
  else emit(edge.startX, edge.startY, edge.startZ, TURNS_RIGHT | open);
}

/** Emits the corners between the apex and (endX, endZ), through the edges from `first` up to `last`. */
function pullTaut(edges: Ints, first: i32, last: i32, endX: f32, endZ: f32): void {
  // The funnel's sides, relative to the apex. A side of no length constrains nothing.
  let leftX: f32 = 0;
  let leftZ: f32 = 0;
  let rightX: f32 = 0;
  let rightZ: f32 = 0;
  let leftIndex = first;
  let rightIndex = first;
  for (let index = first; index <= last; index++) {
    const atEnd = index === last;
    const edge = edgeAt(atEnd ? 0 : edges[index]);
    const newLeftX = (atEnd ? endX : edge.endX) - apexX;
    const newLeftZ = (atEnd ? endZ : edge.endZ) - apexZ;
    const newRightX = (atEnd ? endX : edge.startX) - apexX;
    const newRightZ = (atEnd ? endZ : edge.startZ) - apexZ;
    const unopened = leftX === 0 && leftZ === 0 && rightX === 0 && rightZ === 0;
    // An edge that the apex lies on has been crossed already.
    if (unopened && cross(newRightX, newRightZ, newLeftX, newLeftZ) <= 0) continue;
    const passesLeft = cross(leftX, leftZ, newRightX, newRightZ) > 0 && cross(rightX, rightZ, newRightX, newRightZ) > 0;
    const passesRight = cross(rightX, rightZ, newLeftX, newLeftZ) < 0 && cross(leftX, leftZ, newLeftX, newLeftZ) < 0;
    if (passesLeft || passesRight) {
      index = passesLeft ? leftIndex : rightIndex;
      turnAround(edges[index], passesLeft);
      leftX = leftZ = rightX = rightZ = 0;
      continue;
    }
    if (cross(rightX, rightZ, newRightX, newRightZ) >= 0) {
      rightX = newRightX;
      rightZ = newRightZ;
      rightIndex = index;
    }
    if (cross(leftX, leftZ, newLeftX, newLeftZ) <= 0) {
      leftX = newLeftX;
      leftZ = newLeftZ;
      leftIndex = index;
    }
  }
}

export function findCorners(request: Search): void {
  const edges = crossedEdges(request);
  tautCount = 0;
  tautIsPartial = false;
  tautRest = 0;
  apexX = request.startX;
  apexZ = request.startZ;
  let first = 0;
  for (let index = 0; index < crossedCount; index++) {
    const edge = edgeAt(edges[index]);
    const link = edge.info >>> EDGE_LINK_SHIFT;
    if (link === 0) continue;
    const isManual = (simulation().linkAreas[edges[index]] & LINK_IS_MANUAL) !== 0;
    pullTaut(edges, first, index, edge.startX, edge.startZ);
    emit(edge.startX, edge.startY, edge.startZ, (link << CORNER_LINK_SHIFT) | (isManual ? MANUAL_LINK : 0));
    emit(edge.endX, edge.endY, edge.endZ, LINK_EXIT);
    first = index + 1;
  }
  pullTaut(edges, first, crossedCount, request.endX, request.endZ);
  emit(request.endX, request.endY, request.endZ, 0);
}
