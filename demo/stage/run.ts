import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { createWorld } from 'bitecs';
import { type Crowd, createCrowd, type NavMesh, type Point } from 'bitecs-crowd';
import { attachCrowd, attachOverlays, type CrowdView, type Overlays } from 'bitecs-crowd/babylon';
import { Kit } from '../kit.js';
import type { Activity, Level } from '../levels/level.js';
import { createModel, type ModelChoice } from '../models.js';
import { Player } from '../people/player.js';
import type { State } from '../state.js';
import { Crates } from './crates.js';
import { Footbridges } from './footbridges.js';
import type { Stage } from './stage.js';
import { Trails } from './trails.js';

const GOLD = '#ffc21a';
/** The weight of the latest tick in the running mean of their cost. */
const SMOOTHING = 0.05;

function createMarker({ scene }: Stage, paint: string): Mesh {
  const kit = new Kit();
  kit.lathe(
    [0, 0, 0],
    [
      [0, 0],
      [0.24, 0.42],
      [0, 0.62],
    ],
    6,
    paint,
  );
  const marker = kit.toMesh('marker', scene);
  marker.receiveShadows = false;
  return marker;
}

/** One crowd on one stage, from its start until the next reset. */
export class Run {
  readonly activity: Activity;
  readonly player: Player | undefined;
  readonly view: CrowdView;
  readonly crates: Crates;
  readonly footbridges: Footbridges;
  tickMilliseconds = 0;
  private readonly overlays: Overlays;
  private readonly trails: Trails;
  private readonly playerMarker: Mesh;
  private readonly meetingMarker: Mesh;

  static async start(
    stage: Stage,
    level: Level,
    navMesh: NavMesh,
    choice: ModelChoice,
    { people, help }: State,
  ): Promise<Run> {
    const crowd = await createCrowd(createWorld(), {
      navMesh,
      help,
      model: createModel(choice),
      capacity: level.capacity(people),
    });
    try {
      return new Run(stage, crowd, people);
    } catch (error) {
      crowd.dispose();
      throw error;
    }
  }

  private constructor(
    readonly stage: Stage,
    readonly crowd: Crowd,
    people: number,
  ) {
    const { scene, shadows, scenery, character } = stage;
    this.activity = scenery.populate(crowd, people);
    this.player = this.activity.playerStart && new Player(crowd, this.activity.playerStart);
    // The demo ticks the crowd itself, to pause it, step it and time it.
    this.view = attachCrowd(scene, crowd, { update: false, shadows, characters: { person: character ?? 'person' } });
    if (this.player) this.view.setLook(this.player.entity, { tint: Color3.FromHexString(GOLD) });
    if (this.player) this.activity.begin?.(this.view, this.player);
    this.overlays = attachOverlays(scene, crowd);
    this.trails = new Trails(scene, crowd);
    this.crates = new Crates(scene, shadows, crowd);
    this.footbridges = new Footbridges(scene, shadows, scenery, crowd);
    this.playerMarker = createMarker(stage, GOLD);
    this.meetingMarker = createMarker(stage, '#e5484d');
  }

  get time(): number {
    return this.crowd.stats.ticks * this.crowd.timeStep;
  }

  /** Runs one tick; or, given at most a tick's worth of seconds, one if it is due. */
  advance(seconds?: number): void {
    const before = performance.now();
    if (seconds === undefined) this.crowd.step();
    else if (this.crowd.update(seconds) === 0) return;
    const weight = Math.max(SMOOTHING, 1 / this.crowd.stats.ticks);
    this.tickMilliseconds += (performance.now() - before - this.tickMilliseconds) * weight;
    this.activity.afterTick();
    this.player?.afterTick();
    this.trails.afterTick();
  }

  setModel(choice: ModelChoice): void {
    const model = createModel(choice);
    for (const agent of this.crowd.agents) this.crowd.configure(agent, { model });
  }

  /** Whom the camera keeps in view. A study is small enough to see whole. */
  followed(selected: number | undefined): number | undefined {
    if (this.player?.moving) return this.player.entity;
    return this.activity.errands && selected !== undefined && this.crowd.hasAgent(selected) ? selected : undefined;
  }

  /** Where an agent is drawn: between its last two positions. */
  placeOf(agent: number): Point {
    const { Position, PreviousPosition } = this.crowd.components;
    const along = (axis: keyof Point): number =>
      PreviousPosition[axis][agent] + (Position[axis][agent] - PreviousPosition[axis][agent]) * this.crowd.alpha;
    return { x: along('x'), y: along('y'), z: along('z') };
  }

  /** Moves the props that go by the wall clock, and returns whether any has further to go. */
  animate(seconds: number): boolean {
    const falling = this.crates.animate(seconds);
    const building = this.footbridges.isChanging();
    return (this.stage.scenery.gate?.animate(seconds) ?? false) || falling || building;
  }

  draw({ show: { trails, ...overlays }, selected }: State): void {
    this.activity.dress?.(this.view);
    this.overlays.configure({ ...overlays, selected: selected ?? null });
    this.trails.draw(trails);
    this.mark(this.playerMarker, this.player && this.placeOf(this.player.entity));
    this.mark(this.meetingMarker, this.activity.errands?.meetingPlace);
    this.stage.scene.render(false);
  }

  dispose(): void {
    this.activity.command?.dispose();
    for (const part of [
      this.overlays,
      this.view,
      this.trails,
      this.crates,
      this.footbridges,
      this.playerMarker,
      this.meetingMarker,
      this.crowd,
    ])
      part.dispose();
  }

  private mark(marker: Mesh, place: Point | undefined): void {
    marker.setEnabled(place !== undefined);
    if (place) marker.position.set(place.x, place.y + 2.1, place.z);
    // Larger from afar, so that it can still be found.
    marker.scaling.setAll(Math.max(0.6, this.stage.camera.radius / 22));
  }
}
