import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, runnerImport } from 'vite';

export async function headlineInChromium() {
  const { launchBrowser, serveFolder } = (await runnerImport('./test/support/browser.ts')).module;
  const folder = await mkdtemp(join(tmpdir(), 'crowd-bench-'));
  const lib = { entry: 'bench/crowd/page.mjs', formats: ['es'], fileName: () => 'page.js' };
  await build({ configFile: false, logLevel: 'error', build: { lib, outDir: folder } });
  await writeFile(join(folder, 'index.html'), '<script type="module" src="page.js"></script>');
  const server = await serveFolder(folder, { isolated: true });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.waitForFunction('globalThis.headline');
    return await page.evaluate('headline()');
  } finally {
    await browser.close();
    await server.close();
    await rm(folder, { recursive: true });
  }
}
