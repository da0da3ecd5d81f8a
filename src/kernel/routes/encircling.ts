// The last stretch of one who surrounds a target: it cuts the target off, goes round it, and keeps its place beside it.
import { clamp, cross, dot, least, length, most, packDirection, TINY } from '../core/math';
import { Agent } from '../state/agent';
import { simulation } from '../state/simulation';
import {
  ACROSS_PACE,
  FORESIGHT_RANGE,
  FORESIGHT_SECONDS,
  ROUNDING_COSINE,
  ROUNDING_WIDTH,
  SQUEEZING_PAST,
} from '../tuning';
import { closingSpeed, isChasing } from './pace';
import { freePart, sees } from './sight';

/** The seconds of the target's motion that places are chosen for. */
export function foresightOf(agent: Agent): f32 {
  const speed = length(agent.orders.goalVelocityX, agent.orders.goalVelocityZ);
  return isChasing(agent) ? least(FORESIGHT_SECONDS, (FORESIGHT_RANGE * agent.radius) / (speed + TINY)) : 0;
}

/** Keeps the bearing of the moving point (x, z) constant, which is the shortest way to meet it. False if it is out of sight. */
function intercept(agent: Agent, x: f32, z: f32, wayLeft: f32): bool {
  const route = agent.route;
  const pace = agent.gait.pace;
  const distance = length(x, z) + TINY;
  if (!sees(agent, agent.motion.x + x, agent.orders.goalY, agent.motion.z + z)) return false;
  const aimX = x / distance;
  const aimZ = z / distance;
  const fleesX: f32 = isChasing(agent) ? agent.orders.goalVelocityX : 0;
  const fleesZ: f32 = isChasing(agent) ? agent.orders.goalVelocityZ : 0;
  const across = clamp(cross(aimX, aimZ, fleesX, fleesZ), -ACROSS_PACE * pace, ACROSS_PACE * pace);
  const spare = sqrt<f32>(pace * pace - across * across);
  const along = clamp(dot(aimX, aimZ, fleesX, fleesZ) + closingSpeed(agent, wayLeft), -spare, spare);
  // The way to where they would meet may lead into a wall that the way to the point does not.
  const soon: f32 = 4 * agent.gait.beat;
  const isOpen = freePart(agent, (aimX * along - aimZ * across) * soon, (aimZ * along + aimX * across) * soon) === 1;
  route.routeX = aimX * along - (isOpen ? aimZ * across : 0);
  route.routeZ = aimZ * along + (isOpen ? aimX * across : 0);
  route.aimDistance = wayLeft + length(fleesX, fleesZ) * soon;
  route.flow = packDirection(route.routeX, route.routeZ);
  return true;
}

/** Whether a point that moves with the target can be walked to, now and in a moment. */
function staysOpen(agent: Agent, x: f32, z: f32): bool {
  const seconds = foresightOf(agent);
  const orders = agent.orders;
  const isOpen = freePart(agent, x, z) === 1;
  return isOpen && freePart(agent, x + orders.goalVelocityX * seconds, z + orders.goalVelocityZ * seconds) === 1;
}

/** For a place on the far side: heads along the tangent to its ring, or a little way round that. (x, z) is the target. */
function goRoundRing(agent: Agent, x: f32, z: f32): bool {
  const advice = agent.advice;
  const ring = length(advice.placeX, advice.placeZ);
  const distance = length(x, z) + TINY;
  const cosine = least(ring / distance, ROUNDING_COSINE);
  if (-dot(x, z, advice.placeX, advice.placeZ) >= cosine * ring * distance) return false;
  const sine = copysign<f32>(sqrt<f32>(1 - cosine * cosine), cross(advice.placeX, advice.placeZ, x, z));
  const outX = (z * sine - x * cosine) / distance;
  const outZ = -(z * cosine + x * sine) / distance;
  const wayLeft = length(x + advice.placeX, z + advice.placeZ);
  const wide = ring + ROUNDING_WIDTH * agent.radius;
  const tight = most(ring - SQUEEZING_PAST * agent.radius, ring / 2);
  const out = staysOpen(agent, x + outX * wide, z + outZ * wide) ? wide : tight;
  return intercept(agent, x + outX * out, z + outZ * out, wayLeft);
}

/** Leaves the route's own velocity as it is while walls are in the way. */
export function encircle(agent: Agent): void {
  const orders = agent.orders;
  const route = agent.route;
  const isOnLastLeg = route.cornerIndex + 1 >= route.cornerCount && route.lengthAfterRoute === 0;
  if (!agent.isTravelling || route.isUnreachable || !(agent.hasPlace || isOnLastLeg)) return;
  // The goal is written only every few ticks.
  const seconds: f32 = isChasing(agent) ? ((simulation().tick - orders.goalMovedAt) as f32) * simulation().timeStep : 0;
  const x = orders.goalX + orders.goalVelocityX * seconds - agent.motion.x;
  const z = orders.goalZ + orders.goalVelocityZ * seconds - agent.motion.z;
  if (agent.hasPlace && goRoundRing(agent, x, z)) return;
  const toX = x + agent.advice.placeX;
  const toZ = z + agent.advice.placeZ;
  const short: f32 = agent.hasPlace ? 0 : most(agent.role.waitsAt, agent.arrivalDistance);
  if (agent.hasPlace || (isChasing(agent) && length(toX, toZ) > short))
    intercept(agent, toX, toZ, length(toX, toZ) - short);
}
