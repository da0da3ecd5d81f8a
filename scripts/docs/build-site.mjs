// Builds the manual as a static site, with the demo in it.
// Usage: npm run docs -- [--base /folder/] [--out out/site]
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build as buildDemo } from 'vite';
import { build as buildManual } from 'vitepress';

const { values } = parseArgs({
  options: { base: { type: 'string', default: '/' }, out: { type: 'string', default: 'out/site' } },
});
const outDir = resolve(values.out);

await buildManual('scripts/docs', { base: values.base, outDir });
await buildDemo({ root: 'demo', logLevel: 'warn', build: { outDir: join(outDir, 'demo'), emptyOutDir: true } });
console.log(`The site is in ${values.out}.`);
