import { Node } from '@babylonjs/core/node.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { checkKeys, checkPositive, checkRange, describe } from '../../src/check.js';
import type { Crowd } from '../api.js';
import type { AttachOptions, CrowdView } from './view-api.js';
import { View } from './view.js';

const OPTIONS = ['characters', 'update', 'scale', 'parent', 'shadows', 'cull', 'detailPixels'];

function checkArguments(scene: Scene, crowd: Crowd, options: AttachOptions): void {
  if (!scene?.onBeforeRenderObservable || scene.isDisposed) {
    throw new TypeError(`scene is ${describe(scene)}; give a Babylon Scene that has not been disposed of.`);
  }
  if (!crowd?.components)
    throw new TypeError(`crowd is ${describe(crowd)}; give the result of \`await createCrowd(…)\`.`);
  if (crowd.disposed) throw new Error('The crowd has been disposed of; create another.');
  checkKeys('attachCrowd', options, OPTIONS);
  if (options.scale !== undefined && options.scale !== 'body') checkPositive('scale', options.scale);
  if (options.detailPixels !== undefined) checkRange('detailPixels', options.detailPixels, 0, Infinity);
  if (options.parent && !(options.parent instanceof Node)) {
    throw new TypeError(`parent is ${describe(options.parent)}; give a TransformNode.`);
  }
  if ([options.shadows ?? []].flat().some((generator) => typeof generator?.addShadowCaster !== 'function')) {
    throw new TypeError(`shadows is ${describe(options.shadows)}; give a ShadowGenerator, or a list of them.`);
  }
  if (options.characters && Object.keys(options.characters).length === 0) {
    throw new RangeError('characters is empty; name at least one, or leave it out for the built-in person.');
  }
}

/** Updates the crowd before each frame and draws its agents as animated characters, in a few draw calls. */
export function attachCrowd(scene: Scene, crowd: Crowd, options: AttachOptions = {}): CrowdView {
  checkArguments(scene, crowd, options);
  return new View(scene, crowd, options);
}
