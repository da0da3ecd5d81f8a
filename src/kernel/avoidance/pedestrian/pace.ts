// How fast a pedestrian wants to walk among others.
import { choose, dot4, HUGE, leastLane, minus, most, over, plus, splat, sumOfLanes, times } from '../../core/math';
import { neighbourRadius, neighbourShare, View } from '../view';
import { nearness, Outlook, positive } from './outlook';
import { ROOM_RANGE } from './room';

/** The part of the free speed that is left in any crush. */
const SHUFFLE: f32 = 0.18;
/** The part of their lead in speed that the agent makes up on those ahead. It lets a queue start as one. */
const KEEPING_UP: f32 = 0.88;
/** So that one faint leader counts for little. */
const LEAST_LEADERS: f32 = 0.1;
/** The part of a leader's speed that a follower counts on. */
const TRUST: f32 = 0.73;
/** The half-width of the lane that a time gap is kept in, in two radii: in the open, and its growth among walls. */
const OPEN_LANE: f32 = 0.65;
const WALLED_LANE: f32 = 2.4;

/** The part of its free speed at which a person walks in a crowd. The curve follows the Jülich corridor recordings. */
export function freedomAt(density: f32, halfSpeedDensity: f32): f32 {
  const squared = (density * density) / (halfSpeedDensity * halfSpeedDensity);
  return SHUFFLE + (1 - SHUFFLE) / (1 + squared * squared);
}

/** Raises the pace toward that of the people ahead who go the same way. */
export function keepUp(self: View, outlook: Outlook, pace: f32): f32 {
  let weights = splat(0);
  let leads = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const distance = outlook.distance.lanes(first);
    const near = nearness(distance, 2 * ROOM_RANGE * outlook.metre);
    const inFront = over(positive(outlook.ahead.lanes(first)), distance);
    const weight = times(times(outlook.alike.lanes(first), inFront), times(near, near));
    weights = plus(weights, weight);
    leads = plus(leads, times(weight, minus(outlook.otherForward.lanes(first), splat(pace))));
  }
  return pace + (KEEPING_UP * most(sumOfLanes(leads), 0)) / (sumOfLanes(weights) + LEAST_LEADERS);
}

/** The speed that keeps a time gap to those in front. In a narrow place that includes the next file, as in a zip. */
export function speedBehindLeaders(self: View, outlook: Outlook, open: f32, timeGap: f32): f32 {
  const zero = splat(0);
  const laneWidth = splat(OPEN_LANE + WALLED_LANE * (1 - open));
  let limit = splat(HUGE);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const ahead = outlook.ahead.lanes(first);
    const left = outlook.left.lanes(first);
    const distance = outlook.distance.lanes(first);
    const reach = plus(neighbourRadius().lanes(first), splat(self.radius));
    const inLane = v128.and(f32x4.gt(ahead, zero), f32x4.lt(f32x4.abs(left), times(reach, laneWidth)));
    const goesFirst = v128.and(
      f32x4.gt(outlook.lead.lanes(first), zero),
      f32x4.lt(outlook.oncoming.lanes(first), splat(0.5)),
    );
    const queues = v128.and(outlook.walks.lanes(first), f32x4.lt(neighbourShare().lanes(first), splat(1)));
    const leaving = over(
      dot4(ahead, left, outlook.otherForward.lanes(first), outlook.otherLeftward.lanes(first)),
      distance,
    );
    const allowed = plus(
      times(positive(minus(distance, reach)), splat(1 / timeGap)),
      times(positive(leaving), splat(TRUST)),
    );
    limit = f32x4.pmin(limit, choose(v128.and(v128.and(inLane, goesFirst), queues), allowed, splat(HUGE)));
  }
  return leastLane(limit);
}
