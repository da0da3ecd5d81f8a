// Reciprocal velocity obstacles (van den Berg, Lin and Manocha 2008).
import type { PlaneVector } from '../math/point.js';
import { choose, encounter, length, meetsNeighbour, meetsWall, OVERLAP, WorkingVector } from './baseline-parts.js';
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

const sample = /* @__PURE__ */ new WorkingVector();
const best = /* @__PURE__ */ new WorkingVector();
const penalties = { sample: 0.5, best: 0.5 };

function addOverlapPenalty(): void {
  const { offsetX, offsetZ, closingX, closingZ, bodies } = encounter;
  const distanceThen = length(offsetX - closingX * PARTING_TIME, offsetZ - closingZ * PARTING_TIME);
  penalties.sample += (PARTING_WEIGHT * Math.max(bodies - distanceThen, 0)) / PARTING_TIME;
}

/** Adds to the sample's penalty for the soonest collision, and for each overlap that it does not undo. */
function addCollisionPenalty(agent: Perception, parameters: Parameters): void {
  const { neighbours, velocity } = agent;
  let soonest = Infinity;
  for (let other = 0; other < neighbours.count; other++) {
    // At a share of one half this is the paper's 2v' - vA - vB.
    const share = Math.max(neighbours.share[other], 0.01);
    encounter.offsetX = neighbours.x[other];
    encounter.offsetZ = neighbours.z[other];
    encounter.closingX = (sample.x - velocity.x) / share + velocity.x - neighbours.velocityX[other];
    encounter.closingZ = (sample.z - velocity.z) / share + velocity.z - neighbours.velocityZ[other];
    const meets = meetsNeighbour(agent, other);
    if (encounter.distance < OVERLAP * encounter.bodies) addOverlapPenalty();
    else if (meets) soonest = Math.min(soonest, encounter.time);
  }
  encounter.closingX = sample.x;
  encounter.closingZ = sample.z;
  for (let wall = 0; wall < agent.walls.count; wall++) {
    if (meetsWall(agent, wall) && encounter.time < parameters.wallTimeHorizon)
      soonest = Math.min(soonest, encounter.time);
  }
  penalties.sample += (parameters.caution * agent.scale) / Math.max(soonest, SOONEST);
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

  penalties.best = Infinity;
  for (let tried = 0; tried < parameters.samples && penalties.best > 0; tried++) {
    if (tried > 0) drawSample(agent);
    penalties.sample = length(sample.x - agent.preferred.x, sample.z - agent.preferred.z);
    if (penalties.sample < penalties.best) addCollisionPenalty(agent, parameters);
    if (penalties.sample >= penalties.best) continue;
    penalties.best = penalties.sample;
    best.x = sample.x;
    best.z = sample.z;
  }
  choose(agent, best, chosen);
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
