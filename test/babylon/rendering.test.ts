import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { alias } from '../../vite.config.js';
import { collectErrors, launchBrowser, SOFTWARE_WEBGPU, serveFolder } from '../support/browser.js';

let folder;
let server;
let browser;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'crowd-rendering-'));
  const input = fileURLToPath(new URL('support/page.ts', import.meta.url));
  await build({
    configFile: false,
    logLevel: 'error',
    base: './',
    resolve: { alias },
    build: { outDir: folder, minify: false, rolldownOptions: { input, output: { entryFileNames: 'page.js' } } },
  });
  await writeFile(join(folder, 'index.html'), '<!doctype html><script type="module" src="page.js"></script>');
  server = await serveFolder(folder);
  browser = await launchBrowser(SOFTWARE_WEBGPU);
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  await rm(folder, { recursive: true, force: true });
});

const pixels = (picture) => Array.from({ length: picture.length / 4 }, (_, k) => picture.slice(k * 4, k * 4 + 3));
const isShadow = ([r, g, b]) => r + g + b < 10;
const isFloor = ([r, g, b]) => r + g < 10 && b > 100;
const isGreen = ([r, g, b]) => g > 80 && r + b < 30;
const isBody = (pixel) => !isShadow(pixel) && !isFloor(pixel);
const count = (picture, kind) => pixels(picture).filter(kind).length;

function countPairs(first, second, kind) {
  const others = pixels(second);
  return pixels(first).filter((pixel, k) => kind(pixel, others[k])).length;
}

const differs = (a, b) => a.some((channel, k) => Math.abs(channel - b[k]) > 24);
const countChanges = (first, second) => countPairs(first, second, differs);

/** What one of the page's scenes returns, if it drew with that API and without complaint. */
async function draw(scene, api, rightHanded = false) {
  const page = await browser.newPage();
  const errors = collectErrors(page);
  // WebGPU reports a bad shader or buffer as a warning.
  const complaint = /WebGPU uncaptured|INVALID_|baked animation/;
  page.on('console', (message) => complaint.test(message.text()) && errors.push(message.text()));
  await page.goto(server.url);
  const json = await page.evaluate(
    async (args) => JSON.stringify(await window.draw(...args)),
    [scene, api, rightHanded],
  );
  await page.close();
  const { used, ...seen } = JSON.parse(json);
  expect([used, errors]).toEqual([api, []]);
  return seen;
}

/** An instance looks as the same model does when Babylon skins it: pose, sides, normals and materials. */
function expectTwins(instance, hero) {
  const bodyDiffers = (a, b) => (isBody(a) || isBody(b)) && differs(a, b);
  expect(count(hero, isBody)).toBeGreaterThan(600);
  expect(countPairs(instance, hero, bodyDiffers) / count(hero, isBody)).toBeLessThan(0.02);
}

test.each([
  ['WebGL2', 'left'],
  ['WebGL2', 'right'],
  ['WebGPU', 'left'],
])('%s draws characters and their shadows in a %s-handed scene', async (api, hand) => {
  const { person, personLater, robot, hero } = await draw('runner', api, hand === 'right');

  // The tint colours the top and nothing else.
  expect(count(person, isGreen) / count(person, isBody)).toBeGreaterThan(0.15);
  expect(count(person, isGreen) / count(person, isBody)).toBeLessThan(0.7);
  // The camera keeps pace, so a shadow changes only with the pose.
  const shadowMoved = countPairs(
    person,
    personLater,
    (a, b) => (isShadow(a) && isFloor(b)) || (isFloor(a) && isShadow(b)),
  );
  expect(shadowMoved / count(person, isShadow)).toBeGreaterThan(0.2);
  expectTwins(robot, hero);
});

describe.each(['WebGL2', 'WebGPU'])('on %s', (api) => {
  test("node materials animate the crowd, and draw the game's other meshes as before", async () => {
    const { boxAlone, boxLater, robot, otherRobot, hero } = await draw('nodeMaterials', api);
    expect(count(boxAlone, isBody)).toBeGreaterThan(300);
    expect(countChanges(boxAlone, boxLater)).toBe(0);
    expectTwins(otherRobot, hero);
    expectTwins(robot, hero);
  });

  test.each(['motionBlur', 'geometryBufferBlur'])(
    'under %s a crowd grows, and only those who move smear',
    async (scene) => {
      const { few, many, shuffled, settled, moving, stopped } = await draw(scene, api);
      expect(count(many, isBody)).toBeGreaterThan(10 * count(few, isBody));
      expect(count(few, isBody)).toBeGreaterThan(50);
      expect(countChanges(shuffled, settled)).toBe(0);
      expect(countChanges(moving, stopped)).toBeGreaterThan(200);
    },
  );

  test('a model with every kind of attribute still fits under motion blur', async () => {
    const { before, after } = await draw('richModelBlur', api);
    expect(count(before, isBody)).toBeGreaterThan(600);
    expect(count(after, isBody) / count(before, isBody)).toBeCloseTo(1, 1);
  });

  test('a clip baked on first use shows, and a tint keeps to its parts on an instance and on its hero', async () => {
    const { standing, plain, robot, hero, plainHero } = await draw('teamColour', api);
    expect(countChanges(standing, plain)).toBeGreaterThan(200);
    expect(count(plain, isGreen)).toBe(0);
    expect(count(robot, isGreen)).toBeGreaterThan(200);
    const isPale = (pixel) => pixel.every((channel) => channel > 80);
    expect(count(robot, isPale)).toBeGreaterThan(50);
    expectTwins(robot, hero);
    expectTwins(plain, plainHero);
  });

  test('under temporal antialiasing a crowd grows', async () => {
    const { few, many } = await draw('temporalAntialiasing', api);
    expect(count(many, isBody)).toBeGreaterThan(10 * count(few, isBody));
  });

  test('neither the person nor an overlay glows, unless the game says so', async () => {
    const { plain, glowing, onPurpose } = await draw('glow', api);
    const isPurple = ([r, g, b]) => r > 100 && b > 200 && g < r - 20;
    expect(count(plain, isPurple)).toBeGreaterThan(20);
    expect(countChanges(plain, glowing)).toBe(0);
    expect(countChanges(plain, onPurpose)).toBeGreaterThan(1000);
  });

  test('a frame graph gets overlays, culling, levels of detail and picking', async () => {
    const { usual, bare, graphed, drawn, picked } = await draw('frameGraph', api);
    expect(countChanges(usual, bare)).toBeGreaterThan(20);
    expect(countChanges(usual, graphed)).toBe(0);
    expect([drawn, picked]).toEqual([{ near: 1, far: 1 }, true]);
  });
});

test('two registered views count each frame once', async () => {
  const { given, measured, rendersPerFrame } = await draw('twoViews', 'WebGL2');
  expect(rendersPerFrame).toBe(2);
  expect(given / measured).toBeCloseTo(1, 6);
});
