// Runs a job's chunks on the caller's thread and on workers. The caller claims chunks too and never blocks, which a
// browser's main thread may not.
import type { Arena } from '../wasm/arena.js';
import type { Kernel } from '../wasm/kernel.js';
import { spawnWorker, type WorkerHandle } from './spawn.js';

export const MAX_THREADS = 32;
const MAX_CHUNKS = 0x7fff;
/** A job of fewer chunks is done sooner than a worker wakes. */
const FEWEST_CHUNKS = 6;
/** A worker that has not finished its chunk after this long is taken for dead. */
const PATIENCE_MS = 3000;
const SPINS_BETWEEN_LOOKS = 1 << 18;

/** The words of the control block. Those that are written often have a cache line each. */
const word = {
  job: 0,
  from: 1,
  to: 2,
  chunkSize: 3,
  stopping: 4,
  failed: 5,
  epoch: 16,
  sleepers: 17,
  /** The first unclaimed chunk in the low half, and the one after the last in the high half. */
  unclaimed: 32,
  unfinished: 48,
  /** For each thread, the chunk that its backup holds, plus one. */
  backedUp: 64,
  finished: 64 + MAX_THREADS,
} as const;

function dismiss(control: Int32Array, workers: WorkerHandle[]): void {
  Atomics.store(control, word.stopping, 1);
  Atomics.add(control, word.epoch, 1);
  Atomics.notify(control, word.epoch);
  for (const worker of workers.splice(0)) worker.terminate();
}

/** Ends the workers of a pool that was dropped without being stopped. */
const dropped = new FinalizationRegistry<Parameters<typeof dismiss>>((crew) => dismiss(...crew));

export class ThreadPool {
  /** Why fewer threads are at work than were asked for. */
  note: string | undefined;
  private readonly workers: WorkerHandle[] = [];
  private control = new Int32Array(new ArrayBuffer(0) as ArrayBufferLike);

  constructor(
    private readonly kernel: Kernel,
    private readonly arena: Arena,
    private readonly onFault: (error: Error) => void,
  ) {}

  get threads(): number {
    return this.workers.length + 1;
  }

  async start(module: WebAssembly.Module): Promise<void> {
    const { arena } = this;
    const control = new Int32Array(new SharedArrayBuffer((word.finished + MAX_CHUNKS) * 4));
    this.control = control;
    dropped.register(this, [control, this.workers]);
    for (let thread = 1; thread < arena.size.threads; thread++) {
      const places = { addresses: arena.addressesFor(thread), backup: arena.backupOf(thread) };
      const setup = { module, memory: arena.memory, control, word, thread, ...places };
      this.workers.push(spawnWorker(setup, ThreadPool.mournerFor(new WeakRef(this))));
    }
    const outcomes = await Promise.allSettled(this.workers.map((worker) => worker.ready));
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure) this.giveUp(`A worker failed to start (${(failure.reason as Error).message})`);
  }

  run(job: number, from: number, to: number, chunkSize: number): void {
    const chunks = Math.ceil((to - from) / chunkSize);
    if (this.workers.length === 0 || chunks < FEWEST_CHUNKS || chunks > MAX_CHUNKS) {
      this.kernel.runJob(job, from, to);
      return;
    }
    const { control } = this;
    control[word.job] = job;
    control[word.from] = from;
    control[word.to] = to;
    control[word.chunkSize] = chunkSize;
    control.fill(0, word.finished, word.finished + chunks);
    Atomics.store(control, word.unfinished, chunks);
    Atomics.store(control, word.unclaimed, chunks << 16);
    this.signal();
    let own = 0;
    for (; this.claimNext(); own++) this.runChunk(own, false, 0);
    Atomics.sub(control, word.unfinished, own);
    if (!this.awaitWorkers() || Atomics.load(control, word.failed)) this.recover(own, chunks);
  }

  stop(): void {
    if (this.workers.length > 0) dismiss(this.control, this.workers);
  }

  /** A running worker keeps its listeners alive, so they must not hold the pool. */
  private static mournerFor(pool: WeakRef<ThreadPool>): (error: Error) => void {
    return (error) => pool.deref()?.giveUp(`A worker died (${error.message})`);
  }

  private signal(): void {
    Atomics.add(this.control, word.epoch, 1);
    if (Atomics.load(this.control, word.sleepers) > 0) Atomics.notify(this.control, word.epoch);
  }

  private claimNext(): boolean {
    for (;;) {
      const range = Atomics.load(this.control, word.unclaimed);
      if ((range & 0xffff) >= range >>> 16) return false;
      if (Atomics.compareExchange(this.control, word.unclaimed, range, range + 1) === range) return true;
    }
  }

  private runChunk(chunk: number, restoring: boolean, thread: number): void {
    const { control } = this;
    const from = control[word.from] + chunk * control[word.chunkSize];
    const to = Math.min(from + control[word.chunkSize], control[word.to]);
    if (restoring) this.kernel.undoJob(control[word.job], from, to, this.arena.backupOf(thread));
    this.kernel.runJob(control[word.job], from, to);
  }

  /** The clock only decides who does the work, never its result. A long gap is the whole process asleep, and counts little. */
  private awaitWorkers(): boolean {
    for (let waited = 0, last = 0; waited < PATIENCE_MS; ) {
      for (let spin = 0; spin < SPINS_BETWEEN_LOOKS; spin++) {
        if (Atomics.load(this.control, word.unfinished) === 0) return true;
      }
      // oxlint-disable-next-line no-restricted-globals
      const now = Date.now();
      waited += Math.min(Math.max(now - last, 0), 50);
      last = now;
    }
    return false;
  }

  private recover(firstChunk: number, chunks: number): void {
    this.giveUp('A worker died during a tick');
    const backups = this.control.subarray(word.backedUp, word.backedUp + MAX_THREADS);
    for (let chunk = firstChunk; chunk < chunks; chunk++) {
      if (Atomics.load(this.control, word.finished + chunk)) continue;
      const thread = backups.indexOf(chunk + 1);
      this.runChunk(chunk, thread >= 0, thread);
    }
  }

  private giveUp(cause: string): void {
    if (this.workers.length === 0) return;
    this.stop();
    this.note = `${cause}; the crowd runs on one thread.`;
    this.onFault(new Error(this.note));
  }
}
