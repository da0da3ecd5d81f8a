// The one pass over an agent's neighbours. Each rule is shown each of them, and notes what it needs in the situation.
import { View } from '../avoidance/view';
import { FOLLOWING, GOING_ROUND, MAKING_WAY, STEERED } from '../constants';
import { agreementOf, dot, least, length, TINY } from '../core/math';
import { ON_ERRAND } from '../neighbours/bodies';
import { Agent } from '../state/agent';
import { ModelHeader } from '../state/model';
import { rankOf } from '../state/precedence';
import { noteQueue } from './frustration';
import { findEscape, noteClaim } from './give-way';
import { noteBlocker, sharesGoal } from './going-round';
import { mergesAhead, noteMerging, noteSharedGoal } from './merging';
import { noteOncoming } from './sides';
import { blankSituation, Encounter, encounterWith, listNeighboursWithin, nearby, Situation } from './situation';
import { noteOccupant } from './standing';

/** In strides: the gap within which a neighbour matters, and the same for one who is going round others. */
export const CLOSE: f32 = 7;
const DETOUR_RANGE: f32 = 16;
/** A large neighbour matters within so many of its own radii. */
export const LARGE_ONES: f32 = 4;

/** Two who face each other may be about to turn into one door, unless they have to pass each other first. */
function agreementWith(agent: Agent, situation: Situation, other: Encounter): f32 {
  const body = other.body;
  const agreement = agreementOf(agent.route.flow, body.flow);
  if (agreement < 0.5 && sharesGoal(agent, body)) return 0.5;
  const facing = dot(situation.headingX, situation.headingZ, body.intentX, body.intentZ);
  if (facing >= 0 || body.is(MAKING_WAY) || other.distance > agent.route.aimDistance + agent.radius) return agreement;
  const cosine = facing / (length(body.intentX, body.intentZ) + TINY);
  return cosine < -0.6 ? least(agreement, cosine) : agreement;
}

export function lookRound(agent: Agent, self: View, model: ModelHeader): Situation {
  const situation = blankSituation(agent);
  situation.rank = rankOf(agent);
  const range = agent.radius + (agent.is(GOING_ROUND) ? DETOUR_RANGE : CLOSE) * agent.gait.stride;
  const travels = agent.isTravelling && !agent.has(STEERED);
  const merges = mergesAhead(agent, model);
  for (let place = 0, count = listNeighboursWithin(self, range, 1, LARGE_ONES); place < count; place++) {
    const other = encounterWith(situation, nearby()[place]);
    other.agreement = agreementWith(agent, situation, other);
    if (agent.has(FOLLOWING) && other.body.entity === agent.settings.followTarget)
      situation.leaderRank = other.body.rank;
    noteClaim(agent, situation, other);
    if (merges) noteMerging(agent, situation, other);
    if (!agent.hasErrand) noteOccupant(agent, situation, other);
    else if (travels && !other.body.is(ON_ERRAND)) noteBlocker(agent, situation, other);
    else if (travels) {
      noteSharedGoal(agent, situation, other);
      noteQueue(situation, other);
      noteOncoming(agent, situation, other);
    }
  }
  if (situation.claimant) findEscape(agent, self, situation);
  return situation;
}
