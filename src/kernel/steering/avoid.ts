// The avoid stage: perceive, mind one's manners, let the model choose.
import { decide } from '../avoidance/decide';
import { applyDensityFilter } from '../avoidance/density-filter';
import { View, view } from '../avoidance/view';
import { HELP_CONTACTS, HELP_EASING, HELP_UNSTICKING, KIND_SCRIPT, LINK_GRANTED, LINK_QUEUEING, PHYSICS_DRIVEN } from '../constants';
import { clamp, least, length, lengthSquared, most, TINY } from '../core/math';
import { recordScratch } from '../core/scratch';
import { AT_EASE, isAtEase, HAS_FINISHED, SLEEPS } from '../neighbours/bodies';
import { CLOSE, commonTraits, nearestDistance, perceive } from '../neighbours/perceive';
import { scheduleSleep } from '../routes/follow';
import { Agent, agentAt, AT_LANE, WALLS_AROUND, AWAITING_LANE, BACKING, CAREFREE, DECIDING, EVICTED, RETREATING, TRAVELLING, wake, YIELDING } from '../state/agent';
import { modelAt } from '../state/model';
import { helps, simulation } from '../state/simulation';
import { OVERRIDING_CLAIM, updateClaim, WALKERS_CLAIM } from './claims';
import { defer } from './deference';
import { detour } from './detour';
import { KIND_CALM, STEERED } from '../constants';
import { joinGathering } from './joining';
import { fidget } from './fidget';
import { endRetreatIfClear } from './retreat';
import { takeTurns } from './merging';
import { isBetweenWalls } from './one-lane';
import { awaitLane, watchForLanes } from './lane-wait';
import { giveWay } from './give-way';
import { bodyOfNeighbour, distanceUntil, forgetNearby, listNearby, nearby, nearbyCount, isAnyoneWithin, sharesTarget } from './nearby';
import { keepPlace } from './standing';
import { keepRight } from './keep-right';
import { chooseLane } from './lanes';
import { T } from '../core/tune';

/** In radii: how far ahead a walker asks for room, and one who is only making way. */
const WALKERS_REACH: f32 = 5;
const YIELDERS_REACH: f32 = 1.5;

function wakeThoseInTheWay(agent: Agent, self: View, speed: f32): void {
  for (let place = 0; place < nearbyCount; place++) {
    const body = bodyOfNeighbour(nearby(place));
    if (!body.is(SLEEPS) || (body.is(HAS_FINISHED) && agent.shownHops === 0 && sharesTarget(agent, body))) continue;
    const free = distanceUntil(self, nearby(place), agent.intentX / speed, agent.intentZ / speed, 2 * agent.radius);
    if (free < agent.reach) wake(body.entity);
  }
}

/** Whether a walker and all around it are simply walking, which leaves no manners to mind. */
function isCarefree(agent: Agent, self: View): bool {
  if ((commonTraits & AT_EASE) === 0 || !isAtEase(agent) || agent.progress < T(26, 0.75) || agent.detourSide !== 0) return false;
  const inTouch = nearestDistance < (1 + T(115, 0.8)) * agent.radius + simulation().largestRadius;
  const merges = nearestDistance < 5 * agent.radius && agent.aimDistance < 7 * agent.radius;
  return !inTouch && !merges && agent.easeX === 0 && agent.easeZ === 0 && !isBetweenWalls(self);
}

