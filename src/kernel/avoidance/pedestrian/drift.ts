// Which way a pedestrian edges while it walks. Speeds are to the left.
import { clamp, least, leastLane, minus, most, over, plus, splat, sumOfLanes, times } from '../../core/math';
import { View } from '../view';
import { nearness, Outlook, zeroToOne } from './outlook';
import { distancesToWalls, ROOM_RANGE } from './room';

/** How strongly each neighbour makes the agent edge to the emptier side, and each oncoming one to the right. */
const SPREADING: f32 = 1.2;
const KEEPING_RIGHT: f32 = 0.45;
/** Metres: someone oncoming farther to the left than this is in the other lane already. */
const OTHER_LANE: f32 = 0.8;
/** The tangent of the widest angle at which it edges. */
const WIDEST_DRIFT: f32 = 0.4;
/** Metres ahead within which a wall matters to that. */
const DRIFT_LOOK: f32 = 1.3;
/** The part of its speed at which it leaves a wall before a crowded corner, and the metres within which it does. */
const SWING: f32 = 0.45;
const SWING_ROOM: f32 = 1.15;
/** People a square metre from which a corner is crowded. */
const CROWDED: f32 = 0.7;

/** 0 where edging to that side would end at a wall, such as a door's jamb, which only looks empty. */
function roomToDrift(self: View, outlook: Outlook, side: f32): f32 {
  const look = DRIFT_LOOK * outlook.metre;
  const sines = times(f32x4(0.1, 0.2, 0.3, 0.4), splat(copysign<f32>(1, side)));
  const cosines = f32x4.sqrt(minus(splat(1), times(sines, sines)));
  return most((2 * leastLane(distancesToWalls(self, outlook, cosines, sines, look))) / look - 1, 0);
}

/** The tangent of the angle. It makes a crowd use the width that it has, and sorts two-way flow into lanes. */
export function driftInCrowd(self: View, outlook: Outlook, freedom: f32): f32 {
  const range = ROOM_RANGE * outlook.metre;
  let rightward = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const left = outlook.left.lanes(first);
    const distance = outlook.distance.lanes(first);
    const crowding = times(nearness(distance, range), over(left, distance));
    const inTheWay = zeroToOne(minus(splat(2 * OTHER_LANE), times(left, splat(2 / outlook.metre))));
    const notPassed = f32x4.gt(outlook.ahead.lanes(first), splat(-self.radius));
    const facing = v128.and(
      notPassed,
      times(times(outlook.oncoming.lanes(first), inTheWay), nearness(distance, 2 * range)),
    );
    rightward = plus(rightward, plus(times(crowding, splat(SPREADING)), times(facing, splat(KEEPING_RIGHT))));
  }
  const tangent = clamp(-sumOfLanes(rightward) * (1 - freedom), -WIDEST_DRIFT, WIDEST_DRIFT);
  return tangent * roomToDrift(self, outlook, tangent);
}

/** Those who come at a door along its wall meet head-on in its mouth and block it. Swinging wide, they join the queue. */
export function swingOffWall(self: View, outlook: Outlook, density: f32): f32 {
  const need: f32 = (1 - outlook.onOpenStretch) * least(density - CROWDED, 1);
  if (need <= 0) return 0;
  const room = SWING_ROOM * outlook.metre;
  const sides = distancesToWalls(self, outlook, splat(0), f32x4(1, -1, 0, 0), room);
  return (need * SWING * self.speed * (f32x4.extract_lane(sides, 0) - f32x4.extract_lane(sides, 1))) / room;
}
