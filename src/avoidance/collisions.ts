// Geometry that the TypeScript models share. It reads nothing but the public `Perception`.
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

export const length = (x: number, z: number): number => Math.sqrt(x * x + z * z);

/** Seconds beyond which a collision lies past the target, and so does not count. */
export function horizonOf(agent: Perception): number {
  return agent.speed > 0 ? Math.max(agent.targetDistance / agent.speed, LEAST_HORIZON) : LEAST_HORIZON;
}

/** The distance to keep between centres: both bodies, and as much of the personal space as is still free. */
export function comfortableReach(agent: Perception, bodies: number, distance: number): number {
  return bodies + Math.min(Math.max(DEFENDED_GAP * (distance - bodies), 0), agent.personalSpace);
}

/** When a point leaving the origin enters the disc at (x, z). From inside: at once if it goes deeper, else never. */
export function entryTime(x: number, z: number, reach: number, closingX: number, closingZ: number): number {
  const toward = x * closingX + z * closingZ;
  const outside = x * x + z * z - reach * reach;
  const discriminant = toward * toward - outside * (closingX * closingX + closingZ * closingZ);
  return toward > 0 && discriminant > 0 ? Math.max(outside / (toward + Math.sqrt(discriminant)), 0) : Infinity;
}

/** When a velocity takes the agent into a wall, if that comes before its target. */
export function wallTime(agent: Perception, wall: number, velocityX: number, velocityZ: number): number {
  const { startX, startZ, endX, endZ, radius } = agent.walls;
  const startSide = startX[wall] * velocityZ - startZ[wall] * velocityX;
  const endSide = velocityX * endZ[wall] - velocityZ * endX[wall];
  if (startSide < 0 || endSide < 0 || startSide + endSide === 0) return Infinity;
  const time = (startX[wall] * endZ[wall] - startZ[wall] * endX[wall]) / (startSide + endSide);
  const speed = length(velocityX, velocityZ);
  return time * speed < agent.targetDistance ? Math.max(time - radius / speed, 0) : Infinity;
}

/** Shortens a vector, if it is longer than `most`. */
export function limit(vector: PlaneVector, most: number): void {
  const size = length(vector.x, vector.z);
  if (size <= most) return;
  vector.x *= most / size;
  vector.z *= most / size;
}

/** For a standing agent that nothing threatens. It brakes evenly, because a decay would never reach zero. */
export function comeToRest(agent: Perception, chosen: PlaneVector): void {
  chosen.x = agent.velocity.x;
  chosen.z = agent.velocity.z;
  limit(chosen, Math.max(length(chosen.x, chosen.z) - (agent.maxSpeed * agent.interval) / STOPPING_TIME, 0));
}

/** Near its target or a corner a force model responds faster, or it would overshoot and circle, or swing past a door. */
export function relaxationOnRoute(agent: Perception, usual: number): number {
  const { walls, preferred } = agent;
  if (preferred.x === 0 && preferred.z === 0) return Math.max(usual, agent.interval);
  const range = CORNER_RANGE * agent.scale;
  let nearest = range;
  for (let wall = 0; wall < walls.count; wall++) {
    nearest = Math.min(
      nearest,
      length(walls.startX[wall], walls.startZ[wall]),
      length(walls.endX[wall], walls.endZ[wall]),
    );
  }
  const toTarget = agent.speed > 0 ? agent.targetDistance / agent.speed : Infinity;
  return Math.max(
    Math.min((usual * nearest * nearest) / (range * range), toTarget / 2),
    agent.interval,
    LEAST_RELAXATION,
  );
}
