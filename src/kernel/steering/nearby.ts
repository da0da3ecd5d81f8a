// The neighbours in the view that are close enough to matter for manners.
import { neighbourRadius, neighbourSlot, neighbourX, neighbourZ, View } from '../avoidance/view';
import { Floats, Ints } from '../core/arrays';
import {
  agreementOf,
  cross,
  dot,
  HUGE,
  least,
  length,
  lengthSquared,
  lengthSquared4,
  most,
  plus,
  splat,
  times,
} from '../core/math';
import { rankScratch } from '../core/scratch';
import { Body, bodyAt, GIVES_WAY } from '../neighbours/bodies';
import { freePart } from '../routes/sight';

import { Agent, RETREATING, TRAVELLING } from '../state/agent';

export let nearbyCount: i32 = 0;

/** The index in the view of the `place`th close neighbour. */
export function nearby(place: i32): i32 {
  return changetype<Ints>(rankScratch())[place];
}

export function bodyOfNeighbour(index: i32): Body {
  return bodyAt(neighbourSlot()[index]);
}

/**
 * From 1 for a neighbour that goes the agent's way to -1 for one that comes against it. Two who face each other may be
 * about to turn into one door, unless they have to pass each other first.
 */
function measureAgreement(agent: Agent, index: i32): f32 {
  const body = bodyOfNeighbour(index);
  const agreement = agreementOf(agent.route.flow, body.flow);
  if (agreement < 0.8 && sharesTarget(agent, body) && agent.has(TRAVELLING) && !agent.has(RETREATING))
    return most(agreement, 0.5);
  const facing = dot(agent.route.routeX, agent.route.routeZ, body.intentX, body.intentZ);
  if (facing >= 0 || body.is(GIVES_WAY)) return agreement;
  const beforeCorner = agent.route.aimDistance + agent.settings.radius;
  if (lengthSquared(neighbourX()[index], neighbourZ()[index]) > beforeCorner * beforeCorner) return agreement;
  const cosine = facing / (length(agent.route.routeX, agent.route.routeZ) * length(body.intentX, body.intentZ));
  return cosine < -0.6 ? least(agreement, cosine) : agreement;
}

/** See `measureAgreement`. Known for a walker, of the close neighbours that are walkers. */
export function agreementWith(place: i32): f32 {
  return changetype<Floats>(rankScratch() + 2048)[place];
}

export function isInSight(agent: Agent, index: i32): bool {
  return freePart(agent, neighbourX()[index], neighbourZ()[index]) === 1;
}

/** Whether a neighbour is on this side of the walls: in sight, or so close that it is just round a corner. */
export function isWithinReach(agent: Agent, index: i32): bool {
  const touching = 1.5 * (agent.settings.radius + neighbourRadius()[index]);
  return lengthSquared(neighbourX()[index], neighbourZ()[index]) < touching * touching || isInSight(agent, index);
}

export function forgetNearby(): void {
  nearbyCount = 0;
}

/** Lists the neighbours whose bodies are within `gap` of the agent's. */
export function listNearby(agent: Agent, self: View, gap: f32): void {
  const list = changetype<Ints>(rankScratch());
  let count = 0;
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const limit = plus(neighbourRadius().lanes(first), splat(self.radius + gap));
    const distancesSquared = lengthSquared4(neighbourX().lanes(first), neighbourZ().lanes(first));
    const close = i32x4.bitmask(f32x4.lt(distancesSquared, times(limit, limit)));
    for (let lane = 0; lane < 4; lane++) {
      list[count] = first + lane;
      count += (close >> lane) & 1;
    }
  }
  nearbyCount = count;
  if (!agent.isWalker) return;
  for (let place = 0; place < count; place++) {
    changetype<Floats>(rankScratch() + 2048)[place] = measureAgreement(agent, list[place]);
  }
}

/** Whether any close neighbour is nearer than this part of the two radii. */
export function isAnyoneWithin(self: View, part: f32): bool {
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    if (length(neighbourX()[index], neighbourZ()[index]) < part * (self.radius + neighbourRadius()[index])) return true;
  }
  return false;
}

/** How far the agent can walk along a unit vector before it comes within `margin` of a neighbour; HUGE if it never does. */
export function distanceUntil(self: View, index: i32, directionX: f32, directionZ: f32, margin: f32): f32 {
  const ahead = dot(directionX, directionZ, neighbourX()[index], neighbourZ()[index]);
  const aside = cross(directionX, directionZ, neighbourX()[index], neighbourZ()[index]);
  const reach = self.radius + neighbourRadius()[index] + margin;
  if (ahead <= 0 || abs(aside) >= reach) return HUGE;
  return most(ahead - sqrt<f32>(reach * reach - aside * aside), 0);
}

/** The same for the first of the close neighbours that have all of `traits`. */
export function freeDistance(self: View, directionX: f32, directionZ: f32, margin: f32, traits: i32): f32 {
  let free = HUGE;
  for (let place = 0; place < nearbyCount; place++) {
    if ((bodyOfNeighbour(nearby(place)).traits & traits) !== traits) continue;
    free = least(free, distanceUntil(self, nearby(place), directionX, directionZ, margin));
  }
  return free;
}

/** Whether two are bound for places too close together for both to stand on. */
export function sharesTarget(agent: Agent, body: Body): bool {
  const reach = agent.settings.radius + body.radius;
  return lengthSquared(agent.orders.targetX - body.targetX, agent.orders.targetZ - body.targetZ) < reach * reach;
}
