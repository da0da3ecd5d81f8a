// Whom an agent has to make way for.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { LINK_QUEUEING } from '../constants';
import { cross, dot, HUGE, least, length, lengthSquared, most, TINY } from '../core/math';
import { BACKS_AWAY, BLOCKS_LANE, Body, WALKS } from '../neighbours/bodies';
import { Agent, AWAITING_LANE, FINISHED, IN_ONE_LANE, RETREATING, YIELDING } from '../state/agent';
import { haveOneOrigin, WALKERS_CLAIM } from './claims';
import { agreementWith, bodyOfNeighbour, isWithinReach, nearby, nearbyCount, sharesTarget } from './nearby';

/** A request to make way is passed on at most this many times, which also ends requests that go round in a circle. */
const MAX_HOPS = 16;
/** In radii: the gap to leave the other, and the wider gaps within which one that has made way does not step back in. */
export const CLEARANCE: f32 = 0.3;
const STANDERS_CAUTION: f32 = 1;
const WALKERS_CAUTION: f32 = 3;
/** Where there is room to pass, walkers make way for each other only after this long without headway. */
const LAST_RESORT_SECONDS: f32 = 6;
/** And only after being held up this long for one that shares their own claim. */
const OWN_SIDE_SECONDS: f32 = 1.5;

// The neighbour that `measurePath` looked at last: its heading, and the agent's place along and to the left of its path.
export let headingX: f32 = 0;
export let headingZ: f32 = 0;
export let ahead: f32 = 0;
export let aside: f32 = 0;
/** Whether the last search met someone who has not yet gone by. */
export let someoneIsPassing: bool = false;

/** The distance between the agent's body and the room that a neighbour wants. Negative when the agent is in the way. */
export function measurePath(self: View, index: i32, body: Body): f32 {
  const x = body.velocityX + body.intentX;
  const z = body.velocityZ + body.intentZ;
  const size = length(x, z) + TINY;
  headingX = x / size;
  headingZ = z / size;
  ahead = -dot(headingX, headingZ, neighbourX()[index], neighbourZ()[index]);
  aside = -cross(headingX, headingZ, neighbourX()[index], neighbourZ()[index]);
  return ahead > 0 ? length(most(ahead - body.reach, 0), aside) - self.radius - body.radius : HUGE;
}

function isHeldUp(body: Body): bool {
  return lengthSquared(body.velocityX, body.velocityZ) < 0.1 * lengthSquared(body.intentX, body.intentZ);
}

/** Whether a neighbour in a single lane is touching the agent and getting nowhere. At a bend its path says little. */
export function isWedgedBy(self: View, index: i32, body: Body): bool {
  const x = neighbourX()[index];
  const z = neighbourZ()[index];
  if (!body.is(BLOCKS_LANE | BACKS_AWAY) || !isHeldUp(body)) return false;
  return length(x, z) < 1.5 * self.radius + body.radius && dot(body.intentX, body.intentZ, x, z) < 0;
}

function hasBetterClaim(body: Body, agent: Agent): bool {
  const winsTie = body.claim === agent.conduct.claim && body.hops === 0 && body.entity < agent.orders.entity;
  if (body.claim === WALKERS_CLAIM || (body.claim <= agent.conduct.claim && !winsTie)) return false;
  return !haveOneOrigin(body.claim, agent.conduct.claim) || agent.conduct.secondsBlocked >= OWN_SIDE_SECONDS;
}

/** Walkers pass a request on sparingly: in a crowd, everyone stepping aside for everyone would be a stampede. */
function mustGiveWay(agent: Agent, place: i32, body: Body): bool {
  if (body.reach === 0 || body.claim === 0 || body.hops >= MAX_HOPS) return false;
  if (!agent.isWalker) return !(agent.has(FINISHED) && body.hops === 0 && sharesTarget(agent, body));
  if (agent.has(AWAITING_LANE)) return body.hops === 0 && agreementWith(place) < 0;
  if (!hasBetterClaim(body, agent)) return false;
  if (agent.conduct.linkPhase === LINK_QUEUEING) return true;
  if (body.hops > 0) {
    return !agent.has(RETREATING) && (body.is(BACKS_AWAY) || (agent.has(YIELDING) && body.is(WALKS) && isHeldUp(body)));
  }
  if (agreementWith(place) > -0.3) return false;
  return (
    body.is(BLOCKS_LANE) ||
    agent.has(IN_ONE_LANE | YIELDING) ||
    agent.conduct.secondsWithoutHeadway > LAST_RESORT_SECONDS
  );
}

function gapToPath(agent: Agent, self: View, index: i32, body: Body): f32 {
  const gap = measurePath(self, index, body);
  // In a single lane there is no standing clear.
  const sharesLane = agent.has(IN_ONE_LANE) && ahead > 0 && ahead < body.reach + 2 * self.radius;
  return sharesLane || isWedgedBy(self, index, body) ? least(gap, 0) : gap;
}

/** The index of the neighbour with the best right to the place where the agent is, or -1. */
export function findClaimant(agent: Agent, self: View): i32 {
  const caution = (agent.isWalker ? WALKERS_CAUTION : STANDERS_CAUTION) * self.radius;
  let best = -1;
  let bestClaim = 0;
  let bestHops = 0;
  let bestDistance: f32 = 0;
  someoneIsPassing = false;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    if (!mustGiveWay(agent, place, body)) continue;
    const gap = gapToPath(agent, self, index, body);
    if (gap > caution || !isWithinReach(agent, index)) continue;
    someoneIsPassing = someoneIsPassing || body.hops === 0;
    const isCloser = body.hops < bestHops || (body.hops === bestHops && ahead < bestDistance);
    if (gap >= CLEARANCE * self.radius || body.claim < bestClaim || (body.claim === bestClaim && !isCloser)) continue;
    best = index;
    bestClaim = body.claim;
    bestHops = body.hops;
    bestDistance = ahead;
  }
  return best;
}
