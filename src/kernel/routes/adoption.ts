// Whether an agent takes the path that a search has found, and how that is joined to the route that it has.
import { IN_THE_OPEN, TURNS_LEFT, TURNS_RIGHT } from '../constants';
import { length, most } from '../core/math';
import { castRay } from '../navmesh/ray';
import { Corner } from '../search/corner';
import { jamCost } from '../search/jams';
import { addCorner, bendAt, pathCorner } from '../search/path';
import { request } from '../search/request';
import { Agent } from '../state/agent';
import { CLEARLY_BETTER } from '../tuning';
import { cornerOf, legAfter, presentCorner, takeCorners } from './corners';
import { surveyAgain } from './requests';

/** In radii: the part of the way that the margin for a better route is taken from. */
const NEARBY: f32 = 80;

function costOf(first: Corner, count: i32): f32 {
  const jamWeight = request().jamWeight;
  let cost: f32 = 0;
  let from = pathCorner(-1);
  for (let index = 0; index < count; index++) {
    const to = first.plus(index);
    cost += length(to.x - from.x, to.z - from.z);
    if (jamWeight > 0) cost += jamWeight * jamCost(from.x, from.y, from.z, to.x, to.y, to.z);
    from = to;
  }
  return cost;
}

/** Than the present route up to the corner `last`, at which the path ends too. Else the agent would flip between two. */
export function isClearlyBetter(agent: Agent, last: i32): bool {
  const route = agent.route;
  const first = cornerOf(agent, route.cornerIndex);
  const present = costOf(first, last + 1 - route.cornerIndex);
  const other = costOf(pathCorner(0), request().pathCount);
  // The margin is a part of the delay and the nearby way, not of a long journey beyond.
  let compared = route.remaining - route.lengthAfterCorner;
  for (let index = route.cornerIndex; index < last; index++) compared += legAfter(cornerOf(agent, index));
  return present - other > (1 - CLEARLY_BETTER) * (present - most(compared - NEARBY * agent.radius, 0));
}

/** What the agent knows of the way to a corner that it keeps still holds. */
export function adoptPath(agent: Agent, rest: f32): void {
  const route = agent.route;
  const corner = pathCorner(0);
  const isSame = corner.side !== 0 && corner.x === route.cornerX && corner.z === route.cornerZ;
  const room = route.cornerRoom;
  const distance = route.remaining - route.lengthAfterCorner;
  takeCorners(agent, corner, request().pathCount, rest);
  if (isSame) route.cornerRoom = room;
  else surveyAgain(agent);
  route.remaining =
    route.lengthAfterCorner + (isSame ? distance : length(corner.x - agent.motion.x, corner.z - agent.motion.z));
}

/** Continues the path with the present route's corners from `first` on. */
export function appendRoute(agent: Agent, first: i32): void {
  for (let index = first; index < agent.route.cornerCount; index++) {
    const corner = cornerOf(agent, index);
    addCorner(corner.x, corner.y, corner.z, corner.info);
  }
}

/** Whether a straight walk from `end`, which is in the given polygon, gets to the corner. */
function isInSightOf(corner: Corner, end: Corner, polygon: i32, agent: Agent): bool {
  const backX = corner.x - end.x;
  const backZ = corner.z - end.z;
  request().work += 4;
  return (
    (1 - castRay(polygon, end.x, end.z, backX, backZ, request().filter, 1)) * length(backX, backZ) <= agent.radius / 8
  );
}

/** For a path to a field's goal, which has the request's end in sight: goes on to that, and cuts what it can. */
export function extendPath(agent: Agent): void {
  const wanted = request();
  const end = changetype<Corner>(wanted.end(0));
  let last = wanted.pathCount - 1;
  pathCorner(last).info =
    IN_THE_OPEN | (bendAt(pathCorner(last - 1), pathCorner(last), end) > 0 ? TURNS_LEFT : TURNS_RIGHT);
  while (
    last > 0 &&
    pathCorner(last).side !== 0 &&
    isInSightOf(pathCorner(last - 1), end, wanted.end(0).polygon, agent)
  )
    last--;
  wanted.pathCount = last + 1;
  addCorner(end.x, end.y, end.z, 0);
}

/** For a goal that has moved a little: bends the present route to the path's end, unless the path is clearly better. */
export function keepOldWay(agent: Agent): bool {
  const route = agent.route;
  const wanted = request();
  const left = route.cornerCount - route.cornerIndex;
  const startsAlike = pathCorner(0).x === presentCorner(agent).x && pathCorner(0).z === presentCorner(agent).z;
  if (left < 2 || wanted.pathCount < 2 || (startsAlike && left < 3)) return false;
  if (route.lengthAfterRoute > 0 || wanted.isCutShort || wanted.endCount > 1) return false;
  const end = pathCorner(wanted.pathCount - 1);
  if (!isInSightOf(cornerOf(agent, route.cornerCount - 2), end, wanted.end(0).polygon, agent)) return false;
  cornerOf(agent, route.cornerCount - 1).set(end.x, end.y, end.z, 0);
  if (isClearlyBetter(agent, route.cornerCount - 1)) return false;
  wanted.pathCount = 0;
  appendRoute(agent, route.cornerIndex);
  return true;
}
