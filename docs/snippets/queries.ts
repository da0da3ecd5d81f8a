import type { Crowd, Point } from 'bitecs-crowd';

/** Sends a guard to a random spot nearby, unless the player is in plain view. */
export function patrolOrChase(crowd: Crowd, guard: number, guardAt: Point, playerAt: Point): Point[] {
  const seesPlayer = !crowd.raycast(guardAt, playerAt).blocked;
  const goal = seesPlayer ? playerAt : crowd.randomPoint({ around: guardAt, distance: 10, reachableFrom: guardAt });
  if (!goal) return [];
  crowd.setGoal(guard, goal);
  return crowd.findPath(guardAt, goal).points; // to draw
}
