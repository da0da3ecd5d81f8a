// Zooming toward the pointer casts a ray.
import '@babylonjs/core/Culling/ray.js';
import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import type { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Scene } from '@babylonjs/core/scene.js';
import type { CharacterOptions } from 'bitecs-crowd/babylon';
import { type GltfFiles, guessClips, loadGltf } from '../gltf.js';
import type { Level, Scenery } from '../levels/level.js';
import type { CameraPose } from '../state.js';
import { addDaylight } from './daylight.js';

/** A Babylon scene with a level in it. Two models side by side have one each. */
export interface Stage {
  scene: Scene;
  camera: ArcRotateCamera;
  shadows: ShadowGenerator;
  scenery: Scenery;
  /** The visitor's own, if any. */
  character: CharacterOptions | undefined;
}

function orbitCamera(scene: Scene): ArcRotateCamera {
  const camera = new ArcRotateCamera('camera', 0, 1, 50, Vector3.Zero(), scene);
  camera.minZ = 0.5;
  camera.maxZ = 4000;
  camera.lowerRadiusLimit = 2.5;
  camera.upperRadiusLimit = 900;
  camera.upperBetaLimit = 1.52;
  camera.wheelDeltaPercentage = 0.01;
  camera.useNaturalPinchZoom = true;
  camera.mapPanning = true;
  // The arrow keys steer the player.
  camera.inputs.removeByType('ArcRotateCameraKeyboardMoveInput');
  return camera;
}

export const poseOf = ({ alpha, beta, radius, target }: ArcRotateCamera): CameraPose => [
  alpha,
  beta,
  radius,
  target.x,
  target.y,
  target.z,
];

export function setPose(camera: ArcRotateCamera, [alpha, beta, radius, x, y, z]: CameraPose): void {
  camera.target.set(x, y, z);
  Object.assign(camera, { alpha, beta, radius });
}

export async function createStage(engine: AbstractEngine, level: Level, characterFiles?: GltfFiles): Promise<Stage> {
  const scene = new Scene(engine);
  try {
    scene.detachControl();
    scene.skipPointerMovePicking = scene.skipPointerDownPicking = scene.skipPointerUpPicking = true;
    const camera = orbitCamera(scene);
    const shadows = addDaylight(scene, camera);
    const scenery = await level.build(scene);
    for (const mesh of scenery.shadowCasters) shadows.addShadowCaster(mesh, false);
    const model = characterFiles && !level.hasOwnCast ? await loadGltf(characterFiles, scene) : undefined;
    return { scene, camera, shadows, scenery, character: model && { model, clips: guessClips(model) } };
  } catch (error) {
    scene.dispose();
    throw error;
  }
}
