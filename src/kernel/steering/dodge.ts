// Getting out of the way of moving obstacles, and going round them. It changes the preferred velocity, so it serves every model.
import { View } from '../avoidance/view';
import { ON_LINK, STEERED } from '../constants';
import { dot, least, length, most, TINY } from '../core/math';
import { Mover } from '../navmesh/mover';
import { MOVER_SECONDS, moverNear } from '../neighbours/movers';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { RATHER_BEHIND } from '../tuning';
import { prefer } from './situation';

/** In radii: the gap that it means to leave. */
const BERTH: f32 = 0.8;
/** In beats: it also leaves what the obstacle covers while a change of course takes effect. */
const REACTION: f32 = 0.4;
/** It means to be clear after this part of the time that it has. */
const HASTE: f32 = 0.6;

/** Nobody runs from an obstacle that is slower than a walk. */
function hurryFor(agent: Agent, mover: Mover): f32 {
  return least(most(agent.gait.pace, mover.topSpeed), agent.settings.maxSpeed);
}

function preferAtMost(self: View, x: f32, z: f32, speed: f32): void {
  prefer(self, x, z, least(speed / (length(x, z) + TINY), 1));
}

/** Adds a step to the side, to be made in the given time. One who cannot be so quick slows down instead. */
function sidestep(agent: Agent, self: View, x: f32, z: f32, seconds: f32, hurry: f32): void {
  const distance = length(x, z) + TINY;
  const wanted = distance / most(HASTE * seconds, agent.gait.beat);
  const speed = least(wanted, hurry);
  const wayX = (self.preferredX * speed) / wanted + (x * speed) / distance;
  const wayZ = (self.preferredZ * speed) / wanted + (z * speed) / distance;
  preferAtMost(self, wayX, wayZ, hurry);
  self.targetDistance = most(self.targetDistance, distance + agent.gait.stride);
}

/** From -1 to 1: how far a step along a unit vector goes the obstacle's way, which makes it a race to get by in front. */
function raceAlong(agent: Agent, mover: Mover, x: f32, z: f32): f32 {
  const velocityX = mover.velocityXAt(agent.motion.z);
  const velocityZ = mover.velocityZAt(agent.motion.x);
  return dot(x, z, velocityX, velocityZ) / (length(velocityX, velocityZ) + TINY);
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
  const berth = agent.gait.wallRadius + BERTH * agent.radius + REACTION * agent.gait.beat * mover.topSpeed;
  const seconds = mover.stepsUntil(x, z, wayX, wayZ, berth);
  const outwardX = mover.outwardX(x, z);
  const outwardZ = mover.outwardZ(x, z);
  const closing = -dot(wayX, wayZ, outwardX, outwardZ);
  if (seconds > MOVER_SECONDS || closing <= 0) return false;

  const leftX = -wayZ / (length(wayX, wayZ) + TINY);
  const leftZ = wayX / (length(wayX, wayZ) + TINY);
  const aside = dot(x, z, leftX, leftZ);
  const extent = mover.extentAlong(leftX, leftZ) + berth;
  if (abs(aside) >= extent) return false;
  const race = seconds > 0 ? raceAlong(agent, mover, mover.worldX(leftX, leftZ), mover.worldZ(leftX, leftZ)) : 0;
  const clear = copysign<f32>(extent, aside - RATHER_BEHIND * race * extent);
  // The easier side, or else the other while there is time to cross.
  for (let side: f32 = 1; side >= (seconds > 0 ? -1 : 1); side -= 2) {
    const stepX = mover.worldX(leftX, leftZ) * (side * clear - aside);
    const stepZ = mover.worldZ(leftX, leftZ) * (side * clear - aside);
    const lacking: f32 = (1 - freePart(agent, stepX, stepZ)) * length(stepX, stepZ);
    if (lacking > berth - agent.gait.wallRadius) continue;
    sidestep(agent, self, stepX, stepZ, seconds, hurryFor(agent, mover));
    return true;
  }
  // With no room on either side, it goes no faster than the obstacle lets it, and ahead of one that comes at it.
  const excess = most(closing - most(mover.gapTo(x, z) - berth, 0) / MOVER_SECONDS, 0);
  const aheadX = self.preferredX + mover.worldX(outwardX, outwardZ) * excess;
  preferAtMost(self, aheadX, self.preferredZ + mover.worldZ(outwardX, outwardZ) * excess, hurryFor(agent, mover));
  self.targetDistance = most(self.targetDistance, agent.gait.pace * MOVER_SECONDS);
  return true;
}

/** It minds the nearest that is in its way. */
export function dodgeMovers(agent: Agent, self: View): void {
  if (agent.has(STEERED) || agent.is(ON_LINK) || !moverNear(agent.index, 0)) return;
  // One that it will clear on its present course may not be cleared after the next turn, so it skips no thoughts.
  agent.conduct.isCarefree = agent.conduct.isUnhurried = 0;
  for (let place = 0, mover = moverNear(agent.index, 0); mover; mover = moverNear(agent.index, ++place)) {
    if (dodge(agent, self, mover)) return;
  }
}
