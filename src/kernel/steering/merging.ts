// Taking turns at a narrow opening. Those who converge on it keep their distances to it apart, as if they were already
// in one file, so they arrive one after another instead of wedging each other in the mouth.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { clamp, dot, HUGE, least, length, most, TINY } from '../core/math';
import { T } from '../core/tune';
import { GIVES_WAY, WAITS_FOR_LANE, WALKS } from '../neighbours/bodies';
import { findOpening } from '../routes/aim';
import { presentCorner } from '../routes/corners';
import { Agent } from '../state/agent';
import { agreementWith, bodyOfNeighbour, nearby, nearbyCount } from './nearby';

export function takeTurns(agent: Agent, self: View): void {
  const corner = presentCorner(agent);
  if (corner.side === 0 || nearbyCount === 0 || agent.aimDistance > T(106, 7) * agent.radius) return;
  if (agent.openingX === HUGE) findOpening(agent, corner);
  const gap = length(agent.openingX, agent.openingZ);
  if (gap > T(107, 4.5) * agent.radius + 2 * agent.wallRadius) return;

  const mouthX = corner.x + agent.openingX / 2 - agent.x;
  const mouthZ = corner.z + agent.openingZ / 2 - agent.z;
  const throughX = (-corner.side * agent.openingZ) / (gap + TINY);
  const throughZ = (corner.side * agent.openingX) / (gap + TINY);
  if (dot(mouthX, mouthZ, throughX, throughZ) < -agent.radius / 2) return;
  const own = length(mouthX, mouthZ);
  const lanes: f32 = 1 + most(gap - 2 * agent.wallRadius - T(108, 1.4) * agent.radius, 0) / (T(109, 1.5) * agent.radius);
  const spacing = (T(110, 2) * agent.radius) / lanes;
  const speed = length(self.preferredX, self.preferredZ);
  let allowed = speed;
  for (let place = 0; place < nearbyCount; place++) {
    const index = nearby(place);
    const body = bodyOfNeighbour(index);
    if (!body.is(WALKS) || body.is(WAITS_FOR_LANE) || agreementWith(place) < 0) continue;
    const x = neighbourX()[index] - mouthX;
    const z = neighbourZ()[index] - mouthZ;
    const past = dot(x, z, throughX, throughZ);
    const other = past > agent.radius / 4 ? -past : length(x, z);
    if (other >= own) continue;
    const going: f32 = body.is(GIVES_WAY) ? 0 : length(body.velocityX, body.velocityZ);
    allowed = least(allowed, (own - other - spacing) * lanes / T(111, 0.3) + T(112, 0.7) * going);
  }
  const part = clamp(allowed / (speed + TINY), 0.02, 1);
  self.preferredX *= part;
  self.preferredZ *= part;
}
