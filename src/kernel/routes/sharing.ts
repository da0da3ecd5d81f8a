// Each member of a group has its own route, and two may pass on either side of a building. This brings them back to one.
import { IN_THE_OPEN, MAX_CORNERS, TURNS_LEFT, TURNS_RIGHT } from '../constants';
import { HUGE, least, length, nearestAlong, TINY } from '../core/math';
import { addCorner, bendAt, pathCorner } from '../search/path';
import { request } from '../search/request';
import { Agent } from '../state/agent';
import { NEEDS_NOTHING } from '../state/route';
import { FORK_RANGE } from '../tuning';
import { adoptPath, appendRoute } from './adoption';
import { cornerOf, presentCorner, storeHasRoom } from './corners';
import { sees } from './sight';

function distanceToRoute(guide: Agent, x: f32, z: f32): f32 {
  let nearest = HUGE;
  let fromX = guide.motion.x - x;
  let fromZ = guide.motion.z - z;
  for (let index = guide.route.cornerIndex; index < guide.route.cornerCount; index++) {
    const alongX = cornerOf(guide, index).x - x - fromX;
    const alongZ = cornerOf(guide, index).z - z - fromZ;
    const part = nearestAlong(fromX, fromZ, alongX, alongZ);
    nearest = least(nearest, length(fromX + alongX * part, fromZ + alongZ * part));
    fromX += alongX;
    fromZ += alongZ;
  }
  return nearest;
}

/** Whether one of the agent's next turns lies farther than `tolerance` from the guide's route. */
function forks(agent: Agent, guide: Agent, tolerance: f32): bool {
  for (let index = agent.route.cornerIndex; index + 1 < agent.route.cornerCount; index++) {
    const corner = cornerOf(agent, index);
    if (distanceToRoute(guide, corner.x, corner.z) > tolerance) return true;
    if (length(corner.x - agent.motion.x, corner.z - agent.motion.z) > FORK_RANGE * agent.radius) break;
  }
  return false;
}

function hasWholeRoute(agent: Agent): bool {
  const route = agent.route;
  return route.need === NEEDS_NOTHING && route.lengthAfterRoute === 0 && route.cornerCount < MAX_CORNERS - 2;
}

function mayTakeRoute(agent: Agent, guide: Agent): bool {
  const fits = agent.settings.filter === guide.settings.filter && agent.gait.wallRadius <= guide.gait.wallRadius;
  return fits && hasWholeRoute(agent) && hasWholeRoute(guide) && storeHasRoom();
}

/** A corner that the agent may cut as soon as it sees the next. */
function loosen(index: i32): void {
  const turnsLeft = bendAt(pathCorner(index - 1), pathCorner(index), pathCorner(index + 1)) > 0;
  pathCorner(index).info = IN_THE_OPEN | (turnsLeft ? TURNS_LEFT : TURNS_RIGHT);
}

/** For one thread only. The route goes by the guide's corners, and from the guide's end to the agent's own. */
export function shareRoute(agent: Agent, guide: Agent, tolerance: f32): void {
  if (!mayTakeRoute(agent, guide) || !forks(agent, guide, tolerance)) return;
  const corner = presentCorner(guide);
  const part: f32 = agent.radius / (length(corner.x - agent.motion.x, corner.z - agent.motion.z) + TINY);
  const isInSight = sees(
    agent,
    corner.x + (agent.motion.x - corner.x) * part,
    corner.y,
    corner.z + (agent.motion.z - corner.z) * part,
  );
  if (!isInSight && !sees(agent, guide.motion.x, guide.motion.y, guide.motion.z)) return;
  const end = cornerOf(agent, agent.route.cornerCount - 1);
  pathCorner(-1).set(agent.motion.x, agent.motion.y, agent.motion.z, 0);
  request().pathCount = 0;
  if (!isInSight) addCorner(guide.motion.x, guide.motion.y, guide.motion.z, 0);
  appendRoute(guide, guide.route.cornerIndex);
  addCorner(end.x, end.y, end.z, 0);
  if (request().pathCount < 2) return;
  if (!isInSight) loosen(0);
  loosen(request().pathCount - 2);
  adoptPath(agent, 0);
}
