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
  relaxationOnRoute,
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
/** Seconds: no force is more than stops its approach in this time. */
const RESPONSE_TIME = 0.1;

/** Seconds. The force is stiff, so a longer interval is integrated in several steps. */
const LONGEST_STEP = 0.02;

/** The agent as the interval goes by, relative to where it started. */
const own = { x: 0.5, z: 0.5, velocityX: 0.5, velocityZ: 0.5, elapsed: 0.5, step: 0.5 };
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

/** Returns whether the neighbour is a threat. It is taken to keep its velocity for the interval. */
function addNeighbour(agent: Perception, other: number, parameters: Parameters): boolean {
  const { neighbours } = agent;
  const otherX = neighbours.velocityX[other];
  const otherZ = neighbours.velocityZ[other];
  const x = neighbours.x[other] + otherX * own.elapsed - own.x;
  const z = neighbours.z[other] + otherZ * own.elapsed - own.z;
  const closingX = own.velocityX - otherX;
  const closingZ = own.velocityZ - otherZ;
  const bodies = agent.radius + neighbours.radius[other];
  const distance = length(x, z);
  const overlapping = distance < OVERLAP * bodies;
  const time = overlapping ? 0 : entryTime(x, z, comfortableReach(agent, bodies, distance), closingX, closingZ);
  const standsBeyondTarget = otherX === 0 && otherZ === 0 && distance - bodies > agent.targetDistance;
  if (time > horizonOf(agent) || standsBeyondTarget) return false;

  // From the other's centre to the agent's, at the collision.
  const apart = length(closingX * time - x, closingZ * time - z);
  const awayX = apart > 0 ? (closingX * time - x) / apart : 1;
  const awayZ = apart > 0 ? (closingZ * time - z) / apart : 0;
  const approach = -(awayX * closingX + awayZ * closingZ);
  const enough = Math.max(approach + Math.max(bodies - distance, 0) / (2 * RESPONSE_TIME), 0) / RESPONSE_TIME;
  const size =
    2 * neighbours.share[other] * (overlapping ? enough : forceSize(agent, time, approach, enough, parameters));
  force.x += size * awayX;
  force.z += size * awayZ;
  return true;
}

function addWall(agent: Perception, wall: number, parameters: Parameters): void {
  const time = wallTime(agent, wall, own.velocityX, own.velocityZ);
  if (time === Infinity) return;
  const alongX = agent.walls.endX[wall] - agent.walls.startX[wall];
  const alongZ = agent.walls.endZ[wall] - agent.walls.startZ[wall];
  const span = length(alongX, alongZ);
  const approach = (own.velocityX * alongZ - own.velocityZ * alongX) / span;
  const size = forceSize(agent, time, approach, approach / RESPONSE_TIME, parameters) / span;
  force.x -= size * alongZ;
  force.z += size * alongX;
}

function decide(agent: Perception, chosen: PlaneVector, parameters: Parameters): void {
  const { preferred, velocity, interval } = agent;
  const standing = preferred.x === 0 && preferred.z === 0;
  const relaxation = relaxationOnRoute(agent, parameters.relaxationTime);
  const steps = Math.ceil(interval / LONGEST_STEP);
  own.step = interval / steps;
  own.x = own.z = 0;
  own.velocityX = velocity.x;
  own.velocityZ = velocity.z;
  const noise = parameters.noise * agent.scale * Math.sqrt(0.1 / own.step);
  for (let step = 0; step < steps; step++) {
    own.elapsed = step * own.step;
    force.x = (preferred.x - own.velocityX) / relaxation + noise * (2 * agent.random() - 1);
    force.z = (preferred.z - own.velocityZ) / relaxation + noise * (2 * agent.random() - 1);
    let threatened = false;
    for (let other = 0; other < agent.neighbours.count; other++) {
      if (addNeighbour(agent, other, parameters)) threatened = true;
    }
    if (standing && !threatened && step === 0) return comeToRest(agent, chosen);
    for (let wall = 0; wall < agent.walls.count; wall++) addWall(agent, wall, parameters);
    limit(force, parameters.maxAcceleration * agent.scale);
    own.velocityX += force.x * own.step;
    own.velocityZ += force.z * own.step;
    own.x += own.velocityX * own.step;
    own.z += own.velocityZ * own.step;
  }
  chosen.x = own.velocityX;
  chosen.z = own.velocityZ;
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
