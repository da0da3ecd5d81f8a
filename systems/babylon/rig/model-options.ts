// What a game says of its model, and the checks on it.
import type { AnimationGroup } from '@babylonjs/core/Animations/animationGroup.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { checkKeys, checkPositive, checkRange, describe } from '../../../src/check.js';
import type { GaitGroups } from './clips.js';
import type { Strides } from './measure.js';
import { drawnMeshes } from './meshes.js';

export interface StepOptions {
  /** The ground that one cycle of a clip covers, in the model's units. @default measured from the clip's feet */
  stride?: Strides;
  /** The `rotation.y` that would make the model face +z, as glTF models do already. @default 0 */
  facing?: number;
}

/** A kind of character, made from an animated glTF or the like. */
export interface CharacterOptions extends StepOptions {
  /**
   * What `LoadAssetContainerAsync` or `ImportMeshAsync` returns. It may have several meshes, skins and materials, and
   * props that hang from joints. It is left as it was. Its materials are shared, so keep it while the view lasts.
   */
  model: { meshes: readonly AbstractMesh[]; animationGroups: readonly AnimationGroup[] };
  /** The names of the looping animation groups for `idle`, `walk` and `run`. Their root motion is taken out. */
  clips: { idle?: string; walk: string; run?: string };
  /**
   * Names of your own for other groups, such as `{ strike: 'Sword_Attack' }`, so that one call to `play` suits every
   * character. These are baked ahead, and the rest when first played.
   */
  actions?: Readonly<Record<string, string>>;
  /**
   * The names of the meshes and materials that a look's `tint` colours. A tint multiplies, so pale parts take it best.
   * @default all
   */
  tinted?: readonly string[];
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

function findGroup({ model }: CharacterOptions, option: string, wanted: string | undefined): AnimationGroup {
  const group = model.animationGroups.find(({ name }) => name === wanted);
  if (group) return group;
  const names = model.animationGroups.map(({ name }) => describe(name)).join(', ');
  const cure = names ? `the model's clips are ${names}` : 'the model has no clips, so export it with its animations';
  throw new RangeError(`${option} is ${describe(wanted)}; ${cure}.`);
}

export function findGaits(options: CharacterOptions): GaitGroups {
  const { clips } = options;
  const find = (clip: keyof typeof clips): AnimationGroup => findGroup(options, `clips.${clip}`, clips?.[clip]);
  const walk = checkMoves('clips.walk', find('walk'));
  checkKeys('clips', clips, ['idle', 'walk', 'run']);
  return [
    clips.idle === undefined ? undefined : find('idle'),
    walk,
    clips.run === undefined ? undefined : checkMoves('clips.run', find('run')),
  ];
}

export function findAliases(options: CharacterOptions): Map<string, string> {
  const { actions = {} } = options;
  if (typeof actions !== 'object' || actions === null || Array.isArray(actions)) {
    throw new TypeError(
      `actions is ${describe(actions)}; give your names for clips, as in { strike: 'Sword_Attack' }.`,
    );
  }
  for (const [alias, name] of Object.entries(actions)) findGroup(options, `actions.${alias}`, name);
  return new Map(Object.entries(actions));
}

export function checkModel(label: string, options: CharacterOptions): AbstractMesh[] {
  if (!Array.isArray(options?.model?.meshes) || !Array.isArray(options.model.animationGroups)) {
    throw new TypeError(
      `The model of ${label} is ${describe(options?.model)}; give { model: await LoadAssetContainerAsync(url, scene), clips }.`,
    );
  }
  checkKeys(`The ${label}`, options, ['model', 'clips', 'actions', 'tinted', 'stride', 'facing']);
  checkStepOptions(options);
  const meshes = drawnMeshes(options.model.meshes);
  if (meshes.length > 0) return meshes;
  throw new RangeError(`The model of ${label} has no visible triangles; give one that has.`);
}
