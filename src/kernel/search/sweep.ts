// Finds what can be seen from a label, by carrying windows of sight from polygon to polygon, as Polyanya does (Cui,
// Harabor and Grastien 2017). A shortest route turns only where a window's side grazes a corner. Here a change of cost
// stops sight as a wall does, and is crossed at labels of its own. An edge is crossed with its start on the right.
import { EDGE_ENDS_AT_WALL, EDGE_STARTS_AT_WALL } from '../constants';
import { Ints } from '../core/arrays';
import { cross, dot, dot4, HUGE, length, lengthSquared, minus, most, splat, TINY } from '../core/math';
import { routeScratch } from '../core/scratch';
import { costOf, edgeAt, polygonAt } from '../navmesh/mesh';
import { Edge } from '../navmesh/records';
import { simulation } from '../state/simulation';
import { countLinkWays, linkWayAt } from './census';
import { isPinched, isTooNarrow } from './clearance';
import { distanceToOpening, leftThrough } from './estimate';
import { Label } from './labels';
import { offerCrossings, offerEnd, offerLink, offerTurn } from './offers';
import { request } from './request';
import { addWindow, Window, windowAt } from './windows';

/** The most polygons that meet at a label. */
const MAX_FAN = 64;

// What an edge is to the search.
const SHUT = 0;
const OPEN = 1;
const BORDER = 2;
const TOO_NARROW = 3;

function firstEdgeOf(polygon: i32): i32 {
  return request().isSurvey ? simulation().bakedEdges[polygon] : polygonAt(polygon).firstEdge;
}

function endEdgeOf(polygon: i32): i32 {
  return request().isSurvey
    ? simulation().bakedEdges[polygon + 1]
    : polygonAt(polygon).firstEdge + polygonAt(polygon).edgeCount;
}

/** The clearance test runs between the edges' middles, since routes often run through the corners themselves. */
function kindOf(edge: Edge, polygon: i32, fromX: f32, fromZ: f32): i32 {
  const wanted = request();
  if (edge.beyond < 0) return SHUT;
  let kind = OPEN;
  if (!wanted.isPlain) {
    const cost = costOf(wanted.filter, polygon);
    if (cost < HUGE && costOf(wanted.filter, edge.beyond) >= HUGE) return SHUT;
    if (costOf(wanted.filter, edge.beyond) !== cost) kind = BORDER;
  }
  if (wanted.width === 0) return kind;
  const toX = (edge.startX + edge.endX) / 2;
  const toZ = (edge.startZ + edge.endZ) / 2;
  wanted.work += 2;
  return isTooNarrow(edge, wanted.width) || isPinched(polygon, fromX, fromZ, toX, toZ, wanted.width)
    ? TOO_NARROW
    : kind;
}

/** Where the line from the origin along (x, z) meets an edge, from 0 at its start to 1 at its end. */
function meeting(startX: f32, startZ: f32, endX: f32, endZ: f32, x: f32, z: f32): f32 {
  const before = abs(cross(x, z, startX, startZ));
  return before / (before + abs(cross(x, z, endX, endZ)) + TINY);
}

function isInView(window: Window, root: Label, x: f32, z: f32): bool {
  const tolerance = request().tolerance;
  const leftOf = cross(window.leftX, window.leftZ, x - root.x, z - root.z);
  return (
    window.isWhole || (leftOf <= tolerance && cross(window.rightX, window.rightZ, x - root.x, z - root.z) >= -tolerance)
  );
}

function isSqueezed(polygon: i32, fromX: f32, fromZ: f32, x: f32, z: f32): bool {
  return request().width > 0 && isPinched(polygon, fromX, fromZ, x, z, request().width);
}

function noteLinksInto(window: Window, root: Label, polygon: i32, fromX: f32, fromZ: f32): void {
  for (let number = simulation().linksInto[polygon]; number !== 0; number = linkWayAt(number - 1).next) {
    const way = linkWayAt(number - 1);
    const link = edgeAt(way.edge);
    if (!isInView(window, root, link.endX, link.endZ) || costOf(request().filter, way.from) >= HUGE) continue;
    if (!isSqueezed(polygon, fromX, fromZ, link.endX, link.endZ)) offerLink(window.root, way.edge, way.from, true);
  }
}

