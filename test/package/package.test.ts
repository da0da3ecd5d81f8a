import { cp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { collectErrors, ISOLATION_HEADERS, launchBrowser, serveFolder } from '../support/browser.js';
import { CHECKOUT, createProject, pack, run, scratchFolder, tool } from './project.js';

/** As npm lays them out, with recast-navigation's own dependencies beside it. */
const PEERS = ['bitecs', 'recast-navigation', '@recast-navigation'];
let scratch: string;
let tarball: string;

beforeAll(async () => {
  scratch = await scratchFolder();
  tarball = await pack(scratch);
});
afterAll(() => rm(scratch, { recursive: true, force: true }));

test('publint finds nothing to improve', async () => {
  expect(await run(scratch, tool('publint'), 'run', tarball, '--strict')).toContain('All good');
});

test('the types resolve for every entry, in Node and in bundlers', async () => {
  const printed = await run(scratch, tool('attw'), tarball, '--profile', 'esm-only', '--format', 'ascii');
  expect(printed).toContain('bitecs-crowd/babylon');
});

test('a server runs it in plain Node, on two threads and without Babylon, and exits by itself', async () => {
  const project = await createProject(join(scratch, 'server'), tarball, PEERS, 'server');
  expect(JSON.parse(await run(project, process.execPath, 'main.js'))).toEqual({
    arrived: 1,
    threads: 2,
    babylon: 'absent',
  });
});

describe('the quick start, in a vite project with no settings', () => {
  let project: string;
  let browser;

  beforeAll(async () => {
    project = await createProject(join(scratch, 'game'), tarball, [...PEERS, '@babylonjs/core'], 'game');
    for (const file of ['quick-start.ts', 'game.ts'])
      await cp(join(CHECKOUT, 'docs/snippets', file), join(project, file));
    await run(project, tool('vite'), 'build', '--logLevel', 'error');
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  const servers = {
    async development(isolated: boolean) {
      const server = await createServer({
        root: project,
        configFile: false,
        logLevel: 'error',
        server: { host: '127.0.0.1', port: 0, headers: isolated ? ISOLATION_HEADERS : {} },
      });
      await server.listen();
      return { url: server.resolvedUrls.local[0], close: () => server.close() };
    },
    production: (isolated: boolean) => serveFolder(join(project, 'dist'), { isolated }),
  };

  test.for([
    ['development', true],
    ['development', false],
    ['production', true],
    ['production', false],
  ] as const)('walks and is drawn in %s, with cross-origin isolation %s', async ([mode, isolated]) => {
    const server = await servers[mode](isolated);
    const page = await browser.newPage({ viewport: { width: 360, height: 240 } });
    const errors = collectErrors(page);
    try {
      await page.goto(server.url, { timeout: 90_000 });
      await expect
        .poll(async () => errors.length > 0 || page.evaluate('"report" in globalThis'), { timeout: 90_000 })
        .toBe(true);
      expect(errors).toEqual([]);
      const { states, changedPixels, alone, together } = await page.evaluate('report()');
      expect(states).toEqual(Array(19).fill('arrived'));
      expect(changedPixels).toBeGreaterThan(200);
      expect(together).toEqual({ threads: isolated ? 2 : 1, checksum: alone.checksum });
      expect(errors).toEqual([]);
    } finally {
      await page.close();
      await server.close();
    }
  });
});
