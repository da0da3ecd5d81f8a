import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { attachCrowd, navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { level, scene } from './game.js'; // your Babylon scene, and the meshes of its level

const navMesh = await navMeshFromMeshes(level);
export const crowd = await createCrowd(createWorld(), { navMesh });
attachCrowd(scene, crowd); // ticks the crowd and draws it as walking people
for (let x = -9; x <= 9; x++) crowd.addAgent({ position: { x, y: 0, z: -8 }, goal: { x: -x, y: 0, z: 8 } });
crowd.on('arrived', (entity) => console.log(`${entity} is there`));
