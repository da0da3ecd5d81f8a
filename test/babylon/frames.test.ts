import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { Scene } from '@babylonjs/core/scene.js';
import { removeEntity } from 'bitecs';
import { buildNavMesh } from 'bitecs-crowd';
import { attachCrowd, attachOverlays, createBabylonCrowd } from 'bitecs-crowd/babylon';
import { Observable as OldestObservable } from 'oldest-babylon/Misc/observable.js';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { ROBOT_CLIPS } from './support/robot.js';
import { at, createScene, createStage, EVERYONE, FRAME, instancesOf, loadRobot } from './support/stage.js';

afterEach(() => vi.restoreAllMocks());

const navMesh = await buildNavMesh({
  positions: [-9, 0, -9, -9, 0, 9, 9, 0, 9, 9, 0, -9],
  indices: [0, 1, 2, 0, 2, 3],
});

async function createAdapterStage(options = {}) {
  const stage = createScene();
  const adapter = await createBabylonCrowd(stage.scene, { navMesh, capacity: 10, ...options });
  return { ...stage, adapter, crowd: adapter.crowd };
}

async function createViewStage() {
  const stage = await createStage();
  attachCrowd(stage.scene, stage.crowd);
  return stage;
}

describe.each([
  ['attachCrowd', createViewStage],
  ['createBabylonCrowd', createAdapterStage],
])('the crowd of %s keeps time', (_, start) => {
  /** An engine that measures time itself, by a clock that the test moves. */
  async function timedStage() {
    const stage = await start();
    const engine = stage.scene.getEngine();
    delete engine.getDeltaTime;
    let now = 1000;
    vi.spyOn(performance, 'now').mockImplementation(() => now);
    vi.spyOn(Date, 'now').mockImplementation(() => now);
    const inFrame = (work) => () => {
      engine.beginFrame();
      work();
      engine.endFrame();
    };
    /** The crowd's seconds in one of the clock's, once the loop is under way. */
    const paceOf = (loop, frames = 50) => {
      const run = (count) => {
        for (let frame = 0; frame < count; frame++) {
          now += 1000 / frames;
          loop();
        }
        return (stage.crowd.stats.ticks + stage.crowd.alpha) * stage.crowd.timeStep;
      };
      const before = run(3);
      return run(frames) - before;
    };
    return { ...stage, engine, inFrame, paceOf, render: () => stage.scene.render(), wait: (ms) => (now += ms) };
  }

  test("in the game's own loop, also after the engine's has run at another rate", async () => {
    const { paceOf, inFrame, render } = await timedStage();
    expect(paceOf(render)).toBeCloseTo(1);
    expect(paceOf(inFrame(render), 20)).toBeCloseTo(1);
    expect(paceOf(render, 100)).toBeCloseTo(1);
  });

  test('when a frame is rendered twice, or again between frames', async () => {
    const { paceOf, inFrame, render, wait } = await timedStage();
    const twice = () => [render(), render()];
    expect(paceOf(twice)).toBeCloseTo(1);
    expect(paceOf(inFrame(twice))).toBeCloseTo(1);
    expect(paceOf(() => [inFrame(render)(), wait(5), render(), wait(-5)])).toBeCloseTo(1);
  });

  test('when several scenes show it, whichever of them are rendered', async () => {
    const { engine, scene, crowd, paceOf, inFrame, render } = await timedStage();
    const map = new Scene(engine);
    new FreeCamera('above', Vector3.Up(), map);
    attachCrowd(map, crowd);
    attachCrowd(scene, crowd);
    expect(paceOf(inFrame(() => [map.render(), render()]))).toBeCloseTo(1);
    expect(paceOf(inFrame(() => [render(), map.render()]))).toBeCloseTo(1);
    expect(paceOf(inFrame(() => map.render()))).toBeCloseTo(1);
    expect(paceOf(render)).toBeCloseTo(1);
  });
});

