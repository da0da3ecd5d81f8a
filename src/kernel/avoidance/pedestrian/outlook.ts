// The neighbours as a pedestrian sees them: ahead along the way that it wants to go, and to the left of that.
import { Floats } from '../../core/arrays';
import {
  clamp,
  cross,
  cross4,
  dot,
  dot4,
  lengthSquared4,
  minus,
  over,
  plus,
  splat,
  TINY,
  times,
} from '../../core/math';
import {
  modelScratch,
  neighbourIntentX,
  neighbourIntentZ,
  neighbourVelocityX,
  neighbourVelocityZ,
  neighbourX,
  neighbourZ,
  View,
} from '../view';

/** Metres: the body that this model's lengths and densities are meant for. They scale with the radius. */
export const PERSON_RADIUS: f32 = 0.2;

/** The columns lie beyond the linear program, which starts the scratch memory. */
const OUTLOOK_OFFSET = 16384;
const COLUMN_BYTES = 256;
/** Metres to the next corner or the goal, within which others who face the agent are merging, not oncoming. */
const MERGING_DISTANCE: f32 = 1.5;

@unmanaged
export class Outlook {
  headingX: f32;
  headingZ: f32;
  /** The size of the preferred velocity, and the time at that speed to the next corner or the goal. */
  wanted: f32;
  secondsToTarget: f32;
  /** The agent's own velocity. */
  forward: f32;
  leftward: f32;
  /** A metre, for this size of body. */
  metre: f32;
  /** From 0 at a corner or the goal to 1 well before it. */
  onOpenStretch: f32;

  toX(forward: f32, leftward: f32): f32 {
    return forward * this.headingX - leftward * this.headingZ;
  }

  toZ(forward: f32, leftward: f32): f32 {
    return forward * this.headingZ + leftward * this.headingX;
  }

  private column(index: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + (index + 1) * COLUMN_BYTES);
  }

  get ahead(): Floats {
    return this.column(0);
  }

  get left(): Floats {
    return this.column(1);
  }

  get distance(): Floats {
    return this.column(2);
  }

  get otherForward(): Floats {
    return this.column(3);
  }

  get otherLeftward(): Floats {
    return this.column(4);
  }

  /** From 0 to 1: how nearly the neighbour wants to go the same way. */
  get alike(): Floats {
    return this.column(5);
  }

  /** From 0 to 1: how nearly it wants to go the opposite way. */
  get oncoming(): Floats {
    return this.column(6);
  }

  /** Positive if the neighbour is in front, along the sum of both headings. It finds the opposite, so two agree. */
  get lead(): Floats {
    return this.column(7);
  }

  /** A mask of those who want to go somewhere. */
  get walks(): Floats {
    return this.column(8);
  }
}

export function positive(values: v128): v128 {
  return f32x4.pmax(values, splat(0));
}

export function zeroToOne(values: v128): v128 {
  return f32x4.pmin(positive(values), splat(1));
}

/** 1 at no distance, falling evenly to 0 at the range. */
export function nearness(distances: v128, range: f32): v128 {
  return positive(minus(splat(1), times(distances, splat(1 / range))));
}

/** 0 for headings more than 72° apart, 1 within 37°. */
function likeness(cosines: v128): v128 {
  return zeroToOne(minus(plus(cosines, cosines), splat(0.6)));
}

function describeFour(outlook: Outlook, first: i32): void {
  const headingX = splat(outlook.headingX);
  const headingZ = splat(outlook.headingZ);
  const x = neighbourX().lanes(first);
  const z = neighbourZ().lanes(first);
  const ahead = dot4(headingX, headingZ, x, z);
  const distance = f32x4.sqrt(plus(lengthSquared4(x, z), splat(TINY)));
  outlook.ahead.setLanes(first, ahead);
  outlook.left.setLanes(first, cross4(headingX, headingZ, x, z));
  outlook.distance.setLanes(first, distance);

  const velocityX = neighbourVelocityX().lanes(first);
  const velocityZ = neighbourVelocityZ().lanes(first);
  outlook.otherForward.setLanes(first, dot4(headingX, headingZ, velocityX, velocityZ));
  outlook.otherLeftward.setLanes(first, cross4(headingX, headingZ, velocityX, velocityZ));

  const intentX = neighbourIntentX().lanes(first);
  const intentZ = neighbourIntentZ().lanes(first);
  const intent = f32x4.sqrt(plus(lengthSquared4(intentX, intentZ), splat(TINY)));
  const agreement = over(dot4(headingX, headingZ, intentX, intentZ), intent);
  outlook.walks.setLanes(first, f32x4.gt(lengthSquared4(intentX, intentZ), splat(0)));
  outlook.alike.setLanes(first, likeness(agreement));
  outlook.oncoming.setLanes(first, times(likeness(f32x4.neg(agreement)), splat(outlook.onOpenStretch)));
  outlook.lead.setLanes(first, over(plus(ahead, over(dot4(x, z, intentX, intentZ), intent)), distance));
}

/** `wanted` is the size of the preferred velocity, and is not zero. */
export function lookAround(self: View, wanted: f32): Outlook {
  const outlook = changetype<Outlook>(modelScratch() + OUTLOOK_OFFSET);
  outlook.headingX = self.preferredX / wanted;
  outlook.headingZ = self.preferredZ / wanted;
  outlook.wanted = wanted;
  outlook.secondsToTarget = self.targetDistance / wanted;
  outlook.forward = dot(outlook.headingX, outlook.headingZ, self.velocityX, self.velocityZ);
  outlook.leftward = cross(outlook.headingX, outlook.headingZ, self.velocityX, self.velocityZ);
  outlook.metre = self.radius / PERSON_RADIUS;
  outlook.onOpenStretch = clamp(self.targetDistance / outlook.metre - MERGING_DISTANCE, 0, 1);
  for (let first = 0; first < self.neighbourCount; first += 4) describeFour(outlook, first);
  return outlook;
}