function mindManners(agent: Agent, self: View): void {
  const mayMeetLane = agent.has(AT_LANE | WALLS_AROUND) || agent.cornerRoom < 1.5 * agent.radius && agent.cornerInfo !== 0 && agent.aimDistance < 7 * agent.radius;
  if (mayMeetLane && agent.isWalker && !agent.is(STEERED) && !agent.has(RETREATING)) watchForLanes(agent, self);
  if (isCarefree(agent, self)) {
    forgetNearby();
    agent.raise(CAREFREE);
    chooseLane(agent, self);
    agent.shownClaim = WALKERS_CLAIM;
    return;
  }
  listNearby(agent, self, (agent.detourSide === 0 ? CLOSE : 16) * agent.radius);
  // Comfort is the first thing that one who is held up gives up.
  self.personalSpace *= clamp(T(105, 1.5) * agent.progress, 0, 1);
  if (agent.isWalker) updateClaim(agent, self);
  if (agent.has(RETREATING)) endRetreatIfClear(agent);
  if (giveWay(agent, self)) {
    if (!agent.isWalker) agent.secondsBlocked = 0;
  } else if (agent.has(AWAITING_LANE)) {
    awaitLane(agent, self);
  } else if (agent.isWalker) {
    const gathers = !agent.is(STEERED) && !agent.has(RETREATING) && joinGathering(agent, self);
    if (!gathers && !detour(agent, self)) {
      chooseLane(agent, self);
      keepRight(agent, self);
      if (!agent.is(STEERED)) takeTurns(agent, self);
    }
    agent.shownClaim = agent.linkPhase === LINK_GRANTED ? OVERRIDING_CLAIM : max(agent.claim, WALKERS_CLAIM);
    if (agent.linkPhase === LINK_QUEUEING) agent.claim = 0;
  } else {
    keepPlace(agent, self);
  }
}

function announceIntent(agent: Agent, self: View): void {
  const speed = length(self.preferredX, self.preferredZ);
  const reach = (agent.has(YIELDING) && !agent.has(BACKING) ? YIELDERS_REACH : WALKERS_REACH) * agent.radius;
  agent.intentX = self.preferredX;
  agent.intentZ = self.preferredZ;
  agent.reach = speed > 0 ? least(reach, self.targetDistance + (agent.isWalker ? agent.lengthAfterCorner : 0)) : 0;
  if (agent.reach > 0 && agent.shownClaim > 0) wakeThoseInTheWay(agent, self, speed);
}

/** Turns and speeds up gradually. Slowing is at once, and so is turning to a point that is close. */
function easePreferred(agent: Agent, self: View): void {
  const wanted = length(self.preferredX, self.preferredZ);
  const seconds = least(T(28, 0.25), (0.4 * self.targetDistance) / (wanted + TINY));
  const part = self.interval / most(seconds, self.interval);
  const x = agent.preferredX + (self.preferredX - agent.preferredX) * part;
  const z = agent.preferredZ + (self.preferredZ - agent.preferredZ) * part;
  const shrink = least(wanted / (length(x, z) + TINY), 1);
  self.preferredX = x * shrink;
  self.preferredZ = z * shrink;
}

function standStill(agent: Agent): void {
  agent.chosenX = agent.chosenZ = 0;
  agent.preferredX = agent.preferredZ = 0;
}

function sleepIfStill(agent: Agent): void {
  const busy = agent.has(TRAVELLING | YIELDING | EVICTED) || agent.isWalker || agent.is(PHYSICS_DRIVEN);
  const moves = agent.velocityX !== 0 || agent.velocityZ !== 0 || agent.chosenX !== 0 || agent.chosenZ !== 0;
  if (!busy && !moves) scheduleSleep(agent);
}

