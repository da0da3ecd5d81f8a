// The move stage.
import { solve } from '../avoidance/linear-program';
import { EVICTED, HELP_CONTACTS, HELP_EASING, KINEMATIC, ON_LINK, PHYSICS_DRIVEN } from '../constants';
import { fourOf, Ints } from '../core/arrays';
import { lacks, lanesBefore, least, length, lengthSquared, most, TINY } from '../core/math';
import { packLanes } from '../core/packing';
import { heightAt, heightTriangle } from '../navmesh/mesh';
import { mayTouchFour } from '../neighbours/touch';
import { Agent, agentAt, markChanged, leeways } from '../state/agent';
import { Schedule } from '../state/schedule';
import { hasNavMesh, helps, simulation } from '../state/simulation';
import { allowedX, allowedZ, contacts, resolveContacts } from './contacts';
import { cruiseFour } from './cruising';
import { leaveObstacle } from './eviction';
import { crossLink, estimateVelocity, wakeThoseAhead } from './gliding';
import { enterPolygon, halt } from './placement';
import { yieldToMovers } from './pushing';
import { slide, slidPolygon, slidX, slidZ, wallNormalX, wallNormalZ } from './slide';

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
  const motion = agent.motion;
  const step = simulation().timeStep;
  const onMesh = hasNavMesh();
  const turned = onMesh && slideAmongBodies(agent);
  const x = onMesh ? slidX : motion.x + allowedX * step;
  const z = onMesh ? slidZ : motion.z + allowedZ * step;
  // Far from the origin a step is only a few units of rounding, so the velocity is not taken from it unless it must be.
  const longest = agent.settings.maxSpeed * step;
  const shrink: f32 = turned ? least(longest / (length(x - motion.x, z - motion.z) + TINY), 1) / step : 0;
  motion.velocityX = turned ? (x - motion.x) * shrink : allowedX;
  motion.velocityZ = turned ? (z - motion.z) * shrink : allowedZ;
  if (agent.has(PHYSICS_DRIVEN)) return;
  motion.x = x;
  motion.z = z;
  if (!onMesh) return;
  if (slidPolygon !== motion.polygon) enterPolygon(agent, slidPolygon);
  const y = heightAt(slidPolygon, x, z, motion.triangle);
  motion.triangle = heightTriangle;
  motion.velocityY = (y - motion.y) / step;
  motion.y = y;
}

function walk(agent: Agent, mayTouch: bool): void {
  const shared = simulation();
  const motion = agent.motion;
  const decision = agent.decision;
  const maxSpeed = agent.settings.maxSpeed;
  const changeX = decision.chosenX - motion.velocityX;
  const changeZ = decision.chosenZ - motion.velocityZ;
  const limit = agent.settings.acceleration * shared.timeStep;
  const limited = helps(HELP_EASING) && lengthSquared(changeX, changeZ) > limit * limit;
  const part: f32 = limited ? limit / length(changeX, changeZ) : 1;
  let x = limited ? motion.velocityX + changeX * part : decision.chosenX;
  let z = limited ? motion.velocityZ + changeZ * part : decision.chosenZ;
  if (lengthSquared(x, z) > maxSpeed * maxSpeed) {
    const shrink = maxSpeed / most(length(x, z), TINY);
    x *= shrink;
    z *= shrink;
  }
  resolveContacts(agent, x, z, mayTouch);
  if (allowedX === 0 && allowedZ === 0) halt(agent);
  else advance(agent);
}

function moveUnstoppable(agent: Agent): void {
  if (!agent.isCarried) {
    if (agent.is(ON_LINK)) crossLink(agent);
    else leaveObstacle(agent);
  } else if (!agent.orders.hasGivenVelocity) {
    estimateVelocity(agent);
  }
  wakeThoseAhead(agent);
  markChanged(agent);
}

function moveItself(agent: Agent, mayTouch: bool): void {
  if (agent.schedule.isAsleep) return;
  if (agent.has(KINEMATIC) || agent.is(ON_LINK | EVICTED)) moveUnstoppable(agent);
  else if (agent.isImmovable) halt(agent);
  else walk(agent, mayTouch);
}

function move(agent: Agent, mayTouch: bool): void {
  const fromX = agent.motion.x;
  const fromZ = agent.motion.z;
  leeways()[agent.index] = 0;
  moveItself(agent, mayTouch);
  if (simulation().moverCount > 0 && !agent.has(KINEMATIC) && !agent.is(ON_LINK | EVICTED))
    yieldToMovers(agent, fromX, fromZ);
}

/** A bit for each of the agents from `first` on, and before `end`, that is awake. */
export function awakeAmongFour(first: i32, end: i32): i32 {
  const asleep = fourOf(agentAt(first).schedule, offsetof<Schedule>('isAsleep'));
  return lanesBefore(lacks(asleep, -1), first, end);
}

/**
 * Moves those of the `stirring` that can go four at a time, and appends the others to the list, whose new length it
 * returns. An entry is twice the agent's index, plus one if it may touch another.
 */
export function cruiseOrList(first: i32, stirring: i32, nearMovers: i32, list: Ints, count: i32): i32 {
  const touching = helps(HELP_CONTACTS) ? mayTouchFour(first) : 0;
  const left = stirring & ~cruiseFour(first, stirring & ~(touching | nearMovers));
  const doubled = i32x4.add(i32x4.splat(2 * first), i32x4(0, 2, 4, 6));
  const mayTouch = i32x4.min_s(v128.and(i32x4.splat(touching), i32x4(1, 2, 4, 8)), i32x4.splat(1));
  list.setLanes(count, packLanes(i32x4.add(doubled, mayTouch), left));
  return count + popcnt(left);
}

export function moveAlone(entry: i32): void {
  move(agentAt(entry >> 1), (entry & 1) !== 0);
}
