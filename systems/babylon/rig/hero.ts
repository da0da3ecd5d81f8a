// An agent that is shown by the game's own node and clips, instead of by an instance.
import type { AnimationGroup } from '@babylonjs/core/Animations/animationGroup.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { checkKeys, describe } from '../../../src/check.js';
import { type Blend, GAIT_ROW } from '../drawing/acts.js';
import { FACING_X, FACING_Z, GAIT, IDLE_PHASE, STEP_PHASE, X, Y, Z } from '../drawing/motion.js';
import type { Action } from '../drawing/pose-table.js';
import { finish } from '../work.js';
import { Clips, type GaitGroups, type Layer, type Weights } from './clips.js';
import { HeroActions } from './hero-actions.js';
import { Likeness } from './likeness.js';
import { type Measurements, measure, measureBody } from './measure.js';
import { drawnMeshes } from './meshes.js';
import { checkMoves, checkStepOptions, type StepOptions } from './model-options.js';
import { Rig } from './rig.js';

/** The options of `view.bind`. */
export interface BindOptions extends StepOptions {
  /**
   * The animation groups for `idle`, `walk` and `run`. They are stopped, and the view poses the node's meshes from
   * them.
   */
  clips?: { idle?: AnimationGroup; walk: AnimationGroup; run?: AnimationGroup };
  /** Keeps the node as tall, and tinted, as the agent would be as an instance, until it is released. @default false */
  matchLook?: boolean;
}

/** What `view.bind` returns. */
export interface Binding {
  /** How much of the pose is the view's, from 0 to 1. Lower it to let a clip that the game plays show. @default 1 */
  weight: number;
  /** Lets go of the node, and draws the agent as one of the crowd again. */
  release(): void;
}

/** For a node without clips, whose steps nobody sees. */
const NO_STEPS: Measurements = {
  gaits: [0, 1].map((speed) => ({ speed, stride: 1 })),
  idleSeconds: 1,
  blends: [
    [1, 0, 0],
    [1, 0, 0],
  ],
  height: 0,
  halfWidth: 0,
};

const rotationOf = (node: TransformNode): Quaternion =>
  node.rotationQuaternion?.clone() ?? node.rotation.toQuaternion();

/**
 * The node's rotation without its heading. A glTF root in a left-handed scene is mirrored in z and given half a turn,
 * which is no heading: it still faces +z.
 */
function uprightRotation(node: TransformNode): Quaternion {
  const rotation = rotationOf(node);
  const front = new Vector3(0, 0, Math.sign(node.scaling.z)).applyRotationQuaternion(rotation);
  const heading = Math.hypot(front.x, front.z) > 0.5 ? Math.atan2(front.x, front.z) : 0;
  return Quaternion.RotationAxis(Vector3.Up(), -heading).multiply(rotation);
}

function checkBindOptions(node: TransformNode, options: BindOptions): GaitGroups {
  if (!node?.position || !node.scaling)
    throw new TypeError(`node is ${describe(node)}; give a TransformNode or a mesh.`);
  checkKeys('bind', options, ['clips', 'matchLook', 'stride', 'facing']);
  checkStepOptions(options);
  if (typeof (options.matchLook ?? false) !== 'boolean') {
    throw new TypeError(`matchLook is ${describe(options.matchLook)}; give true or false.`);
  }
  if (!options.clips) return [];
  checkKeys('clips', options.clips, ['idle', 'walk', 'run']);
  const { idle, walk, run } = options.clips;
  return [idle, checkMoves('clips.walk', walk), run && checkMoves('clips.run', run)];
}

/** A node keeps its pose and its look when its agent is removed, and must not be measured so when it is bound again. */
const lastHeroOf = new WeakMap<TransformNode, Hero>();

export class Hero {
  readonly node: TransformNode;
  readonly binding: Binding;
  /** In the units of the node's parent, at the scale that the node was bound with. */
  readonly measurements = NO_STEPS;
  readonly likeness: Likeness | undefined;
  private readonly clips = new Clips();
  private readonly actions: HeroActions;
  private readonly walks: boolean;
  /** Makes the model face +z. */
  private readonly upright: Quaternion;
  private readonly rotation = new Quaternion();
  private wasActing = false;

