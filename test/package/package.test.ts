import { cp, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createServer } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { listPages } from '../../scripts/docs/markdown.mjs';
import { deadLinks } from '../manual/links.js';
import { collectErrors, ISOLATION_HEADERS, launchBrowser, serveFolder } from '../support/browser.js';
import { CHECKOUT, createProject, pack, run, scratchFolder, tool } from './project.js';

/** As npm lays them out, with recast-navigation's own dependencies beside it. */
const PEERS = ['bitecs', 'recast-navigation', '@recast-navigation'];
/** The oldest releases that the peer ranges allow. */
const OLDEST = {
  '@babylonjs/core': 'oldest-babylon',
  'recast-navigation': 'oldest-recast',
  '@recast-navigation': 'oldest-recast/node_modules/@recast-navigation',
};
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

test('the manual is in the package, and its links lead somewhere there', async () => {
  const installed = join(await createProject(join(scratch, 'reader'), tarball, []), 'node_modules/bitecs-crowd');
  expect(listPages().flatMap((page) => deadLinks(installed, page))).toEqual([]);
});

test('the types resolve for every entry, in Node and in bundlers', async () => {
  const printed = await run(scratch, tool('attw'), tarball, '--profile', 'esm-only', '--format', 'ascii');
  expect(printed).toContain('bitecs-crowd/babylon');
});

test.for([
  ['newest', {}],
  ['oldest', OLDEST],
] as const)(
  'a server with the %s Recast runs it on two threads, without Babylon, and exits',
  async ([age, folders]) => {
    const project = await createProject(join(scratch, `server-${age}`), tarball, PEERS, 'server', folders);
    expect(JSON.parse(await run(project, process.execPath, 'main.js'))).toEqual({
      arrived: 1,
      threads: 2,
      babylon: 'absent',
    });
  },
);

test('each peer range starts at the oldest release that is tested', async () => {
  const manifestIn = async (folder) => JSON.parse(await readFile(join(CHECKOUT, folder, 'package.json'), 'utf8'));
  const folders = { ...OLDEST, '@recast-navigation/wasm': `${OLDEST['@recast-navigation']}/wasm` };
  for (const [name, range] of Object.entries((await manifestIn('.')).peerDependencies)) {
    const { version } = await manifestIn(`node_modules/${folders[name] ?? name}`);
    expect(range.split(' || ')[0], name).toBe(`^${version}`);
  }
});

describe.for([
  ['newest', {}],
  ['oldest', OLDEST],
] as const)('the quick start, in a vite project with no settings and the %s peers', ([age, folders]) => {
  let project: string;
  let browser;

  beforeAll(async () => {
    project = await createProject(
      join(scratch, `game-${age}`),
      tarball,
      [...PEERS, '@babylonjs/core'],
      'game',
      folders,
    );
    await cp(join(CHECKOUT, 'docs/snippets/quick-start.ts'), join(project, 'quick-start.ts'));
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

  const settings = [
    ['production', true],
    ['production', false],
    ['development', true],
    ['development', false],
  ] as const;

  test.for(age === 'oldest' ? settings.slice(0, 1) : settings)(
    'walks and is drawn in %s, with cross-origin isolation %s',
    async ([mode, isolated]) => {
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
    },
  );
});
