// Runs a crowd in a Babylon scene and draws it.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import { CreatePickingRay, Ray } from '@babylonjs/core/Culling/ray.core.js';
import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { checkKeys, checkPositive, checkRange, describe } from '../../src/check.js';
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
import { giveUpThePace, setsThePace } from './pacemaker.js';
import { createPerson } from './person/person.js';
import { type Binding, type BindOptions, Hero } from './rig/hero.js';
import { type CharacterOptions, characterFromModel } from './rig/model.js';

export interface AttachOptions {
  /** The kinds of character, by names that you choose. `'person'` is the built-in one. @default { person: 'person' } */
  characters?: Readonly<Record<string, CharacterOptions | 'person'>>;
  /** Whether to call `crowd.update` before each frame. @default true */
  update?: boolean;
  /** `'body'` makes a character as tall as its agent, or smaller if it would be much wider. @default 'body' */
  scale?: number | 'body';
  /** The crowd is drawn in this node's space. */
  parent?: Node;
  /** The characters cast shadows with these, and receive them. */
  shadows?: ShadowGenerator | readonly ShadowGenerator[];
  /** Leaves out agents that no active camera sees. Turn it off for mirrors and other render targets. @default true */
  cull?: boolean;
  /** Agents shorter than this on screen are drawn more cheaply; 0 is never. @default 56 */
  detailPixels?: number;
}

export interface CrowdView {
  /** The parent of the meshes: move it or disable it to move or hide the crowd's picture. */
  readonly root: TransformNode;
  /** The same meshes for as long as the view lasts. */
  readonly meshes: readonly Mesh[];
  /** How many agents and corpses the last frame drew, in full and cheaply. */
  readonly drawn: { readonly near: number; readonly far: number };
  /** The option of the same name. Animation follows the crowd's own time, so it pauses and steps with it. */
  update: boolean;
  /** Changes what is given, until the agent is removed. */
  setLook(entity: number, look: Look): void;
  /**
   * Plays a clip in place of the agent's gait: any of its model's animation groups, or the built-in person's `'wave'`,
   * `'strike'` and `'fall'`. `null` fades back to the gait.
   */
  play(entity: number, clip: string | null, options?: PlayOptions): void;
  /** The clip that the agent is playing or holding, if any. */
  clipOf(entity: number): string | undefined;
  /**
   * Calls the listener when a clip that does not loop has played to its end, unless its agent is gone. It may change
   * anything. Returns a function that unsubscribes.
   */
  on(event: 'clipEnd', listener: (entity: number, clip: string) => void): () => void;
  /** Takes away the bodies that `linger`. */
  clearCorpses(): void;
  /** Shows the agent with the game's own node, by setting its position and rotation within its parent. */
  bind(entity: number, node: TransformNode, options?: BindOptions): Binding;
  /** The nearest agent under a point of the canvas, such as `scene.pointerX` and `scene.pointerY`. */
  pick(x: number, y: number, camera?: Camera): number | undefined;
  /** The nearest agent within the ray's length. */
  pickWithRay(ray: Ray): number | undefined;
  /** Leaves the crowd as it is. Disposing of the scene or of the crowd does this too. */
  dispose(): void;
}

const OPTIONS = ['characters', 'update', 'scale', 'parent', 'shadows', 'cull', 'detailPixels'];
/** In character heights: the length of a shadow when the sun is 18° up. */
const SHADOW_LENGTH = 3;

function checkArguments(scene: Scene, crowd: Crowd, options: AttachOptions): void {
  if (!scene?.onBeforeRenderObservable || scene.isDisposed) {
    throw new TypeError(`scene is ${describe(scene)}; give a Babylon Scene that has not been disposed of.`);
  }
  if (!crowd?.components)
    throw new TypeError(`crowd is ${describe(crowd)}; give the result of \`await createCrowd(…)\`.`);
  if (crowd.disposed) throw new Error('The crowd has been disposed of; create another.');
  checkKeys('attachCrowd', options, OPTIONS);
  if (options.scale !== undefined && options.scale !== 'body') checkPositive('scale', options.scale);
  if (options.detailPixels !== undefined) checkRange('detailPixels', options.detailPixels, 0, Infinity);
  if (options.parent && !(options.parent instanceof Node)) {
    throw new TypeError(`parent is ${describe(options.parent)}; give a TransformNode.`);
  }
  if ([options.shadows ?? []].flat().some((generator) => typeof generator?.addShadowCaster !== 'function')) {
    throw new TypeError(`shadows is ${describe(options.shadows)}; give a ShadowGenerator, or a list of them.`);
  }
  if (options.characters && Object.keys(options.characters).length === 0) {
    throw new RangeError('characters is empty; name at least one, or leave it out for the built-in person.');
  }
}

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

class View implements CrowdView {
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
  private readonly observers: { remove(defer?: boolean): void }[];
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
    this.observers = [
      scene.onBeforeRenderObservable.add(() => this.guard.run('moving its characters', () => this.beginFrame())),
      ...beforeDrawing(scene, () => this.guard.run('drawing', () => this.draw())),
      // Disposing of the scene or of the parent reaches the root.
      this.root.onDisposeObservable.add(() => this.dispose()),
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
    // Deferred, because removing an observer while its observable is notifying would skip the next one.
    for (const observer of this.observers) observer.remove(true);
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

/** Updates the crowd before each frame and draws its agents as animated characters, in a few draw calls. */
export function attachCrowd(scene: Scene, crowd: Crowd, options: AttachOptions = {}): CrowdView {
  checkArguments(scene, crowd, options);
  return new View(scene, crowd, options);
}
