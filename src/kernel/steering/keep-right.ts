// Walkers who are slowed by oncoming ones bear right, and those behind them follow suit. Everyone bearing the same way
// sorts two streams into lanes, and turns a symmetric standoff into a roundabout.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { clamp, cross, dot, least, length, lengthSquared, most, sineBetween } from '../core/math';
import { T } from '../core/tune';
import { Body, GIVES_WAY, WALKS } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { agreementWith, bodyOfNeighbour, distanceUntil, nearby, nearbyCount, sharesTarget } from './nearby';

/** 1 or 2 for a companion on the left or the right whose path crosses the agent's well before its next turn, else 0. */
function sideClosingIn(agent: Agent, body: Body, aside: f32): i32 {
  const closing = sineBetween(agent.flow, body.flow) * (aside > 0 ? -1 : 1);
  const crosses = abs(aside) > agent.radius && abs(aside) < closing * T(114, 0.7) * agent.aimDistance && closing < T(119, 0.35);
  return crosses && !sharesTarget(agent, body) ? (aside > 0 ? 1 : 2) : 0;
}

/** The tangent of the angle by which to bear right. */
function wantedBearing(agent: Agent, self: View, headingX: f32, headingZ: f32): f32 {
  const own = clamp(T(26, 0.75) - agent.progress, 0, T(36, 0.5)) * T(27, 1.5);
  let bearing: f32 = 0;
  let rightIsTaken = false;
  let closingSides = 0;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    if (!body.is(WALKS)) continue;
    const agreement = agreementWith(place);
    const x = neighbourX()[index];
    const z = neighbourZ()[index];
    if (agreement > 0.7) {
      const isClose = lengthSquared(x, z) < T(118, 20) * agent.radius * agent.radius;
      if (isClose) closingSides |= sideClosingIn(agent, body, cross(headingX, headingZ, x, z));
      const leads = isClose && !body.is(GIVES_WAY) && dot(headingX, headingZ, x, z) > 0;
      if (leads) bearing = most(bearing, body.bearing * least(T(35, 0.9), 0.98));
    } else if (agreement < T(39, 0.8) - 1.2) {
      if (distanceUntil(self, index, headingX, headingZ, agent.radius / 2) < T(38, 8) * agent.radius) bearing = most(bearing, own);
      if (agreement < -0.7 && cross(headingX, headingZ, x, z) < -T(60, 1.5) * agent.radius) rightIsTaken = true;
    }
  }
  if (closingSides === 3) bearing = most(bearing, T(113, 0.4));
  return rightIsTaken ? bearing * T(61, 0.1) : bearing;
}

export function keepRight(agent: Agent, self: View): void {
  const speed = length(agent.routeX, agent.routeZ);
  if (speed === 0) return;
  const x = agent.routeX / speed;
  const z = agent.routeZ / speed;
  const bearing = wantedBearing(agent, self, x, z);
  const seconds = bearing > agent.bearing ? T(37, 0.3) : T(40, 1.5);
  agent.bearing += (bearing - agent.bearing) * least(self.interval / seconds, 1);
  if (agent.bearing < 0.08 && bearing < 0.12) agent.bearing = 0;
  if (agent.bearing === 0) return;

  // Less so near the point that it aims at, and near a wall on the right.
  let tangent = agent.bearing * least(self.targetDistance / (T(41, 12) * agent.radius), 1);
  const look = (T(42, 6) * agent.radius) / length(1, tangent);
  tangent *= freePart(agent, (x + tangent * z) * look, (z - tangent * x) * look);
  const size = speed / length(1, tangent);
  self.preferredX = (x + tangent * z) * size;
  self.preferredZ = (z - tangent * x) * size;
}
