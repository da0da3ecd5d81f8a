// Of two bodies that are about to touch, one goes first and the other eases away from it. That order keeps a packed
// crowd fluid without anyone being shoved: an arch over a door has a keystone that goes first.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { agreementOf, packDirection, clamp, dot, least, length, most, TINY } from '../core/math';
import { T } from '../core/tune';
import { Body, GIVES_WAY, IMMOVABLE, WALKS } from '../neighbours/bodies';
import { Agent, FINISHED, YIELDING } from '../state/agent';
import { haveOneOrigin, WALKERS_CLAIM } from './claims';
import { agreementWith, bodyOfNeighbour, nearby, nearbyCount, sharesTarget } from './nearby';

function outranks(body: Body, agent: Agent): bool {
  return body.claim > agent.shownClaim || (body.claim === agent.shownClaim && body.entity < agent.entity);
}

/** Of two who merge, the one whose way on lies more through the other. */
function comesAfter(agent: Agent, body: Body, awayX: f32, awayZ: f32): bool {
  const away = packDirection(awayX, awayZ);
  const lead = agreementOf(agent.flow, away) + agreementOf(body.flow, away);
  return abs(lead) > T(103, 0.15) ? lead < 0 : body.entity < agent.entity;
}

function whenStanding(agent: Agent, body: Body, otherClosing: f32): f32 {
  if (body.claim === agent.shownClaim ? body.hops >= agent.shownHops : body.claim < agent.shownClaim) return 0;
  return agent.has(FINISHED) && body.hops === 0 && sharesTarget(agent, body) ? 0 : most(otherClosing, 0);
}

/** How much of the keeping apart falls to the agent, from 0 to 1. The neighbour lies against the unit vector `away`. */
function deferenceTo(agent: Agent, place: i32, body: Body, awayX: f32, awayZ: f32): f32 {
  if (body.is(IMMOVABLE) || body.claim === 0) return 0;
  const otherClosing = dot(body.intentX, body.intentZ, awayX, awayZ) / (length(body.intentX, body.intentZ) + TINY);
  if (!agent.isWalker) return whenStanding(agent, body, otherClosing);
  if (!body.is(WALKS)) return 0;
  if (body.is(GIVES_WAY) && !agent.has(YIELDING)) {
    return body.claim > agent.claim && (!haveOneOrigin(body.claim, agent.claim) || agreementWith(place) > 0) ? 1 : 0;
  }
  if (agent.has(YIELDING) && !body.is(GIVES_WAY)) {
    return body.claim >= agent.shownClaim || agreementWith(place) < 0 ? 1 : 0;
  }
  const ownClosing = -dot(agent.intentX, agent.intentZ, awayX, awayZ) / (length(agent.intentX, agent.intentZ) + TINY);
  if (agent.has(YIELDING)) return clamp(0.5 + otherClosing - ownClosing, 0, 1);
  const byPlace = clamp(0.5 + T(45, 1) * (ownClosing - otherClosing), 0, 1);
  const opposed = clamp(0.5 - 2 * agreementWith(place), 0, 1);
  const weariness = clamp(agent.secondsBlocked / T(48, 0.5), 0, 1);
  const conflict = clamp(T(47, 4) * least(ownClosing, otherClosing), 0, 1) * most(opposed, weariness);
  const goesSecond = agreementWith(place) > 0 ? comesAfter(agent, body, awayX, awayZ) : outranks(body, agent);
  return byPlace + ((goesSecond ? 1.0 : 0.0) as f32 - byPlace) * conflict;
}

/** Works out the velocity at which to ease away, and takes from the view's chosen velocity what heads into those who go first. */
export function defer(agent: Agent, self: View): void {
  if (nearbyCount === 0 && agent.easeX === 0 && agent.easeZ === 0) return;
  const buffer: f32 = T(46, 0.6) * agent.radius;
  let pushX: f32 = 0;
  let pushZ: f32 = 0;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    const distance = length(neighbourX()[index], neighbourZ()[index]) + TINY;
    const closeness = least(1 - (distance - agent.radius - body.radius) / buffer, 1);
    if (closeness <= 0) continue;
    const awayX = -neighbourX()[index] / distance;
    const awayZ = -neighbourZ()[index] / distance;
    const strength = closeness * deferenceTo(agent, place, body, awayX, awayZ);
    const approach = most(-dot(self.chosenX, self.chosenZ, awayX, awayZ), 0);
    const given = approach * least(T(49, 2) * strength, 1);
    self.chosenX += awayX * given;
    self.chosenZ += awayZ * given;
    const opposition = clamp(T(81, 0.3) - agreementWith(place), 0, 1);
    const queueing = agent.isWalker && body.is(WALKS) && !body.is(GIVES_WAY);
    const arched = dot(body.intentX, body.intentZ, awayX, awayZ) > 0;
    const twist: f32 = queueing ? T(65, 0.5) * opposition : 0;
    const firmness: f32 = queueing ? T(80, 0.15) + (arched ? clamp((agent.secondsQueueStill - T(96, 0.8)) / T(104, 2), 0, 0.7) : 0.0 as f32) + opposition * (T(82, 0.3) + least(agent.secondsBlocked / T(83, 4), 0.6)) : 1;
    pushX += (awayX - twist * awayZ) * strength * firmness;
    pushZ += (awayZ + twist * awayX) * strength * firmness;
  }
  const size = (T(64, 0.5) * agent.speed) / most(length(pushX, pushZ), 1);
  const part = least(self.interval / T(79, 0.15), 1);
  agent.easeX += (pushX * size - agent.easeX) * part;
  agent.easeZ += (pushZ * size - agent.easeZ) * part;
  if (pushX === 0 && pushZ === 0 && length(agent.easeX, agent.easeZ) < 0.02 * agent.speed) agent.easeX = agent.easeZ = 0;
  self.easeX = agent.easeX;
  self.easeZ = agent.easeZ;
  self.chosenX += agent.easeX;
  self.chosenZ += agent.easeZ;
}
