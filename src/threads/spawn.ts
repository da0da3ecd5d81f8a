// Starting a worker from text, in Node or a browser, with no file for a bundler to find.
import source from './worker.js?raw';

export interface WorkerHandle {
  /** Settles when the worker is ready for work, or cannot start. */
  ready: Promise<void>;
  terminate(): void;
}

type Start = (setup: object, onReady: () => void, onFailure: (error: Error) => void) => () => void;

const START_TIMEOUT_MS = 10_000;

export const nodeThreads = (): typeof import('node:worker_threads') | undefined =>
  globalThis.process?.getBuiltinModule?.('node:worker_threads');

/** Why memory cannot be shared with workers here, if it cannot. */
export function obstacleToThreads(): string | undefined {
  if (nodeThreads()) return undefined;
  if (typeof Worker === 'undefined') return 'This environment has no workers.';
  if (typeof SharedArrayBuffer !== 'undefined' && globalThis.crossOriginIsolated !== false) return undefined;
  return 'The page is not cross-origin isolated; serve it with COOP and COEP headers to use threads.';
}

const startInNode: Start = (setup, onReady, onFailure) => {
  const worker = new (nodeThreads()!.Worker)(source, { eval: true, execArgv: [] });
  worker.on('error', onFailure).on('exit', () => onFailure(new Error('it exited')));
  worker.once('message', () => {
    // A crowd that nobody disposes of must not keep the process alive.
    worker.unref();
    onReady();
  });
  worker.postMessage(setup);
  return () => void worker.terminate();
};

const startInBrowser: Start = (setup, onReady, onFailure) => {
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(url);
  worker.onerror = (event) => {
    event.preventDefault();
    onFailure(new Error(event.message ?? 'it was refused; a content security policy needs worker-src blob:'));
  };
  worker.onmessage = onReady;
  worker.postMessage(setup);
  return () => {
    worker.terminate();
    URL.revokeObjectURL(url);
  };
};

/** `onDeath` is called if the worker ends by itself after it has started. */
export function spawnWorker(setup: object, onDeath: (error: Error) => void): WorkerHandle {
  let stop: (() => void) | undefined;
  let timer: ReturnType<typeof setTimeout>;
  let running = false;
  const ready = new Promise<void>((resolve, reject) => {
    timer = setTimeout(() => reject(new Error('it did not answer')), START_TIMEOUT_MS);
    const onReady = (): void => {
      running = true;
      resolve();
    };
    stop = (nodeThreads() ? startInNode : startInBrowser)(setup, onReady, (error) =>
      (running ? onDeath : reject)(error),
    );
  }).finally(() => clearTimeout(timer));
  return {
    ready,
    terminate() {
      running = false;
      clearTimeout(timer);
      stop?.();
    },
  };
}
