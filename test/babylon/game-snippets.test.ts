// The snippets of docs/adding-to-a-game.md and docs/overlays.md. The quick start also runs in test/package.
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Scene } from '@babylonjs/core/scene.js';
import { attachCrowd } from 'bitecs-crowd/babylon';
import { afterAll, expect, test } from 'vitest';
import { loadLevel } from '../../docs/snippets/load-level.js';
import { explain } from '../../docs/snippets/overlays.js';
import { addCrowd } from '../../docs/snippets/quick-start.js';
import { camera, level, scene } from '../package/game/game.js';
import { floorGltf } from '../support/gltf-floor.js';

const crowd = await addCrowd(scene, level);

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
