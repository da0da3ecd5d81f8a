// The built-in character.
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { addBaseLight } from '../base-light.js';
import type { Character } from '../drawing/character.js';
import { personActions } from './actions.js';
import { BUILDS, farBody, nearBody } from './body.js';
import { bakePersonPoses, PERSON_GAITS } from './gait.js';
import { HEIGHT } from './skeleton.js';
import { dressPerson, WardrobePlugin } from './wardrobe.js';

export function createPerson(scene: Scene, name: string): Character {
  const material = new StandardMaterial(`crowd ${name}`, scene);
  material.specularColor.set(0.03, 0.03, 0.03);
  // Stands in for light that bounces off the ground, without which faces go dark under a high sun.
  addBaseLight(material, 0.14);
  new WardrobePlugin(material);
  const poses = bakePersonPoses();
  return {
    ...PERSON_GAITS,
    name,
    poses,
    figures: BUILDS.map((build) => ({
      near: [nearBody(build).toPart(material)],
      far: [farBody(build).toPart(material)],
    })),
    height: HEIGHT,
    halfWidth: 0.25,
    sizeSpread: 0.09,
    dress: dressPerson,
    isTinted: () => true,
    aliases: new Map(),
    ...personActions(poses),
    dispose: () => material.dispose(),
  };
}
