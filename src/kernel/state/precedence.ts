// Who goes first, everywhere. Each agent has a rank, one number, so both of a pair agree and there can be no cycle.
// From the highest bits down, a rank holds:
//   its tier: standing, going back to its place, waiting, on an errand, cornered;
//   its priority, in quarters of a doubling;
//   its lead: how far it has come through the passage at hand, or else how near it is to its goal;
//   its serial number, for ties.
// A lead grows as the agent advances, so one who is let go first stays first.
import { FORCING, REFERENCE_RADIUS, STEERED } from '../constants';
import { clamp } from '../core/math';
import { MERGE_RANGE, PASSAGE_RANGE, WAITING_DISTANCE } from '../tuning';
import { Agent } from './agent';
import { NO_PASSAGE } from './passage';
import { simulation } from './simulation';

const STANDING_TIER = 1;
const RETURNING_TIER = 2;
const WAITING_TIER = 3;
const ERRAND_TIER = 4;
const CORNERED_TIER = 5;

const TIER_SHIFT = 28;
const PRIORITY_SHIFT = 21;
const LEAD_SHIFT = 8;
/** Leads are counted in quarters of the crowd's mean radius, up to this many each way. */
const LONGEST_LEAD: f32 = 4000;
/** The bits of the least priority, 2 to the power of -14, as `priorityBits` cuts them. */
const LEAST_PRIORITY = (127 - 14) << 2;

/** That of a body that will not stop for anyone. */
export const HIGHEST_RANK = 6 << TIER_SHIFT;

export function precedes(rank: i32, other: i32): bool {
  return rank > other;
}

/** For four ranks at a time. */
export function precedeFour(ranks: v128, other: i32): v128 {
  return i32x4.gt_s(ranks, i32x4.splat(other));
}

/** The tier and the priority alone. */
export function standingOf(rank: i32): i32 {
  return rank >> PRIORITY_SHIFT;
}

/** The rank of one who makes way for, or follows, an agent of the given rank: a radius behind. */
export function rankBehind(rank: i32): i32 {
  return rank - (4 << LEAD_SHIFT);
}

function pack(agent: Agent, tier: i32, lead: f32): i32 {
  const priority = (reinterpret<i32>(agent.settings.priority) >> 21) - LEAST_PRIORITY;
  const steps: f32 = (4 * lead) / (simulation().crowdScale * (REFERENCE_RADIUS as f32));
  const leadBits = (clamp(steps, -LONGEST_LEAD, LONGEST_LEAD) as i32) + 4096;
  return (tier << TIER_SHIFT) | (priority << PRIORITY_SHIFT) | (leadBits << LEAD_SHIFT) | (agent.orders.serial & 0xff);
}

/** The rank that the agent would have with the given lead, if it were not waiting. */
export function rankWith(agent: Agent, lead: f32): i32 {
  return pack(agent, agent.hasErrand ? ERRAND_TIER : RETURNING_TIER, lead);
}

/** Those who come out of a passage go before those in it, and they before those who come to it. A narrow one counts first. */
function leadOf(agent: Agent): f32 {
  const passage = agent.passage;
  const range = PASSAGE_RANGE * agent.gait.stride;
  if (agent.has(STEERED)) return Infinity;
  if (passage.takesTurns && passage.toEntry < 0) return 10 * range - passage.toExit;
  if (passage.takesTurns && passage.toEntry < MERGE_RANGE * agent.gait.stride) return 4 * range - passage.toEntry;
  if (passage.leavingFor > 0) return (passage.hasLeftNarrow ? 12 : 3) * range - passage.leavingFor;
  if (passage.kind === NO_PASSAGE) return -range - agent.route.remaining;
  return passage.toEntry < 0 ? range - passage.toExit : -passage.toEntry;
}

function standsInLine(agent: Agent): bool {
  return agent.isHeld && agent.passage.toStopLine < (WAITING_DISTANCE + 2) * agent.gait.stride;
}

export function rankOf(agent: Agent): i32 {
  if (!agent.hasErrand)
    return pack(agent, agent.route.cornerCount > 0 ? RETURNING_TIER : STANDING_TIER, -agent.route.remaining);
  return pack(
    agent,
    agent.is(FORCING) ? CORNERED_TIER : standsInLine(agent) ? WAITING_TIER : ERRAND_TIER,
    leadOf(agent),
  );
}
