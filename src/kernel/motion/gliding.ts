// Bodies that do not walk on the navmesh: those that the game moves, those on a link, and those inside an obstacle.
import { HELP_CONTACTS, ON_LINK, PAUSED } from '../constants';
import { dot, least, length, lengthSquared, most, TINY } from '../core/math';
import { bodyAt, reachOfUnstoppable, SLEEPS } from '../neighbours/bodies';
import { candidateIndices, collectInRange } from '../neighbours/search';
import { Agent, wake } from '../state/agent';
import { helps, simulation } from '../state/simulation';
import { leaveLink } from './placement';
import { slotOf, slotY } from '../neighbours/slots';

/** A kinematic body that goes farther than this many radii in a tick has jumped, and has no velocity. */
const JUMP: f32 = 8;
const ESTIMATE_SECONDS: f32 = 0.06;
/** The part of its speed that one on a link keeps whoever is ahead, so that nobody can block a link for good. */
const LEAST_LINK_PACE: f32 = 0.05;

/** The game's frames and the crowd's ticks are out of step, so the displacement is smoothed. */
export function estimateVelocity(agent: Agent): void {
  const motion = agent.motion;
  const step = simulation().timeStep;
  const stepX = motion.x - motion.carriedFromX;
  const stepZ = motion.z - motion.carriedFromZ;
  const part = least(step / ESTIMATE_SECONDS, 1);
  motion.velocityX += (stepX / step - motion.velocityX) * part;
  motion.velocityZ += (stepZ / step - motion.velocityZ) * part;
  const hasJumped = length(stepX, stepZ) > JUMP * agent.radius;
  if (hasJumped || length(motion.velocityX, motion.velocityZ) < agent.radius * 0.01)
    motion.velocityX = motion.velocityZ = 0;
  motion.carriedFromX = motion.x;
  motion.carriedFromZ = motion.z;
}

function collectAround(agent: Agent, gap: f32): i32 {
  const range = gap + agent.radius + simulation().largestRadius;
  return collectInRange(agent, agent.index, agent.motion.x, agent.motion.z, range);
}

/** Those who stand ahead of a body that will not stop must be awake to step aside. */
export function wakeThoseAhead(agent: Agent): void {
  if (agent.motion.velocityX === 0 && agent.motion.velocityZ === 0) return;
  const count = collectAround(agent, reachOfUnstoppable(agent) + simulation().largestRadius);
  for (let index = 0; index < count; index++) {
    const body = bodyAt(candidateIndices()[index]);
    if (body.is(SLEEPS)) wake(body.entity);
  }
}

/** The most of `speed` along a unit vector that runs into nobody. */
function speedBehindOthers(agent: Agent, x: f32, y: f32, z: f32, speed: f32): f32 {
  const shared = simulation();
  const motion = agent.motion;
  const count = collectAround(agent, speed * shared.timeStep);
  for (let index = 0; index < count; index++) {
    const body = bodyAt(candidateIndices()[index]);
    const rise = slotY()[slotOf()[candidateIndices()[index]]] - motion.y;
    const ahead = dot(body.x - motion.x, body.z - motion.z, x, z) + rise * y;
    const asideSquared = lengthSquared(body.x - motion.x, body.z - motion.z) + rise * rise - ahead * ahead;
    const reach = agent.radius + body.radius;
    if (ahead <= 0 || asideSquared >= reach * reach) continue;
    speed = least(speed, (ahead - sqrt<f32>(reach * reach - asideSquared)) / shared.timeStep);
  }
  return speed;
}

/** Moves in a straight line, off the navmesh. True, and without moving, if this tick's step would get there. */
export function glide(agent: Agent, x: f32, y: f32, z: f32, speed: f32): bool {
  const motion = agent.motion;
  const step = simulation().timeStep;
  const distance = length(length(x - motion.x, z - motion.z), y - motion.y) + TINY;
  const alongX = (x - motion.x) / distance;
  const alongY = (y - motion.y) / distance;
  const alongZ = (z - motion.z) / distance;
  if (agent.is(ON_LINK) && helps(HELP_CONTACTS))
    speed = most(speedBehindOthers(agent, alongX, alongY, alongZ, speed), LEAST_LINK_PACE * speed);
  const pace = least(speed, distance / step);
  motion.velocityX = alongX * pace;
  motion.velocityY = alongY * pace;
  motion.velocityZ = alongZ * pace;
  if (distance <= speed * step) return true;
  motion.x += motion.velocityX * step;
  motion.y += motion.velocityY * step;
  motion.z += motion.velocityZ * step;
  return false;
}

export function crossLink(agent: Agent): void {
  const conduct = agent.conduct;
  const speed: f32 = agent.has(PAUSED) ? 0 : agent.gait.pace;
  if (glide(agent, conduct.linkEndX, conduct.linkEndY, conduct.linkEndZ, speed)) leaveLink(agent);
}
