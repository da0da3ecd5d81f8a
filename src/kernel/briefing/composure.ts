// What a model that was made for open ground is told in a crowd. Left alone, each of its agents tries to overtake
// wherever a gap opens, and answers every sway of a neighbour with one of its own: files dissolve, streams meet on a
// broad front, and the jam shivers. So the agent is asked to stay in its file, and is not shown the swaying.
import {
  neighbourIntentX,
  neighbourIntentZ,
  neighbourRadius,
  neighbourRank,
  neighbourShare,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  View,
} from '../avoidance/view';
import { STEERED } from '../constants';
import {
  choose,
  clamp,
  cross4,
  dot4,
  leastLane,
  length,
  lengthSquared4,
  minus,
  most,
  over,
  plus,
  saturate,
  splat,
  sumOfLanes,
  TINY,
  times,
} from '../core/math';
import { Agent } from '../state/agent';
import { precedeFour } from '../state/precedence';
import {
  CROWDED_GAP,
  DESPAIRING,
  FILE_GAP,
  FILE_PACE,
  FILE_TIME,
  FILE_WIDTH,
  INSISTENT,
  LANE_BIAS,
  LANE_CHANGE,
  LANE_GAP,
  LANE_WIDTH,
  OPEN_GAP,
  PATIENT,
  QUEUE_GAP,
  QUEUE_TIME,
  RIGHT_OF_WAY,
  SWAY_IGNORED,
  WIDEST_LANE_CHANGE,
} from '../tuning';
import { meanGap } from './comfort';

/** The cosine from which one is in the file ahead rather than beside it, or comes against it rather than across. */
const SQUARELY: f32 = 0.7;
/** In the two radii: one who is nearer than this counts no more for it. */
const NEAREST_ONCOMING: f32 = 2;
/** The part of its speed that is left to one in a queue. Never zero, so that the model has a direction. */
const LEAST_PACE: f32 = 0.1;
/** In parts of PATIENT: any walker is this frustrated for a moment, as when it sets off. */
const PASSING_UPSET: f32 = 0.1;

/** The leader's speed, plus what takes up in `beats` the part of the gap that is over `radii`. */
function closingUp(self: View, leaving: v128, gap: v128, radii: f32, beats: f32): v128 {
  const slack = minus(gap, splat(radii * self.radius));
  return plus(f32x4.pmax(leaving, splat(0)), times(slack, splat(1 / (beats * self.beat))));
}

/** The speed at which it closes up on those ahead: gently on one who is nearly as fast, and briskly in a queue. */
function paceInFile(self: View, headingX: v128, headingZ: v128, wanted: f32, isInLane: bool): f32 {
  let pace = splat(wanted);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = neighbourX().lanes(first);
    const z = neighbourZ().lanes(first);
    const bodies = plus(neighbourRadius().lanes(first), splat(self.radius));
    const aside = f32x4.abs(cross4(headingX, headingZ, x, z));
    const isAhead = f32x4.gt(dot4(headingX, headingZ, x, z), times(bodies, splat(SQUARELY)));
    const isInFile = v128.and(isAhead, f32x4.lt(aside, times(bodies, splat(FILE_WIDTH))));
    const gap = minus(f32x4.sqrt(lengthSquared4(x, z)), bodies);
    const leaving = dot4(headingX, headingZ, neighbourVelocityX().lanes(first), neighbourVelocityZ().lanes(first));
    const gently = f32x4.pmax(closingUp(self, leaving, gap, FILE_GAP, FILE_TIME), splat(FILE_PACE * wanted));
    pace = choose(v128.and(isInFile, f32x4.gt(leaving, splat(FILE_PACE * wanted))), f32x4.pmin(pace, gently), pace);
    const meaning = dot4(headingX, headingZ, neighbourIntentX().lanes(first), neighbourIntentZ().lanes(first));
    // In a lane, the one ahead may have turned a corner.
    const leads = v128.and(
      f32x4.gt(meaning, splat(isInLane ? -SQUARELY * wanted : 0)),
      precedeFour(neighbourRank().lanes(first), self.rank),
    );
    const queues = v128.and(isAhead, v128.and(f32x4.lt(aside, bodies), leads));
    pace = choose(
      queues,
      f32x4.pmin(pace, closingUp(self, leaving, gap, isInLane ? LANE_GAP : QUEUE_GAP, QUEUE_TIME)),
      pace,
    );
  }
  return most(leastLane(pace), LEAST_PACE * wanted);
}

