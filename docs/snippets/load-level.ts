import '@babylonjs/loaders/glTF/2.0/index.js';
import { ImportMeshAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';

export async function loadLevel(url: string, scene: Scene, showProgress: (fraction: number) => void) {
  const { meshes } = await ImportMeshAsync(url, scene);
  // Stop baking if the player leaves the level.
  const leaving = new AbortController();
  scene.onDisposeObservable.addOnce(() => leaving.abort());
  return navMeshFromMeshes(meshes, { agentRadius: 0.3, onProgress: showProgress, signal: leaving.signal });
}
