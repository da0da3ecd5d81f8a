// Optimal reciprocal collision avoidance (van den Berg, Guy, Lin and Manocha 2011).
import { TRACE_HALF_PLANE } from '../constants';
import { choose, cross4, dot4, lengthSquared4, minus, most, over, plus, splat, TINY, times } from '../core/math';
import { haste } from './haste';
import { Program, solve } from './linear-program';
import {
  modelScratch,
  neighbourRadius,
  neighbourShare,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  roominess,
  trace,
  View,
  view,
} from './view';
import { addWallHalfPlanes } from './wall-planes';

/** @shared */
@unmanaged
export class OrcaParameters {
  timeHorizon: f32;
  wallTimeHorizon: f32;
}

/** The half-planes of four neighbours. Both cases of the velocity obstacle's boundary are computed, and one is kept. */
function addFourHalfPlanes(program: Program, self: View, first: i32, horizon: f32): void {
  const x = neighbourX().lanes(first);
  const z = neighbourZ().lanes(first);
  const ownX = splat(self.velocityX);
  const ownZ = splat(self.velocityZ);
  const closingX = minus(ownX, neighbourVelocityX().lanes(first));
  const closingZ = minus(ownZ, neighbourVelocityZ().lanes(first));
  const distanceSquared = lengthSquared4(x, z);
  // Personal space widens the body, but only by a part of the gap, or everyone in a queue would count as colliding.
  const bodies = plus(splat(self.radius), neighbourRadius().lanes(first));
  const gap = f32x4.pmax(minus(f32x4.sqrt(distanceSquared), bodies), splat(0));
  const reach = plus(bodies, f32x4.pmin(splat(self.personalSpace), times(gap, splat(0.25 + 0.55 * roominess(self)))));
  const legSquared = minus(distanceSquared, times(reach, reach));

  // The cut-off circle. Bodies that overlap must part by the next decision.
  const overlapping = f32x4.le(legSquared, splat(0));
  const rate = choose(overlapping, splat(1 / self.interval), times(haste(self, first), splat(1 / horizon)));
  const fromCentreX = minus(closingX, times(x, rate));
  const fromCentreZ = minus(closingZ, times(z, rate));
  const fromCentreSquared = lengthSquared4(fromCentreX, fromCentreZ);
  const fromCentre = f32x4.sqrt(plus(fromCentreSquared, splat(TINY)));
  const toward = dot4(fromCentreX, fromCentreZ, x, z);
  const facesArc = f32x4.gt(times(toward, toward), times(times(reach, reach), fromCentreSquared));
  const onCircle = v128.or(overlapping, v128.and(f32x4.lt(toward, splat(0)), facesArc));

  // The nearer leg's outward normal. The leg's length is signed: positive for the left one.
  const legLength = f32x4.sqrt(f32x4.pmax(legSquared, splat(0)));
  const onLeft = f32x4.gt(cross4(x, z, fromCentreX, fromCentreZ), splat(0));
  const leg = choose(onLeft, legLength, f32x4.neg(legLength));
  const legNormalX = f32x4.neg(dot4(x, z, reach, leg));
  const legNormalZ = cross4(x, z, reach, leg);

  const shrink = over(splat(1), choose(onCircle, fromCentre, distanceSquared));
  const normalX = times(choose(onCircle, fromCentreX, legNormalX), shrink);
  const normalZ = times(choose(onCircle, fromCentreZ, legNormalZ), shrink);
  // The paper's u is `change` times the normal.
  const change = choose(
    onCircle,
    minus(times(reach, rate), fromCentre),
    f32x4.neg(dot4(closingX, closingZ, normalX, normalZ)),
  );
  const offset = plus(dot4(ownX, ownZ, normalX, normalZ), times(change, neighbourShare().lanes(first)));
  program.normalX.setLanes(program.count + first, normalX);
  program.normalZ.setLanes(program.count + first, normalZ);
  program.offset.setLanes(program.count + first, offset);
}

function traceHalfPlanes(program: Program): void {
  for (let index = 0; index < program.count; index++) {
    const normalX = program.normalX[index];
    const normalZ = program.normalZ[index];
    trace(TRACE_HALF_PLANE, normalX * program.offset[index], normalZ * program.offset[index], normalX, normalZ);
  }
}

export function decideOrca(parameters: OrcaParameters): void {
  const self = view();
  const program = changetype<Program>(modelScratch());
  if (self.isLiteral) self.personalSpace = 0;
  program.count = 0;
  program.maxSpeed = self.maxSpeed;
  addWallHalfPlanes(program, self, most(parameters.wallTimeHorizon, self.interval));
  const hardCount = program.count;
  for (let first = 0; first < self.neighbourCount; first += 4) {
    addFourHalfPlanes(program, self, first, parameters.timeHorizon);
  }
  program.count += self.neighbourCount;
  solve(program, hardCount, self.preferredX, self.preferredZ);
  self.chosenX = program.x;
  self.chosenZ = program.z;
  if (self.traces) traceHalfPlanes(program);
}
