import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { saveNavMesh } from 'bitecs-crowd';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { alias } from '../../vite.config.js';
import { buildYard } from '../crowd/level.js';
import { launchBrowser, serveFolder } from '../support/browser.js';
import { FIREFOX, hearFromFirefox } from '../support/firefox.js';
import { MANY, MODEL_NAMES, playOn, replay, startGame } from '../trust/replay.js';

const navMesh = await buildYard();
const level = [...saveNavMesh(navMesh)];
const throng = { agents: MANY, ticks: 30 };
const { checksums } = await replay({ ...throng, navMesh });
let folder;
let browser;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'crowd-determinism-'));
  const lib = { entry: 'test/browser/determinism-page.ts', formats: ['es'], fileName: () => 'page.js' };
  // The page loads a navmesh that Node has baked, so it needs no Recast.
  const rolldownOptions = { external: [/recast-navigation/] };
  await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias },
    build: { lib, rolldownOptions, outDir: folder },
  });
  await writeFile(join(folder, 'index.html'), '<script type="module" src="page.js"></script>');
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await rm(folder, { recursive: true, force: true });
});

/** `use` gets a function that calls one of the page's. */
async function onPage(serving, use) {
  const server = await serveFolder(folder, serving);
  const page = await browser.newPage();
  try {
    await page.goto(server.url);
    await use((name, given) =>
      page.evaluate((call) => globalThis[call.name](call.given), { name, given: [level, given] }),
    );
  } finally {
    await page.close();
    await server.close();
  }
}

/** Calls for the page, each with Node's answer: every model, threads, and going on from Node's snapshot. */
async function askNode() {
  const calls = [];
  for (const model of MODEL_NAMES) {
    const given = { model, ticks: 150 };
    calls.push({ label: model, name: 'replay', given, answer: await replay({ ...given, navMesh }) });
  }
  const answer = { checksums, threads: 3, faults: [] };
  calls.push({ label: 'threads', name: 'replay', given: { ...throng, threads: 3 }, answer });
  const game = await startGame({ navMesh, agents: 27 });
  playOn(game, 30);
  return [...calls, { label: 'snapshot', name: 'resume', given: [...game.crowd.save()], answer: playOn(game, 30) }];
}
const comparisons = await askNode();

test("Chromium gives Node's bits for every model, on threads, and from Node's snapshot", async () => {
  await onPage({ isolated: true }, async (call) => {
    for (const { label, name, given, answer } of comparisons) expect(await call(name, given), label).toEqual(answer);
  });
});

test('so does Firefox', { timeout: 300_000 }, async ({ skip }) => {
  if (!FIREFOX) console.warn('Firefox is not compared with Node; install firefox-esr, or set FIREFOX_PATH.');
  skip(!FIREFOX, 'there is no Firefox');
  const calls = JSON.stringify(comparisons.map(({ name, given }) => [name, given]));
  const script = `
    const answers = [];
    try {
      await import('./page.js');
      for (const [name, given] of ${calls}) answers.push(await globalThis[name]([${JSON.stringify(level)}, given]));
    } catch (error) {
      answers.push(String(error));
    }
    dump('\\nanswers ' + JSON.stringify(answers) + '\\n');`;
  await writeFile(join(folder, 'firefox.html'), `<script type="module">${script}</script>`);
  const server = await serveFolder(folder, { isolated: true });
  onTestFinished(() => server.close());
  const answers = JSON.parse(await hearFromFirefox(`${server.url}firefox.html`, 'answers '));
  comparisons.forEach(({ label, answer }, k) => expect(answers[k], label).toEqual(answer));
});

test('a page that is not isolated gives the same bits on one thread, and says why', async () => {
  await onPage({}, async (call) => {
    const threadNote = expect.stringMatching(/not cross-origin isolated/);
    expect(await call('replay', { ...throng, threads: 3 })).toEqual({ checksums, threads: 1, threadNote, faults: [] });
  });
});

test('so does one whose content security policy refuses workers', async () => {
  const headers = { 'Content-Security-Policy': "script-src 'self' 'wasm-unsafe-eval'; worker-src 'none'" };
  await onPage({ isolated: true, headers }, async (call) => {
    const threadNote = expect.stringMatching(/failed to start .*worker-src blob:/);
    expect(await call('replay', { ...throng, threads: 3 })).toEqual({
      checksums,
      threads: 1,
      threadNote,
      faults: [threadNote],
    });
  });
});

test('a policy that refuses WebAssembly gets an error with the cure', async () => {
  await onPage({ headers: { 'Content-Security-Policy': "script-src 'self'" } }, async (call) => {
    await expect(call('replay', { ticks: 1 })).rejects.toThrow(/needs .*'wasm-unsafe-eval'/);
  });
});
