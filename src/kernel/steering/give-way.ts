// Whom an agent has to make way for, and how: by a step out of their path, or by backing away where there is no room.
// One who makes way takes on nearly the other's rank, so those in its own way make way in their turn.
import { View } from '../avoidance/view';
import { BACKING, FOLLOWING, MAKING_WAY, STEERED, SURROUNDS, WAITING } from '../constants';
import { clamp, cross, dot, HUGE, least, length, most, TINY } from '../core/math';
import { Body, IMMOVABLE, IN_SINGLE_LANE, IS_HELD } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { PENDING } from '../state/conduct';
import { modelAt } from '../state/model';
import { precedes, standingOf } from '../state/precedence';
import {
  CAUTION,
  CLEARANCE,
  CRUSH_PACE,
  HELD,
  INSISTENT,
  MAKING_ROOM,
  SIDESTEP,
  SIDESTEP_PACE,
  SLOWED,
} from '../tuning';
import { sharesGoal } from './going-round';
import { Encounter, freeAlong, isWithinReach, prefer, Situation } from './situation';

/** A request to make way is passed on at most this many times, which also ends requests that go round in a circle. */
const MAX_HOPS = 12;
/** In radii: how far one who backs away looks. */
const BACKING_RANGE: f32 = 4;

/** Whether the two meet in a single lane, or in its mouth. */
function sharesLane(agent: Agent, other: Encounter): bool {
  const passage = agent.passage;
  return other.body.is(IN_SINGLE_LANE) && other.agreement < 0 && passage.takesTurns && passage.toEntry < agent.radius;
}

/** Those who throng round one whom they follow open a way for it, and so do those behind them, whatever their ranks. */
function holdsUpLeader(agent: Agent, body: Body): bool {
  if (!agent.has(FOLLOWING) || agent.has(SURROUNDS)) return false;
  if (body.entity === agent.settings.followTarget) return body.frustration > SLOWED;
  const isNearer = agent.conduct.hops === 0 || body.hops < agent.conduct.hops;
  return body.hops > 0 && isNearer && sharesGoal(agent, body);
}

/** Walkers leave it to their models until one of them is held up: everyone stepping aside would be a stampede. */
function mustGiveWay(agent: Agent, rank: i32, other: Encounter): bool {
  const body = other.body;
  if (body.reach === 0 || body.hops >= MAX_HOPS || agent.has(STEERED)) return false;
  if (holdsUpLeader(agent, body)) return true;
  if (!precedes(body.rank, rank)) return false;
  if (!agent.hasErrand) return agent.conduct.outcome === PENDING || body.hops > 0 || !sharesGoal(agent, body);
  // Those who wait make room for each other as those who stand do, once they hold up the other side.
  if (body.hops > 0 && agent.isHeld && body.is(IS_HELD)) return agent.advice.frustrationAhead > MAKING_ROOM;
  if (body.is(BACKING)) return other.ahead > 0;
  if (body.hops > 0 || (other.ahead <= 0 && !agent.is(MAKING_WAY | WAITING))) return false;
  const frustration = most(body.frustration, agent.conduct.frustration);
  const outclasses = standingOf(body.rank) > standingOf(rank) || sharesLane(agent, other);
  if (other.agreement > 0 && (!outclasses || body.is(IS_HELD)))
    return least(body.frustration, agent.conduct.frustration) > INSISTENT;
  const patience: f32 = modelAt(agent.settings.model).hasManners && !sharesLane(agent, other) ? HELD : SLOWED;
  return agent.is(MAKING_WAY) || frustration > (outclasses ? patience : INSISTENT);
}

/** The distance between the agent's body and the room that the other asks for. Negative when it is in the way. */
function gapToPath(agent: Agent, other: Encounter): f32 {
  const body = other.body;
  const x = body.velocityX + body.intentX;
  const z = body.velocityZ + body.intentZ;
  const ahead = -dot(x, z, other.x, other.z) / (length(x, z) + TINY);
  // In a single lane there is no standing clear, and at a bend a path says little.
  const aside: f32 = sharesLane(agent, other) ? 0 : cross(x, z, other.x, other.z) / (length(x, z) + TINY);
  return ahead > 0 ? length(most(ahead - body.reach, 0), aside) - agent.radius - body.radius : HUGE;
}

export function noteClaim(agent: Agent, situation: Situation, other: Encounter): void {
  if (!mustGiveWay(agent, situation.rank, other)) return;
  const gap = gapToPath(agent, other);
  if (gap > CAUTION * agent.radius || !isWithinReach(agent, other.body)) return;
  situation.isBeingPassed = situation.isBeingPassed || other.body.hops === 0;
  const best = situation.claimant;
  if (gap < CLEARANCE * agent.radius && (!best || precedes(other.body.rank, best.rank)))
    situation.claimant = other.body;
}

