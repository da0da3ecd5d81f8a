// A quick start for a long trip: the way to a district some way along it. It will do until there is time for the whole.
import { length } from '../core/math';
import { recordScratch } from '../core/scratch';
import { foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { heightAt } from '../navmesh/mesh';
import { distanceFromCentre, districtAt, NO_DISTRICT, plotOf, Row, rowTo } from './districts';
import { tracePath } from './path';
import { Request, request, unitRadius } from './request';
import { FOUND, HASTY, runSearch } from './search';

/** How far a lead goes at least, in districts and in the navmesh's radii. */
const LEAST_DISTRICTS = 2;
const LEAST_LENGTH: f32 = 50;
const LEAD_WORK = 1500;

function distanceBy(row: Row | null): f32 {
  const district = row ? plotOf(request().startPolygon).district : NO_DISTRICT;
  return row && district !== NO_DISTRICT ? row.distanceFrom(district) : Infinity;
}

/** The index of the request's end that the districts say is best. */
function likeliestEnd(): i32 {
  const wanted = request();
  let best = 0;
  let bestCost: f32 = Infinity;
  for (let index = 0; index < wanted.endCount && wanted.endCount > 1; index++) {
    const cost = distanceBy(rowTo(wanted.end(index).polygon)) + wanted.end(index).extra;
    if (cost < bestCost) best = index;
    bestCost = min(bestCost, cost);
  }
  return best;
}

export function straightLength(): f32 {
  const wanted = request();
  return length(wanted.end(0).x - wanted.startX, wanted.end(0).z - wanted.startZ);
}

/** About how long the route is. */
export function roughLength(): f32 {
  const wanted = request();
  const end = wanted.end(likeliestEnd());
  const straight = length(end.x - wanted.startX, end.z - wanted.startZ);
  const distance = distanceBy(rowTo(end.polygon));
  return distance < Infinity ? max(distance, straight) : straight;
}

/** How much of `roughLength` may be only the way to and from the districts' centres. */
export function roughness(): f32 {
  const wanted = request();
  const end = wanted.end(0);
  if (distanceBy(rowTo(end.polygon)) === Infinity) return 0;
  return (
    distanceFromCentre(plotOf(wanted.startPolygon), wanted.startX, wanted.startZ) +
    distanceFromCentre(plotOf(end.polygon), end.x, end.z)
  );
}

/** The district at which the lead ends, or NO_DISTRICT if the goal is hardly farther. */
function districtAhead(row: Row): i32 {
  const wanted = request();
  const plot = plotOf(wanted.startPolygon);
  let district = plot.district;
  const farEnough =
    row.distanceFrom(district) - distanceFromCentre(plot, wanted.startX, wanted.startZ) - LEAST_LENGTH * unitRadius();
  for (let count = 0; count < LEAST_DISTRICTS || row.distanceFrom(district) > farEnough; count++) {
    district = row.nextAfter(district);
    if (row.nextAfter(row.nextAfter(district)) === row.nextAfter(district)) return NO_DISTRICT;
  }
  return district;
}

/** Leaves the lead in the path, and returns the length that is left after it; or -1. The request's ends are kept. */
export function findLead(): f32 {
  const wanted = request();
  const row = rowTo(wanted.end(likeliestEnd()).polygon);
  const ahead = row && distanceBy(row) < Infinity ? districtAhead(row) : NO_DISTRICT;
  if (ahead === NO_DISTRICT) return -1;
  const centre = districtAt(ahead);
  const y = heightAt(centre.polygon, centre.x, centre.z);
  const polygon = locate(centre.x, y, centre.z, wanted.filter, 12 * unitRadius());
  if (polygon < 0) return -1;
  const aside = changetype<Request>(recordScratch());
  aside.copyEnds(wanted);
  wanted.endCount = 0;
  wanted.addEnd(foundX, foundY, foundZ, polygon, 0);
  const isFound = runSearch(LEAD_WORK, null, HASTY) === FOUND;
  if (isFound) tracePath();
  wanted.copyEnds(aside);
  return isFound && !wanted.isCutShort ? changetype<Row>(row).distanceFrom(ahead) : -1;
}
