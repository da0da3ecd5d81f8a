// Of two bodies that are about to touch, one goes first and the other keeps a small distance from it, backing off if
// it must. That order is what keeps a packed crowd fluid: an arch over a door has a keystone that goes first.
import { agreementOf, dot, length, TINY } from '../core/math';
import { Body, GIVES_WAY, HAS_FINISHED, IMMOVABLE, WALKS } from '../neighbours/bodies';
import { Agent, FINISHED, YIELDING } from '../state/agent';
import { haveOneOrigin, WALKERS_CLAIM } from '../steering/claims';
import { sharesTarget } from '../steering/nearby';
import { T } from '../core/tune';

function outranks(body: Body, agent: Agent): bool {
  return body.claim > agent.shownClaim || (body.claim === agent.shownClaim && body.entity < agent.entity);
}

/** Whether the neighbour, which lies against the unit vector `away`, goes before the agent. */
export function goesFirst(agent: Agent, body: Body, awayX: f32, awayZ: f32): bool {
  if (body.is(IMMOVABLE) || body.claim === 0) return false;
  if (!agent.isWalker) {
    if (body.claim === agent.shownClaim ? body.hops >= agent.shownHops : body.claim < agent.shownClaim) return false;
    return dot(body.intentX, body.intentZ, awayX, awayZ) > 0 && !(agent.has(FINISHED) && body.hops === 0 && sharesTarget(agent, body));
  }
  if (!body.is(WALKS)) return false;
  if (body.is(GIVES_WAY) !== agent.has(YIELDING)) {
    return body.is(GIVES_WAY) ? body.claim > agent.claim && !haveOneOrigin(body.claim, agent.claim) : body.claim >= agent.shownClaim || haveOneOrigin(body.claim, agent.shownClaim);
  }
  if (agent.has(YIELDING)) return body.claim === agent.shownClaim ? dot(body.intentX + agent.intentX, body.intentZ + agent.intentZ, awayX, awayZ) > 0 : body.claim > agent.shownClaim;
  const ownSize = length(agent.intentX, agent.intentZ) + TINY;
  const otherSize = length(body.intentX, body.intentZ) + TINY;
  const agreement = agreementOf(agent.flow, body.flow);
  const ownClosing = -dot(agent.intentX, agent.intentZ, awayX, awayZ) / ownSize;
  const otherClosing = dot(body.intentX, body.intentZ, awayX, awayZ) / otherSize;
  if (agreement > T(45, 1) - 1 || ownClosing < 0 || otherClosing < 0) return ownClosing > otherClosing;
  return outranks(body, agent);
}
