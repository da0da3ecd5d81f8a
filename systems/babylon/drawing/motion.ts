// Where each agent is drawn, which way it faces and where it is in its step.
import type { Crowd } from '../../api.js';
import type { Gaits } from './character.js';

/** Seconds over which the gait follows a change of speed, and the heading a change of direction. */
const SPEED_EASING = 0.12;
const HEADING_EASING = 0.15;
/** Radians a second at a normal pace. It falls with the square of the speed, so shuffles and shoves hardly turn anyone. */
const TURN_RATE = 9;
/** A normal pace, in heights a second: 1.3 m/s for 1.8 m. */
const NORMAL_PACE = 0.72;
/** The share of a normal pace below which nobody turns. */
const LEAST_PACE = 0.02;
/** In heights a second. An agent that is faster than this, and than twice its top speed, was teleported. */
const JUMP_PACE = 8;
/** While the gait catches up with a sudden start, its short steps are hurried by no more than this. */
const MOST_HURRY = 2;
/** In gaits a second. The slowest gaits are so close in speed that a sudden start would pass them in one frame. */
const FASTEST_GAIT_RISE = 15;

// An agent's record. One array keeps it together in memory.
export const X = 0;
export const Y = 1;
export const Z = 2;
/** The unit vector that it faces. */
export const FACING_X = 3;
export const FACING_Z = 4;
/** Cycles, from 0 to 1. */
export const STEP_PHASE = 5;
export const IDLE_PHASE = 6;
/** An index into the character's gaits, whose fraction is the weight of the next. */
export const GAIT = 7;
/** The scale at which its character is drawn. */
export const SCALE = 8;
const SPEED = 9;
const HEADING_X = 10;
const HEADING_Z = 11;
/** In this frame; negative is backward. */
const WALKED = 12;
const VELOCITY_X = 13;
const VELOCITY_Z = 14;
const STRIDE = 15;
export const RECORD = 16;

const clockOf = ({ stats, alpha, timeStep }: Crowd): number => (stats.ticks + alpha) * timeStep;

export class Motion {
  readonly records: Float32Array;
  /** The records as `remember` last found them. X is NaN for an agent that has appeared or teleported since. */
  readonly previous: Float32Array;
  /** The simulated seconds up to this frame. It never goes back, though a crowd that is restored may. */
  time = 0;
  private readonly crowd: Crowd;
  /** Of simulated time, since the last frame. Animation stops when the crowd does. */
  private seconds = 0;
  private perSecond = 0;
  private clock: number;
  private alpha = 1;
  private speedBlend = 0;
  private headingBlend = 0;

  constructor(crowd: Crowd, entityCapacity: number) {
    this.crowd = crowd;
    this.records = new Float32Array(entityCapacity * RECORD);
    this.previous = new Float32Array(entityCapacity * RECORD);
    this.clock = clockOf(crowd);
  }

  /** What `time` would be if a frame began now. */
  presentTime(): number {
    return this.time + Math.max(0, clockOf(this.crowd) - this.clock);
  }

  beginFrame(): void {
    const clock = clockOf(this.crowd);
    this.seconds = Math.max(0, clock - this.clock);
    this.perSecond = 1 / this.seconds;
    this.clock = clock;
    this.time += this.seconds;
    this.alpha = this.crowd.alpha;
    this.speedBlend = 1 - Math.exp(-this.seconds / SPEED_EASING);
    this.headingBlend = 1 - Math.exp(-this.seconds / HEADING_EASING);
  }

  /** Keeps where the first `count` of `ids` are drawn now, for effects that need each pixel's motion. */
  remember(ids: Int32Array, count: number): void {
    const { records, previous } = this;
    for (let k = 0; k < count; k++) {
      const at = ids[k] * RECORD;
      for (let field = at; field <= at + SCALE; field++) previous[field] = records[field];
    }
  }

  /** Places a new agent, facing where it moves or means to. `chance`, from 0 to 1, keeps agents out of step. */
  start(id: number, chance: number): void {
    const { Position, Velocity, Goal } = this.crowd.components;
    const { records } = this;
    const at = id * RECORD;
    const speed = Math.hypot(Velocity.x[id], Velocity.z[id]) || 0;
    const towardX = speed > 0 ? Velocity.x[id] : Goal.x[id] - Position.x[id];
    const towardZ = speed > 0 ? Velocity.z[id] : Goal.z[id] - Position.z[id];
    const hasGoal = Math.hypot(towardX, towardZ) > (speed > 0 ? 0 : this.crowd.components.Body.radius[id]);
    const angle = hasGoal ? Math.atan2(towardX, towardZ) : chance * 2 * Math.PI;
    records.fill(0, at, at + RECORD);
    // No distance from here counts as walked.
    records[at + X] = this.previous[at + X] = Number.NaN;
    records[at + FACING_X] = Math.sin(angle);
    records[at + FACING_Z] = Math.cos(angle);
    records[at + STEP_PHASE] = (chance * 61) % 1;
    records[at + IDLE_PHASE] = (chance * 97) % 1;
    records[at + SPEED] = speed;
  }

  putAtPosition(id: number): void {
    const { x, y, z } = this.crowd.components.Position;
    this.records.set([x[id], y[id], z[id]], id * RECORD + X);
  }

  copy(from: number, to: number): void {
    for (const values of [this.records, this.previous])
      values.copyWithin(to * RECORD, from * RECORD, (from + 1) * RECORD);
  }