/** The tangent of the angle, to the left, that takes it out of the lanes of those who come against it. */
function laneChange(self: View, headingX: v128, headingZ: v128): f32 {
  let sum = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = neighbourX().lanes(first);
    const z = neighbourZ().lanes(first);
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const ahead = dot4(headingX, headingZ, x, z);
    const along = dot4(headingX, headingZ, intentX, intentZ);
    const comes = f32x4.lt(
      times(along, f32x4.abs(along)),
      times(lengthSquared4(intentX, intentZ), splat(-SQUARELY * SQUARELY)),
    );
    const matters = v128.and(comes, v128.and(f32x4.gt(ahead, splat(0)), f32x4.lt(ahead, splat(self.targetDistance))));
    const bodies = plus(neighbourRadius().lanes(first), splat(self.radius));
    const aside = plus(over(cross4(headingX, headingZ, x, z), bodies), splat(LANE_BIAS));
    const inLane = saturate(minus(splat(LANE_WIDTH), f32x4.abs(aside)));
    const push = times(inLane, f32x4.pmin(over(bodies, ahead), splat(1 / NEAREST_ONCOMING)));
    sum = minus(sum, v128.and(matters, v128.xor(push, v128.and(aside, splat(-0)))));
  }
  return clamp(LANE_CHANGE * sumOfLanes(sum), -WIDEST_LANE_CHANGE, WIDEST_LANE_CHANGE);
}

function keepInFile(self: View, isInLane: bool): void {
  const wanted = length(self.preferredX, self.preferredZ);
  if (wanted < TINY) return;
  const x = self.preferredX / wanted;
  const z = self.preferredZ / wanted;
  const pace = wanted + (paceInFile(self, splat(x), splat(z), wanted, isInLane) - wanted) * self.composure;
  const tangent = laneChange(self, splat(x), splat(z)) * self.composure;
  const speed = pace / length(1, tangent);
  self.preferredX = (x - tangent * z) * speed;
  self.preferredZ = (z + tangent * x) * speed;
}

/** Takes a part out of each neighbour's velocity across the way that it means to go. */
function overlookSway(self: View, part: f32): void {
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const velocityX = neighbourVelocityX().lanes(first);
    const velocityZ = neighbourVelocityZ().lanes(first);
    const sway = over(
      times(cross4(intentX, intentZ, velocityX, velocityZ), splat(part)),
      plus(lengthSquared4(intentX, intentZ), splat(TINY)),
    );
    neighbourVelocityX().setLanes(first, plus(velocityX, times(sway, intentZ)));
    neighbourVelocityZ().setLanes(first, minus(velocityZ, times(sway, intentX)));
  }
}

/** Equals who each give half can wedge each other for good. So more of the avoiding falls to the lower rank. */
function shareByRank(self: View, part: f32): void {
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const share = neighbourShare().lanes(first);
    const yields = v128.or(precedeFour(neighbourRank().lanes(first), self.rank), f32x4.eq(share, splat(1)));
    neighbourShare().setLanes(first, plus(share, times(minus(v128.and(yields, splat(1)), share), splat(part))));
  }
}

/** It does nothing in the open, and sets in as the crowd thickens, as the agent is held up, and where two cannot pass. */
export function compose(agent: Agent, self: View): void {
  const crowding = (OPEN_GAP - meanGap(agent, self) / self.radius) / (OPEN_GAP - CROWDED_GAP);
  self.composure = agent.passage.isInSingleLane
    ? 1
    : clamp(most(crowding, self.frustration / PATIENT - PASSING_UPSET), 0, 1);
  if (self.composure === 0) return;
  self.desperation = clamp((self.frustration - INSISTENT) / DESPAIRING, 0, 1);
  if (!agent.has(STEERED)) keepInFile(self, agent.passage.isInSingleLane);
  overlookSway(self, SWAY_IGNORED * self.composure * (1 - self.desperation));
  if (self.desperation > 0) shareByRank(self, RIGHT_OF_WAY * self.desperation);
}