  constructor(node: TransformNode, options: BindOptions, release: () => void) {
    const groups = checkBindOptions(node, options);
    lastHeroOf.get(node)?.undo();
    lastHeroOf.set(node, this);
    this.node = node;
    this.walks = groups.length > 0;
    this.actions = new HeroActions(node, this.clips);
    this.upright = Quaternion.RotationAxis(Vector3.Up(), options.facing ?? 0).multiply(uprightRotation(node));
    this.binding = {
      weight: 1,
      release: () => {
        release();
        this.likeness?.takeOff();
      },
    };
    finish(this.clips.addGaits(groups));
    if (!this.walks && !options.matchLook) return;
    const meshes = [...(node instanceof AbstractMesh ? [node] : []), ...node.getChildMeshes()];
    this.measurements = this.measure(drawnMeshes(meshes), options);
    if (options.matchLook) this.likeness = new Likeness(node, meshes);
    for (const group of groups) group?.stop();
  }

  /** Gives the node back the pose and the look that it was bound with. */
  undo(): void {
    this.likeness?.takeOff();
    this.clips.rest();
  }

  private measure(meshes: AbstractMesh[], { stride: { walk, run } = {} }: BindOptions): Measurements {
    const { node, clips } = this;
    const name = describe(node.name);
    if (meshes.length === 0) throw new RangeError(`${name} has no visible mesh to measure; give the model's root.`);
    const toNode = node.computeWorldMatrix(true).clone().invert();
    const rig = finish(Rig.read(meshes, toNode.multiply(Matrix.Compose(node.scaling, this.upright, Vector3.Zero()))));
    if (!this.walks) {
      const { height, halfWidth } = finish(measureBody(rig));
      return { ...NO_STEPS, height, halfWidth };
    }
    const scale = Math.abs(node.scaling.y);
    return clips.borrow(() =>
      finish(measure(name, rig, clips, { walk: walk && walk * scale, run: run && run * scale })),
    );
  }

  /** What multiplies the node's own scale, if its agent would be `height` tall as an instance. */
  scaleFor(height: number): number {
    return this.likeness && this.measurements.height > 0 ? height / this.measurements.height : 1;
  }

  clipNames(): string[] {
    return this.actions.groups().map(({ name }) => name);
  }

  actionOf(clip: string): Action | undefined {
    return this.actions.find(clip);
  }

  /** Shows the motion record at `at`. */
  show(records: Float32Array, at: number, { from, to, weight }: Blend): void {
    const { node, rotation } = this;
    const share = Math.min(1, this.binding.weight);
    const isActing = to !== GAIT_ROW || weight < 1;
    // With no gaits the pose is the game's, but for one frame more to undo a clip's.
    if (share > 0 && (this.walks || isActing || this.wasActing)) {
      const earlier = weight < 1 ? this.layersOf(from, 1 - weight, records, at) : [];
      this.clips.pose([...earlier, ...this.layersOf(to, weight, records, at)], share);
    }
    this.wasActing = isActing;
    node.position.set(records[at + X], records[at + Y], records[at + Z]);
    Quaternion.RotationYawPitchRollToRef(Math.atan2(records[at + FACING_X], records[at + FACING_Z]), 0, 0, rotation);
    node.rotationQuaternion = rotation.multiplyInPlace(this.upright);
  }

  private layersOf(row: number, weight: number, records: Float32Array, at: number): Layer[] {
    if (row !== GAIT_ROW) return [this.actions.layerOf(row, weight)];
    const { blends } = this.measurements;
    const slower = Math.min(blends.length - 2, Math.floor(records[at + GAIT]));
    const between = Math.min(1, records[at + GAIT] - slower);
    const weights = blends[slower].map((part, k) => weight * (part + (blends[slower + 1][k] - part) * between));
    return this.clips.gaitLayers(weights as Weights, records[at + IDLE_PHASE], records[at + STEP_PHASE]);
  }
}