/** A landmark's distances must hold to it and from it. */
function noteLinksBothWays(window: Window, root: Label, base: i32): void {
  const wanted = request();
  wanted.work += countLinkWays() >> 4;
  for (let index = 0; index < countLinkWays(); index++) {
    const way = linkWayAt(index);
    const link = edgeAt(way.edge);
    const from = polygonAt(way.from).base;
    const to = polygonAt(link.beyond).base;
    if (to === base && isInView(window, root, link.endX, link.endZ)) offerLink(window.root, way.edge, from, true);
    if (from === base && isInView(window, root, link.startX, link.startZ)) offerLink(window.root, way.edge, to, false);
  }
}

/** The ends and links in a polygon. */
function notePoints(window: Window, root: Label, polygonIndex: i32, fromX: f32, fromZ: f32): void {
  const wanted = request();
  if (wanted.isSurvey) return noteLinksBothWays(window, root, polygonIndex);
  if (wanted.isBackward) return noteLinksInto(window, root, polygonIndex, fromX, fromZ);
  for (let index = 0; index < wanted.endCount; index++) {
    const end = wanted.end(index);
    if (end.polygon === polygonIndex && isInView(window, root, end.x, end.z))
      offerEnd(window.root, index, isSqueezed(polygonIndex, fromX, fromZ, end.x, end.z));
  }
  const polygon = polygonAt(polygonIndex);
  for (let index = polygon.firstEdge + polygon.edgeCount, end = index + polygon.linkCount; index < end; index++) {
    const link = edgeAt(index);
    if (!isInView(window, root, link.startX, link.startZ) || costOf(wanted.filter, link.beyond) >= HUGE) continue;
    if (!isSqueezed(polygonIndex, fromX, fromZ, link.startX, link.startZ))
      offerLink(window.root, index, link.beyond, false);
  }
}

function isAtWall(edge: Edge, isLeft: bool): bool {
  return (edge.info & (isLeft ? EDGE_ENDS_AT_WALL : EDGE_STARTS_AT_WALL)) !== 0;
}

/** Where costs differ, a route may turn at any corner, not only at a wall's. */
function turnAt(root: i32, edge: Edge, isLeft: bool): void {
  if (isAtWall(edge, isLeft) || !request().isPlain) offerTurn(root, edge, isLeft, isAtWall(edge, isLeft));
}

/** For an edge that faces the root, and of which some is in the window. */
function lookThrough(window: Window, root: Label, edgeIndex: i32, polygon: i32, kind: i32): void {
  const edge = edgeAt(edgeIndex);
  const startX = edge.startX - root.x;
  const startZ = edge.startZ - root.z;
  const endX = edge.endX - root.x;
  const endZ = edge.endZ - root.z;
  const seesStart = cross(window.rightX, window.rightZ, startX, startZ) >= 0;
  const seesEnd = cross(window.leftX, window.leftZ, endX, endZ) <= 0;
  if (kind !== OPEN) {
    const from: f32 = seesStart ? 0 : meeting(startX, startZ, endX, endZ, window.rightX, window.rightZ);
    const to: f32 = seesEnd ? 1 : meeting(startX, startZ, endX, endZ, window.leftX, window.leftZ);
    return offerCrossings(window.root, edge, from, to, kind === TOO_NARROW);
  }
  const next = addWindow(window, edgeIndex, polygon);
  if (!next) return;
  const sizes = f32x4.sqrt(f32x4(lengthSquared(startX, startZ), lengthSquared(endX, endZ), 1, 1));
  if (seesStart) next.rightX = startX / f32x4.extract_lane(sizes, 0);
  if (seesStart) next.rightZ = startZ / f32x4.extract_lane(sizes, 0);
  if (seesEnd) next.leftX = endX / f32x4.extract_lane(sizes, 1);
  if (seesEnd) next.leftZ = endZ / f32x4.extract_lane(sizes, 1);
}

/** An edge that is seen edge-on gives no window, so the route turns through it at its nearer end. */
function passEdgeOn(rootIndex: i32, root: Label, edge: Edge, kind: i32): void {
  if (kind !== OPEN) return offerCrossings(rootIndex, edge, 0, 1, kind === TOO_NARROW);
  const toStart = lengthSquared(edge.startX - root.x, edge.startZ - root.z);
  const isLeft = lengthSquared(edge.endX - root.x, edge.endZ - root.z) < toStart;
  offerTurn(rootIndex, edge, isLeft, isAtWall(edge, isLeft));
}

