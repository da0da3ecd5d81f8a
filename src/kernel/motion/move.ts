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
  const speed = length(agent.velocityX, agent.velocityZ);
  agent.reach = speed > agent.radius / 2 ? least(speed, 12 * agent.radius) : 0;
  agent.shownClaim = WALKERS_CLAIM;
  agent.shownHops = 0;
  if (speed === 0) return;
  const count = collectInRange(
    agent,
    slot,
    agent.x,
    agent.z,
    agent.reach + agent.radius + 2 * simulation().largestRadius,
  );
  for (let index = 0; index < count; index++) {
    const body = bodyAt(candidateSlots()[index]);
    if (body.is(SLEEPS)) wake(body.entity);
  }
}

/** The game's frames and the crowd's ticks are out of step, so the displacement is smoothed. */
function estimateVelocity(agent: Agent): void {
  const step = simulation().timeStep;
  const jumped = length(agent.x - agent.lastX, agent.z - agent.lastZ) > JUMP * agent.radius;
  const part = least(step / ESTIMATE_SECONDS, 1);
  agent.velocityX += ((agent.x - agent.lastX) / step - agent.velocityX) * part;
  agent.velocityZ += ((agent.z - agent.lastZ) / step - agent.velocityZ) * part;
  if (jumped || length(agent.velocityX, agent.velocityZ) < agent.radius * 0.01) agent.velocityX = agent.velocityZ = 0;
  agent.lastX = agent.x;
  agent.lastZ = agent.z;
}

/** Moves in a straight line, off the navmesh, to where the agent will come out. */
function glide(agent: Agent): void {
  const step = simulation().timeStep;
  const toX = agent.homeX - agent.x;
  const toY = agent.homeY - agent.y;
  const toZ = agent.homeZ - agent.z;
  const distance = length(length(toX, toZ), toY);
  const pace = least(agent.speed, agent.maxSpeed);
  // Even one who is paused, or has no speed, cannot stay inside an obstacle.
  const speed: f32 = agent.has(EVICTED) ? (pace > 0 ? pace : 2 * agent.radius) : agent.is(PAUSED) ? 0 : pace;
  const rate = least(speed / (distance + TINY), 1 / step);
  agent.velocityX = toX * rate;
  agent.velocityY = toY * rate;
  agent.velocityZ = toZ * rate;
  if (distance <= speed * step) return comeOut(agent);
  agent.x += agent.velocityX * step;
  agent.y += agent.velocityY * step;
  agent.z += agent.velocityZ * step;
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
  const x = onMesh ? slidX : agent.x + allowedX * step;
  const z = onMesh ? slidZ : agent.z + allowedZ * step;
  // Far from the origin a step is only a few units of rounding, so the velocity is not taken from it unless it must be.
  const shrink: f32 = turned ? least((agent.maxSpeed * step) / (length(x - agent.x, z - agent.z) + TINY), 1) / step : 0;
  agent.velocityX = turned ? (x - agent.x) * shrink : allowedX;
  agent.velocityZ = turned ? (z - agent.z) * shrink : allowedZ;
  if (agent.is(PHYSICS_DRIVEN)) return;
  agent.x = x;
  agent.z = z;
  if (!onMesh) return;
  if (slidPolygon !== agent.polygon) enterPolygon(agent, slidPolygon);
  const y = heightAt(slidPolygon, x, z, agent.triangle);
  agent.triangle = heightTriangle;
  agent.velocityY = (y - agent.y) / step;
  agent.y = y;
}

function walk(agent: Agent, slot: i32): void {
  const shared = simulation();
  // Sizes that are many powers of ten apart can overflow a decision.
  if (!isFinite(agent.chosenX + agent.chosenZ)) agent.chosenX = agent.chosenZ = 0;
  const changeX = agent.chosenX - agent.velocityX;
  const changeZ = agent.chosenZ - agent.velocityZ;
  const limit = agent.acceleration * shared.timeStep;
  const limited = helps(HELP_EASING) && lengthSquared(changeX, changeZ) > limit * limit;
  const part: f32 = limited ? limit / length(changeX, changeZ) : 1;
  let x = limited ? agent.velocityX + changeX * part : agent.chosenX;
  let z = limited ? agent.velocityZ + changeZ * part : agent.chosenZ;
  if (lengthSquared(x, z) > agent.maxSpeed * agent.maxSpeed) {
    const shrink = agent.maxSpeed / most(length(x, z), TINY);
    x *= shrink;
    z *= shrink;
  }
  resolveContacts(agent, slot, x, z, helps(HELP_CONTACTS) && shared.tick >= agent.aloneUntil);
  if (allowedX === 0 && allowedZ === 0) agent.velocityX = agent.velocityY = agent.velocityZ = 0;
  else advance(agent);
}

export function move(index: i32): void {
  const agent = agentAt(index);
  if (agent.has(ASLEEP)) return;
  const slot = simulation().slotOf[index];
  if (agent.is(KINEMATIC) || (agent.linkPhase === LINK_CROSSING && agent.has(MANUAL_LINK))) {
    if (!agent.has(GIVEN_VELOCITY)) estimateVelocity(agent);
    clearTheWay(agent, slot);
  } else if (agent.linkPhase === LINK_CROSSING || agent.has(EVICTED)) {
    glide(agent);
    clearTheWay(agent, slot);
  } else if (agent.isImmovable) {
    agent.velocityX = agent.velocityY = agent.velocityZ = 0;
  } else {
    walk(agent, slot);
  }
}
