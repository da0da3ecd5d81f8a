// Reads a model's meshes as one skinned body with one list of bones.
import type { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { Matrix, type Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Node } from '@babylonjs/core/node.js';
import type { IsTinted, Part } from '../drawing/character.js';
import type { Work } from '../work.js';
import { type Bones, readParts, transformVertices } from './parts.js';
import { withAncestors } from './stance.js';

/** A run of bones in our list, and the meshes that they move alike. */
interface Skin extends Bones {
  mesh: AbstractMesh;
  parts: Part[];
  /** From the space of the parts' vertices to that of the mesh's own. */
  toMesh: Matrix;
}

const skeletonOf = (mesh: AbstractMesh): Skeleton | undefined =>
  mesh.isVerticesDataPresent('matricesWeights') ? (mesh.skeleton ?? undefined) : undefined;

/** Whether two meshes get the same matrices, as the primitives of one glTF mesh do. */
const shareSkin = (skin: Skin, mesh: AbstractMesh): boolean =>
  skin.skeleton !== undefined &&
  skin.skeleton === skeletonOf(mesh) &&
  !skin.skeleton.needInitialSkinMatrix &&
  skin.mesh.parent === mesh.parent &&
  skin.mesh.getWorldMatrix().equals(mesh.getWorldMatrix());

function busiestBone(parts: Part[]): number {
  const counts: number[] = [];
  let busiest = parts[0].attributes.matricesIndices[0];
  for (const { matricesIndices } of parts.map((part) => part.attributes)) {
    for (let at = 0; at < matricesIndices.length; at += 4) {
      const bone = matricesIndices[at];
      counts[bone] = (counts[bone] ?? 0) + 1;
      if (counts[bone] > counts[busiest]) busiest = bone;
    }
  }
  return busiest;
}

export class Rig {
  readonly parts: Part[] = [];
  bones = 0;
  private readonly skins: Skin[] = [];
  /** The meshes and all above them, parents first. */
  private readonly nodes: Node[];
  private readonly toCharacter: Matrix;
  private readonly meshToCharacter = new Matrix();
  private readonly bone = new Matrix();

  private constructor(meshes: readonly AbstractMesh[], toCharacter: Matrix) {
    this.toCharacter = toCharacter;
    this.nodes = withAncestors(meshes);
    for (const node of this.nodes) node.computeWorldMatrix(true);
  }

  /** `toCharacter` takes the scene's space to one where the model stands on the origin and faces +z. */
  static *read(meshes: readonly AbstractMesh[], toCharacter: Matrix, isTinted: IsTinted = () => true): Work<Rig> {
    const rig = new Rig(meshes, toCharacter);
    for (const mesh of meshes) {
      const skin = rig.skins.find((known) => shareSkin(known, mesh)) ?? rig.addSkin(mesh);
      skin.parts.push(...(yield* readParts(mesh, skin, isTinted)));
    }
    yield* rig.moveVerticesHome();
    // Parts with one material lie together, to be drawn together.
    const parts = rig.skins.flatMap((skin) => skin.parts);
    const materials = parts.map((part) => part.material);
    rig.parts.push(...parts.sort((a, b) => materials.indexOf(a.material) - materials.indexOf(b.material)));
    return rig;
  }

  private addSkin(mesh: AbstractMesh): Skin {
    const skin = { mesh, skeleton: skeletonOf(mesh), firstBone: this.bones, parts: [], toMesh: Matrix.Identity() };
    this.bones += skin.skeleton?.bones.length ?? 1;
    this.skins.push(skin);
    return skin;
  }

  /**
   * Puts the unposed vertices about where the character has them. A file may keep them in centimetres, or lying down,
   * and Babylon works out a pixel's motion from them as they are.
   */
  private *moveVerticesHome(): Work<void> {
    const row = this.capture(new Float32Array(this.bones * 16));
    for (const { parts, toMesh } of this.skins) {
      const home = Matrix.FromArray(row, busiestBone(parts) * 16);
      if (home.determinant() === 0) continue;
      home.invertToRef(toMesh);
      for (const attributes of new Set(parts.map((part) => part.attributes)))
        yield* transformVertices(attributes, home);
    }
  }

  /** Writes the bones' matrices for the pose that the model has now. */
  capture(row: Float32Array): Float32Array {
    const { bone, meshToCharacter } = this;
    for (const { skeleton } of this.skins) skeleton?.prepare(true);
    for (const node of this.nodes) node.computeWorldMatrix(true);
    for (const { mesh, skeleton, firstBone, toMesh } of this.skins) {
      mesh.getWorldMatrix().multiplyToRef(this.toCharacter, meshToCharacter);
      const matrices = skeleton?.getTransformMatrices(mesh) ?? Matrix.IdentityReadOnly.asArray();
      for (let k = 0; k < (skeleton?.bones.length ?? 1); k++) {
        toMesh.multiplyToRef(Matrix.FromArrayToRef(matrices, k * 16, bone), bone);
        bone.multiplyToArray(meshToCharacter, row, (firstBone + k) * 16);
      }
    }
    return row;
  }
}

/** Where a vertex is in the pose of `row`. */
export function skinVertex({ attributes }: Part, vertex: number, row: Float32Array, result: Vector3): Vector3 {
  const { position, matricesIndices, matricesWeights } = attributes;
  const x = position[vertex * 3];
  const y = position[vertex * 3 + 1];
  const z = position[vertex * 3 + 2];
  let [sumX, sumY, sumZ] = [0, 0, 0];
  for (let k = vertex * 4; k < vertex * 4 + 4 && matricesWeights[k] > 0; k++) {
    const m = matricesIndices[k] * 16;
    sumX += (x * row[m] + y * row[m + 4] + z * row[m + 8] + row[m + 12]) * matricesWeights[k];
    sumY += (x * row[m + 1] + y * row[m + 5] + z * row[m + 9] + row[m + 13]) * matricesWeights[k];
    sumZ += (x * row[m + 2] + y * row[m + 6] + z * row[m + 10] + row[m + 14]) * matricesWeights[k];
  }
  return result.set(sumX, sumY, sumZ);
}
