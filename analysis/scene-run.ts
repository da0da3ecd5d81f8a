// Puts a scene's agents into a crowd, moves its obstacles, and records what happens.
import { removeEntity } from 'bitecs';
import type { AgentSettings, Crowd, PlaneVector } from '../index.js';
import { checkKeys } from '../src/check.js';
import { Meter, type MeteredBody, type Metrics, SAMPLE_INTERVAL } from './metrics/meter.js';
import type { MovingObstacle, Scene, SceneAgent } from './scenes/scene.js';
import { distance, SAME_TIME, type Track, toward } from './track.js';

export interface PopulateOptions {
  /** Settings that replace the scene's for the agent of that index, such as `pedestrian` or a model for each group. */
  agent?: (index: number, agent: SceneAgent) => AgentSettings;
  /** With false, agents want to go straight at their goals, and only the model takes them round walls. @default true */
  routes?: boolean;
  /** The time in milliseconds, for the cost of a tick. @default performance.now */
  clock?: () => number;
}

/** The figures of a run of a scene. */
export interface RunMetrics extends Metrics {
  /** The share of the scene's agents that have come within 0.5 m of their goals, or 1 m where they leave. */
  arrived: number;
  /** The mean cost of the ticks that `step` ran. */
  millisecondsPerTick: number;
}

/** A scene that a crowd is walking. `populateScene` returns it. */
export interface SceneRun {
  /** The scene that is being run. */
  readonly scene: Scene;
  /** The crowd that walks it. */
  readonly crowd: Crowd;
  /** Simulated seconds. */
  readonly time: number;
  /** Whether all have arrived, or the time is up. */
  readonly done: boolean;
  /** One for each agent and moving obstacle that has entered. They grow by ten samples a second, until arrival. */
  readonly tracks: readonly Track[];
  /** The track of an entity that is in the scene now. It tells the group, and whether it is an obstacle. */
  trackOf(entity: number): Track | undefined;
  /** Runs one tick of the crowd, then `sync`. */
  step(): void;
  /** For those who tick the crowd themselves: call it after each `crowd.update` or `crowd.step`. */
  sync(): void;
  /** The figures so far. Cheap enough to show live. */
  metrics(): RunMetrics;
}

const ARRIVAL_DISTANCE = 0.5;
const LEAVING_DISTANCE = 1;
/** Without routes, agents slow down over the last this many seconds before the goal. */
const BRAKING_TIME = 0.5;

interface Member {
  entity: number;
  plan: MovingObstacle;
  track: Track;
  body: MeteredBody;
}

class Run implements SceneRun {
  readonly tracks: Track[] = [];
  time = 0;
  private readonly meter = new Meter();
  private readonly members = new Map<number, Member>();
  private readonly firstTick: number;
  private waiting: { index: number; plan: SceneAgent }[];
  private nextSample = 0;
  private arrivals = 0;
  private timedTicks = 0;
  private milliseconds = 0;

  constructor(
    readonly crowd: Crowd,
    readonly scene: Scene,
    private readonly options: PopulateOptions,
  ) {
    this.firstTick = crowd.stats.ticks;
    this.waiting = scene.agents.map((plan, index) => ({ index, plan }));
    scene.movingObstacles.forEach((plan, index) => this.addObstacle(plan, index));
    this.sync();
  }

  get done(): boolean {
    return this.arrivals === this.scene.agents.length || this.time >= this.scene.timeLimit - SAME_TIME;
  }

  trackOf(entity: number): Track | undefined {
    return this.members.get(entity)?.track;
  }

  step(): void {
    const clock = this.options.clock ?? (() => performance.now());
    const before = clock();
    this.crowd.step();
    this.milliseconds += clock() - before;
    this.timedTicks++;
    this.sync();
  }

  sync(): void {
    const wasDone = this.done;
    this.time = (this.crowd.stats.ticks - this.firstTick) * this.crowd.timeStep;
    for (const member of this.members.values()) {
      if (!this.crowd.hasAgent(member.entity)) this.members.delete(member.entity);
      else if (member.track.obstacle) this.moveObstacle(member);
    }
    if (!wasDone && this.time >= this.nextSample - SAME_TIME) {
      this.nextSample = this.time + SAMPLE_INTERVAL;
      this.admit();
      this.sample();
    }
    if (this.options.routes === false) this.steerAtGoals();
  }

