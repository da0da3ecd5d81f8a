// The predictive avoidance model of Karamouzas, Heil, van Beek and Overmars (2009). Equation numbers are the paper's.
// Forces are accelerations.
import { TRACE_FORCE } from '../constants';
import { clamp, cross, dot, least, length, lengthSquared, most, nearestAlong, splat, TINY } from '../core/math';
import { comeToRest, entryTime, findThreats, horizonWithinTarget, Threats } from './threats';
import {
  modelScratch,
  neighbourRadius,
  neighbourShare,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  random,
  trace,
  View,
  view,
  wallEndX,
  wallEndZ,
  wallStartX,
  wallStartZ,
} from './view';

/** @shared */
@unmanaged
export class PredictiveParameters {
  maxThreats: f32;
  viewCosine: f32;
  timeHorizon: f32;
  relaxationTime: f32;
  strength: f32;
  barrierDistance: f32;
  plateauDistance: f32;
  fadeDistance: f32;
  wallDistance: f32;
  wallSteepness: f32;
  sidestep: f32;
  steadiness: f32;
  noise: f32;
  maxAcceleration: f32;
  /** 1 for the sequential scheme, 0 for the weighted sum. */
  sequential: f32;
}

/** The paper's time step, in seconds. Predictions use it at every tick rate, so that they do not depend on the rate. */
const STEP: f32 = 0.1;
/** In the weighted sum, each threat counts this much of the one before it. */
const NEXT_WEIGHT: f32 = 0.8;
/** Metres: the least distance that a force is divided by. */
const NEAREST: f32 = 0.001;
/** In m/s²: an evasive force that is forgotten. */
const FADED: f32 = 1e-4;

/** Metres from a corner within which the agent responds faster. */
const CORNER_RANGE: f32 = 0.5;

const GOAL: f32 = 0;
const WALL: f32 = 1;
const AGENT: f32 = 2;
const NOISE: f32 = 3;

@unmanaged
class Forces {
  /** The sum so far. */
  x: f32;
  z: f32;
  /** The evasive force being built, which is not yet in the sum. */
  evasionX: f32;
  evasionZ: f32;
  /** Equation 4. */
  desiredX: f32;
  desiredZ: f32;

  add(x: f32, z: f32, source: f32): void {
    this.x += x;
    this.z += z;
    if (view().traces) trace(TRACE_FORCE, x, z, source);
  }
}

/** Near its target or a corner the agent responds faster, or it would overshoot and circle, or swing past a door. */
function relaxationOnRoute(self: View, usual: f32): f32 {
  const range = CORNER_RANGE * self.scale;
  let nearestSquared = range * range;
  for (let wall = 0; wall < self.wallCount; wall++) {
    nearestSquared = least(nearestSquared, lengthSquared(wallStartX()[wall], wallStartZ()[wall]));
    nearestSquared = least(nearestSquared, lengthSquared(wallEndX()[wall], wallEndZ()[wall]));
  }
  return most(least((usual * nearestSquared) / (range * range), self.targetDistance / (2 * self.speed + TINY)), STEP);
}

/** Equation 2. The force is infinite at contact, so it is limited to what eases the agent out to the safe distance. */
function addWallForces(parameters: PredictiveParameters, self: View, forces: Forces): void {
  const safe = least(parameters.wallDistance * self.scale, self.targetDistance / 2);
  for (let wall = 0; wall < self.wallCount; wall++) {
    const startX = wallStartX()[wall];
    const startZ = wallStartZ()[wall];
    const alongX = wallEndX()[wall] - startX;
    const alongZ = wallEndZ()[wall] - startZ;
    const t = nearestAlong(startX, startZ, alongX, alongZ);
    const nearX = startX + t * alongX;
    const nearZ = startZ + t * alongZ;
    const distance = length(nearX, nearZ);
    const clearance = most(distance - self.wallRadius, NEAREST * self.scale);
    if (clearance >= safe) continue;

    // On the wall itself the way to its nearest point is rounding noise.
    const onWall = distance < NEAREST * self.scale;
    const size = onWall ? length(alongX, alongZ) + TINY : distance;
    const normalX = -(onWall ? alongZ : nearX) / size;
    const normalZ = (onWall ? alongX : -nearZ) / size;
    let force = safe - clearance;
    for (let power: f32 = 0; power < parameters.wallSteepness; power++) force *= self.scale / clearance;
    const leaving = dot(normalX, normalZ, self.velocityX + forces.x * STEP, self.velocityZ + forces.z * STEP);
    if (self.isLiteral) force = least(force, parameters.maxAcceleration * self.scale);
    else force = clamp(((safe - clearance) / parameters.relaxationTime - leaving) / STEP, 0, force);
    forces.add(normalX * force, normalZ * force, WALL);
  }
}

/** The paper's figure 2, for a distance in metres. */
function evasionSize(parameters: PredictiveParameters, distance: f32): f32 {
  if (distance < parameters.barrierDistance) return parameters.barrierDistance / most(distance, NEAREST);
  return clamp(
    (parameters.fadeDistance - distance) / (parameters.fadeDistance - parameters.plateauDistance + TINY),
    0,
    1,
  );
}

