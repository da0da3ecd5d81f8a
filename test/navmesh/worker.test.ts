// Bakes in Chromium, from the built package inside a game's own vite project.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildNavMesh, saveNavMesh } from 'bitecs-crowd';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { collectErrors, launchBrowser, serveFolder } from '../support/browser.js';
import { floor, yard } from './support.js';

const repository = fileURLToPath(new URL('../..', import.meta.url));
const root = realpathSync(mkdtempSync(join(tmpdir(), 'bitecs-crowd-bake-')));
const expected = [...saveNavMesh(await buildNavMesh({ positions: yard }))];
const project = { root, configFile: false, logLevel: 'error' } as const;
let browser;

const GAME = `
import { buildNavMesh, saveNavMesh } from 'bitecs-crowd';
import { Raw } from 'recast-navigation';
window.bake = async (positions, abortAt, options) => {
  const controller = new AbortController();
  const fractions = [];
  const onProgress = (fraction) => fractions.push(fraction) === abortAt && controller.abort();
  const baking = buildNavMesh({ positions }, { ...options, onProgress, signal: controller.signal });
  const result = await baking.then((navMesh) => [...saveNavMesh(navMesh)], (error) => error.name);
  return { result, fractions, ranOnPage: Raw.Module !== undefined };
};`;

beforeAll(async () => {
  const modules = join(root, 'node_modules');
  mkdirSync(modules);
  for (const name of readdirSync(join(repository, 'node_modules')).filter((it) => /recast|^bitecs$/.test(it))) {
    symlinkSync(join(repository, 'node_modules', name), join(modules, name), 'junction');
  }
  await build({ root: repository, logLevel: 'error', build: { outDir: join(modules, 'bitecs-crowd/dist') } });
  cpSync(join(repository, 'package.json'), join(modules, 'bitecs-crowd/package.json'));
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
  writeFileSync(
    join(root, 'index.html'),
    '<link rel="icon" href="data:,"><script type="module" src="/game.js"></script>',
  );
  writeFileSync(join(root, 'game.js'), GAME);
  await build(project);
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  rmSync(root, { recursive: true });
});

async function bakeAt(server, abortAt = 0, positions = yard, options = {}) {
  const page = await browser.newPage();
  try {
    const errors = collectErrors(page);
    let workers = 0;
    page.on('worker', () => workers++);
    await page.goto(server.url);
    await page.waitForFunction(() => 'bake' in window);
    const outcome = await page.evaluate((given) => window.bake(...given), [positions, abortAt, options]);
    await expect.poll(() => page.workers().length, { timeout: 20_000 }).toBe(0);
    return { ...outcome, errors, workers };
  } finally {
    await page.close();
    await server.close();
  }
}

const inWorker = {
  result: expected,
  fractions: Array.from({ length: 10 }, (_, k) => k / 9),
  ranOnPage: false,
  errors: [],
  workers: 1,
};

test('a production build bakes in a worker, to the same bytes as Node', async () => {
  expect(await bakeAt(await serveFolder(join(root, 'dist')))).toEqual(inWorker);
});

test('so does the dev server', async () => {
  const server = await (await createServer({ ...project, server: { host: '127.0.0.1', port: 0 } })).listen();
  expect(await bakeAt({ url: server.resolvedUrls.local[0], close: () => server.close() })).toEqual(inWorker);
});

test('a large level is shared among workers', async () => {
  const positions = [...floor(-16, -15, 559, -12), ...floor(-16, 12, 559, 15)];
  const result = [...saveNavMesh(await buildNavMesh({ positions }, { threads: 1 }))];
  const outcome = await bakeAt(await serveFolder(join(root, 'dist')), 0, positions, { threads: 2 });
  expect(outcome).toMatchObject({ result, ranOnPage: false, errors: [], workers: 2 });
});

test('aborting ends the worker', async () => {
  const outcome = await bakeAt(await serveFolder(join(root, 'dist')), 2);
  expect(outcome).toEqual({ ...inWorker, result: 'AbortError', fractions: [0, 1 / 9] });
});

test('the page bakes by itself where workers are forbidden', async () => {
  const headers = { 'Content-Security-Policy': "worker-src 'none'" };
  const outcome = await bakeAt(await serveFolder(join(root, 'dist'), { headers }));
  expect(outcome).toMatchObject({ result: expected, ranOnPage: true });
});
