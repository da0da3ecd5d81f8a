// Reciprocal velocity obstacles (van den Berg, Lin and Manocha 2008).
import type { PlaneVector } from '../math/point.js';
import { comfortableReach, entryTime, horizonOf, length, limit, OVERLAP, wallTime } from './collisions.js';
import { defineModel, type Model, type Perception, resolveParameters } from './model.js';
import { BRISK_SPEED, neighbourInfo, type NeighbourOptions } from './senses.js';

export interface RvoOptions extends NeighbourOptions {
  /** How many velocities it tries. The first is the preferred one, and the rest are random. @default 250 */
  samples?: number;
  /** Metres: a collision in t seconds is as bad as missing the preferred velocity by `caution / t`. @default 1 */
  caution?: number;
  /** Seconds beyond which a collision with a wall does not count. @default 0.5 */
  wallTimeHorizon?: number;
}

const parameterInfo = {
  samples: { default: 250, min: 10, max: 5000, unit: 'velocities', integer: true },
  caution: { default: 1, min: 0.01, max: 100, unit: 'm' },
  wallTimeHorizon: { default: 0.5, min: 0.05, max: 10, unit: 's' },
  ...neighbourInfo,
};

type Parameters = Record<keyof typeof parameterInfo, number>;

/** Seconds: collisions sooner than this count alike, which keeps the penalty finite. */
const SOONEST = 0.01;
/** Seconds in which overlapping bodies should part. */
const PARTING_TIME = 0.1;
/** How many times worse it is to part too slowly than to miss the preferred velocity by as much. */
const PARTING_WEIGHT = 10;

const sample = { x: 0.5, z: 0.5, penalty: 0.5 };

/** Adds to the sample's penalty for the soonest collision, and for each overlap that it does not undo. */
function addCollisionPenalty(agent: Perception, parameters: Parameters): void {
  const { neighbours, velocity } = agent;
  let soonest = Infinity;
  for (let other = 0; other < neighbours.count; other++) {
    const x = neighbours.x[other];
    const z = neighbours.z[other];
    // At a share of one half this is the paper's 2v' - vA - vB.
    const share = Math.max(neighbours.share[other], 0.01);
    const closingX = (sample.x - velocity.x) / share + velocity.x - neighbours.velocityX[other];
    const closingZ = (sample.z - velocity.z) / share + velocity.z - neighbours.velocityZ[other];
    const bodies = agent.radius + neighbours.radius[other];
    const distance = length(x, z);
    if (distance < OVERLAP * bodies) {
      const distanceThen = length(x - closingX * PARTING_TIME, z - closingZ * PARTING_TIME);
      sample.penalty += (PARTING_WEIGHT * Math.max(bodies - distanceThen, 0)) / PARTING_TIME;
    } else soonest = Math.min(soonest, entryTime(x, z, comfortableReach(agent, bodies, distance), closingX, closingZ));
  }
  if (soonest > horizonOf(agent)) soonest = Infinity;
  for (let wall = 0; wall < agent.walls.count; wall++) {
    const time = wallTime(agent, wall, sample.x, sample.z);
    if (time < parameters.wallTimeHorizon) soonest = Math.min(soonest, time);
  }
  sample.penalty += (parameters.caution * agent.scale) / Math.max(soonest, SOONEST);
}

function drawSample(agent: Perception): void {
  do {
    sample.x = (2 * agent.random() - 1) * agent.maxSpeed;
    sample.z = (2 * agent.random() - 1) * agent.maxSpeed;
  } while (length(sample.x, sample.z) > agent.maxSpeed);
}

function decide(agent: Perception, chosen: PlaneVector, parameters: Parameters): void {
  sample.x = agent.preferred.x;
  sample.z = agent.preferred.z;
  limit(sample, agent.maxSpeed);
  let best = Infinity;
  for (let tried = 0; tried < parameters.samples && best > 0; tried++) {
    if (tried > 0) drawSample(agent);
    sample.penalty = length(sample.x - agent.preferred.x, sample.z - agent.preferred.z);
    if (sample.penalty < best) addCollisionPenalty(agent, parameters);
    if (sample.penalty >= best) continue;
    best = sample.penalty;
    chosen.x = sample.x;
    chosen.z = sample.z;
  }
}

/** Reciprocal velocity obstacles, by sampling. A baseline for comparisons: it runs in TypeScript, on one thread. */
export function rvo(options: RvoOptions = {}): Model {
  const parameters = resolveParameters('rvo', parameterInfo, options);
  return defineModel({
    name: 'rvo',
    parameters,
    parameterInfo,
    maxNeighbours: parameters.maxNeighbours,
    neighbourRange: parameters.neighbourRange,
    wallRange: BRISK_SPEED * parameters.wallTimeHorizon,
    reciprocal: true,
    decide: (agent, chosen) => decide(agent, chosen, parameters),
  });
}
