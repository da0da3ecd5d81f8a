import type { RecastNavigationJSPluginV2 } from '@babylonjs/addons/navigation/plugin/RecastNavigationJSPlugin.js';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { createBabylonCrowd } from 'bitecs-crowd/babylon';

export async function switchCrowd(scene: Scene, plugin: RecastNavigationJSPluginV2, guard: TransformNode, to: Vector3) {
  // Before: const crowd = plugin.createCrowd(100, 0.3, scene);
  const crowd = await createBabylonCrowd(scene, { plugin, capacity: 100 });

  const body = { radius: 0.3, height: 1.8, maxSpeed: 1.5, maxAcceleration: 8 };
  const steering = { collisionQueryRange: 3, pathOptimizationRange: 0, separationWeight: 1 };
  const index = crowd.addAgent(guard.position, { ...body, ...steering }, guard);
  crowd.agentGoto(index, to);
  crowd.onReachTargetObservable.add(() => guard.setEnabled(false));
}
