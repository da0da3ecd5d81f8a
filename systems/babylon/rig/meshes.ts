// Which of a model's meshes are drawn, and which of them take a tint.
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import { describe } from '../../../src/check.js';
import type { IsTinted } from '../drawing/character.js';
import { withAncestors } from './stance.js';

/** Disabling the whole model only hides the original. Disabling a part of it takes that part off. */
export function drawnMeshes(meshes: readonly AbstractMesh[]): AbstractMesh[] {
  const visible = meshes.filter(
    (mesh) => mesh.getTotalVertices() > 0 && mesh.isVisible && mesh.visibility > 0 && !mesh.isBlocked,
  );
  const lines = visible.map((mesh) => withAncestors([mesh]));
  const enabled = visible.filter((_, k) =>
    lines[k].every((node) => node.isEnabled(false) || lines.every((line) => line.includes(node))),
  );
  return enabled.length > 0 ? enabled : visible;
}

/** Babylon's loader splits a glTF mesh with several materials, and numbers the pieces. */
function namesOf(subMesh: SubMesh, mesh: AbstractMesh): string[] {
  const material = mesh.material && subMesh.getMaterial();
  return [mesh.name.replace(/_primitive\d+$/, ''), mesh.name, ...(material ? [material.name] : [])];
}

/** It knows the same parts on a clone of the model, whose names may differ. */
export function tintedParts(meshes: readonly AbstractMesh[], names: readonly string[] | undefined): IsTinted {
  if (names === undefined) return () => true;
  if (!Array.isArray(names)) throw new TypeError(`tinted is ${describe(names)}; give a list of names.`);
  const parts = meshes.flatMap((mesh) => (mesh.subMeshes ?? []).map((subMesh) => ({ subMesh, mesh })));
  const known = new Set(parts.flatMap(({ subMesh, mesh }) => namesOf(subMesh, mesh)));
  for (const name of names) {
    if (known.has(name)) continue;
    const list = [...known].map(describe).join(', ');
    throw new RangeError(`tinted has ${describe(name)}; the model's meshes and materials are ${list}.`);
  }
  const wanted = new Set(names);
  const isNamed: IsTinted = (subMesh, mesh) => namesOf(subMesh, mesh).some((name) => wanted.has(name));
  const named = parts.filter(({ subMesh, mesh }) => isNamed(subMesh, mesh));
  const isCopy = (copy: SubMesh, original: SubMesh): boolean =>
    copy.indexStart === original.indexStart &&
    copy.getRenderingMesh().geometry === original.getRenderingMesh().geometry;
  return (subMesh, mesh) =>
    isNamed(subMesh, mesh) || (!meshes.includes(mesh) && named.some((part) => isCopy(subMesh, part.subMesh)));
}
