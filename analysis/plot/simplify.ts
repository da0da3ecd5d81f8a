import type { PlaneVector } from '../../index.js';
import { cross, dot, offset } from '../metrics/body.js';
import { distance } from '../track.js';

function distanceToSegment(point: PlaneVector, start: PlaneVector, end: PlaneVector): number {
  const along = offset(start, end);
  const toPoint = offset(start, point);
  if (dot(toPoint, along) <= 0) return distance(point, start);
  if (dot(toPoint, along) >= dot(along, along)) return distance(point, end);
  return Math.abs(cross(along, toPoint)) / distance(start, end);
}

/** Drops the points that a line can do without and stay within `tolerance` (Douglas and Peucker). */
export function simplify(points: readonly PlaneVector[], tolerance: number): PlaneVector[] {
  const kept = [points[0]];
  const ends = [points.length - 1];
  for (let start = 0; ends.length > 0; ) {
    const end = ends[ends.length - 1];
    let farthest = -1;
    let worst = tolerance;
    for (let index = start + 1; index < end; index++) {
      const error = distanceToSegment(points[index], points[start], points[end]);
      if (error > worst) [farthest, worst] = [index, error];
    }
    if (farthest >= 0) ends.push(farthest);
    else {
      kept.push(points[end]);
      ends.pop();
      start = end;
    }
  }
  return kept;
}
