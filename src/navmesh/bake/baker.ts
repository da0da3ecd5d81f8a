// Where tiles are baked: in workers if they will start, otherwise here, between turns of the event loop.
import type { RawModule } from 'recast-navigation';
import type { Piece, TileJob } from './job.js';
import { Solids } from './solids.js';
import { bakeTile, TILE_STEPS } from './tile.js';
import { type BakeWorker, startWorker } from './worker.js';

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

/** Bakes one tile at a time. The result is the same wherever it is baked. */
export class Baker {
  private worker: BakeWorker | undefined;
  private isClosed = false;
  private readonly solids = new Solids();

  constructor(private mayStartWorker: boolean) {}

  /** Nothing once it is closed. */
  async bake(job: TileJob): Promise<Piece[] | undefined> {
    if (this.mayStartWorker) {
      this.mayStartWorker = false;
      this.worker = await startWorker().catch(() => undefined);
    }
    const baked = !this.isClosed && (await this.worker?.bake(job));
    if (baked) return baked;
    this.endWorker();
    if (this.isClosed) return undefined;
    const recast = await (recastHere ??= startRecast());
    await nextTurn();
    return this.isClosed ? undefined : bakeTile({ recast, steps: TILE_STEPS, solids: this.solids }, job);
  }

  close(): void {
    this.isClosed = true;
    this.endWorker();
  }

  private endWorker(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }
}
