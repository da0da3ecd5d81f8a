// Runs in the browser: a crowd under Babylon's effects and ways of running a frame.
import '@babylonjs/core/Engines/AbstractEngine/abstractEngine.views.js';
import '@babylonjs/core/Engines/Extensions/engine.multiRender.js';
import '@babylonjs/core/Engines/WebGPU/Extensions/engine.multiRender.js';
import '@babylonjs/core/Layers/effectLayerSceneComponent.js';
import '@babylonjs/core/PostProcesses/RenderPipeline/postProcessRenderPipelineManagerSceneComponent.js';
import '@babylonjs/core/Rendering/geometryBufferRendererSceneComponent.js';
import '@babylonjs/core/Rendering/prePassRendererSceneComponent.js';
import { FrameGraph } from '@babylonjs/core/FrameGraph/frameGraph.js';
import {
  backbufferColorTextureHandle,
  backbufferDepthStencilTextureHandle,
} from '@babylonjs/core/FrameGraph/frameGraphTypes.js';
import { FrameGraphObjectRendererTask } from '@babylonjs/core/FrameGraph/Tasks/Rendering/objectRendererTask.js';
import { FrameGraphClearTextureTask } from '@babylonjs/core/FrameGraph/Tasks/Texture/clearTextureTask.js';
import { GlowLayer } from '@babylonjs/core/Layers/glowLayer.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { MotionBlurPostProcess } from '@babylonjs/core/PostProcesses/motionBlurPostProcess.js';
import { TAARenderingPipeline } from '@babylonjs/core/PostProcesses/RenderPipeline/Pipelines/taaRenderingPipeline.js';
import { removeEntity } from 'bitecs';
import { attachCrowd, attachOverlays } from 'bitecs-crowd/babylon';
import { ROBOT_CLIPS, robotUrl } from './robot.js';
import { at, createCanvas, SIZE } from './set.js';

/** A few who stand, then more than a mesh's first buffers hold, then a frame of changing slots and one of walking. */
async function swell({ scene, crowd, camera, snap, photograph }, addEffect, settle = photograph) {
  camera.position.set(0, 14, -14);
  camera.setTarget(Vector3.Zero());
  const view = attachCrowd(scene, crowd, { update: false });
  const add = (first, count) =>
    Array.from({ length: count }, (_, k) =>
      crowd.addAgent({ position: at(((first + k) % 18) * 0.8 - 7, Math.floor((first + k) / 18) * 0.8 - 5) }),
    );
  const firstFew = add(0, 9);
  addEffect();
  const few = await settle();
  add(9, 291);
  const many = await settle();
  for (const entity of firstFew.slice(0, 5)) removeEntity(crowd.world, entity);
  for (const entity of firstFew.slice(5)) view.setLook(entity, { visible: false });
  const shuffled = snap();
  const settled = snap();
  for (const entity of crowd.agents) crowd.steer(entity, { x: 1, z: 0 });
  for (let tick = 0; tick < 10; tick++) crowd.step();
  return { few, many, shuffled, settled, moving: snap(), stopped: snap() };
}

const blur = ({ scene, camera }, byGeometryBuffer) => {
  const effect = new MotionBlurPostProcess(
    'blur',
    scene,
    1,
    camera,
    undefined,
    undefined,
    false,
    0,
    false,
    byGeometryBuffer,
  );
  // The strength is divided by the frame's time, which is long on a busy machine.
  Object.assign(effect, { motionStrength: 4, motionBlurSamples: 8 });
  scene.getAnimationRatio = () => 1;
};

export const motionBlur = (set) => swell(set, () => blur(set, false));
export const geometryBufferBlur = (set) => swell(set, () => blur(set, true));

