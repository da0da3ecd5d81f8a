// Walking along those who will not move: bodies that hold their ground, and those who have stopped at the same goal.
import { View } from '../avoidance/view';
import { FOLLOWING, GOING_ROUND, RETURNING, SURROUNDS } from '../constants';
import { least, length, lengthSquared } from '../core/math';
import { Body, HAS_GOAL, HAS_FINISHED, IMMOVABLE, IS_SHORT } from '../neighbours/bodies';
import { seekOtherRoute } from '../routes/requests';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { STOPPED_SHORT } from '../state/conduct';
import { simulation } from '../state/simulation';
import { HELD, OUTSIDE_GATHERING, RESTLESS } from '../tuning';
import { distanceUntil, Encounter, freeAlong, isWithinReach, prefer, Situation } from './situation';

// A sixteenth of a turn.
const STEP_COSINE: f32 = 0.9238795;
const STEP_SINE: f32 = 0.3826834;
/** In strides: how near a body must be to count as in the way. */
const LOOK_AHEAD: f32 = 4;
/** In radii. */
const MARGIN: f32 = 0.15;
/** The frustration that it puts up with in going round a gathering, for each stride that is left. */
const CIRCUIT: f32 = 0.6;
/** How many times more it minds a jam after each dead end, and the beats before it counts another. */
const DEAD_END: f32 = 4;
const BETWEEN_DEAD_ENDS: f32 = 5;

/**
 * Whether two are bound for places too close together for both. One who stopped short counts only for the same place.
 * Both must agree, or the one would wait for the other to step aside, and that one see no need to.
 */
export function sharesGoal(agent: Agent, body: Body): bool {
  const orders = agent.orders;
  // A follower's goal is another's body, and no spot to be given up.
  const isShort = agent.conduct.outcome === STOPPED_SHORT && !agent.has(FOLLOWING);
  const reach: f32 = body.is(IS_SHORT) ? agent.radius : (isShort ? 0 : agent.radius) + body.radius;
  const apart = lengthSquared(orders.goalX - body.goalX, orders.goalZ - body.goalZ);
  return apart < reach * reach && body.is(HAS_GOAL) && orders.hasGoal !== 0;
}

export function noteBlocker(agent: Agent, situation: Situation, other: Encounter): void {
  const body = other.body;
  const reach = agent.radius + body.radius;
  const isGathered = body.is(HAS_FINISHED) && sharesGoal(agent, body) && !agent.pressesIn;
  // Nobody walks right up against another, so a goal that could only just be reached counts as taken in the end.
  const covered: f32 = reach - agent.arrivalDistance + (agent.conduct.frustration > HELD ? MARGIN * agent.radius : 0);
  const isOnGoal = length(body.x - agent.orders.goalX, body.z - agent.orders.goalZ) < covered;
  // One who could step off the goal gets its chance to.
  const stays =
    isGathered || body.is(IMMOVABLE) || (isOnGoal && least(agent.conduct.frustration, body.frustration) > RESTLESS);
  if (!stays || (body.is(RETURNING) && !isOnGoal) || (body.is(IMMOVABLE) && body.reach > 0)) return;
  const free = distanceUntil(other.x, other.z, situation.headingX, situation.headingZ, reach + MARGIN * agent.radius);
  if (free >= least(situation.freeDistance, agent.route.aimDistance) || !isWithinReach(agent, body)) return;
  situation.freeDistance = free;
  situation.meetsGathering = isGathered;
  situation.isPlaceTaken = isOnGoal && !agent.hasPlace;
}

/** Once on its way round, it looks as far as it can: the mouth of a pocket is not the end of the detour. */
function lookOf(agent: Agent, situation: Situation): f32 {
  return (agent.is(GOING_ROUND) && !situation.meetsGathering ? 4 : 1) * LOOK_AHEAD * agent.gait.stride;
}

/** A gathering is gone round for a while, longer by one who is beyond its rim, and not by one who is nearly there. */
function mayCircle(agent: Agent, situation: Situation): bool {
  const strides = agent.route.aimDistance / agent.gait.stride - LOOK_AHEAD;
  const rim = length(agent.advice.placeX, agent.advice.placeZ);
  if (agent.hasPlace && agent.route.remaining > rim) return agent.conduct.frustration < OUTSIDE_GATHERING;
  return !situation.isPlaceTaken && agent.conduct.frustration < least(CIRCUIT * strides, 2 * HELD);
}

export function mustGoRound(agent: Agent, situation: Situation): bool {
  if (situation.freeDistance >= lookOf(agent, situation)) return false;
  if (situation.meetsGathering) return mayCircle(agent, situation);
  return !situation.isPlaceTaken && (agent.is(GOING_ROUND) || agent.conduct.frustration > HELD);
}

/** Whether it has come to its place in a gathering, or as near to its goal as those who stand there allow. */
export function mustStopShort(agent: Agent, situation: Situation): bool {
  const hasRoughPlace = agent.hasPlace && !agent.has(SURROUNDS);
  if (hasRoughPlace && agent.route.cornerInfo === 0 && agent.route.aimDistance < 2 * agent.radius) return true;
  if (!situation.isPlaceTaken && (!situation.meetsGathering || mayCircle(agent, situation))) return false;
  return situation.freeDistance < (agent.conduct.frustration > HELD ? 2 : 0.5) * agent.radius;
}

/** Turns the preferred velocity to one side until it is clear, and returns the number of sixteenths of a turn. */
function turnClear(agent: Agent, self: View, situation: Situation, side: f32): i32 {
  const traits = situation.meetsGathering ? IMMOVABLE | HAS_FINISHED : IMMOVABLE;
  const look = lookOf(agent, situation);
  let x = situation.headingX;
  let z = situation.headingZ;
  let steps = 0;
  for (; steps < 12 && freeAlong(self, x, z, MARGIN * self.radius, traits) < look; steps++) {
    const nextX = x * STEP_COSINE - z * STEP_SINE * side;
    z = x * STEP_SINE * side + z * STEP_COSINE;
    x = nextX;
  }
  prefer(self, x, z, situation.pace);
  return steps;
}

export function chooseDetourSide(agent: Agent, self: View, situation: Situation): void {
  const lead = turnClear(agent, self, situation, -1) - turnClear(agent, self, situation, 1);
  agent.conduct.detourSide = lead > 0 || (lead === 0 && agent.noise(simulation().tick) < 0.5) ? 1 : -1;
}

/** Where a wall closes its side, it tries the other, and asks whether another route is better by now. */
export function goRound(agent: Agent, self: View, situation: Situation): void {
  const conduct = agent.conduct;
  turnClear(agent, self, situation, conduct.detourSide);
  self.targetDistance = LOOK_AHEAD * agent.gait.stride;
  const feeler = (agent.gait.wallRadius + agent.radius) / situation.pace;
  if (freePart(agent, self.preferredX * feeler, self.preferredZ * feeler) === 1) return;
  conduct.detourSide = -conduct.detourSide;
  if (situation.meetsGathering || agent.beatsSince(conduct.turnedBackAt) < BETWEEN_DEAD_ENDS) return;
  conduct.turnedBackAt = simulation().tick;
  seekOtherRoute(agent, DEAD_END);
}
