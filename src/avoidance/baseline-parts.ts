// What the TypeScript models share. It reads nothing but the public `Perception`.
import type { PlaneVector } from '../math/point.js';
import type { Perception } from './model.js';
import { CORNER_RANGE } from './senses.js';

/** Bodies nearer than this part of their two radii overlap. Above it they only touch, as they do in any queue. */
export const OVERLAP = 0.95;
/** Of a gap narrower than the personal space, the part that is defended. */
const DEFENDED_GAP = 0.5;
/** Seconds that an agent looks ahead however near its target is. */
const LEAST_HORIZON = 1;
/** Seconds from the top speed to rest. */
const STOPPING_TIME = 0.5;
/** Seconds. */
const LEAST_RELAXATION = 0.1;
/** The interval, in seconds, for which the size of the noise is stated. */
const NOISE_STEP = 0.1;

/** A class, because V8 boxes the numbers stored in `{ x, z }` literals, whose shape every other point shares. */
export class WorkingVector {
  x = 0.5;
  z = 0.5;
}

export const length = (x: number, z: number): number => Math.sqrt(x * x + z * z);

/** The arguments and results of the two predictions. V8 would box them in any call that it does not inline. */
export const encounter = {
  /** The neighbour's place relative to the agent. */
  offsetX: 0.5,
  offsetZ: 0.5,
  /** The agent's velocity relative to the neighbour or wall. */
  closingX: 0.5,
  closingZ: 0.5,
  /** The two radii, and the distance between the centres. */
  bodies: 0.5,
  distance: 0.5,
  /** Seconds to the collision. */
  time: 0.5,
};

/** Whether the agent enters a neighbour's comfortable reach before its target. From inside, going deeper counts. */
export function meetsNeighbour(agent: Perception, other: number): boolean {
  const { offsetX, offsetZ, closingX, closingZ } = encounter;
  const bodies = (encounter.bodies = agent.radius + agent.neighbours.radius[other]);
  const distance = (encounter.distance = Math.sqrt(offsetX * offsetX + offsetZ * offsetZ));
  const reach = bodies + Math.min(Math.max(DEFENDED_GAP * (distance - bodies), 0), agent.personalSpace);
  const toward = offsetX * closingX + offsetZ * closingZ;
  const outside = distance * distance - reach * reach;
  const discriminant = toward * toward - outside * (closingX * closingX + closingZ * closingZ);
  if (toward <= 0 || discriminant <= 0) return false;
  encounter.time = Math.max(outside / (toward + Math.sqrt(discriminant)), 0);
  return encounter.time <= LEAST_HORIZON || encounter.time * agent.speed <= agent.targetDistance;
}

/** Whether the agent walks into a wall before its target. */
export function meetsWall(agent: Perception, wall: number): boolean {
  const { startX, startZ, endX, endZ, radius } = agent.walls;
  const { closingX, closingZ } = encounter;
  const startSide = startX[wall] * closingZ - startZ[wall] * closingX;
  const endSide = closingX * endZ[wall] - closingZ * endX[wall];
  if (startSide < 0 || endSide < 0 || startSide + endSide === 0) return false;
  const time = (startX[wall] * endZ[wall] - startZ[wall] * endX[wall]) / (startSide + endSide);
  const speed = Math.sqrt(closingX * closingX + closingZ * closingZ);
  encounter.time = Math.max(time - radius / speed, 0);
  return time * speed < agent.targetDistance;
}

/** Writes a velocity into `chosen`, within the top speed. */
export function choose(agent: Perception, velocity: WorkingVector, chosen: PlaneVector): void {
  const shrink = Math.min(agent.maxSpeed / (length(velocity.x, velocity.z) + Number.EPSILON), 1);
  chosen.x = velocity.x * shrink;
  chosen.z = velocity.z * shrink;
}

/** For a standing agent that nothing threatens. It brakes evenly, because a decay would never reach zero. */
export function comeToRest({ velocity, maxSpeed, interval }: Perception, chosen: PlaneVector): void {
  const lost = (maxSpeed * interval) / STOPPING_TIME + Number.EPSILON;
  const kept = Math.max(1 - lost / length(velocity.x, velocity.z), 0);
  chosen.x = velocity.x * kept;
  chosen.z = velocity.z * kept;
}

/**
 * Sets `force` to the pull of the preferred velocity on `velocity`, plus noise. Near its target or a corner the agent
 * responds faster, or it would overshoot and circle, or swing past a door.
 */
export function pullToGoal(
  agent: Perception,
  velocity: WorkingVector,
  parameters: { relaxationTime: number; noise: number },
  force: WorkingVector,
): void {
  const { walls, preferred, scale, interval } = agent;
  const rangeSquared = CORNER_RANGE * CORNER_RANGE * scale * scale;
  let nearestSquared = rangeSquared;
  for (let wall = 0; wall < walls.count; wall++) {
    const toStart = walls.startX[wall] * walls.startX[wall] + walls.startZ[wall] * walls.startZ[wall];
    const toEnd = walls.endX[wall] * walls.endX[wall] + walls.endZ[wall] * walls.endZ[wall];
    nearestSquared = Math.min(nearestSquared, toStart, toEnd);
  }
  const toTarget = agent.targetDistance / (agent.speed + Number.EPSILON);
  const hurried = Math.min(nearestSquared / rangeSquared, toTarget / (2 * parameters.relaxationTime));
  const walking = preferred.x !== 0 || preferred.z !== 0;
  const relaxation = Math.max(parameters.relaxationTime * (walking ? hurried : 1), interval, LEAST_RELAXATION);
  const noise = parameters.noise * scale * Math.sqrt(NOISE_STEP / interval);
  force.x = (preferred.x - velocity.x) / relaxation + noise * (2 * agent.random() - 1);
  force.z = (preferred.z - velocity.z) / relaxation + noise * (2 * agent.random() - 1);
}
