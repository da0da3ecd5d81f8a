import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const path = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

const entry = {
  index: path('index.ts'),
  babylon: path('systems/babylon/index.ts'),
  analysis: path('analysis/index.ts'),
};

/** Lets the tests and the demo import the package by its name, from source. */
export const alias = {
  'bitecs-crowd/babylon': entry.babylon,
  'bitecs-crowd/analysis': entry.analysis,
  'bitecs-crowd': entry.index,
};

/** For `npm run test:quick`: a cut through the simulation that needs no build and no browser. */
const QUICK_TESTS = [
  'kernel-tables',
  'math/*',
  'crowd/{ecs,ticks,threads}',
  'avoidance/{calm,every-model}',
  'behaviour/{controls,passages,standing}',
  'orders/{facing,surround}',
  'routes/queries',
  'trust/snapshot',
  'manual/{pages,recipes}',
];

export default defineConfig(({ mode }) => ({
  resolve: { alias },
  build: {
    target: 'es2022',
    lib: { entry: Object.fromEntries(Object.entries(entry).filter(([, file]) => existsSync(file))), formats: ['es'] },
    rolldownOptions: {
      external: [/^bitecs$/, /^@?recast-navigation/, /^@babylonjs\//, /^node:/],
      // Compressing turns a function with one caller into a closure, which is then allocated on every tick.
      output: { minify: { compress: false, mangle: true, codegen: false } },
    },
  },
  test: {
    include: (mode === 'quick' ? QUICK_TESTS : ['**/*']).map((name) => `test/${name}.test.ts`),
    // Vitest leaves one core free, which on two would double the time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
}));
