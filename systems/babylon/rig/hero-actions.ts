// The clips that a hero can play: the scene's animation groups that move what is under its node.
import type { AnimationGroup } from '@babylonjs/core/Animations/animationGroup.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { type Action, framesFor } from '../drawing/pose-table.js';
import { finish } from '../work.js';
import type { Clips, Layer } from './clips.js';

/** A hero has no table of poses, but numbers its clips' frames as if it had. */
const ROWS_PER_CLIP = 1024;

export class HeroActions {
  private readonly node: TransformNode;
  private readonly clips: Clips;
  private readonly sampled = new Map<string, Action>();

  constructor(node: TransformNode, clips: Clips) {
    this.node = node;
    this.clips = clips;
  }

  groups(): AnimationGroup[] {
    const { node } = this;
    const bones = node.getChildMeshes().flatMap(({ skeleton }) => skeleton?.bones ?? []);
    const own = new Set<unknown>([node, ...node.getDescendants(), ...bones]);
    return node
      .getScene()
      .animationGroups.filter((group) => group.targetedAnimations.some(({ target }) => own.has(target)));
  }

  find(name: string): Action | undefined {
    const known = this.sampled.get(name);
    if (known) return known;
    const groups = this.groups();
    // `instantiateModelsToScene` renames what it copies.
    const group = [name, `Clone of ${name}`].flatMap((full) => groups.filter((each) => each.name === full))[0];
    if (!group) return undefined;
    const clip = finish(this.clips.addAction(group));
    const seconds = this.clips.seconds[clip];
    const action = { firstRow: clip * ROWS_PER_CLIP, frames: framesFor(seconds), seconds };
    this.sampled.set(name, action);
    return action;
  }

  layerOf(row: number, weight: number): Layer {
    const clip = Math.floor(row / ROWS_PER_CLIP);
    return { clip, phase: (row % ROWS_PER_CLIP) / framesFor(this.clips.seconds[clip]), weight };
  }
}
