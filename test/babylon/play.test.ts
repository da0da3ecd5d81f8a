import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { removeEntity } from 'bitecs';
import { attachCrowd } from 'bitecs-crowd/babylon';
import { describe, expect, test, vi } from 'vitest';
import { ROBOT_CLIPS } from './support/robot.js';
import {
  at,
  babylonVertices,
  createStage,
  EVERYONE,
  FRAME,
  gapBetween,
  groupsOf,
  instancesOf,
  loadRobot,
  topOf,
  verticesOf,
} from './support/stage.js';

async function oneActor(character?) {
  const stage = await createStage();
  const model = character && (await loadRobot(stage.scene, { actions: true }));
  if (model) groupsOf(model).idle.stop();
  const characters = model && { robot: { model, clips: ROBOT_CLIPS, ...character }, person: 'person' };
  const view = attachCrowd(stage.scene, stage.crowd, { ...EVERYONE, characters, scale: 1 });
  const entity = stage.crowd.addAgent({ position: at(0, 0) });
  if (model) view.setLook(entity, { character: 'robot' });
  const ends = [];
  view.on('clipEnd', (...values) => ends.push(values));
  stage.play(4 * FRAME);
  const vertices = () => verticesOf(instancesOf(view)[0], 'own');
  const standing = vertices();
  /** The angle of the robot's spine, by the corners of its torso. */
  const lean = () => {
    const torso = vertices().filter((_, k) => Math.abs(standing[k].x) > 0.22);
    const mean = (axis) => torso.reduce((sum, vertex) => sum + vertex[axis], 0) / torso.length;
    return Math.atan2(mean('z'), mean('y') - 0.6);
  };
  return { ...stage, model, view, entity, ends, vertices, lean };
}

const oneRobot = (character = {}) => oneActor(character);
const farthest = (from, to) => Math.max(...from.map((vertex, k) => vertex.subtract(to[k]).length()));

