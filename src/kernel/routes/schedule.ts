// Who decides on this tick. Each agent has its own phase, so that every tick has the same share of decisions.
import { HELP_UNSTICKING, IS_AGENT, KINEMATIC, PHYSICS_DRIVEN, STEERED, WALKING } from '../constants';
import { fourOf } from '../core/arrays';
import { lanesBefore, length } from '../core/math';
import { Agent, agentAt, indexOfEntity, markChanged } from '../state/agent';
import { NEEDS_ROUTE } from '../state/route';
import { DECIDES, DOZING, RESTS, Schedule, THINKS } from '../state/schedule';
import { helps, simulation, ticksIn } from '../state/simulation';
import { RELAXED_DISTANCE, STEADY, UNSETTLED } from '../tuning';

/** However often its model decides, an agent follows its route and minds its manners only once in this many beats. */
const THOUGHT_BEATS: f32 = 0.52;
const LONGEST_THOUGHT_SECONDS: f32 = 0.1;
/** The turns that one who walks freely skips, and the further ones while its course is steady. */
const RELAXED_SKIPS = 2;
const STEADY_SKIPS = 2;
/** Below this part of its pace, an agent counts as braking for a corner or its goal. */
const FULL_PACE: f32 = 0.99;
const SLEEP_SECONDS: f32 = 1;
/** Without a route, it sets out after once to twice this long: soon, unless a straight line is a poor guess there. */
const ROUTE_WAIT_SECONDS: f32 = 0.2;
const WINDING_WAIT_SECONDS: f32 = 2;

function turnAfter(agent: Agent, tick: i32, period: i32): i32 {
  return period === 1 ? tick + 1 : tick + period - (((agent.orders.serial + tick) % (period as u32)) as i32);
}

/** The ticks between decisions that the game has chosen for the agent or the crowd, or else the usual ones. */
function givenPeriod(agent: Agent): i32 {
  return agent.settings.decisionInterval < 0 ? simulation().decisionTicks : ticksIn(agent.settings.decisionInterval);
}

function endSleep(agent: Agent): void {
  const schedule = agent.schedule;
  if (schedule.isAsleep) schedule.nextDecision = turnAfter(agent, simulation().tick - 1, givenPeriod(agent));
  schedule.isAsleep = 0;
}

/** One who is sent off while it sleeps stays until its route comes, instead of walking straight at a wall. */
function awaitsRoute(agent: Agent): bool {
  const isSent = agent.is(WALKING) && (agent.route.need & NEEDS_ROUTE) !== 0;
  return agent.schedule.isAsleep !== 0 && isSent && !agent.has(KINEMATIC | PHYSICS_DRIVEN | STEERED);
}

/** For an agent to which something has happened. */
export function rouse(agent: Agent): void {
  markChanged(agent);
  if (awaitsRoute(agent)) agent.schedule.isAsleep = DOZING;
  else endSleep(agent);
}

/** For an agent that has been given a new goal. */
export function awaitRoute(agent: Agent): void {
  if (awaitsRoute(agent)) {
    const seconds = simulation().isWinding ? WINDING_WAIT_SECONDS : ROUTE_WAIT_SECONDS;
    agent.schedule.nextDecision = simulation().tick + ticksIn(seconds * (1 + agent.noise(0)));
  }
  rouse(agent);
}

/** For an agent whose turn in the queue for routes has come. Returns whether that has woken it. */
export function setOut(agent: Agent): bool {
  const wakes = awaitsRoute(agent);
  if (wakes) endSleep(agent);
  return wakes;
}

export function decideAtOnce(agent: Agent): void {
  agent.schedule.nextDecision = simulation().tick;
}

export function sleep(agent: Agent, depth: i32): void {
  const period = givenPeriod(agent);
  agent.schedule.isAsleep = depth;
  agent.schedule.nextDecision = turnAfter(agent, simulation().tick, period * max(1, ticksIn(SLEEP_SECONDS) / period));
}

/** Says what the agent has to do on this tick, once. */
export function takeDuty(agent: Agent): i32 {
  const duty = agent.schedule.duty;
  agent.schedule.duty = RESTS;
  return duty;
}

function ticksInThought(agent: Agent): i32 {
  return min(agent.ticksIn(THOUGHT_BEATS), ticksIn(LONGEST_THOUGHT_SECONDS));
}

