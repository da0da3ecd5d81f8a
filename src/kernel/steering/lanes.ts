// A group takes a corner abreast: each leaves room for the companions on its inside.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { STEERED } from '../constants';
import { agreementOf, cross, HUGE, least, length, lengthSquared, most } from '../core/math';
import { WALKS } from '../neighbours/bodies';
import { presentCorner } from '../routes/corners';
import { Agent } from '../state/agent';
import { isFirstThoughtIn } from '../routes/follow';
import { bodyOfNeighbour } from './nearby';

const EVERY_SECONDS: f32 = 0.5;
/** In radii: how far ahead of a corner lanes are chosen, how far off a companion may be, and the widest lane. */
const FARTHEST: f32 = 80;
const COMPANY: f32 = 8;
const WIDEST: f32 = 12;
/** In radii: the room left for each companion on the inside. */
const LANE_WIDTH: f32 = 2.2;
/** The part of the way to a wider or a narrower lane that is gone each time. */
const WIDENING: f32 = 0.48;
const NARROWING: f32 = 0.1;

function laneBesideOthers(agent: Agent, self: View, side: f32): f32 {
  const towardInside = side / length(agent.route.routeX, agent.route.routeZ);
  const range = COMPANY * agent.settings.radius;
  let lane: f32 = 0;
  for (let index = 0; index < self.neighbourCount; index++) {
    if (lengthSquared(neighbourX()[index], neighbourZ()[index]) > range * range) continue;
    const body = bodyOfNeighbour(index);
    const inside =
      towardInside * cross(agent.route.routeX, agent.route.routeZ, neighbourX()[index], neighbourZ()[index]);
    if (!body.is(WALKS)) continue;
    const agreement = agreementOf(agent.route.flow, body.flow);
    // The street is not the group's own to spread over.
    if (agreement < 0.3) return -agent.conduct.lane;
    if (inside < 1.2 * agent.settings.radius || agreement < 0.95) continue;
    lane = most(lane, body.lane + least(inside, LANE_WIDTH * agent.settings.radius));
  }
  return least(lane, WIDEST * agent.settings.radius);
}

export function chooseLane(agent: Agent, self: View): void {
  if (!isFirstThoughtIn(agent, EVERY_SECONDS)) return;
  if (agent.is(STEERED) || (agent.route.routeX === 0 && agent.route.routeZ === 0)) return;
  const side: f32 = agent.route.aimDistance < FARTHEST * agent.settings.radius ? presentCorner(agent).side : 0;
  // Close to the corner everyone is turning, and who is on whose inside no longer shows.
  if (side !== 0 && agent.route.aimDistance < COMPANY * agent.settings.radius + agent.conduct.lane) return;
  const lane: f32 = side === 0 ? 0 : laneBesideOthers(agent, self, side);
  agent.conduct.lane = most(
    agent.conduct.lane + (lane - agent.conduct.lane) * (lane > agent.conduct.lane ? WIDENING : NARROWING),
    0,
  );
  if (lane > agent.route.cornerRoom && agent.route.openingX === HUGE) agent.route.nextSightCheck = 1;
  if (lane <= 0 && agent.conduct.lane < 0.1 * agent.settings.radius) agent.conduct.lane = 0;
}
