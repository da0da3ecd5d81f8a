import type { Crowd, Point } from 'bitecs-crowd';
import type { Random } from '../random.js';
import type { Spot } from './spots.js';

/** From 0 to 1: how readily someone at one place sets out for another. */
export type Appeal = (from: Spot, to: Spot) => number;

const LINGER_SECONDS = [3, 10] as const;
/** Metres. Stopping dead at every spot, only to walk on, would look mechanical. */
const PASSING_DISTANCE = 1.5;
const MOST_TRIES = 200;

interface Walker {
  entity: number;
  /** Nobody else is bound for it, so people do not queue for one place. */
  spot: Spot;
  /** The time when it moves on. */
  until: number;
}

/** People who walk from spot to spot for ever. */
export class Errands {
  completed = 0;
  /** Where everyone has been sent instead, if anywhere. */
  meetingPlace: Point | undefined;
  private readonly walkers = new Map<number, Walker>();
  private readonly free: Spot[];

  /** People start at the first `count` spots. */
  constructor(
    private readonly crowd: Crowd,
    spots: readonly Spot[],
    count: number,
    private readonly random: Random,
    private readonly appeal: Appeal,
  ) {
    this.free = spots.slice(count);
    for (const spot of spots.slice(0, count)) {
      const entity = crowd.addAgent({ position: spot, speed: random.between(1.05, 1.55) });
      this.walkers.set(entity, { entity, spot, until: 0 });
    }
    this.resume();
    crowd.on('arrived', (entity) => this.wait(entity, random.between(...LINGER_SECONDS)));
    crowd.on('unreachable', (entity) => this.wait(entity, 2));
    crowd.on('stuck', (entity) => this.wait(entity, 0));
  }

  private get now(): number {
    return this.crowd.stats.ticks * this.crowd.timeStep;
  }

  afterTick(): void {
    if (this.meetingPlace) return;
    const { now } = this;
    const { Position } = this.crowd.components;
    for (const walker of this.walkers.values()) {
      const { entity, spot } = walker;
      const [x, y, z] = [Position.x[entity] - spot.x, Position.y[entity] - spot.y, Position.z[entity] - spot.z];
      const near = x * x + y * y + z * z < PASSING_DISTANCE * PASSING_DISTANCE;
      if (now < walker.until && (spot.linger || !near)) continue;
      if (near) this.completed++;
      this.setOut(walker);
    }
  }

  sendAll(point: Point): void {
    this.meetingPlace = point;
    for (const entity of this.walkers.keys()) this.crowd.setGoal(entity, point);
  }

  resume(): void {
    this.meetingPlace = undefined;
    for (const walker of this.walkers.values()) this.setOut(walker);
  }

  private wait(entity: number, seconds: number): void {
    const walker = this.walkers.get(entity);
    if (walker) walker.until = this.now + seconds;
  }

  private setOut(walker: Walker): void {
    const { free, random } = this;
    let index = 0;
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      index = Math.floor(random.between(0, free.length));
      if (random.chance(this.appeal(walker.spot, free[index]))) break;
    }
    [walker.spot, free[index]] = [free[index], walker.spot];
    walker.until = Infinity;
    this.crowd.setGoal(walker.entity, walker.spot);
  }
}
