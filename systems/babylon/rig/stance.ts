// How a model stood when it was given to us. Its clips are baked later, when the game may have moved or posed it.
import type { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Node } from '@babylonjs/core/node.js';

/** The nodes and all above them, parents first. */
export function withAncestors(nodes: readonly Node[]): Node[] {
  const lineOf = (node: Node): Node[] => [...(node.parent ? lineOf(node.parent) : []), node];
  return [...new Set(nodes.flatMap(lineOf))];
}

/** Returns a function that puts the node back. The very same vectors go back, since the game may hold them. */
function holdNode(node: TransformNode): () => void {
  const { parent, position, rotation, rotationQuaternion, scaling } = node;
  return () => Object.assign(node, { parent, position, scaling, rotation, rotationQuaternion });
}

/** Returns a function that gives the node the place that it has now, always in the same vectors, which clips animate. */
function copyNode(node: TransformNode): () => void {
  const { parent } = node;
  const vectors = (['position', 'scaling', 'rotation'] as const).map((key) => ({
    key,
    value: node[key].clone(),
    lent: node[key].clone(),
  }));
  const quaternion = node.rotationQuaternion?.clone();
  return () => {
    node.parent = parent;
    for (const { key, value, lent } of vectors) node[key] = lent.copyFrom(value);
    node.rotationQuaternion = quaternion?.clone() ?? null;
  };
}

/** For bones that follow no node. */
function copyBones(skeletons: readonly Skeleton[]): (() => void)[] {
  const bones = skeletons.flatMap((skeleton) => skeleton.bones).filter((bone) => !bone.getTransformNode());
  return bones.map((bone) => {
    const matrix = bone.getLocalMatrix().clone();
    return () => {
      bone._matrix = matrix.clone();
      bone.markAsDirty();
    };
  });
}

export class Stance {
  private readonly nodes: TransformNode[];
  private readonly skeletons: Skeleton[];
  private readonly take: (() => void)[];

  constructor(meshes: readonly AbstractMesh[]) {
    this.skeletons = [...new Set(meshes.flatMap(({ skeleton }) => skeleton ?? []))];
    const joints = this.skeletons.flatMap(({ bones }) => bones.flatMap((bone) => bone.getTransformNode() ?? []));
    this.nodes = withAncestors([...meshes, ...joints]).filter((node) => node instanceof TransformNode);
    this.take = [...this.nodes.map(copyNode), ...copyBones(this.skeletons)];
  }

  /** Runs `work` with the model in this stance, and leaves it as it was found. */
  during<Result>(work: () => Result): Result {
    const putBack = [...this.nodes.map(holdNode), ...copyBones(this.skeletons)];
    try {
      this.apply(this.take);
      return work();
    } finally {
      this.apply(putBack);
    }
  }

  private apply(changes: (() => void)[]): void {
    for (const change of changes) change();
    for (const node of this.nodes) node.computeWorldMatrix(true);
    for (const skeleton of this.skeletons) skeleton.prepare(true);
  }
}
