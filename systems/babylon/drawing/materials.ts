// Makes the game's materials fit to draw a crowd's mesh, or says why one is not.
import type { Material } from '@babylonjs/core/Materials/material.js';
import type { NodeMaterial } from '@babylonjs/core/Materials/Node/nodeMaterial.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { describe } from '../../../src/check.js';
import { listen } from '../listen.js';
import { POSE_TEXTURE } from './crowd-meshes.js';
import { poseNodeMaterial } from './node-material.js';
import { addPosePlugin } from './pose-plugin.js';
import { tintPluginOf } from './tint-plugin.js';

const warnedOf = new WeakSet<Material>();

/** Only the compiled shader can tell, since a game may write its own. */
function warnIfStill(mesh: Mesh, material: Material): void {
  const unsubscribe = listen(material.onBindObservable, (bound) => {
    const source = bound === mesh && material.getEffect()?.vertexSourceCode;
    if (!source) return;
    unsubscribe();
    if (source.includes(POSE_TEXTURE) || warnedOf.has(material)) return;
    warnedOf.add(material);
    Logger.Warn(
      `The material ${describe(material.name)} does not play baked animation, so the crowd cannot move in it; use a standard, PBR or node material, or include instancesVertex and bakedVertexAnimation in its vertex shader.`,
    );
  });
  mesh.onDisposeObservable.add(unsubscribe);
}

export function adaptMaterial(mesh: Mesh, material: Material): void {
  if (material.getClassName() === 'NodeMaterial') {
    poseNodeMaterial(material as NodeMaterial);
    return;
  }
  addPosePlugin(material);
  tintPluginOf(material);
  warnIfStill(mesh, material);
}
