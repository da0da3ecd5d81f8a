// A group takes a corner abreast: each leaves room for the companions on its inside.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { STEERED } from '../constants';
import { agreementOf, cross, least, length, lengthSquared, most } from '../core/math';
import { T } from '../core/tune';
import { WALKS } from '../neighbours/bodies';
import { presentCorner } from '../routes/corners';
import { Agent } from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { bodyOfNeighbour } from './nearby';

const EVERY_SECONDS: f32 = 0.5;
/** In radii: how far ahead of a corner lanes are chosen, how far off a companion may be, and the widest lane. */
const FARTHEST: f32 = 80;
const COMPANY: f32 = 8;
const WIDEST: f32 = 12;

function laneBesideOthers(agent: Agent, self: View, side: f32): f32 {
  const towardInside = side / length(agent.routeX, agent.routeZ);
  const range = COMPANY * agent.radius;
  let lane: f32 = 0;
  for (let index = 0; index < self.neighbourCount; index++) {
    if (lengthSquared(neighbourX()[index], neighbourZ()[index]) > range * range) continue;
    const body = bodyOfNeighbour(index);
    const inside = towardInside * cross(agent.routeX, agent.routeZ, neighbourX()[index], neighbourZ()[index]);
    if (inside < T(23, 1.2) * agent.radius || !body.is(WALKS) || agreementOf(agent.flow, body.flow) < 0.95) continue;
    lane = most(lane, body.lane + least(inside, T(24, 2) * agent.radius));
  }
  return least(lane, WIDEST * agent.radius);
}

export function chooseLane(agent: Agent, self: View): void {
  const shared = simulation();
  if ((agent.serial + shared.tick) % (ticksIn(EVERY_SECONDS) as u32) >= ((agent.nextDecision - shared.tick) as u32)) return;
  if (agent.is(STEERED) || (agent.routeX === 0 && agent.routeZ === 0)) return;
  const side: f32 = agent.aimDistance < FARTHEST * agent.radius ? presentCorner(agent).side : 0;
  // Close to the corner everyone is turning, and who is on whose inside no longer shows.
  if (side !== 0 && agent.aimDistance < T(73, 8) * agent.radius + agent.lane) return;
  const lane: f32 = side === 0 ? 0 : laneBesideOthers(agent, self, side);
  agent.lane += (lane - agent.lane) * least(lane > agent.lane ? T(25, 0.5) : T(77, 0.15), 1);
  if (lane === 0 && agent.lane < 0.1 * agent.radius) agent.lane = 0;
}