/** Fills the view. Returns false if there is nothing for the model to decide. */
function prepare(agent: Agent, slot: i32): bool {
  agent.shownClaim = 0;
  agent.shownHops = 0;
  agent.lower(BACKING);
  if (agent.isImmovable || agent.has(EVICTED)) {
    agent.lower(YIELDING);
    agent.intentX = agent.intentZ = agent.reach = 0;
    standStill(agent);
    sleepIfStill(agent);
    return false;
  }
  const model = modelAt(agent.model);
  const self = perceive(agent, slot, model);
  if (helps(HELP_UNSTICKING)) mindManners(agent, self);
  announceIntent(agent, self);
  if (helps(HELP_UNSTICKING) && ((!agent.has(AWAITING_LANE) && fidget(agent, self)) || agent.has(YIELDING | AWAITING_LANE) || (self.preferredX === 0 && self.preferredZ === 0))) {
    self.chosenX = agent.preferredX = self.preferredX;
    self.chosenZ = agent.preferredZ = self.preferredZ;
    defer(agent, self);
    const shrink = least(most(length(self.preferredX, self.preferredZ), (agent.isWalker ? T(85, 0.14) : 1) * agent.speed) / (length(self.chosenX, self.chosenZ) + TINY), 1);
    agent.chosenX = self.chosenX * shrink;
    agent.chosenZ = self.chosenZ * shrink;
    if (!helps(HELP_CONTACTS) || !isAnyoneWithin(self, 0.98)) sleepIfStill(agent);
    return false;
  }
  if (helps(HELP_EASING)) easePreferred(agent, self);
  agent.preferredX = self.preferredX;
  agent.preferredZ = self.preferredZ;
  self.easeX = self.easeZ = 0;
  if (helps(HELP_UNSTICKING) && model.kind === KIND_CALM) defer(agent, self);
  if (model.filtered) applyDensityFilter(model.filterParameters);
  self.chosenX = self.preferredX;
  self.chosenZ = self.preferredZ;
  return true;
}

function commit(agent: Agent): void {
  const self = view();
  if (helps(HELP_UNSTICKING) && modelAt(agent.model).kind !== KIND_CALM) {
    // Most models are too wary to squeeze past anyone. Where that has stopped a queue, the agent edges on regardless.
    if (agent.secondsQueueStill > 2 && agent.secondsBlocked > 0) {
      self.chosenX = 0.4 * self.preferredX;
      self.chosenZ = 0.4 * self.preferredZ;
    }
    defer(agent, self);
  }
  const change = lengthSquared(self.chosenX - agent.chosenX, self.chosenZ - agent.chosenZ);
  if (change > T(116, 0.02) * agent.speed * agent.speed) agent.lower(CAREFREE);
  const speed = length(self.chosenX, self.chosenZ);
  const shrink = least(agent.maxSpeed / (speed + TINY), 1);
  agent.chosenX = isFinite(speed) ? self.chosenX * shrink : 0;
  agent.chosenZ = isFinite(speed) ? self.chosenZ * shrink : 0;
  agent.memory0 = self.memory0;
  agent.memory1 = self.memory1;
  agent.memory2 = self.memory2;
  agent.memory3 = self.memory3;
}

export function avoid(index: i32): void {
  const agent = agentAt(index);
  if (!agent.has(DECIDING)) return;
  const model = modelAt(agent.model);
  if (model.kind === KIND_SCRIPT) return;
  agent.lower(DECIDING);
  if (!prepare(agent, simulation().slotOf[index])) return;
  decide(model.kind, model.parameters);
  commit(agent);
}

/** Fills the view for the next agent, from `first` on, whose model is written in TypeScript. Returns its index, or -1. */
export function prepareScripted(first: i32): i32 {
  for (let index = first; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    if (!agent.has(DECIDING)) continue;
    agent.lower(DECIDING);
    if (prepare(agent, simulation().slotOf[index])) return index;
  }
  return -1;
}

export function commitScripted(index: i32): void {
  commit(agentAt(index));
}

/** Decides again on a copy of the agent, with the preferred velocity of its last decision, and records the reasoning. */
export function rehearse(index: i32, traces: usize): void {
  const agent = changetype<Agent>(recordScratch());
  memory.copy(recordScratch(), changetype<usize>(agentAt(index)), offsetof<Agent>());
  agent.openUntil = 0;
  const model = modelAt(agent.model);
  const self = perceive(agent, simulation().slotOf[index], model);
  self.preferredX = agent.preferredX;
  self.preferredZ = agent.preferredZ;
  if (model.filtered) applyDensityFilter(model.filterParameters);
  self.chosenX = self.preferredX;
  self.chosenZ = self.preferredZ;
  self.traces = traces;
  self.traceCount = 0;
  decide(model.kind, model.parameters);
  self.traces = 0;
}
