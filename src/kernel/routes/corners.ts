// A route is a list of corners with straight, walkable lines between them. It names no polygons, so it outlives
// changes to the navmesh that do not touch it.
import { MAX_CORNERS } from '../constants';
import { recordAt } from '../core/arrays';
import { length } from '../core/math';
import { Agent } from '../state/agent';
import { Route } from '../state/route';
import { simulation } from '../state/simulation';

// `Corner.info`. With neither side, the corner is a point to reach: the route's end, or an end of a link.
export const TURNS_LEFT = 1;
export const TURNS_RIGHT = 2;
/** No wall stands here, so the corner may be cut once the next is in sight. */
export const IN_THE_OPEN = 4;
export const LINK_EXIT = 8;
/** The id of the link that starts here lies above the other bits. */
export const CORNER_LINK_SHIFT = 4;
/** But for this one: the game moves agents over that link. */
export const MANUAL_LINK = 1 << 31;

/** @shared */
@unmanaged
export class Corner {
  x: f32;
  y: f32;
  z: f32;
  info: i32;

  /** 1 if the route turns left around it, -1 if right, else 0. */
  get side(): f32 {
    return ((this.info & TURNS_LEFT) - ((this.info & TURNS_RIGHT) >> 1)) as f32;
  }

  get link(): i32 {
    return (this.info & ~MANUAL_LINK) >>> CORNER_LINK_SHIFT;
  }

  set(x: f32, y: f32, z: f32, info: i32): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.info = info;
  }
}

export function cornerOf(agent: Agent, index: i32): Corner {
  return recordAt<Corner>(simulation().corners, agent.orders.entity * MAX_CORNERS + index);
}

/** A copy in the agent's record, which spares most decisions a trip to the route's memory. */
export function presentCorner(agent: Agent): Corner {
  return changetype<Corner>(changetype<usize>(agent.route) + offsetof<Route>('cornerX'));
}

/** Makes a corner the one that the agent heads for. */
export function headFor(agent: Agent, index: i32): void {
  let total = agent.route.lengthAfterRoute;
  for (let next = index + 1; next < agent.route.cornerCount; next++) {
    const from = cornerOf(agent, next - 1);
    const to = cornerOf(agent, next);
    total += length(to.x - from.x, to.z - from.z);
  }
  const corner = cornerOf(agent, index);
  presentCorner(agent).set(corner.x, corner.y, corner.z, corner.info);
  agent.route.cornerIndex = index;
  agent.route.lengthAfterCorner = total;
  agent.route.nextSightCheck = 0;
  agent.route.cornerRoom = -1;
}

/** A route of one corner: the target. */
export function headStraight(agent: Agent, x: f32, y: f32, z: f32): void {
  cornerOf(agent, 0).set(x, y, z, 0);
  agent.route.cornerCount = 1;
  agent.route.lengthAfterRoute = 0;
  headFor(agent, 0);
}