/** A model that uses every kind of vertex attribute, before and after the blur adds its own. */
export async function richModelBlur(set) {
  const { scene, crowd, photograph } = set;
  const model = await LoadAssetContainerAsync(robotUrl(), scene);
  const pixel = (...color) => RawTexture.CreateRGBATexture(new Uint8Array([...color, 255]), 1, 1, scene, false);
  const textures = { albedoTexture: pixel(255, 255, 255), bumpTexture: pixel(128, 128, 255) };
  for (const mesh of model.meshes.filter(({ material }) => material)) {
    Object.assign(mesh.material, textures);
    for (const [kind, values] of Object.entries({ uv: [0, 0], color: [1, 1, 1, 1], tangent: [0.6, 0.48, 0.64, 1] })) {
      mesh.setVerticesData(kind, Array.from({ length: mesh.getTotalVertices() }, () => values).flat());
    }
  }
  attachCrowd(scene, crowd, { characters: { robot: { model, clips: ROBOT_CLIPS } }, update: false });
  crowd.addAgent({ position: at(0, 0) });
  const before = await photograph();
  blur(set, false);
  set.snap();
  return { before, after: await photograph() };
}

export function temporalAntialiasing(set) {
  const { scene, camera, snap } = set;
  const addEffect = () =>
    Object.assign(new TAARenderingPipeline('taa', scene, [camera]), { reprojectHistory: true, factor: 0.9 });
  // Its picture never comes to rest, so this waits only for something to be in it.
  const settle = async () => {
    for (let drawn = 0; drawn < 4; ) {
      await scene.whenReadyAsync(true);
      await new Promise((next) => setTimeout(next));
      if (snap().some((value, k) => k % 4 === 0 && value > 60)) drawn++;
    }
    return snap();
  };
  return swell(set, addEffect, settle);
}

export async function glow({ scene, crowd, photograph }) {
  attachCrowd(scene, crowd, { update: false });
  attachOverlays(scene, crowd, { personalSpace: true });
  crowd.addAgent({ position: at(0, 0) });
  const plain = await photograph();
  const layer = new GlowLayer('glow', scene, { mainTextureFixedSize: 64, blurKernelSize: 16 });
  layer.intensity = 3;
  const glowing = await photograph();
  layer.customEmissiveColorSelector = (_mesh, _subMesh, _material, color) => color.set(1, 0, 0, 1);
  return { plain, glowing, onPurpose: await photograph() };
}

/** The same view as usual and through a frame graph, of one agent near, one far and one behind the camera. */
export async function frameGraph({ scene, crowd, camera, photograph }) {
  camera.position.set(0, 2, -4);
  camera.setTarget(new Vector3(0, 1, 0));
  const view = attachCrowd(scene, crowd, { update: false });
  const overlays = attachOverlays(scene, crowd, { personalSpace: true });
  const [near] = [at(0, 0), at(3, 20), at(0, -20)].map((position) => crowd.addAgent({ position }));
  const usual = await photograph();
  overlays.configure({ personalSpace: false });
  const bare = await photograph();

  const graph = new FrameGraph(scene);
  const clear = Object.assign(new FrameGraphClearTextureTask('clear', graph), {
    color: scene.clearColor,
    clearDepth: true,
    targetTexture: backbufferColorTextureHandle,
    depthTexture: backbufferDepthStencilTextureHandle,
  });
  graph.addTask(clear);
  graph.addTask(
    Object.assign(new FrameGraphObjectRendererTask('objects', graph, scene), {
      camera,
      objectList: { meshes: scene.meshes, particleSystems: [] },
      targetTexture: clear.outputTexture,
      depthTexture: clear.outputDepthTexture,
    }),
  );
  await graph.buildAsync();
  scene.frameGraph = graph;
  overlays.configure({ personalSpace: true });
  const graphed = await photograph();
  return { usual, bare, graphed, drawn: view.drawn, picked: view.pick(SIZE / 2, SIZE / 2) === near };
}

/** The seconds that the crowd is given and that the engine measures, over some frames with two registered views. */
export async function twoViews({ engine, scene, crowd }) {
  const seconds = { given: 0, measured: 0 };
  const { update } = crowd;
  crowd.update = (time) => {
    seconds.given += time;
    return update(time);
  };
  attachCrowd(scene, crowd);
  for (const canvas of [createCanvas(), createCanvas()]) engine.registerView(canvas);
  engine.onBeginFrameObservable.add(() => (seconds.measured += engine.getDeltaTime() / 1000));
  engine.runRenderLoop(() => scene.render());
  await new Promise((done) => engine.onEndFrameObservable.add(() => engine.frameId >= 5 && done()));
  engine.stopRenderLoop();
  return { ...seconds, rendersPerFrame: scene.getFrameId() / engine.frameId };
}
