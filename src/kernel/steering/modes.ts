// Every change of an agent's mode: first those that it decides on, then those that befall it. docs/behaviour.md draws them.
import { View } from '../avoidance/view';
import {
  BACKING,
  EVICTED,
  FORCING,
  GOING_ROUND,
  HELP_UNSTICKING,
  HOLDS_GROUND,
  MAKING_WAY,
  ON_LINK,
  PASSING_THROUGH,
  PAUSED,
  RETURNING,
  SIGNAL_ARRIVED,
  SIGNAL_LINK_END,
  SIGNAL_LINK_START,
  SIGNAL_STOPPED_SHORT,
  STANDING,
  STEERED,
  WAITING,
  WALKING,
  YIELDING,
} from '../constants';
import { cornerOf } from '../routes/corners';
import { isAtEnd } from '../routes/pace';
import { dropRoute, shiftDestination, surveyAgain, travelTo, walkStraightTo } from '../routes/requests';
import { awaitRoute, rouse } from '../routes/schedule';
import { Agent, signal } from '../state/agent';
import { MOVED_AWAY, PENDING, REACHED, STOPPED_SHORT } from '../state/conduct';
import { helps, simulation } from '../state/simulation';
import { CORNERED, GOING_FIRST, LINGERING, STUCK, TRYING, WALKERS_LINGERING } from '../tuning';
import { calmDown } from './frustration';
import { chooseDetourSide, mustGoRound, mustStopShort } from './going-round';
import { Situation } from './situation';
import { claimGoal, closeUp, isAwayFromHome, settleHere } from './standing';
import { mayBoardLink, mustWait } from './waiting';

function isCornered(agent: Agent): bool {
  const hasTried = agent.beatsSince(agent.conduct.unhinderedAt) > TRYING;
  return agent.is(MAKING_WAY) && agent.hasErrand && agent.conduct.frustration > CORNERED && hasTried;
}

function isStillForcing(agent: Agent): bool {
  return (
    agent.is(FORCING) &&
    agent.beatsSince(agent.conduct.modeSince) < (agent.passage.isInSingleLane ? 2 * STUCK : GOING_FIRST)
  );
}

function nextMode(agent: Agent, situation: Situation): i32 {
  if (mayBoardLink(agent, situation)) return ON_LINK;
  const lingering = agent.hasErrand && !agent.is(BACKING) ? WALKERS_LINGERING : LINGERING;
  if (isCornered(agent)) return FORCING;
  if (situation.claimant) return situation.canStepAside ? YIELDING : BACKING;
  if (agent.is(MAKING_WAY) && agent.beatsSince(agent.conduct.askedAt) < lingering) return agent.decision.mode;
  if (!agent.hasErrand && (!helps(HELP_UNSTICKING) || agent.isImmovable)) return STANDING;
  if (!agent.hasErrand && !agent.is(RETURNING | WAITING) && !isAwayFromHome(agent)) return STANDING;
  if (mustWait(agent)) return WAITING;
  if (!agent.hasErrand) return RETURNING;
  if (mustGoRound(agent, situation)) return GOING_ROUND;
  return isStillForcing(agent) ? FORCING : WALKING;
}

function setMode(agent: Agent, mode: i32): void {
  const conduct = agent.conduct;
  if (agent.decision.mode === mode) return;
  // Stepping aside does not start a wait anew.
  const alike = agent.isHeld ? MAKING_WAY | WAITING : MAKING_WAY;
  if (!(mode & alike && agent.is(alike))) conduct.modeSince = simulation().tick;
  // It may have been pushed back into a passage that it had left.
  if (agent.is(BACKING)) surveyAgain(agent);
  agent.decision.mode = mode;
  conduct.isCarefree = 0;
}

function boardLink(agent: Agent): void {
  const conduct = agent.conduct;
  const end = cornerOf(agent, agent.route.cornerIndex + 1);
  conduct.link = abs(agent.passage.signedLink);
  conduct.isLinkManual = agent.passage.isManual;
  conduct.linkEndX = end.x;
  conduct.linkEndY = end.y;
  conduct.linkEndZ = end.z;
  calmDown(agent);
  signal(agent, SIGNAL_LINK_START);
}

/** The place where the agent stands becomes the place where it belongs. */
function stand(agent: Agent): void {
  settleHere(agent);
  dropRoute(agent);
  calmDown(agent);
  agent.conduct.cornerOffset = agent.conduct.bearing = 0;
  if (!agent.is(ON_LINK | EVICTED)) setMode(agent, agent.has(STEERED) ? WALKING : STANDING);
}

