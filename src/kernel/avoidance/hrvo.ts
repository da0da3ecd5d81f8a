// Hybrid reciprocal velocity obstacles (Snape, van den Berg, Guy and Manocha 2011).
import { TRACE_CONE, TRACE_HALF_PLANE } from '../constants';
import {
  choose,
  cross,
  cross4,
  dot4,
  least,
  length,
  lengthSquared4,
  minus,
  most,
  over,
  plus,
  splat,
  TINY,
  times,
} from '../core/math';
import { BACKWARD_PACE, WIDEST_STRIDE } from '../tuning';
import { CUT_OFF, findClearVelocity, LEFT_LEG, Obstacles, RIGHT_LEG } from './clear-path';
import { haste } from './haste';
import { Program } from './linear-program';
import { addWallHalfPlanes } from './wall-planes';
import { comfortableReach, horizonWithinTarget } from './threats';
import {
  modelScratch,
  neighbourIntentX,
  neighbourIntentZ,
  neighbourRadius,
  neighbourShare,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  trace,
  View,
  view,
} from './view';

/** @shared */
@unmanaged
export class HrvoParameters {
  timeHorizon: f32;
  wallTimeHorizon: f32;
  steadiness: f32;
}

/** Seconds in which overlapping bodies part. A single short tick would ask for more than the top speed. */
const PARTING_TIME: f32 = 0.1;

/** Positive for those of four neighbours whom it means to pass on the left. In a crowd, velocities flip that side. */
function sideIntended(self: View, first: i32): v128 {
  const closingX = minus(splat(self.preferredX), neighbourIntentX().lanes(first));
  const closingZ = minus(splat(self.preferredZ), neighbourIntentZ().lanes(first));
  return cross4(neighbourX().lanes(first), neighbourZ().lanes(first), closingX, closingZ);
}

/** The cones of four neighbours. Each leg is kept as a line, so the apex, which runs off at contact, is never needed. */
function addFourCones(obstacles: Obstacles, self: View, first: i32, horizon: f32): void {
  const x = neighbourX().lanes(first);
  const z = neighbourZ().lanes(first);
  const distance = f32x4.sqrt(plus(lengthSquared4(x, z), splat(TINY)));
  const awayX = over(f32x4.neg(x), distance);
  const awayZ = over(f32x4.neg(z), distance);
  const reach = comfortableReach(self, distance, neighbourRadius().lanes(first));
  const sine = f32x4.pmin(over(reach, distance), splat(1));
  const cosine = f32x4.sqrt(minus(splat(1), times(sine, sine)));

  // The plain cone's apex is the other's velocity. The reciprocal cone's lies between that and the agent's own.
  const otherX = neighbourVelocityX().lanes(first);
  const otherZ = neighbourVelocityZ().lanes(first);
  const closingX = minus(splat(self.velocityX), otherX);
  const closingZ = minus(splat(self.velocityZ), otherZ);
  const share = neighbourShare().lanes(first);
  const reciprocalX = plus(otherX, times(closingX, minus(splat(1), share)));
  const reciprocalZ = plus(otherZ, times(closingZ, minus(splat(1), share)));

  // The leg on the side that the agent is passing is the reciprocal cone's, and the other the plain cone's.
  const overlapping = f32x4.le(distance, reach);
  const passingLeft = f32x4.gt(
    self.composure > 0 ? sideIntended(self, first) : cross4(x, z, closingX, closingZ),
    splat(0),
  );
  for (let leg = RIGHT_LEG; leg <= LEFT_LEG; leg++) {
    const turn = leg === LEFT_LEG ? cosine : f32x4.neg(cosine);
    const normalX = dot4(awayX, awayZ, sine, turn);
    const normalZ = cross4(sine, turn, awayX, awayZ);
    const reciprocal = leg === LEFT_LEG ? passingLeft : v128.not(passingLeft);
    const offset = dot4(
      normalX,
      normalZ,
      choose(reciprocal, reciprocalX, otherX),
      choose(reciprocal, reciprocalZ, otherZ),
    );
    obstacles.setFour(leg, first, normalX, normalZ, choose(overlapping, splat(Infinity), offset));
  }

  // Closing slowly enough is allowed too. For bodies that overlap this line is the whole obstacle.
  const time = choose(overlapping, splat(most(self.interval, PARTING_TIME)), over(splat(horizon), haste(self, first)));
  const parting = over(times(share, minus(reach, distance)), time);
  obstacles.setFour(CUT_OFF, first, awayX, awayZ, plus(dot4(awayX, awayZ, reciprocalX, reciprocalZ), parting));
}

