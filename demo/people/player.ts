import type { Crowd, PlaneVector, Point } from 'bitecs-crowd';

const SPEED = 2.2;
/** The part of the gap to the wanted velocity that is closed in a tick. */
const RESPONSE = 0.3;
const HIGHEST_STEP = 0.5;

/** A character that the game moves. The crowd avoids it and never pushes it. */
export class Player {
  readonly entity: number;
  /** Where the keys point: a unit vector, or zero. */
  direction: PlaneVector = { x: 0, z: 0 };
  /** A place to walk straight toward while no key is down. */
  target: Point | undefined;
  isDown = false;
  private readonly velocity = { x: 0, z: 0 };

  constructor(
    private readonly crowd: Crowd,
    position: Point,
  ) {
    this.entity = crowd.addAgent({ position, radius: 0.3, speed: SPEED, movedBy: 'game' });
  }

  get position(): Point {
    const { Position } = this.crowd.components;
    return { x: Position.x[this.entity], y: Position.y[this.entity], z: Position.z[this.entity] };
  }

  get moving(): boolean {
    return Math.hypot(this.velocity.x, this.velocity.z) > 0.05;
  }

  afterTick(): void {
    const { crowd, entity, position, velocity } = this;
    const wanted = this.heading(position);
    velocity.x += (wanted.x * SPEED - velocity.x) * RESPONSE;
    velocity.z += (wanted.z * SPEED - velocity.z) * RESPONSE;
    // Keeping to the nearest point of the navmesh slides along walls, climbs stairs and steps out of a dropped crate.
    const nearest = crowd.nearestPoint(
      { x: position.x + velocity.x * crowd.timeStep, y: position.y, z: position.z + velocity.z * crowd.timeStep },
      2,
    );
    // A footbridge may have been built or knocked down under its feet.
    const footing = crowd.nearestPoint(position, 2) ?? position;
    const next = nearest && Math.abs(nearest.y - footing.y) < HIGHEST_STEP ? nearest : position;
    const { Position, Velocity } = crowd.components;
    for (const axis of ['x', 'y', 'z'] as const) {
      Position[axis][entity] = next[axis];
      Velocity[axis][entity] = Math.max(-SPEED, Math.min(SPEED, (next[axis] - position[axis]) / crowd.timeStep));
    }
  }

  private heading(position: Point): PlaneVector {
    if (this.isDown) return { x: 0, z: 0 };
    if (this.direction.x !== 0 || this.direction.z !== 0) this.target = undefined;
    if (!this.target) return this.direction;
    const [x, z] = [this.target.x - position.x, this.target.z - position.z];
    const distance = Math.hypot(x, z);
    if (distance > 0.3) return { x: x / distance, z: z / distance };
    this.target = undefined;
    return this.direction;
  }
}
