// Right of way. A walker that is held up stakes a claim; the higher priority wins, then the older claim. Those who go
// the same way take on the best claim among them, so that a whole file passes a narrow place and the other waits.

import { Agent, IN_ONE_LANE, RETREATING } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { dot, least, most } from '../core/math';
import { GIVES_WAY, WALKS } from '../neighbours/bodies';
import { isBetweenWalls, isOneLane } from './one-lane';
import { agreementWith, bodyOfNeighbour, isWithinReach, nearby, nearbyCount } from './nearby';

/** What any walker has: enough to make those who stand step aside. */
export const WALKERS_CLAIM = 1;
/** The claim of one whose turn at a link has come. */
export const OVERRIDING_CLAIM = i32.MAX_VALUE;

const STAKE_AFTER_SECONDS: f32 = 0.4;
const LASTS_SECONDS: f32 = 3;

/** The lowest bits count down as a claim is handed back along a file, so that no file holds the way for ever. */
const DEPTH_BITS = 5;
const DEPTH = (1 << DEPTH_BITS) - 1;

function newClaim(agent: Agent): i32 {
  // Six bits of the priority's logarithm, two steps an octave; fourteen of age, in half seconds; six of chance.
  const rank = min(max((reinterpret<i32>(agent.settings.priority) >> 22) - 222, 1), 62);
  const age = ~(simulation().tick / ticksIn(0.5)) & 0x3fff;
  return (rank << 25) | (age << 11) | (((agent.noise(simulation().tick) * 64) as i32) << DEPTH_BITS) | DEPTH;
}

export function outbid(claim: i32): i32 {
  return min(claim | DEPTH, OVERRIDING_CLAIM - 4 * DEPTH) + DEPTH + 1;
}

export function haveOneOrigin(a: i32, b: i32): bool {
  return a >> DEPTH_BITS === b >> DEPTH_BITS;
}

function shareClaim(agent: Agent, index: i32, claim: i32): void {
  if (
    claim - 1 <= agent.conduct.claim ||
    (claim & DEPTH) <= 1 ||
    claim === OVERRIDING_CLAIM ||
    !isWithinReach(agent, index)
  )
    return;
  agent.conduct.claim = claim - 1;
  agent.conduct.claimUntil = simulation().tick + ticksIn(LASTS_SECONDS);
}

/** A claim can spread round a bend to both sides of a standoff. The side nearer its source then goes one better. */
function settleSplitClaim(agent: Agent, claim: i32): void {
  const isSplit =
    agent.conduct.claim > WALKERS_CLAIM && agent.conduct.claim >= claim && haveOneOrigin(agent.conduct.claim, claim);
  if (isSplit && agent.conduct.secondsWithoutHeadway > 2 && agent.has(IN_ONE_LANE))
    agent.conduct.claim = outbid(agent.conduct.claim);
}

function renewClaim(agent: Agent, isCrossed: bool, isContested: bool): void {
  const heldUp = (isCrossed && agent.conduct.secondsBlocked > STAKE_AFTER_SECONDS) || agent.has(IN_ONE_LANE);
  if (heldUp && agent.conduct.claim === 0) agent.conduct.claim = newClaim(agent);
  const stillNeeded = heldUp || isContested || agent.has(RETREATING) || agent.conduct.secondsBlocked > 0;
  if (stillNeeded) agent.conduct.claimUntil = simulation().tick + ticksIn(LASTS_SECONDS);
  else if (simulation().tick >= agent.conduct.claimUntil) agent.conduct.claim = 0;
}

/** Also passes on word of how long the queue has stood, and notices a meeting in a single lane. */
export function updateClaim(agent: Agent, self: View): void {
  const betweenWalls = isBetweenWalls(self);
  // Otherwise a claim would spread through a whole loose crowd.
  const needsClaim = betweenWalls || agent.conduct.progress < 0.6;
  let isContested = false;
  let isCrossed = false;
  let oncomingRadius: f32 = 0;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    if (!body.is(WALKS)) continue;
    const agreement = agreementWith(place);
    const sameWay = agreement > 0.6 && dot(agent.route.routeX, agent.route.routeZ, body.intentX, body.intentZ) > 0;
    isCrossed = isCrossed || agreement < 0.2;
    if (body.is(GIVES_WAY)) isContested = isContested || haveOneOrigin(body.claim, agent.conduct.claim);
    else if (sameWay && needsClaim) shareClaim(agent, index, body.claim);
    else if (agreement < -0.5) settleSplitClaim(agent, body.claim);
    if (agreement > 0)
      agent.conduct.secondsQueueStill = least(agent.conduct.secondsQueueStill, body.secondsQueueStill + 0.5);
    if (agreement >= 0 || !betweenWalls) continue;
    const isAhead = dot(agent.route.routeX, agent.route.routeZ, neighbourX()[index], neighbourZ()[index]) > 0;
    if (isAhead && isWithinReach(agent, index)) oncomingRadius = most(oncomingRadius, body.radius);
  }
  agent.lower(IN_ONE_LANE);
  if (oncomingRadius > 0 && isOneLane(agent, oncomingRadius)) agent.raise(IN_ONE_LANE);
  renewClaim(agent, isCrossed, isContested);
}
