// What an agent makes of those around it before its model decides. Each rule may replace the view's preferred velocity.
import { View } from '../avoidance/view';
import { LINK_GRANTED, LINK_QUEUEING, STEERED } from '../constants';
import { least, length } from '../core/math';
import { AT_EASE, HAS_FINISHED, isAtEase, SLEEPS } from '../neighbours/bodies';
import { commonTraits, nearestDistance } from '../neighbours/perceive';
import {
  Agent,
  AT_LANE,
  AWAITING_LANE,
  BACKING,
  CAREFREE,
  RETREATING,
  WALLS_AROUND,
  wake,
  YIELDING,
} from '../state/agent';
import { simulation } from '../state/simulation';
import { OVERRIDING_CLAIM, updateClaim, WALKERS_CLAIM } from './claims';
import { BUFFER } from './deference';
import { detour } from './detour';
import { giveWay } from './give-way';
import { joinGathering } from './joining';
import { keepRight, SLOWED } from './keep-right';
import { awaitLane, watchForLanes } from './lane-wait';
import { chooseLane } from './lanes';
import { MERGE_RANGE, takeTurns } from './merging';
import { bodyOfNeighbour, distanceUntil, forgetNearby, listNearby, nearby, nearbyCount, sharesTarget } from './nearby';
import { isBetweenWalls } from './one-lane';
import { endRetreatIfClear } from './retreat';
import { keepPlace } from './standing';

/** In radii: how far ahead a walker asks for room, how far one who is only making way does, and how far a detour looks. */
const WALKERS_REACH: f32 = 5;
const YIELDERS_REACH: f32 = 1.5;
const DETOUR_RANGE: f32 = 16;
/** In radii: the gap within which a neighbour matters for manners. */
const CLOSE: f32 = 7;

export function isInTouch(agent: Agent): bool {
  return nearestDistance < (1 + BUFFER) * agent.settings.radius + simulation().largestRadius;
}

/** Whether a walker and all around it are simply walking, which leaves no manners to mind. */
function isCarefree(agent: Agent, self: View): bool {
  if ((commonTraits & AT_EASE) === 0 || !isAtEase(agent) || agent.conduct.progress < SLOWED || isInTouch(agent))
    return false;
  const mayMerge =
    nearestDistance < 5 * agent.settings.radius && agent.route.aimDistance < MERGE_RANGE * agent.settings.radius;
  return (
    !mayMerge &&
    agent.conduct.detourSide === 0 &&
    agent.conduct.easeX === 0 &&
    agent.conduct.easeZ === 0 &&
    !isBetweenWalls(self)
  );
}

function mayMeetLane(agent: Agent): bool {
  if (!agent.isWalker || agent.is(STEERED) || agent.has(RETREATING)) return false;
  const nearTightCorner =
    agent.route.cornerRoom < 1.5 * agent.settings.radius &&
    agent.route.cornerInfo !== 0 &&
    agent.route.aimDistance < 7 * agent.settings.radius;
  return agent.has(AT_LANE | WALLS_AROUND) || nearTightCorner;
}

function walkOn(agent: Agent, self: View): void {
  const gathers = !agent.is(STEERED) && !agent.has(RETREATING) && joinGathering(agent, self);
  if (!gathers && !detour(agent, self)) {
    chooseLane(agent, self);
    keepRight(agent, self);
    if (!agent.is(STEERED)) takeTurns(agent, self);
  }
  agent.conduct.shownClaim =
    agent.conduct.linkPhase === LINK_GRANTED ? OVERRIDING_CLAIM : max(agent.conduct.claim, WALKERS_CLAIM);
  if (agent.conduct.linkPhase === LINK_QUEUEING) agent.conduct.claim = 0;
}

export function mindManners(agent: Agent, self: View): void {
  if (mayMeetLane(agent)) watchForLanes(agent, self);
  if (isCarefree(agent, self)) {
    forgetNearby();
    chooseLane(agent, self);
    agent.raise(CAREFREE);
    agent.conduct.shownClaim = WALKERS_CLAIM;
    return;
  }
  listNearby(agent, self, (agent.conduct.detourSide === 0 ? CLOSE : DETOUR_RANGE) * agent.settings.radius);
  if (agent.isWalker) updateClaim(agent, self);
  if (agent.has(RETREATING)) endRetreatIfClear(agent);
  if (giveWay(agent, self)) {
    if (!agent.isWalker) agent.conduct.secondsBlocked = 0;
  } else if (agent.has(AWAITING_LANE)) {
    awaitLane(agent, self);
  } else if (agent.isWalker) {
    walkOn(agent, self);
  } else {
    keepPlace(agent, self);
  }
}

function wakeThoseInTheWay(agent: Agent, self: View, speed: f32): void {
  for (let place = 0; place < nearbyCount; place++) {
    const body = bodyOfNeighbour(nearby(place));
    if (!body.is(SLEEPS) || (body.is(HAS_FINISHED) && agent.conduct.shownHops === 0 && sharesTarget(agent, body)))
      continue;
    const free = distanceUntil(
      self,
      nearby(place),
      agent.conduct.intentX / speed,
      agent.conduct.intentZ / speed,
      2 * agent.settings.radius,
    );
    if (free < agent.conduct.reach) wake(body.entity);
  }
}

/** Makes the preferred velocity what others are told. */
export function announceIntent(agent: Agent, self: View): void {
  const speed = length(self.preferredX, self.preferredZ);
  const reach = (agent.has(YIELDING) && !agent.has(BACKING) ? YIELDERS_REACH : WALKERS_REACH) * agent.settings.radius;
  agent.conduct.intentX = self.preferredX;
  agent.conduct.intentZ = self.preferredZ;
  agent.conduct.reach =
    speed > 0 ? least(reach, self.targetDistance + (agent.isWalker ? agent.route.lengthAfterCorner : 0)) : 0;
  if (agent.conduct.reach > 0 && agent.conduct.shownClaim > 0) wakeThoseInTheWay(agent, self, speed);
}
