// A scene without a GPU, and a plain statement of what the vertex shader does with what it is fed.
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { LoadAssetContainerAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { createWorld } from 'bitecs';
import { createCrowd } from 'bitecs-crowd';
import { onTestFinished } from 'vitest';
import { robotUrl } from './robot.js';

Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;

export const FRAME = 1 / 60;
export const at = (x, z, y = 0) => ({ x, y, z });

/** The camera is 10 behind the origin and looks along +z. */
export function createScene({ rightHanded = false } = {}) {
  const engine = new NullEngine();
  Object.assign(engine.getCaps(), { instancedArrays: true, maxVertexUniformVectors: 1024 });
  engine.getDeltaTime = () => FRAME * 1000;
  const scene = new Scene(engine);
  scene.useRightHandedSystem = rightHanded;
  const camera = new FreeCamera('camera', new Vector3(0, 1, -10), scene);
  camera.setTarget(new Vector3(0, 1, 0));
  onTestFinished(() => engine.dispose());
  const play = (seconds, afterFrame = () => {}) => {
    for (let frame = 0; frame < Math.round(seconds / FRAME); frame++) {
      scene.render();
      afterFrame();
    }
  };
  return { scene, camera, play };
}

export async function createStage({ rightHanded = false } = {}) {
  const world = createWorld();
  const crowd = await createCrowd(world, { capacity: 400, entityCapacity: 1000 });
  onTestFinished(() => crowd.dispose());
  return { ...createScene({ rightHanded }), world, crowd };
}

export const loadRobot = (scene, options?) => LoadAssetContainerAsync(robotUrl(options), scene);

/** Draws everyone in full, wherever the camera is. */
export const EVERYONE = { cull: false, detailPixels: 0 };

/** Every instance of some size that the view has handed to Babylon. */
export function instancesOf(view) {
  return view.meshes.flatMap((mesh) => {
    const { matrixData, previousMatrixData } = mesh._thinInstanceDataStorage;
    const { instanceColor, bakedVertexAnimationSettingsInstanced } = mesh._userThinInstanceBuffersStorage.data;
    return Array.from({ length: mesh.thinInstanceCount }, (_, k) => {
      const matrix = Matrix.FromArray(matrixData, k * 16).multiply(mesh.getWorldMatrix());
      return {
        mesh,
        matrix,
        position: matrix.getTranslation(),
        previous: previousMatrixData && Vector3.FromArray(previousMatrixData, k * 16 + 12),
        scale: matrix.m[5],
        yaw: Math.atan2(matrix.m[8], matrix.m[10]),
        color: [...instanceColor.subarray(k * 4, k * 4 + 4)],
        pose: [...bakedVertexAnimationSettingsInstanced.subarray(k * 4, k * 4 + 4)],
      };
    }).filter(({ scale }) => scale > 0);
  });
}

/** An instance's vertices, in its own space or in the world's. */
export function verticesOf({ mesh, matrix, pose: [row, , weight, otherRow] }, space = 'world') {
  const { width, _bufferView: table } = mesh.bakedVertexAnimationManager.texture.getInternalTexture();
  const bones = new Float64Array(width * 4);
  for (const [place, share] of [
    [row, 1 - weight],
    [otherRow, weight],
  ]) {
    const first = Math.floor(place) * bones.length;
    const between = place % 1;
    for (let k = 0; k < bones.length; k++) {
      bones[k] += share * (table[first + k] * (1 - between) + table[first + bones.length + k] * between);
    }
  }
  const [p, indices, weights] = ['position', 'matricesIndices', 'matricesWeights'].map((kind) =>
    mesh.getVerticesData(kind),
  );
  return Array.from({ length: p.length / 3 }, (_, vertex) => {
    const sum = [0, 0, 0];
    for (let k = vertex * 4; k < vertex * 4 + mesh.numBoneInfluencers; k++) {
      for (let axis = 0; axis < 3; axis++) {
        const m = indices[k] * 16 + axis;
        const turned = p[vertex * 3] * bones[m] + p[vertex * 3 + 1] * bones[m + 4] + p[vertex * 3 + 2] * bones[m + 8];
        sum[axis] += weights[k] * (turned + bones[m + 12]);
      }
    }
    return space === 'world' ? Vector3.TransformCoordinates(Vector3.FromArray(sum), matrix) : Vector3.FromArray(sum);
  });
}

/**
 * Over frames of vertices: how far the lowest point moves while it is within `touch` of the ground, as a share of the
 * `speed` that the body has meanwhile, and in what share of the frames it is that low.
 */
export function footSlide(frames, speed, touch = 0.015) {
  const slides = frames.slice(1).flatMap((now, frame) => {
    const before = frames[frame];
    const heights = now.map(({ y }, k) => Math.max(y, before[k].y));
    const lowest = heights.indexOf(Math.min(...heights));
    if (heights[lowest] > touch) return [];
    return [Math.hypot(now[lowest].x - before[lowest].x, now[lowest].z - before[lowest].z)];
  });
  const slide = slides.reduce((sum, distance) => sum + distance, 0) / (slides.length * FRAME * speed);
  return { slide, planted: slides.length / (frames.length - 1) };
}

/** Walks one agent at a steady speed, and measures its feet once it is under way. */
export function walkAndWatch({ crowd, play }, entity, speed, vertices) {
  crowd.configure(entity, { speed });
  crowd.steer(entity, { x: 0.6 * speed, z: -0.8 * speed });
  play(1.5);
  const frames = [];
  play(2, () => frames.push(vertices()));
  return footSlide(frames, speed);
}

/** Where Babylon itself would draw the model's vertices. */
export function babylonVertices(model) {
  for (const node of [model.meshes[0], ...model.meshes[0].getDescendants()]) node.computeWorldMatrix(true);
  for (const skeleton of model.skeletons) skeleton.prepare(true);
  return model.meshes.flatMap((mesh) => {
    const data = mesh.getPositionData(true) ?? [];
    return Array.from({ length: data.length / 3 }, (_, k) =>
      Vector3.TransformCoordinates(Vector3.FromArray(data, k * 3), mesh.getWorldMatrix()),
    );
  });
}

export const gapBetween = (ours, theirs) =>
  Math.max(...theirs.map((vertex) => Math.min(...ours.map((near) => Vector3.Distance(near, vertex)))));

export function groupsOf(model) {
  const named = (name) => model.animationGroups.find((group) => group.name === name);
  return { idle: named('Idle'), walk: named('Walk'), run: named('Run') };
}

export const topOf = (vertices) => Math.max(...vertices.map(({ y }) => y));
