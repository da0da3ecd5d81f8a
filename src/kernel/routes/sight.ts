// What an agent can walk to in a straight line.
import { heightAt, passableCost } from '../navmesh/mesh';
import { castRay, rayPolygon } from '../navmesh/ray';
import { Agent } from '../state/agent';
import { hasNavMesh } from '../state/simulation';

/** The part of a step, from 0 to 1, that no wall blocks. */
export function freePart(agent: Agent, stepX: f32, stepZ: f32): f32 {
  if (!hasNavMesh()) return 1;
  return castRay(
    agent.motion.polygon,
    agent.motion.x,
    agent.motion.z,
    stepX,
    stepZ,
    agent.settings.filter,
    passableCost(agent.settings.filter, agent.motion.polygon),
  );
}

/** Whether a straight walk, on ground that costs at most `maxCost`, ends at the point and not above or below it. */
export function canWalkTo(agent: Agent, x: f32, y: f32, z: f32, maxCost: f32): bool {
  if (
    castRay(
      agent.motion.polygon,
      agent.motion.x,
      agent.motion.z,
      x - agent.motion.x,
      z - agent.motion.z,
      agent.settings.filter,
      maxCost,
    ) < 1
  )
    return false;
  return abs(heightAt(rayPolygon, x, z) - y) < agent.settings.height * 0.9;
}

export function sees(agent: Agent, x: f32, y: f32, z: f32): bool {
  return !hasNavMesh() || canWalkTo(agent, x, y, z, passableCost(agent.settings.filter, agent.motion.polygon));
}
