// Starting, changing and ending a route. The search itself comes later, when the agent's turn in the queue has come.
import { SIGNAL_REPLAN } from '../constants';
import { least, length, most } from '../core/math';
import { Agent, signal } from '../state/agent';
import { NO_PASSAGE } from '../state/passage';
import { NEEDS_NEW_END, NEEDS_NOTHING, NEEDS_ROUTE, NEEDS_SECOND_LOOK, NEEDS_SHORTER } from '../state/route';
import { hasNavMesh, simulation } from '../state/simulation';
import { headStraight } from './corners';
import { willHaveSavings } from './savings';

const GREATEST_JAM_WEIGHT: f32 = 400;
/** The part of the way that is left by which a route may miss a goal that is still moving. */
const MOST_DRIFT: f32 = 0.06;

/** For the stages that run on one thread. */
export function enqueue(agent: Agent): void {
  const shared = simulation();
  const entity = agent.orders.entity;
  if (shared.queued[entity]) return;
  shared.queued[entity] = 1;
  shared.queue[shared.queueLength++] = entity;
}

/** While a goal keeps moving, only those to whom that makes a difference by now plan again. */
function isDueForSearch(agent: Agent): bool {
  const route = agent.route;
  const tick = simulation().tick;
  if (route.need === NEEDS_NOTHING || tick < route.retryAt) return false;
  if (route.need === NEEDS_SHORTER) return willHaveSavings();
  const mayWait = tick < agent.orders.goalStillAt && route.drift < MOST_DRIFT * route.remaining && hasNavMesh();
  return route.need !== NEEDS_NEW_END || !mayWait;
}

/** Puts an agent in the queue at once if it is due for a search. For the stages that run on one thread. */
export function enqueueIfInNeed(agent: Agent): void {
  if (isDueForSearch(agent)) enqueue(agent);
}

/** The agent joins the queue at the end of the tick. */
export function askIfDue(agent: Agent): void {
  if (isDueForSearch(agent)) signal(agent, SIGNAL_REPLAN);
}

/** A new reason does not wait for an old one's retry. */
export function askForSearch(agent: Agent, need: i32): void {
  if (need & ~agent.route.need) agent.route.retryAt = 0;
  agent.route.need |= need;
  askIfDue(agent);
}

/** Asks for a route that minds jams `factor` times more than before. Some mind more than others, so not all leave a queue. */
export function seekOtherRoute(agent: Agent, factor: f32): void {
  agent.route.jamWeight = least(most(agent.route.jamWeight, 0.5 + agent.noise(1)) * factor, GREATEST_JAM_WEIGHT);
  askForSearch(agent, NEEDS_SECOND_LOOK);
}

export function surveyAgain(agent: Agent): void {
  agent.passage.toNextSurvey = 0;
}

function setDestination(agent: Agent, x: f32, y: f32, z: f32): void {
  agent.route.destinationX = x;
  agent.route.destinationY = y;
  agent.route.destinationZ = z;
}

/** For a point that is known to be in sight. */
export function walkStraightTo(agent: Agent, x: f32, y: f32, z: f32): void {
  setDestination(agent, x, y, z);
  headStraight(agent, x, y, z);
  agent.route.remaining = length(x - agent.motion.x, z - agent.motion.z);
}

/** Until its route comes, the agent walks straight at the point. */
export function travelTo(agent: Agent, x: f32, y: f32, z: f32): void {
  const route = agent.route;
  walkStraightTo(agent, x, y, z);
  route.jamWeight = 0;
  route.nextSearch = route.retryAt = 0;
  agent.passage.kind = NO_PASSAGE;
  surveyAgain(agent);
  askForSearch(agent, NEEDS_ROUTE);
}

/** For a destination that only drifts, such as a followed entity. The old route serves until the new one is ready. */
export function shiftDestination(agent: Agent, x: f32, y: f32, z: f32): void {
  const route = agent.route;
  route.drift += length(length(x - route.destinationX, z - route.destinationZ), y - route.destinationY);
  route.need |= NEEDS_NEW_END;
  setDestination(agent, x, y, z);
  askIfDue(agent);
}

export function dropRoute(agent: Agent): void {
  const route = agent.route;
  route.routeX = route.routeZ = route.remaining = 0;
  route.cornerCount = route.cornerIndex = route.cornerInfo = 0;
  route.need = NEEDS_NOTHING;
  agent.passage.kind = NO_PASSAGE;
  agent.passage.leavingFor = 0;
}

/** For a new goal, which may be reported as unreachable in its turn. */
export function forgetUnreachable(agent: Agent): void {
  agent.route.isUnreachable = agent.route.hasToldUnreachable = 0;
}
