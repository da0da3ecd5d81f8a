// Taking turns at a narrow opening. Those who converge on it keep their distances to it apart, as if they were already
// in one file, so they arrive one after another instead of wedging each other in the mouth.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { KIND_PEDESTRIAN } from '../constants';
import { clamp, cross, dot, HUGE, least, length, most, TINY } from '../core/math';
import { GIVES_WAY, WAITS_FOR_LANE, WALKS } from '../neighbours/bodies';
import { presentCorner } from '../routes/corners';
import { findOpening } from '../routes/opening';
import { Agent } from '../state/agent';
import { modelAt } from '../state/model';
import { agreementWith, bodyOfNeighbour, nearby, nearbyCount } from './nearby';

// In radii. Gaps are in the navmesh, so they are two radii less than between the real walls.
/** How near the corner the taking of turns begins. */
export const MERGE_RANGE: f32 = 7.9;
const WIDEST_GAP: f32 = 2.8;
/** Recorded people take turns at wider doors than a game's crowd has the patience for. */
const WIDEST_PEDESTRIAN_GAP: f32 = 6;
/** The gap that lets one file through, and what each further file needs. */
const ONE_FILE_GAP: f32 = 1.4;
const GAP_PER_FILE: f32 = 1.5;
const SPACING: f32 = 1.7;

/** The seconds in which slack in the spacing is taken up, and the part of the leader's speed that is matched. */
const CATCH_UP_SECONDS: f32 = 0.26;
const MATCHING: f32 = 0.69;
/** The part of the speed that is left to one who waits its turn. Never zero, so that others see where it means to go. */
const CREEP: f32 = 0.02;
const STILL: f32 = 2 * CREEP;

/** The opening's middle is relative to the agent, and `through` is the unit vector into it. */
function speedInTurn(agent: Agent, mouthX: f32, mouthZ: f32, throughX: f32, throughZ: f32, files: f32): f32 {
  const own = length(mouthX, mouthZ);
  const ownOffAxis = abs(cross(mouthX, mouthZ, throughX, throughZ));
  let allowed = HUGE;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    if (!body.is(WALKS) || body.is(WAITS_FOR_LANE) || agreementWith(place) < 0) continue;
    const x = neighbourX()[index] - mouthX;
    const z = neighbourZ()[index] - mouthZ;
    const past = dot(x, z, throughX, throughZ);
    const other = past > agent.settings.radius / 4 ? -past : length(x, z);
    if (other >= own) continue;
    const going: f32 = body.is(GIVES_WAY) ? 0 : length(body.velocityX, body.velocityZ);
    // One beside the door may be measuring to its near end while this agent measures to its far end, and be waiting too.
    const isAside = abs(cross(x, z, throughX, throughZ)) > ownOffAxis + agent.settings.radius;
    if (isAside && going < STILL * agent.settings.speed && own - other < 2 * agent.settings.radius) continue;
    allowed = least(
      allowed,
      ((own - other) * files - SPACING * agent.settings.radius) / CATCH_UP_SECONDS + MATCHING * going,
    );
  }
  return allowed;
}

export function takeTurns(agent: Agent, self: View): void {
  const corner = presentCorner(agent);
  if (corner.side === 0 || nearbyCount === 0 || agent.route.aimDistance > MERGE_RANGE * agent.settings.radius) return;
  if (agent.route.openingX === HUGE) findOpening(agent, corner, self.wallCount);
  const width = length(agent.route.openingX, agent.route.openingZ) + TINY;
  const gap = (width - 2 * agent.wallRadius) / agent.settings.radius;
  const mouthX = corner.x + agent.route.openingX / 2 - agent.motion.x;
  const mouthZ = corner.z + agent.route.openingZ / 2 - agent.motion.z;
  const throughX = (-corner.side * agent.route.openingZ) / width;
  const throughZ = (corner.side * agent.route.openingX) / width;
  const widest = modelAt(agent.settings.model).kind === KIND_PEDESTRIAN ? WIDEST_PEDESTRIAN_GAP : WIDEST_GAP;
  if (gap > widest || dot(mouthX, mouthZ, throughX, throughZ) < -agent.settings.radius / 2) return;

  const allowed = speedInTurn(
    agent,
    mouthX,
    mouthZ,
    throughX,
    throughZ,
    1 + most(gap - ONE_FILE_GAP, 0) / GAP_PER_FILE,
  );
  const part = clamp(allowed / (length(self.preferredX, self.preferredZ) + TINY), CREEP, 1);
  self.preferredX *= part;
  self.preferredZ *= part;
}
