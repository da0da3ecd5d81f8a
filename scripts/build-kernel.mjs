// Writes the compiled kernel, and the layout of its records, as TypeScript modules.
// Embedding the bytes is what spares users a bundler setting or a copied file. They are compressed first, because
// base64 hides their patterns from a web server's compression.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { compileKernel, KERNEL, kernelSources, MAX_PAGES, sharedClasses } from './compile-kernel.mjs';

const BINARY = 'src/wasm/binary.generated.ts';
const LAYOUT = 'src/wasm/layout.generated.ts';

/** The number of each field, and their count as `WORDS`. */
function lineOf({ name, fields }) {
  const numbers = fields.map((field, word) => `${field}: ${word}`);
  return `export const ${name}Field = { ${numbers.join(', ')}, WORDS: ${fields.length} } as const;\n`;
}

/** The shared classes, the columns that the components cross in, and the agents' tables. */
function layoutOf(classes) {
  const lines = classes.map(lineOf);
  const tables = classes
    .filter(({ table }) => table)
    .map(
      ({ name, table }) => `${name.toLowerCase()}: { laneBits: ${table === 'columns' ? 2 : 0}, fields: ${name}Field }`,
    );
  const columns = ['Given', 'Settings'].flatMap((table) => classes.find(({ name }) => name === table).fields);
  lines.push(lineOf({ name: 'Column', fields: columns }));
  return `${lines.join('')}export const TABLES = { ${tables.join(', ')} } as const;\n`;
}

function addressNames() {
  const names = readFileSync(`${KERNEL}/core/addresses.ts`, 'utf8').match(/(?<=declare const )\w+/g);
  return `export const ADDRESS_NAMES = ${JSON.stringify(names)} as const;\n`;
}

const sources = kernelSources().map(([, source]) => source);
const scripts = ['build-kernel.mjs', 'compile-kernel.mjs'].map((name) => readFileSync(new URL(name, import.meta.url)));
const hash = createHash('sha256').update([...sources, ...scripts, process.env.KERNEL_NAMES].join());
const stamp = `// Generated from ${KERNEL} (${hash.digest('hex')}).\n`;

if (!existsSync(LAYOUT) || !existsSync(BINARY) || !readFileSync(BINARY, 'utf8').startsWith(stamp)) {
  const binary = await compileKernel();
  const memoryImport = Buffer.from('\u0003env\u0006memory\u0002');
  const limitsFlag = binary.indexOf(memoryImport) + memoryImport.length;
  const kinds = readFileSync(`${KERNEL}/avoidance/decide.ts`, 'utf8').match(/^export const KIND_.*\n/gm);
  writeFileSync(LAYOUT, stamp + layoutOf(sources.flatMap(sharedClasses)) + kinds.join('') + addressNames());
  writeFileSync(
    BINARY,
    `${stamp}export const MAX_PAGES = ${MAX_PAGES};
export const MEMORY_LIMITS_OFFSET = ${limitsFlag};
export const KERNEL_GZIP_BASE64: string = '${gzipSync(binary, { level: 9 }).toString('base64')}';
`,
  );
}
