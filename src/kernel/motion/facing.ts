// Which way the body points: where the game has told it to look, or else the way that it walks.
import { fourOf, putFour } from '../core/arrays';
import {
  choose,
  cross4,
  dot4,
  least,
  length,
  lengthSquared4,
  minus,
  over,
  plus,
  splat,
  TINY,
  times,
} from '../core/math';
import { Agent, agentAt, indexOfEntity } from '../state/agent';
import { Motion } from '../state/motion';
import { Settings } from '../state/settings';
import { simulation } from '../state/simulation';
import { Turning } from '../state/turning';
import { COURSE_SECONDS, FULL_TURN_PACE, LEAST_TURN_PACE } from '../tuning';

/** A vector of no length changes nothing. */
export function setFacing(agent: Agent, x: f32, z: f32): void {
  const size = length(x, z);
  if (size === 0) return;
  agent.turning.facingX = x / size;
  agent.turning.facingZ = z / size;
}

/** Makes the agent turn toward a direction on this tick. */
export function gazeAlong(entity: i32, x: f32, z: f32): void {
  if (indexOfEntity(entity) < 0) return;
  const turning = agentAt(indexOfEntity(entity)).turning;
  turning.gazeX = x;
  turning.gazeZ = z;
}

/** The running mean ends at zero, since numbers that only shrink become very slow to compute with. */
function easeCourse(turning: Turning, course: usize, velocity: v128): v128 {
  const part = splat(least(simulation().timeStep * (1 / COURSE_SECONDS), 1));
  const eased = plus(fourOf(turning, course), times(minus(velocity, fourOf(turning, course)), part));
  const kept = v128.and(eased, f32x4.gt(f32x4.abs(eased), splat(1e-9)));
  putFour(turning, course, kept);
  return kept;
}

/** The part of its turn rate that a walker uses. It falls with the square of the speed, so that shuffles spin nobody. */
function readiness(settings: Settings, speedSquared: v128): v128 {
  const speed = fourOf(settings, offsetof<Settings>('speed'));
  const usual = times(fourOf(settings, offsetof<Settings>('radius')), splat(FULL_TURN_PACE));
  const full = choose(f32x4.gt(speed, splat(0)), f32x4.pmin(speed, usual), usual);
  const part = over(speedSquared, plus(times(full, full), splat(TINY)));
  return v128.and(f32x4.pmin(part, splat(1)), f32x4.gt(part, splat(LEAST_TURN_PACE * LEAST_TURN_PACE)));
}

/** Turns by at most `angle` toward a vector of any length. */
function turnToward(turning: Turning, towardX: v128, towardZ: v128, angle: v128): void {
  const x = fourOf(turning, offsetof<Turning>('facingX'));
  const z = fourOf(turning, offsetof<Turning>('facingZ'));
  // The tangent of half the angle, by its series, gives a rotation without a sine.
  const half = f32x4.pmin(times(angle, splat(0.5)), splat(2));
  const tangent = plus(half, times(times(half, half), times(half, splat(1.0 / 3))));
  const cosine = minus(splat(1), times(tangent, tangent));
  const sine = v128.or(plus(tangent, tangent), v128.and(cross4(x, z, towardX, towardZ), splat(-0.0)));
  const turnedX = minus(times(x, cosine), times(z, sine));
  const turnedZ = plus(times(z, cosine), times(x, sine));
  const getsThere = f32x4.le(times(sine, cross4(turnedX, turnedZ, towardX, towardZ)), splat(0));
  const isReached = v128.and(
    getsThere,
    v128.or(f32x4.gt(dot4(x, z, towardX, towardZ), splat(0)), f32x4.lt(cosine, splat(0))),
  );
  const snaps = v128.or(isReached, f32x4.ge(angle, splat(Mathf.PI)));
  const nextX = choose(snaps, towardX, turnedX);
  const nextZ = choose(snaps, towardZ, turnedZ);
  const size = f32x4.sqrt(lengthSquared4(nextX, nextZ));
  const turns = f32x4.gt(angle, splat(0));
  putFour(turning, offsetof<Turning>('facingX'), choose(turns, over(nextX, size), x));
  putFour(turning, offsetof<Turning>('facingZ'), choose(turns, over(nextZ, size), z));
}

/** Whether any of the four agents from `first` on would turn though it stands. */
export function isAnyTurning(first: i32): bool {
  const turning = agentAt(first).turning;
  const course = v128.or(fourOf(turning, offsetof<Turning>('courseX')), fourOf(turning, offsetof<Turning>('courseZ')));
  return v128.any_true(
    v128.or(course, v128.or(fourOf(turning, offsetof<Turning>('gazeX')), fourOf(turning, offsetof<Turning>('gazeZ')))),
  );
}

/** For the four agents from `first` on. Rows that no agent has stay zero. */
export function turnFour(first: i32): void {
  const agent = agentAt(first);
  const turning = agent.turning;
  const courseX = easeCourse(
    turning,
    offsetof<Turning>('courseX'),
    fourOf(agent.motion, offsetof<Motion>('velocityX')),
  );
  const courseZ = easeCourse(
    turning,
    offsetof<Turning>('courseZ'),
    fourOf(agent.motion, offsetof<Motion>('velocityZ')),
  );
  const gazeX = fourOf(turning, offsetof<Turning>('gazeX'));
  const gazeZ = fourOf(turning, offsetof<Turning>('gazeZ'));
  const gazes = f32x4.gt(lengthSquared4(gazeX, gazeZ), splat(TINY));
  const part = choose(gazes, splat(1), readiness(agent.settings, lengthSquared4(courseX, courseZ)));
  const rate = fourOf(agent.settings, offsetof<Settings>('turnRate'));
  const angle = times(times(rate, splat(simulation().timeStep)), part);
  putFour(turning, offsetof<Turning>('gazeX'), splat(0));
  putFour(turning, offsetof<Turning>('gazeZ'), splat(0));
  if (v128.any_true(angle)) turnToward(turning, choose(gazes, gazeX, courseX), choose(gazes, gazeZ, courseZ), angle);
}
