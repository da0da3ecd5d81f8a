// The move stage.
import { solve } from '../avoidance/linear-program';
import { HELP_CONTACTS, HELP_EASING, KINEMATIC, LINK_CROSSING, PAUSED, PHYSICS_DRIVEN } from '../constants';
import { least, length, lengthSquared, most, TINY } from '../core/math';
import { heightAt, heightTriangle } from '../navmesh/mesh';
import { bodyAt, SLEEPS } from '../neighbours/bodies';
import { candidateSlots, collectInRange } from '../neighbours/search';
import { Agent, ASLEEP, agentAt, EVICTED, GIVEN_VELOCITY, MANUAL_LINK, wake } from '../state/agent';
import { hasNavMesh, helps, simulation } from '../state/simulation';
import { WALKERS_CLAIM } from '../steering/claims';
import { allowedX, allowedZ, contacts, resolveContacts } from './contacts';
import { comeOut, enterPolygon } from './placement';
import { slide, slidPolygon, slidX, slidZ, wallNormalX, wallNormalZ } from './slide';

/** A kinematic body that goes farther than this many radii in a tick has jumped, and has no velocity. */
const JUMP: f32 = 8;
const ESTIMATE_SECONDS: f32 = 0.06;

/** A body that will not stop for anyone asks those who stand ahead of it to step aside. */
function clearTheWay(agent: Agent, slot: i32): void {
  const speed = length(agent.motion.velocityX, agent.motion.velocityZ);
  agent.conduct.reach = speed > agent.settings.radius / 2 ? least(speed, 12 * agent.settings.radius) : 0;
  agent.conduct.shownClaim = WALKERS_CLAIM;
  agent.conduct.shownHops = 0;
  if (speed === 0) return;
  const count = collectInRange(
    agent,
    slot,
    agent.motion.x,
    agent.motion.z,
    agent.conduct.reach + agent.settings.radius + 2 * simulation().largestRadius,
  );
  for (let index = 0; index < count; index++) {
    const body = bodyAt(candidateSlots()[index]);
    if (body.is(SLEEPS)) wake(body.entity);
  }
}

/** The game's frames and the crowd's ticks are out of step, so the displacement is smoothed. */
function estimateVelocity(agent: Agent): void {
  const step = simulation().timeStep;
  const jumped =
    length(agent.motion.x - agent.conduct.lastX, agent.motion.z - agent.conduct.lastZ) > JUMP * agent.settings.radius;
  const part = least(step / ESTIMATE_SECONDS, 1);
  agent.motion.velocityX += ((agent.motion.x - agent.conduct.lastX) / step - agent.motion.velocityX) * part;
  agent.motion.velocityZ += ((agent.motion.z - agent.conduct.lastZ) / step - agent.motion.velocityZ) * part;
  if (jumped || length(agent.motion.velocityX, agent.motion.velocityZ) < agent.settings.radius * 0.01)
    agent.motion.velocityX = agent.motion.velocityZ = 0;
  agent.conduct.lastX = agent.motion.x;
  agent.conduct.lastZ = agent.motion.z;
}

/** Moves in a straight line, off the navmesh, to where the agent will come out. */
function glide(agent: Agent): void {
  const step = simulation().timeStep;
  const toX = agent.conduct.homeX - agent.motion.x;
  const toY = agent.conduct.homeY - agent.motion.y;
  const toZ = agent.conduct.homeZ - agent.motion.z;
  const distance = length(length(toX, toZ), toY);
  const pace = least(agent.settings.speed, agent.settings.maxSpeed);
  // Even one who is paused, or has no speed, cannot stay inside an obstacle.
  const speed: f32 = agent.has(EVICTED) ? (pace > 0 ? pace : 2 * agent.settings.radius) : agent.is(PAUSED) ? 0 : pace;
  const rate = least(speed / (distance + TINY), 1 / step);
  agent.motion.velocityX = toX * rate;
  agent.motion.velocityY = toY * rate;
  agent.motion.velocityZ = toZ * rate;
  if (distance <= speed * step) return comeOut(agent);
  agent.motion.x += agent.motion.velocityX * step;
  agent.motion.y += agent.motion.velocityY * step;
  agent.motion.z += agent.motion.velocityZ * step;
}

