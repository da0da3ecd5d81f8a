// One thought, top to bottom: read the situation, change the mode if need be, and let the mode say which way to go.
import { neighbourRadius, neighbourX, neighbourZ, View } from '../avoidance/view';
import {
  BACKING,
  FOLLOWING,
  FORCING,
  GOING_ROUND,
  HELP_UNSTICKING,
  IS_AGENT,
  MAKING_WAY,
  ON_LINK,
  RETURNING,
  STANDING,
  STEERED,
  WAITING,
  WALKING,
} from '../constants';
import { least, length, lengthSquared4, plus, splat, times } from '../core/math';
import { isNearMover } from '../neighbours/movers';
import { AT_EASE, HAS_FINISHED, isAtEase, SLEEPS } from '../neighbours/bodies';
import { Agent, wake } from '../state/agent';
import { ModelHeader } from '../state/model';
import { rankBehind, rankOf } from '../state/precedence';
import { helps, simulation } from '../state/simulation';
import {
  ALERT,
  ALERT_GAP,
  FREE_GAP,
  HELD,
  MERGE_RANGE,
  PURSUIT_RANGE,
  RESTLESS,
  SHUFFLE,
  SLOWED,
  UNHURRIED,
  UNHURRIED_GAP,
  WALKERS_REACH,
  YIELDERS_REACH,
} from '../tuning';
import { chooseCornerOffset } from './corner-offset';
import { dodgeMovers } from './dodge';
import { bePatient, reportIfStuck, updateFrustration } from './frustration';
import { makeWay } from './give-way';
import { goRound, sharesGoal } from './going-round';
import { lookRound } from './look-round';
import { isNearGoal, mergesAhead, takeTurns } from './merging';
import { changeMode } from './modes';
import { bearRight, isSharingPassage, keepToOwnHalf } from './sides';
import { blankSituation, bodyOfNeighbour, distanceUntil, prefer, Situation } from './situation';
import { skirtFriends } from './skirting';
import { slideAlongWalls } from './steered';
import { awaitTurn } from './waiting';

/** A restless agent makes up its mind every so many beats, and then takes a step with this chance. */
const RESTLESS_BEATS: f32 = 5;
const RESTLESS_CHANCE: f32 = 0.25;

function isCloseBehind(agent: Agent): bool {
  return agent.has(FOLLOWING) && agent.route.remaining < agent.arrivalDistance + PURSUIT_RANGE * agent.gait.stride;
}

function isAtNarrows(agent: Agent): bool {
  return agent.passage.takesTurns && agent.passage.toEntry < MERGE_RANGE * agent.gait.stride;
}

/** Whether two or more are close. One alone is only passing. */
function isHemmedIn(self: View): bool {
  const range = ALERT_GAP * self.radius;
  if (self.nearestGap > range) return false;
  let count = 0;
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const reach = plus(neighbourRadius().lanes(first), splat(self.radius + range));
    const squares = lengthSquared4(neighbourX().lanes(first), neighbourZ().lanes(first));
    count += popcnt(i32x4.bitmask(f32x4.lt(squares, times(reach, reach))));
  }
  return count >= 2;
}

/** Whether a walker and all around it are simply walking, which leaves no manners to mind. */
function isCarefree(agent: Agent, self: View, model: ModelHeader): bool {
  if ((self.commonTraits & AT_EASE) === 0 || !isAtEase(agent) || agent.conduct.frustration > ALERT) return false;
  if (agent.conduct.frustration > SLOWED && isHemmedIn(self)) return false;
  if (self.nearestGap < FREE_GAP * agent.radius || isAtNarrows(agent) || agent.isHeld || isCloseBehind(agent))
    return false;
  return !mergesAhead(agent, model) && !isNearGoal(agent);
}

/** The last resort: bodies can wedge each other in ways that no rule foresees, and a random step undoes any of them. */
function stepRestlessly(agent: Agent, self: View, situation: Situation): void {
  if (agent.conduct.frustration < RESTLESS || self.nearestGap > agent.radius) return;
  const turn = ((simulation().tick + agent.orders.serial * 7) as u32) / (agent.ticksIn(RESTLESS_BEATS) as u32);
  if (agent.noise(2 * turn) > RESTLESS_CHANCE) return;
  const aside: f32 = 4 * agent.noise(2 * turn + 1) - 2;
  const x = -situation.headingX - aside * situation.headingZ;
  prefer(self, x, aside * situation.headingX - situation.headingZ, (SHUFFLE * situation.pace) / length(1, aside));
}

function walkOn(agent: Agent, self: View, situation: Situation): void {
  chooseCornerOffset(agent, self);
  bearRight(agent, self, situation);
  if (isSharingPassage(agent)) keepToOwnHalf(agent, self, situation);
  takeTurns(self, situation);
  stepRestlessly(agent, self, situation);
}