/** Section 4.3: adds one threat's force to the evasion, unless a step of the evasion so far avoids it. */
function evade(parameters: PredictiveParameters, threats: Threats, threat: i32): void {
  const self = view();
  const forces = changetype<Forces>(threats.end);
  const other = threats.neighbour[threat];
  const x = neighbourX()[other];
  const z = neighbourZ()[other];
  const desiredX = forces.desiredX + forces.evasionX * STEP;
  const desiredZ = forces.desiredZ + forces.evasionZ * STEP;
  const closingX = desiredX - neighbourVelocityX()[other];
  const closingZ = desiredZ - neighbourVelocityZ()[other];
  const entry = entryTime(splat(x), splat(z), threats.reach.splat(other), splat(closingX), splat(closingZ));
  const time: f32 = threats.time[threat] < 0 ? 0 : f32x4.extract_lane(entry, 0);
  if (time > threats.horizon) return;

  // From the other's centre to the agent's, at the collision.
  const apart = length(closingX * time - x, closingZ * time - z) + TINY;
  const awayX = (closingX * time - x) / apart;
  const awayZ = (closingZ * time - z) / apart;
  const gap = apart - self.radius - neighbourRadius()[other];
  const distance = (length(desiredX, desiredZ) * time + most(gap, 0)) / self.scale;
  // No more than stops the approach in one step, and eases out of an overlap: the barrier would bounce people about.
  const approach = -dot(awayX, awayZ, closingX, closingZ);
  const enough = (approach + most(-gap, 0) / STEP) / (2 * STEP);
  const published = parameters.strength * self.scale * evasionSize(parameters, distance);
  const size: f32 = 2 * neighbourShare()[other] * (self.isLiteral ? published : clamp(enough, 0, published));

  // Met squarely, the force would only brake. It gains a part toward the side that the agent is on, or the right.
  const squareness = most(approach, 0) / (length(closingX, closingZ) + TINY);
  const passingLeft = cross(awayX, awayZ, closingX, closingZ) < -0.01 * approach;
  const aside = (passingLeft ? -squareness : squareness) * parameters.sidestep;
  forces.evasionX += size * (awayX - aside * awayZ);
  forces.evasionZ += size * (awayZ + aside * awayX);
}

/**
 * Section 4.4. A force that has cleared its threat vanishes, and the threat is back a step later. So each decision
 * makes only a part of the change from the last evasive force, which `memory0` and `memory1` hold.
 */
function addEvasiveForces(parameters: PredictiveParameters, self: View, threats: Threats, forces: Forces): void {
  const part = self.interval / (self.interval + parameters.steadiness);
  const otherX = forces.x;
  const otherZ = forces.z;
  const kept: f32 = (1 - part) * self.scale;
  if (lengthSquared(self.memory0, self.memory1) > FADED * FADED)
    forces.add(self.memory0 * kept, self.memory1 * kept, AGENT);
  let weight: f32 = parameters.sequential ? part / (threats.count as f32) : part;
  for (let first = 0; first < threats.count; first++) {
    forces.evasionX = 0;
    forces.evasionZ = 0;
    evade(parameters, threats, first);
    if (parameters.sequential) {
      for (let next = 0; next < threats.count; next++) if (next !== first) evade(parameters, threats, next);
    }
    forces.add(forces.evasionX * weight, forces.evasionZ * weight, AGENT);
    if (!parameters.sequential) weight *= NEXT_WEIGHT;
  }
  self.memory0 = (forces.x - otherX) / self.scale;
  self.memory1 = (forces.z - otherZ) / self.scale;
}

export function decidePredictive(parameters: PredictiveParameters): void {
  const self = view();
  const forces = changetype<Forces>(changetype<Threats>(modelScratch()).end);
  const walking = self.preferredX !== 0 || self.preferredZ !== 0;
  const relaxation =
    walking && !self.isLiteral ? relaxationOnRoute(self, parameters.relaxationTime) : parameters.relaxationTime;
  forces.x = 0;
  forces.z = 0;
  forces.add((self.preferredX - self.velocityX) / relaxation, (self.preferredZ - self.velocityZ) / relaxation, GOAL);
  if (walking) addWallForces(parameters, self, forces);

  forces.desiredX = self.velocityX + forces.x * STEP;
  forces.desiredZ = self.velocityZ + forces.z * STEP;
  const horizon = horizonWithinTarget(self, parameters.timeHorizon);
  const threats = findThreats(
    self,
    forces.desiredX,
    forces.desiredZ,
    parameters.viewCosine,
    horizon,
    parameters.maxThreats as i32,
  );
  if (!walking && threats.count === 0) {
    self.memory0 = self.memory1 = 0;
    comeToRest(self);
    return;
  }
  addEvasiveForces(parameters, self, threats, forces);
  const noise = parameters.noise * self.scale * sqrt<f32>(STEP / self.interval);
  forces.add(noise * (2 * random() - 1), noise * (2 * random() - 1), NOISE);

  const gain =
    least(self.interval, relaxation) *
    least((parameters.maxAcceleration * self.scale) / (length(forces.x, forces.z) + TINY), 1);
  const x = self.velocityX + forces.x * gain;
  const z = self.velocityZ + forces.z * gain;
  const shrink = least(self.maxSpeed / (length(x, z) + TINY), 1);
  self.chosenX = x * shrink;
  self.chosenZ = z * shrink;
}
