import '@babylonjs/core/Culling/ray.js';
import { PointerEventTypes } from '@babylonjs/core/Events/pointerEvents.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from 'bitecs-crowd';

export function sendOnClick(scene: Scene, crowd: Crowd) {
  scene.onPointerObservable.add(({ pickInfo }) => {
    const goal = pickInfo?.pickedPoint && crowd.nearestPoint(pickInfo.pickedPoint, 2);
    if (goal) for (const entity of crowd.agents) crowd.setGoal(entity, goal);
  }, PointerEventTypes.POINTERTAP);
}
