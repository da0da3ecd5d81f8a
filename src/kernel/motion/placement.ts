// Putting an agent somewhere, other than by walking.
import { EVICTED, ON_LINK } from '../constants';
import { length } from '../core/math';
import { foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { heightAt, polygonAt } from '../navmesh/mesh';
import { forgetSurroundings } from '../neighbours/perceive';
import { Agent } from '../state/agent';
import { hasNavMesh, simulation } from '../state/simulation';
import { onPlaced } from '../steering/modes';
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

/** Puts the agent at the navmesh's nearest point, to go on from there. False, with nothing changed, if none is within `limit`. */
export function place(agent: Agent, x: f32, y: f32, z: f32, limit: f32): bool {
  if (hasNavMesh()) {
    const polygon = locate(x, y, z, 0, limit);
    if (polygon < 0) return false;
    enterPolygon(agent, polygon);
  }
  if (hasNavMesh()) carryTo(agent, foundX, foundY, foundZ, true);
  else carryTo(agent, x, y, z, true);
  forgetSurroundings(agent);
  onPlaced(agent);
  return true;
}

export function leaveLink(agent: Agent): void {
  place(agent, agent.conduct.linkEndX, agent.conduct.linkEndY, agent.conduct.linkEndZ, ANY_DISTANCE);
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
  forgetSurroundings(agent);
  return true;
}
