// Which routes a change to the navmesh outdates.
import { recordAt } from '../core/arrays';
import { least, length, most } from '../core/math';
import { Agent, agentAt } from '../state/agent';
import { NEEDS_ROUTE, NEEDS_SHORTER } from '../state/route';
import { simulation, ticksIn } from '../state/simulation';
import { onSent } from '../steering/modes';
import { cornerOf } from './corners';
import { enqueue, surveyAgain } from './requests';

/** Walkers look for a shorter way within this many seconds of one opening, so that they do not all search at once. */
const OPENING_SECONDS: f32 = 3;

/** A rectangle in the ground plane. */
@unmanaged
class Box {
  minX: f32;
  minZ: f32;
  maxX: f32;
  maxZ: f32;

  distanceTo(x: f32, z: f32): f32 {
    return length(most(most(this.minX - x, x - this.maxX), 0), most(most(this.minZ - z, z - this.maxZ), 0));
  }
}

/** For the stages that run on one thread. */
export function replan(agent: Agent): void {
  if (agent.route.cornerCount === 0) return;
  agent.route.need |= NEEDS_ROUTE;
  surveyAgain(agent);
  enqueue(agent);
}

/** Whether a straight line comes within `margin` of any of the boxes. */
function lineTouches(x: f32, z: f32, toX: f32, toZ: f32, margin: f32, boxes: usize, count: i32): bool {
  const minX = least(x, toX) - margin;
  const minZ = least(z, toZ) - margin;
  const maxX = most(x, toX) + margin;
  const maxZ = most(z, toZ) + margin;
  for (let index = 0; index < count; index++) {
    const box = recordAt<Box>(boxes, index);
    if (minX > box.maxX || maxX < box.minX || minZ > box.maxZ || maxZ < box.minZ) continue;
    const aside = ((box.minX + box.maxX) / 2 - x) * (toZ - z) - ((box.minZ + box.maxZ) / 2 - z) * (toX - x);
    const halfX = (box.maxX - box.minX) / 2 + margin;
    const halfZ = (box.maxZ - box.minZ) / 2 + margin;
    if (abs(aside) <= halfX * abs(toZ - z) + halfZ * abs(toX - x)) return true;
  }
  return false;
}

function routeTouches(agent: Agent, boxes: usize, count: i32): bool {
  let x = agent.motion.x;
  let z = agent.motion.z;
  for (let index = agent.route.cornerIndex; index < agent.route.cornerCount; index++) {
    const corner = cornerOf(agent, index);
    if (lineTouches(x, z, corner.x, corner.z, agent.radius, boxes, count)) return true;
    x = corner.x;
    z = corner.z;
  }
  return false;
}

/** `boxes` is the address of that many. */
export function replanThrough(boxes: usize, count: i32): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    if (routeTouches(agentAt(index), boxes, count)) replan(agentAt(index));
  }
}

/** Whether a way through one of the boxes could be better than the route. With a filter, a longer one may be. */
function mayGain(agent: Agent, boxes: usize, count: i32): bool {
  const route = agent.route;
  if (agent.settings.filter !== 0) return true;
  if (route.cornerIndex + 1 >= route.cornerCount) return false;
  for (let index = 0; index < count; index++) {
    const box = recordAt<Box>(boxes, index);
    const shortest =
      box.distanceTo(agent.motion.x, agent.motion.z) + box.distanceTo(route.destinationX, route.destinationZ);
    if (shortest < route.remaining) return true;
  }
  return false;
}

function lookForShortCut(agent: Agent): void {
  agent.route.need |= NEEDS_SHORTER;
  agent.route.retryAt = simulation().tick + ticksIn(OPENING_SECONDS * agent.noise(simulation().tick));
}

/** A goal that was out of reach is tried again wherever the opening is. */
export function replanAfterOpening(boxes: usize, count: i32): void {
  for (let index = 0; index < simulation().agentCount; index++) {
    const agent = agentAt(index);
    const route = agent.route;
    if (route.isUnreachable) {
      if (!agent.isTravelling) onSent(agent);
      replan(agent);
    } else if (!(route.need & NEEDS_SHORTER) && route.cornerCount > 0 && mayGain(agent, boxes, count)) {
      lookForShortCut(agent);
    }
  }
}
