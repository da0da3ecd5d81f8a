// Writes dist/bitecs-crowd.js, a classic script for pages with the global BABYLON. The package is wrapped in a function
// that script-tag/load.ts calls once it has fetched bitECS, which is never bundled.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'vite';

const PEERS = ['bitecs', '@recast-navigation/wasm'];
const RECAST_IMPORT = /\bimport\((["'`]@recast-navigation\/wasm["'`])\)/g;

/** Every module of Babylon is a part of the one global. */
const oneBabylon = {
  name: 'one-babylon',
  enforce: 'pre',
  resolveId: (id) => (id.startsWith('@babylonjs/core') ? { id: 'BABYLON', external: true } : undefined),
};

async function bundle(entry, format, settings) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    ...settings,
    build: {
      target: 'es2022',
      write: false,
      lib: { entry, formats: [format], name: 'BitecsCrowd' },
      rolldownOptions: { external: PEERS, output: { codeSplitting: false } },
    },
  });
  return output[0].code;
}

const versionOf = (name) => JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version;
const versions = Object.fromEntries(PEERS.map((name) => [name, versionOf(name)]));

const body = await bundle('script-tag/exports.ts', 'cjs', {
  plugins: [oneBabylon],
  resolve: { alias: { 'recast-navigation': resolve('script-tag/recast.ts') } },
});
const loader = await bundle('script-tag/load.ts', 'iife', { define: { PEER_VERSIONS: JSON.stringify(versions) } });

writeFileSync(
  'dist/bitecs-crowd.js',
  `(function () {
'use strict';
function link(exports, require, importPeer) {
${body.replace(RECAST_IMPORT, 'importPeer($1)')}
}
${loader}
globalThis.BitecsCrowd = BitecsCrowd;
})();
`,
);
