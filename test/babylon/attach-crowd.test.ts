import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Ray } from '@babylonjs/core/Culling/ray.core.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { removeEntity } from 'bitecs';
import { attachCrowd } from 'bitecs-crowd/babylon';
import { describe, expect, test } from 'vitest';
import { at, createStage, EVERYONE, FRAME, instancesOf, verticesOf } from './support/stage.js';

const RED = { r: 1, g: 0, b: 0 };
const xs = (view) =>
  instancesOf(view)
    .map(({ position }) => Math.round(position.x))
    .sort((a, b) => a - b);
const castShadows = (scene) => new ShadowGenerator(64, new DirectionalLight('sun', new Vector3(1, -1, 0), scene));

test('any number of agents are drawn with the same meshes, each at its place and in varied clothes', async () => {
  const { scene, crowd, play } = await createStage();
  const view = attachCrowd(scene, crowd, EVERYONE);
  const meshes = [...scene.meshes];
  play(FRAME);
  expect(instancesOf(view)).toEqual([]);
  const places = Array.from({ length: 400 }, (_, k) => k * 2);
  const entities = places.map((x) => crowd.addAgent({ position: at(x, 0) }));
  play(FRAME);
  expect(xs(view)).toEqual(places);
  expect(scene.meshes).toEqual(meshes);
  expect(new Set(instancesOf(view).map(({ color }) => color.join())).size).toBeGreaterThan(380);
  for (const entity of entities.slice(1)) removeEntity(crowd.world, entity);
  play(FRAME);
  expect(xs(view)).toEqual([0]);
});

describe('looks', () => {
  test.each([
    [0.25, 1.8],
    [25, 180],
  ])('a body of radius %s is drawn up to %s tall', async (radius, height) => {
    const { scene, crowd, play } = await createStage();
    const view = attachCrowd(scene, crowd, EVERYONE);
    crowd.addAgent({ position: at(0, 0), radius });
    play(FRAME);
    const top = Math.max(...verticesOf(instancesOf(view)[0]).map(({ y }) => y));
    expect(top / height).toBeGreaterThan(0.9);
    expect(top / height).toBeLessThan(1.01);
  });

  test('each change keeps the others, and null undoes it', async () => {
    const { scene, crowd, play } = await createStage();
    const view = attachCrowd(scene, crowd, EVERYONE);
    const entity = crowd.addAgent({ position: at(0, 0) });
    const after = (look) => {
      view.setLook(entity, look);
      play(FRAME);
      return instancesOf(view)[0];
    };
    const plain = after({});
    after({ tint: RED });
    const large = after({ scale: 2 });
    expect([large.color.slice(0, 3), large.scale]).toEqual([[1, 0, 0], plain.scale * 2]);
    expect(after({ tint: null }).color).toEqual(plain.color);
    expect(after({ visible: false })).toBeUndefined();
  });

  test('an id that is reused within a frame starts afresh', async () => {
    const { scene, crowd, world, play } = await createStage();
    const view = attachCrowd(scene, crowd, EVERYONE);
    const first = crowd.addAgent({ position: at(0, 0), goal: at(0, 20) });
    play(FRAME);
    const [plain] = instancesOf(view);
    view.setLook(first, { tint: RED, scale: 3 });
    play(1);
    removeEntity(world, first);
    const second = crowd.addAgent({ position: at(5, 0), goal: at(-20, 0) });
    expect(second).toBe(first);
    play(FRAME);
    const [fresh] = instancesOf(view);
    expect([fresh.color, fresh.scale]).toEqual([plain.color, plain.scale]);
    expect(fresh.yaw).toBeCloseTo(-Math.PI / 2, 1);
    expect(view.pickWithRay(new Ray(new Vector3(5, 9, 0), Vector3.Down()))).toBe(second);
  });
});

describe.each([false, true])('what the camera sees (right-handed: %s)', (rightHanded) => {
  test('agents out of view are left out, and distant ones are cheap', async () => {
    const { scene, crowd, play } = await createStage({ rightHanded });
    const view = attachCrowd(scene, crowd, { detailPixels: 20 });
    // The view is 8.5 wide either side of the origin, so the second is only just cut by its edge.
    for (const position of [at(0, 0), at(8.6, 0), at(1, 90), at(14, 0), at(2, -15), at(3, 0, 12)])
      crowd.addAgent({ position });
    play(FRAME);
    expect(xs(view)).toEqual([0, 1, 9]);
    expect(view.drawn).toEqual({ near: 2, far: 1 });
    const triangles = (x) =>
      instancesOf(view)
        .find(({ position }) => position.x === x)
        .mesh.getTotalIndices();
    expect(triangles(1)).toBeLessThan(triangles(0) / 5);
  });

  test('picking gives the nearest agent under the pointer', async () => {
    const { scene, crowd, play } = await createStage({ rightHanded });
    const view = attachCrowd(scene, crowd);
    const behind = crowd.addAgent({ position: at(0, 3) });
    const front = crowd.addAgent({ position: at(0, 0) });
    play(FRAME);
    expect([view.pick(256, 128), view.pick(300, 128), view.pick(256, 20)]).toEqual([front, undefined, undefined]);
    expect(view.pickWithRay(new Ray(new Vector3(0, 1, -10), new Vector3(0, 0, 1), 5))).toBeUndefined();
    expect(view.pickWithRay(new Ray(new Vector3(0, 1, 1), new Vector3(0, 0, 1)))).toBe(behind);
    expect(view.pickWithRay(new Ray(new Vector3(1, 9, 0), Vector3.Down()))).toBeUndefined();
    view.setLook(front, { visible: false });
    expect(view.pick(256, 128)).toBe(behind);
  });
});

