import type { Scene } from '@babylonjs/core/scene.js';

/** Calls `work` in each render, after all of the game's before-render code, which may move the camera or step the crowd. */
export function beforeDrawing(scene: Scene, work: () => void): { remove(defer?: boolean): void }[] {
  let missed = false;
  return [
    scene.onBeforeRenderTargetsRenderObservable.add(() => {
      missed = false;
      work();
    }),
    // Under a frame graph, early versions of Babylon 8 have no later moment than this.
    scene.onBeforeRenderObservable.add(() => {
      if (missed) work();
      missed = true;
    }),
  ];
}
