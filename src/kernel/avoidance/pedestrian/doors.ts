// Taking turns at a door. A pedestrian counts those who will be through before it, and paces itself to arrive when they
// have gone. The time that each needs follows from the width between the real jambs, whatever the navmesh was baked for.
import {
  clamp,
  cross,
  cross4,
  dot,
  dot4,
  HUGE,
  length,
  lengthSquared4,
  minus,
  most,
  over,
  plus,
  splat,
  sumOfLanes,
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
import { Outlook, positive, zeroToOne } from './outlook';
import { wallInset } from './room';

/** People a second, as a parabola in the width in metres. It is fitted so that the three recorded doors come out right. */
const FLOW_AT_NO_WIDTH: f32 = 1.11;
const FLOW_PER_WIDTH: f32 = 0.28;
const FLOW_PER_WIDTH_SQUARED: f32 = 0.42;
/** That flow is of people who walk this many metres a second and keep this many seconds to the one ahead. */
const USUAL_SPEED: f32 = 1.55;
const USUAL_TIME_GAP: f32 = 0.4;
/** A navmesh that is baked wider than the body leaves less play between the jambs. This part of it is made up for. */
const LOST_PLAY: f32 = 0.6;
/** Metres from a jamb within which nobody aims, and how firmly one who is outside that turns inward. */
const JAMB_ROOM: f32 = 0.4;
const CENTRING: f32 = 1;
/** Metres from the door: within the first it goes on whatever happens, and within the second it counts. */
const COMMITTED: f32 = 0.15;
const DOOR_RANGE: f32 = 3;
/** Those who wait stay this many metres back, or two would wedge between the jambs. Each file takes the second. */
const STANDOFF: f32 = 0.2;
const FILE_WIDTH: f32 = 0.6;
/** The part of its speed at which one who is too near steps back. */
const STEP_BACK: f32 = 0.1;
/** With fewer people before it than this, and within so many metres, its turn has come. */
const NEXT_IN_TURN: f32 = 2.5;
const AT_DOOR: f32 = 1.5;

/** The record lies beyond the outlook's columns. */
const TURN_OFFSET = 24576;

@unmanaged
export class Turn {
  /** The speed at which it reaches the door just as those before it have gone. */
  speed: f32;
  /** From 0 to 1: how surely it is among the next to go through, who mind nothing but their turn. */
  hasCome: f32;
  /** The tangent of the angle, to the left, that takes it clear of the jambs. */
  inward: f32;

  /** The unit vector along the door, to the right. */
  rightX: f32;
  rightZ: f32;
  /** Half of the real width, and half of the part that people aim for. */
  halfWidth: f32;
  halfAim: f32;
  /** From the agent to that part. */
  distance: f32;
  /** People a second. */
  flow: f32;
}

/** Those who are heading for the door and are nearer to it. */
function peopleWaiting(self: View, turn: Turn): f32 {
  const rightX = splat(turn.rightX);
  const rightZ = splat(turn.rightZ);
  let people = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = minus(neighbourX().lanes(first), splat(self.doorX));
    const z = minus(neighbourZ().lanes(first), splat(self.doorZ));
    const before = cross4(x, z, rightX, rightZ);
    const beside = positive(minus(f32x4.abs(dot4(x, z, rightX, rightZ)), splat(turn.halfAim)));
    const isNearer = f32x4.lt(lengthSquared4(before, beside), splat(turn.distance * turn.distance));
    const intentX = neighbourIntentX().lanes(first);
    const intentZ = neighbourIntentZ().lanes(first);
    const onward = times(cross4(rightX, rightZ, intentX, intentZ), splat(turn.halfWidth));
    const isComing = v128.and(f32x4.gt(before, splat(0)), f32x4.gt(onward, dot4(x, z, intentX, intentZ)));
    people = plus(people, v128.and(v128.and(isNearer, isComing), splat(1)));
  }
  return sumOfLanes(people);
}

