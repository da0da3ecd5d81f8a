// Joining those who have stopped at the same goal. A newcomer walks some way round them before it stops too, so that
// they gather in a ring and not in a tail toward where they came from.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { length, packDirection, TINY } from '../core/math';
import { T } from '../core/tune';
import { Body, HAS_FINISHED, IMMOVABLE } from '../neighbours/bodies';
import { finish } from '../routes/orders';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { bodyOfNeighbour, distanceUntil, nearby, nearbyCount, sharesTarget } from './nearby';
import { turnClear, turnedX, turnedZ } from './detour';

function isGathered(agent: Agent, body: Body): bool {
  return body.is(HAS_FINISHED) && body.reach === 0 && sharesTarget(agent, body);
}

/** Whether a neighbour stands on the goal itself, and has had its chance to step off it. */
function holdsGoal(agent: Agent, index: i32, body: Body): bool {
  if (agent.secondsBlocked <= (body.is(IMMOVABLE) ? 0.2 : 3)) return false;
  const offset = length(agent.x + neighbourX()[index] - agent.targetX, agent.z + neighbourZ()[index] - agent.targetZ);
  return offset < agent.radius + body.radius;
}

function stopShort(agent: Agent, self: View): void {
  finish(agent, true);
  self.preferredX = self.preferredZ = 0;
}

/** Near the goal, turns the route's velocity toward the place that the gathering closes in on. Returns how far that is. */
function headForShift(agent: Agent, speed: f32): f32 {
  const shift = length(agent.shiftX, agent.shiftZ);
  if (shift === 0 || agent.cornerIndex + 1 < agent.cornerCount) return agent.remaining;
  const x = agent.targetX + agent.shiftX - agent.x;
  const z = agent.targetZ + agent.shiftZ - agent.z;
  if (freePart(agent, x, z) < 1) return agent.remaining;
  const distance = length(x, z) + TINY;
  agent.routeX = (x * speed) / distance;
  agent.routeZ = (z * speed) / distance;
  agent.flow = packDirection(x, z);
  return distance;
}

/** Replaces the preferred velocity if a gathering is in the way, and says whether one is. */
export function joinGathering(agent: Agent, self: View): bool {
  const speed = length(agent.routeX, agent.routeZ);
  if (speed === 0) return false;
  const distance = headForShift(agent, speed);
  if (distance !== agent.remaining) {
    self.preferredX = agent.routeX;
    self.preferredZ = agent.routeZ;
    self.targetDistance = distance;
    if (distance < 2 * agent.radius) {
      stopShort(agent, self);
      return true;
    }
  }
  const headingX = agent.routeX / speed;
  const headingZ = agent.routeZ / speed;
  const look: f32 = T(56, 4) * agent.radius;
  let nearest = look;
  let blocker = -1;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    if (!isGathered(agent, body) && !holdsGoal(agent, index, body)) continue;
    const free = distanceUntil(self, index, headingX, headingZ, agent.radius / 2);
    if (free >= nearest || free > distance || freePart(agent, neighbourX()[index], neighbourZ()[index]) < 1) continue;
    nearest = free;
    blocker = index;
  }
  if (blocker < 0) return false;

  agent.secondsCircling += self.interval * (agent.secondsBlocked > 0 && length(agent.velocityX, agent.velocityZ) < 0.3 * speed ? T(59, 3) : 1);
  const mayCircle =  agent.secondsCircling * speed < T(91, 1.2) * (distance - 4 * agent.radius);
  if (mayCircle) {
    if (agent.circlingSide === 0) {
      const left = turnClear(self, headingX, headingZ, 1, look, HAS_FINISHED);
      const right = turnClear(self, headingX, headingZ, -1, look, HAS_FINISHED);
      agent.circlingSide = left < right || (left === right && agent.noise(2) < 0.5) ? 1 : -1;
    }
    const steps = turnClear(self, headingX, headingZ, agent.circlingSide, look, HAS_FINISHED);
    const feeler = agent.wallRadius + agent.radius;
    if ((steps as f32) <= T(58, 6.5) && freePart(agent, turnedX * feeler, turnedZ * feeler) === 1) {
      self.preferredX = turnedX * speed;
      self.preferredZ = turnedZ * speed;
      return true;
    }
  }
  const patient = agent.shiftX !== 0 && agent.secondsBlocked < T(95, 0.5);
  if (patient) return true;
  if (nearest < 0.4 * agent.personalSpace + 0.1 * agent.radius || (agent.secondsBlocked > 0 && nearest < 2 * agent.radius)) stopShort(agent, self);
  return true;
}
