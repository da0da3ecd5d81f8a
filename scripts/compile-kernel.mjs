// Compiles src/kernel to WebAssembly, and reads the layout of its records from the source.
import { existsSync, readdirSync, readFileSync } from 'node:fs';

export const KERNEL = 'src/kernel';
export const MAX_PAGES = 32768;

const SHARED_CLASS =
  /@shared\s(?: \* @table (\w+), written by (\w+))?[^@]*@unmanaged\s+export class (\w+) \{([\s\S]*?)\n\}/g;
const FIELD = /^ {2}(\w+)!?: \w+;/gm;

/** Every file of the kernel, as its path and its text. */
export const kernelSources = () =>
  readdirSync(KERNEL, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => name.replaceAll('\\', '/'))
    .toSorted((a, b) => (a < b ? -1 : 1))
    .map((name) => [name, readFileSync(`${KERNEL}/${name}`, 'utf8')]);

/**
 * The classes marked `@shared`. `table` is 'columns' or 'records' for one that holds a row for each agent,
 * and `owner` is the folder that may write to it.
 */
export const sharedClasses = (source) =>
  [...source.matchAll(SHARED_CLASS)].map(([, table, owner, name, body]) => ({
    name,
    table,
    owner,
    fields: [...body.matchAll(FIELD)].map(([, field]) => field),
  }));

/** In a table of columns, each field is followed by the same field of the next three agents. */
const spreadColumns = (source) =>
  source.replace(SHARED_CLASS, (whole, table) =>
    table === 'columns' ? whole.replace(FIELD, '$& $1_1: u32; $1_2: u32; $1_3: u32;') : whole,
  );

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
  binaryen.setAlwaysInlineMaxSize(130);
  binaryen.setOneCallerInlineMaxSize(3000);
  module.runPasses(['inlining-optimizing', 'local-cse', 'simplify-locals', 'coalesce-locals', 'vacuum']);
  return module.emitBinary();
}

/** `edit(path, source)` may change a file on its way to the compiler. */
export async function compileKernel(edit = (_path, source) => source) {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = `-O3 --runtime stub --enable simd --noAssert --disableWarning 112 --importMemory --use abort= --maximumMemory ${MAX_PAGES}`;
  // Names in the binary let a profiler tell the kernel's functions apart.
  const names = process.env.KERNEL_NAMES ? ['--debug'] : [];
  let binary;
  const { error } = await asc.main([`${KERNEL}/index.ts`, '-o', 'kernel.wasm', ...flags.split(' '), ...names], {
    stderr: process.stderr,
    readFile: (path) => (existsSync(path) ? edit(path, spreadColumns(readFileSync(path, 'utf8'))) : null),
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) process.exit(1);
  return Buffer.from(await inlineMore(binary));
}
