// The route that takes no search.
import { costOf, heightAt } from '../navmesh/mesh';
import { castRay, rayPolygon, raySteps } from '../navmesh/ray';
import { simulation } from '../state/simulation';
import { addCorner, startPath } from './path';
import { request } from './request';

/** Makes the path the straight line to the request's one end, if that is free and as cheap as ground can be. */
export function findStraightWay(): bool {
  const wanted = request();
  const end = wanted.end(0);
  if (wanted.width > 0 || wanted.jamWeight > 0 || wanted.endCount !== 1) return false;
  const alongX = end.x - wanted.startX;
  const alongZ = end.z - wanted.startZ;
  const part = castRay(wanted.startPolygon, wanted.startX, wanted.startZ, alongX, alongZ, wanted.filter, 1);
  wanted.work += raySteps >> 2;
  if (part < 1 || abs(heightAt(rayPolygon, end.x, end.z) - end.y) > simulation().meshRadius + 1e-3) return false;
  if (costOf(wanted.filter, wanted.startPolygon) > 1) return false;
  startPath();
  addCorner(end.x, end.y, end.z, 0);
  return true;
}