/** Unless the game has chosen an interval, a quick agent decides more often, and one that walks freely less often. */
function choosesItsOwnTurns(agent: Agent): bool {
  return simulation().carefreeTicks !== simulation().decisionTicks && agent.settings.decisionInterval < 0;
}

function thoughtsToSkip(agent: Agent): i32 {
  const relaxedDistance = RELAXED_DISTANCE * agent.gait.stride;
  if (agent.conduct.isCarefree && agent.route.aimDistance > relaxedDistance) return RELAXED_SKIPS;
  const walksOn = agent.is(WALKING) && agent.settings.switches === IS_AGENT && !agent.isHeld && helps(HELP_UNSTICKING);
  const isBraking = length(agent.route.routeX, agent.route.routeZ) < FULL_PACE * agent.gait.pace;
  return i32(walksOn && agent.conduct.isUnhurried !== 0 && agent.route.remaining > relaxedDistance && !isBraking);
}

/** Makes the sleepers due who have been woken. It comes before anyone decides, since deciding wakes others. */
export function answerCalls(): void {
  const shared = simulation();
  const now = i32x4.splat(shared.tick);
  for (let first = 0, end = shared.entityLimit; first < end; first += 4) {
    for (let lanes = i32x4.bitmask(i32x4.eq(shared.wakeTick.lanes(first), now)); lanes !== 0; lanes &= lanes - 1) {
      const index = indexOfEntity(first + ctz(lanes));
      if (index < 0 || !agentAt(index).schedule.isAsleep) continue;
      agentAt(index).schedule.isAsleep = DOZING;
      decideAtOnce(agentAt(index));
    }
  }
}

/** A bit for each of the agents from `first` on, and before `end`, whose turn it is. */
export function dueAmongFour(first: i32, end: i32): i32 {
  const turns = fourOf(agentAt(first).schedule, offsetof<Schedule>('nextDecision'));
  return lanesBefore(i32x4.ge_s(i32x4.splat(simulation().tick), turns), first, end);
}

/** For an agent that is due: sets its next turn, and returns whether it thinks on this one. */
export function beginTurn(agent: Agent): bool {
  const shared = simulation();
  const schedule = agent.schedule;
  if (agent.has(KINEMATIC)) return false;
  const thoughtTicks = ticksInThought(agent);
  const period = choosesItsOwnTurns(agent) ? thoughtTicks : givenPeriod(agent);
  const skipped = choosesItsOwnTurns(agent) ? thoughtsToSkip(agent) * thoughtTicks : 0;
  schedule.nextDecision = turnAfter(agent, shared.tick, period) + skipped;
  if (schedule.isAsleep) markChanged(agent);
  schedule.isAsleep = 0;
  schedule.duty = DECIDES;

  let ticksToThought = schedule.nextDecision - shared.tick;
  if (thoughtTicks > period && helps(HELP_UNSTICKING) && agent.isTravelling && !agent.has(STEERED)) {
    ticksToThought = turnAfter(agent, shared.tick, thoughtTicks) - shared.tick;
    const hasNewRoute = agent.route.nextSightCheck === 0;
    if (thoughtTicks - ticksToThought >= period && !hasNewRoute) return false;
  }
  schedule.interval = (ticksToThought as f32) * shared.timeStep;
  schedule.duty = THINKS;
  markChanged(agent);
  return true;
}

/** One who walks freely decides later still if its model's answer has hardly changed, and sooner if it has changed much. */
export function adjustNextTurn(agent: Agent, change: f32): void {
  const schedule = agent.schedule;
  const thoughtTicks = ticksInThought(agent);
  const ticksLeft = schedule.nextDecision - simulation().tick;
  if (ticksLeft <= RELAXED_SKIPS * thoughtTicks || schedule.isAsleep || !choosesItsOwnTurns(agent)) return;
  const isFar = agent.route.aimDistance > 2 * RELAXED_DISTANCE * agent.gait.stride;
  const isSteady = i32(change < STEADY * agent.gait.pace) & i32(isFar) & agent.conduct.isCarefree;
  schedule.nextDecision += (isSteady * STEADY_SKIPS - i32(change > UNSETTLED * agent.gait.pace)) * thoughtTicks;
}

/** Whether this is the first thought in one of the agent's own spans of that many beats. */
export function isFirstThoughtIn(agent: Agent, beats: f32): bool {
  const span = agent.ticksIn(beats) as u32;
  const phase = (agent.orders.serial + simulation().tick) % span;
  return phase < ((simulation().tick - agent.conduct.thoughtAt) as u32);
}
