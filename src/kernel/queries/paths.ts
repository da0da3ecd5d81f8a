// A game's questions about routes. The caller writes the request's start, goal, filter and width, and reads the path.
import { HUGE, length, most, TINY } from '../core/math';
import { foundX, foundY, foundZ, locate, skin } from '../navmesh/locate';
import { heightAt } from '../navmesh/mesh';
import { castRay, rayPolygon } from '../navmesh/ray';
import { Corner } from '../search/corner';
import { findStraightWay } from '../search/direct';
import { endAtGoal, endAtSides } from '../search/ends';
import { addCorner, endsAtGoal, pathCorner, startPath, tracePath } from '../search/path';
import { isInReach, setOutFrom } from '../search/regions';
import { request } from '../search/request';
import { FOUND, runSearch } from '../search/search';
import { simulation } from '../state/simulation';

const ANY_DISTANCE: f32 = 1e12;

/** Moves the request's start to the navmesh's nearest point. False if obstacles have left none. */
export function startQuery(): bool {
  const wanted = request();
  wanted.work = 0;
  wanted.jamWeight = 0;
  wanted.startPolygon = locate(wanted.startX, wanted.startY, wanted.startZ, 0, ANY_DISTANCE);
  wanted.startX = foundX;
  wanted.startY = foundY;
  wanted.startZ = foundZ;
  return wanted.startPolygon >= 0;
}

function isGoalOnGround(tolerance: f32, height: f32): bool {
  const wanted = request();
  const end = wanted.end(0);
  if (!endAtGoal(length(tolerance, height))) return false;
  return length(end.x - wanted.goalX, end.z - wanted.goalZ) <= tolerance && abs(end.y - wanted.goalY) <= height;
}

function isGoalInReach(): bool {
  setOutFrom(request().startPolygon, request().filter);
  return isInReach(request().end(0).polygon);
}

/** The nearest ground may be out of reach when other ground, as near as need be, is not. */
function searchAnyhow(isOnGround: bool, sideWeight: f32): void {
  const wanted = request();
  if (!isOnGround) setOutFrom(wanted.startPolygon, wanted.filter);
  if (!isOnGround || !isGoalInReach()) endAtSides(sideWeight);
  if (runSearch(i32.MAX_VALUE) === FOUND) return tracePath();
  startPath();
  addCorner(wanted.startX, wanted.startY, wanted.startZ, 0);
}

/** A wide body takes a corner this far out, or as far as the opposite wall allows. */
function swingOut(before: Corner, corner: Corner, after: Corner, distance: f32): void {
  const wayIn = length(corner.x - before.x, corner.z - before.z) + TINY;
  const wayOut = length(after.x - corner.x, after.z - corner.z) + TINY;
  const alongX = (corner.x - before.x) / wayIn + (after.x - corner.x) / wayOut;
  const alongZ = (corner.z - before.z) / wayIn + (after.z - corner.z) / wayOut;
  const size = length(alongX, alongZ) + TINY;
  const outX = (corner.side * alongZ) / size;
  const outZ = (-corner.side * alongX) / size;
  const nudge: f32 = 4 * skin(corner.x, corner.z);
  const polygon = locate(
    corner.x + nudge * outX,
    corner.y,
    corner.z + nudge * outZ,
    0,
    nudge + simulation().meshRadius,
  );
  if (polygon < 0) return;
  // Farther for a sharp turn, so that the legs clear the corner too.
  const wanted = distance / most(size / 2, 0.7);
  const x = foundX;
  const z = foundZ;
  const out = wanted * castRay(polygon, x, z, 2 * wanted * outX, 2 * wanted * outZ, 0, HUGE / 2);
  castRay(polygon, x, z, out * outX, out * outZ, 0, HUGE / 2);
  corner.set(x + out * outX, heightAt(rayPolygon, x + out * outX, z + out * outZ), z + out * outZ, corner.info);
}

/** After `startQuery`. Returns whether the path ends within `tolerance` of the goal, and `height` above or below it. */
export function findPath(tolerance: f32, height: f32, sideWeight: f32, swingsOut: bool): bool {
  const wanted = request();
  const isOnGround = isGoalOnGround(tolerance, height);
  if (!isOnGround || !findStraightWay()) searchAnyhow(isOnGround, sideWeight);
  for (let index = 0; swingsOut && wanted.width > 0 && index + 1 < wanted.pathCount; index++) {
    const corner = pathCorner(index);
    if (corner.side !== 0) swingOut(corner.plus(-1), corner, corner.plus(1), wanted.width / 2);
  }
  return endsAtGoal(tolerance, height);
}

/** After `startQuery`. Only a wide body needs a search. */
export function isReachable(tolerance: f32, height: f32): bool {
  const wanted = request();
  if (!isGoalOnGround(tolerance, height)) return false;
  if (!isGoalInReach()) {
    endAtSides(1);
    const end = wanted.end(0);
    if (length(end.x - wanted.goalX, end.z - wanted.goalZ) > tolerance || abs(end.y - wanted.goalY) > height)
      return false;
  }
  return wanted.width === 0 || findPath(tolerance, height, 1000, false);
}