function traceEdge(edges: Program, index: i32): void {
  const normalX = edges.normalX[index];
  const normalZ = edges.normalZ[index];
  trace(TRACE_HALF_PLANE, normalX * edges.offset[index], normalZ * edges.offset[index], normalX, normalZ);
}

function traceObstacles(obstacles: Obstacles): void {
  const right = obstacles.edges(RIGHT_LEG);
  const left = obstacles.edges(LEFT_LEG);
  for (let wall = 0; wall < obstacles.walls.count; wall++) traceEdge(obstacles.walls, wall);
  for (let index = 0; index < obstacles.count; index++) {
    const rightX = right.normalX[index];
    const rightZ = right.normalZ[index];
    const leftX = left.normalX[index];
    const leftZ = left.normalZ[index];
    const determinant = cross(rightX, rightZ, leftX, leftZ);
    const apexX = cross(right.offset[index], rightZ, left.offset[index], leftZ) / determinant;
    const apexZ = cross(rightX, right.offset[index], leftX, left.offset[index]) / determinant;
    if (isFinite(apexX + apexZ)) trace(TRACE_CONE, apexX, apexZ, -rightZ, rightX, leftZ, -leftX);
    else traceEdge(obstacles.edges(CUT_OFF), index);
  }
}

/** Wanting partly the present velocity keeps the choice from leaping between distant gaps that are about as good. */
function aim(obstacles: Obstacles, self: View, steadiness: f32): void {
  const standing = self.preferredX === 0 && self.preferredZ === 0;
  const time = least(steadiness, self.targetDistance / (2 * self.speed + TINY));
  const kept: f32 = standing ? 0 : most(1 - self.interval / time, 0);
  const x = self.preferredX + kept * (self.velocityX - self.preferredX);
  const z = self.preferredZ + kept * (self.velocityZ - self.preferredZ);
  const shrink = least(self.maxSpeed / (length(x, z) + TINY), 1);
  obstacles.wantedX = x * shrink;
  obstacles.wantedZ = z * shrink;
}

/**
 * In a crowd the nearest clear velocity is often a dash backward or across, which starts the same in others. Two
 * half-planes keep it to a wedge about the preferred direction. They give way for one who is wedged.
 */
function forbidDashes(walls: Program, self: View): void {
  const wanted = length(self.preferredX, self.preferredZ);
  if (self.composure === 0 || wanted < TINY) return;
  const freedom: f32 = most(1 - self.composure, self.desperation);
  const offset = -(BACKWARD_PACE * self.speed + freedom * freedom * self.maxSpeed);
  const along = WIDEST_STRIDE / wanted;
  const across = sqrt<f32>(1 - WIDEST_STRIDE * WIDEST_STRIDE) / wanted;
  for (let side: f32 = -1; side <= 1; side += 2) {
    const x = along * self.preferredX - side * across * self.preferredZ;
    walls.add(x, along * self.preferredZ + side * across * self.preferredX, offset);
  }
}

export function decideHrvo(parameters: HrvoParameters): void {
  const self = view();
  const obstacles = changetype<Obstacles>(modelScratch());
  if (self.isLiteral) self.personalSpace = 0;
  obstacles.walls.count = 0;
  addWallHalfPlanes(obstacles.walls, self, most(parameters.wallTimeHorizon, self.interval));
  forbidDashes(obstacles.walls, self);
  const horizon = horizonWithinTarget(self, parameters.timeHorizon);
  for (let first = 0; first < self.neighbourCount; first += 4) addFourCones(obstacles, self, first, horizon);
  obstacles.count = self.neighbourCount;
  aim(obstacles, self, parameters.steadiness);
  // When nothing is clear, the farthest neighbour is given up. The walls alone always allow standing still.
  self.chosenX = 0;
  self.chosenZ = 0;
  while (!findClearVelocity(obstacles, self) && obstacles.count > 0) obstacles.count--;
  if (self.traces) traceObstacles(obstacles);
}
