// One game on either of Babylon's navigation plugins, with the plugin's own crowd or with ours.
import { CreateNavigationPluginAsync } from '@babylonjs/addons/navigation/factory/factory.single-thread.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { RecastJSPlugin } from '@babylonjs/core/Navigation/Plugins/recastJSPlugin.js';
import { createBabylonCrowd } from 'bitecs-crowd/babylon';
import startOlderRecast from 'recast-detour';
import * as recast from 'recast-navigation';
import * as generators from 'recast-navigation/generators';
import { onTestFinished } from 'vitest';
import { createScene } from './stage.js';

export const PARAMETERS = {
  radius: 0.3,
  height: 1.8,
  maxSpeed: 2,
  maxAcceleration: 8,
  collisionQueryRange: 3,
  pathOptimizationRange: 0,
  separationWeight: 1,
};
const BAKE = {
  cs: 0.15,
  ch: 0.05,
  walkableRadius: 2,
  walkableHeight: 36,
  walkableClimb: 6,
  walkableSlopeAngle: 45,
  tileSize: 48,
  borderSize: 5,
  maxEdgeLen: 12,
  maxSimplificationError: 1.3,
  minRegionArea: 8,
  mergeRegionArea: 20,
  maxVertsPerPoly: 6,
  detailSampleDist: 6,
  detailSampleMaxError: 1,
};

export const v = (x, z, y = 0) => new Vector3(x, y, z);
export const gap = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);

export const PLUGINS = {
  async addons() {
    await recast.init();
    return CreateNavigationPluginAsync({ instance: { ...recast, ...generators } });
  },
  // One for each game, since its heap cannot grow.
  core: () => startOlderRecast.call({}).then((module) => new RecastJSPlugin(module)),
};

export const CROWDS = {
  Babylon: async ({ plugin, scene }) => {
    const crowd = plugin.createCrowd(20, 0.6, scene);
    onTestFinished(() => crowd.dispose());
    return crowd;
  },
  'bitecs-crowd': ({ plugin, scene }, options) => createBabylonCrowd(scene, { plugin, capacity: 20, ...options }),
};

export const ground = (scene, subdivisions = 1) =>
  CreateGround('floor', { width: 20, height: 20, subdivisions }, scene);

export function box(scene, position, width, height, depth) {
  return Object.assign(CreateBox('box', { width, height, depth }, scene), { position });
}

/** A floor of 20 by 20, with a wall along x = 0 from z = -4 to 4. */
const walledFloor = (scene) => [ground(scene), box(scene, v(0, 0), 0.4, 3, 8)];

export async function createLevel({ kind = 'addons', build = walledFloor, bake = {} } = {}) {
  const stage = createScene();
  const meshes = build(stage.scene);
  const plugin = await PLUGINS[kind]();
  plugin.createNavMesh(meshes, { ...BAKE, expectedLayersPerTile: 4, ...bake });
  for (const mesh of meshes) mesh.isVisible = false;
  return { ...stage, plugin };
}

/** `before` has the plugin before there is a crowd. */
export async function createGame(name, { before, options, ...settings } = {}) {
  const level = await createLevel(settings);
  before?.(level.plugin);
  const crowd = await CROWDS[name](level, options);
  const reached = [];
  crowd.onReachTargetObservable.add(({ agentIndex, destination }) => reached.push([agentIndex, destination.x]));
  const add = (position, parameters = {}, node = new TransformNode('agent', level.scene)) =>
    crowd.addAgent(position, { ...PARAMETERS, ...parameters }, node);

  /** Sends a new agent on a walk. `swerve` is the furthest that it got along z from its start. */
  function walk(from, to, parameters = {}, seconds = 20) {
    const index = add(from, parameters);
    let swerve = 0;
    // The older plugin cuts its obstacles a tile a frame.
    level.play(0.5);
    crowd.agentGoto(index, to);
    level.play(seconds, () => {
      swerve = Math.max(swerve, Math.abs(crowd.getAgentPosition(index).z - from.z));
    });
    const end = crowd.getAgentPosition(index);
    crowd.removeAgent(index);
    return { swerve, end, arrived: gap(end, to) < 0.3 };
  }
  return { ...level, crowd, reached, add, walk };
}
