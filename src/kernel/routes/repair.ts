// A search for the next part of a route only: for one who has been pushed off it, or who seeks a way round a jam.
import { foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { tracePath } from '../search/path';
import { request, unitRadius } from '../search/request';
import { FOUND, runSearch } from '../search/search';
import { Agent } from '../state/agent';
import { NEEDS_REPAIR } from '../state/route';
import { simulation } from '../state/simulation';
import { BETWEEN_ROUTES } from '../tuning';
import { adoptPath, appendRoute, isClearlyBetter } from './adoption';
import { cornerOf, legAfter } from './corners';

/** In radii: how far along the route it is rejoined by one who has lost it, and by one who goes round a jam. */
const REPAIR_LENGTH: f32 = 4;
const DETOUR_LENGTH: f32 = 240;
/** One who has changed its way sticks to that for this many times the usual time between looks. */
const COMMITMENT: f32 = 3;

/** A turn that far along, or else the last corner. */
function cornerToRejoin(agent: Agent): i32 {
  const route = agent.route;
  let left = (route.need & NEEDS_REPAIR ? REPAIR_LENGTH : DETOUR_LENGTH) * agent.radius;
  let index = route.cornerIndex;
  for (; index + 1 < route.cornerCount && (left > 0 || cornerOf(agent, index).side === 0); index++)
    left -= legAfter(cornerOf(agent, index));
  return index;
}

/** False if the route could not be rejoined. */
export function repairRoute(agent: Agent, workLimit: i32): bool {
  const wanted = request();
  const route = agent.route;
  const last = cornerToRejoin(agent);
  if (route.need & NEEDS_REPAIR) wanted.jamWeight = 0;
  const corner = cornerOf(agent, last);
  const polygon = locate(corner.x, corner.y, corner.z, wanted.filter, unitRadius() / 4);
  if (polygon < 0) return false;
  wanted.endCount = 0;
  wanted.addEnd(foundX, foundY, foundZ, polygon, 0);
  if (runSearch(workLimit) !== FOUND) return false;
  tracePath();
  if (wanted.isCutShort) return false;
  if (!(route.need & NEEDS_REPAIR) && !isClearlyBetter(agent, last)) return true;
  if (!(route.need & NEEDS_REPAIR)) route.nextSearch = simulation().tick + agent.ticksIn(COMMITMENT * BETWEEN_ROUTES);
  wanted.pathCount--;
  appendRoute(agent, last);
  adoptPath(agent, route.lengthAfterRoute);
  return true;
}
