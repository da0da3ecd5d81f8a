// Stepping out of someone's path, or backing away where there is no room to.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { startRetreat } from './retreat';
import { LINK_QUEUEING, STEERED } from '../constants';
import { clamp, cross, dot, least, length, lengthSquared, most, TINY } from '../core/math';
import { BACKS_AWAY, BLOCKS_LANE, Body, IMMOVABLE, IS_STEERED, WALKS } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent, AWAITING_LANE, BACKING, FINISHED, IN_ONE_LANE, RETREATING, TRAVELLING, YIELDING } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { haveOneOrigin, WALKERS_CLAIM } from './claims';
import { isOneLane } from './one-lane';
import { agreementWith, bodyOfNeighbour, freeDistance, isWithinReach, nearby, nearbyCount, sharesTarget } from './nearby';
import { T } from '../core/tune';

/** A request to make way is passed on at most this many times, which also ends requests that go round in a circle. */
const MAX_HOPS = 16;
/** In radii: the gap to leave the other, and the wider gap within which the agent does not step back in. */
const CLEARANCE: f32 = 0.3;
const WAITING_CLEARANCE: f32 = 1;

// The neighbour that `measure` looked at last: its heading, and the agent's place along and to the left of its path.
let headingX: f32 = 0;
let headingZ: f32 = 0;
let ahead: f32 = 0;
let aside: f32 = 0;

/** The distance between the agent's body and the room that a neighbour wants. Negative when the agent is in the way. */
function measure(self: View, index: i32, body: Body): f32 {
  const x = body.velocityX + T(62, 1) * body.intentX;
  const z = body.velocityZ + T(62, 1) * body.intentZ;
  const size = length(x, z) + TINY;
  headingX = x / size;
  headingZ = z / size;
  ahead = -dot(headingX, headingZ, neighbourX()[index], neighbourZ()[index]);
  aside = -cross(headingX, headingZ, neighbourX()[index], neighbourZ()[index]);
  if (ahead <= 0) return self.radius * 100;
  return length(most(ahead - body.reach, 0), aside) - self.radius - body.radius;
}

/** Whether a neighbour in a single lane is touching the agent and getting nowhere. At a bend its path says little. */
function isWedgedBy(self: View, index: i32, body: Body): bool {
  if (!body.is(BLOCKS_LANE | BACKS_AWAY)) return false;
  const distance = length(neighbourX()[index], neighbourZ()[index]);
  const slow = lengthSquared(body.velocityX, body.velocityZ) < 0.1 * lengthSquared(body.intentX, body.intentZ);
  const facing = -dot(body.intentX, body.intentZ, neighbourX()[index], neighbourZ()[index]);
  return slow && distance < 1.5 * self.radius + body.radius && facing > 0;
}

function mustGiveWay(agent: Agent, place: i32, body: Body): bool {
  if (body.reach === 0 || body.claim === 0 || body.hops >= MAX_HOPS) return false;
  if (!agent.isWalker) return !(agent.has(FINISHED) && body.hops === 0 && sharesTarget(agent, body));
  if (agent.has(AWAITING_LANE)) return agreementWith(place) < 0 && body.hops === 0;
  const winsTie = body.claim === agent.claim && body.hops === 0 && body.entity < agent.entity;
  if (body.claim === WALKERS_CLAIM || (body.claim <= agent.claim && !winsTie)) return false;
  if (haveOneOrigin(body.claim, agent.claim) && agent.secondsBlocked < T(43, 1.5)) return false;
  if (agent.linkPhase === LINK_QUEUEING) return true;
  if (body.hops > 0 && agent.has(RETREATING)) return false;
  if (body.hops > 0) return body.is(BACKS_AWAY) || (agent.has(YIELDING) && body.is(WALKS) && agent.secondsWithoutHeadway > 0 && lengthSquared(body.velocityX, body.velocityZ) < 0.02 * agent.speed * agent.speed);
  if (agreementWith(place) > T(20, 0.7) - 1) return false;
  return body.is(BLOCKS_LANE) || agent.has(IN_ONE_LANE | YIELDING) || agent.secondsWithoutHeadway > T(44, 6);
}

/** The index of the neighbour with the best right to the place where the agent is, or -1. */
function findClaimant(agent: Agent, self: View): i32 {
  let best = -1;
  let bestClaim = 0;
  let bestHops = 0;
  let bestDistance: f32 = 0;
  for (let place = 0; place < nearbyCount; place++) {
    const body = bodyOfNeighbour(nearby(place));
    if (!mustGiveWay(agent, place, body)) continue;
    let gap = measure(self, nearby(place), body);
    if (isWedgedBy(self, nearby(place), body)) gap = least(gap, 0);
    if (gap > 3 * self.radius || !isWithinReach(agent, nearby(place))) continue;
    // In a single lane there is no standing clear.
    if (agent.has(IN_ONE_LANE) && ahead < body.reach + 2 * self.radius) gap = least(gap, 0);
    if (gap < (agent.isWalker ? T(67, 3) : WAITING_CLEARANCE) * self.radius && body.hops === 0 && agent.has(YIELDING)) bePatient(agent);
    if (gap >= CLEARANCE * self.radius || body.claim < bestClaim) continue;
    const isCloser = body.hops < bestHops || (body.hops === bestHops && ahead < bestDistance);
    if (body.claim === bestClaim && !isCloser) continue;
    best = nearby(place);
    bestClaim = body.claim;
    bestHops = body.hops;
    bestDistance = ahead;
  }
  return best;
}

