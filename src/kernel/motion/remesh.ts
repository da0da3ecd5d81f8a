// Brings the agents up to date with a navmesh that an obstacle, an area or a link has changed.
import { KINEMATIC, LINK_CROSSING } from '../constants';
import { least, length, most } from '../core/math';
import { clampedX, clampedZ, clampToPolygon, foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { polygonAt } from '../navmesh/mesh';
import { cornerOf } from '../routes/corners';
import { enqueue, leaveLinkQueue, rouse, takeGoal } from '../routes/orders';
import {
  Agent,
  agentAt,
  EVICTED,
  FINISHED,
  HAS_GOAL,
  OUTDATED_ROUTE,
  TOLD_UNREACHABLE,
  TRAVELLING,
  UNREACHABLE,
} from '../state/agent';
import { simulation, ticksIn } from '../state/simulation';
import { enterPolygon } from './placement';

/** Walkers look for a shorter way within this many seconds of one opening, so that they do not all search at once. */
const OPENING_SECONDS: f32 = 3;

/** Finds the piece of its baked polygon that the agent stands on. */
function findPiece(agent: Agent): bool {
  const base = polygonAt(agent.motion.basePolygon);
  if (base.pieceCount < 0) agent.motion.polygon = agent.motion.basePolygon;
  for (let piece = base.firstPiece; piece < base.firstPiece + base.pieceCount; piece++) {
    clampToPolygon(piece, agent.motion.x, agent.motion.z);
    if (length(clampedX - agent.motion.x, clampedZ - agent.motion.z) > 0.05 * agent.settings.radius) continue;
    agent.motion.polygon = piece;
    agent.motion.x = clampedX;
    agent.motion.z = clampedZ;
    return true;
  }
  return base.pieceCount < 0;
}

function evict(agent: Agent): void {
  const polygon = locate(agent.motion.x, agent.motion.y, agent.motion.z, 0, 1e12);
  // With no navmesh left to go to, it waits where it is.
  agent.conduct.homeX = polygon < 0 ? agent.motion.x : foundX;
  agent.conduct.homeY = polygon < 0 ? agent.motion.y : foundY;
  agent.conduct.homeZ = polygon < 0 ? agent.motion.z : foundZ;
  if (polygon < 0) agent.motion.polygon = agent.motion.basePolygon;
  else enterPolygon(agent, polygon);
  leaveLinkQueue(agent);
  agent.raise(EVICTED);
  rouse(agent);
}

export function relocateAgents(): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    agent.senses.openUntil = 0;
    if (agent.is(KINEMATIC) || agent.conduct.linkPhase === LINK_CROSSING)
      agent.motion.polygon = agent.motion.basePolygon;
    else if (agent.has(EVICTED) || !findPiece(agent)) evict(agent);
  }
}

/** Whether the rest of the route passes through a rectangle. */
function routeTouches(agent: Agent, centreX: f32, centreZ: f32, halfX: f32, halfZ: f32): bool {
  let x = agent.motion.x - centreX;
  let z = agent.motion.z - centreZ;
  for (let index = agent.route.cornerIndex; index < agent.route.cornerCount; index++) {
    const toX = cornerOf(agent, index).x - centreX;
    const toZ = cornerOf(agent, index).z - centreZ;
    const overlaps =
      least(x, toX) <= halfX && most(x, toX) >= -halfX && least(z, toZ) <= halfZ && most(z, toZ) >= -halfZ;
    if (overlaps && abs(x * toZ - z * toX) <= halfX * abs(toZ - z) + halfZ * abs(toX - x)) return true;
    x = toX;
    z = toZ;
  }
  return false;
}

export function replanThrough(minX: f32, minZ: f32, maxX: f32, maxZ: f32): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    const halfX = (maxX - minX) / 2 + agent.settings.radius;
    const halfZ = (maxZ - minZ) / 2 + agent.settings.radius;
    if (!agent.has(TRAVELLING) || !routeTouches(agent, (minX + maxX) / 2, (minZ + maxZ) / 2, halfX, halfZ)) continue;
    agent.raise(OUTDATED_ROUTE);
    enqueue(agent);
  }
}

export function replanAfterOpening(): void {
  const tick = simulation().tick;
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    if (agent.has(HAS_GOAL) && agent.has(UNREACHABLE)) {
      if (agent.has(FINISHED)) takeGoal(agent, agent.orders.targetX, agent.orders.targetY, agent.orders.targetZ);
      agent.raise(UNREACHABLE | TOLD_UNREACHABLE | OUTDATED_ROUTE);
      enqueue(agent);
    } else if (
      agent.has(TRAVELLING) &&
      agent.route.cornerIndex + 1 < agent.route.cornerCount &&
      !agent.has(OUTDATED_ROUTE)
    ) {
      agent.raise(OUTDATED_ROUTE);
      agent.route.nextReplan = tick + ticksIn(OPENING_SECONDS * agent.noise(tick));
    }
  }
}
