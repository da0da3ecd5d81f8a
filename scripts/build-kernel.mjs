// Compiles src/kernel to WebAssembly and writes it, with the layout of its records, as TypeScript modules.
// Embedding the bytes is what spares users a bundler setting or a copied file. They are compressed first, because
// base64 hides their patterns from a web server's compression.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const KERNEL = 'src/kernel';
const BINARY = 'src/wasm/binary.generated.ts';
const LAYOUT = 'src/wasm/layout.generated.ts';
const MAX_PAGES = 32768;

const sources = readdirSync(KERNEL, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .toSorted((a, b) => (a < b ? -1 : 1))
  .map((name) => readFileSync(`${KERNEL}/${name}`, 'utf8'));

/** For each class marked `@shared`, the index of each field in 32-bit words, and the count as `WORDS`. */
function layouts(source) {
  return [...source.matchAll(/@shared[^@]*@unmanaged\s+export class (\w+) \{([\s\S]*?)\n\}/g)].map(([, name, body]) => {
    const fields = [...body.matchAll(/^ {2}(\w+)!?: \w+;/gm)].map(([, field], word) => `${field}: ${word}`);
    return `export const ${name}Field = { ${fields.join(', ')}, WORDS: ${fields.length} } as const;\n`;
  });
}

/** V8 does not inline WebAssembly calls, and the compiler's own limit leaves many small, hot functions as calls. */
async function inlineMore(binary) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  const module = binaryen.readBinary(binary);
  module.setFeatures(
    binaryen.Features.SIMD128 |
      binaryen.Features.BulkMemory |
      binaryen.Features.BulkMemoryOpt |
      binaryen.Features.NontrappingFPToInt |
      binaryen.Features.SignExt |
      binaryen.Features.MutableGlobals,
  );
  binaryen.setDebugInfo(Boolean(process.env.KERNEL_NAMES));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(40);
  binaryen.setOneCallerInlineMaxSize(3000);
  module.runPasses(['inlining-optimizing']);
  return module.emitBinary();
}

async function compile() {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = `-O3 --runtime stub --enable simd --noAssert --disableWarning 112 --importMemory --use abort= --maximumMemory ${MAX_PAGES}`;
  // Names in the binary let a profiler tell the kernel's functions apart.
  const names = process.env.KERNEL_NAMES ? ['--debug'] : [];
  let binary;
  const { error } = await asc.main([`${KERNEL}/index.ts`, '-o', 'kernel.wasm', ...flags.split(' '), ...names], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) process.exit(1);
  return Buffer.from(await inlineMore(binary));
}

const hash = createHash('sha256').update(sources.join() + readFileSync(new URL(import.meta.url), 'utf8'));
const stamp = `// Generated from ${KERNEL} (${hash.update(process.env.KERNEL_NAMES ?? '').digest('hex')}).\n`;

if (!existsSync(LAYOUT) || !existsSync(BINARY) || !readFileSync(BINARY, 'utf8').startsWith(stamp)) {
  const binary = await compile();
  const memoryImport = Buffer.from('\u0003env\u0006memory\u0002');
  const limitsFlag = binary.indexOf(memoryImport) + memoryImport.length;
  writeFileSync(LAYOUT, stamp + sources.flatMap(layouts).join(''));
  writeFileSync(
    BINARY,
    `${stamp}export const MAX_PAGES = ${MAX_PAGES};
export const MEMORY_LIMITS_OFFSET = ${limitsFlag};
export const KERNEL_GZIP_BASE64: string = '${gzipSync(binary, { level: 9 }).toString('base64')}';
`,
  );
}
