import { Animation } from '@babylonjs/core/Animations/animation.js';
import { AnimationGroup } from '@babylonjs/core/Animations/animationGroup.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { removeEntity } from 'bitecs';
import { attachCrowd, prepareCharacter } from 'bitecs-crowd/babylon';
import { describe, expect, test, vi } from 'vitest';
import { ROBOT, ROBOT_CLIPS as clips } from './support/robot.js';
import {
  at,
  topOf,
  babylonVertices,
  createStage,
  EVERYONE,
  FRAME,
  gapBetween,
  groupsOf,
  instancesOf,
  loadRobot,
  verticesOf,
  walkAndWatch,
} from './support/stage.js';

async function oneRobot({ rightHanded = false, file = {}, character = {}, options = {} } = {}) {
  const stage = await createStage({ rightHanded });
  const model = await loadRobot(stage.scene, file);
  const characters = { robot: { model, clips, ...character } };
  const view = attachCrowd(stage.scene, stage.crowd, { ...EVERYONE, characters, ...options });
  const entity = stage.crowd.addAgent({ position: at(0, 0) });
  const vertices = () => verticesOf(instancesOf(view)[0]);
  return { ...stage, model, view, entity, vertices, walk: (speed) => walkAndWatch(stage, entity, speed, vertices) };
}

/** An instance's volume, and how far it reaches along each axis. */
function shapeOf(instance) {
  const vertices = verticesOf(instance, 'own');
  const indices = instance.mesh.getIndices();
  let volume = 0;
  for (let k = 0; k < indices.length; k += 3) {
    volume += vertices[indices[k]].dot(vertices[indices[k + 1]].cross(vertices[indices[k + 2]])) / 6;
  }
  const along = ['x', 'y', 'z'].map((axis) => vertices.map((vertex) => vertex[axis]));
  return [volume, ...along.flatMap((values) => [Math.min(...values), Math.max(...values)])];
}

