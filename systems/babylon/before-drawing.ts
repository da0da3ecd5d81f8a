import type { Scene } from '@babylonjs/core/scene.js';
import { listen, type Unsubscribe } from './listen.js';

/** Calls `work` in each render, after all of the game's before-render code, which may move the camera or step the crowd. */
export function beforeDrawing(scene: Scene, work: () => void): Unsubscribe[] {
  let missed = false;
  return [
    listen(scene.onBeforeRenderTargetsRenderObservable, () => {
      missed = false;
      work();
    }),
    // Under a frame graph, early versions of Babylon 8 have no later moment than this.
    listen(scene.onBeforeRenderObservable, () => {
      if (missed) work();
      missed = true;
    }),
  ];
}
