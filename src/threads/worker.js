// A worker's whole program. It is shipped as text, so it imports nothing; pool.ts sends it all that it needs.

/** How many times a worker looks for work before it sleeps: enough to bridge the serial steps within a tick. */
const SPINS = 100_000;

/** Takes the last unclaimed chunk. The caller takes from the front, so each tends to keep its agents in its cache. */
function claim(control, word) {
  for (;;) {
    const range = Atomics.load(control, word.unclaimed);
    if ((range & 0xffff) >= range >>> 16) return -1;
    if (Atomics.compareExchange(control, word.unclaimed, range, range - 0x10000) === range) return (range >>> 16) - 1;
  }
}

function runChunk(kernel, { control, word, thread, backup }, chunk) {
  const job = control[word.job];
  const from = control[word.from] + chunk * control[word.chunkSize];
  const to = Math.min(from + control[word.chunkSize], control[word.to]);
  kernel.backUpJob(job, from, to, backup);
  Atomics.store(control, word.backedUp + thread, chunk + 1);
  try {
    kernel.runJob(job, from, to);
  } catch (error) {
    // The chunk stays unmarked, for the caller to run again without waiting out its patience.
    Atomics.store(control, word.failed, 1);
    Atomics.sub(control, word.unfinished, 1);
    throw error;
  }
  Atomics.store(control, word.finished + chunk, 1);
  Atomics.store(control, word.backedUp + thread, 0);
  Atomics.sub(control, word.unfinished, 1);
}

function awaitJob(control, word, seen) {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(control, word.epoch) !== seen) return;
  Atomics.add(control, word.sleepers, 1);
  Atomics.wait(control, word.epoch, seen);
  Atomics.sub(control, word.sleepers, 1);
}

function serve(setup) {
  const { control, word, module, memory, addresses } = setup;
  const kernel = new WebAssembly.Instance(module, { env: { memory }, addresses }).exports;
  port.postMessage('ready');
  for (;;) {
    const seen = Atomics.load(control, word.epoch);
    if (Atomics.load(control, word.stopping)) return;
    for (let chunk = claim(control, word); chunk >= 0; chunk = claim(control, word)) runChunk(kernel, setup, chunk);
    awaitJob(control, word, seen);
  }
}

const port = globalThis.process?.getBuiltinModule?.('node:worker_threads').parentPort ?? globalThis;
port.addEventListener('message', (event) => serve(event.data), { once: true });
