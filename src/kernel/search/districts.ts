// A coarse map of the baked navmesh: districts of some polygons each, and the distances between their centres. Obstacles
// and filters only make ways longer, so it stays a fair estimate whatever they do. It is made when first needed.
import { DISTRICTS_ADDRESS, MAX_DISTRICTS } from '../constants';
import { Floats, Ints, recordAt } from '../core/arrays';
import { cross, HUGE, least, length, nearestAlong } from '../core/math';
import { edgeAt, polygonAt } from '../navmesh/mesh';
import { Edge } from '../navmesh/records';
import { simulation } from '../state/simulation';
import { countLinkWays, linkWayAt, takeCensus } from './census';
import { Heap } from './heap';

export const NO_DISTRICT = -1;
const POLYGONS_PER_DISTRICT = 10;
/** The rest are left for islands that no centre fell on. */
const MOST_SPREAD = (MAX_DISTRICTS * 3) / 4;
/** A row's entry is a distance whose lowest bits hold the next district on the way. */
const NEXT_BITS = MAX_DISTRICTS - 1;

/**
 * The way to a baked polygon from its district's centre: straight from `root`, in through the edge `entry`.
 * @shared
 */
@unmanaged
export class Plot {
  district: i32;
  isSettled: i32;
  distance: f32;
  entry: i32;
  rootX: f32;
  rootZ: f32;
  rootDistance: f32;
}

/** @shared */
@unmanaged
export class District {
  x: f32;
  z: f32;
  polygon: i32;
  /** The first of the roads that lead here, plus one: of all, and of those that are not links. */
  firstRoad: i32;
  firstGroundRoad: i32;
  hasRow: i32;
}

@unmanaged
class Road {
  from: i32;
  length: f32;
  next: i32;
}

@unmanaged
class Atlas {
  bakeRevision: i32;
  linkRevision: i32;
  count: i32;
  roadCount: i32;
  groundRoadCount: i32;
  /** False if a link leads to ground that is in no district. */
  isWhole: i32;
}

function atlas(): Atlas {
  return changetype<Atlas>(DISTRICTS_ADDRESS);
}

function heap(): Heap {
  return changetype<Heap>(DISTRICTS_ADDRESS + offsetof<Atlas>());
}

export function plotOf(polygon: i32): Plot {
  return recordAt<Plot>(simulation().plots, polygonAt(polygon).base);
}

export function districtAt(index: i32): District {
  return recordAt<District>(simulation().districts, index);
}

function roadAt(number: i32): Road {
  return recordAt<Road>(simulation().roads, number - 1);
}

/** -1 if the line from the plot's root to the point passes its entry on the right, 1 on the left, 0 through it. */
function sideMissed(plot: Plot, x: f32, z: f32): i32 {
  if (plot.entry < 0) return 0;
  const entry = edgeAt(plot.entry);
  if (cross(entry.startX - plot.rootX, entry.startZ - plot.rootZ, x - plot.rootX, z - plot.rootZ) < 0) return -1;
  return i32(cross(entry.endX - plot.rootX, entry.endZ - plot.rootZ, x - plot.rootX, z - plot.rootZ) > 0);
}

/** From the centre to a point of the plot's polygon. */
export function distanceFromCentre(plot: Plot, x: f32, z: f32): f32 {
  const side = sideMissed(plot, x, z);
  const turnX = side === 0 ? plot.rootX : side < 0 ? edgeAt(plot.entry).startX : edgeAt(plot.entry).endX;
  const turnZ = side === 0 ? plot.rootZ : side < 0 ? edgeAt(plot.entry).startZ : edgeAt(plot.entry).endZ;
  return plot.rootDistance + length(turnX - plot.rootX, turnZ - plot.rootZ) + length(x - turnX, z - turnZ);
}

function distanceAlong(plot: Plot, edge: Edge, part: f32): f32 {
  return distanceFromCentre(
    plot,
    edge.startX + part * (edge.endX - edge.startX),
    edge.startZ + part * (edge.endZ - edge.startZ),
  );
}

/** Where an edge is nearest to the plot's root, from 0 at its start to 1 at its end. */
function nearestPart(plot: Plot, edge: Edge): f32 {
  return nearestAlong(
    edge.startX - plot.rootX,
    edge.startZ - plot.rootZ,
    edge.endX - edge.startX,
    edge.endZ - edge.startZ,
  );
}

