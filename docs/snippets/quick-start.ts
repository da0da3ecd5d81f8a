import type { Mesh, Scene } from '@babylonjs/core';
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { attachCrowd, navMeshFromMeshes } from 'bitecs-crowd/babylon';

export async function addCrowd(scene: Scene, floorsAndWalls: Mesh[]) {
  const navMesh = await navMeshFromMeshes(floorsAndWalls); // finds the walkable ground
  const crowd = await createCrowd(createWorld(), { navMesh });
  attachCrowd(scene, crowd); // runs the crowd and draws it as walking people
  for (let x = -9; x <= 9; x++) crowd.addAgent({ position: { x, y: 0, z: -8 }, goal: { x: -x, y: 0, z: 8 } });
  return crowd;
}
