// Keeps the stages and their crowds in step with the state, and draws them.
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import { Viewport } from '@babylonjs/core/Maths/math.viewport.js';
import type { NavMesh } from 'bitecs-crowd';
import type { GltfFiles } from './gltf.js';
import type { Level } from './levels/level.js';
import { skirmishLevel } from './levels/skirmish.js';
import { studyLevel } from './levels/study.js';
import { townLevel } from './levels/town.js';
import { Run } from './stage/run.js';
import { createStage, poseOf, type Stage, setPose } from './stage/stage.js';
import { LATEST_START, SKIRMISH, type State, TOWN } from './state.js';

/** What the visitor has brought, which an address cannot hold. */
export interface Brought {
  level?: Level | undefined;
  character?: GltfFiles | undefined;
}

/** Everything that is built for one level. */
interface Production extends Brought {
  shown: Level;
  navMesh: NavMesh;
  stages: Stage[];
  runs: Run[];
}

/** A crowd too large for the machine slows down, and leaves the page responsive. */
const MOST_TICKING_MILLISECONDS = 40;
const LONGEST_FRAME_SECONDS = 0.1;

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

function levelOf({ scene, people }: State): Level {
  if (scene === TOWN) return townLevel(people);
  return scene === SKIRMISH ? skirmishLevel : studyLevel(scene);
}

export class Demo {
  /** What is being made ready, and how far it has come from 0 to 1. */
  progress: { label: string; fraction: number } | undefined;
  /** Whether the picture is out of date. A paused demo draws only then. */
  stale = true;
  private production: Production | undefined;
  private loading = new AbortController();

  constructor(
    readonly engine: AbstractEngine,
    readonly state: State,
  ) {}

  get runs(): readonly Run[] {
    return this.production?.runs ?? [];
  }

  get level(): Level | undefined {
    return this.production?.shown;
  }

  get brought(): Brought {
    return { level: this.production?.level, character: this.production?.character };
  }

  /** Whether two stages lie one above the other. */
  get stacked(): boolean {
    return this.engine.getRenderHeight() > this.engine.getRenderWidth();
  }

  /** Starts the crowds afresh, `seconds` in. If that fails, or a later call overtakes it, what is showing stays. */
  async restart(changes: Brought = {}, seconds = 0): Promise<void> {
    this.loading.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    const made = { stages: [] as Stage[], runs: [] as Run[] };
    try {
      const next = await this.produce({ ...this.brought, ...changes }, made, signal);
      await this.runTo(seconds, next.runs, signal);
      this.present(next);
    } catch (error) {
      for (const run of made.runs) run.dispose();
      for (const { scene } of made.stages) scene.dispose();
      if (!signal.aborted) throw error;
    } finally {
      if (!signal.aborted) this.progress = undefined;
    }
  }

  step(): void {
    this.state.paused = true;
    for (const run of this.runs) run.advance();
    this.stale = true;
  }

  strike(): void {
    for (const { activity } of this.runs) activity.command?.game.strike();
    this.stale = true;
  }

  applyGate(runs = this.runs): void {
    for (const { stage, crowd } of runs) stage.scenery.gate?.setClosed(crowd, this.state.gateClosed);
  }

  /** The state, with the moment that a paused demo has reached. */
  snapshot(): State {
    const time = this.state.paused ? (this.runs[0]?.time ?? this.state.time) : 0;
    return { ...this.state, time: time <= LATEST_START ? time : 0 };
  }

  /** Returns whether the picture is still changing. */
  frame(frameSeconds: number): boolean {
    if (this.runs.length === 0 || this.progress) return false;
    const seconds = Math.min(frameSeconds, LONGEST_FRAME_SECONDS);
    if (!this.state.paused) this.advance(seconds * this.state.speed);
    this.moveCamera(seconds);
    for (const run of this.runs) if (run.animate(frameSeconds)) this.stale = true;
    if (!this.stale) return false;
    const shadersReady = (): boolean => this.runs.every(({ stage }) => stage.scene.isReady());
    if (this.state.paused && !shadersReady()) return true;
    for (const run of this.runs) run.draw(this.state);
    this.stale = !this.state.paused || !shadersReady();
    return true;
  }

