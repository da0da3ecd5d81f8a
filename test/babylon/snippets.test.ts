import { attachCrowd } from 'bitecs-crowd/babylon';
import { init } from 'recast-navigation';
import { generateSoloNavMesh } from 'recast-navigation/generators';
import { expect, test } from 'vitest';
import { strikeDown } from '../../docs/snippets/fight.js';
import { walk } from '../../docs/snippets/from-detour.js';
import { showHero } from '../../docs/snippets/hero.js';
import { showGuards } from '../../docs/snippets/own-characters.js';
import { robotUrl } from './support/robot.js';
import { at, createStage, FRAME, instancesOf, loadRobot, topOf, verticesOf } from './support/stage.js';

test('own-characters.ts draws a tinted guard', async () => {
  const { scene, crowd, play } = await createStage();
  const view = await showGuards(scene, crowd, robotUrl());
  play(FRAME);
  const [{ mesh, color, scale }] = instancesOf(view);
  expect(mesh.name).toContain('guard');
  expect(color[1]).toBeCloseTo(0.8);
  expect(scale).toBeCloseTo(1.1);
});

test('fight.ts leaves one waving and one lying', async () => {
  const { scene, crowd, play } = await createStage();
  const view = attachCrowd(scene, crowd);
  const [attacker, victim] = [0, 1].map((x) => crowd.addAgent({ position: at(x, 0) }));
  strikeDown(crowd, view, attacker, victim);
  play(3);
  expect([view.clipOf(attacker), crowd.hasAgent(victim)]).toEqual(['wave', false]);
  expect(instancesOf(view).filter((instance) => topOf(verticesOf(instance)) < 0.5)).toHaveLength(1);
});

test("hero.ts moves the game's own model", async () => {
  const { scene, crowd, play } = await createStage();
  const model = await loadRobot(scene);
  showHero(attachCrowd(scene, crowd), crowd.addAgent({ position: at(0, 0), goal: at(9, 0) }), model);
  play(2);
  expect(model.meshes[0].position.x).toBeGreaterThan(1.5);
});

test("from-detour.ts walks on recast-navigation's mesh", async () => {
  await init();
  const { navMesh } = generateSoloNavMesh([-9, 0, -9, -9, 0, 9, 9, 0, 9, 9, 0, -9], [0, 1, 2, 0, 2, 3]);
  const { x, z } = await walk(navMesh, at(-5, 0), at(5, 3));
  navMesh.destroy();
  expect(Math.hypot(x - 5, z - 3)).toBeLessThan(0.2);
});
