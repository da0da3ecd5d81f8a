// Runs trials on worker threads, each with the tunable kernel and its own store of baked places.
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { substituteKernel } from './kernel.mjs';
import { preparePlace, runPlace } from './trial.mjs';

export function startTrials(kernel, threads) {
  const workers = Array.from(
    { length: threads },
    () => new Worker(new URL(import.meta.url), { workerData: { kernel } }),
  );
  const idle = [...workers];
  const waiting = [];
  const take = () => idle.pop() ?? new Promise((resolve) => waiting.push(resolve));
  return {
    /** `values` replace those of tuning.ts. */
    async run(kind, seed, values) {
      const worker = await take();
      worker.postMessage({ kind, seed, values });
      const result = await new Promise((resolve) => worker.once('message', resolve));
      if (waiting.length > 0) waiting.shift()(worker);
      else idle.push(worker);
      return result;
    },
    stop: () => Promise.all(workers.map((worker) => worker.terminate())),
  };
}

function serve({ kernel }) {
  const places = new Map();
  let numbers = {};
  substituteKernel(kernel, () => numbers);
  parentPort.on('message', async ({ kind, seed, values }) => {
    const key = `${kind} ${seed}`;
    if (!places.has(key)) places.set(key, await preparePlace(kind, seed));
    numbers = values;
    parentPort.postMessage(await runPlace(places.get(key)));
  });
}

if (!isMainThread && workerData?.kernel) serve(workerData);
