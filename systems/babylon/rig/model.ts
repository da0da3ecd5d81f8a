// Bakes a game's own rigged model into a character.
import type { AnimationGroup } from '@babylonjs/core/Animations/animationGroup.js';
import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { checkKeys, checkPositive, checkRange, describe } from '../../../src/check.js';
import { bakePoses, type Character } from '../drawing/character.js';
import { Clips } from './clips.js';
import { measure, type Strides } from './measure.js';
import { Rig } from './rig.js';
import { simplify } from './simplify.js';

export interface StepOptions {
  /** The ground that one cycle of a clip covers, in the model's units. @default measured from the clip's feet */
  stride?: Strides;
  /** The `rotation.y` that would make the model face +z, as glTF models do already. @default 0 */
  facing?: number;
}

export interface CharacterOptions extends StepOptions {
  /** What `LoadAssetContainerAsync` or `ImportMeshAsync` returns. It is left as it was, and lends its materials. */
  model: { meshes: readonly AbstractMesh[]; animationGroups: readonly AnimationGroup[] };
  /** The names of animation groups that loop. */
  clips: { idle?: string; walk: string; run?: string };
}

export function checkStepOptions({ stride = {}, facing = 0 }: StepOptions): void {
  checkRange('facing', facing, -7, 7);
  if (typeof stride !== 'object') throw new TypeError(`stride is ${describe(stride)}; give { walk, run }.`);
  checkKeys('stride', stride, ['walk', 'run']);
  for (const clip of ['walk', 'run'] as const)
    if (stride[clip] !== undefined) checkPositive(`stride.${clip}`, stride[clip]);
}

export function checkMoves(name: string, group: AnimationGroup): AnimationGroup {
  if (group?.targetedAnimations?.length > 0 && group.to > group.from) return group;
  throw new RangeError(
    `${name} is ${describe(group?.name)}, which animates nothing; give a clip with a cycle of steps.`,
  );
}

export const drawnMeshes = (meshes: readonly AbstractMesh[]): AbstractMesh[] =>
  meshes.filter((mesh) => mesh.getTotalVertices() > 0 && mesh.isVisible);

function findClips({ model, clips }: CharacterOptions): Clips {
  const find = (clip: keyof typeof clips): AnimationGroup => {
    const group = model.animationGroups.find(({ name }) => name === clips?.[clip]);
    if (group) return clip === 'idle' ? group : checkMoves(`clips.${clip}`, group);
    const names = model.animationGroups.map(({ name }) => describe(name)).join(', ');
    const cure = names ? `the model's clips are ${names}` : 'the model has no clips, so export it with its animations';
    throw new RangeError(`clips.${clip} is ${describe(clips?.[clip])}; ${cure}.`);
  };
  const walk = find('walk');
  checkKeys('clips', clips, ['idle', 'walk', 'run']);
  return new Clips([
    clips.idle === undefined ? undefined : find('idle'),
    walk,
    clips.run === undefined ? undefined : find('run'),
  ]);
}

const rootOf = (node: Node): Node => (node.parent ? rootOf(node.parent) : node);

/** Where the game has put the model does not matter, unless it has no single root and so no origin of its own. */
function characterSpace(meshes: AbstractMesh[], facing: number): Matrix {
  const [root, ...others] = new Set(meshes.map(rootOf));
  const { x, y, z } = (others.length > 0 ? Matrix.Identity() : root.computeWorldMatrix(true)).getTranslation();
  return Matrix.Translation(-x, -y, -z).multiply(Matrix.RotationY(facing));
}

/** How many characters are using each material that we added to its scene. */
const borrowers = new WeakMap<Material, number>();

/** A container's materials are not in the scene, and so would miss changes to its environment. Returns the undoing. */
function borrowMaterials(scene: Scene, materials: (Material | null)[]): () => void {
  const borrowed = [...new Set(materials)].filter(
    (material): material is Material =>
      material !== null && (borrowers.has(material) || !scene.materials.includes(material)),
  );
  for (const material of borrowed) {
    if (!borrowers.has(material)) scene.addMaterial(material);
    borrowers.set(material, (borrowers.get(material) ?? 0) + 1);
  }
  return () => {
    for (const material of borrowed) {
      const left = (borrowers.get(material) ?? 1) - 1;
      borrowers.set(material, left);
      if (left > 0) continue;
      borrowers.delete(material);
      scene.removeMaterial(material);
    }
  };
}

export function bakeModel(scene: Scene, name: string, options: CharacterOptions): Character {
  const label = `character ${describe(name)}`;
  if (!Array.isArray(options?.model?.meshes) || !Array.isArray(options.model.animationGroups)) {
    throw new TypeError(
      `The model of ${label} is ${describe(options?.model)}; give { model: await LoadAssetContainerAsync(url, scene), clips }.`,
    );
  }
  checkKeys(`The ${label}`, options, ['model', 'clips', 'stride', 'facing']);
  checkStepOptions(options);
  const meshes = drawnMeshes(options.model.meshes);
  if (meshes.length === 0) throw new RangeError(`The model of ${label} has no visible triangles; give one that has.`);
  const clips = findClips(options);
  const rig = new Rig(meshes, characterSpace(meshes, options.facing ?? 0));
  try {
    const { blends, ...measurements } = measure(label, rig, clips, options.stride ?? {});
    const poses = bakePoses(rig.bones, blends.length, (gait, phase, row) => {
      clips.pose(blends[gait], gait === 0 ? phase : 0, phase);
      rig.capture(row);
    });
    return {
      ...measurements,
      name,
      poses,
      figures: [{ near: rig.parts, far: simplify(rig.parts, poses.matrices, measurements.height) }],
      sizeSpread: 0,
      dress: (_seed, colors, offset) => colors.fill(1, offset, offset + 4),
      dispose: borrowMaterials(
        scene,
        rig.parts.map((part) => part.material),
      ),
    };
  } finally {
    clips.restore();
  }
}
