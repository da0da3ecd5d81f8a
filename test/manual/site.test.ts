// Builds the site for a folder of a host, and reads it in a browser.
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { listPages } from '../../scripts/docs/markdown.mjs';
import { CHECKOUT, run, scratchFolder } from '../package/project.js';
import { collectErrors, launchBrowser, serveFolder } from '../support/browser.js';

let scratch;
let server;
let browser;
let page;
let errors;
const foreignRequests = [];

beforeAll(async () => {
  scratch = await scratchFolder();
  await run(
    CHECKOUT,
    process.execPath,
    'scripts/docs/build-site.mjs',
    '--base',
    '/manual/',
    '--out',
    join(scratch, 'manual'),
  );
  [server, browser] = await Promise.all([serveFolder(scratch), launchBrowser()]);
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  errors = collectErrors(page);
  page.on('request', (request) => request.url().startsWith(server.url) || foreignRequests.push(request.url()));
});

afterEach(() => expect([errors, foreignRequests]).toEqual([[], []]));

afterAll(async () => {
  await browser?.close();
  await server?.close();
  await rm(scratch, { recursive: true, force: true });
});

const open = (path) => page.goto(`${server.url}manual/${path}`, { waitUntil: 'networkidle' });

test('the sidebar of the first page leads to every other', async () => {
  await open('');
  const links = await page.$$eval('.VPSidebar a.link', (all) => all.map((link) => link.getAttribute('href')));
  const wanted = listPages().filter((path) => path !== 'README.md');
  expect(new Set(links)).toEqual(new Set(wanted.map((path) => `/manual/${path.replace(/md$/, 'html')}`)));
  expect(links.filter((link) => !existsSync(join(scratch, link)))).toEqual([]);
});

test("a search finds a method, under the anchor that the Markdown's links use", async () => {
  await open('');
  await page.keyboard.press('/');
  await page.fill('#localsearch-input', 'canReach');
  await page.click('.VPLocalSearchBox a[href$="api/crowd.html#crowdcanreach"]');
  expect(await page.textContent('h3#crowdcanreach')).toContain('Crowd.canReach');
});

test('the pictures and the diagram of the modes are drawn', async () => {
  await open('docs/behaviour.html');
  const widthsOf = (images) => Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth)));
  expect((await page.$$eval('main img', widthsOf)).map((width) => width > 300)).toEqual([true, true, true]);
});

// test/browser/demo.test.ts plays the demo.
test('the first page has a button on its picture that leads to the built demo', async () => {
  await open('');
  expect(await page.$eval('a.demo span', (label) => getComputedStyle(label).position)).toBe('absolute');
  const demo = await page.$eval('a.demo', (link) => link.href);
  const [, script] = /<script type="module"[^>]* src="(.+?)"/.exec(await (await fetch(demo)).text());
  expect(await (await fetch(new URL(script, demo))).text()).toContain('skirmish');
});
