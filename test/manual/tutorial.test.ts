// Follows docs/tutorial.md: its files are taken from the page into a new project, and each step is played in a browser.
// With `--mode pictures`, it also takes the page's screenshots.
import { readFileSync } from 'node:fs';
import { appendFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createServer } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createProject, pack, run, scratchFolder, tool } from '../package/project.js';
import { collectErrors, launchBrowser, serveFolder } from '../support/browser.js';
import { HOOK, pilot } from './pilot.js';

const TAKES_PICTURES = import.meta.env.MODE === 'pictures';
const tutorial = readFileSync('docs/tutorial.md', 'utf8');
const steps = tutorial.split(/^## (?=\d)/m);
let scratch;
let project;
let browser;
let profile;
let vite;

beforeAll(async () => {
  scratch = await scratchFolder();
  const installed = /^npm install bitecs-crowd (.+)$/m.exec(tutorial)[1].split(' ');
  project = await createProject(join(scratch, 'market-day'), await pack(scratch), [...installed, '@recast-navigation']);
  await rm(join(project, 'package.json'));
  await run(project, 'npm', 'init', '-y');
  browser = await launchBrowser();
  profile = await browser.newContext({
    viewport: TAKES_PICTURES ? { width: 800, height: 460 } : { width: 400, height: 230 },
  });
});

afterAll(async () => {
  await browser?.close();
  await vite?.close();
  await rm(scratch, { recursive: true, force: true });
});

async function writeFilesUpTo(step) {
  const text = steps.slice(1, step + 1).join('');
  for (const [, name, code] of text.matchAll(/^(?:Create|Replace) `(.+)`:\n\n.*\n```\w+\n([\s\S]*?)^```$/gm))
    await writeFile(join(project, name), code);
  await appendFile(join(project, 'main.ts'), HOOK);
}

/** One server for all steps, as the reader has. It is told their imports, so that it never reloads under the test. */
async function serveSource() {
  const include = [...tutorial.matchAll(/^import (?!type).*'([^.].*)';/gm)].map(([, name]) => name);
  const server = { host: '127.0.0.1', port: 0, watch: null };
  vite ??= await (await createServer({ root: project, logLevel: 'error', optimizeDeps: { include }, server })).listen();
  vite.moduleGraph.invalidateAll();
  return { url: vite.resolvedUrls.local[0], close: async () => {} };
}

async function serveBuild() {
  await run(project, tool('vite'), 'build', '--logLevel', 'error');
  return serveFolder(join(project, 'dist'));
}

async function follow(step, serve = serveSource) {
  await writeFilesUpTo(step);
  const server = await serve();
  const page = await profile.newPage();
  const errors = collectErrors(page);
  onTestFinished(async () => {
    await page.close();
    await server.close();
    expect(errors).toEqual([]);
  });
  const game = await pilot(page, server.url, errors);
  async function picture() {
    if (!TAKES_PICTURES) return;
    await game.draw();
    await page.screenshot({ path: `docs/images/tutorial-${step}.jpg`, quality: 72 });
  }
  return { ...game, picture, message: () => page.textContent('#message') };
}

const START = { x: -10, z: -6 };
const apart = (a, b) => Math.hypot(a.x - b.x, a.z - b.z);

test('every step is followed below', () => {
  expect(steps.length - 1).toBe(6);
});

test('1: the level is drawn', async () => {
  const { colourAt, picture } = await follow(1);
  const [red, , blue] = await colourAt({ x: -6, z: 0 });
  expect(red).toBeGreaterThan(blue + 20);
  await picture();
});

test('2: the navmesh shows in blue', async () => {
  const { colourAt, picture } = await follow(2);
  const [red, , blue] = await colourAt({ x: -6, z: 0 });
  expect(blue).toBeGreaterThan(red + 20);
  await picture();
});

test('3: shoppers are drawn, and are still walking after a minute', async () => {
  const { play, places, draw, picture } = await follow(3);
  await play(60);
  const before = await places();
  await play(3);
  const after = await places();
  expect(after.filter((place, k) => apart(place, before[k]) > 0.5).length).toBeGreaterThan(35);
  expect(after.filter(({ y }) => y > 0.1)).toEqual([]);
  expect(await draw()).toBe(50);
  await picture();
});

test('4: a click sends the player through the gate, or up to a stall', async () => {
  const { click, play, places, picture } = await follow(4);
  const player = async () => (await places())[50];
  await click({ x: 3, z: -6 });
  await play(2.5);
  await picture();
  await play(25);
  expect(apart(await player(), { x: 3, z: -6 })).toBeLessThan(1);
  await click({ x: 6, y: 1.2, z: 1 });
  await play(15);
  expect([apart(await player(), { x: 6, z: 1 }) < 2.5, (await player()).y]).toEqual([true, expect.closeTo(0)]);
});

test('5: collecting the coins wins', async () => {
  const { click, play, message, picture } = await follow(5);
  const messages = [];
  for (const [x, z] of [
    [-10, 6],
    [-2, -6],
    [2, 6],
    [10, 6],
    [10, -6],
  ]) {
    await click({ x, z });
    await play(25);
    if (messages.push(await message()) === 1) await picture();
  }
  expect(messages).toEqual([...[4, 3, 2, 1].map((left) => `Coins left: ${left}`), 'You win!']);
});

test('6: in the game as it is shipped, the guard catches a player who waits, and goes back to its round', async () => {
  const { click, play, places, picture } = await follow(6, serveBuild);
  await click({ x: 10.5, z: 0 });
  let [player, guard, nearest] = [START, START, Infinity];
  await play(2);
  for (let turn = 0; turn < 300; turn++) {
    await play(0.2);
    [player, guard] = (await places()).slice(50);
    if (apart(player, START) < 0.5) break;
    if (nearest > 3 && apart(player, guard) <= 3) await picture();
    nearest = Math.min(nearest, apart(player, guard));
  }
  expect([apart(player, START) < 0.5, nearest < 2]).toEqual([true, true]);
  await play(5);
  const [stillThere, patrolling] = (await places()).slice(50);
  expect([apart(stillThere, START) < 1.5, apart(patrolling, guard) > 1]).toEqual([true, true]);
});
