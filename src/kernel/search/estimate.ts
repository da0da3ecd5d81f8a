// How much of a route is left, at least.
import { clamp, cross, dot, length, lengthSquared, most, nearestAlong, TINY } from '../core/math';
import { addLandmarkAim, clearLandmarkAim, leftByLandmarks } from './landmarks';
import { request } from './request';

/** Sets the request's aim from its ends. Sides are all farther from the goal than the first by what they cost extra. */
export function aimAtEnds(): void {
  const wanted = request();
  const first = wanted.end(0);
  const isOne = wanted.endCount === 1;
  wanted.aimX = isOne ? first.x : wanted.goalX;
  wanted.aimZ = isOne ? first.z : wanted.goalZ;
  wanted.aimSlack = 0;
  for (let index = 0; index < wanted.endCount; index++) {
    const end = wanted.end(index);
    wanted.aimSlack = most(wanted.aimSlack, length(end.x - wanted.aimX, end.z - wanted.aimZ) - end.extra);
  }
  wanted.usesLandmarks = i32(wanted.landmarkCount > 0);
  if (wanted.usesLandmarks) clearLandmarkAim(wanted.landmarkCount);
  for (let index = 0; index < wanted.endCount && wanted.usesLandmarks; index++)
    wanted.usesLandmarks = i32(addLandmarkAim(wanted.end(index).polygon, wanted.landmarkCount));
}

export function leftFrom(x: f32, z: f32, polygon: i32): f32 {
  const wanted = request();
  const straight = length(wanted.aimX - x, wanted.aimZ - z) - wanted.aimSlack;
  return wanted.greed * most(straight, wanted.usesLandmarks ? leftByLandmarks(polygon) : 0);
}

/** An opening is a line, as (rightX, rightZ, leftX, leftZ). */
export function distanceToOpening(opening: v128): f32 {
  const x = f32x4.extract_lane(opening, 0);
  const z = f32x4.extract_lane(opening, 1);
  const alongX = f32x4.extract_lane(opening, 2) - x;
  const alongZ = f32x4.extract_lane(opening, 3) - z;
  const t = nearestAlong(x, z, alongX, alongZ);
  return length(x + t * alongX, z + t * alongZ);
}

/** From (x, z), through an opening that is relative to it, into the polygon. */
export function leftThrough(x: f32, z: f32, opening: v128, polygon: i32): f32 {
  const wanted = request();
  const rightX = f32x4.extract_lane(opening, 0);
  const rightZ = f32x4.extract_lane(opening, 1);
  const alongX = f32x4.extract_lane(opening, 2) - rightX;
  const alongZ = f32x4.extract_lane(opening, 3) - rightZ;
  const perSquare: f32 = 1 / (lengthSquared(alongX, alongZ) + TINY);
  const toX = wanted.aimX - x - rightX;
  const toZ = wanted.aimZ - z - rightZ;
  // The way to an aim on this side of the line is as long as that to its mirror image.
  const near = abs(cross(alongX, alongZ, rightX, rightZ)) + TINY;
  const far = abs(cross(alongX, alongZ, toX, toZ)) + TINY;
  const foot = -dot(alongX, alongZ, rightX, rightZ) * perSquare;
  const t = clamp(foot + ((dot(alongX, alongZ, toX, toZ) * perSquare - foot) * near) / (near + far), 0, 1);
  const straight = length(rightX + t * alongX, rightZ + t * alongZ) + length(toX - t * alongX, toZ - t * alongZ);
  const winding: f32 = wanted.usesLandmarks ? distanceToOpening(opening) + leftByLandmarks(polygon) : 0;
  return wanted.greed * most(straight - wanted.aimSlack, winding);
}