/** Slides by the allowed velocity. If a wall turns the step, it must not turn it into somebody. */
function slideAmongBodies(agent: Agent): bool {
  const step = simulation().timeStep;
  slide(agent, allowedX * step, allowedZ * step);
  const program = contacts();
  const turned = wallNormalX !== 0 || wallNormalZ !== 0;
  if (program.count === 0 || !turned) return turned;
  program.add(wallNormalX, wallNormalZ, 0);
  solve(program, 0, allowedX, allowedZ);
  slide(agent, program.x * step, program.z * step);
  return true;
}

function advance(agent: Agent): void {
  const step = simulation().timeStep;
  const onMesh = hasNavMesh();
  const turned = onMesh && slideAmongBodies(agent);
  const x = onMesh ? slidX : agent.motion.x + allowedX * step;
  const z = onMesh ? slidZ : agent.motion.z + allowedZ * step;
  // Far from the origin a step is only a few units of rounding, so the velocity is not taken from it unless it must be.
  const shrink: f32 = turned
    ? least((agent.settings.maxSpeed * step) / (length(x - agent.motion.x, z - agent.motion.z) + TINY), 1) / step
    : 0;
  agent.motion.velocityX = turned ? (x - agent.motion.x) * shrink : allowedX;
  agent.motion.velocityZ = turned ? (z - agent.motion.z) * shrink : allowedZ;
  if (agent.is(PHYSICS_DRIVEN)) return;
  agent.motion.x = x;
  agent.motion.z = z;
  if (!onMesh) return;
  if (slidPolygon !== agent.motion.polygon) enterPolygon(agent, slidPolygon);
  const y = heightAt(slidPolygon, x, z, agent.motion.triangle);
  agent.motion.triangle = heightTriangle;
  agent.motion.velocityY = (y - agent.motion.y) / step;
  agent.motion.y = y;
}

function walk(agent: Agent, slot: i32): void {
  const shared = simulation();
  // Sizes that are many powers of ten apart can overflow a decision.
  if (!isFinite(agent.conduct.chosenX + agent.conduct.chosenZ)) agent.conduct.chosenX = agent.conduct.chosenZ = 0;
  const changeX = agent.conduct.chosenX - agent.motion.velocityX;
  const changeZ = agent.conduct.chosenZ - agent.motion.velocityZ;
  const limit = agent.settings.acceleration * shared.timeStep;
  const limited = helps(HELP_EASING) && lengthSquared(changeX, changeZ) > limit * limit;
  const part: f32 = limited ? limit / length(changeX, changeZ) : 1;
  let x = limited ? agent.motion.velocityX + changeX * part : agent.conduct.chosenX;
  let z = limited ? agent.motion.velocityZ + changeZ * part : agent.conduct.chosenZ;
  if (lengthSquared(x, z) > agent.settings.maxSpeed * agent.settings.maxSpeed) {
    const shrink = agent.settings.maxSpeed / most(length(x, z), TINY);
    x *= shrink;
    z *= shrink;
  }
  resolveContacts(agent, slot, x, z, helps(HELP_CONTACTS) && shared.tick >= agent.senses.aloneUntil);
  if (allowedX === 0 && allowedZ === 0) agent.motion.velocityX = agent.motion.velocityY = agent.motion.velocityZ = 0;
  else advance(agent);
}

export function move(index: i32): void {
  const agent = agentAt(index);
  if (agent.has(ASLEEP)) return;
  const slot = simulation().slotOf[index];
  if (agent.is(KINEMATIC) || (agent.conduct.linkPhase === LINK_CROSSING && agent.has(MANUAL_LINK))) {
    if (!agent.has(GIVEN_VELOCITY)) estimateVelocity(agent);
    clearTheWay(agent, slot);
  } else if (agent.conduct.linkPhase === LINK_CROSSING || agent.has(EVICTED)) {
    glide(agent);
    clearTheWay(agent, slot);
  } else if (agent.isImmovable) {
    agent.motion.velocityX = agent.motion.velocityY = agent.motion.velocityZ = 0;
  } else {
    walk(agent, slot);
  }
}
