// Brings the agents up to date with a navmesh that has been edited, or swapped for another.
import { EVICTED, GROUNDLESS, KINEMATIC, ON_LINK, SEEKS_WAY_OUT } from '../constants';
import { length } from '../core/math';
import { foundX, foundY, foundZ, liesOn, locate, locateWithin, UNCUT } from '../navmesh/locate';
import { heightAt, polygonAt } from '../navmesh/mesh';
import { forgetWalls } from '../neighbours/perceive';
import { enqueueIfInNeed } from '../routes/requests';
import { Agent, agentAt, markMoved } from '../state/agent';
import { simulation } from '../state/simulation';
import { onPlaced } from '../steering/modes';
import { sendToRefuge, strand } from './eviction';
import { ANY_DISTANCE, carryTo, enterPolygon, footingOf, setPlight, toleranceOf } from './placement';

/** The part of its height by which an agent's floor may be dug or raised under it. Storeys are farther apart. */
const LEVEL_CHANGE: f32 = 0.75;

function isOffMeshByDesign(agent: Agent): bool {
  return agent.has(KINEMATIC) || agent.is(ON_LINK);
}

/** Finds the piece of its baked polygon that the agent stands on. False if an obstacle covers the place. */
function findPiece(agent: Agent): bool {
  const motion = agent.motion;
  const base = motion.basePolygon;
  const piece = locateWithin(base, motion.x, motion.y, motion.z, toleranceOf(agent));
  motion.polygon = piece < 0 ? base : piece;
  if (piece < 0) return false;
  carryTo(agent, foundX, heightAt(piece, foundX, foundZ), foundZ, true);
  setPlight(agent, 0);
  if (agent.is(EVICTED)) onPlaced(agent);
  enqueueIfInNeed(agent);
  return true;
}

/** After an edit. Those whose polygons are still walked on have nothing to do. */
export function relocateAgents(): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    const motion = agent.motion;
    forgetWalls(agent);
    if (isOffMeshByDesign(agent)) {
      motion.polygon = motion.basePolygon;
    } else if (agent.is(EVICTED)) {
      if (motion.plight !== GROUNDLESS) findPiece(agent);
    } else if (polygonAt(motion.polygon).pieceCount >= 0 && !findPiece(agent)) {
      setPlight(agent, SEEKS_WAY_OUT);
    }
  }
}

/** The baked polygon nearest the agent, within `reach` of its feet or of a point a little under or over them; or -1. */
function locateFloor(agent: Agent, reach: f32): i32 {
  const motion = agent.motion;
  const change = LEVEL_CHANGE * agent.settings.height;
  for (let probe = 0; probe < 3; probe++) {
    const rise: f32 = probe === 0 ? 0 : (probe === 1 ? -0.6 : 0.6) * change;
    const base = locate(motion.x, motion.y + rise, motion.z, UNCUT, reach);
    if (base >= 0 && abs(foundY - motion.y) <= change) return base;
  }
  return -1;
}

/** After a local change, the polygons before it have their old numbers, and those after it are `gained` higher. */
function guessFloor(agent: Agent, before: i32, gained: i32): i32 {
  const motion = agent.motion;
  if (liesOn(before, motion.x, motion.y, motion.z, toleranceOf(agent))) return before;
  return liesOn(before + gained, motion.x, motion.y, motion.z, toleranceOf(agent)) ? before + gained : -1;
}

function findGround(agent: Agent, before: i32, gained: i32, mayWalkFar: bool): void {
  const motion = agent.motion;
  let base = guessFloor(agent, before, gained);
  if (base < 0) base = locateFloor(agent, toleranceOf(agent));
  if (base < 0) base = locateFloor(agent, footingOf(agent));
  if (base < 0 && mayWalkFar) base = locate(motion.x, motion.y, motion.z, UNCUT, ANY_DISTANCE);
  if (base < 0) return strand(agent.index, GROUNDLESS);
  enterPolygon(agent, base);
  if (length(foundX - motion.x, foundZ - motion.z) > toleranceOf(agent))
    return sendToRefuge(agent.index, foundX, foundY, foundZ);
  motion.y = foundY;
  if (!findPiece(agent)) setPlight(agent, SEEKS_WAY_OUT);
}

/**
 * For agents whose polygons are another navmesh's, which had `gained` fewer. `mayWalkFar` has those who are off this one
 * walk to it from anywhere.
 */
export function locateAgents(mayWalkFar: bool, gained: i32): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    forgetWalls(agent);
    markMoved(agent);
    const before = agent.motion.basePolygon;
    agent.motion.polygon = agent.motion.basePolygon = agent.motion.triangle = 0;
    if (!isOffMeshByDesign(agent)) findGround(agent, before, gained, mayWalkFar);
  }
}