describe("a model's clip", () => {
  test('plays once, says so at its end and gives way to the gait, with no more meshes', async () => {
    const { scene, view, entity, play, ends, lean } = await oneRobot();
    const meshes = [...scene.meshes];
    view.play(entity, 'Bow');
    play(0.9);
    expect([view.clipOf(entity), ends]).toEqual(['Bow', []]);
    expect(lean()).toBeCloseTo(0.9, 1);
    play(0.5);
    expect([view.clipOf(entity), ends]).toEqual([undefined, [[entity, 'Bow']]]);
    expect(lean()).toBeCloseTo(0, 1);
    expect(scene.meshes).toEqual(meshes);
  });

  test.each([
    [{ hold: true }, 3, 1, 1],
    [{ loop: true }, 2.3, 0.3, 0],
    [{ speed: 2 }, 0.4, 0.8, 0],
    [{ speed: -0.5 }, 0.6, 0.7, 0],
    [{ fade: 1 }, 0.6, 0.36, 0],
    [{ fade: 1 }, 1.5, 0.5, 1],
    [{ fade: 0, speed: -1 }, FRAME, 1, 0],
  ])('with %o leans, after %f s, by %f', async (options, seconds, expected, endCount) => {
    const { view, entity, play, ends, lean } = await oneRobot();
    view.play(entity, 'Bow', options);
    play(seconds);
    expect(lean()).toBeCloseTo(expected, 1);
    expect(ends).toHaveLength(endCount);
  });

  test('fades in, into another and out without a jump', async () => {
    const { view, entity, play, vertices } = await oneRobot({ actions: { die: 'Topple' } });
    let before = vertices();
    for (const [clip, seconds] of [
      ['Bow', 0.2],
      [null, 0.6],
      ['Bow', 2.2],
      ['die', 1.2],
      [null, 0.6],
    ]) {
      view.play(entity, clip, { fade: 0.5, hold: true, speed: 0.5 });
      play(seconds, () => {
        expect(farthest(before, vertices())).toBeLessThan(0.15);
        before = vertices();
      });
    }
    expect(topOf(before)).toBeCloseTo(1.8, 1);
  });

  test('is as Babylon plays it, even if the game has since moved, posed and scaled the model', async () => {
    const { scene, model, view, entity, play, vertices } = await oneRobot();
    const untouched = await loadRobot(scene, { actions: true });
    groupsOf(untouched).idle.stop();
    untouched.animationGroups[4].start().pause().goToFrame(untouched.animationGroups[4].to);
    const [root] = model.meshes;
    root.parent = new TransformNode('cart', scene);
    root.parent.position.y = 4;
    root.addRotation(0, 1, 0).scaling.scaleInPlace(2);
    model.animationGroups[3].start().pause().goToFrame(40);
    const asTheGameLeftIt = babylonVertices(model);

    view.play(entity, 'Topple', { hold: true });
    expect(gapBetween(asTheGameLeftIt, babylonVertices(model))).toBeLessThan(1e-5);
    play(1);
    expect(gapBetween(vertices(), babylonVertices(untouched))).toBeLessThan(0.01);
  });

  test('stays on the spot if it has root motion', async () => {
    const { view, entity, play, vertices } = await oneRobot();
    const feet = () => vertices().filter(({ y }) => y < 0.01);
    const standing = feet();
    view.play(entity, 'Lunge');
    play(1, () => expect(farthest(standing, feet())).toBeLessThan(0.001));
  });

  test("follows the crowd's time, from when it was asked for", async () => {
    const { crowd, view, entity, play, lean } = await oneRobot();
    view.update = false;
    for (let tick = 0; tick < 60; tick++) crowd.step();
    view.play(entity, 'Bow');
    for (let tick = 0; tick < 15; tick++) crowd.step();
    play(1);
    expect(lean()).toBeCloseTo(0.5, 2);
  });

  test('goes on in another character that has one of that name, and ends in one that has not', async () => {
    const { view, entity, play, vertices } = await oneRobot({ actions: { fall: 'Topple' } });
    view.play(entity, 'fall', { hold: true });
    play(1);
    view.setLook(entity, { character: 'person' });
    play(FRAME);
    expect(topOf(vertices())).toBeLessThan(0.5);
    view.play(entity, 'wave');
    view.setLook(entity, { character: 'robot' });
    play(FRAME);
    expect(view.clipOf(entity)).toBeUndefined();
    expect(topOf(vertices())).toBeCloseTo(1.8, 1);
  });

  test('plays on a hero, which can be a clone, and on after its release', async () => {
    const { model, view, entity, play, ends, lean } = await oneRobot({ actions: { greet: 'Bow' } });
    const [root] = model.instantiateModelsToScene().rootNodes;
    const binding = view.bind(entity, root);
    const spine = root.getDescendants().find(({ name }) => name.endsWith('spine'));
    expect(() => view.play(entity, 'wave')).toThrow(/clip is "wave"; the clips of the hero .* are .*Bow/);
    view.play(entity, 'greet');
    play(0.5);
    expect(spine.rotationQuaternion.toEulerAngles().x).toBeCloseTo(0.5, 1);
    binding.release();
    play(0.3);
    expect(lean()).toBeCloseTo(0.8, 1);
    play(0.5);
    expect(ends).toEqual([[entity, 'greet']]);
  });

  test('that cannot be played is named, and the last one goes on', async () => {
    const { model, view, entity, play, lean } = await oneRobot({ actions: { die: 'Topple' } });
    view.play(entity, 'Bow');
    expect(() => view.play(entity, 'bow')).toThrow(
      'clip is "bow"; the clips of character "robot" are "die", "Idle", "Walk", "Run", "Bow", "Topple", "Lunge".',
    );
    expect(() => view.play(entity)).toThrow(/clip is undefined; the clips of/);
    expect(() => view.play(99, 'Bow')).toThrow(/entity is 99/);
    expect(() => view.play(entity, 'Bow', { speed: 0 })).toThrow(/speed is 0; give a rate/);
    expect(() => view.play(entity, 'Bow', { fade: -1 })).toThrow(/fade is -1/);
    expect(() => view.play(entity, 'Bow', { loop: 3 })).toThrow(/loop is 3; give true or false/);
    expect(() => view.play(entity, 'Bow', { linger: true })).toThrow(/linger is true/);
    expect(() => view.play(entity, 'Bow', { looping: true })).toThrow(/no option "looping"/);
    expect(() => view.on('end', () => {})).toThrow(/no event "end"/);
    model.meshes[0].dispose();
    expect(() => view.play(entity, 'Lunge')).toThrow(/has been disposed of; keep it, or name the clips/);
    play(0.5);
    expect(lean()).toBeCloseTo(0.5, 1);
    view.play(entity, 'die');
    expect(view.clipOf(entity)).toBe('die');
  });
});

describe('the built-in person', () => {
  /** The vertices in each frame of a clip, which must neither jump nor go through the floor. */
  async function film(clip, seconds) {
    const { view, entity, play, vertices, ends } = await oneActor();
    const frames = [vertices()];
    view.play(entity, clip, { hold: true });
    play(seconds, () => frames.push(vertices()));
    expect(ends).toEqual([[entity, clip]]);
    expect(Math.max(...frames.slice(1).map((frame, k) => farthest(frames[k], frame)))).toBeLessThan(0.25);
    const lowest = frames.map((frame) => Math.min(...frame.map(({ y }) => y)));
    expect(Math.min(...lowest)).toBeGreaterThan(-0.06);
    return frames;
  }

  test('waves a hand to and fro beside its head', async () => {
    const frames = await film('wave', 2.1);
    const raised = frames.map((frame) => frame.filter(({ x, y }) => x > 0.25 && y > 1.6)).filter((hand) => hand.length);
    const xs = raised.map((hand) => hand.find(({ y }) => y === topOf(hand)).x);
    const turns = xs.filter((x, k) => (x - xs[k - 1]) * (xs[k + 1] - x) < 0);
    expect(turns.length).toBeGreaterThanOrEqual(4);
    expect(farthest(frames[0], frames.at(-1))).toBeLessThan(0.1);
  });

  test('strikes ahead at 0.3 s', async () => {
    const frames = await film('strike', 0.9);
    const reach = (seconds) => Math.max(...frames[Math.round(seconds / FRAME)].map(({ z }) => z));
    expect(reach(0.15)).toBeLessThan(0.6);
    expect(reach(0.32)).toBeGreaterThan(0.9);
    expect(reach(0.9)).toBeLessThan(0.3);
  });

  test('falls flat where it stood', async () => {
    const lying = (await film('fall', 1.4)).at(-1);
    expect(topOf(lying)).toBeLessThan(0.42);
    expect(Math.max(...lying.map(({ x, z }) => Math.hypot(x, z)))).toBeLessThan(1.2);
  });
});

