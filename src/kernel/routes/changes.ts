// Which routes a change to the navmesh outdates.
import { least, most } from '../core/math';
import { Agent, agentAt } from '../state/agent';
import { NEEDS_NOTHING, NEEDS_ROUTE } from '../state/route';
import { simulation, ticksIn } from '../state/simulation';
import { cornerOf } from './corners';
import { enqueue, surveyAgain } from './requests';

/** Walkers look for a shorter way within this many seconds of one opening, so that they do not all search at once. */
const OPENING_SECONDS: f32 = 3;

/** For the stages that run on one thread. */
export function replan(agent: Agent): void {
  if (agent.route.cornerCount === 0) return;
  agent.route.need = NEEDS_ROUTE;
  surveyAgain(agent);
  enqueue(agent);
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
    const halfX = (maxX - minX) / 2 + agent.radius;
    const halfZ = (maxZ - minZ) / 2 + agent.radius;
    if (routeTouches(agent, (minX + maxX) / 2, (minZ + maxZ) / 2, halfX, halfZ)) replan(agent);
  }
}

/** After an opening, for an agent whose route turns somewhere. */
export function lookForShortCut(agent: Agent): void {
  const route = agent.route;
  if (route.cornerIndex + 1 >= route.cornerCount || route.need !== NEEDS_NOTHING) return;
  route.need = NEEDS_ROUTE;
  route.nextSearch = simulation().tick + ticksIn(OPENING_SECONDS * agent.noise(simulation().tick));
}