test('culling follows every active camera, as the game has just moved it', async () => {
  const { scene, camera, crowd, play } = await createStage();
  const view = attachCrowd(scene, crowd);
  for (const x of [0, 100, 200]) crowd.addAgent({ position: at(x, 0) });
  const flat = new FreeCamera('flat', new Vector3(100, 1, -10), scene);
  Object.assign(flat, { mode: Camera.ORTHOGRAPHIC_CAMERA, orthoLeft: -2, orthoRight: 2, orthoBottom: -1, orthoTop: 1 });
  scene.activeCameras = [camera, flat];
  scene.onBeforeRenderObservable.add(() => camera.position.set(200, 1, -100));
  play(FRAME);
  expect(xs(view)).toEqual([100, 200]);
  expect(view.drawn).toEqual({ near: 1, far: 1 });
});

test('an agent just out of view still casts its shadow into it', async () => {
  const { scene, crowd, play } = await createStage();
  const shadows = castShadows(scene);
  const view = attachCrowd(scene, crowd, { shadows });
  for (const x of [-12, -40]) crowd.addAgent({ position: at(x, 0) });
  play(FRAME);
  expect(xs(view)).toEqual([-12]);
  expect(shadows.getShadowMap().renderList).toHaveLength(view.meshes.length);
  const [{ mesh }] = instancesOf(view);
  expect(mesh.getBoundingInfo().intersectsPoint(new Vector3(-12, 1.7, 0))).toBe(true);
});

test('two crowds stand side by side in one scene, each under its own parent', async () => {
  const { scene, crowd, play } = await createStage();
  const other = (await createStage()).crowd;
  const parent = new TransformNode('right', scene);
  parent.position.x = 54;
  const left = attachCrowd(scene, crowd);
  const right = attachCrowd(scene, other, { parent });
  crowd.addAgent({ position: at(-4, 0) });
  const seen = other.addAgent({ position: at(-50, 0) });
  other.addAgent({ position: at(0, 0) });
  play(FRAME);
  expect([xs(left), xs(right)]).toEqual([[-4], [4]]);
  expect(right.pickWithRay(new Ray(new Vector3(4, 9, 0), Vector3.Down()))).toBe(seen);
  left.dispose();
  play(FRAME);
  expect(xs(right)).toEqual([4]);
});

describe('disposing', () => {
  const census = (scene) => [
    ...['meshes', 'transformNodes', 'materials', 'textures', 'skeletons', 'geometries'].map(
      (list) => scene[list].length,
    ),
    scene.onBeforeRenderObservable.hasObservers(),
  ];

  test.each(['view', 'crowd', 'parent'])('of the %s takes out all that the view put in the scene', async (what) => {
    const { scene, crowd, play } = await createStage();
    const shadows = castShadows(scene);
    const before = census(scene);
    const parent = new TransformNode('parent', scene);
    const view = attachCrowd(scene, crowd, { shadows, parent });
    const entity = crowd.addAgent({ position: at(0, 0) });
    play(FRAME);
    ({ view, crowd, parent })[what].dispose();
    play(2 * FRAME);
    if (what !== 'parent') parent.dispose(true);
    expect(census(scene)).toEqual(before);
    expect(shadows.getShadowMap().renderList).toHaveLength(0);
    expect(() => view.setLook(entity, {})).toThrow(/disposed of; call attachCrowd again/);
  });

  test('of the scene frees the view and leaves the crowd running', async () => {
    const { scene, crowd, play } = await createStage();
    const view = attachCrowd(scene, crowd);
    const entity = crowd.addAgent({ position: at(0, 0), goal: at(9, 0) });
    play(FRAME);
    scene.dispose();
    expect(view.meshes.every((mesh) => mesh.isDisposed())).toBe(true);
    expect(() => view.setLook(entity, {})).toThrow(/disposed of/);
    crowd.step();
    expect(crowd.components.Position.x[entity]).toBeGreaterThan(0);
  });

  test('from a listener, in the middle of a frame, is safe', async () => {
    const { scene, crowd, play } = await createStage();
    const view = attachCrowd(scene, crowd);
    crowd.addAgent({ position: at(0, 0), goal: at(0.5, 0) });
    crowd.on('arrived', () => view.dispose());
    play(3);
    expect(scene.meshes).toEqual([]);
  });
});

test('bad input names the value and changes nothing', async () => {
  const { scene, crowd, play } = await createStage();
  expect(() => attachCrowd(scene, Promise.resolve(crowd))).toThrow(/await createCrowd/);
  expect(() => attachCrowd(crowd, scene)).toThrow(/give a Babylon Scene/);
  expect(() => attachCrowd(scene, crowd, { scale: 0 })).toThrow(/scale is 0/);
  expect(() => attachCrowd(scene, crowd, { shadow: true })).toThrow(/no option "shadow"/);
  expect(() => attachCrowd(scene, crowd, { shadows: true })).toThrow(/shadows is true; give a ShadowGenerator/);
  expect(() => attachCrowd(scene, crowd, { parent: at(1, 0) })).toThrow(/parent is an object; give a/);
  expect(() => attachCrowd(scene, crowd, { characters: {} })).toThrow(/characters is empty/);
  expect(scene.meshes).toEqual([]);

  const view = attachCrowd(scene, crowd);
  const entity = crowd.addAgent({ position: at(0, 0) });
  expect(() => view.setLook(99, {})).toThrow(/entity is 99/);
  expect(() => view.setLook(entity, { character: 'orc' })).toThrow(/"orc"; give one of "person"/);
  expect(() => view.setLook(entity, { visible: false, tint: { ...RED, g: Number.NaN } })).toThrow(/tint.g is NaN/);
  play(FRAME);
  expect(xs(view)).toEqual([0]);
});
