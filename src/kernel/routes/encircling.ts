// The last stretch of one who surrounds a target: it cuts the target off, goes round it, and keeps its place beside it.
import { clamp, cross, dot, least, length, most, packDirection, TINY } from '../core/math';
import { Agent } from '../state/agent';
import { simulation } from '../state/simulation';
import { ACROSS_PACE, ROUNDING_COSINE, ROUNDING_WIDTH } from '../tuning';
import { closingSpeed, isChasing } from './pace';
import { freePart } from './sight';

/** Keeps the bearing of the moving point (x, z) constant, which is the shortest way to meet it. False if a wall is between. */
function intercept(agent: Agent, x: f32, z: f32, wayLeft: f32): bool {
  const route = agent.route;
  const pace = agent.gait.pace;
  const distance = length(x, z) + TINY;
  const margin: f32 = 1 + (agent.hasPlace ? 0 : agent.gait.wallRadius / distance);
  if (freePart(agent, x * margin, z * margin) < 1) return false;
  const aimX = x / distance;
  const aimZ = z / distance;
  const fleesX: f32 = isChasing(agent) ? agent.orders.goalVelocityX : 0;
  const fleesZ: f32 = isChasing(agent) ? agent.orders.goalVelocityZ : 0;
  const across = clamp(cross(aimX, aimZ, fleesX, fleesZ), -ACROSS_PACE * pace, ACROSS_PACE * pace);
  const spare = sqrt<f32>(pace * pace - across * across);
  const along = clamp(dot(aimX, aimZ, fleesX, fleesZ) + closingSpeed(agent, wayLeft), -spare, spare);
  route.routeX = aimX * along - aimZ * across;
  route.routeZ = aimZ * along + aimX * across;
  route.aimDistance = wayLeft + length(fleesX, fleesZ) * 4 * agent.gait.beat;
  route.flow = packDirection(route.routeX, route.routeZ);
  return true;
}

/** For a place on the far side: heads along the tangent to its ring, or a little way round that. (x, z) is the target. */
function goRoundRing(agent: Agent, x: f32, z: f32): bool {
  const advice = agent.advice;
  const ring = length(advice.placeX, advice.placeZ);
  const distance = length(x, z) + TINY;
  const cosine = least(ring / distance, ROUNDING_COSINE);
  if (-dot(x, z, advice.placeX, advice.placeZ) >= cosine * ring * distance) return false;
  const sine = copysign<f32>(sqrt<f32>(1 - cosine * cosine), cross(advice.placeX, advice.placeZ, x, z));
  const part = (ring + ROUNDING_WIDTH * agent.radius) / distance;
  const wayLeft = length(x + advice.placeX, z + advice.placeZ);
  return intercept(agent, x - (x * cosine - z * sine) * part, z - (z * cosine + x * sine) * part, wayLeft);
}

/** Leaves the route's own velocity as it is while walls are in the way. */
export function encircle(agent: Agent): void {
  const orders = agent.orders;
  const route = agent.route;
  if (!agent.isTravelling || route.isUnreachable || route.cornerIndex + 1 < route.cornerCount) return;
  if (route.lengthAfterRoute > 0) return;
  // The goal is written only every few ticks.
  const seconds: f32 = isChasing(agent) ? ((simulation().tick - orders.goalMovedAt) as f32) * simulation().timeStep : 0;
  const x = orders.goalX + orders.goalVelocityX * seconds - agent.motion.x;
  const z = orders.goalZ + orders.goalVelocityZ * seconds - agent.motion.z;
  if (agent.hasPlace && goRoundRing(agent, x, z)) return;
  const toX = x + agent.advice.placeX;
  const toZ = z + agent.advice.placeZ;
  const short: f32 = agent.hasPlace ? 0 : most(agent.advice.waitsAt, agent.arrivalDistance);
  if (agent.hasPlace || (isChasing(agent) && length(toX, toZ) > short))
    intercept(agent, toX, toZ, length(toX, toZ) - short);
}
