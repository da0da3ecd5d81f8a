// The social force model (Helbing, Farkas and Vicsek 2000). Forces are divided by a mass of 80 kg.
import type { PlaneVector } from '../math/point.js';
import { exp } from '../math/portable.js';
import { choose, comeToRest, length, OVERLAP, pullToGoal, WorkingVector } from './baseline-parts.js';
import { defineModel, type Model, type Perception, resolveParameters } from './model.js';
import { CORNER_RANGE, neighbourInfo, type NeighbourOptions } from './senses.js';

export interface SocialForceOptions extends NeighbourOptions {
  /** Seconds in which it returns to the preferred velocity. @default 0.5 */
  relaxationTime?: number;
  /** The repulsion between bodies that just touch, in m/s². @default 25 */
  strength?: number;
  /** The same from a wall. @default 25 */
  wallStrength?: number;
  /** Metres over which the repulsion falls by a factor of e, at the default personal space. @default 0.08 */
  falloff?: number;
  /** The push for each metre of overlap, in 1/s². @default 1500 */
  stiffness?: number;
  /** The drag on sliding for each metre of overlap, in 1/(m·s). @default 3000 */
  friction?: number;
  /** The largest random force along each axis, in m/s². @default 0.1 */
  noise?: number;
}

const parameterInfo = {
  relaxationTime: { default: 0.5, min: 0.1, max: 5, unit: 's' },
  strength: { default: 25, min: 0, max: 1000, unit: 'm/s²' },
  wallStrength: { default: 25, min: 0, max: 1000, unit: 'm/s²' },
  falloff: { default: 0.08, min: 0.01, max: 2, unit: 'm' },
  stiffness: { default: 1500, min: 0, max: 10000, unit: '1/s²' },
  friction: { default: 3000, min: 0, max: 10000, unit: '1/(m·s)' },
  noise: { default: 0.1, min: 0, max: 5, unit: 'm/s²' },
  ...neighbourInfo,
};

type Parameters = Record<keyof typeof parameterInfo, number>;

/** Metres: the personal space for which `falloff` is meant. */
const USUAL_SPACE = 0.2;
/** Beyond this many falloffs a repulsion is below a hundredth of its strength. */
const RANGE_IN_FALLOFFS = 5;

// The forces are far too stiff for an explicit step of 0.1 s, so the step is implicit: (1 + h · drag) Δv = h · force.
// `drag` is the symmetric matrix of how fast the force falls as the agent's velocity changes.
const force = /* @__PURE__ */ new WorkingVector();
const own = /* @__PURE__ */ new WorkingVector();
const drag = { xx: 0.5, xz: 0.5, zz: 0.5 };

/** A force of `size` along the unit vector (x, z), which falls by `rate` for each unit of velocity gained that way. */
function push(x: number, z: number, size: number, rate: number): void {
  force.x += size * x;
  force.z += size * z;
  drag.xx += rate * x * x;
  drag.xz += rate * x * z;
  drag.zz += rate * z * z;
}

/** Returns whether the neighbour pushes at all: a standing agent minds only those who approach or overlap it. */
function addNeighbour(agent: Perception, other: number, standing: boolean, parameters: Parameters): boolean {
  const { neighbours, interval, scale } = agent;
  const distance = length(neighbours.x[other], neighbours.z[other]);
  const awayX = distance > 0 ? -neighbours.x[other] / distance : 1;
  const awayZ = distance > 0 ? -neighbours.z[other] / distance : 0;
  const otherX = neighbours.velocityX[other] - agent.velocity.x;
  const otherZ = neighbours.velocityZ[other] - agent.velocity.z;
  const approach = otherX * awayX + otherZ * awayZ;
  const bodies = agent.radius + neighbours.radius[other];
  const falloff = parameters.falloff * Math.max(agent.personalSpace / USUAL_SPACE, scale / 2);
  const near = distance - bodies < RANGE_IN_FALLOFFS * falloff;
  if (standing && distance >= OVERLAP * bodies && !(near && approach > 0)) return false;

  // The exponential stops growing at contact, where the body's stiffness takes over.
  const overlap = Math.max(bodies - distance, 0);
  const repulsion = parameters.strength * scale * exp(Math.min(bodies - distance, 0) / falloff);
  const slope = interval * (overlap > 0 ? parameters.stiffness : repulsion / falloff);
  const grip = (parameters.friction * overlap) / scale;
  // The other is pushed back as hard, which doubles the rates. One with the right of way is pushed less.
  const part = Math.min(2 * neighbours.share[other], 1);
  push(awayX, awayZ, part * Math.max(repulsion + parameters.stiffness * overlap + slope * approach, 0), 2 * slope);
  push(-awayZ, awayX, part * grip * (otherZ * awayX - otherX * awayZ), 2 * grip);
  return true;
}

