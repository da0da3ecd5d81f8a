// Plays the tutorial's game in a page. Time passes only when the test says so, so every run is the same.
import { expect } from 'vitest';

/** Added to the end of the game's main.ts. */
export const HOOK = `
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { scene as hooked } from './level.js';
hooked.constructor.DoubleClickDelay = 0; // the test's clicks come quicker than a player's
const loops = hooked.getEngine().activeRenderLoops.length;
hooked.getEngine().stopRenderLoop();
globalThis.game = { scene: hooked, crowd: typeof crowd === 'undefined' ? undefined : crowd, loops, Matrix, Vector3 };
`;

declare const game;

// These run in the page.

function seedRandom() {
  let state = 1;
  Math.random = () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}

async function draw() {
  const { scene } = game;
  scene.getEngine().getDeltaTime = () => 0;
  scene.render();
  await scene.whenReadyAsync();
  scene.render();
  const people = scene.getTransformNodeByName('crowd')?.getChildMeshes() ?? [];
  const heightsIn = (mesh) =>
    Array.from({ length: mesh.thinInstanceCount }, (_, k) => mesh._thinInstanceDataStorage.matrixData[16 * k + 5]);
  return people.flatMap(heightsIn).filter((height) => height > 0).length;
}

/** Runs the game's frames without drawing them, which takes long without a GPU. */
function play(seconds) {
  const { scene } = game;
  scene.getEngine().getDeltaTime = () => 1000 / 30;
  for (let frame = 0; frame < seconds * 30; frame++) scene.onBeforeRenderObservable.notifyObservers(scene);
}

function pixelOf({ x, y = 0, z }) {
  const { scene, Matrix, Vector3 } = game;
  const viewport = scene.activeCamera.viewport.toGlobal(innerWidth, innerHeight);
  const pixel = Vector3.Project(new Vector3(x, y, z), Matrix.Identity(), scene.getTransformMatrix(), viewport);
  return { x: Math.round(pixel.x), y: Math.round(pixel.y) };
}

async function colourOf({ x, y }) {
  game.scene.render();
  return [...(await game.scene.getEngine().readPixels(x, innerHeight - y, 1, 1))];
}

function places() {
  const { x, y, z } = game.crowd.components.Position;
  return [...game.crowd.agents].sort((a, b) => a - b).map((entity) => ({ x: x[entity], y: y[entity], z: z[entity] }));
}

export async function pilot(page, url, errors) {
  await page.addInitScript(seedRandom);
  await page.goto(url, { timeout: 90_000 });
  await expect
    .poll(async () => errors.length > 0 || page.evaluate('"game" in globalThis'), { timeout: 90_000 })
    .toBe(true);
  expect(errors).toEqual([]);
  expect(await page.evaluate('game.loops')).toBe(1);
  await page.evaluate(draw);
  return {
    /** Returns how many people were drawn. */
    draw: () => page.evaluate(draw),
    play: (seconds) => page.evaluate(play, seconds),
    /** Of the agents, in the order of their creation. */
    places: () => page.evaluate(places),
    colourAt: async (point) => page.evaluate(colourOf, await page.evaluate(pixelOf, point)),
    click: async (point) => {
      const { x, y } = await page.evaluate(pixelOf, point);
      await page.mouse.click(x, y);
    },
  };
}
