// A worker that bakes tiles, made from the source of functions that stand alone, so that no bundler has to know of it.
// The package that recast-navigation loads its WebAssembly from exports such a function.
import { nodeThreads } from '../../threads/spawn.js';
import type { Piece, TileJob } from './job.js';
import { bakeTile, TILE_STEPS } from './tile.js';

export interface BakeWorker {
  /** Nothing if the worker fails, for whatever reason. */
  bake(job: TileJob): Promise<Piece[] | null>;
  terminate(): void;
}

type Start = (
  source: string,
  answer: (pieces: Piece[] | null) => void,
) => {
  postMessage(job: TileJob, transfer: []): void;
  terminate(): unknown;
};

const startInNode: Start = (source, answer) => {
  // Text that Node evaluates is no module, and Recast only asks for its own address to find a file that it has inside.
  const script = `const port=require('node:worker_threads').parentPort;${source.replace(/import\.meta\.url/g, '""')}`;
  const worker = new (nodeThreads()!.Worker)(script, { eval: true, execArgv: [] });
  for (const failure of ['error', 'messageerror', 'exit']) worker.on(failure, () => answer(null));
  return worker.on('message', answer);
};

const startInBrowser: Start = (source, answer) => {
  const url = URL.createObjectURL(new Blob([`const port=self;${source}`], { type: 'text/javascript' }));
  try {
    const worker = new Worker(url, { type: 'module' });
    worker.onmessage = ({ data }) => answer(data);
    worker.onmessageerror = worker.onerror = (event: Event) => {
      event.preventDefault();
      answer(null);
    };
    return worker;
  } finally {
    URL.revokeObjectURL(url);
  }
};

/** A page must stay free to draw, however little there is to bake. A server may bake on its own thread. */
export const isOnPage = (): boolean => typeof Worker === 'function';

export async function startWorker(): Promise<BakeWorker> {
  const { default: createRecast } = await import('@recast-navigation/wasm');
  const steps = Object.entries(TILE_STEPS).map(([name, step]) => `${name}:${String(step)}`);
  const source = `const steps={${steps.join()}},bake=${String(bakeTile)},solids=new steps.Solids;let recast;
port.addEventListener('message',async({data})=>{try{recast??=await(${String(createRecast)})();
port.postMessage(bake({recast,steps,solids},data))}catch{port.postMessage(null)}})`;
  let hasFailed = false;
  let settle: ((pieces: Piece[] | null) => void) | undefined;
  const worker = (isOnPage() ? startInBrowser : startInNode)(source, (pieces) => {
    hasFailed ||= !pieces;
    settle?.(pieces);
  });
  return {
    bake: (job) =>
      new Promise((resolve) => {
        settle = resolve;
        if (hasFailed) resolve(null);
        else worker.postMessage(job, []);
      }),
    terminate: () => void worker.terminate(),
  };
}
