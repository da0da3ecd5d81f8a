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

import { agreementWith, bodyOfNeighbour, distanceUntil, nearby, nearbyCount, sharesTarget } from './nearby';
import { T } from '../core/tune';

/** In radii: how far ahead of a corner a group starts to spread out for it, and the widest that it does. */
const LANE_RANGE: f32 = 60;
const WIDEST_LANE: f32 = 12;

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
  
  let bearing: f32 = 0;
  
  let rightIsTaken = false;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    const free = distanceUntil(self, index, headingX, headingZ, agent.radius / 2);
    const agreement = agreementWith(agent, index);
    if (body.is(WALKS) && agreement > 0.7 && !body.is(GIVES_WAY)) {
      const leads = dot(headingX, headingZ, neighbourX()[index], neighbourZ()[index]) > 0;
      if (leads) bearing = most(bearing, body.bearing * least(T(35, 0.9), 0.98));
      const inside = side * cross(headingX, headingZ, neighbourX()[index], neighbourZ()[index]);
      if (inside > agent.radius * T(23, 1.2)) lane = most(lane, body.lane + least(inside, T(24, 1.5) * agent.radius));
    } else if (body.is(WALKS) && free < T(38, 8) * agent.radius && agreement < T(39, 0.8) - 1.2) {
      bearing = most(bearing, clamp(T(26, 0.75) - agent.progress, 0, T(36, 0.5)) * T(27, 1.5));
    }
    if (body.is(WALKS) && agreement < -0.7 && cross(headingX, headingZ, neighbourX()[index], neighbourZ()[index]) < -T(60, 1.5) * agent.radius) rightIsTaken = true;
  }
  if (side === 0 || agent.aimDistance > T(73, 8) * agent.radius) agent.lane += (least(lane, WIDEST_LANE * agent.radius) - agent.lane) * least(self.interval / T(25, 1.5), 1);
  if (agent.lane < 0.05 * agent.radius && lane === 0) agent.lane = 0;
  
  // Everyone bearing the same way turns a symmetric standoff into a roundabout.
  if (rightIsTaken) bearing *= T(61, 0.1);
  agent.bearing += (bearing - agent.bearing) * least(self.interval / (bearing > agent.bearing ? T(37, 0.3) : T(40, 1.5)), 1);
  if (agent.bearing < 0.01) agent.bearing = 0;
  if (agent.bearing > 0) keepRight(agent, self);
}

function keepRight(agent: Agent, self: View): void {
  let tangent = agent.bearing * least(self.targetDistance / (T(41, 12) * agent.radius), 1);
  const x = self.preferredX;
  const z = self.preferredZ;
  const look = (T(42, 6) * agent.radius) / (length(x, z) * length(1, tangent));
  tangent *= freePart(agent, (x + tangent * z) * look, (z - tangent * x) * look);
  bearRight(self, tangent);
}
