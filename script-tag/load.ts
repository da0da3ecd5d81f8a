// The global `BitecsCrowd`. The peers stay in their own packages under their own licences, and are fetched from there.
import { checkKeys } from '../src/check.js';

// From scripts/build-script-tag.mjs: the package as a CommonJS body, and the versions that it was built beside.
declare function link(exports: object, require: (name: string) => unknown, importPeer: (name: Peer) => unknown): void;
declare const PEER_VERSIONS: Record<Peer, string>;

const PEER_FILES = {
  bitecs: 'dist/core/index.min.mjs',
  '@recast-navigation/wasm': 'dist/recast-navigation.wasm-compat.js',
};
type Peer = keyof typeof PEER_FILES;

const ownUrl = (globalThis.document?.currentScript as HTMLScriptElement | null)?.src || location.href;

function urlOf(name: Peer, packages: string | undefined): string {
  if (packages) return new URL(`${packages.replace(/\/$/, '')}/${name}/${PEER_FILES[name]}`, location.href).href;
  // A CDN has each package at name@version.
  const folder = ownUrl.includes('/node_modules/') ? name : `${name}@${PEER_VERSIONS[name]}`;
  return new URL(`../../${folder}/${PEER_FILES[name]}`, ownUrl).href;
}

async function fetchPeer(name: Peer, packages: string | undefined): Promise<unknown> {
  const url = urlOf(name, packages);
  try {
    return await import(/* @vite-ignore */ url);
  } catch (cause) {
    const cure = 'give BitecsCrowd.load({ packages }) the URL of a node_modules folder that holds it';
    throw new Error(`${name} could not be loaded from ${url}; ${cure}.`, { cause });
  }
}

async function start(packages: string | undefined): Promise<object> {
  const { BABYLON } = globalThis as { BABYLON?: unknown };
  if (!BABYLON) throw new Error('There is no global BABYLON; load babylon.js before calling BitecsCrowd.load.');
  const bitecs = await fetchPeer('bitecs', packages);
  const exports = { bitecs };
  link(
    exports,
    (name) => (name === 'bitecs' ? bitecs : BABYLON),
    (name) => fetchPeer(name, packages),
  );
  return exports;
}

let loading: Promise<object> | undefined;

/** `packages` is the URL of a folder that is laid out as node_modules. */
export async function load(options: { packages?: string } = {}): Promise<object> {
  checkKeys('BitecsCrowd.load', options, ['packages']);
  try {
    return await (loading ??= start(options.packages));
  } catch (error) {
    loading = undefined;
    throw error;
  }
}
