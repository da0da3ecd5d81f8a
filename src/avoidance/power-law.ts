// The power law of pedestrian interaction (Karamouzas, Skinner and Guy 2014). Forces are accelerations.
import type { PlaneVector } from '../math/point.js';
import { exp, pow } from '../math/portable.js';
import {
  comeToRest,
  comfortableReach,
  entryTime,
  horizonOf,
  length,
  limit,
  OVERLAP,
  relaxationNearTarget,
  wallTime,
} from './collisions.js';
import { defineModel, type Model, type Perception, resolveParameters } from './model.js';
import { neighbourInfo, type NeighbourOptions } from './senses.js';

export interface PowerLawOptions extends NeighbourOptions {
  /** The energy of a collision one second away, before the cut-off, in m²/s². @default 1.5 */
  strength?: number;
  /** The power of the time to collision that divides the energy. @default 2 */
  exponent?: number;
  /** Seconds to a collision over which its energy fades by a further factor of e. @default 3 */
  cutOffTime?: number;
  /** Seconds in which it returns to the preferred velocity. @default 0.5 */
  relaxationTime?: number;
  /** In m/s². @default 20 */
  maxAcceleration?: number;
  /** The largest random force along each axis, in m/s². @default 0.1 */
  noise?: number;
  /** Metres. @default 1 */
  wallRange?: number;
}

const parameterInfo = {
  strength: { default: 1.5, min: 0, max: 100, unit: 'm²/s²' },
  exponent: { default: 2, min: 0.5, max: 5, unit: '' },
  cutOffTime: { default: 3, min: 0.1, max: 20, unit: 's' },
  relaxationTime: { default: 0.5, min: 0.1, max: 5, unit: 's' },
  maxAcceleration: { default: 20, min: 0.1, max: 1000, unit: 'm/s²' },
  noise: { default: 0.1, min: 0, max: 5, unit: 'm/s²' },
  wallRange: { default: 1, min: 0, max: 50, unit: 'm' },
  ...neighbourInfo,
};

type Parameters = Record<keyof typeof parameterInfo, number>;

/** Seconds: collisions sooner than this count alike, which keeps the energy finite. */
const SOONEST = 0.001;
/** Seconds in which overlapping bodies part. */
const PARTING_TIME = 0.1;

const force = { x: 0.5, z: 0.5 };

/**
 * The gradient of the energy k · τ^-m · e^(-τ/τ0), for a collision met at the speed `approach` along its normal.
 * It is unbounded at a graze, so it is limited to `most`.
 */
function forceSize(agent: Perception, time: number, approach: number, most: number, parameters: Parameters): number {
  const { strength, exponent, cutOffTime } = parameters;
  const tau = Math.max(time, SOONEST);
  const energy = (strength * agent.scale * agent.scale * exp(-tau / cutOffTime)) / pow(tau, exponent);
  return approach > 0 ? Math.min((energy * (exponent / tau + 1 / cutOffTime)) / approach, most) : 0;
}

/** Returns whether the neighbour is a threat to an agent with the velocity `own`. */
function addNeighbour(agent: Perception, other: number, own: PlaneVector, parameters: Parameters): boolean {
  const { neighbours, interval } = agent;
  const x = neighbours.x[other];
  const z = neighbours.z[other];
  const closingX = own.x - neighbours.velocityX[other];
  const closingZ = own.z - neighbours.velocityZ[other];
  const bodies = agent.radius + neighbours.radius[other];
  const distance = length(x, z);
  const overlapping = distance < OVERLAP * bodies;
  const time = overlapping ? 0 : entryTime(x, z, comfortableReach(agent, bodies, distance), closingX, closingZ);
  if (time > horizonOf(agent)) return false;

  // From the other's centre to the agent's, at the collision.
  const apart = length(closingX * time - x, closingZ * time - z);
  const awayX = apart > 0 ? (closingX * time - x) / apart : 1;
  const awayZ = apart > 0 ? (closingZ * time - z) / apart : 0;
  const approach = -(awayX * closingX + awayZ * closingZ);
  const enough = Math.max(approach + Math.max(bodies - distance, 0) / PARTING_TIME, 0) / (2 * interval);
  const size =
    2 * neighbours.share[other] * (overlapping ? enough : forceSize(agent, time, approach, enough, parameters));
  force.x += size * awayX;
  force.z += size * awayZ;
  return true;
}

function addWall(agent: Perception, wall: number, own: PlaneVector, parameters: Parameters): void {
  const time = wallTime(agent, wall, own.x, own.z);
  if (time === Infinity) return;
  const alongX = agent.walls.endX[wall] - agent.walls.startX[wall];
  const alongZ = agent.walls.endZ[wall] - agent.walls.startZ[wall];
  const span = length(alongX, alongZ);
  const approach = (own.x * alongZ - own.z * alongX) / span;
  const size = forceSize(agent, time, approach, approach / agent.interval, parameters) / span;
  force.x -= size * alongZ;
  force.z += size * alongX;
}

function decide(agent: Perception, chosen: PlaneVector, parameters: Parameters): void {
  const { preferred, velocity, interval } = agent;
  const relaxation = relaxationNearTarget(agent, parameters.relaxationTime);
  const noise = parameters.noise * agent.scale * Math.sqrt(0.1 / interval);
  force.x = (preferred.x - velocity.x) / relaxation + noise * (2 * agent.random() - 1);
  force.z = (preferred.z - velocity.z) / relaxation + noise * (2 * agent.random() - 1);
  // Collisions are predicted for the velocity that the goal force leads to, or a long step would walk into them unseen.
  chosen.x = velocity.x + force.x * interval;
  chosen.z = velocity.z + force.z * interval;
  const standing = preferred.x === 0 && preferred.z === 0;
  const own = standing ? velocity : chosen;
  let threatened = false;
  for (let other = 0; other < agent.neighbours.count; other++) {
    if (addNeighbour(agent, other, own, parameters)) threatened = true;
  }
  if (standing && !threatened) return comeToRest(agent, chosen);
  for (let wall = 0; wall < agent.walls.count; wall++) addWall(agent, wall, own, parameters);

  limit(force, parameters.maxAcceleration * agent.scale);
  chosen.x = velocity.x + force.x * interval;
  chosen.z = velocity.z + force.z * interval;
  limit(chosen, agent.maxSpeed);
}

/** Forces from an energy that falls with the time to collision. A baseline for comparisons: it runs in TypeScript, on one thread. */
export function powerLaw(options: PowerLawOptions = {}): Model {
  const parameters = resolveParameters('powerLaw', parameterInfo, options);
  return defineModel({
    name: 'powerLaw',
    parameters,
    parameterInfo,
    maxNeighbours: parameters.maxNeighbours,
    neighbourRange: parameters.neighbourRange,
    wallRange: parameters.wallRange,
    reciprocal: true,
    decide: (agent, chosen) => decide(agent, chosen, parameters),
  });
}
