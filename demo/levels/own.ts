// A level that the visitor drops on the page.
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from 'bitecs-crowd';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { type GltfFiles, loadGltf } from '../gltf.js';
import { Errands } from '../people/errands.js';
import { sample, walkableSpots } from '../people/spots.js';
import { Random } from '../random.js';
import { type Activity, errandActivity, type Level, overviewOf, type Scenery } from './level.js';

/** A level of unknown shape is filled no further, since it may be all doors and narrow bridges. */
const SPOTS_PER_PERSON = 5;

function wander(crowd: Crowd, people: number): Activity {
  const random = new Random(1);
  const all = walkableSpots(crowd, random);
  if (all.length < 3) throw new RangeError('The level has no floor large enough for a crowd; export it in metres.');
  const [playerStart, ...spots] = sample(all, all.length, random, () => 1);
  const count = Math.min(people, Math.ceil(spots.length / SPOTS_PER_PERSON));
  return errandActivity(
    crowd,
    new Errands(crowd, spots, count, random, (from, to) => Number(from.island === to.island)),
    playerStart,
  );
}

async function buildOwn(scene: Scene, files: GltfFiles): Promise<Scenery> {
  const container = await loadGltf(files, scene);
  // The stage has its own.
  for (const light of container.lights.splice(0)) light.dispose();
  container.addAllToScene();
  const { meshes } = container;
  for (const mesh of meshes) if (!mesh.isAnInstance) mesh.receiveShadows = true;
  const { min, max } = meshes[0].getHierarchyBoundingVectors();
  return {
    shadowCasters: meshes,
    ground: meshes,
    overview: (aspect) => overviewOf(min.add(max).scale(0.5), max.x - min.x, max.z - min.z, aspect),
    bake: (options) => navMeshFromMeshes(meshes, options),
    populate: wander,
  };
}

let levelsSoFar = 0;

export function ownLevel(files: GltfFiles): Level {
  return {
    key: `own ${++levelsSoFar}`,
    title: files.main.name,
    description: 'People wander over its larger floors, as many as there is room for.',
    capacity: (people) => people + 1,
    build: (scene) => buildOwn(scene, files),
  };
}
