// A real browser and a file server on loopback, for the tests that need a page.
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, extname, join, resolve, sep } from 'node:path';
// Not on demand: the benchmark loads this file through a module runner that has closed by then.
import packaged from '@sparticuz/chromium';
import { type Browser, chromium, type Page } from 'playwright-core';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/** Keeps Chromium off the network, and lets it draw WebGL where there is no GPU. */
const FLAGS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

export function findOnPath(names: readonly string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((file) => existsSync(file));
}

/** More flags, with which it draws WebGPU where there is no GPU. */
export const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
];

async function findChromium(): Promise<string> {
  const { CHROMIUM_PATH } = process.env;
  if (CHROMIUM_PATH) return CHROMIUM_PATH;
  const installed = findOnPath(BROWSER_NAMES);
  if (installed) return installed;
  if (process.platform !== 'linux') throw new Error('No Chromium on PATH; set CHROMIUM_PATH to Chrome or Chromium.');
  // Only its binary: the flags that it suggests turn off the isolation rules that the tests are about.
  return packaged.executablePath();
}

/** Headless Chromium: from CHROMIUM_PATH, else from PATH, else from an npm package. Close it when done. */
export async function launchBrowser(extraArgs: readonly string[] = []): Promise<Browser> {
  return chromium.launch({ executablePath: await findChromium(), args: [...FLAGS, ...extraArgs] });
}

/** A live list of the page's console errors and uncaught exceptions. */
export function collectErrors(page: Page): string[] {
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(`${message.text()} (${message.location().url})`);
  });
  return errors;
}

/** What a page needs to share memory with its workers. */
export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

export interface ServeOptions {
  /** Sends the COOP and COEP headers. */
  isolated?: boolean;
  /** More headers for every response, such as a content security policy. */
  headers?: Record<string, string>;
}

export interface FileServer {
  /** Ends in a slash. */
  url: string;
  close(): Promise<void>;
}

/** Serves a folder on a free loopback port. */
export async function serveFolder(folder: string, { isolated, headers }: ServeOptions = {}): Promise<FileServer> {
  const root = resolve(folder);
  const read = async (url: string) => {
    const path = decodeURIComponent(new URL(url, 'http://localhost').pathname);
    const file = join(root, path.endsWith('/') ? `${path}index.html` : path);
    if (!file.startsWith(root + sep)) throw new Error(`${path} is outside the folder.`);
    return { body: await readFile(file), type: CONTENT_TYPES[extname(file)] ?? 'application/octet-stream' };
  };
  const server = createServer(({ url = '/' }, response) => {
    read(url).then(
      ({ body, type }) =>
        response.writeHead(200, { 'Content-Type': type, ...(isolated && ISOLATION_HEADERS), ...headers }).end(body),
      // The browser asks for an icon unbidden, and would log its absence as an error.
      () => response.writeHead(url === '/favicon.ico' ? 204 : 404).end(),
    );
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () =>
      new Promise((closed) => {
        server.close(() => closed());
        server.closeAllConnections();
      }),
  };
}
