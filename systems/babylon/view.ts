// Runs a crowd in a Babylon scene and draws it.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { CreatePickingRay, Ray } from '@babylonjs/core/Culling/ray.core.js';
import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { describe } from '../../src/check.js';
import type { Crowd } from '../api.js';
import { beforeDrawing } from './before-drawing.js';
import { mainCameraOf } from './cameras.js';
import { checkPlayOptions, type PlayOptions } from './drawing/acts.js';
import { Cast } from './drawing/cast.js';
import type { Character } from './drawing/character.js';
import { type DrawSettings, Instances } from './drawing/instances.js';
import type { Look } from './drawing/looks.js';
import { pickAgent } from './drawing/pick.js';
import { Viewpoints } from './drawing/viewpoints.js';
import { FrameClock } from './frame-clock.js';
import { FrameGuard } from './frame-guard.js';
import { listen, type Unsubscribe } from './listen.js';
import { giveUpThePace, setsThePace } from './pacemaker.js';
import { createPerson } from './person/person.js';
import { type Binding, type BindOptions, Hero } from './rig/hero.js';
import { characterFromModel } from './rig/model.js';
import type { AttachOptions, CrowdView } from './view-api.js';

/** In character heights: the length of a shadow when the sun is 18° up. */
const SHADOW_LENGTH = 3;

function createCharacters(scene: Scene, given: AttachOptions['characters'] = { person: 'person' }): Character[] {
  const characters: Character[] = [];
  try {
    for (const [name, options] of Object.entries(given)) {
      characters.push(options === 'person' ? createPerson(scene, name) : characterFromModel(scene, name, options));
    }
  } catch (error) {
    for (const character of characters) character.dispose();
    throw error;
  }
  return characters;
}

export class View implements CrowdView {
  readonly root: TransformNode;
  readonly meshes: readonly Mesh[];
  readonly drawn: CrowdView['drawn'];
  update: boolean;
  private readonly scene: Scene;
  private readonly crowd: Crowd;
  private readonly characters: Character[];
  private readonly cast: Cast;
  private readonly instances: Instances;
  private readonly viewpoints = new Viewpoints();
  private readonly clock: FrameClock;
  private readonly guard = new FrameGuard();
  private readonly identity = Symbol('view');
  private readonly settings: DrawSettings;
  private readonly shadows: readonly ShadowGenerator[];
  private readonly subscriptions: Unsubscribe[];
  private readonly clipEndListeners = new Set<(entity: number, clip: string) => void>();
  /** What this frame has yet to do. */
  private due: 'advance' | 'draw' | 'nothing' = 'nothing';
  /** Whether an effect has ever asked where things were a frame ago. */
  private tracksMotion = false;
  private isTellingEnds = false;
  private disposed = false;

  constructor(scene: Scene, crowd: Crowd, options: AttachOptions) {
    this.scene = scene;
    this.crowd = crowd;
    this.update = options.update ?? true;
    this.characters = createCharacters(scene, options.characters);
    this.cast = new Cast(crowd, this.characters, options.scale ?? 'body', this.guard);
    this.instances = new Instances(scene, this.characters);
    this.meshes = this.instances.meshes;
    this.drawn = this.instances.drawn;
    this.root = new TransformNode('crowd', scene);
    this.root.parent = options.parent ?? null;
    this.shadows = [options.shadows ?? []].flat();
    const margin = this.shadows.length > 0 ? SHADOW_LENGTH : 0;
    this.settings = {
      cullMargin: options.cull === false ? Infinity : margin,
      detailPixels: options.detailPixels ?? 56,
    };
    for (const mesh of this.meshes) {
      mesh.parent = this.root;
      mesh.receiveShadows = this.shadows.length > 0;
      for (const generator of this.shadows) generator.addShadowCaster(mesh, false);
    }
    this.clock = new FrameClock(scene.getEngine());
    this.subscriptions = [
      listen(scene.onBeforeRenderObservable, () => this.guard.run('moving its characters', () => this.beginFrame())),
      ...beforeDrawing(scene, () => this.guard.run('drawing', () => this.draw())),
      // Disposing of the scene or of the parent reaches the root.
      listen(this.root.onDisposeObservable, () => this.dispose()),
    ];
  }

