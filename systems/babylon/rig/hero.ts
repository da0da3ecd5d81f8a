// An agent that is shown by the game's own node and clips, instead of by an instance.
import type { AnimationGroup } from '@babylonjs/core/Animations/animationGroup.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { checkKeys, describe } from '../../../src/check.js';
import { FACING_X, FACING_Z, GAIT, IDLE_PHASE, STEP_PHASE, X, Y, Z } from '../drawing/motion.js';
import { Clips, type Weights } from './clips.js';
import { type Measurements, measure } from './measure.js';
import { checkMoves, checkStepOptions, drawnMeshes, type StepOptions } from './model.js';
import { Rig } from './rig.js';

export interface BindOptions extends StepOptions {
  /** Groups that animate what is under the node. They are stopped, and the view poses the model from them. */
  clips?: { idle?: AnimationGroup; walk: AnimationGroup; run?: AnimationGroup };
}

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
  blends: [],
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

export class Hero {
  readonly node: TransformNode;
  readonly binding: Binding;
  /** In the units of the node's parent. */
  readonly measurements = NO_STEPS;
  private readonly clips: Clips | undefined;
  /** Makes the model face +z. */
  private readonly upright: Quaternion;
  private readonly rotation = new Quaternion();
  private readonly weights: Weights = [1, 0, 0];

  constructor(node: TransformNode, options: BindOptions, release: () => void) {
    if (!node?.position || !node.scaling)
      throw new TypeError(`node is ${describe(node)}; give a TransformNode or a mesh.`);
    checkKeys('bind', options, ['clips', 'stride', 'facing']);
    checkStepOptions(options);
    this.node = node;
    this.binding = { weight: 1, release };
    this.upright = Quaternion.RotationAxis(Vector3.Up(), options.facing ?? 0).multiply(uprightRotation(node));
    if (!options.clips) return;
    checkKeys('clips', options.clips, ['idle', 'walk', 'run']);
    const { idle, walk, run } = options.clips;
    this.clips = new Clips([idle, checkMoves('clips.walk', walk), run && checkMoves('clips.run', run)]);
    this.measurements = this.measure(this.clips, options);
    for (const group of [idle, walk, run]) group?.stop();
  }

  private measure(clips: Clips, { stride: { walk, run } = {} }: BindOptions): Measurements {
    const { node } = this;
    const meshes = drawnMeshes([...(node instanceof AbstractMesh ? [node] : []), ...node.getChildMeshes()]);
    if (meshes.length === 0)
      throw new RangeError(`${describe(node.name)} has no visible mesh to animate; give the model's root.`);
    const toNode = node.computeWorldMatrix(true).clone().invert();
    const rig = new Rig(meshes, toNode.multiply(Matrix.Compose(node.scaling, this.upright, Vector3.Zero())));
    const scale = Math.abs(node.scaling.y);
    try {
      return measure(describe(node.name), rig, clips, { walk: walk && walk * scale, run: run && run * scale });
    } finally {
      clips.restore();
    }
  }

  /** Shows the motion record at `at`. */
  show(records: Float32Array, at: number): void {
    const { node, rotation, weights, clips } = this;
    const share = Math.min(1, this.binding.weight);
    if (clips && share > 0) {
      const { blends } = this.measurements;
      const slower = Math.min(blends.length - 2, Math.floor(records[at + GAIT]));
      const between = records[at + GAIT] - slower;
      for (let k = 0; k < 3; k++) weights[k] = blends[slower][k] * (1 - between) + blends[slower + 1][k] * between;
      clips.pose(weights, records[at + IDLE_PHASE], records[at + STEP_PHASE], share);
    }
    node.position.set(records[at + X], records[at + Y], records[at + Z]);
    Quaternion.RotationYawPitchRollToRef(Math.atan2(records[at + FACING_X], records[at + FACING_Z]), 0, 0, rotation);
    node.rotationQuaternion = rotation.multiplyInPlace(this.upright);
  }
}
