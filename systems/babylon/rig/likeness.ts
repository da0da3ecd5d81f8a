// Gives a hero's node the size and the tint that its agent would have as an instance.
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Character, IsTinted } from '../drawing/character.js';
import type { Look } from '../drawing/looks.js';
import { tintPluginOf } from '../drawing/tint-plugin.js';

export class Likeness {
  private readonly node: TransformNode;
  private readonly meshes: readonly AbstractMesh[];
  private readonly ownScaling: Vector3;
  private readonly tint = new Color3();
  private twin: Character | undefined;

  constructor(node: TransformNode, meshes: readonly AbstractMesh[]) {
    this.node = node;
    this.meshes = meshes;
    this.ownScaling = node.scaling.clone();
  }

  wear(twin: Character, scale: number, tint: Look['tint']): void {
    this.ownScaling.scaleToRef(scale, this.node.scaling);
    this.tint.set(tint?.r ?? 1, tint?.g ?? 1, tint?.b ?? 1);
    if (twin !== this.twin) this.tintWhere(twin.isTinted);
    this.twin = twin;
  }

  takeOff(): void {
    if (!this.twin) return;
    this.twin = undefined;
    this.node.scaling.copyFrom(this.ownScaling);
    this.tintWhere(() => false);
  }

  private tintWhere(isTinted: IsTinted): void {
    for (const mesh of this.meshes) {
      for (const subMesh of mesh.subMeshes ?? []) {
        const material = mesh.material && subMesh.getMaterial();
        if (material) tintPluginOf(material).tintMesh(mesh, isTinted(subMesh, mesh) ? this.tint : undefined);
      }
    }
  }
}
