// The public face of a crowd in a scene.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { Ray } from '@babylonjs/core/Culling/ray.core.js';
import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';
import type { PlayOptions } from './drawing/acts.js';
import type { Look } from './drawing/looks.js';
import type { Binding, BindOptions } from './rig/hero.js';
import type { CharacterOptions } from './rig/model-options.js';

export interface AttachOptions {
  /**
   * The kinds of character, by names that you choose. Agents are shared about evenly among them. `'person'` is the
   * built-in one.
   * @default { person: 'person' }
   */
  characters?: Readonly<Record<string, CharacterOptions | 'person'>>;
  /**
   * Whether to call `crowd.update` before each frame. Turn it off to pause, or to tick the crowd yourself.
   * @default true
   */
  update?: boolean;
  /**
   * `'body'` makes a character as tall as its agent, or smaller if it would be over 1.5 times as wide. A number is a
   * fixed scale.
   * @default 'body'
   */
  scale?: number | 'body';
  /** The crowd is drawn in this node's space. */
  parent?: Node;
  /** The characters cast shadows with these, and receive them. */
  shadows?: ShadowGenerator | readonly ShadowGenerator[];
  /**
   * Leaves out agents that no active camera sees; with `shadows`, those within three heights of the view stay. Turn it
   * off for mirrors and other render targets.
   * @default true
   */
  cull?: boolean;
  /** Agents fewer pixels tall than this get a simpler mesh and no blending; 0 is never. @default 56 */
  detailPixels?: number;
}

/** A crowd as it is drawn in one scene. `attachCrowd` returns it. */
export interface CrowdView {
  /** The parent of the meshes: move it or disable it to move or hide the crowd's picture. */
  readonly root: TransformNode;
  /**
   * The characters' meshes, for layer masks, light lists and the like. They are the same for as long as the view lasts.
   */
  readonly meshes: readonly Mesh[];
  /** How many agents and corpses the last frame drew, in full and cheaply. */
  readonly drawn: { readonly near: number; readonly far: number };
  /** The option of the same name. Animation follows the crowd's own time, so it pauses and steps with it. */
  update: boolean;
  /** Changes how one agent looks, in the ways that are given, until it is removed. */
  setLook(entity: number, look: Look): void;
  /**
   * Plays a clip in place of standing, walking or running: any of the character's animation groups or `actions`, or the
   * built-in person's `'wave'`, `'strike'` and `'fall'`. `null` fades it out.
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
  /**
   * The nearest agent under a point of the canvas, such as `scene.pointerX` and `scene.pointerY`. Agents count as
   * cylinders. `scene.pick` ignores them.
   */
  pick(x: number, y: number, camera?: Camera): number | undefined;
  /** The nearest agent within the ray's length. Shorten the ray to the level's own hit, so that walls hide agents. */
  pickWithRay(ray: Ray): number | undefined;
  /**
   * Frees what the view made, and leaves the crowd as it is. Disposing of the scene, the parent or the crowd does this
   * too.
   */
  dispose(): void;
}