/** The distance of the root from an edge's line, on the inner side. */
function depthBehind(edge: Edge, root: Label): f32 {
  const alongX = edge.endX - edge.startX;
  const alongZ = edge.endZ - edge.startZ;
  return cross(alongX, alongZ, root.x - edge.startX, root.z - edge.startZ) / (length(alongX, alongZ) + TINY);
}

/** For an edge that may be in the window. `start` and `end` are how far its ends lie outside the left and the right side. */
function lookAt(window: Window, root: Label, edgeIndex: i32, start: v128, end: v128): void {
  const tolerance = request().tolerance;
  const entry = edgeAt(window.edge);
  const edge = edgeAt(edgeIndex);
  const depth = depthBehind(edge, root);
  const isFacing = depth > tolerance && f32x4.extract_lane(start, 0) < 0 && f32x4.extract_lane(end, 1) < 0;
  const offSides = f32x4.pmax(f32x4.abs(start), f32x4.abs(end));
  const isEdgeOn = abs(depth) <= tolerance || v128.any_true(f32x4.le(offSides, splat(tolerance)));
  if (!isFacing && !isEdgeOn) return;
  const kind = kindOf(edge, entry.beyond, (entry.startX + entry.endX) / 2, (entry.startZ + entry.endZ) / 2);
  if (kind !== SHUT && isFacing) lookThrough(window, root, edgeIndex, entry.beyond, kind);
  if (kind !== SHUT && isEdgeOn) passEdgeOn(window.root, root, edge, kind);
}

/** Carries a window through the polygon beyond its edge. */
export function advance(window: Window): void {
  const wanted = request();
  const tolerance = splat(wanted.tolerance);
  const root = wanted.labels.at(window.root);
  const entry = edgeAt(window.edge);
  const cameFrom = window.cameFrom;
  const firstEdge = firstEdgeOf(entry.beyond);
  wanted.work++;
  notePoints(window, root, entry.beyond, (entry.startX + entry.endX) / 2, (entry.startZ + entry.endZ) / 2);
  // The outward normals of the left and the right side, twice over.
  const normalX = f32x4(-window.leftZ, window.rightZ, -window.leftZ, window.rightZ);
  const normalZ = f32x4(window.leftX, -window.rightX, window.leftX, -window.rightX);
  const x = splat(root.x);
  const z = splat(root.z);
  let start = dot4(
    normalX,
    normalZ,
    minus(splat(edgeAt(firstEdge).startX), x),
    minus(splat(edgeAt(firstEdge).startZ), z),
  );
  let outside = start;
  for (let index = firstEdge, last = endEdgeOf(entry.beyond); index < last; index++) {
    const edge = edgeAt(index);
    const end = dot4(normalX, normalZ, minus(splat(edge.endX), x), minus(splat(edge.endZ), z));
    const isOutside = v128.any_true(f32x4.gt(f32x4.pmin(start, end), tolerance));
    if (i32(!isOutside) & i32(edge.beyond >= 0) & i32(edge.beyond !== cameFrom))
      lookAt(window, root, index, start, end);
    outside = f32x4.pmax(outside, end);
    start = end;
  }
  const hidden = i32x4.bitmask(f32x4.gt(outside, tolerance));
  if (hidden & 1 && isInView(window, root, entry.endX, entry.endZ)) turnAt(window.root, entry, true);
  if (hidden & 2 && isInView(window, root, entry.startX, entry.startZ)) turnAt(window.root, entry, false);
}

/** The part of its edge that a window shows, from its root, as (rightX, rightZ, leftX, leftZ). */
function openingOf(window: Window, root: Label): v128 {
  const edge = edgeAt(window.edge);
  const startX = edge.startX - root.x;
  const startZ = edge.startZ - root.z;
  const alongX = edge.endX - edge.startX;
  const alongZ = edge.endZ - edge.startZ;
  const from = meeting(startX, startZ, startX + alongX, startZ + alongZ, window.rightX, window.rightZ);
  const to = meeting(startX, startZ, startX + alongX, startZ + alongZ, window.leftX, window.leftZ);
  return f32x4(startX + from * alongX, startZ + from * alongZ, startX + to * alongX, startZ + to * alongZ);
}

