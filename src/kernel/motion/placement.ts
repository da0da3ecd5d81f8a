// Putting an agent on the navmesh, other than by walking.
import { LINK_NONE, SIGNAL_LINK_END } from '../constants';
import { foundX, foundY, foundZ, locate } from '../navmesh/locate';
import { polygonAt } from '../navmesh/mesh';
import { askForRoute, rouse, setOut, standHere } from '../routes/orders';
import { Agent, DISPLACED, STOPPED_SHORT, EVICTED, MANUAL_LINK, TRAVELLING, RETURNING } from '../state/agent';
import { hasNavMesh } from '../state/simulation';

export function enterPolygon(agent: Agent, polygon: i32): void {
  agent.motion.polygon = polygon;
  agent.motion.basePolygon = polygonAt(polygon).base;
}

/** Puts the agent at the navmesh's nearest point. False, with nothing changed, if none is within `limit`. */
export function place(agent: Agent, x: f32, y: f32, z: f32, limit: f32): bool {
  if (hasNavMesh()) {
    const polygon = locate(x, y, z, 0, limit);
    if (polygon < 0) return false;
    enterPolygon(agent, polygon);
  }
  agent.motion.x = agent.conduct.lastX = hasNavMesh() ? foundX : x;
  agent.motion.y = hasNavMesh() ? foundY : y;
  agent.motion.z = agent.conduct.lastZ = hasNavMesh() ? foundZ : z;
  agent.senses.aloneUntil = agent.senses.openUntil = 0;
  return true;
}

/** After the agent has been put somewhere else: it goes on to its goal from there, or stands there. */
export function carryOn(agent: Agent, exit: bool): void {
  if (exit) agent.conduct.signals |= SIGNAL_LINK_END;
  agent.conduct.linkPhase = LINK_NONE;
  agent.lower(EVICTED | MANUAL_LINK);
  if (agent.has(TRAVELLING) && !agent.has(RETURNING)) {
    setOut(agent, agent.orders.targetX, agent.orders.targetY, agent.orders.targetZ);
    askForRoute(agent);
  } else {
    agent.lower(STOPPED_SHORT);
    agent.raise(DISPLACED);
    standHere(agent);
  }
  rouse(agent);
}

/** Puts an agent that is on a link or being evicted at the point that it is heading for. */
export function comeOut(agent: Agent): void {
  const onLink = !agent.has(EVICTED);
  if (place(agent, agent.conduct.homeX, agent.conduct.homeY, agent.conduct.homeZ, 1e12)) carryOn(agent, onLink);
}
