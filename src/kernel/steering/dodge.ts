// Getting out of the way of moving obstacles, and going round them. It changes the preferred velocity, so it serves every model.
import { View } from '../avoidance/view';
import { ON_LINK, STEERED } from '../constants';
import { dot, least, length, most, TINY } from '../core/math';
import { Mover } from '../navmesh/mover';
import { MOVER_SECONDS, moverNear } from '../neighbours/movers';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { prefer } from './situation';

/** In radii: the gap that it means to leave. */
const BERTH: f32 = 0.8;
/** It means to be clear after this part of the time that it has. */
const HASTE: f32 = 0.6;

/** Adds a step to the side, to be made in the given time. One who cannot be so quick slows down instead. */
function sidestep(agent: Agent, self: View, x: f32, z: f32, seconds: f32): void {
  const distance = length(x, z) + TINY;
  const wanted = distance / most(HASTE * seconds, agent.gait.beat);
  const speed = least(wanted, self.maxSpeed);
  const wayX = (self.preferredX * speed) / wanted + (x * speed) / distance;
  const wayZ = (self.preferredZ * speed) / wanted + (z * speed) / distance;
  prefer(self, wayX, wayZ, least(self.maxSpeed / (length(wayX, wayZ) + TINY), 1));
  self.targetDistance = most(self.targetDistance, distance + agent.gait.stride);
}

/** With no room on either side, it goes no faster than the obstacle lets it, and ahead of one that comes at it. */
function keepPace(self: View, outwardX: f32, outwardZ: f32, closing: f32): void {
  const x = self.preferredX + outwardX * closing;
  const z = self.preferredZ + outwardZ * closing;
  prefer(self, x, z, least(self.maxSpeed / (length(x, z) + TINY), 1));
}

/** Works along the obstacle's axes, and as if it stood still. Returns whether it is in the agent's way. */
function dodge(agent: Agent, self: View, mover: Mover): bool {
  const motion = agent.motion;
  const x = mover.alongX(motion.x - mover.x, motion.z - mover.z);
  const z = mover.alongZ(motion.x - mover.x, motion.z - mover.z);
  const relativeX = self.preferredX - mover.velocityXAt(motion.z);
  const relativeZ = self.preferredZ - mover.velocityZAt(motion.x);
  const wayX = mover.alongX(relativeX, relativeZ);
  const wayZ = mover.alongZ(relativeX, relativeZ);
  const berth = agent.gait.wallRadius + BERTH * agent.radius;
  const seconds = mover.stepsUntil(x, z, wayX, wayZ, berth);
  const outwardX = mover.outwardX(x, z);
  const outwardZ = mover.outwardZ(x, z);
  const closing = -dot(wayX, wayZ, outwardX, outwardZ);
  if (seconds > MOVER_SECONDS || closing <= 0) return false;

  const leftX = -wayZ / (length(wayX, wayZ) + TINY);
  const leftZ = wayX / (length(wayX, wayZ) + TINY);
  const aside = dot(x, z, leftX, leftZ);
  const clear = copysign<f32>(mover.extentAlong(leftX, leftZ) + berth, aside);
  if (abs(aside) >= abs(clear)) return false;
  // The nearer side, or else the other while there is time to cross.
  for (let side: f32 = 1; side >= (seconds > 0 ? -1 : 1); side -= 2) {
    const stepX = mover.worldX(leftX, leftZ) * (side * clear - aside);
    const stepZ = mover.worldZ(leftX, leftZ) * (side * clear - aside);
    const lacking: f32 = (1 - freePart(agent, stepX, stepZ)) * length(stepX, stepZ);
    if (lacking > BERTH * agent.radius) continue;
    sidestep(agent, self, stepX, stepZ, seconds);
    return true;
  }
  const excess = most(closing - most(mover.gapTo(x, z) - berth, 0) / MOVER_SECONDS, 0);
  keepPace(self, mover.worldX(outwardX, outwardZ), mover.worldZ(outwardX, outwardZ), excess);
  return true;
}

/** It minds the nearest that is in its way. */
export function dodgeMovers(agent: Agent, self: View): void {
  if (agent.has(STEERED) || agent.is(ON_LINK)) return;
  for (let place = 0, mover = moverNear(agent, 0); mover; mover = moverNear(agent, ++place)) {
    if (dodge(agent, self, mover)) return;
  }
}
