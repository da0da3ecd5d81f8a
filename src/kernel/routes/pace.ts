// How fast a route may be walked: an agent brakes for its end and for sharp corners as its acceleration allows.
import { FOLLOWING, HELP_EASING, PASSING_THROUGH, RETURNING, SURROUNDS } from '../constants';
import { dot, least, length, most, TINY } from '../core/math';
import { Agent } from '../state/agent';
import { END_IS_OUTDATED, NEEDS_ROUTE } from '../state/route';
import { helps, simulation } from '../state/simulation';
import { BRAKING, HELD, OVERSHOOT, SLOWED } from '../tuning';
import { cornerOf, presentCorner } from './corners';

/** The part of its speed at which an agent strolls back to its place. */
const STROLL: f32 = 0.6;

/** How near the end of its route counts as there. */
function stopDistance(agent: Agent): f32 {
  if (!agent.isTravelling) return agent.radius * 0.2;
  if (agent.has(SURROUNDS)) return most(agent.arrivalDistance, agent.role.waitsAt);
  if (!agent.has(PASSING_THROUGH)) return agent.arrivalDistance;
  // Nobody queues for the exact spot of a waypoint.
  const radii: f32 = agent.conduct.frustration > (SLOWED + HELD) / 2 ? 6 : 2;
  return most(agent.arrivalDistance, most(radii * agent.radius, agent.gait.pace * agent.schedule.interval));
}

export function isChasing(agent: Agent): bool {
  return agent.has(FOLLOWING) && agent.isTravelling && simulation().tick < agent.orders.goalStillAt;
}

function isAtPlace(agent: Agent): bool {
  const x = agent.orders.goalX + agent.advice.placeX - agent.motion.x;
  const z = agent.orders.goalZ + agent.advice.placeZ - agent.motion.z;
  return length(x, z) < (agent.conduct.frustration > HELD ? 1 : 0.3) * agent.radius && !isChasing(agent);
}

/** Whether the walk is over. An outdated route must be renewed first. */
export function isAtEnd(agent: Agent): bool {
  const route = agent.route;
  if (route.cornerCount === 0 || route.lengthAfterRoute > 0 || presentCorner(agent).link !== 0) return false;
  if (agent.has(SURROUNDS) && agent.hasPlace && agent.isTravelling)
    return isAtPlace(agent) && !(route.need & NEEDS_ROUTE);
  const left = route.remaining - stopDistance(agent);
  const wallRadius = agent.gait.wallRadius;
  // A wide body cannot put its centre on a point next to a wall, nor reach the end of a route into a gap too narrow for it.
  const isBesideWall = agent.conduct.frustration > HELD && left < 1.5 * wallRadius;
  const isAtGap = agent.conduct.frustration > 2 * HELD && route.isUnreachable !== 0 && wallRadius > 0;
  if ((left > agent.radius * 0.01 && !isBesideWall && !isAtGap) || isChasing(agent)) return false;
  return (route.need & END_IS_OUTDATED) === 0;
}

/** The speed that can be kept until the next thought, and still be brought down to `final` within the distance. */
function speedBefore(agent: Agent, distance: f32, final: f32): f32 {
  // One with others on its heels brakes as late as it can.
  const braking: f32 = (agent.conduct.isMerging ? 1 : BRAKING) * agent.settings.acceleration;
  const lost = braking * agent.schedule.interval;
  const square = final * final + 2 * braking * distance;
  return most(square / (sqrt<f32>(lost * lost + square) + lost + TINY), final);
}

/** Corners that come in quick succession make one turn, so the turn is measured to a point a stop's length on. */
function speedForCorner(agent: Agent, pace: f32): f32 {
  const route = agent.route;
  const room = agent.settings.acceleration * OVERSHOOT * agent.radius;
  if (pace * pace <= room / 2 || route.cornerIndex + 1 >= route.cornerCount || !helps(HELP_EASING)) return pace;
  if (speedBefore(agent, route.aimDistance, 0) >= pace) return pace;
  const corner = presentCorner(agent);
  const stop = (pace * pace) / (2 * agent.settings.acceleration);
  let next = cornerOf(agent, route.cornerIndex + 1);
  for (let index = route.cornerIndex + 2; index < route.cornerCount; index++) {
    if (length(next.x - corner.x, next.z - corner.z) < stop) next = cornerOf(agent, index);
  }
  const along = dot(corner.x - agent.motion.x, corner.z - agent.motion.z, next.x - corner.x, next.z - corner.z);
  const cosine = along / (route.aimDistance * length(next.x - corner.x, next.z - corner.z) + TINY);
  return speedBefore(agent, route.aimDistance, least(sqrt<f32>(room / most(1 - cosine, 1e-3)), pace));
}

/** The speed at which to make up a distance to something that moves. */
export function closingSpeed(agent: Agent, distance: f32): f32 {
  return least(speedBefore(agent, distance, 0), distance / (2 * agent.gait.beat));
}

/** A chaser matches its target's speed along the way, and brakes only for the rest. */
function speedForEnd(agent: Agent, aimX: f32, aimZ: f32): f32 {
  const remaining = agent.route.remaining;
  if (agent.has(PASSING_THROUGH) && agent.isTravelling)
    return speedBefore(agent, remaining + 2 * stopDistance(agent), 0);
  const left = remaining - stopDistance(agent);
  if (!isChasing(agent)) return speedBefore(agent, most(left, 0) + least(stopDistance(agent), 0.4 * agent.radius), 0);
  const fleeing = dot(agent.orders.goalVelocityX, agent.orders.goalVelocityZ, aimX, aimZ);
  return most(most(fleeing, 0) + copysign<f32>(closingSpeed(agent, abs(left)), left), 0);
}

/** The speed at which to walk along the unit vector `aim`. */
export function paceAlong(agent: Agent, aimX: f32, aimZ: f32): f32 {
  const pace: f32 = agent.gait.pace * (agent.is(RETURNING) && !agent.hasPlace ? STROLL : 1);
  if (presentCorner(agent).link !== 0) return least(pace, agent.route.aimDistance / agent.schedule.interval);
  return least(least(pace, speedForCorner(agent, pace)), speedForEnd(agent, aimX, aimZ));
}