/** Makes a step the escape, if no wall and nobody immovable is in its way. It may fall short by `spare`. */
function tryStep(agent: Agent, self: View, situation: Situation, x: f32, z: f32, spare: f32): bool {
  const distance = length(x, z) + TINY;
  if (freeAlong(self, x / distance, z / distance, 0, IMMOVABLE) < distance - spare) return false;
  const part = (distance - spare + agent.gait.wallRadius) / distance;
  if (freePart(agent, x * part, z * part) < 1) return false;
  situation.escapeX = x;
  situation.escapeZ = z;
  return true;
}

/** Steps straight out of the path along the unit vector (x, z) or, failing that, slantwise. `needed` is positive to the left. */
function tryToSide(agent: Agent, self: View, situation: Situation, x: f32, z: f32, needed: f32): bool {
  const spare = CLEARANCE * agent.radius;
  if (tryStep(agent, self, situation, -z * needed, x * needed, spare)) return true;
  return tryStep(agent, self, situation, x * abs(needed) - z * needed, z * abs(needed) + x * needed, 1.4 * spare);
}

/** Takes the most open way that leads on along the unit vector, and rather the one that it took last time. */
function backAway(agent: Agent, self: View, situation: Situation, onwardX: f32, onwardZ: f32): void {
  const conduct = agent.conduct;
  const look = BACKING_RANGE * agent.radius;
  let bestScore: f32 = -1;
  for (let turn = -4; turn <= 4; turn++) {
    // The tangent of half the angle: small steps at first, out to 100°.
    const half = ((turn * abs(turn)) as f32) * 0.075;
    const cosine: f32 = (1 - half * half) / (1 + half * half);
    const sine: f32 = (2 * half) / (1 + half * half);
    const x = onwardX * cosine - onwardZ * sine;
    const z = onwardX * sine + onwardZ * cosine;
    const free = least(look * freePart(agent, x * look, z * look), freeAlong(self, x, z, 0, IMMOVABLE));
    const steadiness = dot(x, z, conduct.intentX, conduct.intentZ) / (length(conduct.intentX, conduct.intentZ) + TINY);
    const score = (free + 0.01 * look) * (1.6 + cosine + most(steadiness, 0));
    if (score <= bestScore) continue;
    bestScore = score;
    situation.escapeX = x * most(free, 0.25 * look);
    situation.escapeZ = z * most(free, 0.25 * look);
  }
}

export function findEscape(agent: Agent, self: View, situation: Situation): void {
  const body = changetype<Body>(situation.claimant);
  const size = length(body.velocityX + body.intentX, body.velocityZ + body.intentZ) + TINY;
  const x = (body.velocityX + body.intentX) / size;
  const z = (body.velocityZ + body.intentZ) / size;
  const fromX = agent.motion.x - body.x;
  const fromZ = agent.motion.z - body.z;
  const aside = cross(x, z, fromX, fromZ);
  const width = copysign<f32>(agent.radius * (1 + 1.5 * CLEARANCE) + body.radius, aside);
  const canCross = dot(x, z, fromX, fromZ) > 1.5 * (agent.radius + body.radius) || abs(aside) < agent.radius / 2;
  situation.canStepAside =
    abs(aside) < abs(width) &&
    (tryToSide(agent, self, situation, x, z, width - aside) ||
      (canCross && tryToSide(agent, self, situation, x, z, -width - aside)));
  if (situation.canStepAside) return;
  const away: f32 = 0.4 / (length(fromX, fromZ) + TINY);
  const onward = length(x + away * fromX, z + away * fromZ) + TINY;
  backAway(agent, self, situation, (x + away * fromX) / onward, (z + away * fromZ) / onward);
}

/** With nobody asking just now, it stands and lets them go by. */
export function makeWay(agent: Agent, self: View, situation: Situation): void {
  const claimant = situation.claimant;
  if (!claimant) return prefer(self, 0, 0, 0);
  const pace = agent.gait.pace;
  const distance = length(situation.escapeX, situation.escapeZ) + TINY;
  const isCrush =
    agent.hasErrand &&
    claimant.priority <= agent.settings.priority &&
    claimant.radius < 1.5 * agent.radius &&
    !claimant.is(IMMOVABLE);
  const seconds = least(
    SIDESTEP * agent.gait.beat,
    claimant.reach / (2 * length(claimant.intentX, claimant.intentZ) + TINY),
  );
  const sidestep = clamp(distance / seconds, 0.1 * pace, (isCrush ? CRUSH_PACE : SIDESTEP_PACE) * pace);
  const speed = situation.canStepAside ? sidestep : (pace * distance) / (BACKING_RANGE * agent.radius);
  prefer(self, situation.escapeX / distance, situation.escapeZ / distance, speed);
  self.targetDistance = distance;
}
