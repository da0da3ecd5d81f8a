// Turns the labels of a search into the corners of a route.
import { IN_THE_OPEN, LINK_EXIT, TURNS_LEFT, TURNS_RIGHT } from '../constants';
import { cross, dot, HUGE, least, length, TINY } from '../core/math';
import { locate, skin } from '../navmesh/locate';
import { costOf, edgeAt, heightAt, insideness } from '../navmesh/mesh';
import { exitEdge } from '../navmesh/ray';
import { simulation } from '../state/simulation';
import { Corner } from './corner';
import { CROSSING, Label, Labels, NO_LABEL } from './labels';
import { request } from './request';

const MAX_STEPS = 4096;

/** The route's corners, without its start. That is the one before the first. */
export function pathCorner(index: i32): Corner {
  return changetype<Corner>(simulation().path).plus(index + 1);
}

export function startPath(): void {
  const wanted = request();
  pathCorner(-1).set(wanted.startX, wanted.startY, wanted.startZ, 0);
  wanted.pathCount = wanted.isCutShort = 0;
}

export function addCorner(x: f32, y: f32, z: f32, info: i32): void {
  pathCorner(request().pathCount++).set(x, y, z, info);
}

function putLabel(corner: Corner, label: Label): void {
  corner.set(label.x, label.y, label.z, label.isSqueeze ? 0 : label.kind & LINK_EXIT ? LINK_EXIT : label.kind);
}

/** A route ends in the first gap that is too narrow. */
function traceOwn(labels: Labels, last: i32): void {
  const wanted = request();
  let count = 0;
  for (let index = last; labels.at(index).parent !== NO_LABEL; index = labels.at(index).parent) count++;
  wanted.pathCount = count;
  for (let index = last; count > 0; index = labels.at(index).parent) {
    if (labels.at(index).isSqueeze) wanted.pathCount = count;
    wanted.isCutShort |= labels.at(index).isSqueeze;
    putLabel(pathCorner(--count), labels.at(index));
  }
}

function traceGuide(guide: Labels, first: i32): void {
  const wanted = request();
  let index = guide.at(first).parent;
  for (let left = guide.count; index !== NO_LABEL && left > 0 && !wanted.isCutShort; left--) {
    putLabel(pathCorner(wanted.pathCount++), guide.at(index));
    wanted.isCutShort = guide.at(index).isSqueeze;
    index = guide.at(index).parent;
  }
}

/** What the straight line between two corners costs, or HUGE if it is blocked. It stops just short of both. */
function costBetween(from: Corner, to: Corner): f32 {
  const wanted = request();
  const distance = length(to.x - from.x, to.z - from.z);
  const margin = least((4 * skin(from.x, from.z)) / (distance + TINY), 0.25);
  const x = from.x + margin * (to.x - from.x);
  const z = from.z + margin * (to.z - from.z);
  const alongX = (to.x - from.x) * (1 - 2 * margin);
  const alongZ = (to.z - from.z) * (1 - 2 * margin);
  let polygon = locate(x, from.y, z, 0, simulation().meshRadius / 4 + wanted.tolerance);
  let cost: f32 = 0;
  let done: f32 = 0;
  for (let step = 0; step < MAX_STEPS && polygon >= 0 && costOf(wanted.filter, polygon) < HUGE; step++) {
    const exit = exitEdge(polygon, x, z, alongX, alongZ);
    if (exit < 0) break;
    const atStart = insideness(edgeAt(exit), x, z);
    const atEnd = insideness(edgeAt(exit), x + alongX, z + alongZ);
    const part: f32 = atEnd >= 0 ? 1 : atStart / (atStart - atEnd);
    cost += costOf(wanted.filter, polygon) * (part - done) * distance;
    wanted.work++;
    if (atEnd >= 0) return abs(heightAt(polygon, to.x, to.z) - to.y) <= 4 * simulation().meshRadius ? cost : HUGE;
    done = part;
    polygon = edgeAt(exit).beyond;
  }
  return HUGE;
}

/** How far a corner lies to the right of the line between its neighbours: positive for a left turn. */
export function bendAt(before: Corner, corner: Corner, after: Corner): f32 {
  const turn = cross(corner.x - before.x, corner.z - before.z, after.x - corner.x, after.z - corner.z);
  return turn / (length(after.x - before.x, after.z - before.z) + TINY);
}

/** Borders are crossed at fixed points, which leaves kinks that a straight line may do without. */
function isNeedless(before: Corner, corner: Corner, after: Corner): bool {
  const wanted = request();
  if ((corner.info & CROSSING) === 0) return false;
  const goesOn = dot(corner.x - before.x, corner.z - before.z, after.x - corner.x, after.z - corner.z) >= 0;
  if (goesOn && abs(bendAt(before, corner, after)) < wanted.tolerance / 2) return true;
  if ((corner.info & CROSSING) !== CROSSING || wanted.width > 0 || wanted.jamWeight > 0) return false;
  const straight = costBetween(before, after);
  const bent = costBetween(before, corner) + costBetween(corner, after);
  return bent < HUGE && straight <= bent;
}

function tidy(): void {
  const wanted = request();
  let kept = 0;
  for (let index = 0; index < wanted.pathCount; index++) {
    const corner = pathCorner(index);
    if (index + 1 < wanted.pathCount && isNeedless(pathCorner(kept - 1), corner, corner.plus(1))) continue;
    pathCorner(kept++).set(corner.x, corner.y, corner.z, corner.info);
  }
  wanted.pathCount = kept;
  for (let index = 0; index < kept - 1; index++) {
    const corner = pathCorner(index);
    if ((corner.info & CROSSING) !== CROSSING) continue;
    corner.info = IN_THE_OPEN | (bendAt(corner.plus(-1), corner, corner.plus(1)) > 0 ? TURNS_LEFT : TURNS_RIGHT);
  }
  wanted.work += kept >> 2;
}

/** After a search that found a route. */
export function tracePath(): void {
  const wanted = request();
  startPath();
  traceOwn(wanted.labels, wanted.bestLabel);
  if (wanted.bestEnd < 0) {
    traceGuide(wanted.guide, wanted.bestJoin);
  } else if (!wanted.isCutShort) {
    const end = wanted.end(wanted.bestEnd);
    addCorner(end.x, end.y, end.z, 0);
    wanted.isCutShort = wanted.isEndSqueezed;
  }
  tidy();
}

/** Whether the route ends within `tolerance` of the goal in the plane, and within `height` above or below it. */
export function endsAtGoal(tolerance: f32, height: f32): bool {
  const wanted = request();
  const end = pathCorner(wanted.pathCount - 1);
  const isNear = length(end.x - wanted.goalX, end.z - wanted.goalZ) <= tolerance;
  return isNear && abs(end.y - wanted.goalY) <= height && !wanted.isCutShort;
}