function bePatient(agent: Agent): void {
  agent.patientUntil = simulation().tick + ticksIn(agent.isWalker ? T(21, 0.8) : 1);
}

function hasRoom(agent: Agent, self: View, directionX: f32, directionZ: f32, distance: f32): bool {
  if (freeDistance(self, directionX, directionZ, 0, IMMOVABLE) < distance) return false;
  const step = distance + agent.wallRadius;
  return freePart(agent, directionX * step, directionZ * step) === 1;
}

function walk(self: View, directionX: f32, directionZ: f32, speed: f32, distance: f32): void {
  self.preferredX = directionX * speed;
  self.preferredZ = directionZ * speed;
  self.targetDistance = distance;
}

/** `side` is 1 for the left of the claimant's path. Steps straight out of it, or failing that, slantwise. */
function stepAside(agent: Agent, self: View, body: Body, side: f32): bool {
  const needed = self.radius * (1 + 1.5 * CLEARANCE) + body.radius - side * aside;
  for (let forward: f32 = 0; forward < 1.5; forward += 1) {
    const size = length(1, forward);
    const x = (forward * headingX - side * headingZ) / size;
    const z = (forward * headingZ + side * headingX) / size;
    if (!hasRoom(agent, self, x, z, (needed - CLEARANCE * self.radius) * size)) continue;
    const speed = clamp(needed * size * T(68, 2), 0.12 * agent.speed, 0.8 * agent.speed);
    walk(self, x, z, least(speed, agent.maxSpeed), needed * size);
    return true;
  }
  return false;
}

/** Takes the most open way that leads away from the claimant, which follows a passage round its bends. */
function backAway(agent: Agent, self: View, index: i32): void {
  const distance = length(neighbourX()[index], neighbourZ()[index]) + TINY;
  const persistence = agent.has(YIELDING) ? T(88, 3) / agent.speed : 0.0 as f32;
  const x0 = headingX + persistence * agent.preferredX - (T(63, 0.4) * neighbourX()[index]) / distance;
  const z0 = headingZ + persistence * agent.preferredZ - (T(63, 0.4) * neighbourZ()[index]) / distance;
  const awayX = x0 / (length(x0, z0) + TINY);
  const awayZ = z0 / (length(x0, z0) + TINY);
  const look: f32 = 4 * self.radius;
  let bestScore: f32 = -1;
  for (let turn = -4; turn <= 4; turn++) {
    // The tangent of half the angle: steps of about 25°, out to 100°.
    const half = ((turn * abs(turn)) as f32) * 0.075;
    const cosine: f32 = (1 - half * half) / (1 + half * half);
    const sine: f32 = (2 * half) / (1 + half * half);
    const x = awayX * cosine - awayZ * sine;
    const z = awayX * sine + awayZ * cosine;
    const free = least(look * freePart(agent, x * look, z * look), freeDistance(self, x, z, 0, IMMOVABLE));
    const steady = dot(x, z, agent.preferredX, agent.preferredZ) / (length(agent.preferredX, agent.preferredZ) + TINY);
    const score = free * (1.6 + cosine + T(87, 1) * most(steady, 0));
    if (score <= bestScore) continue;
    bestScore = score;
    walk(self, x, z, least(least(agent.speed, agent.maxSpeed), free * 4), free);
  }
}

/** Replaces the preferred velocity if the agent is making way or waiting for someone to pass, and says whether it is. */
export function giveWay(agent: Agent, self: View): bool {
  const index = findClaimant(agent, self);
  if (index < 0) {
    if (!agent.has(YIELDING)) return false;
    if (simulation().tick >= agent.patientUntil) agent.lower(YIELDING);
    else walk(self, 0, 0, 0, 0);
    return agent.has(YIELDING);
  }
  const body = bodyOfNeighbour(index);
  measure(self, index, body);
  const side: f32 = aside >= 0 ? 1 : -1;
  const canCross = ahead > 1.5 * (self.radius + body.radius) || abs(aside) < self.radius / 2;
  const hemmedIn = (body.is(BLOCKS_LANE | BACKS_AWAY) || agent.has(IN_ONE_LANE)) && isOneLane(agent, body.radius);
  if (hemmedIn && agent.has(TRAVELLING) && agent.isWalker && !agent.is(STEERED) && body.hops === 0 && !body.is(IS_STEERED) && agent.linkPhase === 0) {
    startRetreat(agent, body);
    agent.shownClaim = agent.claim;
    walk(self, 0, 0, 0, 0);
    return true;
  }
  if (hemmedIn || isWedgedBy(self, index, body) || (!stepAside(agent, self, body, side) && !(canCross && stepAside(agent, self, body, -side)))) {
    backAway(agent, self, index);
    agent.raise(BACKING);
  }
  agent.raise(YIELDING);
  agent.shownClaim = body.claim;
  agent.shownHops = body.hops + 1;
  bePatient(agent);
  return true;
}
