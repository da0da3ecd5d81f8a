// dist/bitecs-crowd.js in a page with the `babylonjs` package, as the Playground has it.
import { cp, mkdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as main from 'bitecs-crowd';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { collectErrors, launchBrowser, serveFolder } from '../support/browser.js';
import { CHECKOUT, scratchFolder } from './project.js';

const SCRIPT = 'bitecs-crowd/dist/bitecs-crowd.js';
const read = (file) => readFile(join(CHECKOUT, file), 'utf8');
const paste = await read('docs/snippets/playground.js');
let folder;
let browser;

beforeAll(async () => {
  folder = await scratchFolder();
  for (const name of ['bitecs', '@recast-navigation/wasm']) {
    const { version } = JSON.parse(await read(`node_modules/${name}/package.json`));
    for (const link of [`node_modules/${name}`, `npm/${name}@${version}`].map((path) => join(folder, path))) {
      await mkdir(dirname(link), { recursive: true });
      await symlink(join(CHECKOUT, 'node_modules', name), link, 'junction');
    }
  }
  for (const place of ['node_modules', 'npm', 'elsewhere']) {
    await cp(join(CHECKOUT, 'dist/bitecs-crowd.js'), join(folder, place, SCRIPT));
  }
  await cp(join(CHECKOUT, 'node_modules/babylonjs/babylon.js'), join(folder, 'babylon.js'));
  await writeFile(join(folder, 'index.html'), '<canvas id="canvas" width="320" height="200"></canvas>');
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await rm(folder, { recursive: true, force: true });
});

async function openPage(scripts, serving = {}) {
  const server = await serveFolder(folder, serving);
  const page = await browser.newPage();
  onTestFinished(() => page.close().then(() => server.close()));
  const errors = collectErrors(page);
  await page.goto(server.url);
  for (const url of scripts) await page.addScriptTag({ url });
  return { page, errors };
}

/** Runs in the page. Frames are few and long, since they are drawn in software. */
async function playPaste() {
  const engine = (globalThis.engine = new BABYLON.Engine(canvas));
  engine.getDeltaTime = () => 250;
  const scene = await createScene();
  const picture = async () => {
    scene.render();
    await scene.whenReadyAsync();
    scene.render();
    return new Uint32Array((await engine.readPixels(0, 0, 320, 200)).buffer);
  };
  const before = await picture();
  for (let frame = 0; frame < 200; frame++) scene.onBeforeRenderObservable.notifyObservers(scene);
  return (await picture()).filter((pixel, at) => pixel !== before[at]).length;
}

test("the manual's paste walks and draws a crowd, from folders laid out as on a CDN", async () => {
  expect(await read('docs/adding-to-a-game.md')).toContain(paste);
  const { page, errors } = await openPage(['/babylon.js']);
  const [arrivals, workers] = [new Set(), []];
  page.on('console', (message) => message.text().endsWith('is there') && arrivals.add(message.text()));
  page.on('worker', (worker) => workers.push(worker));
  const content = paste.replace(/https:\/\/[^/]+/, '');
  expect(content).not.toContain('://');
  await page.addScriptTag({ content });
  expect(await page.evaluate(playPaste)).toBeGreaterThan(200);
  await expect.poll(() => arrivals.size, { timeout: 20_000 }).toBe(19);
  expect([errors, workers.length]).toEqual([[], 1]);
});

test('from node_modules it has every export and runs on threads, and BABYLON has all that it imports', async () => {
  const { page, errors } = await openPage([`/node_modules/${SCRIPT}`, '/babylon.js'], { isolated: true });
  const imports = [...(await read('dist/babylon.js')).matchAll(/import \{([^}]+)\} from "@babylonjs/g)];
  const used = imports.flatMap(([, names]) => names.split(',').map((name) => name.trim().split(' ')[0]));
  expect(used).toContain('Vector3');
  const found = await page.evaluate(async (names) => {
    const loaded = await BitecsCrowd.load();
    const crowd = await loaded.createCrowd(loaded.bitecs.createWorld(), { threads: 2 });
    const missing = names.filter((name) => !(name in BABYLON));
    return { exports: Object.keys(loaded), threads: crowd.stats.threads, missing };
  }, used);
  const exports = expect.arrayContaining([...Object.keys(main), 'attachOverlays', 'createBabylonCrowd']);
  expect([found, errors]).toEqual([{ exports, threads: 2, missing: [] }, []]);
});

test('from elsewhere it says what it lacks, and then bakes, even where workers are forbidden', async () => {
  const { page } = await openPage([`/elsewhere/${SCRIPT}`], {
    headers: { 'Content-Security-Policy': "worker-src 'none'" },
  });
  await expect(page.evaluate('BitecsCrowd.load()')).rejects.toThrow(/no global BABYLON; load babylon.js/);
  await page.addScriptTag({ url: '/babylon.js' });
  await expect(page.evaluate('BitecsCrowd.load()')).rejects.toThrow(/bitecs could not be loaded .*\{ packages \}/);
  const positions = [0, 0, 0, 0, 0, 9, 9, 0, 9];
  const bytes = await page.evaluate(async (given) => {
    const { buildNavMesh, saveNavMesh } = await BitecsCrowd.load({ packages: '/node_modules' });
    return [...saveNavMesh(await buildNavMesh({ positions: given }))];
  }, positions);
  expect(bytes).toEqual([...main.saveNavMesh(await main.buildNavMesh({ positions }))]);
});
