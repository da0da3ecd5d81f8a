import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { attachCrowd, navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { level, scene } from './level.js';
import { addPlayer } from './player.js';
import { addShoppers } from './shoppers.js';

const navMesh = await navMeshFromMeshes(level);
const crowd = await createCrowd(createWorld(), { navMesh });
const view = attachCrowd(scene, crowd);
addShoppers(crowd, view, 50);
addPlayer(crowd, view);
