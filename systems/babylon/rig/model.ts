// Bakes a game's own rigged model into a character.
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { describe } from '../../../src/check.js';
import type { Character } from '../drawing/character.js';
import { type Action, FRAMES, PoseTable, ROWS_PER_GAIT } from '../drawing/pose-table.js';
import { simplify } from '../simplify/simplify.js';
import { finish, finishInSlices, type Work, wrapped } from '../work.js';
import { borrowMaterials } from './borrow-materials.js';
import { Clips } from './clips.js';
import { measure } from './measure.js';
import { tintedParts } from './meshes.js';
import { type CharacterOptions, checkModel, findAliases, findGaits } from './model-options.js';
import { Rig } from './rig.js';
import { Stance } from './stance.js';

const rootOf = (node: Node): Node => (node.parent ? rootOf(node.parent) : node);

/** Where the game has put the model does not matter, unless it has no single root and so no origin of its own. */
function characterSpace(meshes: AbstractMesh[], facing: number): Matrix {
  const [root, ...others] = new Set(meshes.map(rootOf));
  const { x, y, z } = (others.length > 0 ? Matrix.Identity() : root.computeWorldMatrix(true)).getTranslation();
  return Matrix.Translation(-x, -y, -z).multiply(Matrix.RotationY(facing));
}

/** All of a character that belongs to no view. */
type Baked = Omit<Character, 'name' | 'dispose'>;

/** Standing, and at the two ends of the longest stride: where a simpler mesh must still look right. */
function tellingPoses(poses: PoseTable, gaits: number): Float32Array[] {
  const fastest = (gaits - 1) * ROWS_PER_GAIT;
  return [0, fastest + FRAMES / 8, fastest + (FRAMES * 5) / 8].map((row) => poses.row(row));
}

function* bake(label: string, options: CharacterOptions): Work<Baked> {
  const meshes = checkModel(label, options);
  const gaitGroups = findGaits(options);
  const aliases = findAliases(options);
  const isTinted = tintedParts(options.model.meshes, options.tinted);
  const groups = [...options.model.animationGroups];
  const stance = new Stance(meshes);
  const clips = new Clips();
  // Between two slices of work the model is the game's again.
  const posing = <Result>(work: Work<Result>): Work<Result> =>
    wrapped(work, (slice) => {
      if (!meshes.some((mesh) => mesh.isDisposed())) return stance.during(() => clips.borrow(slice));
      throw new Error(`The model of ${label} has been disposed of; keep it, or name the clips to play in \`actions\`.`);
    });

  const rig = yield* posing(Rig.read(meshes, characterSpace(meshes, options.facing ?? 0), isTinted));
  yield* posing(clips.addGaits(gaitGroups));
  const { blends, ...measurements } = yield* posing(measure(label, rig, clips, options.stride ?? {}));
  const poses = new PoseTable(rig.bones);
  yield* posing(
    poses.addGaits(blends.length, (gait, phase, row) => {
      clips.pose(clips.gaitLayers(blends[gait], gait === 0 ? phase : 0, phase));
      rig.capture(row);
    }),
  );
  const far = yield* simplify(rig.parts, tellingPoses(poses, blends.length), measurements.height);

  const actions = new Map<string, Action>();
  function* bakeAction(name: string): Work<Action | undefined> {
    const group = groups.find((each) => each.name === name);
    if (!group || actions.has(name)) return actions.get(name);
    const clip = yield* posing(clips.addAction(group));
    const action = yield* posing(
      poses.addAction(clips.seconds[clip], (phase, row) => {
        clips.pose([{ clip, phase, weight: 1 }]);
        rig.capture(row);
      }),
    );
    actions.set(name, action);
    return action;
  }
  for (const name of aliases.values()) yield* bakeAction(name);

  return {
    ...measurements,
    poses,
    figures: [{ near: rig.parts, far }],
    sizeSpread: 0,
    dress: (_seed, colors, offset) => colors.fill(1, offset, offset + 4),
    isTinted,
    aliases,
    clipNames: () => [...new Set([...aliases.keys(), ...groups.map(({ name }) => name)])],
    actionOf(clip) {
      const name = aliases.get(clip) ?? clip;
      return actions.get(name) ?? finish(bakeAction(name));
    },
  };
}

const prepared = new WeakMap<CharacterOptions, Baked>();

/**
 * Bakes a character a few milliseconds at a time, while the page goes on drawing. Give the result to `attachCrowd` in
 * place of the options, as often as you like.
 */
export async function prepareCharacter(options: CharacterOptions): Promise<Readonly<CharacterOptions>> {
  const frozen = Object.freeze({ ...options });
  prepared.set(frozen, prepared.get(options) ?? (await finishInSlices(bake('character', frozen))));
  return frozen;
}

export function characterFromModel(scene: Scene, name: string, options: CharacterOptions): Character {
  const baked = prepared.get(options) ?? finish(bake(`character ${describe(name)}`, options));
  const materials = baked.figures[0].near.map((part) => part.material);
  return { ...baked, name, dispose: borrowMaterials(scene, materials) };
}
