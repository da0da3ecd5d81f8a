// Of two bodies that are about to touch, one goes first and the other eases away from it. That order keeps a packed
// crowd fluid without anyone being shoved: an arch over a door has a keystone that goes first.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { agreementOf, clamp, dot, least, length, most, packDirection, TINY } from '../core/math';
import { Body, GIVES_WAY, IMMOVABLE, WALKS } from '../neighbours/bodies';
import { Agent, FINISHED, YIELDING } from '../state/agent';
import { haveOneOrigin } from './claims';
import { agreementWith, bodyOfNeighbour, nearby, nearbyCount, sharesTarget } from './nearby';

/** In radii: the gap at which easing away begins. */
export const BUFFER: f32 = 0.39;
/** The fastest that an agent eases away, as a part of its speed, and the seconds that it takes to start. */
const EASE_PACE: f32 = 0.5;
const EASE_SECONDS: f32 = 0.15;
/** The part of that pace used in an ordinary queue. More would send waves through it. */
const GENTLE: f32 = 0.18;
/** How sharply the one who is behind defers to the one ahead. */
const ORDERLINESS: f32 = 1.5;
/** Those who meet ease to their right as well as back, by this much, which sorts them into lanes. */
const TWIST: f32 = 0.5;

function outranks(body: Body, agent: Agent): bool {
  return (
    body.claim > agent.conduct.shownClaim ||
    (body.claim === agent.conduct.shownClaim && body.entity < agent.orders.entity)
  );
}

/** Of two who merge, the one whose way on lies more through the other comes after. */
function comesAfter(agent: Agent, body: Body, awayX: f32, awayZ: f32): bool {
  const away = packDirection(awayX, awayZ);
  const lead = agreementOf(agent.route.flow, away) + agreementOf(body.flow, away);
  return abs(lead) > 0.15 ? lead < 0 : body.entity < agent.orders.entity;
}

function standerDefers(agent: Agent, body: Body): bool {
  if (
    body.claim === agent.conduct.shownClaim
      ? body.hops >= agent.conduct.shownHops
      : body.claim < agent.conduct.shownClaim
  )
    return false;
  return !(agent.has(FINISHED) && body.hops === 0 && sharesTarget(agent, body));
}

/** For two walkers of whom one is making way. It goes before its own side, and after those that it makes way for. */
function defersAcrossYielding(agent: Agent, body: Body, agreement: f32): bool {
  if (agent.has(YIELDING)) return body.claim >= agent.conduct.shownClaim || agreement < 0;
  return body.claim > agent.conduct.claim && (!haveOneOrigin(body.claim, agent.conduct.claim) || agreement > 0);
}

/** How much of the keeping apart falls to the agent, from 0 to 1. The neighbour lies against the unit vector `away`. */
function deferenceTo(agent: Agent, place: i32, body: Body, awayX: f32, awayZ: f32): f32 {
  if (body.is(IMMOVABLE) || body.claim === 0) return 0;
  const otherClosing = dot(body.intentX, body.intentZ, awayX, awayZ) / (length(body.intentX, body.intentZ) + TINY);
  if (!agent.isWalker) return standerDefers(agent, body) ? most(otherClosing, 0) : 0;
  if (!body.is(WALKS)) return 0;
  const agreement = agreementWith(place);
  if (body.is(GIVES_WAY) !== agent.has(YIELDING)) return defersAcrossYielding(agent, body, agreement) ? 1 : 0;
  const ownClosing =
    -dot(agent.conduct.intentX, agent.conduct.intentZ, awayX, awayZ) /
    (length(agent.conduct.intentX, agent.conduct.intentZ) + TINY);
  if (agent.has(YIELDING)) return clamp(0.5 + otherClosing - ownClosing, 0, 1);

  // Place settles it, smoothly, unless both head into each other and that has lasted or they go opposite ways.
  const byPlace = clamp(0.5 + ORDERLINESS * (ownClosing - otherClosing), 0, 1);
  const standoff = clamp(most(0.5 - 2 * agreement, 2 * agent.conduct.secondsBlocked), 0, 1);
  const conflict = clamp(4 * least(ownClosing, otherClosing), 0, 1) * standoff;
  const byRank: f32 = (agreement > 0 ? comesAfter(agent, body, awayX, awayZ) : outranks(body, agent)) ? 1 : 0;
  return byPlace + (byRank - byPlace) * conflict;
}

/** Between walkers, easing away gets firmer the longer a wedge or a standoff lasts. */
function firmnessBetween(agent: Agent, isWedge: bool, opposition: f32): f32 {
  const forWedge: f32 = isWedge ? clamp((agent.conduct.secondsQueueStill - 0.8) / 2, 0, 0.7) : 0;
  return GENTLE + forWedge + opposition * (0.3 + least(agent.conduct.secondsBlocked / 4, 0.6));
}

function easeToward(agent: Agent, self: View, pushX: f32, pushZ: f32): void {
  const pace = (EASE_PACE * agent.settings.speed) / most(length(pushX, pushZ), 1);
  const part = least(self.interval / EASE_SECONDS, 1);
  agent.conduct.easeX += (pushX * pace - agent.conduct.easeX) * part;
  agent.conduct.easeZ += (pushZ * pace - agent.conduct.easeZ) * part;
  if (pushX === 0 && pushZ === 0 && length(agent.conduct.easeX, agent.conduct.easeZ) < 0.02 * agent.settings.speed)
    agent.conduct.easeX = agent.conduct.easeZ = 0;
  self.easeX = agent.conduct.easeX;
  self.easeZ = agent.conduct.easeZ;
  self.chosenX += agent.conduct.easeX;
  self.chosenZ += agent.conduct.easeZ;
}

/** Takes from the view's chosen velocity what heads into those who go first, and adds the velocity of easing away. */
export function defer(agent: Agent, self: View): void {
  if (nearbyCount === 0 && agent.conduct.easeX === 0 && agent.conduct.easeZ === 0) return;
  let pushX: f32 = 0;
  let pushZ: f32 = 0;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    const distance = length(neighbourX()[index], neighbourZ()[index]) + TINY;
    const gap = distance - agent.settings.radius - body.radius;
    if (gap >= BUFFER * agent.settings.radius) continue;
    const awayX = -neighbourX()[index] / distance;
    const awayZ = -neighbourZ()[index] / distance;
    let strength = least(1 - gap / (BUFFER * agent.settings.radius), 1) * deferenceTo(agent, place, body, awayX, awayZ);
    const givenUp = most(-dot(self.chosenX, self.chosenZ, awayX, awayZ), 0) * least(2 * strength, 1);
    self.chosenX += awayX * givenUp;
    self.chosenZ += awayZ * givenUp;
    let twist: f32 = 0;
    if (agent.isWalker && body.is(WALKS) && !body.is(GIVES_WAY)) {
      const opposition = clamp(0.3 - agreementWith(place), 0, 1);
      twist = TWIST * opposition;
      strength *= firmnessBetween(agent, dot(body.intentX, body.intentZ, awayX, awayZ) > 0, opposition);
    }
    pushX += (awayX - twist * awayZ) * strength;
    pushZ += (awayZ + twist * awayX) * strength;
  }
  easeToward(agent, self, pushX, pushZ);
}
