// Makes a crowd on a navigation plugin's level, to stand in for Babylon's own.
import type { Scene } from '@babylonjs/core/scene.js';
import { createWorld } from 'bitecs';
import { checkPositive, describe } from '../../src/check.js';
import { dataOf } from '../../src/navmesh/nav-mesh.js';
import type { CrowdOptions } from '../api.js';
import { createCrowd } from '../crowd.js';
import type { BabylonCrowd, BabylonCrowdOptions } from './babylon-crowd-api.js';
import { CrowdAdapter } from './crowd-adapter.js';
import { forWiderBodies } from './detour-ground.js';
import type { NavigationPlugin } from './navigation-plugin.js';
import { isOlderPlugin, levelOfOlderPlugin, obstaclesOfOlderPlugin } from './older-plugin-level.js';
import { levelOfPlugin, obstaclesOfPlugin } from './plugin-level.js';
import type { PluginLevel } from './plugin-obstacles.js';

function levelOf(plugin: NavigationPlugin | undefined, given: CrowdOptions['navMesh']): PluginLevel {
  if (given) {
    const obstacles = plugin && (isOlderPlugin(plugin) ? obstaclesOfOlderPlugin(plugin) : obstaclesOfPlugin(plugin));
    return { navMesh: dataOf(given), layers: [], obstacles: obstacles ?? (() => []) };
  }
  if (plugin?.navMesh) return isOlderPlugin(plugin) ? levelOfOlderPlugin(plugin) : levelOfPlugin(plugin);
  throw new TypeError('There is no navmesh; give `plugin`, after its createNavMesh, or give `navMesh`.');
}

/** A crowd with the interface of Babylon's own. It updates before each frame, and moves its agents' transforms. */
export async function createBabylonCrowd(scene: Scene, options: BabylonCrowdOptions): Promise<BabylonCrowd> {
  if (!scene?.onBeforeAnimationsObservable) throw new TypeError(`scene is ${describe(scene)}; give a Babylon Scene.`);
  const { plugin, world = createWorld(), maxAgentRadius, ...crowdOptions } = options ?? {};
  if (maxAgentRadius !== undefined) checkPositive('maxAgentRadius', maxAgentRadius);
  const level = levelOf(plugin, crowdOptions.navMesh);
  const navMesh = forWiderBodies(level.navMesh, level.layers[0]?.cellSize, maxAgentRadius);
  const crowd = await createCrowd(world, { ...crowdOptions, navMesh });
  if (!scene.isDisposed) return new CrowdAdapter(scene, crowd, level, plugin);
  crowd.dispose();
  throw new Error('The scene has been disposed of; give one that is in use.');
}
