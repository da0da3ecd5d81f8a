import type { AssetContainer } from '@babylonjs/core/assetContainer.js';
import type { CrowdView } from 'bitecs-crowd/babylon';

export function showHero(view: CrowdView, entity: number, model: AssetContainer) {
  model.addAllToScene();
  const [idle, walk, run] = ['Idle', 'Walk', 'Run'].map(
    (name) => model.animationGroups.filter((group) => group.name === name)[0],
  );
  return view.bind(entity, model.meshes[0], { clips: { idle, walk, run }, matchLook: true });
}