describe('a rigged glTF', () => {
  // The last two blend walk and run, which this file starts on opposite feet.
  test.each([0.7, 1.3, 1.8, 2.4])('keeps its planted foot still at %s m/s', async (speed) => {
    const { slide, planted } = (await oneRobot()).walk(speed);
    expect(planted).toBeGreaterThan(0.95);
    expect(slide).toBeLessThan(0.15);
  });

  test.each([
    ['in a right-handed scene', { rightHanded: true }],
    ['with root motion', { file: { rootMotion: true } }],
    ['facing +x', { rightHanded: true, file: { yaw: Math.PI / 2 }, character: { facing: -Math.PI / 2 } }],
    ['with only a walk', { character: { clips: { walk: 'Walk' } } }],
    ['at twice the size', { options: { scale: 2 } }],
  ])('does so %s', async (_, setup) => {
    expect((await oneRobot(setup)).walk(1.3).slide).toBeLessThan(0.15);
  });

  test('takes the stride that it is given', async () => {
    const { slide } = (await oneRobot({ character: { stride: { walk: 2 * ROBOT.walkStride } } })).walk(2.5);
    expect(slide).toBeCloseTo(0.5, 1);
  });

  test.each([false, true])('runs in the pose that Babylon gives its clip (right-handed: %s)', async (rightHanded) => {
    const { model, view, walk } = await oneRobot({ rightHanded });
    walk(4);
    const ours = verticesOf(instancesOf(view)[0], 'own');
    const { run } = groupsOf(model);
    run.start().pause();
    const gaps = Array.from({ length: 100 }, (_, k) => {
      run.goToFrame((run.to * k) / 100);
      return gapBetween(ours, babylonVertices(model));
    });
    expect(Math.min(...gaps)).toBeLessThan(0.02);
    expect(Math.max(...gaps)).toBeGreaterThan(0.3);
  });

  test('is one draw for each material, and much simpler from afar', async () => {
    const { view, play, vertices } = await oneRobot({ file: { cuts: 12 }, options: { detailPixels: 1000 } });
    const [near, far] = view.meshes;
    expect(near.subMeshes.map((part) => part.getMaterial().name).sort()).toEqual(['felt', 'paint']);
    expect(far.getTotalIndices()).toBeLessThan(near.getTotalIndices() / 2);
    play(FRAME);
    expect(view.drawn).toEqual({ near: 0, far: 1 });
    expect(Math.max(...vertices().map(({ y }) => y))).toBeCloseTo(ROBOT.height, 1);
  });

  test('keeps its shape, its colours and its limbs in under 500 triangles', async () => {
    const [near, far] = await Promise.all(
      [0, 1000].map((detailPixels) => oneRobot({ file: { cuts: 24 }, options: { detailPixels } })),
    );
    const trianglesOf = ({ view }) => instancesOf(view)[0].mesh.getTotalIndices() / 3;
    for (const { crowd, entity, play } of [near, far]) {
      crowd.configure(entity, { speed: 4 });
      crowd.steer(entity, { x: 0, z: 4 });
      play(1.5);
    }
    expect(trianglesOf(near)).toBeGreaterThan(6000);
    expect(trianglesOf(far)).toBeLessThan(500);
    expect(far.view.meshes[1].subMeshes.map((part) => part.getMaterial().name).sort()).toEqual(['felt', 'paint']);
    // Boxes that keep their volume and their reach have kept their corners.
    const [full, simple] = [near, far].map(({ view }) => shapeOf(instancesOf(view)[0]));
    for (const [k, value] of full.entries()) expect(simple[k]).toBeCloseTo(value, 2);
  });

  test('has its unposed vertices at its own size, from which Babylon takes the motion of a pixel', async () => {
    const { scene, crowd } = await createStage();
    const model = await loadRobot(scene);
    model.meshes[0].scaling.scaleInPlace(0.01);
    const view = attachCrowd(scene, crowd, { characters: { robot: { model, clips } } });
    const heights = view.meshes[0].getVerticesData('position').filter((_, k) => k % 3 === 1);
    expect(Math.max(...heights) / 0.01).toBeCloseTo(ROBOT.height, 1);
  });

  test.each([
    ['its hat', ['hat'], 1.6],
    ['the joint that its hat hangs from', ['spine'], 1.6],
    ['its root', ['__root__'], 1.8],
    ['its root and its hat', ['__root__', 'hat'], 1.6],
    ['every mesh, to hide it', ['hat', 'torso', 'legs_primitive0', 'legs_primitive1'], 1.8],
  ])('with %s disabled is as tall as what is left', async (_, names, height) => {
    const { scene, crowd, play } = await createStage();
    const model = await loadRobot(scene);
    for (const node of [...model.meshes, ...model.transformNodes])
      if (names.includes(node.name)) node.setEnabled(false);
    const view = attachCrowd(scene, crowd, { ...EVERYONE, characters: { robot: { model, clips } }, scale: 1 });
    crowd.addAgent({ position: at(0, 0) });
    play(FRAME);
    expect(topOf(verticesOf(instancesOf(view)[0]))).toBeCloseTo(height, 1);
  });

  test('can be prepared while frames are drawn and the game uses the model, with the same result', async () => {
    const { scene, crowd } = await createStage();
    const model = await loadRobot(scene, { cuts: 8 });
    groupsOf(model).idle.stop();
    const bakedBy = (robot) =>
      attachCrowd(scene, crowd, { characters: { robot } }).meshes.map((mesh) => [
        mesh.getVerticesData('position').join(),
        mesh.bakedVertexAnimationManager.texture.getInternalTexture()._bufferView.join(),
      ]);
    const atOnce = bakedBy({ model, clips });

    // A clock that jumps makes it pause wherever it can, however fast the machine is.
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
    let robot;
    const preparing = prepareCharacter({ model, clips }).then((prepared) => (robot = prepared));
    const { position } = model.meshes[0];
    let turns = 0;
    for (; !robot; turns++) {
      expect(model.meshes[0].position.x).toBe(turns);
      position.x++;
      await new Promise((next) => setImmediate(next));
    }
    await preparing;
    clock.mockRestore();
    expect(turns).toBeGreaterThan(50);
    // Nothing is left to read from the model.
    model.animationGroups.length = 0;
    expect(bakedBy(robot)).toEqual(atOnce);
    await expect(prepareCharacter({ model, clips })).rejects.toThrow(/clips.walk is "Walk"; the model has no clips/);
  });

  test('is left as it was, and can be used again', async () => {
    const { scene, crowd } = await createStage();
    const model = await loadRobot(scene);
    groupsOf(model).idle.stop();
    model.meshes[0].position.set(7, 1, 7);
    const before = babylonVertices(model);
    const materials = [...scene.materials];
    for (let round = 0; round < 2; round++) {
      const view = attachCrowd(scene, crowd, { ...EVERYONE, characters: { robot: { model, clips } } });
      const entity = crowd.addAgent({ position: at(0, 0) });
      scene.render();
      expect(Math.max(...verticesOf(instancesOf(view)[0]).map((vertex) => vertex.length()))).toBeLessThan(1.9);
      removeEntity(crowd.world, entity);
      view.dispose();
    }
    expect(gapBetween(before, babylonVertices(model))).toBeLessThan(1e-6);
    expect([scene.materials, scene.multiMaterials, scene.meshes]).toEqual([materials, [], []]);
  });

  test('shares a crowd with other characters, at random or by name', async () => {
    const { scene, crowd, play } = await createStage();
    const characters = { robot: { model: await loadRobot(scene), clips }, person: 'person' };
    const view = attachCrowd(scene, crowd, { ...EVERYONE, characters });
    const entities = Array.from({ length: 40 }, (_, k) => crowd.addAgent({ position: at(k, 0) }));
    const robots = () => instancesOf(view).filter(({ mesh }) => mesh.name.includes('robot')).length;
    play(FRAME);
    expect(Math.abs(robots() - 20)).toBeLessThan(10);
    for (const entity of entities) view.setLook(entity, { character: 'robot' });
    play(FRAME);
    expect(robots()).toBe(40);
  });

  test('says what is wrong with it, and leaves nothing behind', async () => {
    const { scene, crowd } = await createStage();
    const model = await loadRobot(scene);
    const attach = (robot) => () => attachCrowd(scene, crowd, { characters: { person: 'person', robot } });
    expect(attach({ model, clips: { walk: 'walk' } })).toThrow(
      `clips.walk is "walk"; the model's clips are "Idle", "Walk", "Run".`,
    );
    expect(attach({ model })).toThrow(/clips.walk is undefined; the model's clips are/);
    expect(attach({ model, clips: { walk: 'Idle' } })).toThrow(/feet of character "robot".*`stride.walk`/);
    expect(attach({ model, clips, stride: { walk: -1 } })).toThrow(/stride.walk is -1/);
    expect(attach({ model, clips, actions: { hit: 'Punch' } })).toThrow(/actions.hit is "Punch"; the model's clips/);
    expect(attach({ model, clips, tinted: ['cape'] })).toThrow(/tinted has "cape";.*"hat".*"legs".*"paint"/);
    expect(attach({ model, clips, tinted: 'hat' })).toThrow(/tinted is "hat"; give a list/);
    expect(attach({ model: 'robot.glb', clips })).toThrow(/"robot.glb"; give .*LoadAssetContainerAsync/);
    expect([scene.meshes, scene.materials]).toEqual([[], []]);
  });
});

test('plain meshes that Babylon animates by Euler angles make a character too', async () => {
  const { scene, crowd, play } = await createStage();
  const box = CreateBox('box', {}, scene);
  const waddle = new Animation('waddle', 'rotation.z', 30, Animation.ANIMATIONTYPE_FLOAT);
  waddle.setKeys([0, 0.4, 0].map((value, k) => ({ frame: k * 15, value })));
  const group = new AnimationGroup('waddle', scene);
  group.addTargetedAnimation(waddle, box);
  const model = { meshes: [box], animationGroups: [group] };
  const characters = { box: { model, clips: { walk: 'waddle' }, stride: { walk: 1 } } };
  const view = attachCrowd(scene, crowd, { ...EVERYONE, characters, scale: 1 });
  crowd.addAgent({ position: at(0, 0), goal: at(0, 30) });
  const tops = [];
  play(3, () => tops.push(Math.max(...verticesOf(instancesOf(view)[0]).map(({ y }) => y))));
  expect(Math.max(...tops)).toBeCloseTo((Math.cos(0.4) + Math.sin(0.4)) / 2, 1);
  expect(box.rotation.z).toBe(0);
});

describe('a hero', () => {
  async function oneHero(rightHanded = false, prepare = (_root) => {}) {
    const stage = await createStage({ rightHanded });
    const model = await loadRobot(stage.scene);
    model.addAllToScene();
    prepare(model.meshes[0]);
    const view = attachCrowd(stage.scene, stage.crowd, EVERYONE);
    const entity = stage.crowd.addAgent({ position: at(0, 0) });
    const binding = view.bind(entity, model.meshes[0], { clips: groupsOf(model) });
    return { ...stage, model, view, entity, binding };
  }

  test.each([false, true])('walks on its own rig, however it stood (right-handed: %s)', async (rightHanded) => {
    const stage = await oneHero(rightHanded, (root) => root.addRotation(0, 1, 0).scaling.scaleInPlace(0.8));
    const { slide, planted } = walkAndWatch(stage, stage.entity, 1.3, () => babylonVertices(stage.model));
    expect(planted).toBeGreaterThan(0.95);
    expect(slide).toBeLessThan(0.15);
    expect(instancesOf(stage.view)).toEqual([]);
  });

  test("lets the game's own clip show at weight 0", async () => {
    const { model, binding, play } = await oneHero();
    const lean = () => model.transformNodes.find(({ name }) => name === 'spine').rotationQuaternion.toEulerAngles().x;
    groupsOf(model).run.start(true);
    for (const [weight, expected] of [
      [1, 0],
      [0.5, 0.15],
      [0, 0.3],
    ]) {
      binding.weight = weight;
      play(0.1);
      expect(Math.abs(lean() - expected)).toBeLessThan(0.025);
    }
  });

  test.each(['release', 'dispose'])('goes back into the crowd on %s', async (how) => {
    const { model, view, binding, play } = await oneHero();
    play(FRAME);
    if (how === 'release') binding.release();
    else model.meshes[0].dispose();
    play(FRAME);
    expect(instancesOf(view)).toHaveLength(1);
  });

  test('is in its place as soon as it is bound, and still starts out facing its goal', async () => {
    const { scene, crowd, play } = await createStage();
    const node = new TransformNode('cart', scene);
    const entity = crowd.addAgent({ position: at(4, 7, 1) });
    attachCrowd(scene, crowd).bind(entity, node);
    expect(node.absolutePosition.asArray()).toEqual([4, 1, 7]);
    crowd.setGoal(entity, at(-20, 7, 1));
    play(FRAME);
    expect(node.forward.x).toBeCloseTo(-1, 1);
  });

  test.each([true, false])("can keep its twin's size until it is released (with clips: %s)", async (walks) => {
    const { crowd, model, view, entity, play, vertices } = await oneRobot();
    crowd.configure(entity, { height: 1.2 });
    play(FRAME);
    const twinHeight = topOf(vertices());
    model.addAllToScene();
    model.meshes[0].scaling.scaleInPlace(3);
    const binding = view.bind(entity, model.meshes[0], { clips: walks ? groupsOf(model) : undefined, matchLook: true });
    expect(topOf(babylonVertices(model))).toBeCloseTo(twinHeight, 2);
    view.setLook(entity, { scale: 2 });
    play(FRAME);
    expect(topOf(babylonVertices(model))).toBeCloseTo(2 * twinHeight, 1);
    binding.release();
    expect(model.meshes[0].scaling.y).toBe(3);
  });

  test("takes steps of its twin's size too", async () => {
    const stage = await oneRobot({ options: { scale: 0.6 } });
    const { model, view, entity } = stage;
    model.addAllToScene();
    view.bind(entity, model.meshes[0], { clips: groupsOf(model), matchLook: true });
    expect(walkAndWatch(stage, entity, 0.8, () => babylonVertices(model)).slide).toBeLessThan(0.15);
  });

  test('without clips is just moved and turned, until its agent is removed', async () => {
    const { scene, crowd, world, play } = await createStage();
    const view = attachCrowd(scene, crowd);
    const node = new TransformNode('cart', scene);
    const entity = crowd.addAgent({ position: at(0, 0), goal: at(2, 0) });
    view.bind(entity, node);
    play(4);
    expect(node.position.x).toBeGreaterThan(1.85);
    expect(node.forward.x).toBeCloseTo(1);
    removeEntity(world, entity);
    crowd.addAgent({ position: at(-5, 0) });
    play(FRAME);
    expect(node.position.x).toBeGreaterThan(1.85);
  });
});