  /** Moves the first `count` of `ids` on to this frame. Those that the game moves are drawn where it put them. */
  place(ids: Int32Array, count: number, movedByGame: Uint8Array): void {
    const { Position, PreviousPosition } = this.crowd.components;
    const { x: nowX, y: nowY, z: nowZ } = Position;
    const { x: lastX, y: lastY, z: lastZ } = PreviousPosition;
    const { records, perSecond } = this;
    const lag = 1 - this.alpha;
    for (let k = 0; k < count; k++) {
      const id = ids[k];
      const at = id * RECORD;
      const behind = movedByGame[id] ? 0 : lag;
      const x = Math.fround(nowX[id] + (lastX[id] - nowX[id]) * behind);
      const z = Math.fround(nowZ[id] + (lastZ[id] - nowZ[id]) * behind);
      records[at + VELOCITY_X] = (x - records[at + X]) * perSecond;
      records[at + VELOCITY_Z] = (z - records[at + Z]) * perSecond;
      records[at + X] = x;
      records[at + Y] = nowY[id] + (lastY[id] - nowY[id]) * behind;
      records[at + Z] = z;
    }
    // In separate short loops, the processor overlaps one agent's roots and divisions with the next's.
    this.ease(ids, count);
    this.turn(ids, count);
  }

  /** Brings the speed and heading toward this frame's velocity. */
  private ease(ids: Int32Array, count: number): void {
    const { height } = this.crowd.components.Body;
    const { maxSpeed } = this.crowd.components.Locomotion;
    const { records, seconds, speedBlend, headingBlend } = this;
    for (let k = 0; k < count; k++) {
      const id = ids[k];
      const at = id * RECORD;
      const velocityX = records[at + VELOCITY_X];
      const velocityZ = records[at + VELOCITY_Z];
      const speed = Math.sqrt(velocityX * velocityX + velocityZ * velocityZ);
      records[at + WALKED] = 0;
      // The speed is not finite when the agent is new or no time has passed.
      if (!(speed < JUMP_PACE * height[id] || speed < 2 * maxSpeed[id])) {
        if (speed > 0) this.previous[at + X] = Number.NaN;
        continue;
      }
      const eased = records[at + SPEED] + (speed - records[at + SPEED]) * speedBlend;
      const backward = velocityX * records[at + FACING_X] + velocityZ * records[at + FACING_Z] < -0.5 * speed;
      records[at + SPEED] = eased;
      records[at + HEADING_X] += (velocityX - records[at + HEADING_X]) * headingBlend;
      records[at + HEADING_Z] += (velocityZ - records[at + HEADING_Z]) * headingBlend;
      records[at + WALKED] = Math.min(speed, MOST_HURRY * eased) * (backward ? -seconds : seconds);
    }
  }

  private turn(ids: Int32Array, count: number): void {
    const { height } = this.crowd.components.Body;
    const { speed: preferredSpeed } = this.crowd.components.Locomotion;
    const { records } = this;
    const fullTurn = TURN_RATE * this.seconds;
    for (let k = 0; k < count; k++) {
      const id = ids[k];
      const at = id * RECORD;
      const facingX = records[at + FACING_X];
      const facingZ = records[at + FACING_Z];
      const ahead = records[at + HEADING_X] * facingX + records[at + HEADING_Z] * facingZ;
      const aside = records[at + HEADING_X] * facingZ - records[at + HEADING_Z] * facingX;
      const normalSpeed = Math.min(NORMAL_PACE * height[id], preferredSpeed[id] > 0 ? preferredSpeed[id] : Infinity);
      const paceSquared = (ahead * ahead + aside * aside) / (normalSpeed * normalSpeed);
      if (!(paceSquared > LEAST_PACE * LEAST_PACE)) continue;
      // The tangent of this frame's turn: at the full rate while far off, then easing in, and never past the heading.
      const error = ahead > Math.abs(aside) ? aside / ahead : aside < 0 ? -1 : 1;
      const turn = Math.min(1, fullTurn * Math.min(1, paceSquared)) * error;
      const turnedX = facingX + facingZ * turn;
      const turnedZ = facingZ - facingX * turn;
      const shrink = 1 / Math.sqrt(turnedX * turnedX + turnedZ * turnedZ);
      records[at + FACING_X] = turnedX * shrink;
      records[at + FACING_Z] = turnedZ * shrink;
    }
  }

  /** Moves an agent's animation on, once it has been placed. */
  step(id: number, gaits: Gaits): void {
    const { records } = this;
    const at = id * RECORD;
    this.chooseGait(at, gaits);
    const step = records[at + STEP_PHASE] + records[at + WALKED] / records[at + STRIDE];
    const idle = records[at + IDLE_PHASE] + this.seconds / gaits.idleSeconds;
    records[at + STEP_PHASE] = step - Math.floor(step);
    records[at + IDLE_PHASE] = idle - Math.floor(idle);
  }

  /** Finds the two gaits either side of the agent's speed, and the stride of their blend. */
  private chooseGait(at: number, { gaits }: Gaits): void {
    const { records } = this;
    const scale = records[at + SCALE];
    const speed = records[at + SPEED] / scale;
    const last = gaits.length - 2;
    let index = Math.min(last, records[at + GAIT] | 0);
    while (index < last && speed >= gaits[index + 1].speed) index++;
    while (index > 0 && speed < gaits[index].speed) index--;
    const wanted = index + Math.min(1, (speed - gaits[index].speed) / (gaits[index + 1].speed - gaits[index].speed));
    const isNew = records[at + STRIDE] === 0;
    const gait = isNew ? wanted : Math.min(wanted, records[at + GAIT] + FASTEST_GAIT_RISE * this.seconds);
    index = Math.min(index, gait | 0);
    const slower = gaits[index].stride;
    records[at + GAIT] = gait;
    records[at + STRIDE] = (slower + (gaits[index + 1].stride - slower) * (gait - index)) * scale;
  }
}
