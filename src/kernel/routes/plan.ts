// Serves the queue of agents that wait for a route. Each kind of need has its turn, the most pressing first, and its own
// part of a budget that is counted in work, since clock time would not replay.
import { EVICTED, ON_LINK, PLAN_ADDRESS } from '../constants';
import { forgetSides } from '../search/ends';
import { dropOldFields, growFields } from '../search/fields';
import { request } from '../search/request';
import { payForLandmarks } from '../search/surveying';
import { Agent, agentAt, indexOfEntity, markChanged } from '../state/agent';
import { NEEDS_NEW_END, NEEDS_NOTHING, NEEDS_REPAIR, NEEDS_ROUTE, NEEDS_SECOND_LOOK } from '../state/route';
import { hasNavMesh, simulation } from '../state/simulation';
import { storeHasRoom } from './corners';
import { mapJams } from './jams';
import { planRoute } from './planning';
import { payForShortening, possibleGain, savingPerTick } from './savings';
import { setOut } from './schedule';

/** A busy tick spends about as long on routes as a usual one of 5,000 agents does in all. */
const LEAST_BUDGET = 13000;
const BUDGET_PER_AGENT: f32 = 2.6;
/** What a tick spends on an order, on checking a route against a change, and on a sleeper's first decision. */
const WORK_PER_ORDER = 2;
const WORK_PER_CHECK = 2;
const WORK_PER_START = 10;
/** The budget over what each later turn may take, and over what fields may. */
const LATER_SHARE = 8;
const FIELD_SHARE = 2;
/** A search that needs more than this is left to a field. */
const LONGEST_SEARCH = 6000;
/** The work that is allowed for each who waits. With more waiting than that allows, they get leads. */
const USUAL_WORK = 150;
/** So many of the newest are served first, so that a player's order does not wait behind a horde's. */
const NEWEST = 4;

// The turns.
const FIRST_ROUTES = 0;
const NEW_ENDS = 1;
const SECOND_LOOKS = 2;
const SHORTER_WAYS = 3;
const SERVED = 4;

/** How far this tick's planning has got. It stops whenever the store of routes must grow. */
@unmanaged
class Round {
  turn: i32;
  position: i32;
  /** The work at which the present turn ends. */
  workLimit: i32;
  pressing: i32;
  newestLeft: i32;
  hasMappedJams: bool;
  /** Routes have been waiting to be shortened. */
  isBehind: bool;
}

function round(): Round {
  return changetype<Round>(PLAN_ADDRESS);
}

/** A tick that has had thousands of orders to take in, or of routes to check, plans less, down to a quarter. */
function budget(): i32 {
  const shared = simulation();
  const whole = max(LEAST_BUDGET, (BUDGET_PER_AGENT * (shared.agentCount as f32)) as i32);
  const spent = WORK_PER_ORDER * shared.newlyQueued + WORK_PER_CHECK * shared.hasCheckedRoutes * shared.agentCount;
  return max(whole - spent, whole / 4);
}

/** One who is on a link or inside an obstacle asks again on coming out. */
function turnOf(entity: i32): i32 {
  const index = indexOfEntity(entity);
  const need = index < 0 ? NEEDS_NOTHING : agentAt(index).route.need;
  if (need === NEEDS_NOTHING || agentAt(index).is(ON_LINK | EVICTED)) return SERVED;
  if (need & (NEEDS_ROUTE | NEEDS_REPAIR)) return FIRST_ROUTES;
  return need & NEEDS_SECOND_LOOK ? SECOND_LOOKS : need & NEEDS_NEW_END ? NEW_ENDS : SHORTER_WAYS;
}

export function beginPlanning(): void {
  const shared = simulation();
  const state = round();
  if (hasNavMesh()) payForLandmarks();
  request().work = request().longSearches = state.turn = state.position = state.pressing = 0;
  state.hasMappedJams = false;
  state.workLimit = budget();
  state.newestLeft = NEWEST;
  state.isBehind = shared.savedWork < 0;
  shared.savedWork = min(shared.savedWork, 0) + savingPerTick();
  forgetSides();
  for (let position = 0; position < shared.queueLength; position++) {
    shared.planTurns[position] = turnOf(shared.queue[position]);
    state.pressing += i32(shared.planTurns[position] === FIRST_ROUTES);
  }
  if (!hasNavMesh()) return;
  dropOldFields();
  growFields(budget() / FIELD_SHARE, false);
  const spent = growFields(shared.savedWork / 2, true);
  shared.savedWork -= spent;
}

function serve(position: i32, isHurried: bool): void {
  const agent: Agent = agentAt(indexOfEntity(simulation().queue[position]));
  if (agent.route.jamWeight > 0 && !round().hasMappedJams) mapJams();
  round().hasMappedJams = round().hasMappedJams || agent.route.jamWeight > 0;
  simulation().planTurns[position] = SERVED;
  const workBefore = request().work;
  const gain = possibleGain(agent);
  markChanged(agent);
  if (setOut(agent)) request().work += WORK_PER_START;
  const hasLead = round().turn === FIRST_ROUTES && agent.route.lengthAfterRoute > 0;
  planRoute(agent, isHurried || (hasLead && round().isBehind), LONGEST_SEARCH);
  if (round().turn === SHORTER_WAYS) payForShortening(request().work - workBefore, gain);
}

function isHurried(): bool {
  const state = round();
  return state.turn === FIRST_ROUTES && state.pressing-- > (state.workLimit - request().work) / USUAL_WORK;
}

function serveNewest(): bool {
  const state = round();
  for (let position = simulation().queueLength - 1; position >= 0 && state.newestLeft > 0; position--) {
    if (simulation().planTurns[position] !== FIRST_ROUTES) continue;
    if (hasNavMesh() && !storeHasRoom()) return false;
    state.newestLeft--;
    serve(position, isHurried());
  }
  return true;
}

/** Those who only want a shorter way leave the queue too, and ask again when there are savings. */
function dropServed(): void {
  const shared = simulation();
  let kept = 0;
  for (let position = 0; position < shared.queueLength; position++) {
    const entity = shared.queue[position];
    if (shared.planTurns[position] >= SHORTER_WAYS) shared.queued[entity] = 0;
    else shared.queue[kept++] = entity;
  }
  shared.queueLength = kept;
}

/** A busy tick has nothing to spare for routes that are only a little too long. */
function workLimitOf(turn: i32): i32 {
  return turn === SHORTER_WAYS ? budget() : min(request().work, budget()) + budget() / LATER_SHARE;
}

function mayGoOn(): bool {
  return request().work < round().workLimit && (round().turn !== SHORTER_WAYS || simulation().savedWork > 0);
}

/** False if it has stopped for room in the store of routes, and is to be called again. */
export function continuePlanning(): bool {
  const shared = simulation();
  const state = round();
  if (!serveNewest()) return false;
  for (; state.turn < SERVED; state.turn++) {
    for (; state.position < shared.queueLength && mayGoOn(); state.position++) {
      if (shared.planTurns[state.position] !== state.turn) continue;
      if (hasNavMesh() && !storeHasRoom()) return false;
      serve(state.position, isHurried());
    }
    state.position = 0;
    state.workLimit = workLimitOf(state.turn + 1);
  }
  dropServed();
  shared.hasCheckedRoutes = 0;
  return true;
}
