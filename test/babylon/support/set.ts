// Runs in the browser: a small set, and a camera that takes its picture.
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';

export const SIZE = 160;
export const at = (x, z) => ({ x, y: 0, z });
export const createCanvas = () => Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE });

async function createEngine(api) {
  if (api === 'WebGL2') return new Engine(createCanvas(), false);
  const engine = new WebGPUEngine(createCanvas(), { antialias: false });
  await engine.initAsync();
  return engine;
}

/** A blue background, and the origin seen from above and from -z. */
export async function createSet(api, rightHanded = false) {
  const engine = await createEngine(api);
  const scene = new Scene(engine);
  scene.useRightHandedSystem = rightHanded;
  scene.clearColor.set(0, 0, 1, 1);
  const camera = new FreeCamera('camera', new Vector3(0, 3, -3), scene);
  camera.setTarget(new Vector3(0, 0.7, 0));
  const sun = new DirectionalLight('sun', new Vector3(-0.6, -1, 0.6), scene);
  const crowd = await createCrowd(createWorld(), { capacity: 400 });
  const context = new OffscreenCanvas(SIZE, SIZE).getContext('2d', { willReadFrequently: true });

  /** Draws one frame. */
  function snap() {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
    context.drawImage(engine.getRenderingCanvas(), 0, 0);
    return [...context.getImageData(0, 0, SIZE, SIZE).data];
  }

  /** Draws until every shader has compiled and nothing changes any more. */
  async function photograph() {
    let last = '';
    for (let alike = 0; alike < 2; ) {
      await scene.whenReadyAsync(true);
      await new Promise((next) => setTimeout(next));
      const picture = snap().join();
      alike = picture === last ? alike + 1 : 0;
      last = picture;
    }
    return snap();
  }
  return { engine, scene, camera, sun, crowd, snap, photograph };
}
