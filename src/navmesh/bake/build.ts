import { flatten, originFor } from '../flatten.js';
import { createNavMesh } from '../nav-mesh-data.js';
import type { Outline } from '../outline.js';
import { stitch } from '../stitch.js';
import type { Geometry, NavMesh } from '../types.js';
import { Baker, nextTurn } from './baker.js';
import { clearSmallIslands } from './islands.js';
import { jobFor, openHeightOf, readLevel, tileLevel } from './level.js';
import { nothingWalkable } from './nothing-walkable.js';
import { type NavMeshOptions, settingsFrom } from './settings.js';
import type { BakedTile } from './tile.js';
import { addOutlines } from './tile-outlines.js';

/** Bakes a level's triangles into the surface that agents walk on. In a browser, the work is done in a worker. */
export async function buildNavMesh(geometry: Geometry, options: NavMeshOptions = {}): Promise<NavMesh> {
  const settings = settingsFrom(options);
  const { cellSize } = settings;
  const { signal, onProgress } = options;
  const pause = async (): Promise<void> => {
    await nextTurn();
    signal?.throwIfAborted();
  };
  signal?.throwIfAborted();
  const level = readLevel(geometry, settings);
  const tiling = await tileLevel(level, settings, pause);
  const origin = originFor(level.min, level.max, 4 * settings.agentRadius);

  const outlines: Outline[] = [];
  const openTiles = new Map<number | undefined, BakedTile>();
  let roomyCells = 0;
  const baker = new Baker();
  try {
    for (const [done, tile] of tiling.tiles.entries()) {
      onProgress?.(done / tiling.tiles.length);
      await pause();
      const job = jobFor(level, tiling, tile, settings);
      const openHeight = openHeightOf(job);
      const baked = openTiles.get(openHeight) ?? (await baker.bake(job));
      if (openHeight !== undefined) openTiles.set(openHeight, baked);
      roomyCells += baked.roomyCells;
      addOutlines(outlines, job, baked, (x, y, z) => ({
        x: Math.fround((level.corner[0] + tile.x + x) * cellSize - origin.x),
        y: Math.fround(y * cellSize - origin.y),
        z: Math.fround((level.corner[1] + tile.z + z) * cellSize - origin.z),
      }));
    }
  } finally {
    baker.close();
  }

  stitch(outlines, Math.max(settings.maxClimb + cellSize, settings.agentHeight / 2));
  clearSmallIslands(outlines, 16 * settings.agentRadius * settings.agentRadius);
  await pause();
  const mesh = flatten(outlines, origin);
  if (mesh.bakedCount === 0) throw nothingWalkable(level, settings, roomyCells);
  onProgress?.(1);
  return createNavMesh(settings, mesh);
}
