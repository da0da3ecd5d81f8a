import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Crowd } from 'bitecs-crowd';
import { attachCrowd, prepareCharacter } from 'bitecs-crowd/babylon';

export async function showGuards(scene: Scene, crowd: Crowd, url: string) {
  const model = await LoadAssetContainerAsync(url, scene);
  const guard = await prepareCharacter({ model, clips: { idle: 'Idle', walk: 'Walk', run: 'Run' } });
  const view = attachCrowd(scene, crowd, { characters: { guard, citizen: 'person' } });

  const captain = crowd.addAgent({ position: { x: 0, y: 0, z: 0 } });
  view.setLook(captain, { character: 'guard', tint: { r: 1, g: 0.8, b: 0.3 }, scale: 1.1 });
  return view;
}