function finish(agent: Agent, outcome: i32): void {
  signal(agent, agent.route.isUnreachable ? SIGNAL_STOPPED_SHORT : SIGNAL_ARRIVED);
  // The next waypoint comes before the next tick, so the agent keeps its stride.
  if (agent.has(PASSING_THROUGH)) return;
  agent.conduct.outcome = outcome;
  stand(agent);
  if (outcome === REACHED) claimGoal(agent);
}

/** It stays where it is if its place is taken, or shut off. One that was at its goal closes up on it later. */
function endReturn(agent: Agent, situation: Situation): void {
  const givesUp =
    situation.isPlaceTaken || agent.conduct.frustration > (agent.conduct.outcome === REACHED ? 4 * STUCK : CORNERED);
  if (givesUp && agent.conduct.outcome === REACHED) agent.conduct.outcome = STOPPED_SHORT;
  if (givesUp) return stand(agent);
  if (!isAtEnd(agent)) return;
  if (isAwayFromHome(agent)) settleHere(agent);
  dropRoute(agent);
  setMode(agent, STANDING);
}

function endWalk(agent: Agent, self: View, situation: Situation): void {
  if (agent.has(STEERED | PAUSED)) return;
  if (agent.isTravelling) {
    if (isAtEnd(agent)) finish(agent, REACHED);
    else if (mustStopShort(agent, situation)) finish(agent, STOPPED_SHORT);
  } else if (agent.is(RETURNING)) {
    endReturn(agent, situation);
  }
  if (agent.conduct.outcome !== STOPPED_SHORT || agent.has(HOLDS_GROUND)) return;
  // While others are still coming, it moves on without a pause.
  if (agent.is(STANDING)) closeUp(agent, self);
  else if (agent.is(RETURNING) && agent.hasPlace && closeUp(agent, self))
    walkStraightTo(agent, agent.conduct.homeX, agent.conduct.homeY, agent.conduct.homeZ);
}

export function changeMode(agent: Agent, self: View, situation: Situation): void {
  const conduct = agent.conduct;
  endWalk(agent, self, situation);
  if (situation.claimant || (situation.isBeingPassed && !agent.hasErrand)) conduct.askedAt = simulation().tick;
  const mode = nextMode(agent, situation);
  if (mode === agent.decision.mode) return;
  if (mode === ON_LINK) boardLink(agent);
  if (mode === GOING_ROUND) chooseDetourSide(agent, self, situation);
  if (!agent.hasErrand && mode & (MAKING_WAY | STANDING)) dropRoute(agent);
  if (mode === STANDING) calmDown(agent);
  if (mode === RETURNING && agent.route.cornerCount === 0) travelTo(agent, conduct.homeX, conduct.homeY, conduct.homeZ);
  setMode(agent, mode);
}

// What befalls an agent between its decisions.

/** It sets out for its goal from where it is. */
export function onSent(agent: Agent): void {
  const orders = agent.orders;
  agent.conduct.outcome = PENDING;
  travelTo(agent, orders.goalX, orders.goalY, orders.goalZ);
  calmDown(agent);
  if (!agent.is(ON_LINK | EVICTED)) setMode(agent, WALKING);
  awaitRoute(agent);
}

/** Its goal has moved a little, and it goes on as it was. */
export function onGoalShifted(agent: Agent): void {
  shiftDestination(agent, agent.orders.goalX, agent.orders.goalY, agent.orders.goalZ);
}

export function onStopped(agent: Agent): void {
  agent.conduct.outcome = PENDING;
  stand(agent);
  rouse(agent);
}

/** It has been put somewhere on the navmesh other than by walking, and goes on to its goal from there, or stands. */
export function onPlaced(agent: Agent): void {
  if (agent.is(ON_LINK)) signal(agent, SIGNAL_LINK_END);
  setMode(agent, STANDING);
  if (agent.isTravelling) return onSent(agent);
  if (agent.orders.hasGoal) agent.conduct.outcome = MOVED_AWAY;
  stand(agent);
  rouse(agent);
}

export function onCovered(agent: Agent): void {
  setMode(agent, EVICTED);
  rouse(agent);
}

/** Being parted from a heap is no reason to walk back into it. */
export function onParted(agent: Agent): void {
  if (agent.is(STANDING)) settleHere(agent);
}
