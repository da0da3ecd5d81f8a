import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { attachOverlays, navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { level, scene } from './level.js';

const navMesh = await navMeshFromMeshes(level);
const crowd = await createCrowd(createWorld(), { navMesh });
attachOverlays(scene, crowd, { navMesh: true });
