// Joining those who have stopped at the same goal. A newcomer walks some way round them before it stops too.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { length, packDirection, TINY } from '../core/math';
import { Body, HAS_FINISHED, IMMOVABLE } from '../neighbours/bodies';
import { finish } from '../routes/orders';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { turnClear, turnedX, turnedZ } from './detour';
import { bodyOfNeighbour, distanceUntil, isInSight, nearby, nearbyCount, sharesTarget } from './nearby';

/** In radii. */
const LOOK_AHEAD: f32 = 4;
/** How far it walks round, as a multiple of its distance from the goal: a little over a radian. */
const CIRCUIT: f32 = 1.2;
/** The most that it turns away from the goal to do so, in sixteenths of a turn. */
const MAX_TURN = 6;

/** One that is closing up is not yet in the way. */
function isGathered(agent: Agent, body: Body): bool {
  return body.is(HAS_FINISHED) && body.reach === 0 && sharesTarget(agent, body);
}

/** Whether a neighbour stands on the goal itself, and has had its chance to step off it. */
function holdsGoal(agent: Agent, index: i32, body: Body): bool {
  if (agent.conduct.secondsBlocked <= (body.is(IMMOVABLE) ? 0.2 : 3)) return false;
  const offset = length(
    agent.motion.x + neighbourX()[index] - agent.orders.targetX,
    agent.motion.z + neighbourZ()[index] - agent.orders.targetZ,
  );
  return offset < agent.settings.radius + body.radius;
}

function stopShort(agent: Agent, self: View): void {
  finish(agent, true);
  self.preferredX = self.preferredZ = 0;
}

/** On the last leg, heads for the agent's place in the gathering, if it has one in sight. Returns whether it does. */
function headForPlace(agent: Agent, self: View, speed: f32): bool {
  if (
    (agent.conduct.shiftX === 0 && agent.conduct.shiftZ === 0) ||
    agent.route.cornerIndex + 1 < agent.route.cornerCount
  )
    return false;
  const x = agent.orders.targetX + agent.conduct.shiftX - agent.motion.x;
  const z = agent.orders.targetZ + agent.conduct.shiftZ - agent.motion.z;
  if (freePart(agent, x, z) < 1) return false;
  self.targetDistance = length(x, z) + TINY;
  self.preferredX = agent.route.routeX = (x * speed) / self.targetDistance;
  self.preferredZ = agent.route.routeZ = (z * speed) / self.targetDistance;
  agent.route.flow = packDirection(x, z);
  return true;
}

/** How far the agent can go before it meets one who will not move for it, up to `limit`. */
function distanceToGathering(agent: Agent, self: View, speed: f32, limit: f32): f32 {
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    if (!isGathered(agent, body) && !holdsGoal(agent, index, body)) continue;
    const free = distanceUntil(
      self,
      index,
      agent.route.routeX / speed,
      agent.route.routeZ / speed,
      agent.settings.radius / 2,
    );
    if (free < limit && isInSight(agent, index)) limit = free;
  }
  return limit;
}

/** Returns false if the way round is shut. */
function walkRound(agent: Agent, self: View, speed: f32): bool {
  const x = agent.route.routeX / speed;
  const z = agent.route.routeZ / speed;
  const look = LOOK_AHEAD * agent.settings.radius;
  if (agent.conduct.circlingSide === 0) {
    const left = turnClear(self, x, z, 1, look, HAS_FINISHED);
    const right = turnClear(self, x, z, -1, look, HAS_FINISHED);
    agent.conduct.circlingSide = left < right || (left === right && agent.noise(2) < 0.5) ? 1 : -1;
  }
  if (turnClear(self, x, z, agent.conduct.circlingSide, look, HAS_FINISHED) > MAX_TURN) return false;
  const feeler = agent.wallRadius + agent.settings.radius;
  if (freePart(agent, turnedX * feeler, turnedZ * feeler) < 1) return false;
  self.preferredX = turnedX * speed;
  self.preferredZ = turnedZ * speed;
  return true;
}

/** Replaces the preferred velocity if a gathering is in the way, and says whether one is. */
export function joinGathering(agent: Agent, self: View): bool {
  const speed = length(agent.route.routeX, agent.route.routeZ);
  if (speed === 0) return false;
  const hasPlace = headForPlace(agent, self, speed);
  const distance = hasPlace ? self.targetDistance : agent.route.remaining;
  const limit = min(LOOK_AHEAD * agent.settings.radius, distance);
  const free: f32 =
    hasPlace && distance < 2 * agent.settings.radius ? 0 : distanceToGathering(agent, self, speed, limit);
  if (free >= limit) return false;

  const isHemmedIn =
    agent.conduct.secondsBlocked > 0 && length(agent.motion.velocityX, agent.motion.velocityZ) < 0.3 * speed;
  agent.conduct.secondsCircling += agent.conduct.interval * (isHemmedIn ? 3 : 1);
  const mayCircle = agent.conduct.secondsCircling * speed < CIRCUIT * (distance - LOOK_AHEAD * agent.settings.radius);
  if (mayCircle && walkRound(agent, self, speed)) return true;
  // Short of its place, it gives those ahead a moment to move on to theirs.
  if (hasPlace && distance >= 2 * agent.settings.radius && agent.conduct.secondsBlocked < 0.5) return true;
  const closeEnough =
    agent.conduct.secondsBlocked > 0
      ? agent.settings.radius * 2
      : agent.settings.personalSpace * 0.4 + agent.settings.radius * 0.1;
  if (free < closeEnough) stopShort(agent, self);
  return true;
}
