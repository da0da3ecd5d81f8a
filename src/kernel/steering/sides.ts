// Keeping right. At a busy passage each direction has its half. Elsewhere, walkers who are held up by oncoming ones bear
// right and those behind follow suit, which sorts two streams into files and turns a standoff into a roundabout.
import { View } from '../avoidance/view';
import { MAKING_WAY } from '../constants';
import { agreementOf, clamp, cross, dot, least, length, most, sineBetween, TINY } from '../core/math';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { NO_PASSAGE, WIDE } from '../state/passage';
import {
  BEARING,
  BEARING_COPIED,
  BEARING_FALL,
  BEARING_RISE,
  BEARING_WHEN_SHARED,
  CENTRE_MARGIN,
  CROSS_EARLY,
  HALF_BEARING,
  JAM_FROM,
  JAM_SPAN,
  JAM_BEARING,
  EDGE_ROOM,
  FLOWING,
  WHEN_SQUEEZED,
  ONCOMING,
  OTHER_FILE,
  SLOWED,
  SORTING,
} from '../tuning';
import { sharesGoal } from './going-round';
import { Encounter, prefer, Situation } from './situation';

/** In strides: how near a leader is copied, how near its corner the bearing fades, and how far it feels for a wall. */
const COMPANY: f32 = 5;
const FADE_RANGE: f32 = 1.3;
const FEELER: f32 = 6;
const LEAST_BEARING: f32 = 0.08;

/** 1 or 2 for a companion on the left or the right whose path crosses the agent's well before its goal, else 0. */
function sideClosingIn(agent: Agent, other: Encounter): i32 {
  const aside = abs(other.aside);
  const closing = sineBetween(agent.route.flow, other.body.flow) * (other.aside > 0 ? -1 : 1);
  const crosses = aside > agent.radius && aside < closing * 0.9 * agent.route.aimDistance && closing < 0.35;
  // With a corner ahead, closing in is only the funnel of a door.
  return crosses && agent.route.cornerInfo === 0 && agent.passage.kind === NO_PASSAGE && !sharesGoal(agent, other.body)
    ? other.aside > 0
      ? 1
      : 2
    : 0;
}

export function noteOncoming(agent: Agent, situation: Situation, other: Encounter): void {
  const agreement = agreementOf(agent.route.flow, other.body.flow);
  if (agreement < -OTHER_FILE && other.aside < -1.5 * agent.radius && other.body.frustration < FLOWING)
    situation.isRightTaken = true;
  if (agreement > 0.7 && other.distance < COMPANY * agent.gait.stride)
    situation.closingSides |= sideClosingIn(agent, other);
  if (other.ahead <= 0 || other.body.is(MAKING_WAY)) return;
  if (other.agreement > 0.7 && other.distance < COMPANY * agent.gait.stride) {
    situation.bearing = most(situation.bearing, BEARING_COPIED * other.body.bearing);
  } else if (agreement < -ONCOMING && abs(other.aside) < 1.5 * agent.radius + other.body.radius) {
    const excess = most(agent.conduct.frustration - SLOWED, 0);
    const inJam = clamp((agent.conduct.frustration - JAM_FROM) / JAM_SPAN, 0, 1);
    situation.bearing = most(situation.bearing, (BEARING * excess) / (excess + HALF_BEARING) + JAM_BEARING * inJam);
  }
}

/** From 1 down to 0 at the right-hand edge of the street that it is in. A doorway there is no room to bear into. */
function roomOnRight(agent: Agent): f32 {
  const passage = agent.passage;
  if (passage.kind !== WIDE || passage.toEntry > FEELER * agent.gait.stride) return 1;
  const mouth = passage.toEntry > 0 ? passage.entry : passage.exit;
  const aside = dot(agent.motion.x - mouth.x, agent.motion.z - mouth.z, mouth.rightX, mouth.rightZ) / mouth.halfWidth;
  return clamp((mouth.halfWidth - aside) / (EDGE_ROOM * agent.radius), 0, 1);
}

export function bearRight(agent: Agent, self: View, situation: Situation): void {
  const conduct = agent.conduct;
  if (situation.closingSides === 3) situation.bearing = most(situation.bearing, WHEN_SQUEEZED);
  if (isSharingPassage(agent)) situation.bearing *= BEARING_WHEN_SHARED;
  if (situation.isRightTaken && agent.passage.leavingFor === 0) situation.bearing = 0;
  const beats = situation.bearing > conduct.bearing ? BEARING_RISE : BEARING_FALL;
  conduct.bearing +=
    (situation.bearing - conduct.bearing) * least(agent.schedule.interval / (beats * agent.gait.beat), 1);
  if (most(conduct.bearing, situation.bearing) < LEAST_BEARING) conduct.bearing = 0;
  if (conduct.bearing === 0) return;

  // Less so near the point that it aims at, and near a wall on the right.
  const x = situation.headingX;
  const z = situation.headingZ;
  let tangent = conduct.bearing * roomOnRight(agent) * least(self.targetDistance / (FADE_RANGE * agent.gait.stride), 1);
  const look = (FEELER * agent.gait.stride) / length(1, tangent);
  tangent *= freePart(agent, (x + tangent * z) * look, (z - tangent * x) * look);
  prefer(self, x + tangent * z, z - tangent * x, situation.pace / length(1, tangent));
}

export function isSharingPassage(agent: Agent): bool {
  return agent.passage.kind === WIDE && agent.advice.keepsRightAt === agent.passage.key;
}

/** Turns the preferred velocity if it would cross the next mouth of a shared passage in the other side's half. */
export function keepToOwnHalf(agent: Agent, self: View, situation: Situation): void {
  const mouth = agent.passage.toEntry > 0 ? agent.passage.entry : agent.passage.exit;
  const rightX = mouth.rightX / mouth.halfWidth;
  const rightZ = mouth.rightZ / mouth.halfWidth;
  const x = mouth.x - agent.motion.x;
  const z = mouth.z - agent.motion.z;
  const before = cross(rightX, rightZ, x, z);
  const margin = least((1 + CENTRE_MARGIN) * agent.radius, 0.6 * mouth.halfWidth);
  const over = margin + dot(x, z, rightX, rightZ);
  if (before < 0) return;
  // One who is in front of the mouth has no wall to clear, and changes sides gently.
  const soonest =
    over - margin < mouth.halfWidth ? most(SORTING * over, agent.radius) : least(before, 2 * agent.radius);
  const forward = most(before - CROSS_EARLY * most(over, 0), soonest);
  const toX = over * rightX - forward * rightZ;
  const toZ = over * rightZ + forward * rightX;
  if (cross(toX, toZ, self.preferredX, self.preferredZ) <= 0 || dot(toX, toZ, self.preferredX, self.preferredZ) <= 0)
    return;
  if (freePart(agent, toX, toZ) === 1) prefer(self, toX, toZ, situation.pace / (length(toX, toZ) + TINY));
}
