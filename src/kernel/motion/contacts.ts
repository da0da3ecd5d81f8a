// Keeps bodies apart. Of the gap between two bodies, each may use up half in one tick, and nobody is ever pushed: there
// is no pressure to build up in a crowd. Bodies that overlap all the same, after a spawn or a teleport, drift apart.
import { Program, solve } from '../avoidance/linear-program';
import { addWallHalfPlanes } from '../avoidance/wall-planes';
import { view } from '../avoidance/view';
import { dot, laneOf, least, length, most, TINY, unitNoise } from '../core/math';
import { contactScratch } from '../core/scratch';
import { collectWalls } from '../navmesh/walls';
import { bodyAt, IMMOVABLE, SLEEPS } from '../neighbours/bodies';
import { forgetWalls } from '../neighbours/perceive';
import { candidateDistancesSquared, candidateIndices, collectInRange } from '../neighbours/search';
import { touchingRanges } from '../neighbours/touch';
import { Agent, wake } from '../state/agent';
import { simulation } from '../state/simulation';
import { onParted } from '../steering/modes';

const MAX_CONTACTS = 96;
/** One may follow closely on a body that is leaving, at this part of its speed, risking this part of the two radii if it stops. */
const FOLLOWING_CREDIT: f32 = 0.97;
const MAX_CREDIT: f32 = 0.06;
/** As parts of the two radii: an overlap to ignore, and one so deep that parting comes before keeping off others. */
const SLACK: f32 = 0.01;
const DEEP: f32 = 0.04;
/** The part of the two radii by which bodies give. Models that let them touch would wedge if they were quite hard. */
const SOFTNESS: f32 = 0.016;
/** Overlapping bodies part at this many radii a second at most, and take about this many seconds over the rest. */
const PARTING_SPEED: f32 = 5;
const PARTING_SECONDS: f32 = 0.1;
/** In radii a second. Pushes that all but cancel move nobody, so that a heap comes to rest. */
const SLOWEST_PARTING: f32 = 0.03;

// The velocity that this tick's contacts allow.
export let allowedX: f32 = 0;
export let allowedZ: f32 = 0;
let pushX: f32 = 0;
let pushZ: f32 = 0;
let deepest: f32 = 0;

export function contacts(): Program {
  return changetype<Program>(contactScratch());
}

/** Two on exactly one spot part in a direction that both work out alike. */
function pushOffSameSpot(own: i32, other: i32, strength: f32): void {
  const key = (min(own, other) * 7919 + max(own, other)) as u32;
  const x = unitNoise(key) - 0.5;
  const z = unitNoise(~key) - 0.5;
  const signed = (own < other ? strength : -strength) / (length(x, z) + TINY);
  pushX += x * signed;
  pushZ += z * signed;
}

function addContact(agent: Agent, other: i32, distance: f32): void {
  const body = bodyAt(other);
  const shared = simulation();
  const reach = agent.radius + body.radius;
  const gap = distance - reach;
  const awayX = (agent.motion.x - body.x) / (distance + TINY);
  const awayZ = (agent.motion.z - body.z) / (distance + TINY);
  const unyielding = body.is(IMMOVABLE) || (body.mask & agent.settings.layers) === 0;
  if (gap < -SLACK * reach) {
    const strength = (-gap - SLACK * reach) / most(PARTING_SECONDS, 2 * shared.timeStep);
    deepest = most(deepest, -gap / reach);
    if (body.is(SLEEPS)) wake(body.entity);
    if (distance < reach * 1e-4) return pushOffSameSpot(agent.index, other, strength);
    pushX += awayX * strength;
    pushZ += awayZ * strength;
  }
  const coming = dot(body.velocityX, body.velocityZ, awayX, awayZ);
  const credit = most(FOLLOWING_CREDIT * coming, -(MAX_CREDIT * reach + least(gap, 0)) / shared.timeStep);
  const approach: f32 = coming < 0 ? least(credit, 0) : unyielding ? coming : 0;
  const offset = approach - most(unyielding ? gap : (gap + SOFTNESS * reach) / 2, 0) / shared.timeStep;
  if (offset > -agent.settings.maxSpeed && distance > 0 && contacts().count < MAX_CONTACTS)
    contacts().add(awayX, awayZ, offset);
}

/** Lists, as the search's candidates, those whom the agent could touch in this tick. */
function collectInReach(agent: Agent): i32 {
  const range = laneOf(touchingRanges(agent.index & ~3), agent.index & 3);
  return collectInRange(agent, agent.index, agent.motion.x, agent.motion.z, range);
}

function addContacts(agent: Agent, count: i32, unyieldingOnly: bool): void {
  for (let index = 0; index < count; index++) {
    const other = candidateIndices()[index];
    if (!unyieldingOnly || bodyAt(other).is(IMMOVABLE))
      addContact(agent, other, sqrt<f32>(candidateDistancesSquared()[index]));
  }
}

/** The navmesh keeps a body of its own radius off the walls. A wider one needs these half-planes too. */
function keepOffWalls(agent: Agent): void {
  const self = view();
  const range = agent.gait.wallRadius + agent.settings.maxSpeed * simulation().timeStep;
  self.radius = agent.radius;
  self.wallRadius = agent.gait.wallRadius;
  self.wallCount = collectWalls(
    agent.motion.polygon,
    agent.motion.x,
    agent.motion.z,
    agent.settings.filter,
    range,
    range,
  );
  addWallHalfPlanes(contacts(), self, simulation().timeStep);
  const lines = contacts().derived;
  for (let wall = 0; wall < lines.count; wall++) {
    const depth = self.wallRadius + lines.offset[wall];
    if (depth <= 2 * SLACK * agent.radius) continue;
    pushX += (lines.normalX[wall] * depth) / (3 * PARTING_SECONDS);
    pushZ += (lines.normalZ[wall] * depth) / (3 * PARTING_SECONDS);
  }
}

/** Leaves in `allowed` the velocity nearest the given one that keeps the body off others and off the walls. */
export function resolveContacts(agent: Agent, x: f32, z: f32, withBodies: bool): void {
  const program = contacts();
  program.count = 0;
  program.maxSpeed = agent.settings.maxSpeed;
  pushX = pushZ = deepest = 0;
  if (agent.gait.wallRadius > 0) keepOffWalls(agent);

  const hardCount = program.count;
  const inReach = withBodies ? collectInReach(agent) : 0;
  addContacts(agent, inReach, false);
  // One who stands passes any push on, or a ring of them would hold a heap together.
  if (deepest > (x === 0 && z === 0 ? SLACK : DEEP)) {
    program.count = hardCount;
    addContacts(agent, inReach, true);
    x *= 0.3;
    z *= 0.3;
  }
  if (length(pushX, pushZ) > SLOWEST_PARTING * agent.radius) {
    const shrink = least((PARTING_SPEED * agent.radius) / length(pushX, pushZ), 1);
    program.maxSpeed = least(agent.settings.maxSpeed, most(length(x, z), PARTING_SPEED * agent.radius));
    x += pushX * shrink;
    z += pushZ * shrink;
    forgetWalls(agent);
    wake(agent.orders.entity);
    onParted(agent);
  } else if (program.count === 0) {
    allowedX = x;
    allowedZ = z;
    return;
  }
  solve(program, hardCount, x, z);
  allowedX = program.x;
  allowedZ = program.z;
}
