import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { Crowd } from 'bitecs-crowd';

/** Makes a door of an upright box that was left out of the bake. It starts closed. */
export function addDoor(crowd: Crowd, mesh: AbstractMesh) {
  mesh.computeWorldMatrix(true);
  const { centerWorld, extendSize } = mesh.getBoundingInfo().boundingBox;
  const shape = {
    position: centerWorld.clone(),
    size: extendSize.multiply(mesh.scaling).scale(2),
    angle: mesh.rotation.y,
  };
  let obstacle: number | undefined = crowd.addObstacle(shape);

  return {
    open() {
      if (obstacle !== undefined) crowd.removeObstacle(obstacle);
      obstacle = undefined;
      mesh.setEnabled(false);
    },
    close() {
      obstacle ??= crowd.addObstacle(shape);
      mesh.setEnabled(true);
    },
  };
}
