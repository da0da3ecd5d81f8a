// A group takes a corner abreast: each leaves room for the companions on its inside.
import { neighbourX, neighbourZ, View } from '../avoidance/view';
import { agreementOf, cross, least, length, most, TINY } from '../core/math';
import { ON_ERRAND } from '../neighbours/bodies';
import { presentCorner } from '../routes/corners';
import { isFirstThoughtIn } from '../routes/schedule';
import { Agent } from '../state/agent';
import { COMPANION, NARROWING, OFFSET_PER_COMPANION, OFFSET_WHEN_MET, WIDENING, WIDEST_OFFSET } from '../tuning';
import { bodyOfNeighbour, listNeighboursWithin, nearby } from './situation';

const EVERY_BEATS: f32 = 2.6;
/** In strides: how far ahead of a corner offsets are chosen, and how far off a companion may be. */
const FARTHEST: f32 = 80;
const COMPANY: f32 = 8;

function offsetBesideOthers(agent: Agent, self: View, side: f32): f32 {
  const route = agent.route;
  const towardInside = side / (length(route.routeX, route.routeZ) + TINY);
  const range = COMPANY * agent.gait.stride;
  let offset: f32 = 0;
  let widest = WIDEST_OFFSET * agent.radius;
  for (let place = 0, count = listNeighboursWithin(self, range, 0, 0); place < count; place++) {
    const index = nearby()[place];
    const body = bodyOfNeighbour(index);
    const inside = towardInside * cross(route.routeX, route.routeZ, neighbourX()[index], neighbourZ()[index]);
    // One who swings out the other way has a right to its half of the street.
    if (inside < 0 && side * body.cornerOffset < 0) widest = least(widest, OFFSET_WHEN_MET * agent.radius);
    if (!body.is(ON_ERRAND) || inside < 1.2 * agent.radius || agreementOf(route.flow, body.flow) < COMPANION) continue;
    offset = most(offset, most(side * body.cornerOffset, 0) + least(inside, OFFSET_PER_COMPANION * agent.radius));
  }
  return least(offset, widest);
}

export function chooseCornerOffset(agent: Agent, self: View): void {
  const conduct = agent.conduct;
  const side: f32 = agent.route.aimDistance < FARTHEST * agent.gait.stride ? presentCorner(agent).side : 0;
  if (side === 0) conduct.cornerOffset = 0;
  if (side === 0 || !isFirstThoughtIn(agent, EVERY_BEATS)) return;
  const present = most(side * conduct.cornerOffset, 0);
  const wanted = offsetBesideOthers(agent, self, side);
  const offset = present + (wanted - present) * (wanted > present ? WIDENING : NARROWING);
  conduct.cornerOffset = offset < 0.1 * agent.radius ? 0 : side * offset;
}
