// Where tiles are baked: in a worker if one will start, otherwise here, between turns of the event loop.
import type { RawModule } from 'recast-navigation';
import { type BakedTile, bakeTile, TILE_STEPS, type TileJob } from './tile.js';

/** Lets the page draw. A message, since timers are slowed to a crawl in a hidden tab. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** Shared, because two calls of `init` at once would start Recast twice. */
let recastHere: Promise<typeof RawModule> | undefined;

async function startRecast(): Promise<typeof RawModule> {
  try {
    const { init, Raw } = await import('recast-navigation');
    // The game's own `init` may be under way. The later of the two must not replace the module that holds its meshes.
    let first = Raw.Module;
    const keepFirst = (module: typeof RawModule): void => void (first ??= module);
    Object.defineProperty(Raw, 'Module', { get: () => first, set: keepFirst, configurable: true });
    await init();
    return Raw.Module;
  } catch (error) {
    recastHere = undefined;
    throw error;
  }
}

/**
 * A worker made from the source of functions that stand alone, so that no bundler has to know of it. The package that
 * recast-navigation loads its WebAssembly from exports such a function.
 */
async function startWorker(): Promise<Worker> {
  const { default: createRecast } = await import('@recast-navigation/wasm');
  const steps = Object.entries(TILE_STEPS).map(([name, step]) => `${name}:${String(step)}`);
  const source = `let recast;onmessage=async({data})=>{try{recast??=await(${String(createRecast)})();
postMessage((${String(bakeTile)})(recast,data,{${steps.join()}}))}catch{postMessage(null)}}`;
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  try {
    return new Worker(url, { type: 'module' });
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Nothing if the worker fails, for whatever reason. */
function bakeIn(worker: Worker, job: TileJob): Promise<BakedTile | null> {
  return new Promise((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onmessageerror = worker.onerror = (event: Event) => {
      event.preventDefault();
      resolve(null);
    };
    worker.postMessage(job);
  });
}

/** Bakes one tile at a time. The result is the same wherever it is baked. */
export class Baker {
  private worker: Worker | undefined;
  private mayStartWorker = typeof Worker === 'function';

  async bake(job: TileJob): Promise<BakedTile> {
    if (this.mayStartWorker) {
      this.mayStartWorker = false;
      this.worker = await startWorker().catch(() => undefined);
    }
    const baked = this.worker && (await bakeIn(this.worker, job));
    if (baked) return baked;
    this.close();
    const recast = await (recastHere ??= startRecast());
    await nextTurn();
    return bakeTile(recast, job, TILE_STEPS);
  }

  close(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
