import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from 'bitecs-crowd';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { Kit } from '../kit.js';
import { townErrands } from '../town/errands.js';
import { layGround } from '../town/ground.js';
import { layOutTown } from '../town/layout.js';
import { CELL_SIZE, GATE_WIDTH, suburbsFor, WALL } from '../town/plan.js';
import { GATE_HEIGHT, portcullis } from '../town/stonework.js';
import { errandActivity, type Gate, type Level, type Scenery } from './level.js';

const RAISED = GATE_HEIGHT - 1.1;
const GATE_SPEED = 4;
const GATEWAY = {
  position: { x: 0, y: GATE_HEIGHT / 2, z: WALL },
  size: { x: GATE_WIDTH + 1, y: GATE_HEIGHT, z: 0.4 },
};

function northGate(scene: Scene): Gate {
  const kit = new Kit();
  portcullis(kit);
  const bars = kit.toMesh('portcullis', scene);
  bars.position.set(0, RAISED, WALL);
  const obstacles = new WeakMap<Crowd, number>();
  let height = RAISED;
  return {
    setClosed(crowd, closed) {
      const obstacle = obstacles.get(crowd);
      height = closed ? 0 : RAISED;
      if (closed && obstacle === undefined) obstacles.set(crowd, crowd.addObstacle(GATEWAY));
      if (closed || obstacle === undefined) return;
      crowd.removeObstacle(obstacle);
      obstacles.delete(crowd);
    },
    animate(seconds) {
      const left = height - bars.position.y;
      bars.position.y += Math.sign(left) * Math.min(Math.abs(left), GATE_SPEED * seconds);
      return Math.abs(left) > 1e-4;
    },
  };
}

function buildTown(scene: Scene, suburbs: number): Scenery {
  const site = layOutTown(suburbs);
  const collision = site.collision.toMesh('collision', scene);
  collision.isVisible = false;
  layGround(scene, suburbs);
  return {
    shadowCasters: [site.scenery.toMesh('town', scene)],
    ground: [collision],
    gate: northGate(scene),
    overview: (aspect) => [aspect > 1 ? -1.72 : -1.6, 1.16, 47, 0, 3, 11],
    bake: (options) => navMeshFromMeshes(collision, { ...options, cellSize: CELL_SIZE }),
    populate: (crowd, people) => errandActivity(crowd, townErrands(crowd, site.sights, people), { x: -2, y: 0, z: -9 }),
  };
}

/** The town gains streets outside its wall as the crowd grows. */
export function townLevel(people: number): Level {
  const suburbs = suburbsFor(people);
  return {
    key: `town ${suburbs}`,
    title: 'Market day',
    description: 'Everyone has an errand. Steer the one under the gold marker with W A S D or the arrow keys.',
    capacity: (count) => count + 1,
    build: (scene) => buildTown(scene, suburbs),
  };
}