/** From one centre to the other, over the edge between their districts. */
function distanceOver(edge: Edge, plot: Plot, other: Plot): f32 {
  const from = nearestPart(plot, edge);
  const to = nearestPart(other, edge);
  let shortest = HUGE;
  for (let part: f32 = 0; part <= 1; part += 0.25) {
    const along = from + part * (to - from);
    shortest = least(shortest, distanceAlong(plot, edge, along) + distanceAlong(other, edge, along));
  }
  return shortest;
}

function spreadOver(plot: Plot, edgeIndex: i32): void {
  const edge = edgeAt(edgeIndex);
  const next = plotOf(edge.beyond);
  const distance = distanceAlong(plot, edge, nearestPart(plot, edge));
  if (distance >= next.distance || next.isSettled) return;
  const side = sideMissed(plot, (edge.startX + edge.endX) / 2, (edge.startZ + edge.endZ) / 2);
  next.district = plot.district;
  next.distance = distance;
  next.entry = edgeIndex;
  next.rootX = side === 0 ? plot.rootX : side < 0 ? edgeAt(plot.entry).startX : edgeAt(plot.entry).endX;
  next.rootZ = side === 0 ? plot.rootZ : side < 0 ? edgeAt(plot.entry).startZ : edgeAt(plot.entry).endZ;
  next.rootDistance = plot.rootDistance + length(next.rootX - plot.rootX, next.rootZ - plot.rootZ);
  heap().push(distance, edge.beyond);
}

/** Gives each polygon that can be walked to from the centres in the heap to the nearest. */
function growDistricts(): void {
  const bakedEdges = simulation().bakedEdges;
  while (heap().size > 0) {
    const polygon = heap().pop();
    const plot = plotOf(polygon);
    if (plot.isSettled) continue;
    plot.isSettled = 1;
    for (let edge = bakedEdges[polygon]; edge < bakedEdges[polygon + 1]; edge++) {
      if (edgeAt(edge).beyond >= 0) spreadOver(plot, edge);
    }
  }
}

function foundDistrict(polygon: i32): void {
  const plot = plotOf(polygon);
  const district = districtAt(atlas().count);
  const first = simulation().bakedEdges[polygon];
  const corners = simulation().bakedEdges[polygon + 1] - first;
  district.x = district.z = 0;
  for (let edge = first; edge < first + corners; edge++) {
    district.x += edgeAt(edge).startX / (corners as f32);
    district.z += edgeAt(edge).startZ / (corners as f32);
  }
  district.polygon = polygon;
  district.firstRoad = 0;
  plot.district = atlas().count++;
  plot.distance = plot.rootDistance = 0;
  plot.rootX = district.x;
  plot.rootZ = district.z;
  heap().push(0, polygon);
}

/** `known` is the first of the roads to `to` that may not be changed. */
function addRoad(from: i32, to: i32, distance: f32, known: i32): void {
  for (let number = districtAt(to).firstRoad; number !== known; number = roadAt(number).next) {
    if (roadAt(number).from !== from) continue;
    roadAt(number).length = min(roadAt(number).length, distance);
    return;
  }
  const road = roadAt(++atlas().roadCount);
  road.from = from;
  road.length = distance;
  road.next = districtAt(to).firstRoad;
  districtAt(to).firstRoad = atlas().roadCount;
}

function addRoadsFrom(polygon: i32): void {
  const plot = plotOf(polygon);
  for (let index = simulation().bakedEdges[polygon]; index < simulation().bakedEdges[polygon + 1]; index++) {
    const edge = edgeAt(index);
    if (edge.beyond < 0 || plotOf(edge.beyond).district === plot.district) continue;
    const other = plotOf(edge.beyond);
    if (min(plot.district, other.district) === NO_DISTRICT) continue;
    addRoad(plot.district, other.district, distanceOver(edge, plot, other), 0);
  }
}

