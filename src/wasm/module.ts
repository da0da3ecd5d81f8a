import { KERNEL_BASE64, MAX_PAGES, MEMORY_LIMITS_OFFSET } from './binary.generated.js';

export const PAGE_BYTES = 65536;
export const MAX_MEMORY_BYTES = MAX_PAGES * PAGE_BYTES;
const SHARED_LIMITS = 0x03;

const compiled = new Map<boolean, Promise<WebAssembly.Module>>();

/** One binary serves both kinds of memory: they differ only in a flag of its memory import. */
export function compileKernel(shared: boolean): Promise<WebAssembly.Module> {
  let module = compiled.get(shared);
  if (!module) {
    const bytes = Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0));
    if (shared) bytes[MEMORY_LIMITS_OFFSET] = SHARED_LIMITS;
    module = WebAssembly.compile(bytes).catch((cause: Error) => {
      const needs = "WebAssembly with SIMD, and 'wasm-unsafe-eval' in any content security policy";
      throw new Error(`The crowd needs ${needs} (${cause.message}).`, { cause });
    });
    compiled.set(shared, module);
  }
  return module;
}

export function createMemory(bytes: number, shared: boolean): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES), maximum: MAX_PAGES, shared });
}
