// What each entry adds to a game's download: bundled and minified as a game's build would, without the peers.
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const IMPORTS = {
  'bitecs-crowd': "export * from 'bitecs-crowd'",
  'only createCrowd and buildNavMesh': "export { buildNavMesh, createCrowd } from 'bitecs-crowd'",
  'bitecs-crowd and /babylon': "export * from 'bitecs-crowd'; export * from 'bitecs-crowd/babylon'",
  'bitecs-crowd and /analysis': "export * from 'bitecs-crowd'; export * from 'bitecs-crowd/analysis'",
};

async function gzippedKilobytes(source) {
  const input = `${process.cwd()}/entry.js`;
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [
      {
        name: 'entry',
        enforce: 'pre',
        resolveId: (id) => (id === input ? id : null),
        load: (id) => (id === input ? source : null),
      },
    ],
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: {
        input,
        preserveEntrySignatures: 'strict',
        external: [/^bitecs$/, /recast-navigation/, /^@babylonjs\//],
      },
    },
  });
  return Number((output.reduce((sum, { code = '' }) => sum + gzipSync(code).length, 0) / 1000).toFixed(1));
}

export async function benchmarkSizes() {
  const rows = [];
  for (const [imported, source] of Object.entries(IMPORTS))
    rows.push({ imported, 'kB gzipped': await gzippedKilobytes(source) });
  return rows;
}
