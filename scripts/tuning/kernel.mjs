// A kernel whose tuned numbers can be changed without compiling again.
import { readFileSync, writeFileSync } from 'node:fs';
import { compileKernel, KERNEL } from '../compile-kernel.mjs';

const TUNING = `${KERNEL}/tuning.ts`;
const SEARCHED = /^export const (\w+): f32 = ([\d.]+); \/\/ ([\d.]+) to ([\d.]+)$/gm;

/** The numbers that tuning.ts gives a range for. */
export const readNumbers = () =>
  [...readFileSync(TUNING, 'utf8').matchAll(SEARCHED)].map(([, name, ...numbers]) => {
    const [value, min, max] = numbers.map(Number);
    if (min <= 0) throw new RangeError(`The range of ${name} starts at ${min}; start it above zero.`);
    return { name, value, min, max };
  });

export function writeNumbers(values) {
  const replace = (line, name, value) => line.replace(`= ${value};`, `= ${values[name] ?? value};`);
  writeFileSync(TUNING, readFileSync(TUNING, 'utf8').replace(SEARCHED, replace));
}

export const compileTunable = () =>
  compileKernel((path, source) => {
    if (path.endsWith(TUNING)) return source.replaceAll('export const', 'export let');
    return path.endsWith(`${KERNEL}/index.ts`) ? `${source}export * from './tuning';\n` : source;
  });

/** From now on, every crowd of this thread runs the given kernel, with the numbers that are current when it is created. */
export function substituteKernel(bytes, currentValues) {
  const tunable = new WebAssembly.Module(bytes);
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (module, imports) => {
    if (!imports?.env?.memory) return instantiate(module, imports);
    const instance = await instantiate(tunable, imports);
    for (const [name, value] of Object.entries(currentValues())) instance.exports[name].value = value;
    return instance;
  };
}
