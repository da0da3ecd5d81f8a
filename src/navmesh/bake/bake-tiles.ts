// Shares out the tiles that need baking.
import { listAt } from '../stitch.js';
import { Baker } from './baker.js';
import type { Piece } from './job.js';
import { TILE_SIZE, type Tile } from './level.js';
import type { NavMeshOptions } from './settings.js';
import type { TileJobs } from './tile-job.js';
import { isOnPage } from './worker.js';

/** Starting a worker takes about as long as baking this many cells, so fewer are not worth one. */
const CELLS_PER_WORKER = 8 * TILE_SIZE * TILE_SIZE;

/** Tiles that bake alike are in one group. */
function groupsOf(tiles: Tile[], jobs: TileJobs): Tile[][] {
  const groups = new Map<number | Tile, Tile[]>();
  for (const tile of tiles) listAt(groups, jobs.openHeightOf(tile) ?? tile).push(tile);
  return [...groups.values()];
}

function bakersFor(groups: Tile[][], jobs: TileJobs, threads: number): Baker[] {
  const cells = groups
    .map(([tile]) => jobs.windowOf(tile))
    .reduce((sum, [x0, z0, x1, z1]) => sum + (x1 - x0) * (z1 - z0), 0);
  const count = Math.min(Math.max(Math.floor(cells / CELLS_PER_WORKER), 1), threads);
  return Array.from({ length: count }, () => new Baker(count > 1 || isOnPage()));
}

/** Reports progress before the first tile and after each but the last. */
export async function bakeTiles(
  tiles: Tile[],
  jobs: TileJobs,
  { threads, signal, onProgress }: NavMeshOptions & { threads: number },
  onBaked: (alike: Tile[], pieces: Piece[]) => void,
): Promise<void> {
  const groups = groupsOf(tiles, jobs);
  const bakers = bakersFor(groups, jobs, threads);
  let [started, done] = [0, 0];
  const report = (): void => {
    signal?.throwIfAborted();
    if (done < tiles.length) onProgress?.(done / tiles.length);
    signal?.throwIfAborted();
  };
  const work = async (baker: Baker): Promise<void> => {
    while (started < groups.length) {
      const alike = groups[started++];
      const pieces = await baker.bake(jobs.jobFor(alike[0]));
      if (!pieces) return;
      onBaked(alike, pieces);
      for (const end = done + alike.length; done < end; report()) done++;
    }
  };
  try {
    report();
    await Promise.all(bakers.map(work));
  } finally {
    for (const baker of bakers) baker.close();
  }
}