describe('for motion blur', () => {
  const previousXs = (view) => instancesOf(view).map(({ position, previous }) => [position.x, previous.x]);

  test("each instance has its own agent's last place, whatever slot or mesh it had", async () => {
    const { scene, camera, crowd, world, play } = await createStage();
    const view = attachCrowd(scene, crowd, { cull: false, detailPixels: 20 });
    scene.needsPreviousWorldMatrices = true;
    const add = (k) => crowd.addAgent({ position: at(3 * k - 600, k % 40), movedBy: 'game' });
    const entities = Array.from({ length: 10 }, (_, k) => add(k));
    play(FRAME);
    entities.push(...Array.from({ length: 390 }, (_, k) => add(k + 10)));
    play(FRAME);
    for (const [now, before] of previousXs(view)) expect(before).toBe(now);

    const drawnBefore = { ...view.drawn };
    camera.position.z -= 15;
    for (const entity of entities.splice(0, 5)) removeEntity(world, entity);
    for (const entity of entities) crowd.components.Position.x[entity] += 1 / 32;
    play(FRAME);
    expect(view.drawn.far).toBeGreaterThan(drawnBefore.far);
    expect(previousXs(view).map(([now, before]) => now - before)).toEqual(entities.map(() => 1 / 32));
  });

  test('a teleport is no motion, and a second view of a frame shows the same motion', async () => {
    const { scene, crowd, play } = await createStage();
    const view = attachCrowd(scene, crowd, EVERYONE);
    scene.needsPreviousWorldMatrices = true;
    const entity = crowd.addAgent({ position: at(0, 0), movedBy: 'game' });
    play(FRAME);
    crowd.components.Position.x[entity] = 30;
    play(FRAME);
    expect(previousXs(view)).toEqual([[30, 30]]);
    crowd.components.Position.x[entity] += 1 / 32;
    scene.getEngine().beginFrame();
    play(2 * FRAME, () => expect(previousXs(view)).toEqual([[30 + 1 / 32, 30]]));
  });
});

describe('nothing throws inside a frame', () => {
  const listen = () => vi.spyOn(console, 'error').mockImplementation(() => {});

  test('a crowd that cannot be updated is reported once, and still drawn', async () => {
    const { scene, crowd, world, play } = await createStage();
    const view = attachCrowd(scene, crowd, EVERYONE);
    crowd.addAgent({ position: at(0, 0) });
    crowd.systems.gather(world);
    const logged = listen();
    play(5 * FRAME);
    expect(logged.mock.calls.map(([error]) => error.message)).toEqual([expect.stringMatching(/updating.*plan is due/)]);
    expect(instancesOf(view)).toHaveLength(1);
  });

  test("a hero's broken node leaves the others moving", async () => {
    const { scene, crowd, play } = await createStage();
    const view = attachCrowd(scene, crowd, EVERYONE);
    const [broken, sound] = [0, 5].map((z) => {
      const node = new TransformNode('cart', scene);
      view.bind(crowd.addAgent({ position: at(0, z), goal: at(9, z) }), node);
      return node;
    });
    broken.position.set = () => {
      throw new Error('stuck');
    };
    const logged = listen();
    play(2);
    expect(sound.position.x).toBeGreaterThan(1);
    expect(logged).toHaveBeenCalledOnce();
  });

  test("an ICrowd's observer or node that throws leaves the others moving", async () => {
    const { scene, adapter, play } = await createAdapterStage();
    const nodes = [Object.freeze({}), new TransformNode('cart', scene)];
    nodes.forEach((node, k) => adapter.agentGoto(adapter.addAgent(at(0, 3 * k), {}, node), at(2 + 4 * k, 3 * k)));
    const heard = [];
    adapter.onReachTargetObservable.add(({ agentIndex }) => {
      heard.push(agentIndex);
      throw new Error('no such door');
    });
    const logged = listen();
    play(4);
    expect([heard, nodes[1].position.x]).toEqual([[0, 1], expect.closeTo(6, 0)]);
    expect(logged.mock.calls.map(([error]) => error.message)).toEqual([
      expect.stringMatching(/transform/),
      expect.stringMatching(/onReachTargetObservable.*no such door/),
    ]);
  });

  test("an ICrowd's obstacle that cannot be read leaves the others blocking", async () => {
    const post = { type: 'cylinder', position: at(0, 0, -1), radius: 2, height: 3 };
    const obstacles = new Map([{ type: 'box' }, post].entries());
    const { crowd, play } = await createAdapterStage({ plugin: { tileCache: { obstacles }, timeFactor: 1 } });
    const logged = listen();
    play(0.5);
    expect(crowd.nearestPoint(at(0, 0), 1)).toBeUndefined();
    expect(logged).toHaveBeenCalledOnce();
  });

  test('an ICrowd that cannot be updated is reported once', async () => {
    const { crowd, play } = await createAdapterStage();
    crowd.systems.gather(crowd.world);
    const logged = listen();
    play(5 * FRAME);
    expect(logged.mock.calls.map(([error]) => error.message)).toEqual([expect.stringMatching(/updating.*plan is due/)]);
  });

  test('nor does an overlay', async () => {
    const { scene, crowd, play } = await createStage();
    attachOverlays(scene, crowd, { selected: crowd.addAgent({ position: at(0, 0) }), personalSpace: true });
    crowd.inspect = () => {
      throw new Error('busy');
    };
    const logged = listen();
    play(3 * FRAME);
    expect(logged).toHaveBeenCalledOnce();
    expect(scene.getMeshByName('crowd overlay: agents').isEnabled()).toBe(true);
  });
});

