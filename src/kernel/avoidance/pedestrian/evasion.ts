// The acceleration that widens each closest approach to a comfortable distance. For someone who is already as near as
// they will come, it is plain repulsion.
import { choose, dot4, lengthSquared4, minus, over, plus, splat, sumOfLanes, TINY, times } from '../../core/math';
import { neighbourRadius, neighbourShare, View } from '../view';
import { Outlook, positive, zeroToOne } from './outlook';

/** Per second, between two who share the avoiding. */
const FIRMNESS: f32 = 4.2;
/** Seconds added to the time that is left, which keeps the acceleration finite. */
const SOONEST: f32 = 0.4;
/** A squared part of the speed: relative motion much slower than that predicts nothing. */
const STILLNESS: f32 = 0.16;
/** What the one in front does, as a part of what the one behind does. */
const LEADERS_DUTY: f32 = 0.6;
/** In radii: the gap that is kept even in a crush, and how much farther left than it is someone oncoming is taken to be. */
const MARGIN: f32 = 0.1;
const PASSING_BIAS: f32 = 0.5;
/** Likewise for anyone else, so that a body dead ahead is passed and not walked up to. */
const LEAST_BIAS: f32 = 0.05;

/** The part of its anticipation that it uses for someone who will not reciprocate, whose course is harder to foresee. */
const STRANGER_FORESIGHT: f32 = 0.7;

export let evasionForward: f32 = 0;
export let evasionLeftward: f32 = 0;

function duties(outlook: Outlook, first: i32, wariness: f32): v128 {
  const share = neighbourShare().lanes(first);
  const behind = zeroToOne(plus(splat(0.5), times(outlook.lead.lanes(first), splat(10))));
  const concern = f32x4.pmax(behind, outlook.oncoming.lanes(first));
  const shared = times(plus(share, share), plus(splat(LEADERS_DUTY), times(concern, splat(1 - LEADERS_DUTY))));
  return choose(f32x4.lt(share, splat(1)), shared, splat(wariness));
}

/** Leaves the answer in `evasion`. Nothing after `horizon` seconds counts. */
export function evade(self: View, outlook: Outlook, anticipation: f32, horizon: f32, wariness: f32): void {
  const ownRoom = splat(self.radius * (1 + MARGIN) + self.personalSpace);
  const still = splat(STILLNESS * self.speed * self.speed + TINY);
  let forward = splat(0);
  let leftward = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const ahead = outlook.ahead.lanes(first);
    const left = outlook.left.lanes(first);
    const closingAhead = minus(splat(outlook.forward), outlook.otherForward.lanes(first));
    const closingLeft = minus(splat(outlook.leftward), outlook.otherLeftward.lanes(first));
    const untilNearest = over(
      dot4(ahead, left, closingAhead, closingLeft),
      plus(lengthSquared4(closingAhead, closingLeft), still),
    );
    const reciprocates = f32x4.lt(neighbourShare().lanes(first), splat(1));
    const foresight = times(splat(anticipation), choose(reciprocates, splat(1), splat(STRANGER_FORESIGHT)));
    const time = f32x4.pmin(positive(untilNearest), f32x4.pmin(foresight, splat(horizon)));
    const missAhead = minus(ahead, times(closingAhead, time));
    const missLeft = minus(left, times(closingLeft, time));
    const depth = positive(
      minus(plus(ownRoom, neighbourRadius().lanes(first)), f32x4.sqrt(lengthSquared4(missAhead, missLeft))),
    );
    const urgency = over(minus(splat(1), over(time, foresight)), plus(time, splat(SOONEST)));

    const bias = f32x4.pmax(times(outlook.oncoming.lanes(first), splat(PASSING_BIAS)), splat(LEAST_BIAS));
    const biasedLeft = plus(missLeft, times(bias, splat(self.radius)));
    const size = plus(f32x4.sqrt(lengthSquared4(missAhead, biasedLeft)), splat(LEAST_BIAS * self.radius));
    const push = over(times(times(depth, urgency), duties(outlook, first, wariness)), size);
    forward = minus(forward, times(push, missAhead));
    leftward = minus(leftward, times(push, biasedLeft));
  }
  evasionForward = FIRMNESS * sumOfLanes(forward);
  evasionLeftward = FIRMNESS * sumOfLanes(leftward);
}
