// Drives the demo's static build as a visitor would, on a server that does not isolate it.
import { rm } from 'node:fs/promises';
import type { Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { robotUrl } from '../babylon/support/robot.js';
import { CHECKOUT, run, scratchFolder, tool } from '../package/project.js';
import { collectErrors, launchBrowser, serveFolder } from '../support/browser.js';
import { floorGltf } from '../support/gltf-floor.js';

const PATIENCE = 100_000;
let folder: string;
let server;
let browser;
let page: Page;
let errors: string[];

beforeAll(async () => {
  folder = await scratchFolder();
  await run(CHECKOUT, tool('vite'), 'build', 'demo', '--outDir', `${folder}/in-a-folder`, '--logLevel', 'error');
  server = await serveFolder(folder);
  browser = await launchBrowser();
});
afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});
afterAll(async () => {
  await browser?.close();
  await server?.close();
  await rm(folder, { recursive: true, force: true });
});

/** Waits until the paused demo has drawn whatever has changed. */
async function settled() {
  await page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
  await page.waitForSelector('body[aria-busy=false]');
}

async function visit(query: string, viewport = { width: 720, height: 420 }) {
  page = await browser.newPage({ viewport });
  page.setDefaultTimeout(PATIENCE);
  errors = collectErrors(page);
  await page.goto(`${server.url}in-a-folder/?paused=1&${query}`);
  await settled();
}

const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
const figures = (label: string) => page.locator(`[data-figure="${label}"] dd`).allTextContents();
const eventually = (read) => expect.poll(read, { timeout: PATIENCE });
const address = () => Object.fromEntries(new URL(page.url()).searchParams);

/** A patch in the middle of the picture, clear of the figures and the hint. */
async function picture() {
  await settled();
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const clip = { x: x + width / 8, y: y + height * 0.45, width: width / 3, height: height * 0.3 };
  return (await page.screenshot({ clip })).toString('base64');
}

const lookingDownAt = (x: number, z: number) => `camera=-1.57,0.05,16,${x},0,${z}`;

async function drop(name: string, text: string) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, contents]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([contents], fileName));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('canvas', 'drop', { dataTransfer });
}

test('the town: a thousand people, time controls, the gate, crates, sending and steering', {
  timeout: 400_000,
}, async () => {
  await visit(lookingDownAt(-2, -9));
  expect(await page.evaluate('crossOriginIsolated')).toBe(false);
  expect(await figures('People')).toEqual(['1,000']);

  await press('Crate');
  const before = await picture();
  await page.locator('canvas').click({ position: { x: 230, y: 200 } });
  await eventually(() => figures('Crates')).toEqual(['1']);
  expect(await picture()).not.toBe(before);

  await press('Close gate');
  await press('Step');
  await eventually(address).toMatchObject({ gateClosed: '1', time: '0.033' });
  expect(parseFloat((await figures('Tick'))[0])).toBeGreaterThan(0);

  await press('Send all');
  await page.locator('canvas').click({ position: { x: 500, y: 200 } });
  await press('Back to errands');

  // The camera starts over the player, and follows it.
  await page.keyboard.down('KeyD');
  await page.locator('canvas').focus();
  await page.keyboard.press('Space');
  await eventually(() => Number(address().camera.split(',')[3])).toBeGreaterThan(-1.95);
  await page.keyboard.press('Space');
  await page.keyboard.up('KeyD');

  await press('Reset');
  await eventually(() => figures('Time')).toEqual(['0.00 s']);
  expect(await figures('Crates')).toEqual([]);
});

test('a footbridge is built into the navmesh, and knocked down again', { timeout: 400_000 }, async () => {
  await visit(`people=1&show=navMesh&${lookingDownAt(-2, -12)}`);
  await press('Build');
  const before = await picture();
  await page.locator('canvas').click({ position: { x: 230, y: 200 } });
  await eventually(() => figures('Footbridges')).toEqual(['1']);
  expect(await picture()).not.toBe(before);
  await page.locator('canvas').click({ position: { x: 230, y: 200 } });
  await eventually(() => figures('Footbridges')).toEqual([]);
  await eventually(picture).toBe(before);
});

