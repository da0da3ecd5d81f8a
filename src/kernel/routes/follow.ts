// The velocity that the route of each agent who is due asks for.
import { EVICTED, HELP_UNSTICKING, IN_FORMATION, ON_LINK, PAUSED, STEERED, SURROUNDS } from '../constants';
import { least, length, packDirection, TINY } from '../core/math';
import { Agent } from '../state/agent';
import { hasNavMesh, helps, simulation } from '../state/simulation';
import { BETWEEN_ROUTES, FLOW_RANGE, SEEKS_ROUTE } from '../tuning';
import { takeAim } from './aim';
import { cornerOf, presentCorner } from './corners';
import { encircle } from './encircling';
import { paceAlong } from './pace';
import { askIfDue, seekOtherRoute } from './requests';
import { beginTurn } from './schedule';
import { freePart } from './sight';
import { trackPassage } from './survey';

/** In strides: how far a steered agent is taken to be going. */
const STEERED_DISTANCE: f32 = 40;

/** Those who come at a door from both sides of it face each other, but are going the same way. */
function flowOf(agent: Agent): i32 {
  const route = agent.route;
  const corner = presentCorner(agent);
  let x = corner.x - agent.motion.x;
  let z = corner.z - agent.motion.z;
  const beyond = FLOW_RANGE * agent.gait.stride - route.aimDistance;
  if (beyond > 0 && corner.info !== 0 && route.cornerIndex + 1 < route.cornerCount) {
    const next = cornerOf(agent, route.cornerIndex + 1);
    const part = beyond / (length(next.x - corner.x, next.z - corner.z) + TINY);
    x += (next.x - corner.x) * part;
    z += (next.z - corner.z) * part;
  }
  return packDirection(x, z);
}

/** An agent that is held up looks for another way now and then. */
function reconsiderRoute(agent: Agent): void {
  const route = agent.route;
  const tick = simulation().tick;
  const seeks = agent.conduct.frustration > SEEKS_ROUTE && helps(HELP_UNSTICKING) && hasNavMesh() && agent.isTravelling;
  if (route.nextSearch === 0) {
    if (seeks) route.nextSearch = tick + agent.ticksIn(BETWEEN_ROUTES * (0.15 + 0.7 * agent.noise(tick)));
  } else if (tick >= route.nextSearch) {
    route.nextSearch = seeks ? tick + agent.ticksIn(BETWEEN_ROUTES * (0.5 + agent.noise(tick))) : 0;
    if (seeks) seekOtherRoute(agent, 1);
  }
}

/** On the last leg, heads for the agent's place in a gathering, if it has one in sight. */
function headForPlace(agent: Agent, pace: f32): void {
  const route = agent.route;
  const x = agent.orders.goalX + agent.advice.placeX - agent.motion.x;
  const z = agent.orders.goalZ + agent.advice.placeZ - agent.motion.z;
  if (route.cornerIndex + 1 < route.cornerCount || !agent.isTravelling || freePart(agent, x, z) < 1) return;
  route.aimDistance = length(x, z) + TINY;
  route.routeX = (x * pace) / route.aimDistance;
  route.routeZ = (z * pace) / route.aimDistance;
  route.flow = packDirection(x, z);
}

/** Blends the route's velocity with the one that keeps the agent's station. `pace` is the most that the route allows. */
function keepStation(agent: Agent, pace: f32): void {
  const route = agent.route;
  const role = agent.role;
  if (role.marchPace === 0 || !agent.isTravelling) return;
  const speed = pace < agent.gait.pace ? least(pace, role.marchPace) : role.marchPace;
  const own: f32 = ((1 - role.inStation) * speed) / (pace + TINY);
  route.routeX = route.routeX * own + role.marchX * role.inStation;
  route.routeZ = route.routeZ * own + role.marchZ * role.inStation;
}

function followRoute(agent: Agent): void {
  const route = agent.route;
  reconsiderRoute(agent);
  askIfDue(agent);
  takeAim(agent);
  const before = route.remaining;
  route.remaining = route.aimDistance + route.lengthAfterCorner;
  trackPassage(agent, before - route.remaining);
  const pace = paceAlong(agent, route.routeX, route.routeZ);
  route.routeX *= pace;
  route.routeZ *= pace;
  route.flow = flowOf(agent);
  if (agent.has(SURROUNDS)) encircle(agent);
  else if (route.cornerInfo === 0 && agent.hasPlace) headForPlace(agent, pace);
  else if (agent.has(IN_FORMATION)) keepStation(agent, pace);
}

function followSteering(agent: Agent): void {
  const route = agent.route;
  const settings = agent.settings;
  const part = least(settings.maxSpeed / (length(settings.steerX, settings.steerZ) + TINY), 1);
  route.routeX = settings.steerX * part;
  route.routeZ = settings.steerZ * part;
  route.flow = packDirection(settings.steerX, settings.steerZ);
  route.aimDistance = STEERED_DISTANCE * agent.gait.stride;
}

export function follow(agent: Agent): void {
  if (!beginTurn(agent)) return;
  if (agent.has(PAUSED) || agent.is(ON_LINK | EVICTED)) agent.route.routeX = agent.route.routeZ = 0;
  else if (agent.has(STEERED)) followSteering(agent);
  else if (agent.route.cornerCount > 0) followRoute(agent);
}