  layOut(): void {
    const { length } = this.runs;
    this.runs.forEach(({ stage }, side) => {
      const share = 1 / length;
      stage.camera.viewport = this.stacked
        ? new Viewport(0, 1 - share * (side + 1), 1, share)
        : new Viewport(share * side, 0, share, 1);
      stage.scene.autoClear = side === 0;
      stage.camera.zoomToMouseLocation = length === 1;
      setPose(stage.camera, this.state.camera ?? stage.scenery.overview(this.engine.getAspectRatio(stage.camera)));
    });
    this.stale = true;
  }

  private report(label: string, signal: AbortSignal): (fraction: number) => void {
    signal.throwIfAborted();
    const progress = { label, fraction: 0 };
    this.progress = progress;
    return (fraction) => (progress.fraction = fraction);
  }

  /** Builds what differs from the present production, and lists it in `made`. */
  private async produce(
    brought: Brought,
    made: Pick<Production, 'stages' | 'runs'>,
    signal: AbortSignal,
  ): Promise<Production> {
    const { state, production: old } = this;
    const shown = brought.level ?? levelOf(state);
    const choices = state.versus ? [state.model, state.versus] : [state.model];
    const sameLevel = old?.shown.key === shown.key;
    const stages = sameLevel && old.character === brought.character ? old.stages.slice(0, choices.length) : [];

    this.report('Building the level', signal);
    await nextTask();
    while (stages.length < choices.length) {
      const stage = await createStage(this.engine, shown, brought.character);
      for (const list of [stages, made.stages]) list.push(stage);
    }
    const navMesh = sameLevel
      ? old.navMesh
      : await stages[0].scenery.bake({ signal, onProgress: this.report('Baking the navmesh', signal) });
    for (const [side, choice] of choices.entries()) {
      this.report('Gathering the crowd', signal);
      made.runs.push(await Run.start(stages[side], shown, navMesh, choice, state));
    }
    signal.throwIfAborted();
    this.applyGate(made.runs);
    return { ...brought, shown, navMesh, stages, runs: made.runs };
  }

  private async runTo(seconds: number, runs: readonly Run[], signal: AbortSignal): Promise<void> {
    const report = this.report(`Running to ${seconds} s`, signal);
    let breather = performance.now();
    while (runs[0].time < seconds - runs[0].crowd.timeStep / 2) {
      for (const run of runs) run.advance();
      if (performance.now() - breather < MOST_TICKING_MILLISECONDS) continue;
      report(runs[0].time / seconds);
      await nextTask();
      breather = performance.now();
      signal.throwIfAborted();
    }
  }

  private present(next: Production): void {
    const old = this.production;
    for (const run of old?.runs ?? []) run.dispose();
    for (const stage of old?.stages ?? []) if (!next.stages.includes(stage)) stage.scene.dispose();
    this.production = next;
    this.layOut();
    const [{ scene, camera }] = next.stages;
    if (old?.stages[0] === next.stages[0]) return;
    scene.attachControl();
    camera.attachControl();
  }

  /** In slices of a tick, so that both sides keep the same time and the people's errands see every tick. */
  private advance(seconds: number): void {
    const deadline = performance.now() + MOST_TICKING_MILLISECONDS;
    const { timeStep } = this.runs[0].crowd;
    for (let left = seconds; left > 0 && performance.now() < deadline; left -= timeStep) {
      for (const run of this.runs) run.advance(Math.min(left, timeStep));
    }
    this.stale = true;
  }

  private moveCamera(seconds: number): void {
    const [first, ...others] = this.runs;
    const { camera } = first.stage;
    const before = poseOf(camera);
    // So that the ground keeps up with the pointer at any distance.
    camera.panningSensibility = (9 * innerHeight) / camera.radius;
    const height = camera.target.y;
    camera.update();
    // Zooming toward the pointer would otherwise dive under the ground.
    camera.target.y = height;
    const followed = this.state.paused ? undefined : first.followed(this.state.selected);
    if (followed !== undefined) {
      const { x, y, z } = first.placeOf(followed);
      const pull = 1 - Math.exp(-3 * seconds);
      camera.target.addInPlaceFromFloats(
        (x - camera.target.x) * pull,
        (y + 1 - camera.target.y) * pull,
        (z - camera.target.z) * pull,
      );
    }
    const pose = poseOf(camera);
    for (const { stage } of others) setPose(stage.camera, pose);
    if (pose.every((value, index) => value === before[index])) return;
    this.state.camera = pose;
    this.stale = true;
  }
}