  private beginFrame(): void {
    const { cast, clock, crowd } = this;
    const seconds = clock.tick();
    this.due = 'advance';
    this.tracksMotion ||= this.scene.needsPreviousWorldMatrices;
    if (this.tracksMotion && !clock.repeats) cast.motion.remember(cast.ids, cast.count);
    if (!this.update || crowd.disposed) return;
    if (setsThePace(this.identity, crowd) && !clock.repeats) this.guard.run('updating', () => crowd.update(seconds));
    // A listener may have disposed of either.
    if (this.disposed || this.crowd.disposed) return;
    // Now, so that a camera that follows a hero sees where it is in this frame.
    this.advance();
    this.due = 'draw';
  }

  private advance(): void {
    const { ended } = this.cast;
    this.cast.advance();
    this.isTellingEnds = true;
    // An agent that a listener removes leaves this map.
    for (const [entity, clip] of ended) {
      ended.delete(entity);
      for (const listener of Array.from(this.clipEndListeners)) {
        this.guard.run(`calling a listener for 'clipEnd'`, () => listener(entity, clip));
      }
    }
    this.isTellingEnds = false;
  }

  private draw(): void {
    const { cast, due, root, viewpoints } = this;
    this.due = 'nothing';
    if (due === 'advance' && !this.crowd.disposed && !this.disposed) this.advance();
    if (this.crowd.disposed) this.dispose();
    if (due === 'nothing' || this.disposed) return;
    // The game has removed or bound someone since.
    if (cast.changed) cast.advance();
    viewpoints.update(this.scene, root.computeWorldMatrix());
    if (this.tracksMotion) this.instances.keepPreviousMatrices();
    this.instances.fill(cast, root.isEnabled() ? cast.count : 0, viewpoints, this.settings);
  }

  private checkAgent(entity: number): void {
    if (this.disposed) throw new Error('The view has been disposed of; call attachCrowd again.');
    if (this.crowd.hasAgent(entity)) return;
    throw new RangeError(`entity is ${describe(entity)}; give an agent of this crowd.`);
  }

  setLook(entity: number, look: Look): void {
    this.checkAgent(entity);
    this.cast.setLook(entity, look);
  }

  play(entity: number, clip: string | null, options: PlayOptions = {}): void {
    this.checkAgent(entity);
    const { cast } = this;
    // A clip that follows another starts in the frame that saw that one end.
    const start = this.isTellingEnds ? cast.motion.time : cast.motion.presentTime();
    cast.play(entity, clip, checkPlayOptions(options), start);
  }

  clipOf(entity: number): string | undefined {
    return this.cast.acts.clipOf(entity);
  }

  on(event: 'clipEnd', listener: (entity: number, clip: string) => void): () => void {
    if (event !== 'clipEnd') throw new TypeError(`A view has no event ${describe(event)}; its one event is clipEnd.`);
    if (typeof listener !== 'function') throw new TypeError(`listener is ${describe(listener)}; give a function.`);
    const call: typeof listener = (entity, clip) =>
      this.clipEndListeners.has(call) ? listener(entity, clip) : undefined;
    this.clipEndListeners.add(call);
    return () => void this.clipEndListeners.delete(call);
  }

  clearCorpses(): void {
    this.cast.clearCorpses();
  }

  bind(entity: number, node: TransformNode, options: BindOptions = {}): Binding {
    const { cast } = this;
    this.checkAgent(entity);
    const hero: Hero = new Hero(node, options, () => cast.release(hero));
    cast.bind(entity, hero);
    return hero.binding;
  }

  pick(x: number, y: number, camera?: Camera): number | undefined {
    return this.pickWithRay(CreatePickingRay(this.scene, x, y, null, camera ?? mainCameraOf(this.scene)));
  }

  pickWithRay(ray: Ray): number | undefined {
    if (this.disposed || this.crowd.disposed || !this.root.isEnabled()) return undefined;
    const local = Ray.Transform(ray, this.root.computeWorldMatrix().clone().invert());
    return pickAgent(local, this.crowd, this.cast, this.characters);
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    for (const unsubscribe of this.subscriptions) unsubscribe();
    for (const mesh of this.meshes) for (const generator of this.shadows) generator.removeShadowCaster(mesh, false);
    this.clock.dispose();
    giveUpThePace(this.identity, this.crowd);
    this.clipEndListeners.clear();
    this.cast.dispose();
    this.instances.dispose();
    for (const character of this.characters) character.dispose();
    if (!this.root.isDisposed()) this.root.dispose(true);
  }
}