/** A wall steers but does not brake, or doors a little wider than a body could not be entered. */
function addWall(agent: Perception, wall: number, parameters: Parameters): void {
  const { walls, preferred, velocity, scale } = agent;
  const alongX = walls.endX[wall] - walls.startX[wall];
  const alongZ = walls.endZ[wall] - walls.startZ[wall];
  const t = Math.max(
    -(walls.startX[wall] * alongX + walls.startZ[wall] * alongZ) / (alongX * alongX + alongZ * alongZ),
    0,
  );
  // The corner at a wall's end is the start of the next wall, and pushes once.
  if (!(t < 1)) return;
  const nearX = walls.startX[wall] + t * alongX;
  const nearZ = walls.startZ[wall] + t * alongZ;
  const distance = length(nearX, nearZ);
  if (distance - walls.radius > agent.targetDistance / 2) return;

  const speed = length(preferred.x, preferred.z);
  const leftX = -preferred.z / speed;
  const leftZ = preferred.x / speed;
  const onWall = distance < 0.001 * scale;
  const sideways = onWall
    ? (alongX * leftZ - alongZ * leftX) / length(alongX, alongZ)
    : -(nearX * leftX + nearZ * leftZ) / distance;
  const falloff = parameters.falloff * scale;
  const repulsion = parameters.wallStrength * scale * exp(Math.min(walls.radius - distance, 0) / falloff);
  const slope = (agent.interval * repulsion * sideways * sideways) / falloff;
  push(leftX, leftZ, repulsion * sideways - slope * (velocity.x * leftX + velocity.z * leftZ), slope);
}

function decide(agent: Perception, chosen: PlaneVector, parameters: Parameters): void {
  const { preferred, velocity, interval } = agent;
  const standing = preferred.x === 0 && preferred.z === 0;
  own.x = velocity.x;
  own.z = velocity.z;
  pullToGoal(agent, own, parameters, force);
  drag.xx = drag.xz = drag.zz = 0;
  let pushed = false;
  for (let other = 0; other < agent.neighbours.count; other++) {
    if (addNeighbour(agent, other, standing, parameters)) pushed = true;
  }
  if (standing && !pushed) return comeToRest(agent, chosen);
  for (let wall = 0; wall < agent.walls.count && !standing; wall++) addWall(agent, wall, parameters);

  const xx = 1 / interval + drag.xx;
  const zz = 1 / interval + drag.zz;
  const determinant = xx * zz - drag.xz * drag.xz;
  own.x += (zz * force.x - drag.xz * force.z) / determinant;
  own.z += (xx * force.z - drag.xz * force.x) / determinant;
  choose(agent, own, chosen);
}

/** Helbing's social force: bodies repel by distance alone. A baseline for comparisons: it runs in TypeScript, on one thread. */
export function socialForce(options: SocialForceOptions = {}): Model {
  const parameters = resolveParameters('socialForce', parameterInfo, options);
  return defineModel({
    name: 'socialForce',
    parameters,
    parameterInfo,
    maxNeighbours: parameters.maxNeighbours,
    neighbourRange: parameters.neighbourRange,
    wallRange: Math.max(RANGE_IN_FALLOFFS * parameters.falloff, CORNER_RANGE),
    decide: (agent, chosen) => decide(agent, chosen, parameters),
  });
}
