import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from 'bitecs-crowd';
import { Kit } from '../kit.js';
import { GATE_WIDTH, WALL } from './plan.js';
import { GATE_HEIGHT, portcullis } from './stonework.js';

export interface Gate {
  /** Blocks or frees the way in this crowd. */
  setClosed(crowd: Crowd, closed: boolean): void;
  /** Moves the bars toward where they belong, and returns whether they have further to go. */
  animate(seconds: number): boolean;
}

const RAISED = GATE_HEIGHT - 1.1;
const GATE_SPEED = 4;
const GATEWAY = {
  position: { x: 0, y: GATE_HEIGHT / 2, z: WALL },
  size: { x: GATE_WIDTH + 1, y: GATE_HEIGHT, z: 0.4 },
};

export function northGate(scene: Scene): Gate {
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
