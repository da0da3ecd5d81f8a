// The cameras that a scene is drawn with. Under a frame graph the scene has no active one: its tasks hold them.
import type { Camera } from '@babylonjs/core/Cameras/camera.js';
import type { FrameGraphTask } from '@babylonjs/core/FrameGraph/frameGraphTask.js';
import type { Scene } from '@babylonjs/core/scene.js';

export function camerasOf(scene: Scene): readonly Camera[] {
  const tasks: readonly (FrameGraphTask & { camera?: Camera })[] | undefined = scene.frameGraph?.tasks;
  if (tasks) return [...new Set(tasks.flatMap(({ camera, disabled }) => (camera && !disabled ? camera : [])))];
  if (scene.activeCameras?.length) return scene.activeCameras;
  return scene.activeCamera ? [scene.activeCamera] : [];
}

/** The camera that the player looks through. */
export function mainCameraOf(scene: Scene): Camera | null {
  if (!scene.frameGraph) return scene.activeCamera;
  // Early frame graphs have no findMainCamera.
  return scene.cameraToUseForPointers ?? scene.frameGraph.findMainCamera?.() ?? camerasOf(scene).at(-1) ?? null;
}
