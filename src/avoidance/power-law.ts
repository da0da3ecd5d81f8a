// The power law of pedestrian interaction (Karamouzas, Skinner and Guy 2014). Forces are accelerations.
import type { PlaneVector } from '../math/point.js';
import { exp, pow } from '../math/portable.js';
import {
  choose,
  comeToRest,
  encounter,
  length,
  meetsNeighbour,
  meetsWall,
  OVERLAP,
  pullToGoal,
  WorkingVector,
} from './baseline-parts.js';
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
  /** The most that the forces may add up to, in m/s². @default 20 */
  maxAcceleration?: number;
  /** The largest random force along each axis, in m/s². @default 0.1 */
  noise?: number;
  /** Metres within which it considers walls. @default 1 */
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

// The agent as the interval goes by, relative to where it started.
const moved = /* @__PURE__ */ new WorkingVector();
const own = /* @__PURE__ */ new WorkingVector();
const force = /* @__PURE__ */ new WorkingVector();
const clock = { elapsed: 0.5 };
/** The collision in hand: the unit normal toward the agent, the speed against it, and the force along it. */
const impact = { awayX: 0.5, awayZ: 0.5, approach: 0.5, size: 0.5 };

/** The gradient of the energy k · τ^-m · e^(-τ/τ0), which is unbounded at a graze and so is limited. */
function sizeImpact({ scale }: Perception, { strength, exponent, cutOffTime }: Parameters): void {
  const tau = Math.max(encounter.time, SOONEST);
  const energy = (strength * scale * scale * exp(-tau / cutOffTime)) / pow(tau, exponent);
  const approach = Math.max(impact.approach, Number.EPSILON);
  impact.size = Math.min((energy * (exponent / tau + 1 / cutOffTime)) / approach, approach / RESPONSE_TIME);
}

function aimImpact(): void {
  const { offsetX, offsetZ, closingX, closingZ, time } = encounter;
  const apart = length(closingX * time - offsetX, closingZ * time - offsetZ);
  impact.awayX = apart > 0 ? (closingX * time - offsetX) / apart : 1;
  impact.awayZ = apart > 0 ? (closingZ * time - offsetZ) / apart : 0;
  impact.approach = -(impact.awayX * closingX + impact.awayZ * closingZ);
}

/** Returns whether the neighbour is a threat. It is taken to keep its velocity for the interval. */
function addNeighbour(agent: Perception, other: number, parameters: Parameters): boolean {
  const { x, z, velocityX, velocityZ, share } = agent.neighbours;
  encounter.offsetX = x[other] + velocityX[other] * clock.elapsed - moved.x;
  encounter.offsetZ = z[other] + velocityZ[other] * clock.elapsed - moved.z;
  encounter.closingX = own.x - velocityX[other];
  encounter.closingZ = own.z - velocityZ[other];
  const meets = meetsNeighbour(agent, other);
  const gap = encounter.distance - encounter.bodies;
  const overlapping = encounter.distance < OVERLAP * encounter.bodies;
  const standsBeyondTarget = velocityX[other] === 0 && velocityZ[other] === 0 && gap > agent.targetDistance;
  if (overlapping) encounter.time = 0;
  else if (!meets || standsBeyondTarget) return false;

  aimImpact();
  if (overlapping) impact.size = Math.max(impact.approach - gap / (2 * RESPONSE_TIME), 0) / RESPONSE_TIME;
  else sizeImpact(agent, parameters);
  force.x += 2 * share[other] * impact.size * impact.awayX;
  force.z += 2 * share[other] * impact.size * impact.awayZ;
  return true;
}

function addWall(agent: Perception, wall: number, parameters: Parameters): void {
  encounter.closingX = own.x;
  encounter.closingZ = own.z;
  if (!meetsWall(agent, wall)) return;
  const alongX = agent.walls.endX[wall] - agent.walls.startX[wall];
  const alongZ = agent.walls.endZ[wall] - agent.walls.startZ[wall];
  const span = length(alongX, alongZ);
  impact.approach = (own.x * alongZ - own.z * alongX) / span;
  sizeImpact(agent, parameters);
  force.x -= (impact.size * alongZ) / span;
  force.z += (impact.size * alongX) / span;
}

function decide(agent: Perception, chosen: PlaneVector, parameters: Parameters): void {
  const standing = agent.preferred.x === 0 && agent.preferred.z === 0;
  const steps = Math.ceil(agent.interval / LONGEST_STEP);
  const seconds = agent.interval / steps;
  moved.x = moved.z = 0;
  own.x = agent.velocity.x;
  own.z = agent.velocity.z;
  for (let step = 0; step < steps; step++) {
    clock.elapsed = step * seconds;
    pullToGoal(agent, own, parameters, force);
    let threatened = false;
    for (let other = 0; other < agent.neighbours.count; other++) {
      if (addNeighbour(agent, other, parameters)) threatened = true;
    }
    if (standing && !threatened && step === 0) return comeToRest(agent, chosen);
    for (let wall = 0; wall < agent.walls.count; wall++) addWall(agent, wall, parameters);
    const gain = seconds * Math.min((parameters.maxAcceleration * agent.scale) / length(force.x, force.z), 1);
    own.x += force.x * gain;
    own.z += force.z * gain;
    moved.x += own.x * seconds;
    moved.z += own.z * seconds;
  }
  choose(agent, own, chosen);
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
