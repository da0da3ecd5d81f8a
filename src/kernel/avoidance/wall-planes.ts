// Walls as half-planes of velocities. A wall allows those that do not reach its nearest point within a horizon, so
// standing still is always allowed.
import { dot, length, most, nearestAlong, TINY } from '../core/math';
import { Program } from './linear-program';
import { View, wallEndX, wallEndZ, wallStartX, wallStartZ } from './view';

/** In radii: a distance that is only rounding. */
const NOISE: f32 = 0.002;

/** Leaves in `lines`, for each wall, the unit vector from its nearest point to the agent, and minus that distance. */
function measureWalls(lines: Program, self: View): void {
  lines.count = 0;
  for (let wall = 0; wall < self.wallCount; wall++) {
    const startX = wallStartX()[wall];
    const startZ = wallStartZ()[wall];
    const alongX = wallEndX()[wall] - startX;
    const alongZ = wallEndZ()[wall] - startZ;
    const t = nearestAlong(startX, startZ, alongX, alongZ);
    const nearX = startX + t * alongX;
    const nearZ = startZ + t * alongZ;
    const distance = length(nearX, nearZ);
    if (distance > self.radius * NOISE) {
      lines.add(-nearX / distance, -nearZ / distance, -distance);
    } else {
      const size = length(alongX, alongZ) + TINY;
      lines.add(-alongZ / size, alongX / size, -distance);
    }
  }
}

/** The next stretch of a straight wall has its nearest point dead ahead, and would brake one who walks along it. */
function isBehindNearerWall(lines: Program, wall: i32, tolerance: f32): bool {
  for (let other = 0; other < lines.count; other++) {
    if (lines.offset[other] <= lines.offset[wall] + tolerance) continue;
    const start = dot(lines.normalX[other], lines.normalZ[other], wallStartX()[wall], wallStartZ()[wall]);
    const end = dot(lines.normalX[other], lines.normalZ[other], wallEndX()[wall], wallEndZ()[wall]);
    if (most(start, end) <= lines.offset[other] + tolerance) return true;
  }
  return false;
}

/** Leaves the walls' measurements in `program.derived`. */
export function addWallHalfPlanes(program: Program, self: View, horizon: f32): void {
  const lines = program.derived;
  measureWalls(lines, self);
  for (let wall = 0; wall < lines.count; wall++) {
    if (isBehindNearerWall(lines, wall, self.radius * NOISE)) continue;
    program.add(lines.normalX[wall], lines.normalZ[wall], -most(-lines.offset[wall] - self.wallRadius, 0) / horizon);
  }
}