test('two models side by side, with their figures, parameters and overlays', { timeout: 400_000 }, async () => {
  await visit('scene=circle-8&model=orca&versus=gradientVision&time=6&selected=1');
  expect(await figures('Model')).toEqual(['orca', 'gradientVision']);
  const [first, second] = await figures('Acceleration');
  expect(first).not.toBe(second);
  expect(await figures('Person 1')).toHaveLength(2);

  await press('Settings');
  let last = await picture();
  for (const overlay of ['nav mesh', 'density', 'trails']) {
    await page.getByLabel(overlay).dispatchEvent('click');
    const next = await picture();
    expect(next, overlay).not.toBe(last);
    last = next;
  }

  await press('Parameters');
  await page.getByLabel('time horizon (s)', { exact: true }).first().fill('1.5');
  await page.keyboard.press('Enter');
  await eventually(address).toMatchObject({ 'model.timeHorizon': '1.5', show: 'navMesh,density,trails' });
  await page.getByLabel('scene', { exact: true }).selectOption({ label: 'moving-obstacle' });
  await eventually(() => page.textContent('#title')).toBe('moving-obstacle');
  await settled();
});

test("a visitor's own level and character, and files that are neither", { timeout: 400_000 }, async () => {
  await visit('scene=squeeze&people=20');
  await drop('<i>notes.txt', 'no glTF');
  await eventually(() => page.textContent('#notice-text')).toMatch(/no glTF in <i>notes.txt; give a .glb/);
  await drop('mat.gltf', floorGltf(0.3));
  await eventually(() => page.textContent('#notice-text')).toMatch(/walkable/);
  expect(await page.textContent('#title')).toBe('squeeze');

  await drop('<i>yard.gltf', floorGltf(20));
  await eventually(() => page.textContent('#title')).toBe('<i>yard.gltf');
  await eventually(() => figures('People')).toEqual(['20']);
  const builtIn = await picture();
  await drop('robot.gltf', robotUrl().slice('data:'.length));
  await page.getByText('Back to the built-in people').waitFor({ state: 'attached' });
  expect(await picture()).not.toBe(builtIn);
  expect(await page.locator('i').count()).toBe(0);
});

test('a narrow screen, an address with nonsense in it, and the camera', { timeout: 400_000 }, async () => {
  await visit(`scene=squeeze&model=${encodeURIComponent('<i>bold</i>')}`, { width: 340, height: 600 });
  expect(await page.textContent('#notice-text')).toContain('Ignored model=<i>bold</i> in the address');
  expect(await page.locator('i').count()).toBe(0);
  expect(await figures('Model')).toEqual(['calm']);
  for (const button of await page.locator('header button:visible, footer button:visible').all()) {
    const { x, y, width, height } = await button.boundingBox();
    expect([x >= 0, y >= 0, x + width <= 340, y + height <= 600]).not.toContain(false);
  }

  await press('Close');
  const pose = () => address().camera?.split(',').map(Number) ?? [];
  await page.mouse.move(150, 350);
  await page.mouse.down();
  await page.mouse.move(200, 350);
  await page.mouse.up();
  await eventually(() => pose()[0]).toBeLessThan(-1.6);
  const radius = pose()[2];
  await page.mouse.wheel(0, -120);
  await eventually(() => pose()[2]).toBeLessThan(radius);
});

test('the skirmish: raiders close in and fall, and a squad is picked and sent', { timeout: 400_000 }, async () => {
  await visit(`scene=skirmish&time=18&${lookingDownAt(0, -6)}`);
  const figure = async (label: string) => Number((await figures(label))[0]);
  expect(await figure('Marching')).toBe(0);
  expect(await figure('Raiders')).toBeGreaterThan(40);
  expect(await figure('Health')).toBeLessThan(100);

  const felled = await figure('Felled');
  await page.keyboard.press('KeyF');
  await eventually(() => figure('Felled')).toBe(felled + 3);

  // The squad stands in the middle of the picture, and the way to its left crosses the patch that is compared.
  const { x, y, width, height } = await page.locator('canvas').boundingBox();
  const before = await picture();
  await page.mouse.move(x + width / 5, y + height * 0.6);
  expect(await picture()).not.toBe(before);
  await page.mouse.click(x + width / 2, y + height * 0.55);
  await eventually(() => figures('Selected')).toEqual(['1 of 10']);
  await page.mouse.click(x + width / 2, y + height * 0.55);
  await eventually(() => figures('Selected')).toEqual(['10 of 10']);

  await press('Formation: line');
  await page.getByRole('button', { name: 'Formation: wedge' }).waitFor();
  await page.mouse.click(x + width / 5, y + height * 0.6);
  await page.keyboard.down('KeyD');
  await press('Play');
  await eventually(() => figure('Marching')).toBe(10);
  await eventually(() => Number(address().camera.split(',')[3])).toBeGreaterThan(0.1);
  await press('Pause');
  await page.keyboard.up('KeyD');

  await press('Reset');
  await eventually(() => figures('Health')).toEqual(['100']);
});