test("an ICrowd's frames and orders read no statistics", async () => {
  const { adapter, crowd, play } = await createAdapterStage();
  const read = vi.spyOn(crowd, 'stats', 'get');
  const index = adapter.addAgent(at(0, 0), {});
  adapter.agentGoto(index, at(2, 0));
  play(1);
  adapter.agentGoto(index, at(50, 0));
  play(4);
  expect([crowd.stateOf(adapter.entityOf(index)), read.mock.calls.length]).toEqual(['arrived', 0]);
});

test("an ICrowd's agent that is sent on from the crowd's own listener has not reached that place yet", async () => {
  const { adapter, crowd, play } = await createAdapterStage();
  const index = adapter.addAgent(at(0, 0), {});
  crowd.setGoal(adapter.entityOf(index), at(1, 0));
  const off = crowd.on('arrived', () => [off(), adapter.agentGoto(index, at(-8, 0))]);
  const places = [];
  adapter.onReachTargetObservable.add(() => places.push(adapter.getAgentPosition(index).x));
  play(5);
  expect(places).toEqual([expect.closeTo(-8, -0.1)]);
});

test.each([
  ['a view', attachCrowd, 'onBeforeRenderObservable'],
  ['overlays', attachOverlays, 'onBeforeActiveMeshesEvaluationObservable'],
])(
  "on Babylon 8.0's observables, disposing of %s in a frame skips none of the game's observers",
  async (_, attach, name) => {
    const { scene, crowd, play } = await createStage();
    const observable = (scene[name] = new OldestObservable());
    const attached = attach(scene, crowd);
    const next = vi.fn();
    observable.add(() => attached.dispose());
    observable.add(next);
    play(FRAME);
    expect(next).toHaveBeenCalledOnce();
  },
);

test('a material that cannot play baked animation is named, once', async () => {
  const { scene, crowd, play } = await createStage();
  const model = await loadRobot(scene);
  const shaders = {
    vertexSource: 'attribute vec3 position; void main() { gl_Position = vec4(position, 1.); }',
    fragmentSource: 'void main() { gl_FragColor = vec4(1.); }',
  };
  model.meshes.find(({ name }) => name === 'hat').material = new ShaderMaterial('toon', scene, shaders);
  const warned = vi.spyOn(Logger, 'Warn').mockImplementation(() => {});
  attachCrowd(scene, crowd, { characters: { robot: { model, clips: ROBOT_CLIPS }, person: 'person' } });
  await scene.whenReadyAsync();
  play(3 * FRAME);
  expect(warned.mock.calls).toEqual([[expect.stringMatching(/"toon" does not play baked animation.*use a standard/)]]);
});
