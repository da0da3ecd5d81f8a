import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { attachCrowd, navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { addCoins } from './coins.js';
import { addGuard } from './guard.js';
import { level, scene } from './level.js';
import { addPlayer } from './player.js';
import { addShoppers } from './shoppers.js';

const navMesh = await navMeshFromMeshes(level);
const crowd = await createCrowd(createWorld(), { navMesh });
const view = attachCrowd(scene, crowd);
addShoppers(crowd, view, 50);
const player = addPlayer(crowd, view);
addCoins(crowd, player);
addGuard(crowd, view, player, [
  { x: 9, y: 0, z: 5 },
  { x: 9, y: 0, z: -5 },
  { x: 3, y: 0, z: -5 },
  { x: 3, y: 0, z: 5 },
]);