function mapDistricts(): void {
  const bakedCount = simulation().bakedCount;
  const spacing = max(POLYGONS_PER_DISTRICT, bakedCount / MOST_SPREAD + 1);
  atlas().count = atlas().roadCount = 0;
  for (let polygon = 0; polygon < bakedCount; polygon++) {
    const plot = plotOf(polygon);
    plot.district = plot.entry = NO_DISTRICT;
    plot.isSettled = 0;
    plot.distance = HUGE;
  }
  for (let polygon = 0; polygon < bakedCount; polygon += spacing) foundDistrict(polygon);
  for (let polygon = 0; polygon <= bakedCount; polygon++) {
    growDistricts();
    if (polygon < bakedCount && plotOf(polygon).district === NO_DISTRICT && atlas().count < MAX_DISTRICTS)
      foundDistrict(polygon);
  }
  for (let polygon = 0; polygon < bakedCount; polygon++) addRoadsFrom(polygon);
  for (let index = 0; index < atlas().count; index++) districtAt(index).firstGroundRoad = districtAt(index).firstRoad;
  atlas().groundRoadCount = atlas().roadCount;
}

function mapLinks(): void {
  atlas().roadCount = atlas().groundRoadCount;
  atlas().isWhole = 1;
  for (let index = 0; index < atlas().count; index++) {
    districtAt(index).firstRoad = districtAt(index).firstGroundRoad;
    districtAt(index).hasRow = 0;
  }
  for (let index = 0; index < countLinkWays(); index++) {
    const link = edgeAt(linkWayAt(index).edge);
    const from = plotOf(linkWayAt(index).from);
    const to = plotOf(link.beyond);
    atlas().isWhole = i32(min(from.district, to.district) !== NO_DISTRICT);
    if (!atlas().isWhole) return;
    const span = length(link.endX - link.startX, link.endZ - link.startZ);
    const distance = distanceFromCentre(from, link.startX, link.startZ) + distanceFromCentre(to, link.endX, link.endZ);
    addRoad(from.district, to.district, distance + span, districtAt(to.district).firstGroundRoad);
  }
}

function updateAtlas(): void {
  const shared = simulation();
  takeCensus();
  heap().entries = shared.districtHeap;
  heap().capacity = shared.edgeCount + MAX_DISTRICTS;
  if (atlas().bakeRevision !== shared.bakeRevision) mapDistricts();
  if (atlas().bakeRevision !== shared.bakeRevision || atlas().linkRevision !== shared.linkRevision) mapLinks();
  atlas().bakeRevision = shared.bakeRevision;
  atlas().linkRevision = shared.linkRevision;
}

/** The distances from every district to one. */
@unmanaged
export class Row {
  distanceFrom(district: i32): f32 {
    return changetype<Floats>(this)[district];
  }

  nextAfter(district: i32): i32 {
    return changetype<Ints>(this)[district] & NEXT_BITS;
  }

  set(district: i32, distance: f32, next: i32): void {
    changetype<Ints>(this)[district] = (reinterpret<i32>(distance) & ~NEXT_BITS) | next;
  }
}

function fillRow(row: Row, goal: i32): void {
  for (let index = 0; index < atlas().count; index++) row.set(index, Infinity, 0);
  row.set(goal, 0, goal);
  for (heap().push(0, goal); heap().size > 0; ) {
    const distance = heap().leastKey;
    const district = heap().pop();
    if (distance > row.distanceFrom(district) * 1.001) continue;
    for (let number = districtAt(district).firstRoad; number !== 0; number = roadAt(number).next) {
      const road = roadAt(number);
      if ((distance + road.length) * 1.001 >= row.distanceFrom(road.from)) continue;
      row.set(road.from, distance + road.length, district);
      heap().push(distance + road.length, road.from);
    }
  }
}

function rowAt(district: i32): Row {
  const row = changetype<Row>(simulation().districtRows + district * atlas().count * 4);
  if (!districtAt(district).hasRow) fillRow(row, district);
  districtAt(district).hasRow = 1;
  return row;
}

/** The distances to a polygon's district, or null if the map cannot tell. */
export function rowTo(polygon: i32): Row | null {
  updateAtlas();
  const district = plotOf(polygon).district;
  return atlas().isWhole && district !== NO_DISTRICT ? rowAt(district) : null;
}

/** Makes the whole map ahead of need, so that the first orders do not pay for it. */
export function prepareDistricts(): void {
  updateAtlas();
  for (let district = 0; district < atlas().count && atlas().isWhole; district++) rowAt(district);
}

/** For memory that has been laid out anew. */
export function forgetDistricts(): void {
  atlas().bakeRevision = 0;
}
