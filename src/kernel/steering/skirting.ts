// Going round a group of friends instead of between them, as long as there is room and patience for that.
import {
  neighbourIntentX,
  neighbourIntentZ,
  neighbourIndex,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  View,
} from '../avoidance/view';
import { HELP_UNSTICKING, IN_FORMATION, STEERED, WALKING } from '../constants';
import { cross, dot, HUGE, least, length, most, TINY } from '../core/math';
import { IN_GROUP } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Role } from '../state/role';
import { Agent, agentAt } from '../state/agent';
import { helps } from '../state/simulation';
import { CROWD_COUNT, CROWD_NOTICED, CROWD_RANGE, HELD, SKIRTING_GAP, SKIRTING_PACE, TRUSTED_GAP } from '../tuning';
import { bodyOfNeighbour, prefer } from './situation';

/** Roles are written on one thread before anyone decides, so they are as safe to read as bodies. */
function roleOf(neighbour: i32): Role {
  return agentAt(neighbourIndex()[neighbour]).role;
}

function companyOf(neighbour: i32): i32 {
  return bodyOfNeighbour(neighbour).is(IN_GROUP) ? roleOf(neighbour).company : 0;
}

function noteCrowding(agent: Agent, self: View): void {
  let strangers: f32 = 0;
  for (let index = 0; index < self.neighbourCount; index++) {
    const isNear = length(neighbourX()[index], neighbourZ()[index]) < CROWD_RANGE * agent.radius;
    if (isNear && companyOf(index) !== agent.role.company) strangers += 1;
  }
  const part = least(agent.schedule.interval / (CROWD_NOTICED * agent.gait.beat), 1);
  agent.conduct.crowding += (least(strangers / CROWD_COUNT, 1) - agent.conduct.crowding) * part;
}

/**
 * The sideways velocity that clears a neighbour's company, and the seconds until they meet, as (x, z, seconds, 0).
 * One who is among friends itself clears it for them all, so that all take the same side.
 */
function swerveFor(agent: Agent, self: View, neighbour: i32): v128 {
  const none = f32x4(0, 0, HUGE, 0);
  const body = bodyOfNeighbour(neighbour);
  const theirs = roleOf(neighbour);
  const own = agent.role;
  const shared = f32(own.company !== 0);
  const x = neighbourX()[neighbour] + theirs.companyX - shared * own.companyX;
  const z = neighbourZ()[neighbour] + theirs.companyZ - shared * own.companyZ;
  const closing = length(self.preferredX - body.velocityX, self.preferredZ - body.velocityZ) + TINY;
  const alongX = (self.preferredX - body.velocityX) / closing;
  const alongZ = (self.preferredZ - body.velocityZ) / closing;
  const spans =
    abs(cross(alongX, alongZ, theirs.spanX, theirs.spanZ)) + shared * abs(cross(alongX, alongZ, own.spanX, own.spanZ));
  const width = spans + body.radius + (1 + SKIRTING_GAP) * agent.radius;
  const ahead = dot(alongX, alongZ, x, z);
  const aside = cross(alongX, alongZ, x, z);
  const stopsBefore = (ahead / closing) * length(self.preferredX, self.preferredZ) > self.targetDistance;
  if (ahead <= 0 || abs(aside) >= width || stopsBefore || ahead / closing > 8 * HELD * agent.gait.beat) return none;
  let shift = aside - copysign<f32>(width, aside);
  if (freePart(agent, -alongZ * shift, alongX * shift) < 1) shift = aside + copysign<f32>(width, aside);
  if (freePart(agent, -alongZ * shift, alongX * shift) < 1) return none;
  const seconds = most((ahead - width) / closing, 2 * agent.gait.beat);
  const speed = copysign<f32>(least(abs(shift) / seconds, SKIRTING_PACE * agent.gait.pace), shift);
  return f32x4(-alongZ * speed, alongX * speed, ahead / closing, 0);
}

function skirt(agent: Agent, self: View): void {
  if (!agent.is(WALKING) || agent.has(STEERED) || agent.conduct.frustration > HELD || !helps(HELP_UNSTICKING)) return;
  let soonest = f32x4(0, 0, HUGE, 0);
  for (let index = 0; index < self.neighbourCount; index++) {
    if (companyOf(index) === 0 || companyOf(index) === agent.role.company) continue;
    const swerve = swerveFor(agent, self, index);
    if (f32x4.extract_lane(swerve, 2) < f32x4.extract_lane(soonest, 2)) soonest = swerve;
  }
  if (f32x4.extract_lane(soonest, 2) === HUGE) return;
  const x = self.preferredX + f32x4.extract_lane(soonest, 0);
  const z = self.preferredZ + f32x4.extract_lane(soonest, 1);
  prefer(self, x, z, least(length(self.preferredX, self.preferredZ) / (length(x, z) + TINY), 1));
}

/** A model would take a friend who is closing up for one on a collision course, so it is shown friends as keeping step. */
function trustFriends(agent: Agent, self: View): void {
  for (let index = 0; index < self.neighbourCount; index++) {
    const apart = length(neighbourX()[index], neighbourZ()[index]) - bodyOfNeighbour(index).radius;
    if (companyOf(index) !== agent.role.company || apart < (1 + TRUSTED_GAP) * agent.radius) continue;
    neighbourVelocityX()[index] = neighbourIntentX()[index] = self.preferredX;
    neighbourVelocityZ()[index] = neighbourIntentZ()[index] = self.preferredZ;
  }
}

export function skirtFriends(agent: Agent, self: View): void {
  if (agent.has(IN_FORMATION)) noteCrowding(agent, self);
  skirt(agent, self);
  if (agent.role.company !== 0 && agent.role.inStation > 0) trustFriends(agent, self);
}
