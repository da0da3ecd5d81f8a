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
/** Heights a second beyond both which and twice its top speed an agent has jumped and not walked. */
const JUMP_PACE = 8;
/** While the gait catches up with a sudden start, its short steps are hurried by no more than this. */
const MOST_HURRY = 2;

// An agent's record. One array keeps it in one or two cache lines.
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
export const RECORD = 12;

export class Motion {
  readonly records: Float64Array;
  private readonly crowd: Crowd;
  /** Of simulated time, since the last frame. Animation stops when the crowd does. */
  private seconds = 0;
  private clock: number;
  private alpha = 1;
  private speedBlend = 0;
  private headingBlend = 0;

  constructor(crowd: Crowd, entityCapacity: number) {
    this.crowd = crowd;
    this.records = new Float64Array(entityCapacity * RECORD);
    this.clock = (crowd.stats.ticks + crowd.alpha) * crowd.timeStep;
  }

  beginFrame(): void {
    const { alpha, stats, timeStep } = this.crowd;
    const clock = (stats.ticks + alpha) * timeStep;
    this.seconds = Math.max(0, clock - this.clock);
    this.clock = clock;
    this.alpha = alpha;
    this.speedBlend = 1 - Math.exp(-this.seconds / SPEED_EASING);
    this.headingBlend = 1 - Math.exp(-this.seconds / HEADING_EASING);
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
    records[at + X] = Number.NaN;
    records[at + FACING_X] = Math.sin(angle);
    records[at + FACING_Z] = Math.cos(angle);
    records[at + STEP_PHASE] = (chance * 61) % 1;
    records[at + IDLE_PHASE] = (chance * 97) % 1;
    records[at + SPEED] = speed;
  }

  /** Moves an agent on to this frame. One that the game moves itself is drawn where the game put it. */
  advance(id: number, gaits: Gaits, movedByGame: boolean): void {
    const { Position, PreviousPosition, Body, Locomotion } = this.crowd.components;
    const { records, seconds } = this;
    const at = id * RECORD;
    const behind = movedByGame ? 0 : 1 - this.alpha;
    const x = Position.x[id] + (PreviousPosition.x[id] - Position.x[id]) * behind;
    const z = Position.z[id] + (PreviousPosition.z[id] - Position.z[id]) * behind;
    const velocityX = (x - records[at + X]) / seconds;
    const velocityZ = (z - records[at + Z]) / seconds;
    records[at + X] = x;
    records[at + Y] = Position.y[id] + (PreviousPosition.y[id] - Position.y[id]) * behind;
    records[at + Z] = z;

    const speed = Math.sqrt(velocityX * velocityX + velocityZ * velocityZ);
    let walked = 0;
    // False too when no time has passed or the agent is new.
    if (speed < JUMP_PACE * Body.height[id] || speed < 2 * Locomotion.maxSpeed[id]) {
      records[at + SPEED] += (speed - records[at + SPEED]) * this.speedBlend;
      records[at + HEADING_X] += (velocityX - records[at + HEADING_X]) * this.headingBlend;
      records[at + HEADING_Z] += (velocityZ - records[at + HEADING_Z]) * this.headingBlend;
      this.turn(id);
      const backward = velocityX * records[at + FACING_X] + velocityZ * records[at + FACING_Z] < -0.5 * speed;
      walked = Math.min(speed, MOST_HURRY * records[at + SPEED]) * (backward ? -seconds : seconds);
    }
    const step = records[at + STEP_PHASE] + walked / this.chooseGait(at, gaits);
    const idle = records[at + IDLE_PHASE] + seconds / gaits.idleSeconds;
    records[at + STEP_PHASE] = step - Math.floor(step);
    records[at + IDLE_PHASE] = idle - Math.floor(idle);
  }

  private turn(id: number): void {
    const { Body, Locomotion } = this.crowd.components;
    const { records } = this;
    const at = id * RECORD;
    const headingX = records[at + HEADING_X];
    const headingZ = records[at + HEADING_Z];
    const speed = Math.sqrt(headingX * headingX + headingZ * headingZ);
    const normalSpeed = Math.min(NORMAL_PACE * Body.height[id], Locomotion.speed[id] || Infinity);
    const pace = Math.min(1, speed / normalSpeed);
    if (!(pace > 0.02)) return;
    const facingX = records[at + FACING_X];
    const facingZ = records[at + FACING_Z];
    const ahead = (headingX * facingX + headingZ * facingZ) / speed;
    const aside = (headingX * facingZ - headingZ * facingX) / speed;
    const most = TURN_RATE * pace * pace * this.seconds;
    // The tangent of this frame's turn: at the full rate while far off, then easing in, and never past the heading.
    const turn = ahead > 0.7 ? (aside / ahead) * Math.min(1, most) : Math.min(1, most) * (aside < 0 ? -1 : 1);
    const shrink = 1 / Math.sqrt(1 + turn * turn);
    records[at + FACING_X] = (facingX + facingZ * turn) * shrink;
    records[at + FACING_Z] = (facingZ - facingX * turn) * shrink;
  }

  /** Finds the two gaits either side of the agent's speed, and returns the stride of their blend in world units. */
  private chooseGait(at: number, { gaits }: Gaits): number {
    const { records } = this;
    const scale = records[at + SCALE];
    const speed = records[at + SPEED] / scale;
    const last = gaits.length - 2;
    let index = Math.min(last, records[at + GAIT] | 0);
    while (index < last && speed >= gaits[index + 1].speed) index++;
    while (index > 0 && speed < gaits[index].speed) index--;
    const slower = gaits[index];
    const faster = gaits[index + 1];
    const weight = Math.min(1, (speed - slower.speed) / (faster.speed - slower.speed));
    records[at + GAIT] = index + weight;
    return (slower.stride + (faster.stride - slower.stride) * weight) * scale;
  }
}