/** A key for the heap: the least that a route through the window can cost. */
export function estimateOf(window: Window): f32 {
  const root = request().labels.at(window.root);
  return root.cost + leftThrough(root.x, root.z, openingOf(window, root), edgeAt(window.edge).beyond);
}

export function distanceThrough(window: Window): f32 {
  return distanceToOpening(openingOf(window, request().labels.at(window.root)));
}

/** The polygons that meet at the label in hand, after their number. */
export function fan(): Ints {
  return changetype<Ints>(routeScratch());
}

function isNewInFan(polygon: i32): bool {
  const count = fan()[0];
  for (let place = 1; place <= count; place++) if (fan()[place] === polygon) return false;
  if (count === MAX_FAN) return false;
  fan()[count + 1] = polygon;
  fan()[0] = count + 1;
  return true;
}

/** Whether any of the edge is in a shadow, which has one side at most. */
function isInShadow(shadow: Window, root: Label, edge: Edge): bool {
  const sideX = shadow.rightX - shadow.leftX;
  const sideZ = shadow.rightZ - shadow.leftZ;
  const start = cross(sideX, sideZ, edge.startX - root.x, edge.startZ - root.z);
  const end = cross(sideX, sideZ, edge.endX - root.x, edge.endZ - root.z);
  return (sideX === 0 && sideZ === 0) || most(start, end) > 0;
}

function sweepFan(shadow: Window, root: Label, polygonIndex: i32, fromX: f32, fromZ: f32): void {
  const tolerance = request().tolerance;
  request().work++;
  notePoints(shadow, root, polygonIndex, fromX, fromZ);
  for (let index = firstEdgeOf(polygonIndex), end = endEdgeOf(polygonIndex); index < end; index++) {
    const edge = edgeAt(index);
    if (edge.beyond < 0 || !isInShadow(shadow, root, edge)) continue;
    const kind = kindOf(edge, polygonIndex, fromX, fromZ);
    if (kind === SHUT) continue;
    const ends = dot(edge.startX - root.x, edge.startZ - root.z, edge.endX - root.x, edge.endZ - root.z);
    const touches = ends <= tolerance * length(edge.endX - edge.startX, edge.endZ - edge.startZ);
    if (depthBehind(edge, root) > tolerance) lookThrough(shadow, root, index, polygonIndex, kind);
    else if (!touches || kind !== OPEN) passEdgeOn(shadow.root, root, edge, kind);
    else if (isNewInFan(edge.beyond))
      sweepFan(shadow, root, edge.beyond, (edge.startX + edge.endX) / 2, (edge.startZ + edge.endZ) / 2);
  }
}

/** The parent's window may have missed the corner by the tolerance, so the shadow is that much wider. */
function castShadow(shadow: Window, corner: Label, parent: Label): void {
  const wanted = request();
  const distance = length(corner.x - parent.x, corner.z - parent.z);
  if (distance < 16 * wanted.tolerance) return;
  const isLeftTurn = i32(corner.side > 0) !== wanted.isBackward;
  const x = (corner.x - parent.x) / distance;
  const z = (corner.z - parent.z) / distance;
  const widening: f32 = ((isLeftTurn ? 2 : -2) * wanted.tolerance) / distance;
  if (isLeftTurn) {
    shadow.rightX = x + widening * z;
    shadow.rightZ = z - widening * x;
  } else {
    shadow.leftX = x + widening * z;
    shadow.leftZ = z - widening * x;
  }
}

/** Makes the windows of what a label sees and its parent does not: all round it, or behind the corner that it turns. */
export function sweepFrom(index: i32): void {
  const wanted = request();
  const root = wanted.labels.at(index);
  const polygon = root.polygon;
  const shadow = windowAt(0);
  shadow.root = index;
  shadow.cost = root.cost;
  shadow.edge = -1;
  shadow.rightX = shadow.rightZ = shadow.leftX = shadow.leftZ = 0;
  if (root.side !== 0) castShadow(shadow, root, wanted.labels.at(root.parent));
  root.estimate = -1;
  root.polygon = -1;
  fan()[0] = 0;
  isNewInFan(polygon);
  sweepFan(shadow, root, polygon, root.fromX, root.fromZ);
}
