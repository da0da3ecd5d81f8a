import type { Scene } from '@babylonjs/core/scene.js';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { townErrands } from '../town/errands.js';
import { northGate } from '../town/gate.js';
import { layGround } from '../town/ground.js';
import { layOutTown } from '../town/layout.js';
import { CELL_SIZE, suburbsFor } from '../town/plan.js';
import { errandActivity, type Level, type Scenery } from './level.js';

function buildTown(scene: Scene, suburbs: number): Scenery {
  const site = layOutTown(suburbs);
  const collision = site.collision.toMesh('collision', scene);
  collision.isVisible = false;
  layGround(scene, suburbs);
  const bakeWith: Scenery['bakeWith'] = (built, options) =>
    navMeshFromMeshes([collision, ...built], { ...options, cellSize: CELL_SIZE });
  return {
    shadowCasters: [site.scenery.toMesh('town', scene)],
    ground: [collision],
    gate: northGate(scene),
    overview: (aspect) => (aspect > 1 ? [-1.74, 1.21, 41, 0, 3, 9] : [-1.6, 1.16, 47, 0, 3, 11]),
    bake: (options) => bakeWith([], options),
    bakeWith,
    populate: (crowd, people) => errandActivity(crowd, townErrands(crowd, site.sights, people), { x: -2, y: 0, z: -9 }),
  };
}

/** The town gains streets outside its wall as the crowd grows. */
export function townLevel(people: number): Level {
  const suburbs = suburbsFor(people);
  return {
    key: `town ${suburbs}`,
    title: 'Market day',
    description: 'Steer the person under the gold marker with W A S D or the arrow keys.',
    capacity: (count) => count + 1,
    build: (scene) => buildTown(scene, suburbs),
  };
}
