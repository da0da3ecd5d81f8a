import '@babylonjs/core/Culling/ray.js'; // lets Babylon find what is under the pointer
import { PointerEventTypes } from '@babylonjs/core/Events/pointerEvents.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from 'bitecs-crowd';

export function moveOnClick(scene: Scene, crowd: Crowd, entity: number) {
  scene.onPointerObservable.add(({ pickInfo }) => {
    const goal = pickInfo?.pickedPoint && crowd.nearestPoint(pickInfo.pickedPoint, 2);
    if (goal) crowd.setGoal(entity, goal);
  }, PointerEventTypes.POINTERTAP);
}