/** One who has just gone through counts for the part of its turn that is left. */
function peopleLeaving(self: View, turn: Turn): f32 {
  const rightX = splat(turn.rightX);
  const rightZ = splat(turn.rightZ);
  let people = splat(0);
  for (let first = 0; first < self.neighbourCount; first += 4) {
    const x = minus(neighbourX().lanes(first), splat(self.doorX));
    const z = minus(neighbourZ().lanes(first), splat(self.doorZ));
    const beyond = cross4(rightX, rightZ, x, z);
    const speed = cross4(rightX, rightZ, neighbourVelocityX().lanes(first), neighbourVelocityZ().lanes(first));
    const seconds = over(beyond, plus(positive(speed), splat(TINY)));
    const isInLine = f32x4.lt(f32x4.abs(dot4(x, z, rightX, rightZ)), splat(turn.halfWidth));
    const turnLeft = zeroToOne(minus(splat(1), times(seconds, splat(turn.flow))));
    people = plus(people, v128.and(v128.and(isInLine, f32x4.ge(beyond, splat(0))), turnLeft));
  }
  return sumOfLanes(people);
}

function flowThrough(self: View, outlook: Outlook, turn: Turn, timeGap: f32): f32 {
  const width: f32 = (2 * (turn.halfWidth + LOST_PLAY * (self.meshRadius - self.radius))) / outlook.metre;
  const usual = FLOW_AT_NO_WIDTH + width * (FLOW_PER_WIDTH + width * FLOW_PER_WIDTH_SQUARED);
  return usual * (self.speed / (USUAL_SPEED * outlook.metre)) * (USUAL_TIME_GAP / timeGap);
}

function awaitTurn(self: View, outlook: Outlook, turn: Turn): void {
  const waiting = peopleWaiting(self, turn);
  const people = waiting + peopleLeaving(self, turn);
  const abreast: f32 = (2 * turn.halfAim) / (FILE_WIDTH * outlook.metre);
  const standoff = STANDOFF * outlook.metre * clamp(waiting - abreast, 0, 1);
  turn.speed = most(((turn.distance - standoff) * turn.flow) / (people + TINY), -STEP_BACK * self.speed);
  turn.hasCome = clamp(NEXT_IN_TURN - people, 0, 1) * clamp(2 * (AT_DOOR - turn.distance / outlook.metre), 0, 1);
}

export function takeTurn(self: View, outlook: Outlook, timeGap: f32): Turn {
  const turn = changetype<Turn>(modelScratch() + TURN_OFFSET);
  turn.speed = HUGE;
  turn.hasCome = turn.inward = 0;
  const meshHalfWidth = length(self.doorRightX, self.doorRightZ);
  if (meshHalfWidth === 0) return turn;
  turn.rightX = self.doorRightX / meshHalfWidth;
  turn.rightZ = self.doorRightZ / meshHalfWidth;
  turn.halfWidth = meshHalfWidth + wallInset(self);
  turn.halfAim = clamp(turn.halfWidth - JAMB_ROOM * outlook.metre, 0, meshHalfWidth);
  const before = cross(turn.rightX, turn.rightZ, self.doorX, self.doorZ);
  const toMiddle = dot(self.doorX, self.doorZ, turn.rightX, turn.rightZ);
  const toAim = toMiddle - clamp(toMiddle, -turn.halfAim, turn.halfAim);
  const x = toAim * turn.rightX - before * turn.rightZ;
  const z = toAim * turn.rightZ + before * turn.rightX;
  turn.distance = length(x, z);
  // A door that it walks away from is behind it, or beyond a bend.
  const isAhead = before > -self.radius / 4 && dot(outlook.headingX, outlook.headingZ, x, z) > 0;
  if (!isAhead || turn.distance > DOOR_RANGE * outlook.metre) return turn;
  turn.hasCome = 1;
  if (turn.distance < COMMITTED * outlook.metre) return turn;
  turn.flow = flowThrough(self, outlook, turn, timeGap);
  awaitTurn(self, outlook, turn);
  if (toAim !== 0)
    turn.inward = (CENTRING * cross(outlook.headingX, outlook.headingZ, x, z)) / (turn.distance + self.radius);
  return turn;
}
