// Walkers who are slowed by oncoming ones bear right, and those behind them follow suit. Everyone bearing the same way
// sorts two streams into lanes, and turns a symmetric standoff into a roundabout.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { clamp, cross, dot, least, length, lengthSquared, most, sineBetween } from '../core/math';
import { Body, GIVES_WAY, WALKS } from '../neighbours/bodies';
import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { agreementWith, bodyOfNeighbour, distanceUntil, nearby, nearbyCount, sharesTarget } from './nearby';

/** Below this progress a walker counts as slowed. It bears right in proportion to the shortfall, up to a limit. */
export const SLOWED: f32 = 0.86;
const PER_SHORTFALL: f32 = 1;
const MAX_SHORTFALL: f32 = 0.75;
/** The bearing when companions' paths close in from both sides, and the part of a leader's that is copied. */
const WHEN_SQUEEZED: f32 = 0.52;
const COPIED: f32 = 0.92;
const RISE_SECONDS: f32 = 0.16;
const FALL_SECONDS: f32 = 1.2;
/** In radii: how far ahead someone oncoming counts, how near the corner bearing fades, and how far it feels for a wall. */
const LOOK_AHEAD: f32 = 14;
const FADE_RANGE: f32 = 1.3;
const FEELER: f32 = 6;
/** The square of the distance, in radii, within which a walker is a companion. */
const COMPANY_SQUARED: f32 = 24;

/** 1 or 2 for a companion on the left or the right whose path crosses the agent's well before its next turn, else 0. */
function sideClosingIn(agent: Agent, body: Body, aside: f32): i32 {
  const closing = sineBetween(agent.route.flow, body.flow) * (aside > 0 ? -1 : 1);
  const crosses =
    abs(aside) > agent.settings.radius && abs(aside) < closing * 0.9 * agent.route.aimDistance && closing < 0.35;
  return crosses && !sharesTarget(agent, body) ? (aside > 0 ? 1 : 2) : 0;
}

/** The tangent of the angle by which to bear right. */
function wantedBearing(agent: Agent, self: View, headingX: f32, headingZ: f32): f32 {
  const own = clamp(SLOWED - agent.conduct.progress, 0, MAX_SHORTFALL) * PER_SHORTFALL;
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
      const isClose = lengthSquared(x, z) < COMPANY_SQUARED * agent.settings.radius * agent.settings.radius;
      if (isClose) closingSides |= sideClosingIn(agent, body, cross(headingX, headingZ, x, z));
      const leads = isClose && !body.is(GIVES_WAY) && dot(headingX, headingZ, x, z) > 0;
      if (leads) bearing = most(bearing, body.bearing * COPIED);
    } else if (agreement < 0) {
      if (
        distanceUntil(self, index, headingX, headingZ, agent.settings.radius / 2) <
        LOOK_AHEAD * agent.settings.radius
      )
        bearing = most(bearing, own);
      if (agreement < -0.7 && cross(headingX, headingZ, x, z) < -1.5 * agent.settings.radius) rightIsTaken = true;
    }
  }
  // With a corner ahead, closing in is only the funnel of a door.
  if (closingSides === 3 && agent.route.lengthAfterCorner === 0) bearing = most(bearing, WHEN_SQUEEZED);
  // Bearing right would only lead into the other stream.
  return rightIsTaken ? 0 : bearing;
}

export function keepRight(agent: Agent, self: View): void {
  const speed = length(agent.route.routeX, agent.route.routeZ);
  if (speed === 0) return;
  const x = agent.route.routeX / speed;
  const z = agent.route.routeZ / speed;
  const bearing = wantedBearing(agent, self, x, z);
  const seconds = bearing > agent.conduct.bearing ? RISE_SECONDS : FALL_SECONDS;
  agent.conduct.bearing += (bearing - agent.conduct.bearing) * least(agent.conduct.interval / seconds, 1);
  if (agent.conduct.bearing < 0.08 && bearing < 0.12) agent.conduct.bearing = 0;
  if (agent.conduct.bearing === 0) return;

  // Less so near the point that it aims at, and near a wall on the right.
  let tangent = agent.conduct.bearing * least(self.targetDistance / (FADE_RANGE * agent.settings.radius), 1);
  const look = (FEELER * agent.settings.radius) / length(1, tangent);
  tangent *= freePart(agent, (x + tangent * z) * look, (z - tangent * x) * look);
  const size = speed / length(1, tangent);
  self.preferredX = (x + tangent * z) * size;
  self.preferredZ = (z - tangent * x) * size;
}
