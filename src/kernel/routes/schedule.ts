// Who decides on this tick. Each agent has its own phase, so that every tick has the same share of decisions.
import { HELP_UNSTICKING, KINEMATIC, STEERED } from '../constants';
import { Agent } from '../state/agent';
import { DECIDES, RESTS, THINKS } from '../state/schedule';
import { helps, simulation, ticksIn } from '../state/simulation';

/** However often its model decides, an agent follows its route and minds its manners only once in this many beats. */
const THOUGHT_BEATS: f32 = 0.52;
const LONGEST_THOUGHT_SECONDS: f32 = 0.1;
const SLEEP_SECONDS: f32 = 1;
/** In strides: nearer to its corner than this, nobody relaxes. */
const ALERT_DISTANCE: f32 = 6;

function turnAfter(agent: Agent, tick: i32, period: i32): i32 {
  return period === 1 ? tick + 1 : tick + period - (((agent.orders.serial + tick) % (period as u32)) as i32);
}

export function rouse(agent: Agent): void {
  const schedule = agent.schedule;
  if (schedule.isAsleep) schedule.nextDecision = turnAfter(agent, simulation().tick - 1, simulation().decisionTicks);
  schedule.isAsleep = 0;
}

export function decideAtOnce(agent: Agent): void {
  agent.schedule.nextDecision = simulation().tick;
}

export function sleep(agent: Agent): void {
  const period = simulation().decisionTicks;
  agent.schedule.isAsleep = 1;
  agent.schedule.nextDecision = turnAfter(agent, simulation().tick, period * max(1, ticksIn(SLEEP_SECONDS) / period));
}

/** Says what the agent has to do on this tick, once. */
export function takeDuty(agent: Agent): i32 {
  const duty = agent.schedule.duty;
  agent.schedule.duty = RESTS;
  return duty;
}

/** Unless the game has chosen an interval, a quick agent decides more often, and one that walks freely half as often. */
function ticksBetweenDecisions(agent: Agent, thoughtTicks: i32): i32 {
  const shared = simulation();
  if (shared.carefreeTicks === shared.decisionTicks) return shared.decisionTicks;
  const relaxes = agent.conduct.isCarefree !== 0 && agent.route.aimDistance > ALERT_DISTANCE * agent.gait.stride;
  return relaxes ? 2 * thoughtTicks : thoughtTicks;
}

export function isDue(agent: Agent): bool {
  const shared = simulation();
  const schedule = agent.schedule;
  const woken = schedule.isAsleep !== 0 && shared.wakeTick[agent.orders.entity] === shared.tick;
  return (shared.tick >= schedule.nextDecision || woken) && !agent.has(KINEMATIC);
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
