// Stepping out of someone's path, or backing away where there is no room to.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { LINK_NONE, STEERED } from '../constants';
import { clamp, dot, least, length, most, TINY } from '../core/math';
import { BACKS_AWAY, BLOCKS_LANE, Body, IMMOVABLE, IS_STEERED } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent, BACKING, IN_ONE_LANE, YIELDING } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import {
  ahead,
  aside,
  CLEARANCE,
  findClaimant,
  headingX,
  headingZ,
  isWedgedBy,
  measurePath,
  someoneIsPassing,
} from './claimant';
import { bodyOfNeighbour, freeDistance } from './nearby';
import { isOneLane } from './one-lane';
import { startRetreat } from './retreat';

/** How long one that has made way stands still after the other has gone by. */
const PATIENCE_SECONDS: f32 = 0.9;
const STEP_SECONDS: f32 = 0.5;

function bePatient(agent: Agent): void {
  agent.conduct.patientUntil = max(agent.conduct.patientUntil, simulation().tick + ticksIn(PATIENCE_SECONDS));
}

function walk(self: View, directionX: f32, directionZ: f32, speed: f32, distance: f32): void {
  self.preferredX = directionX * least(speed, self.maxSpeed);
  self.preferredZ = directionZ * least(speed, self.maxSpeed);
  self.targetDistance = distance;
}

function hasRoom(agent: Agent, self: View, directionX: f32, directionZ: f32, distance: f32): bool {
  if (freeDistance(self, directionX, directionZ, 0, IMMOVABLE) < distance) return false;
  const step = distance + agent.wallRadius;
  return freePart(agent, directionX * step, directionZ * step) === 1;
}

/** `side` is 1 for the left of the claimant's path. Steps straight out of it, or failing that, slantwise. */
function stepToSide(agent: Agent, self: View, body: Body, side: f32): bool {
  const needed = self.radius * (1 + 1.5 * CLEARANCE) + body.radius - side * aside;
  for (let forward: f32 = 0; forward <= 1; forward += 1) {
    const size = length(1, forward);
    const x = (forward * headingX - side * headingZ) / size;
    const z = (forward * headingZ + side * headingX) / size;
    if (!hasRoom(agent, self, x, z, (needed - CLEARANCE * self.radius) * size)) continue;
    walk(
      self,
      x,
      z,
      clamp((needed * size) / STEP_SECONDS, 0.12 * agent.settings.speed, 0.8 * agent.settings.speed),
      needed * size,
    );
    return true;
  }
  return false;
}

function stepAside(agent: Agent, self: View, body: Body): bool {
  const nearSide: f32 = aside >= 0 ? 1 : -1;
  const canCross = ahead > 1.5 * (self.radius + body.radius) || abs(aside) < self.radius / 2;
  return stepToSide(agent, self, body, nearSide) || (canCross && stepToSide(agent, self, body, -nearSide));
}

/** Takes the most open way that leads on ahead of the claimant, and rather the one that it took last time. */
function backAway(agent: Agent, self: View, index: i32): void {
  const distance = length(neighbourX()[index], neighbourZ()[index]) + TINY;
  const onwardX = headingX - (0.4 * neighbourX()[index]) / distance;
  const onwardZ = headingZ - (0.4 * neighbourZ()[index]) / distance;
  const size = length(onwardX, onwardZ) + TINY;
  const look: f32 = 4 * self.radius;
  let bestScore: f32 = -1;
  for (let turn = -4; turn <= 4; turn++) {
    // The tangent of half the angle: small steps at first, out to 100°.
    const half = ((turn * abs(turn)) as f32) * 0.075;
    const cosine: f32 = (1 - half * half) / (1 + half * half);
    const sine: f32 = (2 * half) / (1 + half * half);
    const x = (onwardX * cosine - onwardZ * sine) / size;
    const z = (onwardX * sine + onwardZ * cosine) / size;
    const free = least(look * freePart(agent, x * look, z * look), freeDistance(self, x, z, 0, IMMOVABLE));
    const steadiness =
      dot(x, z, agent.conduct.preferredX, agent.conduct.preferredZ) /
      (length(agent.conduct.preferredX, agent.conduct.preferredZ) + TINY);
    const score = free * (1.6 + cosine + most(steadiness, 0));
    if (score <= bestScore) continue;
    bestScore = score;
    walk(self, x, z, least(agent.settings.speed, free * 4), free);
  }
  agent.raise(BACKING);
}

/** A retreat needs a route, and a goal of the other's to lead it. */
function canRetreat(agent: Agent, body: Body): bool {
  return (
    agent.isWalker &&
    !agent.is(STEERED) &&
    agent.conduct.linkPhase === LINK_NONE &&
    body.hops === 0 &&
    !body.is(IS_STEERED) &&
    body.is(BLOCKS_LANE)
  );
}

function makeWay(agent: Agent, self: View, index: i32): void {
  const body = bodyOfNeighbour(index);
  const hemmedIn = (body.is(BLOCKS_LANE | BACKS_AWAY) || agent.has(IN_ONE_LANE)) && isOneLane(agent, body.radius);
  agent.conduct.shownClaim = body.claim;
  if (hemmedIn && canRetreat(agent, body)) {
    startRetreat(agent, body);
    return walk(self, 0, 0, 0, 0);
  }
  measurePath(self, index, body);
  if (hemmedIn || isWedgedBy(self, index, body) || !stepAside(agent, self, body)) backAway(agent, self, index);
  agent.raise(YIELDING);
  agent.conduct.shownHops = body.hops + 1;
  bePatient(agent);
}

/** Replaces the preferred velocity if the agent is making way or waiting for someone to pass, and says whether it is. */
export function giveWay(agent: Agent, self: View): bool {
  const index = findClaimant(agent, self);
  if (index >= 0) {
    makeWay(agent, self, index);
    return true;
  }
  if (someoneIsPassing && agent.has(YIELDING)) bePatient(agent);
  if (simulation().tick >= agent.conduct.patientUntil) agent.lower(YIELDING);
  if (agent.has(YIELDING)) walk(self, 0, 0, 0, 0);
  return agent.has(YIELDING);
}
