// The velocity-based model of Karamouzas and Overmars (2010). Equation numbers are the paper's.
import { cross, HUGE, least, length, most, splat, TINY } from '../core/math';
import { hasteWhenHeld } from './haste';
import { comeToRest, findThreats, horizonWithinTarget, Threats } from './threats';
import { distanceToWalls, VelocitySpaceParameters } from './velocity-space-risk';
import { Fan, searchFan } from './velocity-space-search';
import { neighbourVelocityX, neighbourVelocityZ, neighbourX, neighbourZ, View, view } from './view';

/** Seconds of waiting over which impatience builds up. */
const PATIENCE: f32 = 2;

/** e^-x for x ≥ 0, to 1e-4: the fourth power of a short series. */
function decay(x: f32): f32 {
  const y = x / 4;
  const root: f32 = 1 / (1 + y * (1 + y * (0.5 + y * (1 / 6.0 + y / 24))));
  return root * root * root * root;
}

/** Equation 11. */
function admissibleTurn(parameters: VelocitySpaceParameters, time: f32): f32 {
  const usual = parameters.usualTurn;
  if (time < parameters.imminentTime) return usual + (parameters.maxTurn - usual) * decay(time);
  return usual * least((parameters.timeHorizon - time) / (parameters.timeHorizon - parameters.distantTime + TINY), 1);
}

function aim(fan: Fan, x: f32, z: f32): void {
  const size = length(x, z);
  fan.headingX = size > 0 ? x / size : 1;
  fan.headingZ = size > 0 ? z / size : 0;
}

/** An agent that overlaps a neighbour backs away from it. One that stands steps out of its path. */
function aimAtThreat(fan: Fan, threats: Threats): void {
  const other = threats.neighbour[0];
  const x = neighbourX()[other];
  const z = neighbourZ()[other];
  const velocityX = neighbourVelocityX()[other];
  const velocityZ = neighbourVelocityZ()[other];
  if (threats.overlapping) aim(fan, -x, -z);
  else if (cross(velocityX, velocityZ, x, z) < 0) aim(fan, -velocityZ, velocityX);
  else aim(fan, velocityZ, -velocityX);
}

/** Keeps in `memory0`, from 0 to 1, how much of the recent past the agent has spent nearly still against its will. */
function noteWaiting(self: View): void {
  const waits = length(self.velocityX, self.velocityZ) < 0.25 * length(self.preferredX, self.preferredZ);
  self.memory0 += (f32(waits) - self.memory0) * least(self.interval / PATIENCE, 1);
}

export function decideVelocitySpace(parameters: VelocitySpaceParameters): void {
  const self = view();
  const speed = length(self.preferredX, self.preferredZ);
  self.personalSpace = most(self.personalSpace, parameters.leastPersonalSpace * self.scale);
  noteWaiting(self);
  const horizon = horizonWithinTarget(self, parameters.timeHorizon / hasteWhenHeld(self));
  const threats = findThreats(
    self,
    self.preferredX,
    self.preferredZ,
    parameters.viewCosine,
    horizon,
    parameters.maxThreats as i32,
  );
  if (speed === 0 && threats.count === 0) {
    comeToRest(self);
    return;
  }
  const fan = changetype<Fan>(threats.end);

  if ((threats.overlapping && !self.isLiteral) || speed === 0) aimAtThreat(fan, threats);
  else aim(fan, self.preferredX, self.preferredZ);

  const wallDistance = f32x4.extract_lane(distanceToWalls(self, splat(fan.headingX), splat(fan.headingZ)), 0);
  const time = least((wallDistance + TINY) / speed, threats.count > 0 ? most(threats.time[0], 0) : HUGE);
  const usual = least(speed, self.maxSpeed);
  fan.bestX = fan.headingX * usual;
  fan.bestZ = fan.headingZ * usual;
  if (time <= horizon && self.maxSpeed > 0) {
    // Equation 13.
    const imminent = time <= parameters.imminentTime;
    const deviation = least(parameters.speedDeviation * self.scale, least(self.maxSpeed - usual, usual));
    fan.slowest = imminent ? 0 : usual - deviation;
    fan.fastest = imminent ? self.maxSpeed : usual + deviation;
    // One who has waited long may also step back: two who touch face to face have no other way out.
    const widening: f32 = parameters.impatience > 0 ? 1 + self.memory0 : 1;
    fan.turns = ((admissibleTurn(parameters, time) * widening) / parameters.angleStep) as i32;

    searchFan(parameters, threats, fan);
  }

  // The paper decides five times a second. Deciding more often, the agent makes a part of the change each time.
  const kept: f32 = 1 - least(self.interval / parameters.responseTime, 1);
  self.chosenX = fan.bestX + kept * (self.velocityX - fan.bestX);
  self.chosenZ = fan.bestZ + kept * (self.velocityZ - fan.bestZ);
}