describe('at the end of a clip', () => {
  test('listeners may play, remove and fail, and nobody hears of an agent that is gone', async () => {
    const { crowd, world, view, entity, play, ends } = await oneActor();
    const [other, last] = [3, 6].map((x) => crowd.addAgent({ position: at(x, 0) }));
    for (const id of [entity, other, last]) view.play(id, 'strike');
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
    const stop = view.on('clipEnd', (id) => {
      view.play(id, 'wave');
      if (id !== entity) return;
      removeEntity(world, other);
      throw new Error('dropped');
    });
    play(1);
    stop();
    expect(ends.map(([id]) => id)).toEqual([entity, last]);
    expect([view.clipOf(entity), view.clipOf(last)]).toEqual(['wave', 'wave']);
    expect(logged.mock.calls.map(([error]) => error.message)).toEqual([expect.stringMatching(/'clipEnd'.*dropped/)]);
    logged.mockRestore();
    play(3);
    expect(view.clipOf(last)).toBeUndefined();
  });

  test('a listener may dispose of the view', async () => {
    const { scene, view, entity, play } = await oneActor();
    view.play(entity, 'strike');
    view.on('clipEnd', () => view.dispose());
    play(1);
    expect(scene.meshes).toEqual([]);
  });
});

describe('a corpse', () => {
  test('falls on after its agent is gone, keeps its look, cannot be picked, and sinks away', async () => {
    const { crowd, world, view, entity, play, ends } = await oneActor();
    view.setLook(entity, { tint: { r: 1, g: 0, b: 0 } });
    view.play(entity, 'fall', { linger: 5 });
    removeEntity(world, entity);
    const heir = crowd.addAgent({ position: at(5, 0) });
    const drawnAt = (x) => instancesOf(view).find(({ position }) => position.x === x);
    play(3);
    expect(drawnAt(0).color.slice(0, 3)).toEqual([1, 0, 0]);
    expect(topOf(verticesOf(drawnAt(0)))).toBeLessThan(0.45);
    expect(drawnAt(0).position.y).toBe(0);
    expect(topOf(verticesOf(drawnAt(5)))).toBeGreaterThan(1.5);
    expect([view.clipOf(heir), ends, view.pick(256, 138)]).toEqual([undefined, [], undefined]);
    play(1.9);
    expect(topOf(verticesOf(drawnAt(0)))).toBeLessThan(0);
    play(0.2);
    expect(instancesOf(view)).toHaveLength(1);
  });

  test('never stands up for a frame, whenever its agent is removed', async () => {
    const { scene, world, view, entity, play, vertices } = await oneActor();
    view.play(entity, 'fall', { linger: Infinity });
    play(2);
    scene.onBeforeRenderObservable.addOnce(() => removeEntity(world, entity));
    play(3 * FRAME, () => expect(topOf(vertices())).toBeLessThan(0.45));
    view.clearCorpses();
    play(FRAME);
    expect(instancesOf(view)).toEqual([]);
  });

  test('is left only if asked for, even by an agent that was never drawn, and the oldest gives way', async () => {
    const { crowd, world, view, entity, play } = await oneActor();
    view.play(entity, 'fall', { hold: true });
    removeEntity(world, entity);
    for (let x = 1; x <= 1005; x++) {
      const victim = crowd.addAgent({ position: at(x, 0) });
      view.play(victim, 'fall', { linger: Infinity });
      removeEntity(world, victim);
    }
    play(FRAME);
    const xs = instancesOf(view).map(({ position }) => position.x);
    expect([xs.length, Math.min(...xs), Math.max(...xs)]).toEqual([1000, 6, 1005]);
  });

  test('of a hero is its node, until that is bound again', async () => {
    const { crowd, world, model, view, entity, play } = await oneRobot();
    model.addAllToScene();
    const bind = (id) => view.bind(id, model.meshes[0], { clips: groupsOf(model), matchLook: true });
    bind(entity);
    view.play(entity, 'Topple', { linger: 60 });
    removeEntity(world, entity);
    play(1);
    expect(topOf(babylonVertices(model))).toBeLessThan(0.4);
    const reborn = crowd.addAgent({ position: at(5, 0) });
    view.setLook(reborn, { character: 'robot' });
    bind(reborn);
    play(FRAME);
    expect([model.meshes[0].position.x, instancesOf(view)]).toEqual([5, []]);
    expect(topOf(babylonVertices(model))).toBeCloseTo(1.8, 1);
  });
});
