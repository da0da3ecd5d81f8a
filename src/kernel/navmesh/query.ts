import { Floats } from '../core/arrays';
import { foundX, foundY, foundZ, locate } from './locate';

/** Writes the navmesh's nearest point, relative to its origin, to `point`. False if none is within `limit`. */
export function findNearestPoint(x: f32, y: f32, z: f32, limit: f32, point: usize): bool {
  if (locate(x, y, z, 0, limit) < 0) return false;
  changetype<Floats>(point)[0] = foundX;
  changetype<Floats>(point)[1] = foundY;
  changetype<Floats>(point)[2] = foundZ;
  return true;
}
