import type { RecastNavigationJSPluginV2 } from '@babylonjs/addons/navigation/plugin/RecastNavigationJSPlugin.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { createWorld } from 'bitecs';
import { createCrowd, type Point } from 'bitecs-crowd';
import { attachCrowd } from 'bitecs-crowd/babylon';

/** A person in centimetres. The other settings follow from these. */
const PERSON = { radius: 25, height: 180, speed: 130 };

/** `asset` is what the Editor gives a script for a `.navmesh` asset. */
export async function peopleOnEditorMesh(scene: Scene, asset: RecastNavigationJSPluginV2, places: Point[]) {
  if (!asset.navMesh) throw new Error('The asset has no navmesh; bake it in the Editor.');
  const crowd = await createCrowd(createWorld(), { navMesh: asset.navMesh });
  attachCrowd(scene, crowd);
  const people = places.map((position) => crowd.addAgent({ ...PERSON, position }));
  return { crowd, people };
}
