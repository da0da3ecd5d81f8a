// What one agent makes of those around it. One pass over its neighbours fills this in; the mode and the rules read it.
import { neighbourIndex, neighbourRadius, neighbourX, neighbourZ, View } from '../avoidance/view';
import { Ints } from '../core/arrays';
import {
  cross,
  dot,
  HUGE,
  lanesBefore,
  length,
  lengthSquared,
  lengthSquared4,
  most,
  plus,
  splat,
  TINY,
  times,
} from '../core/math';
import { listLanes } from '../core/packing';
import { nearbyScratch, situationScratch } from '../core/scratch';
import { Body, bodyAt } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';

/** A neighbour, as the agent sees it. */
@unmanaged
export class Encounter {
  body: Body;
  x: f32;
  z: f32;
  distance: f32;
  /** Where it lies along and to the left of the way that the agent's route goes. */
  ahead: f32;
  aside: f32;
  /** From 1 for one that goes the agent's way to -1 for one that comes against it. */
  agreement: f32;
}

@unmanaged
export class Situation {
  /** The unit vector of the route's velocity, and its speed. All zero for one that has nowhere to go. */
  headingX: f32;
  headingZ: f32;
  pace: f32;
  /** The agent's own rank, while it looks round. */
  rank: i32;
  /** The one with the best right to the place where the agent is, and whether any such has yet to go by. */
  claimant: Body | null;
  isBeingPassed: bool;
  /** Whether there is room to step out of the claimant's way. */
  canStepAside: bool;
  /** The step that would take it out of the claimant's way, or else away from it. */
  escapeX: f32;
  escapeZ: f32;
  /** The least frustration among those ahead of it in its queue, and the rank of the one that it follows. */
  queueFrustration: f32;
  leaderRank: i32;
  /** How far it can walk on before it meets one who will not move for it, and whether that one shares its goal. */
  freeDistance: f32;
  meetsGathering: bool;
  /** Someone who will stay there stands on its goal or, if it has nowhere to go, on its place. */
  isPlaceTaken: bool;
  /** Someone is getting on its link before it. */
  isLinkBusy: bool;
  /** It is near its goal, and so is another who is bound there. */
  sharesGoal: bool;
  /** What the rules for walkers ask for. */
  speedInTurn: f32;
  bearing: f32;
  isRightTaken: bool;
  closingSides: i32;
}

export function blankSituation(agent: Agent): Situation {
  const situation = changetype<Situation>(situationScratch());
  const route = agent.route;
  memory.fill(situationScratch(), 0, offsetof<Situation>());
  situation.pace = length(route.routeX, route.routeZ);
  situation.headingX = route.routeX / (situation.pace + TINY);
  situation.headingZ = route.routeZ / (situation.pace + TINY);
  situation.queueFrustration = situation.freeDistance = situation.speedInTurn = HUGE;
  situation.leaderRank = i32.MAX_VALUE;
  return situation;
}

export function bodyOfNeighbour(index: i32): Body {
  return bodyAt(neighbourIndex()[index]);
}

/** What `listNeighboursWithin` has found. */
export function nearby(): Ints {
  return changetype<Ints>(nearbyScratch());
}

/**
 * Lists the neighbours whose centres are within `range` plus `ownRadii` of their own radii, or within `leastRadii` of
 * those, and returns their number.
 */
export function listNeighboursWithin(self: View, range: f32, ownRadii: f32, leastRadii: f32): i32 {
  let count = 0;
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const radii = neighbourRadius().lanes(first);
    const reach = f32x4.pmax(plus(splat(range), times(radii, splat(ownRadii))), times(radii, splat(leastRadii)));
    const squares = lengthSquared4(neighbourX().lanes(first), neighbourZ().lanes(first));
    const isNear = f32x4.le(squares, times(reach, reach));
    count = listLanes(nearby(), count, first, lanesBefore(isNear, first, self.neighbourCount));
  }
  return count;
}

/** The record is reused for the next neighbour. */
export function encounterWith(situation: Situation, index: i32): Encounter {
  const other = changetype<Encounter>(situationScratch() + offsetof<Situation>());
  other.body = bodyOfNeighbour(index);
  other.x = neighbourX()[index];
  other.z = neighbourZ()[index];
  other.distance = length(other.x, other.z);
  other.ahead = dot(situation.headingX, situation.headingZ, other.x, other.z);
  other.aside = cross(situation.headingX, situation.headingZ, other.x, other.z);
  return other;
}

/** Whether a body is on this side of the walls: in sight, or so close that it is just round a corner. */
export function isWithinReach(agent: Agent, body: Body): bool {
  const x = body.x - agent.motion.x;
  const z = body.z - agent.motion.z;
  const touching: f32 = 1.5 * (agent.radius + body.radius);
  return lengthSquared(x, z) < touching * touching || freePart(agent, x, z) === 1;
}

/** How far a disc at the origin can go along a unit vector before its centre is within `reach` of (x, z); or HUGE. */
export function distanceUntil(x: f32, z: f32, directionX: f32, directionZ: f32, reach: f32): f32 {
  const ahead = dot(directionX, directionZ, x, z);
  const aside = cross(directionX, directionZ, x, z);
  if (ahead <= 0 || abs(aside) >= reach) return HUGE;
  return most(ahead - sqrt<f32>(reach * reach - aside * aside), 0);
}

/** The same, for the agent and the first neighbour that has any of `traits`, with a margin between their bodies. */
export function freeAlong(self: View, directionX: f32, directionZ: f32, margin: f32, traits: i32): f32 {
  let free = HUGE;
  for (let index = 0; index < self.neighbourCount; index++) {
    const body = bodyOfNeighbour(index);
    if (!body.is(traits)) continue;
    const reach = self.radius + body.radius + margin;
    free = min(free, distanceUntil(neighbourX()[index], neighbourZ()[index], directionX, directionZ, reach));
  }
  return free;
}

export function prefer(self: View, directionX: f32, directionZ: f32, speed: f32): void {
  self.preferredX = directionX * speed;
  self.preferredZ = directionZ * speed;
}
