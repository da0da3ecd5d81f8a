// Where a route ends: at its goal or, if that cannot be stood on, at one of the sides from which it can be approached.
import { KNOWN_SIDES_ADDRESS, MAX_ENDS } from '../constants';
import { copyRecord } from '../core/arrays';
import { dot, HUGE, length, lengthSquared, most } from '../core/math';
import { clampedX, clampedZ, distanceSquaredTo, foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { costOf, heightAt, polygonAt } from '../navmesh/mesh';
import { simulation } from '../state/simulation';
import { countWalked, listPolygonsNear } from './census';
import { isInReach } from './regions';
import { End, Request, request, unitRadius } from './request';

/** Sides lie in directions from the goal whose cosine is below this. */
const APART: f32 = 0.25;
/** A side counts up to this many times as far from the goal as the nearest. */
const FARTHEST_SIDE: f32 = 3;
const FARTHEST: f32 = 1e12;

/** Takes the goal itself, if it is within `tolerance` of ground that the filter allows. */
export function endAtGoal(tolerance: f32): bool {
  const wanted = request();
  const polygon = locate(wanted.goalX, wanted.goalY, wanted.goalZ, wanted.filter, tolerance);
  wanted.endCount = 0;
  wanted.work += 4;
  if (polygon >= 0) wanted.addEnd(foundX, foundY, foundZ, polygon, 0);
  return polygon >= 0;
}

function isNewSide(x: f32, z: f32): bool {
  const wanted = request();
  for (let index = 0; index < wanted.endCount; index++) {
    const sideX = wanted.end(index).x - wanted.goalX;
    const sideZ = wanted.end(index).z - wanted.goalZ;
    if (dot(x, z, sideX, sideZ) >= APART * length(x, z) * length(sideX, sideZ)) return false;
  }
  return true;
}

/** Leaves the nearest point on a new side in `end`, and returns its distance, or `limit`. */
function findSide(count: i32, limit: f32, end: End): f32 {
  const wanted = request();
  let nearest = limit * limit;
  wanted.work += count >> 3;
  for (let place = 0; place < count; place++) {
    const index = simulation().polygonList[place];
    const polygon = polygonAt(index);
    const outsideX = most(most(polygon.minX - wanted.goalX, wanted.goalX - polygon.maxX), 0);
    const outsideZ = most(most(polygon.minZ - wanted.goalZ, wanted.goalZ - polygon.maxZ), 0);
    if (lengthSquared(outsideX, outsideZ) >= nearest || !isInReach(index) || costOf(wanted.filter, index) >= HUGE)
      continue;
    const squared = distanceSquaredTo(index, wanted.goalX, wanted.goalY, wanted.goalZ);
    wanted.work++;
    if (squared >= nearest || !isNewSide(clampedX - wanted.goalX, clampedZ - wanted.goalZ)) continue;
    nearest = squared;
    end.x = clampedX;
    end.y = heightAt(index, clampedX, clampedZ);
    end.z = clampedZ;
    end.polygon = index;
  }
  return nearest < limit * limit ? sqrt<f32>(nearest) : limit;
}

function findNearestSide(): f32 {
  const wanted = request();
  let limit: f32 = 0;
  let nearest: f32 = 0;
  for (let half: f32 = 16 * unitRadius(); nearest === limit && limit < FARTHEST; half *= 4) {
    const count = listPolygonsNear(wanted.goalX, wanted.goalZ, half);
    limit = count === countWalked() || half > FARTHEST ? FARTHEST : half;
    nearest = findSide(count, limit, wanted.end(0));
  }
  return nearest;
}

/**
 * For a goal that is out of reach, after `setOutFrom`. A side that is farther from the goal than the nearest costs
 * `weight` times the difference, which must be at least 1. With nowhere to go, the route ends where it starts.
 */
export function endAtSides(weight: f32): void {
  const wanted = request();
  wanted.endCount = 0;
  const nearest = findNearestSide();
  if (nearest === FARTHEST) return wanted.addEnd(wanted.startX, wanted.startY, wanted.startZ, wanted.startPolygon, 0);
  wanted.end(wanted.endCount++).extra = 0;
  const limit = FARTHEST_SIDE * nearest;
  const count = listPolygonsNear(wanted.goalX, wanted.goalZ, limit);
  while (wanted.endCount < MAX_ENDS) {
    const distance = findSide(count, limit, wanted.end(wanted.endCount));
    if (distance === limit) break;
    wanted.end(wanted.endCount++).extra = weight * most(distance - nearest, 0);
  }
}

/** The request whose sides were last found, with its ends. Its start's polygon stands for the region that it is in. */
function known(): Request {
  return changetype<Request>(KNOWN_SIDES_ADDRESS);
}

/** On each tick, so that what a request costs depends on nothing that a snapshot lacks. */
export function forgetSides(): void {
  known().endCount = 0;
}

/** The same, for a horde that asks for one goal from one region. */
export function endAtKnownSides(weight: f32, region: i32): void {
  const wanted = request();
  const last = known();
  const isSameGoal = last.goalX === wanted.goalX && last.goalY === wanted.goalY && last.goalZ === wanted.goalZ;
  if (isSameGoal && last.endCount > 0 && last.filter === wanted.filter && last.startPolygon === region)
    return wanted.copyEnds(last);
  endAtSides(weight);
  copyRecord(last, wanted);
  last.copyEnds(wanted);
  last.startPolygon = region;
}
