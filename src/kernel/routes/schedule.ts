// Who decides on this tick. Each agent has its own phase, so that every tick has the same share of decisions.
import { HELP_UNSTICKING, KINEMATIC, STEERED } from '../constants';
import { fourOf } from '../core/arrays';
import { lacks, lanesBefore } from '../core/math';
import { Agent, agentAt, markChanged } from '../state/agent';
import { DECIDES, RESTS, Schedule, THINKS } from '../state/schedule';
import { Settings } from '../state/settings';
import { helps, simulation, ticksIn } from '../state/simulation';
import { ALERT_DISTANCE, RELAXED } from '../tuning';

/** However often its model decides, an agent follows its route and minds its manners only once in this many beats. */
const THOUGHT_BEATS: f32 = 0.52;
const LONGEST_THOUGHT_SECONDS: f32 = 0.1;
const SLEEP_SECONDS: f32 = 1;

function turnAfter(agent: Agent, tick: i32, period: i32): i32 {
  return period === 1 ? tick + 1 : tick + period - (((agent.orders.serial + tick) % (period as u32)) as i32);
}

/** The ticks between decisions that the game has chosen for the agent or the crowd, or else the usual ones. */
function givenPeriod(agent: Agent): i32 {
  return agent.settings.decisionInterval < 0 ? simulation().decisionTicks : ticksIn(agent.settings.decisionInterval);
}

/** For an agent to which something has happened. */
export function rouse(agent: Agent): void {
  const schedule = agent.schedule;
  if (schedule.isAsleep) schedule.nextDecision = turnAfter(agent, simulation().tick - 1, givenPeriod(agent));
  schedule.isAsleep = 0;
  markChanged(agent);
}

export function decideAtOnce(agent: Agent): void {
  agent.schedule.nextDecision = simulation().tick;
}

export function sleep(agent: Agent): void {
  const period = givenPeriod(agent);
  agent.schedule.isAsleep = 1;
  agent.schedule.nextDecision = turnAfter(agent, simulation().tick, period * max(1, ticksIn(SLEEP_SECONDS) / period));
}

/** Says what the agent has to do on this tick, once. */
export function takeDuty(agent: Agent): i32 {
  const duty = agent.schedule.duty;
  agent.schedule.duty = RESTS;
  return duty;
}

/** Unless the game has chosen an interval, a quick agent decides more often, and one that walks freely less often. */
function ticksBetweenDecisions(agent: Agent, thoughtTicks: i32): i32 {
  const shared = simulation();
  if (shared.carefreeTicks === shared.decisionTicks || agent.settings.decisionInterval >= 0) return givenPeriod(agent);
  const relaxes = agent.conduct.isCarefree !== 0 && agent.route.aimDistance > ALERT_DISTANCE * agent.gait.stride;
  return relaxes ? (RELAXED as i32) * thoughtTicks : thoughtTicks;
}

/** Makes those of four sleepers due who have been woken. It comes before anyone decides, since deciding wakes others. */
export function answerCalls(first: i32, end: i32): void {
  const shared = simulation();
  const asleep = fourOf(agentAt(first).schedule, offsetof<Schedule>('isAsleep'));
  for (let lanes = lanesBefore(v128.not(lacks(asleep, -1)), first, end); lanes !== 0; lanes &= lanes - 1) {
    const agent = agentAt(first + ctz(lanes));
    if (shared.wakeTick[agent.orders.entity] === shared.tick) decideAtOnce(agent);
  }
}

/** A bit for each of the agents from `first` on, and before `end`, whose turn it is. */
export function dueAmongFour(first: i32, end: i32): i32 {
  const agent = agentAt(first);
  const isTime = i32x4.ge_s(i32x4.splat(simulation().tick), fourOf(agent.schedule, offsetof<Schedule>('nextDecision')));
  return lanesBefore(
    v128.and(isTime, lacks(fourOf(agent.settings, offsetof<Settings>('switches')), KINEMATIC)),
    first,
    end,
  );
}

/** For an agent that is due: sets its next turn, and returns whether it thinks on this one. */
export function beginTurn(agent: Agent): bool {
  const shared = simulation();
  const schedule = agent.schedule;
  const thoughtTicks = min(agent.ticksIn(THOUGHT_BEATS), ticksIn(LONGEST_THOUGHT_SECONDS));
  const period = ticksBetweenDecisions(agent, thoughtTicks);
  schedule.nextDecision = turnAfter(agent, shared.tick, period);
  schedule.isAsleep = 0;
  schedule.duty = DECIDES;
  markChanged(agent);

  let ticksToThought = schedule.nextDecision - shared.tick;
  if (thoughtTicks > period && helps(HELP_UNSTICKING) && agent.isTravelling && !agent.has(STEERED)) {
    ticksToThought = turnAfter(agent, shared.tick, thoughtTicks) - shared.tick;
    const hasNewRoute = agent.route.nextSightCheck === 0;
    if (thoughtTicks - ticksToThought >= period && !hasNewRoute) return false;
  }
  schedule.interval = (ticksToThought as f32) * shared.timeStep;
  schedule.duty = THINKS;
  return true;
}

/** Whether this is the first thought in one of the agent's own spans of that many beats. */
export function isFirstThoughtIn(agent: Agent, beats: f32): bool {
  const phase = (agent.orders.serial + simulation().tick) % (agent.ticksIn(beats) as u32);
  return phase < (ticksIn(agent.schedule.interval) as u32);
}
