// Where each agent is drawn, which way it faces and where it is in its step.
import type { Crowd } from '../../api.js';
import { firstFacing, unit } from '../../state/facing.js';
import type { Gaits } from './character.js';

/** Seconds over which the gait follows a change of speed. */
const SPEED_EASING = 0.12;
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
/** In this frame; negative is backward. */
const WALKED = 10;
const VELOCITY_X = 11;
const VELOCITY_Z = 12;
const STRIDE = 13;
/** A cache line. */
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
  private turnBlend = 0;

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
    this.turnBlend = this.alpha < 1 ? this.seconds / (this.seconds + (1 - this.alpha) * this.crowd.timeStep) : 1;
  }

  /** Keeps where the first `count` of `ids` are drawn now, for effects that need each pixel's motion. */
  remember(ids: Int32Array, count: number): void {
    const { records, previous } = this;
    for (let k = 0; k < count; k++) {
      const at = ids[k] * RECORD;
      for (let field = at; field <= at + SCALE; field++) previous[field] = records[field];
    }
  }

  /** Places a new agent. `chance`, from 0 to 1, keeps agents out of step. */
  start(id: number, chance: number): void {
    const { components } = this.crowd;
    const { Velocity, Facing } = components;
    const { records } = this;
    const at = id * RECORD;
    const speed = Math.hypot(Velocity.x[id], Velocity.z[id]) || 0;
    // An agent that was put together by hand has no facing before its first tick.
    const facing = unit(Facing.x[id], Facing.z[id]) ?? firstFacing(components, id);
    records.fill(0, at, at + RECORD);
    // No distance from here counts as walked.
    records[at + X] = this.previous[at + X] = Number.NaN;
    records[at + FACING_X] = facing.x;
    records[at + FACING_Z] = facing.z;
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

  /** Brings the speed toward this frame's velocity. */
  private ease(ids: Int32Array, count: number): void {
    const { height } = this.crowd.components.Body;
    const { maxSpeed } = this.crowd.components.Locomotion;
    const { records, seconds, speedBlend } = this;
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
      records[at + WALKED] = Math.min(speed, MOST_HURRY * eased) * (backward ? -seconds : seconds);
    }
  }

  /** Turns at the even rate that reaches `Facing` when the next tick is due, as the position reaches `Position`. */
  private turn(ids: Int32Array, count: number): void {
    const { x, z } = this.crowd.components.Facing;
    const { records, turnBlend } = this;
    for (let k = 0; k < count; k++) {
      const id = ids[k];
      const at = id * RECORD;
      const turnedX = records[at + FACING_X] + (x[id] - records[at + FACING_X]) * turnBlend;
      const turnedZ = records[at + FACING_Z] + (z[id] - records[at + FACING_Z]) * turnBlend;
      const shrink = 1 / Math.sqrt(turnedX * turnedX + turnedZ * turnedZ);
      // Halfway through an about-turn of one tick, or where the game has written what the next tick will undo.
      if (!(shrink > 0 && shrink < Infinity)) continue;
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
