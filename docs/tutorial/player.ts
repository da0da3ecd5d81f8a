import '@babylonjs/core/Culling/ray.js'; // lets Babylon find what is under the pointer
import { PointerEventTypes } from '@babylonjs/core/Events/pointerEvents.js';
import type { Crowd } from 'bitecs-crowd';
import type { CrowdView } from 'bitecs-crowd/babylon';
import { scene } from './level.js';

export const START = { x: -10, y: 0, z: -6 };

export function addPlayer(crowd: Crowd, view: CrowdView) {
  const player = crowd.addAgent({ position: START, speed: 3, priority: 5 });
  view.setLook(player, { tint: { r: 1, g: 0.8, b: 0 }, scale: 1.25 });

  scene.onPointerObservable.add(({ pickInfo }) => {
    if (pickInfo?.pickedPoint) crowd.setGoal(player, pickInfo.pickedPoint);
  }, PointerEventTypes.POINTERTAP);
  return player;
}
