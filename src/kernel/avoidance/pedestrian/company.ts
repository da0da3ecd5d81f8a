// Walking together. Whoever is close beside a pedestrian and already in step with it is taken for a companion, whose
// speed and course it partly adopts, and whom it stays near.
import {
  choose,
  clamp,
  cross4,
  dot4,
  least,
  lengthSquared4,
  minus,
  over,
  plus,
  splat,
  sumOfLanes,
  TINY,
  times,
} from '../../core/math';
import { neighbourIntentX, neighbourIntentZ, neighbourShare, View } from '../view';
import { Outlook, zeroToOne } from './outlook';

/** Metres: the distance at which companions walk, the farthest that one can be, and the stretch over which that fades. */
const ABREAST: f32 = 0.7;
const COMPANY_RANGE: f32 = 1.4;
const COMPANY_FADE: f32 = 0.55;
/** Metres a second by which a companion's velocity may differ, and by which its wish may, where that is known. */
const OUT_OF_STEP: f32 = 0.7;
const OTHER_WISH: f32 = 0.3;
/** Metres a second under which someone is hardly walking. */
const DAWDLING: f32 = 0.2;
/** The cosine of the widest angle between a companion's course and the agent's own way. */
const SAME_WAY: f32 = 0.5;
/** How much less one who is ahead or behind counts than one abreast. */
const IN_FILE: f32 = 0.5;
/** So that one faint companion counts for little. */
const LEAST_COMPANY: f32 = 0.1;
/** Per second: how fast the distance to a companion is made good. */
const COHESION: f32 = 0.35;
/** People give up their speed less readily than their course. */
const SPEED_ADOPTED: f32 = 0.5;
/** Seconds before its corner or its goal at which it begins to go its own way. */
const PARTING: f32 = 2;
/** The part of the free speed at which a crowd is so dense that being close and in step says nothing. */
const CRUSH: f32 = 0.6;

/** From 0 to 1: how surely it has company. */
export let bond: f32 = 0;
/** The change to its wished velocity that would keep it with them. */
export let companyForward: f32 = 0;
export let companyLeftward: f32 = 0;

/** 1 for no difference between two velocities, and 0 from `limit` on. */
function inStep(forward: v128, leftward: v128, limit: f32): v128 {
  return zeroToOne(minus(splat(1), times(lengthSquared4(forward, leftward), splat(1 / (limit * limit)))));
}

function companionship(outlook: Outlook, first: i32): v128 {
  const forward = outlook.otherForward.lanes(first);
  const leftward = outlook.otherLeftward.lanes(first);
  const speed = f32x4.sqrt(plus(lengthSquared4(forward, leftward), splat(TINY)));
  const distance = outlook.distance.lanes(first);
  const metre = outlook.metre;
  const near = zeroToOne(times(minus(splat(COMPANY_RANGE * metre), distance), splat(1 / (COMPANY_FADE * metre))));
  const beside = minus(splat(1), over(times(f32x4.abs(outlook.ahead.lanes(first)), splat(IN_FILE)), distance));
  const sameWay = zeroToOne(times(minus(over(forward, speed), splat(SAME_WAY)), splat(2 / (1 - SAME_WAY))));
  const walks = zeroToOne(times(speed, splat(1 / (DAWDLING * metre))));
  const step = inStep(
    minus(forward, splat(outlook.forward)),
    minus(leftward, splat(outlook.leftward)),
    OUT_OF_STEP * metre,
  );
  return times(times(times(near, beside), times(sameWay, walks)), step);
}

/** Leaves the answer in `bond` and `company`. */
export function findCompany(self: View, outlook: Outlook, sociability: f32, freedom: f32): void {
  const headingX = splat(outlook.headingX);
  const headingZ = splat(outlook.headingZ);
  let weights = splat(0);
  let forward = splat(0);
  let leftward = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const faster = minus(dot4(headingX, headingZ, intentX, intentZ), splat(outlook.wanted));
    const aside = cross4(headingX, headingZ, intentX, intentZ);
    const share = neighbourShare().lanes(first);
    // Two who both adapt meet halfway, and only if they want much the same: strangers must be able to part.
    const agrees = choose(f32x4.lt(share, splat(1)), inStep(faster, aside, OTHER_WISH * outlook.metre), splat(1));
    const weight = times(companionship(outlook, first), agrees);
    const pull = times(
      splat(COHESION),
      minus(splat(1), over(splat(ABREAST * outlook.metre), outlook.distance.lanes(first))),
    );
    const part = times(weight, share);
    weights = plus(weights, weight);
    forward = plus(forward, times(part, plus(faster, times(pull, outlook.ahead.lanes(first)))));
    leftward = plus(leftward, times(part, plus(aside, times(pull, outlook.left.lanes(first)))));
  }
  const hasLeisure = least(outlook.secondsToTarget / PARTING, 1) * clamp((2 * (freedom - CRUSH)) / (1 - CRUSH), 0, 1);
  const perWeight = (sociability * hasLeisure) / (sumOfLanes(weights) + LEAST_COMPANY);
  bond = perWeight * sumOfLanes(weights);
  companyForward = perWeight * SPEED_ADOPTED * sumOfLanes(forward);
  companyLeftward = perWeight * sumOfLanes(leftward);
}
