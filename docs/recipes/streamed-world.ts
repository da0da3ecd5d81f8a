import type { Node } from '@babylonjs/core/node.js';
import { createWorld, removeEntity } from 'bitecs';
import { createCrowd, type NavMesh, type Point } from 'bitecs-crowd';
import { navMeshFromMeshes } from 'bitecs-crowd/babylon';

export const CHUNK_SIZE = 32;

/** Keeps the nine chunks round the player walkable. Call `keepAround` on every frame. */
export async function openWorld(start: Point, loadChunk: (column: number, row: number) => Promise<Node>) {
  let loaded = new Map<string, Node>();
  const chunkAt = ({ x, z }: Point) => [Math.round(x / CHUNK_SIZE), Math.round(z / CHUNK_SIZE)];

  async function bakeAround([column, row]: number[], previous?: NavMesh) {
    const wanted = new Map<string, Node>();
    for (const x of [column - 1, column, column + 1]) {
      for (const z of [row - 1, row, row + 1])
        wanted.set(`${x},${z}`, loaded.get(`${x},${z}`) ?? (await loadChunk(x, z)));
    }
    for (const [key, chunk] of loaded) if (!wanted.has(key)) chunk.dispose();
    loaded = wanted;
    return navMeshFromMeshes([...wanted.values()], { previous });
  }

  let middle = chunkAt(start);
  let isBusy = false;
  const crowd = await createCrowd(createWorld(), { navMesh: await bakeAround(middle) });
  crowd.on('stranded', (entity, cause) => {
    if (cause === 'noGround') removeEntity(crowd.world, entity); // its chunk has been unloaded
  });

  async function keepAround(player: Point) {
    if (isBusy || String(chunkAt(player)) === String(middle)) return;
    middle = chunkAt(player);
    isBusy = true;
    try {
      crowd.setNavMesh(await bakeAround(middle, crowd.navMesh));
    } finally {
      isBusy = false;
    }
  }
  return { crowd, keepAround };
}
