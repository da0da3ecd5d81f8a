// Moves a body of the request's width from its start toward its goal, over the ground. The start becomes where it stops.
import { wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { Floats } from '../core/arrays';
import { clamp, cross, dot, least, length, lengthSquared, most, nearestAlong, TINY } from '../core/math';
import { recordScratch } from '../core/scratch';
import { clampedX, clampedZ, clampToPolygon, skin } from '../navmesh/locate';
import { edgeAt, heightAt, passableCost } from '../navmesh/mesh';
import { castRay, rayPolygon, rayWall } from '../navmesh/ray';
import { collectWalls } from '../navmesh/walls';
import { request, unitRadius } from '../search/request';

const MAX_SLIDES = 6;
/** A wide body looks for walls along this many of its widths at a time, since only so many fit in view. */
const WIDTHS_AT_ONCE: f32 = 2;
const MAX_LOOKS = 4096;

/** What stopped the last step: the part of it that was free, and the wall's normal. */
@unmanaged
class Hit {
  part: f32;
  normalX: f32;
  normalZ: f32;

  take(part: f32, x: f32, z: f32): void {
    if (part >= this.part) return;
    this.part = most(part, 0);
    this.normalX = x / (length(x, z) + TINY);
    this.normalZ = z / (length(x, z) + TINY);
  }
}

/** A disc at the origin against a wall's end. */
function meetEnd(hit: Hit, x: f32, z: f32, stepX: f32, stepZ: f32, radius: f32): void {
  const toward = dot(x, z, stepX, stepZ);
  const square = lengthSquared(stepX, stepZ);
  const root = toward * toward - square * (lengthSquared(x, z) - radius * radius);
  if (toward <= 1e-4 * radius * sqrt<f32>(square) || root <= 0) return;
  const part = most((toward - sqrt<f32>(root)) / square, 0);
  hit.take(part, part * stepX - x, part * stepZ - z);
}

function meetWall(hit: Hit, wall: i32, stepX: f32, stepZ: f32, radius: f32): void {
  const x = wallStartX()[wall];
  const z = wallStartZ()[wall];
  const alongX = wallEndX()[wall] - x;
  const alongZ = wallEndZ()[wall] - z;
  const size = length(alongX, alongZ) + TINY;
  const closing = cross(stepX, stepZ, alongX, alongZ) / size;
  const part = most(cross(x, z, alongX, alongZ) / size - radius, 0) / (closing + TINY);
  const t = nearestAlong(x - part * stepX, z - part * stepZ, alongX, alongZ);
  if (closing > 1e-4 * length(stepX, stepZ) && t > 0 && t < 1) return hit.take(part, -alongZ, alongX);
  meetEnd(hit, x, z, stepX, stepZ, radius);
  meetEnd(hit, x + alongX, z + alongZ, stepX, stepZ, radius);
}

function stepOnce(hit: Hit, stepX: f32, stepZ: f32): void {
  const body = request();
  const radius = body.width / 2;
  const range = radius + length(stepX, stepZ);
  const count = radius > 0 ? collectWalls(body.startPolygon, body.startX, body.startZ, body.filter, range, range) : 0;
  hit.part = 1;
  for (let wall = 0; wall < count; wall++) meetWall(hit, wall, stepX, stepZ, radius);
  const maxCost = passableCost(body.filter, body.startPolygon);
  const free = castRay(
    body.startPolygon,
    body.startX,
    body.startZ,
    stepX * hit.part,
    stepZ * hit.part,
    body.filter,
    maxCost,
  );
  if (free < 1 && rayWall < 0) hit.take(free * hit.part, -stepX, -stepZ);
  if (rayWall >= 0)
    hit.take(
      free * hit.part,
      edgeAt(rayWall).startZ - edgeAt(rayWall).endZ,
      edgeAt(rayWall).endX - edgeAt(rayWall).startX,
    );
  // Just inside the wall, so that the next step starts on the navmesh.
  const margin: f32 = hit.part < 1 ? skin(body.startX, body.startZ) / 4 : 0;
  body.startPolygon = rayPolygon;
  clampToPolygon(
    rayPolygon,
    body.startX + stepX * hit.part + margin * hit.normalX,
    body.startZ + stepZ * hit.part + margin * hit.normalZ,
  );
  body.startX = clampedX;
  body.startZ = clampedZ;
  body.startY = heightAt(rayPolygon, clampedX, clampedZ);
}

function step(hit: Hit, stepX: f32, stepZ: f32): void {
  const width = request().width;
  const longest: f32 = width > 0 ? most(WIDTHS_AT_ONCE * width, 8 * unitRadius()) / length(stepX, stepZ) : 1;
  let done: f32 = 0;
  hit.part = 1;
  for (let look = 0; done < 1 && hit.part === 1 && look < MAX_LOOKS; look++) {
    const part = least(longest, 1 - done);
    stepOnce(hit, stepX * part, stepZ * part);
    done = hit.part === 1 && part < longest ? 1 : done + part * hit.part;
  }
  hit.part = hit.part === 1 ? 1 : least(done, 0.999999);
}

/** After `startQuery`. Returns whether a wall stopped it, and leaves that wall's normal at `normal`. */
export function castBody(normal: usize): bool {
  const body = request();
  const hit = changetype<Hit>(recordScratch());
  step(hit, body.goalX - body.startX, body.goalZ - body.startZ);
  changetype<Floats>(normal)[0] = hit.part < 1 ? hit.normalX : 0;
  changetype<Floats>(normal)[1] = hit.part < 1 ? hit.normalZ : 0;
  return hit.part < 1;
}

/** After `startQuery`. What is left of the step goes along each wall that it meets, as far as that brings it nearer. */
export function slideBody(): void {
  const body = request();
  const hit = changetype<Hit>(recordScratch());
  let stepX = body.goalX - body.startX;
  let stepZ = body.goalZ - body.startZ;
  for (let round = 0; round < MAX_SLIDES && (stepX !== 0 || stepZ !== 0); round++) {
    step(hit, stepX, stepZ);
    if (hit.part === 1) return;
    const left = length(stepX, stepZ) * (1 - hit.part);
    const along = clamp(
      cross(hit.normalX, hit.normalZ, body.goalX - body.startX, body.goalZ - body.startZ),
      -left,
      left,
    );
    stepX = -hit.normalZ * along;
    stepZ = hit.normalX * along;
  }
}
