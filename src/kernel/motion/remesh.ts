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
  const base = polygonAt(agent.basePolygon);
  if (base.pieceCount < 0) agent.polygon = agent.basePolygon;
  for (let piece = base.firstPiece; piece < base.firstPiece + base.pieceCount; piece++) {
    clampToPolygon(piece, agent.x, agent.z);
    if (length(clampedX - agent.x, clampedZ - agent.z) > 0.05 * agent.radius) continue;
    agent.polygon = piece;
    agent.x = clampedX;
    agent.z = clampedZ;
    return true;
  }
  return base.pieceCount < 0;
}

function evict(agent: Agent): void {
  const polygon = locate(agent.x, agent.y, agent.z, 0, 1e12);
  // With no navmesh left to go to, it waits where it is.
  agent.homeX = polygon < 0 ? agent.x : foundX;
  agent.homeY = polygon < 0 ? agent.y : foundY;
  agent.homeZ = polygon < 0 ? agent.z : foundZ;
  if (polygon < 0) agent.polygon = agent.basePolygon;
  else enterPolygon(agent, polygon);
  leaveLinkQueue(agent);
  agent.raise(EVICTED);
  rouse(agent);
}

export function relocateAgents(): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    agent.openUntil = 0;
    if (agent.is(KINEMATIC) || agent.linkPhase === LINK_CROSSING) agent.polygon = agent.basePolygon;
    else if (agent.has(EVICTED) || !findPiece(agent)) evict(agent);
  }
}

/** Whether the rest of the route passes through a rectangle. */
function routeTouches(agent: Agent, centreX: f32, centreZ: f32, halfX: f32, halfZ: f32): bool {
  let x = agent.x - centreX;
  let z = agent.z - centreZ;
  for (let index = agent.cornerIndex; index < agent.cornerCount; index++) {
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
    const halfX = (maxX - minX) / 2 + agent.radius;
    const halfZ = (maxZ - minZ) / 2 + agent.radius;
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
      if (agent.has(FINISHED)) takeGoal(agent, agent.targetX, agent.targetY, agent.targetZ);
      agent.raise(UNREACHABLE | TOLD_UNREACHABLE | OUTDATED_ROUTE);
      enqueue(agent);
    } else if (agent.has(TRAVELLING) && agent.cornerIndex + 1 < agent.cornerCount && !agent.has(OUTDATED_ROUTE)) {
      agent.raise(OUTDATED_ROUTE);
      agent.nextReplan = tick + ticksIn(OPENING_SECONDS * agent.noise(tick));
    }
  }
}
