// The snippets of docs/adding-to-a-game.md and docs/overlays.md. The quick start also runs in test/package.
import { PointerEventTypes, PointerInfo } from '@babylonjs/core/Events/pointerEvents.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Scene } from '@babylonjs/core/scene.js';
import { attachCrowd } from 'bitecs-crowd/babylon';
import { afterAll, expect, test } from 'vitest';
import { sendOnClick } from '../../docs/snippets/click-to-send.js';
import { camera, scene } from '../../docs/snippets/game.js';
import { loadLevel } from '../../docs/snippets/load-level.js';
import { explain } from '../../docs/snippets/overlays.js';
import { crowd } from '../../docs/snippets/quick-start.js';
import { floorGltf } from '../support/gltf-floor.js';

afterAll(() => {
  crowd.dispose();
  scene.getEngine().dispose();
});

function pointAt(x, y, z) {
  scene.render();
  const engine = scene.getEngine();
  const viewport = camera.viewport.toGlobal(engine.getRenderWidth(), engine.getRenderHeight());
  const pixel = Vector3.Project(new Vector3(x, y, z), Matrix.Identity(), scene.getTransformMatrix(), viewport);
  scene.pointerX = pixel.x;
  scene.pointerY = pixel.y;
}

test('load-level.ts bakes a glTF with progress, and stops when the scene goes', async () => {
  const url = `data:${floorGltf(40)}`;
  const [kept, left] = [new Scene(scene.getEngine()), new Scene(scene.getEngine())];
  const fractions = [];
  const navMesh = await loadLevel(url, kept, (fraction) => fractions.push(fraction));
  expect(navMesh.bounds.max.x).toBeCloseTo(19.7, 0);
  expect(fractions.at(-1)).toBe(1);
  await expect(loadLevel(url, left, () => left.dispose())).rejects.toThrow(/abort/i);
});

test('click-to-send.ts gives everyone the clicked point as their goal', () => {
  sendOnClick(scene, crowd);
  pointAt(7, 0, 3);
  const tap = new PointerInfo(PointerEventTypes.POINTERTAP, undefined, scene.pick(scene.pointerX, scene.pointerY));
  scene.onPointerObservable.notifyObservers(tap, tap.type);
  expect(crowd.agents.map((agent) => Math.round(crowd.components.Goal.x[agent]))).toEqual(Array(19).fill(7));
});

test('overlays.ts explains the agent that is clicked', () => {
  explain(scene, crowd, attachCrowd(scene, crowd, { update: false }));
  const isExplained = () => {
    scene.onPointerDown(undefined, undefined, undefined);
    scene.render();
    return scene.getMeshByName('crowd overlay: reasoning').isEnabled();
  };
  pointAt(0, 1, -8);
  expect(isExplained()).toBe(true);
  pointAt(0, 0, 9);
  expect(isExplained()).toBe(false);
});
