import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from 'bitecs-crowd';
import { attachOverlays, type CrowdView } from 'bitecs-crowd/babylon';

/** Shows the navmesh and the routes, and the reasoning of whoever is clicked. */
export function explain(scene: Scene, crowd: Crowd, view: CrowdView) {
  const overlays = attachOverlays(scene, crowd, { navMesh: true, routes: true });
  scene.onPointerDown = () => overlays.configure({ selected: view.pick(scene.pointerX, scene.pointerY) ?? null });
  return overlays;
}
