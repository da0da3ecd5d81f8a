// Tells an obstacle that is on the move from one that has been put somewhere else. To cut one out of the mesh on every
// tick would outdate routes faster than they are walked, so it is left out until it stops, and agents meet it as a body.
import { REFERENCE_RADIUS } from '../../kernel/constants.js';
import type { NavMeshData } from '../nav-mesh-data.js';
import type { Shape } from '../types.js';
import { angleOf } from './stamp.js';

/** An obstacle that has not been moved for this long has stopped. */
const REST_SECONDS = 0.25;
/** In the navmesh's radii a second. A slower one is as good as a wall. */
const SLOWEST = 2;
/** In radii. One that goes farther than this, and than its own size, in one move has jumped. */
const JUMP = 8;

/** An obstacle's last move, and the ticks that it took. */
export interface Drift {
  x: number;
  z: number;
  turn: number;
  ticks: number;
}

/** From its centre to its farthest point in the ground plane. */
const spanOf = (shape: Shape): number =>
  'size' in shape ? Math.sqrt(shape.size.x * shape.size.x + shape.size.z * shape.size.z) / 2 : shape.radius;

export class DriftGauge {
  readonly restTicks: number;
  private readonly radius: number;

  constructor(
    { agentRadius }: NavMeshData,
    private readonly timeStep: number,
  ) {
    this.restTicks = Math.max(Math.round(REST_SECONDS / timeStep), 1);
    this.radius = agentRadius || REFERENCE_RADIUS;
  }

  /** `ticks` have passed since the move before. Undefined if this one does not show the obstacle to be on the move. */
  measure(from: Shape, to: Shape, ticks: number, wasMoving: boolean): Drift | undefined {
    if (ticks > this.restTicks) return undefined;
    const x = to.position.x - from.position.x;
    const z = to.position.z - from.position.z;
    const turned = angleOf(to) - angleOf(from);
    const turn = turned - 2 * Math.PI * Math.round(turned / (2 * Math.PI));
    const length = Math.sqrt(x * x + z * z) + Math.abs(turn) * spanOf(to);
    if (length > Math.max(JUMP * this.radius, spanOf(to))) return undefined;
    const speed = length / (ticks * this.timeStep * this.radius);
    // Lower for one that is moving, so that a speed near the limit does not have it cut in and out.
    return speed >= (wasMoving ? SLOWEST / 2 : SLOWEST) ? { x, z, turn, ticks } : undefined;
  }
}
