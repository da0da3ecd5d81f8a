// Whether the walls leave room for two to pass.
import { View, wallEndX, wallEndZ, wallStartX, wallStartZ } from '../avoidance/view';
import { dot, least, length, most } from '../core/math';

import { freePart } from '../routes/sight';
import { Agent } from '../state/agent';
import { hasNavMesh, simulation } from '../state/simulation';

/** The part of a step to the side that is free, and free on a slant too: at a bend, the side is only the lane again. */
function roomBeside(agent: Agent, x: f32, z: f32): f32 {
  const straight = freePart(agent, x, z);
  const slanting = freePart(agent, x - z, z + x);
  return slanting >= straight ? straight : least(straight, most(slanting, freePart(agent, x + z, z - x)));
}

/** Whether the walls leave too little room for the agent and a body of the given radius to pass. */
export function isOneLane(agent: Agent, radius: f32): bool {
  const speed = length(agent.route.routeX, agent.route.routeZ);
  if (speed === 0 || !hasNavMesh()) return false;
  const needed = (agent.settings.radius + radius) * 1.1 + agent.wallRadius + most(radius - simulation().meshRadius, 0);
  const x = (-agent.route.routeZ * needed) / speed;
  const z = (agent.route.routeX * needed) / speed;
  const left = roomBeside(agent, x, z);
  return left < 1 && left + roomBeside(agent, -x, -z) < 1;
}

/** A quick test that must hold for `isOneLane` to: whether two of the walls in view face each other. */
export function isBetweenWalls(self: View): bool {
  for (let a = 1; a < self.wallCount; a++) {
    const alongX = wallEndX()[a] - wallStartX()[a];
    const alongZ = wallEndZ()[a] - wallStartZ()[a];
    for (let b = 0; b < a; b++) {
      const otherX = wallEndX()[b] - wallStartX()[b];
      const otherZ = wallEndZ()[b] - wallStartZ()[b];
      if (dot(alongX, alongZ, otherX, otherZ) < -0.3 * length(alongX, alongZ) * length(otherX, otherZ)) return true;
    }
  }
  return false;
}
