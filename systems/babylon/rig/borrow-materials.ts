import type { Material } from '@babylonjs/core/Materials/material.js';
import type { Scene } from '@babylonjs/core/scene.js';

/** How many characters are using each material that we added to its scene. */
const borrowers = new WeakMap<Material, number>();

/** A container's materials are not in the scene, and so would miss changes to its environment. Returns the undoing. */
export function borrowMaterials(scene: Scene, materials: (Material | null)[]): () => void {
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