/** The view's preferred velocity starts as the route's. */
function chooseWay(agent: Agent, self: View, situation: Situation): void {
  if (agent.is(STANDING | ON_LINK)) prefer(self, 0, 0, 0);
  else if (agent.is(MAKING_WAY)) makeWay(agent, self, situation);
  else if (agent.is(GOING_ROUND)) goRound(agent, self, situation);
  else if (agent.has(STEERED) && helps(HELP_UNSTICKING)) slideAlongWalls(self);
  else if (agent.isTravelling && helps(HELP_UNSTICKING)) walkOn(agent, self, situation);
  if (agent.is(WAITING)) awaitTurn(agent, self, situation);
}

function wakeThoseInTheWay(agent: Agent, self: View, speed: f32): void {
  const conduct = agent.conduct;
  for (let index = 0; index < self.neighbourCount; index++) {
    const body = bodyOfNeighbour(index);
    if (!body.is(SLEEPS) || (body.is(HAS_FINISHED) && conduct.hops === 0 && sharesGoal(agent, body))) continue;
    const reach = agent.radius + 3 * body.radius;
    const free = distanceUntil(
      neighbourX()[index],
      neighbourZ()[index],
      conduct.intentX / speed,
      conduct.intentZ / speed,
      reach,
    );
    if (free < conduct.reach) wake(body.entity);
  }
}

/** What others are told: the preferred velocity, how far along it the agent asks for room, and with what right. */
function announce(agent: Agent, self: View, situation: Situation): void {
  const conduct = agent.conduct;
  const claimant = agent.is(MAKING_WAY) ? situation.claimant : null;
  const speed = length(self.preferredX, self.preferredZ);
  const reach = (claimant && !agent.is(BACKING) ? YIELDERS_REACH : WALKERS_REACH) * agent.gait.stride;
  const wayLeft = self.targetDistance + (claimant ? 0 : agent.route.lengthAfterCorner);
  conduct.intentX = self.preferredX;
  conduct.intentZ = self.preferredZ;
  // One who is only going back to its place asks for room when it must, or the shuffling would never die down.
  const asks = !agent.is(RETURNING) || conduct.frustration > HELD;
  conduct.reach = speed > 0 && asks ? least(reach, wayLeft) : 0;
  conduct.rank = claimant ? rankBehind(claimant.rank) : min(rankOf(agent), rankBehind(situation.leaderRank));
  conduct.hops = claimant ? claimant.hops + 1 : 0;
  if (conduct.reach > 0 && !conduct.isCarefree) wakeThoseInTheWay(agent, self, speed);
}

/** Whether a carefree walker is sure to stay in its mode, with no rule to apply but the corner's. */
function hasOnlyToWalk(agent: Agent): bool {
  const isPlain =
    (agent.settings.switches & ~FOLLOWING) === IS_AGENT && agent.conduct.bearing === 0 && !isNearMover(agent);
  const isFar = agent.route.remaining > agent.settings.arrivalDistance + agent.radius;
  return isPlain && isFar && agent.conduct.isCarefree !== 0 && !isSharingPassage(agent) && !agent.hasPlace;
}

/** All that a thought comes to for most walkers, most of the time. */
function strollOn(agent: Agent, self: View): void {
  const conduct = agent.conduct;
  chooseCornerOffset(agent, self);
  if (simulation().anyFriends) skirtFriends(agent, self);
  conduct.intentX = self.preferredX;
  conduct.intentZ = self.preferredZ;
  conduct.reach = least(WALKERS_REACH * agent.gait.stride, agent.route.remaining);
  conduct.rank = rankOf(agent);
}

function weighUp(agent: Agent, self: View, model: ModelHeader): void {
  const beats = updateFrustration(agent);
  agent.conduct.isUnhurried = i32(
    agent.conduct.frustration < UNHURRIED && self.nearestGap > UNHURRIED_GAP * agent.radius,
  );
  const isEasy = helps(HELP_UNSTICKING) && isCarefree(agent, self, model);
  if (isEasy && hasOnlyToWalk(agent)) return strollOn(agent, self);
  const situation = isEasy || !helps(HELP_UNSTICKING) ? blankSituation(agent) : lookRound(agent, self, model);
  bePatient(agent, situation, beats);
  reportIfStuck(agent);
  changeMode(agent, self, situation);
  agent.conduct.isCarefree = i32(isEasy && agent.is(WALKING));
  agent.conduct.isMerging = i32(agent.is(WALKING | FORCING) && (situation.sharesGoal || mergesAhead(agent, model)));
  chooseWay(agent, self, situation);
  if (simulation().anyFriends) skirtFriends(agent, self);
  if (simulation().moverCount > 0) dodgeMovers(agent, self);
  announce(agent, self, situation);
}

export function think(agent: Agent, self: View, model: ModelHeader): void {
  weighUp(agent, self, model);
  agent.conduct.thoughtAt = simulation().tick;
}
