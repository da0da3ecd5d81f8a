import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { alias } from '../../vite.config.js';
import { collectErrors, launchBrowser, serveFolder } from '../support/browser.js';

const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
];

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

test.each([
  ['WebGL2', 'left'],
  ['WebGL2', 'right'],
  ['WebGPU', 'left'],
])('%s draws characters and their shadows in a %s-handed scene', async (api, hand) => {
  const page = await browser.newPage();
  const errors = collectErrors(page);
  // WebGPU reports a bad shader or buffer as a warning.
  page.on('console', (message) => /WebGPU uncaptured|GL_INVALID/.test(message.text()) && errors.push(message.text()));
  await page.goto(server.url);
  const json = await page.evaluate(async (args) => JSON.stringify(await window.draw(...args)), [api, hand === 'right']);
  await page.close();
  const { used, person, personLater, robot, hero } = JSON.parse(json);
  expect([used, errors]).toEqual([api, []]);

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
  // An instance looks as the same model does when Babylon skins it: pose, sides, normals and materials.
  const differs = (a, b) => (isBody(a) || isBody(b)) && a.some((channel, k) => Math.abs(channel - b[k]) > 24);
  expect(count(hero, isBody)).toBeGreaterThan(600);
  expect(countPairs(robot, hero, differs) / count(hero, isBody)).toBeLessThan(0.02);
});
