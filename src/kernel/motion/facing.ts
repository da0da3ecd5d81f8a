// Which way the body points: where the game has told it to look, or else the way that it walks.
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
import { COURSE_SECONDS, FULL_TURN_PACE, LEAST_TURN_PACE } from '../tuning';

/** A vector of no length changes nothing. */
export function setFacing(agent: Agent, x: f32, z: f32): void {
  const size = length(x, z);
  if (size === 0) return;
  agent.motion.facingX = x / size;
  agent.motion.facingZ = z / size;
}

/** Makes the agent turn toward a direction on this tick. */
export function gazeAlong(entity: i32, x: f32, z: f32): void {
  if (indexOfEntity(entity) < 0) return;
  const motion = agentAt(indexOfEntity(entity)).motion;
  motion.gazeX = x;
  motion.gazeZ = z;
}

function four<Table>(row: Table, field: usize): v128 {
  return v128.load(changetype<usize>(row) + field);
}

function putFour(motion: Motion, field: usize, values: v128): void {
  v128.store(changetype<usize>(motion) + field, values);
}

/** The running mean ends at zero, since numbers that only shrink become very slow to compute with. */
function easeCourse(motion: Motion, course: usize, velocity: usize): v128 {
  const part = splat(least(simulation().timeStep / COURSE_SECONDS, 1));
  const eased = plus(four(motion, course), times(minus(four(motion, velocity), four(motion, course)), part));
  const kept = v128.and(eased, f32x4.gt(f32x4.abs(eased), splat(1e-9)));
  putFour(motion, course, kept);
  return kept;
}

/** The part of its turn rate that a walker uses. It falls with the square of the speed, so that shuffles spin nobody. */
function readiness(settings: Settings, speedSquared: v128): v128 {
  const speed = four(settings, offsetof<Settings>('speed'));
  const usual = times(four(settings, offsetof<Settings>('radius')), splat(FULL_TURN_PACE));
  const full = choose(f32x4.gt(speed, splat(0)), f32x4.pmin(speed, usual), usual);
  const part = over(speedSquared, plus(times(full, full), splat(TINY)));
  return v128.and(f32x4.pmin(part, splat(1)), f32x4.gt(part, splat(LEAST_TURN_PACE * LEAST_TURN_PACE)));
}

/** Turns by at most `angle` toward a vector of any length. */
function turnToward(motion: Motion, towardX: v128, towardZ: v128, angle: v128): void {
  const x = four(motion, offsetof<Motion>('facingX'));
  const z = four(motion, offsetof<Motion>('facingZ'));
  // The tangent of half the angle, by its series, gives a rotation without a sine.
  const half = f32x4.pmin(times(angle, splat(0.5)), splat(10));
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
  const nextX = choose(isReached, towardX, turnedX);
  const nextZ = choose(isReached, towardZ, turnedZ);
  const perSize = over(splat(1), f32x4.sqrt(lengthSquared4(nextX, nextZ)));
  const turns = f32x4.gt(angle, splat(0));
  putFour(motion, offsetof<Motion>('facingX'), choose(turns, times(nextX, perSize), x));
  putFour(motion, offsetof<Motion>('facingZ'), choose(turns, times(nextZ, perSize), z));
}

/** For the four agents from `first` on. Rows that no agent has stay zero. */
export function turnFour(first: i32): void {
  const motion = agentAt(first).motion;
  const settings = agentAt(first).settings;
  const courseX = easeCourse(motion, offsetof<Motion>('courseX'), offsetof<Motion>('velocityX'));
  const courseZ = easeCourse(motion, offsetof<Motion>('courseZ'), offsetof<Motion>('velocityZ'));
  const gazeX = four(motion, offsetof<Motion>('gazeX'));
  const gazeZ = four(motion, offsetof<Motion>('gazeZ'));
  const gazes = f32x4.gt(lengthSquared4(gazeX, gazeZ), splat(TINY));
  const part = choose(gazes, splat(1), readiness(settings, lengthSquared4(courseX, courseZ)));
  const angle = times(times(four(settings, offsetof<Settings>('turnRate')), splat(simulation().timeStep)), part);
  putFour(motion, offsetof<Motion>('gazeX'), splat(0));
  putFour(motion, offsetof<Motion>('gazeZ'), splat(0));
  if (v128.any_true(angle)) turnToward(motion, choose(gazes, gazeX, courseX), choose(gazes, gazeZ, courseZ), angle);
}
