// Putting an agent somewhere, other than by walking.
import { EVICTED, GROUNDLESS, ON_LINK, SEEKS_WAY_OUT } from '../constants';
import { least, length, most } from '../core/math';
import { foundX, foundY, foundZ, locate, locateWithin, UNCUT } from '../navmesh/locate';
import { heightAt, polygonAt } from '../navmesh/mesh';
import { forgetWalls } from '../neighbours/perceive';
import { Agent, markChanged } from '../state/agent';
import { hasNavMesh, simulation } from '../state/simulation';
import { onCovered, onPlaced } from '../steering/modes';
import { slide, slidPolygon, slidX, slidZ } from './slide';

export const ANY_DISTANCE: f32 = 1e12;

export function enterPolygon(agent: Agent, polygon: i32): void {
  agent.motion.polygon = polygon;
  agent.motion.basePolygon = polygonAt(polygon).base;
}

/** For a body that the game moves, on the navmesh or off it. A jump gives it no velocity. */
export function carryTo(agent: Agent, x: f32, y: f32, z: f32, jumps: bool): void {
  const motion = agent.motion;
  motion.x = x;
  motion.y = y;
  motion.z = z;
  markChanged(agent);
  if (!jumps) return;
  motion.carriedFromX = x;
  motion.carriedFromZ = z;
}

export function setVelocity(agent: Agent, x: f32, z: f32): void {
  agent.motion.velocityX = x;
  agent.motion.velocityZ = z;
}

export function halt(agent: Agent): void {
  agent.motion.velocityX = agent.motion.velocityY = agent.motion.velocityZ = 0;
}

export function setPlight(agent: Agent, plight: i32): void {
  agent.motion.plight = plight;
  markChanged(agent);
  if (plight === 0) agent.motion.toldPlight = 0;
  if (plight === SEEKS_WAY_OUT) simulation().anySeeksWayOut = 1;
}

/** A point this near the navmesh is on it. */
export function toleranceOf(agent: Agent): f32 {
  return most(0.05 * least(agent.radius, simulation().meshRadius), simulation().cutTolerance);
}

/** How far beyond the navmesh's edge there may still be floor. Less than two radii, so that no wall fits in between. */
export function footingOf(agent: Agent): f32 {
  return 1.6 * (simulation().meshRadius > 0 ? simulation().meshRadius : agent.radius);
}

/** Puts the agent at the navmesh's nearest point, to go on from there. False, with nothing changed, if none is within `limit`. */
export function place(agent: Agent, x: f32, y: f32, z: f32, limit: f32): bool {
  if (hasNavMesh()) {
    const polygon = locate(x, y, z, 0, limit);
    if (polygon < 0) return false;
    enterPolygon(agent, polygon);
  }
  if (hasNavMesh()) carryTo(agent, foundX, foundY, foundZ, true);
  else carryTo(agent, x, y, z, true);
  setPlight(agent, 0);
  forgetWalls(agent);
  onPlaced(agent);
  return true;
}

function placeOffMesh(agent: Agent, base: i32, x: f32, y: f32, z: f32, plight: i32): void {
  enterPolygon(agent, base);
  carryTo(agent, x, y, z, true);
  onPlaced(agent);
  onCovered(agent);
  setPlight(agent, plight);
}

/**
 * Puts the agent at a point under an obstacle, to walk out from there: the nearest free point may be beyond a wall.
 * False, with nothing changed, if the point is free or is not on the baked mesh.
 */
export function placeUnderCover(agent: Agent, x: f32, y: f32, z: f32): bool {
  const base = hasNavMesh() ? locate(x, y, z, UNCUT, toleranceOf(agent)) : -1;
  if (base < 0) return false;
  const floor = foundY;
  if (locateWithin(base, x, y, z, toleranceOf(agent)) >= 0) return false;
  placeOffMesh(agent, base, x, floor, z, SEEKS_WAY_OUT);
  return true;
}

/** An obstacle may have covered the link's end meanwhile, or its ground may have gone. */
export function leaveLink(agent: Agent): void {
  const x = agent.conduct.linkEndX;
  const y = agent.conduct.linkEndY;
  const z = agent.conduct.linkEndZ;
  if (placeUnderCover(agent, x, y, z) || place(agent, x, y, z, footingOf(agent))) return;
  placeOffMesh(agent, 0, x, y, z, GROUNDLESS);
}

/** Follows a short move that the game's physics made. Where it left the navmesh, the agent stays at the edge. */
export function track(agent: Agent, x: f32, y: f32, z: f32): bool {
  const motion = agent.motion;
  const longest: f32 = 4 * agent.radius + 2 * agent.settings.maxSpeed * simulation().timeStep;
  if (length(x - motion.x, z - motion.z) > longest) return false;
  if (agent.is(ON_LINK | EVICTED)) return true;
  if (hasNavMesh()) {
    slide(agent, x - motion.x, z - motion.z);
    enterPolygon(agent, slidPolygon);
    carryTo(agent, slidX, heightAt(slidPolygon, slidX, slidZ), slidZ, true);
  } else {
    carryTo(agent, x, y, z, true);
  }
  forgetWalls(agent);
  return true;
}
