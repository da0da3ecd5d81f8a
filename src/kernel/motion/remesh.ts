// Brings the agents up to date with a navmesh that an obstacle, an area or a link has changed.
import { EVICTED, KINEMATIC, ON_LINK } from '../constants';
import { length } from '../core/math';
import { clampedX, clampedZ, clampToPolygon, foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { polygonAt } from '../navmesh/mesh';
import { forgetSurroundings } from '../neighbours/perceive';
import { lookForShortCut, replan } from '../routes/changes';
import { Agent, agentAt } from '../state/agent';
import { simulation } from '../state/simulation';
import { onCovered, onSent } from '../steering/modes';
import { ANY_DISTANCE, carryTo, enterPolygon } from './placement';

/** Finds the piece of its baked polygon that the agent stands on. */
function findPiece(agent: Agent): bool {
  const motion = agent.motion;
  const base = polygonAt(motion.basePolygon);
  if (base.pieceCount < 0) motion.polygon = motion.basePolygon;
  for (let piece = base.firstPiece; piece < base.firstPiece + base.pieceCount; piece++) {
    clampToPolygon(piece, motion.x, motion.z);
    if (length(clampedX - motion.x, clampedZ - motion.z) > 0.05 * agent.radius) continue;
    motion.polygon = piece;
    motion.x = clampedX;
    motion.z = clampedZ;
    return true;
  }
  return base.pieceCount < 0;
}

function evict(agent: Agent): void {
  const motion = agent.motion;
  const polygon = locate(motion.x, motion.y, motion.z, 0, ANY_DISTANCE);
  // With no navmesh left to go to, it waits where it is.
  motion.refugeX = polygon < 0 ? motion.x : foundX;
  motion.refugeY = polygon < 0 ? motion.y : foundY;
  motion.refugeZ = polygon < 0 ? motion.z : foundZ;
  if (polygon < 0) motion.polygon = motion.basePolygon;
  else enterPolygon(agent, polygon);
  onCovered(agent);
}

export function relocateAgents(): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    forgetSurroundings(agent);
    if (agent.has(KINEMATIC) || agent.is(ON_LINK)) agent.motion.polygon = agent.motion.basePolygon;
    else if (agent.is(EVICTED) || !findPiece(agent)) evict(agent);
  }
}

/** For agents whose polygons are another navmesh's. Those who are off this one walk onto it. */
export function locateAgents(): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    const motion = agent.motion;
    if (agent.has(KINEMATIC) || agent.is(ON_LINK | EVICTED)) continue;
    const polygon = locate(motion.x, motion.y, motion.z, 0, agent.radius);
    if (polygon < 0) {
      evict(agent);
      continue;
    }
    enterPolygon(agent, polygon);
    carryTo(agent, foundX, foundY, foundZ, true);
  }
}

export function replanAfterOpening(): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    if (!agent.route.isUnreachable) {
      lookForShortCut(agent);
      continue;
    }
    if (!agent.isTravelling) onSent(agent);
    replan(agent);
  }
}