  metrics(): RunMetrics {
    return {
      arrived: this.arrivals / (this.scene.agents.length || 1),
      ...this.meter.metrics(),
      millisecondsPerTick: this.milliseconds / (this.timedTicks || 1),
    };
  }

  private positionOf(entity: number): PlaneVector {
    const { Position } = this.crowd.components;
    return { x: Position.x[entity], z: Position.z[entity] };
  }

  private enter(entity: number, plan: MovingObstacle, about: Omit<Track, 'time' | 'x' | 'z'>): void {
    const track = { ...about, time: [], x: [], z: [] };
    this.tracks.push(track);
    this.members.set(entity, { entity, plan, track, body: this.meter.enter(track, plan.position, plan.goal) });
  }

  private leave({ entity }: Member): void {
    this.members.delete(entity);
    removeEntity(this.crowd.world, entity);
  }

  private addObstacle(plan: MovingObstacle, index: number): void {
    const { position, goal, radius, speed } = plan;
    const velocity = toward(position, goal, speed);
    const entity = this.crowd.addAgent({ position, radius, velocity, movedBy: 'game' });
    this.enter(entity, plan, { id: `obstacle-${index}`, radius, obstacle: true });
  }

  private moveObstacle(member: Member): void {
    const { position, goal, speed } = member.plan;
    if (speed * this.time > distance(position, goal)) return this.leave(member);
    const { Position, Velocity } = this.crowd.components;
    const velocity = toward(position, goal, speed);
    for (const axis of ['x', 'z'] as const) {
      Position[axis][member.entity] = position[axis] + velocity[axis] * this.time;
      Velocity[axis][member.entity] = velocity[axis];
    }
  }

  private admit(): void {
    this.waiting = this.waiting.filter(({ index, plan }) => {
      if (!this.mayEnter(plan)) return true;
      const { position, goal, radius, speed, group } = plan;
      const settings = { radius, speed, ...this.options.agent?.(index, plan) };
      const entity = this.crowd.addAgent({ ...settings, position, goal: this.options.routes === false ? null : goal });
      this.enter(entity, { ...plan, speed: settings.speed }, { id: String(index), radius: settings.radius, group });
      return false;
    });
  }

  private mayEnter({ startTime, position, radius }: SceneAgent): boolean {
    if (startTime === undefined) return true;
    if (startTime > this.time + SAME_TIME) return false;
    for (const { entity, body } of this.members.values()) {
      if (distance(position, this.positionOf(entity)) < radius + body.radius) return false;
    }
    return true;
  }

  private sample(): void {
    const members = [...this.members.values()];
    const bodies = members.map(({ entity, body }) => Object.assign(body, this.positionOf(entity)));
    this.meter.sample(this.time, bodies);
    for (const member of members) {
      const { body, track } = member;
      if (!body.walking && !track.obstacle) continue;
      track.time.push(this.time);
      track.x.push(body.x);
      track.z.push(body.z);
      if (body.walking) this.noteArrival(member);
    }
  }

  private noteArrival(member: Member): void {
    const { leaveAtGoal } = this.scene;
    if (distance(member.body, member.plan.goal) > (leaveAtGoal ? LEAVING_DISTANCE : ARRIVAL_DISTANCE)) return;
    member.body.walking = false;
    this.arrivals++;
    if (leaveAtGoal) this.leave(member);
  }

  private steerAtGoals(): void {
    for (const { entity, plan, track } of this.members.values()) {
      if (track.obstacle) continue;
      const position = this.positionOf(entity);
      const speed = Math.min(plan.speed, distance(position, plan.goal) / BRAKING_TIME);
      this.crowd.steer(entity, toward(position, plan.goal, speed));
    }
  }
}

/** Adds a scene's agents and moving obstacles to a crowd whose navmesh was built from `sceneGeometry(scene)`. */
export function populateScene(crowd: Crowd, scene: Scene, options: PopulateOptions = {}): SceneRun {
  checkKeys('populateScene()', options, ['agent', 'routes', 'clock']);
  const needed = crowd.agents.length + scene.agents.length + scene.movingObstacles.length;
  if (needed > crowd.capacity) {
    throw new RangeError(`The crowd's capacity is ${crowd.capacity}; create it with ${needed} or more for this scene.`);
  }
  return new Run(crowd, scene, options);
}
