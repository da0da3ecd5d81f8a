// What a walker makes of those around it before its model decides: whose claim to share, how wide to take the next
// corner, whether to bear right, and whether it has come as near its goal as others allow.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { STEERED } from '../constants';
import { clamp, cross, dot, least, length, most } from '../core/math';
import { Body, GIVES_WAY, HAS_FINISHED, IMMOVABLE, WALKS } from '../neighbours/bodies';
import { cornerOf } from '../routes/corners';
import { finish } from '../routes/orders';
import { freePart } from '../routes/sight';
import { Agent, TRAVELLING } from '../state/agent';
import { simulation } from '../state/simulation';
import { renewClaim } from './claims';
import { bodyOfNeighbour, distanceUntil, nearby, nearbyCount, sharesTarget } from './nearby';
import { T } from '../core/tune';

/** In radii: how far ahead of a corner a group starts to spread out for it, and the widest that it does. */
const LANE_RANGE: f32 = 60;
const WIDEST_LANE: f32 = 12;

function shareClaim(agent: Agent, body: Body): void {
  if (body.claim <= max(agent.claim, 1) || body.claimUntil <= simulation().tick) return;
  agent.claim = body.claim;
  agent.claimUntil = max(agent.claimUntil, body.claimUntil);
}

/** Whether a neighbour just ahead is where the walk has to end: in the gathering at the goal, or fixed on the goal. */
function endsWalk(agent: Agent, index: i32, body: Body): bool {
  const x = neighbourX()[index];
  const z = neighbourZ()[index];
  if (body.is(HAS_FINISHED) && sharesTarget(agent, body)) {
    return agent.progress < T(22, 0.4) && freePart(agent, x, z) === 1;
  }
  const onGoal = length(agent.x + x - agent.targetX, agent.z + z - agent.targetZ) < agent.radius + body.radius;
  return onGoal && agent.secondsBlocked > (body.is(IMMOVABLE) ? 0.2 : 3) && freePart(agent, x, z) === 1;
}

function bearRight(self: View, tangent: f32): void {
  const size = length(1, tangent);
  const x = self.preferredX;
  self.preferredX = (x + tangent * self.preferredZ) / size;
  self.preferredZ = (self.preferredZ - tangent * x) / size;
}

export function mindCompany(agent: Agent, self: View): void {
  const speed = length(agent.routeX, agent.routeZ);
  if (speed === 0) return;
  const headingX = agent.routeX / speed;
  const headingZ = agent.routeZ / speed;
  const onRoute = agent.has(TRAVELLING) && !agent.is(STEERED);
  const side: f32 =
    onRoute && agent.aimDistance < LANE_RANGE * agent.radius ? cornerOf(agent, agent.cornerIndex).side : 0;
  let lane: f32 = 0;
  let contested = false;
  let opposed = false;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    const free = distanceUntil(self, index, headingX, headingZ, agent.radius / 2);
    const agreement = dot(headingX, headingZ, body.intentX, body.intentZ);
    const intent = length(body.intentX, body.intentZ);
    if (body.is(GIVES_WAY)) {
      contested = contested || (body.is(WALKS) && body.claim === agent.claim);
    } else if (body.is(WALKS) && agreement > 0.7 * intent) {
      shareClaim(agent, body);
      const inside = side * cross(headingX, headingZ, neighbourX()[index], neighbourZ()[index]);
      if (inside > agent.radius * T(23, 1.2)) lane = most(lane, body.lane + least(inside, T(24, 2.6) * agent.radius));
    } else if (body.is(WALKS) && free < 8 * agent.radius && agreement < 0.2 * intent) {
      opposed = true;
    }
    if (onRoute && free < agent.personalSpace + agent.radius && endsWalk(agent, index, body)) {
      finish(agent, true);
      self.preferredX = self.preferredZ = 0;
      return;
    }
  }
  agent.lane += (least(lane, WIDEST_LANE * agent.radius) - agent.lane) * least(self.interval / T(25, 1), 1);
  if (agent.lane < 0.05 * agent.radius && lane === 0) agent.lane = 0;
  renewClaim(agent, contested);
  // Everyone bearing the same way turns a symmetric standoff into a roundabout.
  if (opposed) bearRight(self, clamp(T(26, 0.7) - agent.progress, 0, 0.6) * T(27, 1.5));
}
