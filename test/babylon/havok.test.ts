// docs/recipes/physics.ts, with the real Havok.
import '@babylonjs/core/Physics/joinedPhysicsEngineComponent.js';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { HavokPlugin } from '@babylonjs/core/Physics/v2/Plugins/havokPlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import startHavok from '@babylonjs/havok';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';
import { expect, onTestFinished, test } from 'vitest';
import { addPhysicalAgent } from '../../docs/recipes/physics.js';
import { open } from '../crowd/level.js';
import { box, gap, v } from './support/navigation.js';
import { createScene, FRAME } from './support/stage.js';

const wasmBinary = readFileSync(createRequire(import.meta.url).resolve('@babylonjs/havok/lib/esm/HavokPhysics.wasm'));
const havok = await startHavok({ wasmBinary });

/** A floor of 20 by 20, with a wall along x = 0 from z = -3 to 3. */
async function createGame() {
  const { scene, play } = createScene();
  scene.enablePhysics(new Vector3(0, -9.8, 0), new HavokPlugin(true, havok));
  const level = [box(scene, v(0, 0, -0.5), 20, 1, 20), box(scene, v(0, 0, 1.5), 0.4, 3, 6)];
  for (const mesh of level) new PhysicsAggregate(mesh, PhysicsShapeType.BOX, { mass: 0 });
  const game = await open({ navMesh: await navMeshFromMeshes(level, { agentRadius: 0.3 }) });
  onTestFinished(() => game.crowd.dispose());
  scene.onBeforeRenderObservable.add(() => game.crowd.update(FRAME));
  const send = (from, to) => {
    const agent = addPhysicalAgent(scene, game.crowd, from);
    game.crowd.setGoal(agent.entity, to);
    return { ...agent, goal: to };
  };
  const expectAtRest = (agents) => {
    for (const { entity, mesh, body, goal } of agents) {
      expect(game.heard('arrived')).toContain(entity);
      expect(gap(mesh.position, goal)).toBeLessThan(0.6);
      expect(mesh.position.y).toBeCloseTo(0.9, 1);
      expect(body.getLinearVelocity().length()).toBeLessThan(0.1);
    }
    expect(game.faults()).toEqual([]);
  };
  return { ...game, scene, play, send, expectAtRest };
}

test('capsules go round a wall and past each other, and come to rest at their goals', async () => {
  const { play, send, expectAtRest } = await createGame();
  const agents = [-2, 0, 2].flatMap((z) => [send(v(-6, z), v(8, z)), send(v(6, z), v(-8, z))]);
  play(45);
  expectAtRest(agents);
});

test('one pushes a crate that the crowd knows nothing of', async () => {
  const { scene, play, send, expectAtRest } = await createGame();
  const crate = box(scene, v(0, 7.2, 0.3), 0.6, 0.6, 0.6);
  new PhysicsAggregate(crate, PhysicsShapeType.BOX, { mass: 3 });
  const agent = send(v(-5, 7), v(5, 7));
  play(25);
  expect(gap(crate.position, v(0, 7.2))).toBeGreaterThan(0.2);
  expectAtRest([agent]);
});

test('one that is knocked behind the wall finds its way from there', async () => {
  const { play, send, expectAtRest } = await createGame();
  const agent = send(v(-1.5, 6), v(6, 4));
  play(0.2);
  agent.body.applyImpulse(new Vector3(-70, 0, -70 * 14), agent.mesh.position);
  play(1);
  expect([agent.mesh.position.x < 0, agent.mesh.position.z < 2]).toEqual([true, true]);
  play(25);
  expectAtRest([agent]);
});
